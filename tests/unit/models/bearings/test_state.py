"""A bearing's state after iterations that went astray, which OpenSees's own bearing elements get wrong."""

import dataclasses

import pytest
from layer_cases import LEAD_RUBBER, SPRUNG, grid

from isobase.engine import LoadControl, Stepper, ops
from isobase.engine.log import recording

K1, K2, YIELD = LEAD_RUBBER.k1, LEAD_RUBBER.k2, LEAD_RUBBER.yield_force


def loaded(bearing):
    """The domain's time is then the force along x on each of the four bearings."""
    structure = grid(bearing).build()
    structure.domain.pattern()
    ops.load(structure.nodes["base"], 4.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    return structure


@pytest.mark.parametrize("bearing", [LEAD_RUBBER, SPRUNG])
def test_a_failed_step_leaves_no_plastic_displacement(bearing):
    structure = loaded(bearing)
    with recording():
        hasty = Stepper(LoadControl(), dataclasses.replace(structure.solver, iterations=2), "test")
        assert not hasty.attempt(3 * YIELD)
        stepper = Stepper(LoadControl(), structure.solver, "test")
        for force in (0.2 * YIELD, 0.4 * YIELD):  # a stale state would show in the step after its commit
            stepper.require(0.2 * YIELD)
            assert structure.bearings[0].displacement()[0] == pytest.approx(force / K1, rel=1e-9)


@pytest.mark.parametrize("bearing", [LEAD_RUBBER, SPRUNG])
def test_an_overshoot_leaves_no_plastic_displacement(bearing):
    structure, peak = loaded(bearing), YIELD / K1 + 0.5 * YIELD / K2
    with recording() as tally:
        stepper = Stepper(LoadControl(), structure.solver, "test")
        stepper.require(1.5 * YIELD)
        for unloaded in (0.25 * YIELD, 0.5 * YIELD):
            stepper.require(-0.25 * YIELD)
            assert structure.bearings[0].displacement()[0] == pytest.approx(peak - unloaded / K1, rel=1e-9)
    # Unloading starts on the post-yield tangent and lands beyond reverse yield, so Newton's method cycles.
    assert tally.retries > 0
