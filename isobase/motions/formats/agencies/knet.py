"""NIED's K-NET and KiK-net ASCII files: counts, with an offset, and a scale factor."""

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_of
from isobase.motions.formats.numbers import (
    NUMBER,
    find,
    find_number,
    free_values,
    header_and_start,
    line_matching,
)
from isobase.motions.formats.trace import Peak, Trace, missing, step_from_rate

# KiK-net numbers its channels, the borehole's first.
_CHANNELS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def read(lines: list[str]) -> list[Trace] | None:
    if line_matching(r"Sampling Freq\(Hz\)", lines, 0, 30) is None:
        return None
    header, start = header_and_start(lines)
    full_scale = find_number(rf"^Scale Factor\s+({NUMBER})", header)
    full_count = find_number(rf"^Scale Factor.*/ *({NUMBER})", header)
    if not full_scale or not full_count:
        raise missing("the scale factor", "K-NET")
    counts = free_values(lines, start)
    rate = find_number(rf"^Sampling Freq\(Hz\)\s+({NUMBER})", header)
    duration = find_number(rf"^Duration Time\(s\)\s+({NUMBER})", header)
    channel = find(r"^Dir\.[ \t]+(\S+)", header) or ""
    label = _CHANNELS.get(channel, channel)
    trace = Trace(
        values=(counts - counts.sum() / max(len(counts), 1)) * (full_scale / full_count),
        unit=unit_size(find(r"^Scale Factor.*\((.*)\)", header) or ""),
        dt=step_from_rate(rate),
        component=label,
        direction=direction_of(label),
        stated_count=round(rate * duration, 0) if rate and duration else None,
        stated_peak=Peak.printed(find(rf"^Max\. Acc\. *\(gal\)\s+({NUMBER})", header)),
        notes=("it was recorded down a borehole, not at the surface",) if channel in ("1", "2", "3") else (),
    )
    return [trace]
