"""A boundary spectrum by the direct solver, against bisection with one OpenSees run for each trial.

    python benchmarks/rocking_spectrum.py [--ratios 30]

Both run in this process, on one core, and are timed in CPU seconds. Both bracket from below and narrow to
1 %. OpenSees is spared what it can be: it climbs in long steps, shares its runs between the two boundaries,
and stops a run once the rocking angle is reached. Exits with status 1 if a target is missed.
"""

import argparse
import sys
import time

import numpy as np

from isobase import analyses, models

SPEED_TARGET, AGREEMENT_TARGET = 30, 0.02
BOUNDARIES = ["uplift", "rocking"]
TOWER = models.RigidBlock(
    height="30 m",
    width="5 m",
    mass="2000 t",
    isolation={
        "horizontal_period": 2,
        "vertical_period": 0.08,
        "horizontal_yield_ratio": 0.03,
        "vertical_yield_ratio": 0.01,
    },
)


def timed(spectrum):
    start = time.process_time()
    result = spectrum.run(TOWER)
    return result, time.process_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--ratios", type=int, default=30, help="frequency ratios from 2 to 60")
    ratios = np.linspace(2, 60, parser.parse_args().ratios).tolist()

    spectrum = analyses.BoundarySpectrum(frequency_ratios=ratios, boundaries=BOUNDARIES)
    analyses.Pulse(amplitude=1, duration=0.1).run(TOWER)  # so that neither pays for the imports
    direct, direct_seconds = timed(spectrum)
    opensees, opensees_seconds = timed(spectrum.replace(solver="opensees"))

    speed = opensees_seconds / direct_seconds
    difference = np.abs(direct.boundaries[BOUNDARIES] / opensees.boundaries[BOUNDARIES] - 1).to_numpy().max()
    print(f"{len(ratios)} frequency ratios, two boundaries")
    print(f"direct solver       {direct_seconds:8.2f} s")
    print(f"OpenSees bisection  {opensees_seconds:8.2f} s, {opensees.log.steps:,} steps")
    print(f"times faster        {speed:8.0f}   (target {SPEED_TARGET})")
    print(f"largest difference  {100 * difference:8.2f} % (target {100 * AGREEMENT_TARGET:g} %)")
    return 0 if speed >= SPEED_TARGET and difference <= AGREEMENT_TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
