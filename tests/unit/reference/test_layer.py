import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from layer_cases import LEAD_RUBBER

from isobase import models, motions
from isobase.errors import AnalysisError
from isobase.reference.layer import Bearings, bilinear_loop, collapse_load, equivalent_linear, solve_static

PERFECT = LEAD_RUBBER.replace(k2=0)
stiffnesses, shares, moves = st.floats(1e5, 1e8), st.floats(0, 0.9), st.floats(-1, 1)


@given(stiffnesses, stiffnesses, shares, shares, moves, moves)
def test_a_step_ends_within_the_yield_surface_and_flows_along_its_normal(k1, k1_y, share, share_y, x, y):
    law = Bearings.of([models.Bearing(k1=k1, k2=share * k1, k1_y=k1_y, k2_y=share_y * k1_y, yield_force=1e4)])
    (force,), (plastic,) = law.respond(np.array([[x, y]]), np.zeros((1, 2)))
    normal, flow = force - law.hardening[0] * plastic, np.linalg.norm(plastic)
    assert np.linalg.norm(normal) <= 1e4 * (1 + 1e-9)
    assert plastic == pytest.approx(flow * normal / 1e4, abs=1e-9)


@given(st.floats(1e-4, 1))
def test_a_loop_is_the_same_by_its_force_as_by_its_amplitude(amplitude):
    loop = bilinear_loop(9e6, 9e5, 9e4, amplitude=amplitude)
    assert bilinear_loop(9e6, 9e5, 9e4, force=loop.force).amplitude == pytest.approx(amplitude)


def test_a_rigid_plastic_loop_has_the_damping_two_over_pi():
    assert bilinear_loop(1e15, 0, 1, amplitude=1).damping == pytest.approx(2 / math.pi)


@pytest.mark.parametrize(
    ("laws", "arms", "yield_forces"),
    [
        ([PERFECT] * 4, [(-1, -1), (1, -1), (-1, 1), (1, 1)], 4),
        ([PERFECT, LEAD_RUBBER], [(-1, 0), (3, 0)], 4 / 3),  # spins about the one that hardens
        ([PERFECT, LEAD_RUBBER], [(-1, 0), (0, 0)], math.inf),
        ([PERFECT, LEAD_RUBBER, LEAD_RUBBER], [(-1, 0), (3, 0), (3, 1)], math.inf),
    ],
)
def test_collapse_loads_by_statics(laws, arms, yield_forces):
    assert collapse_load(Bearings.of(laws), arms, math.pi / 2) == pytest.approx(
        yield_forces * PERFECT.yield_force
    )


def test_the_direct_solver_finds_equilibrium_just_below_the_collapse_load_and_none_above():
    bearings, arms = Bearings.of([PERFECT] * 3), [(-5, -2), (1, 4), (2, -3)]
    load = collapse_load(bearings, arms, 1.0) * np.outer(np.linspace(0, 1, 20), [math.cos(1), math.sin(1), 0])
    assert solve_static(bearings, arms, 0.995 * load).bearing_force[-1].sum(axis=0) == pytest.approx(
        0.995 * load[-1, :2]
    )
    with pytest.raises(AnalysisError):
        solve_static(bearings, arms, 1.005 * load)


def test_the_equivalent_linear_estimate_satisfies_the_designers_equations():
    record, mass, strength = motions.generated_record(1, pga=4.0, duration=10), 2e5, 90.4e3 * (1 - 926 / 9262)
    found = equivalent_linear(Bearings.of([LEAD_RUBBER]), mass, record)
    reach, stiffness = found.displacement, 926e3 + strength / found.displacement
    assert found.period == pytest.approx(2 * math.pi * math.sqrt(mass / stiffness))
    assert found.damping == pytest.approx(
        2 * strength * (reach - 90.4 / 9262) / (math.pi * stiffness * reach**2)
    )
    assert motions.response_spectrum(record, found.period, found.damping) * mass / stiffness == pytest.approx(
        reach
    )
