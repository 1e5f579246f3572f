"""What a batch itself costs in time and memory, from 1,000 to 10,000 cases.

    python benchmarks/batch_overhead.py [--sweep]

The cases do nothing, or with --sweep are the shortest of analyses. Each size runs in a fresh process, on one
worker and with a store. The overhead is all the wall time that is not spent inside a case: validation,
start-up, recycling, the store and the table.
"""

import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil

from isobase import analyses, batch, models, study

SIZES = (1_000, 10_000)


def function_table(count: int, runner: batch.Runner) -> pd.DataFrame:
    return batch.tabulate(lambda x: {"square": x * x}, [{"x": x} for x in range(count)], runner=runner)


def sweep_table(count: int, runner: batch.Runner) -> pd.DataFrame:
    layer = models.IsolationLayer.grid(models.Bearing(k1=1e6), x=[-3, 3], y=[-3, 3], mass=4e5)
    load = analyses.CyclicLoad(amplitude=1e5, steps_per_cycle=40)
    return (
        study.sweep(layer, load, {"analysis.amplitude": range(1_000, 1_000 + count)}).run(runner=runner).table
    )


def watch_memory(peaks: dict[str, float]) -> None:
    us = psutil.Process()
    while True:
        with suppress(psutil.Error):
            peaks["main"] = max(peaks["main"], us.memory_info().rss / 1e6)
            peaks["worker"] = max(
                [peaks["worker"], *(child.memory_info().rss / 1e6 for child in us.children())]
            )
        time.sleep(0.1)


def measure(count: int) -> None:
    peaks = {"main": 0.0, "worker": 0.0}
    threading.Thread(target=watch_memory, args=(peaks,), daemon=True).start()
    run = sweep_table if "--sweep" in sys.argv else function_table
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        table = run(count, batch.Runner(workers=1, store=Path(folder, "cases.sqlite"), progress=False))
        overhead = time.perf_counter() - start - table["seconds"].sum()
        time.sleep(0.2)
    if (table["status"] != "done").any():
        sys.exit("a case failed")
    print(1e3 * overhead / count, peaks["main"], peaks["worker"])


if sys.argv[-1].isdecimal():
    measure(int(sys.argv[-1]))
else:
    print(" cases  overhead, ms a case  main process, MB  worker, MB")
    memory = []
    for size in SIZES:
        printed = subprocess.check_output([sys.executable, *sys.argv, str(size)], text=True)
        milliseconds, main, worker = map(float, printed.split())
        memory.append(main + worker)
        print(f"{size:6}  {milliseconds:19.2f}  {main:16.0f}  {worker:10.0f}")
    print(f"memory at {SIZES[1]:,} cases over that at {SIZES[0]:,}: {memory[1] / memory[0]:.2f}")
