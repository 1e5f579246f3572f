"""PEER's AT2 files: the first database, NGA-West and NGA-West2, NGA-East and NGA-Sub."""

import re

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_in_text
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import NUMBER, find, number
from isobase.motions.formats.trace import Trace, not_acceleration

_QUANTITY = r"(acceleration|velocity|displacement) time (?:series|history)"
_SIZES = (
    re.compile(rf"\s*NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({NUMBER})(?!,?\d)(?!\s*ms)", re.IGNORECASE),
    re.compile(rf"\s*(\d+)[\s,]+({NUMBER})[\s,]+NPTS[\s,]+DT", re.IGNORECASE),
)


def read(lines: Lines) -> list[Trace] | None:
    at = lines.first(_QUANTITY, 1, min(12, len(lines) - 1))
    if at is None:
        return None
    if (quantity := find(_QUANTITY, lines[at]).lower()) != "acceleration":
        raise not_acceleration(quantity)
    sizes = next(filter(None, (pattern.match(lines[at + 1]) for pattern in _SIZES)), None)
    if sizes is None:
        return None
    end = lines.first(r"\*+ *end", max(at + 2, len(lines) - 5))
    label = _component(lines[at - 1])
    trace = Trace(
        values=lines.free_values(at + 2, end),
        unit=unit_size(find(r"UNITS OF\s+([^\s\d]\S*)", lines[at])),
        dt=number(sizes[2]),
        component=label,
        stated_direction=None if label else direction_in_text(lines[at - 1]),
        stated_count=number(sizes[1]),
    )
    return [trace]


def _component(title: str) -> str:
    """From "Event, date, station, 180", which older files follow with "(USGS STATION 117)"."""
    _, comma, label = re.sub(r"\([^()]*\)?", "", title).rstrip(", \t").rpartition(",")
    return label.strip() if comma and len(label) < 16 else ""
