"""Displacement paths and loop fits."""

import numpy as np
import pytest
from layer_cases import LEAD_RUBBER

from isobase import analyses, models
from isobase.errors import InputError
from isobase.reference.layer import bilinear_loop

LAW = (LEAD_RUBBER.k1, LEAD_RUBBER.k2, LEAD_RUBBER.yield_force)


@pytest.fixture(scope="module")
def loop():
    """From OpenSees: two cycles each of 50 and 150 mm, in steps of 1 mm."""
    path = analyses.DisplacementPath(amplitudes=[0.05, 0.15], cycles=2, step=0.001)
    return path.run(LEAD_RUBBER).history[["displacement_x", "shear_x"]].to_numpy()


def test_a_line_at_any_angle_gives_the_closed_form_loop():
    path = analyses.DisplacementPath(amplitudes=[0.1], direction="35 deg")
    once, twice = (path.replace(cycles=count).run(LEAD_RUBBER) for count in (1, 2))
    exact = bilinear_loop(*LAW, amplitude=0.1)
    assert twice.work - once.work == pytest.approx(exact.energy, rel=1e-3)
    assert once.peak_bearing_shear == pytest.approx(exact.force)


def test_uncoupled_springs_overstate_a_diagonal_yield_force_by_root_two():
    result = analyses.DisplacementPath(points=[(0.05, 0.05)], cross_check=True).run(LEAD_RUBBER.replace(k2=0))
    assert result.comparison["peak_bearing_shear_difference"].tolist() == pytest.approx(
        [0, 0, 2**0.5 - 1], abs=1e-9
    )


def test_a_path_from_a_table_on_a_named_bearing(tmp_path):
    (tmp_path / "path.csv").write_text("x (mm),y (mm)\n0,0\n30,40\n30,40\n")
    layer = models.IsolationLayer(bearings=[(0, 0, LEAD_RUBBER), (1, 0, models.Bearing(k1=1e6))])
    path = analyses.DisplacementPath(points=tmp_path / "path.csv")
    assert path.replace(bearing="B2").run(layer).peak_bearing_shear == pytest.approx(5e4)
    with pytest.raises(InputError, match="name the one to test: B1, B2"):
        path.run(layer)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "either points"),
        ({"points": [(0, 0)]}, "never leaves"),
        ({"points": [(1, 0)], "cycles": 2}, "go with amplitudes"),
        ({"amplitudes": [0.1], "cycles": 10**9}, "cycles: .*limit"),
        ({"amplitudes": [0.1], "step": 1e-12}, "step: .*limit"),
    ],
)
def test_bad_paths_are_refused(fields, message):
    with pytest.raises(InputError, match=message):
        analyses.DisplacementPath(**fields).run(LEAD_RUBBER)


@pytest.mark.parametrize(
    ("rows", "cycles"),
    [(slice(None), 4), (slice(400, None), 2), (slice(550, 1151), 1)],
    ids=["from rest", "from mid-test", "one loop from its peak"],
)
def test_a_fit_recovers_a_known_law(loop, rows, cycles):
    result = analyses.LoopFit(loop=loop[rows]).run()
    assert (result.k1, result.k2, result.yield_force) == pytest.approx(LAW, rel=2e-3)
    assert result.cycles["within_tolerance"].tolist() == [True] * cycles


def test_a_fit_stands_noise_and_pauses(loop):
    paused = np.repeat(loop, np.where(np.arange(len(loop)) == 550, 2000, 1), axis=0)
    noisy = paused + np.random.default_rng(0).normal(size=paused.shape) * (2e-5, 2e3)
    result = analyses.LoopFit(loop=noisy).run(LEAD_RUBBER.replace(k2=2 * LEAD_RUBBER.k2, diameter=0.6))
    assert (result.k1, result.k2, result.yield_force) == pytest.approx(LAW, rel=0.03)
    assert (result.cycles["given_stiffness_error"] > 0.2).all()
    assert result.bearing.diameter == 0.6


def test_only_the_chosen_cycles_are_fitted(loop):
    stiffened = loop * np.where(np.arange(len(loop)) > 400, 1.3, 1)[:, None] ** np.array([0, 1])
    result = analyses.LoopFit(loop=stiffened, max_amplitude="50 mm").run()
    assert result.k2 == pytest.approx(LEAD_RUBBER.k2, rel=1e-3)
    assert result.cycles["within_tolerance"].tolist() == [True, True, False, False]
    assert "cycles of 150 mm" in result.warnings[0]


def test_a_table_without_a_header_needs_its_units(loop, tmp_path):
    np.savetxt(tmp_path / "loop.txt", loop * (1e3, 1e-3))
    with pytest.raises(InputError, match="no header"):
        analyses.LoopFit(loop=tmp_path / "loop.txt")
    read = analyses.LoopFit(loop={"file": tmp_path / "loop.txt", "units": ["mm", "kN"]})
    assert read.loop == pytest.approx(loop)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda loop: loop * (1, -1), "force's sign"),
        (lambda loop: loop[:120], "no full cycle"),
        (lambda loop: 0 * loop, "no full cycle"),
        (lambda loop: loop[:, [0, 0]], "linear"),
        (lambda loop: loop * (1, 0), "linear"),
        (lambda loop: loop.T, "rows of two numbers"),
        (lambda loop: loop * np.nan, "rows of two numbers"),
    ],
)
def test_bad_loops_are_refused(loop, spoil, message):
    with pytest.raises(InputError, match=message):
        analyses.LoopFit(loop=spoil(loop)).run()
