"""PEER's AT2 files: the first database, NGA-West and NGA-West2, NGA-East and NGA-Sub."""

import re

from isobase.motions._formats._acceleration_units import unit_size
from isobase.motions._formats._directions import direction_of
from isobase.motions._formats._numbers import NUMBER, find, free_values, number
from isobase.motions._formats._trace import Trace, not_acceleration

_SIZES = (
    re.compile(rf"\s*NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({NUMBER})", re.IGNORECASE),
    re.compile(rf"\s*(\d+)[\s,]+({NUMBER})[\s,]+NPTS[\s,]+DT", re.IGNORECASE),
)
_QUANTITY = re.compile(r"\s*(ACCELERATION|VELOCITY|DISPLACEMENT) TIME (?:SERIES|HISTORY)", re.IGNORECASE)


def read(lines: list[str]) -> list[Trace] | None:
    for index, line in enumerate(lines[2:12], 2):
        sizes = next(filter(None, (pattern.match(line) for pattern in _SIZES)), None)
        if sizes and (quantity := _QUANTITY.match(lines[index - 1])):
            break
    else:
        return None
    if quantity[1].lower() != "acceleration":
        raise not_acceleration(quantity[1].lower())
    # "Event, date, station, 180", which the first database follows with "(USGS STATION 117)".
    label = re.sub(r"\(.*", "", lines[index - 2].rstrip(", ").rpartition(",")[2]).strip()
    label = label if "," in lines[index - 2] and len(label) < 16 else ""
    trace = Trace(
        values=free_values(lines, index + 1),
        unit=unit_size(find(r"UNITS OF\s+(\S+)", lines[index - 1]) or ""),
        dt=number(sizes[2]),
        component=label,
        direction=direction_of(label),
        stated_count=number(sizes[1]),
    )
    return [trace]
