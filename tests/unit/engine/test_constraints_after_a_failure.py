"""The Transformation handler moves a constrained node by increments, and loses one with each failed step."""

import pytest
from suite_cases import LAYER, RECORDS, RUBBER, tower

from isobase import analyses
from isobase.engine import Stepper, ops

PENDULUM = {"kind": "friction-pendulum", "radius": 3, "friction": 0.06, "slow_friction": 0.03, "rate": 50}
DAMPER = {"x": 8, "y": -5, "direction": "x", "force": 3e5, "velocity": 1, "exponent": 0.5, "stiffness": 5e7}
SHAKING = analyses.TimeHistory(x=RECORDS[0].trimmed(0.5, 1.5), duration=0.6, dt=0.005)


@pytest.mark.parametrize(
    ("model", "analysis"),
    [
        (LAYER, SHAKING),
        (tower(bearing=RUBBER | {"compression_stiffness": 2e9}), SHAKING),
        (LAYER.replace(bearing=PENDULUM, dampers=[DAMPER]), SHAKING),
        (LAYER, analyses.CyclicLoad(amplitude="900 kN", cycles=1, steps_per_cycle=60)),
    ],
    ids=["diaphragm", "rigid links", "pendulums and a brace", "static"],
)
def test_bearings_stay_with_their_slab(monkeypatch, model, analysis):
    expected, attempt, tries = analysis.run(model), Stepper.attempt, []

    def failing_now_and_then(self, size):
        tries.append(size)
        if len(tries) % 20:
            return attempt(self, size)
        ops.test("NormUnbalance", 1e-300, 1)
        converged = attempt(self, size)
        self.forget_tangent()
        assert not converged
        return False

    monkeypatch.setattr(Stepper, "attempt", failing_now_and_then)
    found = analysis.run(model)
    assert len(tries) > 60
    for column in ("displacement_x", "shear_x"):
        exact = expected.bearing_history("B1")[column]
        assert list(found.bearing_history("B1")[column]) == pytest.approx(
            list(exact), abs=1e-4 * exact.abs().max()
        )
