"""Wall time of one sweep on one worker and on two, start-up included. Run it on a quiet machine.

    python benchmarks/batch_speedup.py [CASES]

The time of a case shows whether the machine's speed changed between the two runs.
"""

import sys
import time

import numpy as np
import pandas as pd

from isobase import analyses, batch, models, motions, study
from isobase.units import g, kN, m

count = int(sys.argv[1]) if len(sys.argv) > 1 else 96
bearing = models.Bearing(k1=9262 * kN / m, k2=926 * kN / m, yield_force=90.4 * kN)
layer = models.IsolationLayer.grid(bearing, x=[-9, -3, 3, 9], y=[-6, 0, 6], mass=2.4e6)
shaking = analyses.TimeHistory(x=motions.generated_record(1), y=motions.generated_record(2))
sweep = study.sweep(layer, shaking, {"analysis.x.pga": np.linspace(0.1 * g, 0.6 * g, count)})

seconds, tables = {}, {}
for workers in (1, 2):
    start = time.perf_counter()
    result = sweep.run(runner=batch.Runner(workers=workers, progress=False))
    seconds[workers] = time.perf_counter() - start
    if result.failure():
        sys.exit(result.failure())
    tables[workers] = result.table.drop(columns="seconds")
    in_cases = result.table["seconds"].sum()
    print(
        f"{count} time histories, {workers} at a time: {seconds[workers]:.1f} s; {in_cases / count:.2f} s a "
        f"case, and the workers are busy {in_cases / workers / seconds[workers]:.0%} of the time"
    )
pd.testing.assert_frame_equal(tables[1], tables[2], check_exact=True)
print(f"speed-up on two cores: {seconds[1] / seconds[2]:.2f} (the tables are identical)")
