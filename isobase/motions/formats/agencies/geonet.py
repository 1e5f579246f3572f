"""GeoNet's V2A and V1A files. A component is 16 lines of text, 10 of numbers, and its histories."""

import math

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_of
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import find, first_number
from isobase.motions.formats.trace import UNCORRECTED, Peak, Trace, missing

_TITLE = r"(?:un)?corrected accelerogram"
_TEXT_LINES, _HEADER_LINES, _PER_LINE, _WIDTH = 16, 26, 10, 8


def read(lines: Lines) -> list[Trace] | None:
    if not all(lines.has(mark, within=20) for mark in (_TITLE, r"Acceleration: +peak")):
        return None
    spans = list(lines.sections(_TITLE))
    data = [[line for line in lines[top + _HEADER_LINES : stop] if line.strip()] for top, stop in spans]
    # Only the last component can have been cut short. In the others, the lines outrank the stated count.
    is_whole = [True] * (len(spans) - 1) + [len(spans) > 1 and len(data[-1]) == len(data[0])]
    return [
        _component(lines, top, len(rows), is_whole=whole)
        for (top, _), rows, whole in zip(spans, data, is_whole, strict=True)
    ]


def _component(lines: Lines, top: int, data_lines: int, *, is_whole: bool) -> Trace:
    header = "\n".join(line.strip() for line in lines[top : top + _TEXT_LINES])
    count = first_number(header, r"^Number of points *", form=r"\d{1,9}")
    if count is None:
        raise missing("the number of points", "GeoNet")
    histories = 1 + sum(bool(find(rf"^({other}): +peak", header)) for other in ("Velocity", "Displacement"))
    rows = math.ceil(count / _PER_LINE)
    if is_whole and data_lines % histories == 0:
        rows = data_lines // histories
    start = top + _HEADER_LINES
    return Trace(
        values=lines.fixed_values(start, start + min(rows, data_lines), _WIDTH),
        unit=unit_size(find(r"^Acceleration:(.*)", header)),
        dt=first_number(header, "(?:data at|intervals of) +", after=" *s"),
        component=find(r"^Component +(\S+)", header),
        stated_direction=direction_of(find(r"^Component +(.*)", header)),
        stated_count=count,
        stated_peak=Peak.first_in(header, "^Acceleration: +peak *"),
        notes=(UNCORRECTED,) if header.lower().startswith("un") else (),
    )
