"""The speed of the paper's design envelopes, and the error of the first-passage formula.

Run: python benchmarks/random_vibration.py [speed | first-passage | monte-carlo]
"""

import sys
import time

import numpy as np
from scipy import signal, stats

from isobase import analyses, models, motions
from isobase.reference.vibration import continuum_modes
from isobase.units import tf

BUILDING = models.FrameWall(
    storeys=8,
    storey_height=3.6,
    wall_bending_stiffness=3_796_875 * tf,
    wall_shear_stiffness=781_250 * tf,
    frame_shear_stiffness=38_067.9 * tf,
    mass_per_height=13 / 3 * tf,
    damping=0.07,
)
SHAKING = {
    "stationary": {"spectrum": motions.KanaiTajimi(intensity=0.00549, frequency=242**0.5, damping=0.41**0.5)},
    "non-stationary": {
        "spectrum": motions.GaussianPair(a1=0.004, a2=0.0001, c=0.03),
        "envelope": motions.LinearExponentialEnvelope(a1=0.68, decay=0.25),
    },
}
TARGETS = {"stationary": 1.0, "non-stationary": 5.0}
DURATION, DT, LEAD_IN, RECORDS = 20.0, 0.01, 8.0, 20_000


def timed(analysis: analyses.RandomResponse, building: models.FrameWall) -> tuple[float, float]:
    wall, cpu = time.perf_counter(), time.process_time()
    analysis.run(building)
    return time.perf_counter() - wall, time.process_time() - cpu


def speed() -> None:
    """The first run of all also loads OpenSees and pandas."""
    for case, keys in SHAKING.items():
        for method in ("model", "continuum"):
            analysis = analyses.RandomResponse(**keys, duration=DURATION, reliability=0.991, method=method)
            first, again = timed(analysis, BUILDING), timed(analysis, BUILDING)
            print(
                f"{case}, {method}: {again[0]:.2f} s, {again[1]:.2f} s of CPU (first run {first[0]:.2f} s, "
                f"{first[1]:.2f} s of CPU); target {TARGETS[case]:g} s"
            )


def roof_impulse_response() -> np.ndarray:
    """Of the continuum's first modes, for ground motion that is linear between samples."""
    modes = continuum_modes(BUILDING.psi, BUILDING.phi, 8)
    omega = np.sqrt(modes.eigenvalues * BUILDING.wall_bending_stiffness / BUILDING.mass_per_height) / 28.8**2
    damping = 2 * BUILDING.damping * (omega[0] * omega[1] + omega**2) / (omega[0] + omega[1])
    pulse, total = signal.unit_impulse(round(DURATION / DT)), 0.0
    for share, w, c in zip(modes.participation * modes.displacement(1.0), omega, damping, strict=True):
        top, bottom, _ = signal.cont2discrete(([share], [1, c, w**2]), DT, "foh")
        total = total + signal.lfilter(top[0], bottom, pulse)
    return total


def first_passage() -> None:
    """Rare exceedances need more records than OpenSees runs in a minute, so these go through exact modes."""
    impulse = roof_impulse_response()
    for case, keys in SHAKING.items():
        lead_in = 0.0 if "envelope" in keys else LEAD_IN
        peaks = np.empty(RECORDS)
        for sample in range(RECORDS):
            ground = motions.simulate(**keys, duration=lead_in + DURATION, dt=DT, sample=sample).acceleration
            peaks[sample] = np.abs(
                signal.fftconvolve(ground, impulse)[round(lead_in / DT) : len(ground)]
            ).max()
        for reliability in (0.5, 0.9, 0.991):
            analysis = analyses.RandomResponse(**keys, duration=DURATION, reliability=reliability)
            roof, level = analysis.run(BUILDING).roof_displacement, np.quantile(peaks, reliability)
            beyond = stats.binomtest(int((peaks > roof.level).sum()), RECORDS)
            print(
                f"{case}, {reliability:.1%}: {beyond.statistic:.2%} exceed the formula's level "
                f"({beyond.proportion_ci().low:.2%} to {beyond.proportion_ci().high:.2%}); the level is "
                f"{roof.level / level - 1:+.1%} off, and Poisson's {roof.poisson_level / level - 1:+.1%}"
            )


def monte_carlo() -> None:
    for case, keys in SHAKING.items():
        print(
            case,
            *analyses.MonteCarlo(**keys, duration=DURATION, samples=400).run(BUILDING).answer(),
            sep="\n  ",
        )


if __name__ == "__main__":
    {"speed": speed, "first-passage": first_passage, "monte-carlo": monte_carlo}[[*sys.argv, "speed"][1]]()
