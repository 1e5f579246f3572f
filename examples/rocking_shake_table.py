"""The twelve shake-table tests of Ren, He, Xu and Feng, computed beside what was measured.

Their vertical springs give a period of 0.185 s, where they state 0.13 s. Both are run, with 5 % damping.
"""

import math

import pandas as pd

from isobase import analyses, models
from isobase.reference.rocking import SHAKE_TABLE_BLOCK, SHAKE_TABLE_TESTS
from isobase.units import g, ms

stated_springs = models.RigidBlock(**SHAKE_TABLE_BLOCK)
stiffness = stated_springs.mass * (2 * math.pi / 0.13) ** 2 / 4
stated_period = stated_springs.replace({"springs.vertical_stiffness": stiffness})

PEAKS = {
    "rotation, mrad": ("peak_rotation", 1e-3),
    "base acceleration, g": ("peak_base_acceleration", g),
    "top acceleration, g": ("peak_top_acceleration", g),
}
rows = {}
for test in SHAKE_TABLE_TESTS:
    pulse = analyses.Pulse(amplitude=test.amplitude, duration=test.duration)
    sources = {"measured": test, "springs": pulse.run(stated_springs), "0.13 s": pulse.run(stated_period)}
    rows[f"{test.amplitude / g:.1f} g, {test.duration / ms:.0f} ms"] = {
        (heading, name): getattr(source, key) / unit
        for heading, (key, unit) in PEAKS.items()
        for name, source in sources.items()
    }
comparison = pd.DataFrame.from_dict(rows, orient="index")
print(comparison.round(2).to_string())
