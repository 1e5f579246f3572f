"""Caltech's Volume I layout of uncorrected records: Iran's BHRC, Chile's RENADIC, USC and early CSMIP.

A channel is 13 lines of text, 100 integers, 50 reals, and its samples, alone or paired with their times.
"""

import math
import re

from isobase._core import Array
from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.agencies.csmip import CHANNEL_LABEL
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import find, first_number
from isobase.motions.formats.times import evenly_sampled, mostly_rises
from isobase.motions.formats.trace import UNCORRECTED, Peak, Trace, cut_short, missing, with_third_axis

_BHRC = r"\*? *VOL1DS"
_TITLE = rf"{_BHRC}|(?:file +\d+ of )?uncorrected accelerogram data"
_END = r"/&|.{0,20}end of data"
_NUMBER_LINES, _RATE_LINE = 14, 8
_PAIR_WIDTH, _SAMPLE_WIDTH = 7, 13


def read(lines: Lines) -> list[Trace] | None:
    if not lines.has(_TITLE, within=5) or not lines.has("no. of points", within=30):
        return None
    traces = [_channel(lines, *span, place) for place, span in enumerate(lines.sections(_TITLE), 1)]
    is_bhrc = lines.has(_BHRC, within=5)
    stated = 3 if is_bhrc else int(find(r"\( *(\d{1,3}) +chns of", "\n".join(lines[:15])) or 0)
    if len(traces) < min(stated, 3):  # a fourth is the clock's, and is often not delivered
        note = f"the record has {stated} channels, but the file holds only {len(traces)}"
        traces = [trace.noting(note) for trace in traces]
    return with_third_axis(traces)


def _channel(lines: Lines, top: int, stop: int, place: int) -> Trace:
    end = lines.first(_END, top, stop) or stop
    if any(re.search(r"\d\.\d", line) for line in lines[end + 1 : stop]):
        raise missing(f"the title of the channel after line {end + 1}", "V1")
    integers = lines.first(r"(?:-?\d{1,10}\s+){8}[-\d\s]*$", top, end) or end
    rows = [at for at in range(integers, min(end, integers + 4 * _NUMBER_LINES)) if lines[at].strip()]
    if len(rows) <= _NUMBER_LINES:
        raise cut_short(f"channel {place} ends before its samples begin")
    if ["." in lines[at] for at in rows[:_NUMBER_LINES]] != [False] * 7 + [True] * 7 or (
        len(lines[rows[_NUMBER_LINES - 1]].split(".")) != 3
    ):
        raise missing(f"some of the 100 integers and 50 reals of channel {place}", "V1")
    header = "\n".join(" ".join(line.split()) for line in lines[top:integers])
    count = first_number(header, r"^no. of points *= *", form=r"\d{1,9}")
    first = rows[_NUMBER_LINES]
    is_bhrc = bool(re.match(_BHRC, header, re.IGNORECASE))
    numbers = lines.fixed_values(first, end, _SAMPLE_WIDTH if "E" in lines[first] else _PAIR_WIDTH)
    is_paired = not is_bhrc or _has_times(numbers, count)
    values = numbers[1::2] if is_paired else numbers
    if count and len(values) < count and end == stop:
        raise cut_short(f"channel {place} has {len(values)} of its {count:.0f} samples")
    notes = [UNCORRECTED]
    if is_paired:
        found = len(values)
        values, dt, resampling = evenly_sampled(numbers[:-1:2], values)
        notes += resampling
        count = count and count + len(values) - found
    else:
        dt = _step(header, first_number(lines[rows[_RATE_LINE]]), count)
    return Trace(
        values=values,
        unit=unit_size(find(r"^units(.*?)(?:max *=|$)", header)),
        dt=dt,
        component=find(CHANNEL_LABEL, header),
        stated_count=count,
        stated_peak=Peak.with_unit(r"\bmax", header),
        notes=tuple(notes),
    )


def _has_times(numbers: Array, count: float | None) -> bool:
    return len(numbers) != count and mostly_rises(numbers[::2])


def _step(header: str, rate: float | None, count: float | None) -> float | None:
    """From BHRC's rate, if the duration confirms it. Without a rate, from the duration."""
    duration = first_number(header, r"(?:duration|record length) *= *")
    if not duration or not count or not 1 < (mean_rate := count / duration) < math.inf:
        return 1 / rate if rate else None
    rate = rate or round(mean_rate)
    return 1 / rate if abs(rate * duration - count) <= max(1.5, count / 100) else None
