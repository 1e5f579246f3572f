"""How time and memory grow with a record's length. Run: python benchmarks/records.py"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np

from isobase import motions

USUAL, DT = 10_000, 0.005
LENGTHS = (USUAL, 10 * USUAL)
PERIODS = np.geomspace(0.02, 10, 50)


def tasks(count: int, folder: Path) -> dict[str, Callable[[], object]]:
    values = 0.1 * np.random.default_rng(1).standard_normal(count)
    header = f"PEER\nNoise, 0\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {count}, DT= {DT} SEC"
    np.savetxt(folder / "a.AT2", values.reshape(-1, 5), "%14.7E", header=header, comments="")
    np.savetxt(folder / "a.csv", np.c_[DT * np.arange(count), values], "%.3f,%.6e", header="t,a (g)")
    record = motions.Record(values, DT)
    return {
        "read AT2": lambda: motions.read_record(folder / "a.AT2"),
        "read CSV": lambda: motions.read_record(folder / "a.csv"),
        "spectrum": lambda: motions.response_spectrum(record, PERIODS),
        "resample": lambda: record.resampled(4 * DT),
    }


def cost(task: Callable[[], object]) -> tuple[float, float]:
    """The least CPU seconds of three runs, and the peak megabytes."""
    seconds = []
    for _ in range(3):
        start = time.process_time()
        task()
        seconds.append(time.process_time() - start)
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(seconds), peak / 1e6


usual: dict[str, tuple[float, float]] = {}
with tempfile.TemporaryDirectory() as scratch:
    for count in LENGTHS:
        for name, task in tasks(count, Path(scratch)).items():
            seconds, megabytes = cost(task)
            first = usual.setdefault(name, (seconds, megabytes))
            print(
                f"{name}, {count:>9,} samples: {seconds:7.3f} s ({seconds / first[0]:5.1f} times), "
                f"{megabytes:6.1f} MB ({megabytes / first[1]:5.1f} times)"
            )
