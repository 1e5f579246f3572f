"""Gauge offsets in a loop fit, on histories that a plain return mapping makes from a known law."""

import itertools
import math

import numpy as np
import pytest

from isobase import analyses, models
from isobase.errors import InputError

K1, K2, FY = 9e6, 9e5, 9e4
QD, DY = FY * (1 - K2 / K1), FY / K1
OFFSETS = (0.025, -12e3)
SYMMETRIC = [50, -50, 50, -50, 150, -150, 150, -150, 0]


def history(peaks):
    """From rest through these displacements, in mm, with a row for each millimetre."""
    legs = (np.arange(a, b, np.sign(b - a)) for a, b in itertools.pairwise([0, *peaks]))
    displacement = 1e-3 * np.concatenate([*legs, peaks[-1:]])
    force = [0.0]
    for before, now in itertools.pairwise(displacement):
        force.append(np.clip(force[-1] + K1 * (now - before), K2 * now - QD, K2 * now + QD))
    return np.column_stack([displacement, force])


@pytest.mark.parametrize("offsets", [(0, 0), OFFSETS, (-0.4, 3e5)])
@pytest.mark.parametrize(
    ("peaks", "first_row", "basis"),
    [
        (SYMMETRIC, 0, "start at rest"),
        ([100, 0, 100, 0, 200, 0], 0, "start at rest"),
        ([150, -50, 150, -50, 0], 0, "start at rest"),
        ([100, -90, 100, -90, 0], 0, "start at rest"),
        ([130, 70, 130, 70, 130, 70, 100], 0, "start at rest"),
        (SYMMETRIC, 4, "symmetric cycles"),
        (SYMMETRIC, 30, "symmetric cycles"),
        (SYMMETRIC, 50, "symmetric cycles"),
        (SYMMETRIC, 60, "symmetric cycles"),  # unloading, just on the midline
        (SYMMETRIC, 100, "symmetric cycles"),
    ],
)
def test_the_law_and_both_offsets_are_recovered(peaks, first_row, basis, offsets):
    result = analyses.LoopFit(loop=history(peaks)[first_row:] + offsets).run()
    assert (result.k1, result.k2, result.yield_force) == pytest.approx((K1, K2, FY), rel=1e-4)
    assert result.displacement_offset == pytest.approx(offsets[0], abs=1e-6)
    assert result.force_offset == pytest.approx(offsets[1], abs=10)
    assert result.offset_basis == basis
    assert result.history["fitted_force"].tolist() == pytest.approx(result.history["measured_force"], abs=10)


def test_without_rest_or_symmetry_only_the_midline_is_found():
    result = analyses.LoopFit(loop=history([100, 0, 100, 0, 200, 0, 200, 0])[50:] + OFFSETS).run()
    assert (result.k1, result.k2, result.yield_force) == pytest.approx((K1, K2, FY), rel=1e-4)
    assert (result.offset_basis, result.displacement_offset) == ("not separable", 0)
    assert result.force_offset == pytest.approx(OFFSETS[1] - K2 * OFFSETS[0], abs=10)


def test_true_gauges_get_no_offset_from_a_one_sided_test():
    result = analyses.LoopFit(loop=history([100, 0, 100, 0, 100, 0])[50:]).run()
    assert (result.displacement_offset, result.force_offset) == (0, 0)


def test_offsets_are_found_through_noise():
    loop, noise = history(SYMMETRIC), np.array([1e-4, 1.5e3])
    result = analyses.LoopFit(
        loop=loop + OFFSETS + noise * np.random.default_rng(0).normal(size=loop.shape)
    ).run()
    assert (result.k1, result.k2, result.yield_force) == pytest.approx((K1, K2, FY), rel=0.02)
    assert (abs(np.array([result.displacement_offset, result.force_offset]) - OFFSETS) < 3 * noise).all()


def test_a_cycle_keeps_its_closed_form_stiffness_and_damping():
    bearing = models.Bearing(k1=K1, k2=K2, yield_force=FY)
    last = analyses.LoopFit(loop=history(SYMMETRIC) + OFFSETS).run(bearing).cycles.iloc[-1]
    stiffness, energy = K2 + QD / 0.15, 4 * QD * (0.15 - DY)
    assert (last["secant_stiffness"], last["energy"]) == pytest.approx((stiffness, energy))
    assert last["damping"] == pytest.approx(energy / (2 * math.pi * stiffness * 0.15**2))
    assert (last["given_stiffness_error"], last["given_energy_error"]) == pytest.approx((0, 0), abs=1e-9)


def test_the_offsets_are_reported():
    result = analyses.LoopFit(loop=history(SYMMETRIC) + OFFSETS).run()
    assert "offsets are 25 mm and -12 kN. The test is taken to start at rest" in result.answer()[-1]
    assert result.summary()["force_offset"] == pytest.approx(OFFSETS[1])
    assert result.plot().get_legend_handles_labels()[1][-1] == "gauge offsets: 25 mm and -12 kN"


def test_cycles_that_yield_one_way_only_are_refused():
    with pytest.raises(InputError, match="do not yield in both directions"):
        analyses.LoopFit(loop=history([15, 0, 15, 0])).run()
