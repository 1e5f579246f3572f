"""NIED's K-NET and KiK-net ASCII files: counts, with an offset, and a scale factor."""

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import find, first_number
from isobase.motions.formats.trace import Peak, Trace, missing, step_from_rate

# KiK-net numbers its channels, the borehole's first.
_CHANNELS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def read(lines: Lines) -> list[Trace] | None:
    if not lines.has(r"Sampling Freq\(Hz\)", within=30):
        return None
    header, start = lines.header_and_start()
    full_scale = first_number(header, r"^Scale Factor\s+")
    full_count = first_number(header, r"^Scale Factor.*/ *")
    if not full_scale or not full_count:
        raise missing("the scale factor", "K-NET")
    counts = lines.free_values(start)
    rate = first_number(header, r"^Sampling Freq\(Hz\)\s+")
    duration = first_number(header, r"^Duration Time\(s\)\s+")
    channel = find(r"^Dir\.[ \t]+(\S+)", header)
    trace = Trace(
        values=(counts - counts.sum() / max(len(counts), 1)) * (full_scale / full_count),
        unit=unit_size(find(r"^Scale Factor.*\((.*)\)", header)),
        dt=step_from_rate(rate),
        component=_CHANNELS.get(channel, channel),
        stated_count=round(rate * duration, 0) if rate and duration else None,
        stated_peak=Peak.first_in(header, r"^Max\. Acc\. *\(gal\)\s+"),
        notes=("it was recorded down a borehole, not at the surface",) if channel in ("1", "2", "3") else (),
    )
    return [trace]
