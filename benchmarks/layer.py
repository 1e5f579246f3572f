"""How a layer's time history grows with its bearings and with its record. Run: python benchmarks/layer.py"""

import time
import tracemalloc
import warnings

import numpy as np

from isobase import analyses, models, motions
from isobase.units import g, kN

BEARING = models.Bearing(k1=9262 * kN, k2=926 * kN, yield_force=90.4 * kN)


def run(lines: int, duration: float) -> None:
    places = 6.0 * (np.arange(lines) - (lines - 1) / 2)
    layer = models.IsolationLayer.grid(BEARING, x=places, y=places, mass=2e5 * lines**2, mass_centre=(1, 0))
    x, y = (motions.generated_record(seed, pga=0.3 * g, duration=duration) for seed in (1, 2))
    analyses.TimeHistory(x=x, y=y, dt=0.01).run(layer)


def cost(lines: int, duration: float) -> np.ndarray:
    """CPU time, and the peak of Python's memory, which is traced in a run of its own."""
    start = time.process_time()
    run(lines, duration)
    seconds = time.process_time() - start
    tracemalloc.start()
    run(lines, duration)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([seconds, peak])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    run(2, 5)  # imports
    base = cost(4, 20)
    print(f"16 bearings, 2,000 steps: {base[0]:.2f} s of CPU, {base[1] / 1e6:.1f} MB")
    for label, case in {"9 times the bearings": (12, 20), "10 times the record": (4, 200)}.items():
        seconds, memory = cost(*case) / base
        print(f"{label}: {seconds:.1f} times the time, {memory:.1f} times the memory")
