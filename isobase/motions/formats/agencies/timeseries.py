"""The SLIST and TSPAIR text of ObsPy and mseed2ascii. Each trace opens with a TIMESERIES line."""

import re
import warnings
from collections import Counter

import numpy as np

from isobase._core import Array
from isobase.errors import InputError
from isobase.motions.formats.acceleration_units import UNIT, plain, unit_size
from isobase.motions.formats.directions import direction_of_heading
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import NUMBER, finite, number, wrong_width
from isobase.motions.formats.seismic_data import RESPONSE_REMOVAL, channel_doubts
from isobase.motions.formats.statements import other_quantity_in
from isobase.motions.formats.trace import (
    Trace,
    cut_short,
    missing,
    not_acceleration,
    step_from_rate,
    with_third_axis,
)

# Looser than the header, so that a trace with a damaged one is an error and is not lost.
_TITLE = r"TIMESERIES +\S*_\S*,|[^,]*+(?:,[^,]*+){0,9}?, *(?:SLIST|TSPAIR),"
_HEADER = re.compile(
    rf"\s*TIMESERIES +(?P<source>\S+), *(?P<count>\d{{1,12}}) samples, *(?P<rate>{NUMBER}) sps,"
    r"[^,]*, *(?P<layout>SLIST|TSPAIR)\s*(?:,[^,]*(?:,(?P<unit>.*))?)?$",
    re.IGNORECASE,
)


def read(lines: Lines) -> list[Trace] | None:
    if not lines.has(_TITLE, within=10):
        return None
    found: list[tuple[str, Trace]] = []
    refused: list[tuple[str, InputError]] = []
    for top, stop in lines.sections(_TITLE):
        header = _HEADER.match(lines[top])
        if header is None:
            raise missing(f"the source, the count or the rate on line {top + 1}", "TIMESERIES")
        if refusal := _refusal((header["unit"] or "").strip(" \t,")):
            refused.append((header["source"], refusal))
        else:
            found.append((header["source"], _trace(header, lines, top + 1, stop)))
    if not found:
        raise refused[0][1]
    notes = [f"left out {source}: {refusal}" for source, refusal in refused]
    notes += [
        f"{source} comes in {count} parts, each read as a record; merge them if they are one with gaps"
        for source, count in Counter(source for source, _ in found).items()
        if count > 1
    ]
    return with_third_axis([trace.noting(*notes) for _, trace in found])


def _refusal(unit: str) -> InputError | None:
    """ObsPy writes no unit unless it is told one, and the user then gives it."""
    if unit.lower() in ("", "unknown", "none") or re.fullmatch(UNIT, plain(unit)):
        return None
    if re.match("counts?|digital|v$|volt", unit, re.IGNORECASE):
        return InputError(
            f"it holds a recorder's raw output ({unit}), not acceleration; {RESPONSE_REMOVAL}, "
            f"then change {unit} to M/S**2 in the TIMESERIES lines of record.txt"
        )
    return not_acceleration(other_quantity_in(f"({unit})") or f"values in {unit[:30]!r}")


def _trace(header: re.Match[str], lines: Lines, start: int, stop: int) -> Trace:
    dt, count = step_from_rate(number(header["rate"])), int(header["count"])
    is_paired = header["layout"].upper() == "TSPAIR"
    values = _paired_values(lines, start, stop, dt) if is_paired else lines.free_values(start, stop)
    if len(values) < count:
        raise cut_short(f"{header['source']} has {len(values)} of its {count} samples")
    codes = header["source"].removeprefix("FDSN:").split("_")
    # The channel is one code, before a quality letter, or the three letters of an FDSN source identifier.
    channel = "".join(codes[3:6] if len(codes) >= 6 else codes[3:4])
    unit = unit_size(header["unit"] or "")
    return Trace(
        values=values,
        unit=unit,
        dt=dt,
        component=channel,
        stated_direction=direction_of_heading(channel),
        stated_count=count,
        notes=() if unit else channel_doubts(channel, values),
    )


def _paired_values(lines: Lines, start: int, stop: int, dt: float | None) -> Array:
    rows = [(at, fields) for at in range(start, stop) if (fields := lines[at].split())]
    if rows and len(rows[-1][1]) == 1:  # cut short, which the count shows
        rows.pop()
    for at, fields in rows:
        if len(fields) != 2:
            raise wrong_width(at + 1, len(fields), 2)
    if dt and rows:
        strays = np.abs(_seconds([fields[0] for _, fields in rows]) - dt * np.arange(len(rows)))
        if len(faults := np.flatnonzero(~(strays < dt / 2))):
            raise InputError(
                f"line {rows[faults[0]][0] + 1}: its time does not follow from the header's step of "
                f"{dt:g} s; fill the gap, or fix the header"
            )
    return np.array([finite(fields[1], at) for at, fields in rows])


def _seconds(stamps: list[str]) -> Array:
    try:
        with warnings.catch_warnings(action="ignore"):  # about time zones, which cancel
            times = np.array(stamps, dtype="datetime64[us]")
    except (ValueError, OverflowError):
        raise InputError("one of its times is not like 2020-01-31T12:00:00.02; fix that line") from None
    return np.asarray((times - times[0]) / np.timedelta64(1, "s"), dtype=float)
