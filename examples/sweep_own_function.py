"""Sweep your own function, in raw OpenSeesPy: the shock spectrum of a rectangular pulse."""

import math

from isobase import batch
from isobase.engine import ops


def peak_response(pulse_over_period):
    """An undamped oscillator of period 1 s, pushed by a force that would move it 1 m if held."""
    stiffness, dt = (2 * math.pi) ** 2, 0.001
    ops.wipe()  # a worker runs one case after another
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Elastic", 1, stiffness)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.timeSeries("Rectangular", 1, 0.0, pulse_over_period + dt / 2)
    ops.pattern("Plain", 1, 1)
    ops.load(2, stiffness)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    peak = 0.0
    for _ in range(round((pulse_over_period + 1) / dt)):
        if ops.analyze(1, dt) != 0:
            raise RuntimeError(f"no convergence at {ops.getTime():.3f} s")
        peak = max(peak, abs(ops.nodeDisp(2, 1)))
    return {"peak": peak, "closed_form": 2 * math.sin(math.pi * min(pulse_over_period, 0.5))}


cases = [{"pulse_over_period": ratio} for ratio in (0.1, 0.25, 0.5, 1.0)]
table = batch.tabulate(peak_response, cases, runner=batch.Runner(timeout=60))
print(table[["pulse_over_period", "status", "peak", "closed_form"]].round(4).to_string(index=False))
