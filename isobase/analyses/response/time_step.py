"""The step of a time history."""

import math
from collections.abc import Mapping

from isobase._core import warn
from isobase.models import Model
from isobase.motions import Record

_MOST_STEPS_PER_SAMPLE = 50


def time_step(model: Model, ground: Mapping[str, Record], given: float | None) -> float:
    """The step `given`, with a warning if it is long. By default a whole fraction of the finest record's."""
    longest = model.longest_step("".join(ground))
    sampling = min(record.dt for record in ground.values())
    dt = given or sampling / min(math.ceil(sampling / longest - 1e-6) or 1, _MOST_STEPS_PER_SAMPLE)
    if dt > sampling * (1 + 1e-6):
        warn(f"Steps of {dt:g} s skip samples of a record that has one every {sampling:g} s.")
    if dt > 3 * longest:
        warn(f"Steps of {dt:g} s are long for this model: a dt of {longest:.2g} s would be accurate.")
    return dt
