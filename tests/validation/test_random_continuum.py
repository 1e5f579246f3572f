"""The exact continuum against closed forms, and the stick against the continuum."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from random_cases import BENDING, HEIGHT, MASS, PAPER, SOIL

from isobase import analyses
from isobase.errors import InputError
from isobase.reference.vibration import continuum_modes

STEADY = analyses.RandomResponse(spectrum=SOIL, duration=20)
ODD = np.arange(1, 12, 2)
any_size = st.just(0.0) | st.floats(-6, 5).map(lambda power: 10**power)


def test_the_papers_published_frequencies():
    omega = np.sqrt(continuum_modes(2.883757, 0.005859).eigenvalues * BENDING / MASS) / HEIGHT**2
    assert omega == pytest.approx([7.474, 28.787, 63.849], rel=3e-4)


def test_a_wall_alone_is_the_bending_cantilever_up_to_the_highest_modes():
    """Roots of cos b·cosh b = -1, which tend to (n - ½)π. A mode of unit mass has 2 at its tip."""
    modes = continuum_modes(0, 0, 3000)
    assert modes.eigenvalues[[0, 1, 2, -1]] ** 0.25 == pytest.approx(
        [1.875104, 4.694091, 7.854757, 2999.5 * np.pi]
    )
    assert modes.displacement(1.0) == pytest.approx(2)
    assert np.abs(modes.wall_moment(0.0)) == pytest.approx(2 * np.sqrt(modes.eigenvalues))


@pytest.mark.parametrize(("psi", "phi", "stiffness"), [(1e7, 0, 1e14), (0, 1e7, 1e-7), (2, 1e8, 4)])
def test_a_frame_alone_or_a_wall_soft_in_shear_is_the_shear_beam(psi, phi, stiffness):
    modes, x = continuum_modes(psi, phi, 6), np.linspace(0, 1, 11)
    assert modes.eigenvalues == pytest.approx(stiffness * (ODD * np.pi / 2) ** 2, rel=1e-5)
    sines = np.sqrt(2) * np.sin(np.outer(x, ODD) * np.pi / 2) * np.sin(ODD * np.pi / 2)
    assert modes.displacement(x) == pytest.approx(sines, abs=1e-5)


@given(any_size, any_size)
def test_modes_are_orthonormal_complete_and_in_equilibrium(psi, phi):
    modes, (x, weights) = continuum_modes(psi, phi, 400), np.polynomial.legendre.leggauss(150)
    shapes = modes.displacement((x + 1) / 2)[:, :8]
    assert shapes.T * weights / 2 @ shapes == pytest.approx(np.eye(8), abs=1e-5)
    assert (modes.participation**2).sum() == pytest.approx(1, abs=1.1e-3)  # a cantilever leaves 4/(π²·400)
    base, roof = modes.wall_shear([0, 1]) + modes.frame_shear([0, 1])
    assert base == pytest.approx(modes.eigenvalues * modes.participation, rel=1e-6)
    assert roof / base == pytest.approx(0, abs=1e-6)


def test_the_stick_converges_with_the_square_of_its_element_length():
    def figures(result):
        forces = (result.roof_displacement, result.base_wall_moment)
        return np.array([*result.circular_frequencies[:3], *(each.sigma for each in forces)])

    exact = figures(STEADY.replace(method="continuum").run(PAPER))
    coarse, fine = (figures(STEADY.run(PAPER.replace(elements_per_storey=n))) / exact - 1 for n in (4, 8))
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"wall_shear_stiffness": None},
        {"frame_shear_stiffness": 0},
        {"wall_bending_stiffness": 5e8, "storeys": 5},
    ],
)
def test_the_stick_and_the_continuum_give_the_same_envelopes(changes):
    stick, exact = (
        STEADY.replace(method=each).run(PAPER.replace(changes)) for each in ("model", "continuum")
    )
    for name in ("displacement", "drift", "storey_shear", "wall_moment", "wall_shear", "frame_shear"):
        levels = exact.tables()[name]["level"].to_numpy()
        assert stick.tables()[name]["level"].to_numpy() == pytest.approx(levels, abs=4e-3 * levels.max())


def test_eight_lumps_are_up_to_four_percent_low():
    lumped = STEADY.run(PAPER.replace(lumped_mass=True, elements_per_storey=1)).circular_frequencies
    assert lumped[2] / 63.849 - 1 == pytest.approx(-0.04, abs=0.005)


@pytest.mark.parametrize("arguments", [(-1, 0), (1, np.nan), (1, 0, 0), (1, 0, 10**6)])
def test_bad_input_is_refused(arguments):
    with pytest.raises(InputError):
        continuum_modes(*arguments)
