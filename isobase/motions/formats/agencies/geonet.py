"""GeoNet's V2A and V1A files. A component is 16 lines of text, 10 of numbers, and its histories."""

import math

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_of
from isobase.motions.formats.numbers import NUMBER, find, find_number, fixed_values, line_matching, sections
from isobase.motions.formats.trace import UNCORRECTED, Peak, Trace, missing

_TITLE = r"(?:un)?corrected accelerogram"
_TEXT_LINES, _HEADER_LINES, _PER_LINE, _WIDTH = 16, 26, 10, 8


def read(lines: list[str]) -> list[Trace] | None:
    if any(line_matching(mark, lines, 0, 20) is None for mark in (_TITLE, r"Acceleration: +peak")):
        return None
    spans = list(sections(_TITLE, lines))
    data = [[line for line in lines[top + _HEADER_LINES : stop] if line.strip()] for top, stop in spans]
    # Only the last component can have been cut short. In the others, the lines outrank the stated count.
    is_whole = [True] * (len(spans) - 1) + [len(spans) > 1 and len(data[-1]) == len(data[0])]
    return [
        _component(lines, top, len(rows), is_whole=whole)
        for (top, _), rows, whole in zip(spans, data, is_whole, strict=True)
    ]


def _component(lines: list[str], top: int, data_lines: int, *, is_whole: bool) -> Trace:
    header = "\n".join(line.strip() for line in lines[top : top + _TEXT_LINES])
    count = find_number(r"^Number of points *(\d{1,9})", header)
    if count is None:
        raise missing("the number of points", "GeoNet")
    histories = 1 + sum(bool(find(rf"^({other}): +peak", header)) for other in ("Velocity", "Displacement"))
    rows = math.ceil(count / _PER_LINE)
    if is_whole and data_lines % histories == 0:
        rows = data_lines // histories
    start = top + _HEADER_LINES
    label = find(r"^Component +(\S+)", header) or ""
    return Trace(
        values=fixed_values(lines, start, start + min(rows, data_lines), _WIDTH),
        unit=unit_size(find(r"^Acceleration:(.*)", header) or ""),
        dt=find_number(rf"(?:data at|intervals of) +({NUMBER}) *s", header),
        component=label,
        direction=direction_of(find(r"^Component +(.*)", header) or ""),
        stated_count=count,
        stated_peak=Peak.printed(find(rf"^Acceleration: +peak *({NUMBER})", header)),
        notes=(UNCORRECTED,) if header.lower().startswith("un") else (),
    )
