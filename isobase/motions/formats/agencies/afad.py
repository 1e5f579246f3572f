"""The Turkish national network's earlier text files: three columns, in the unit of the header's peaks."""

import re

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_of
from isobase.motions.formats.numbers import (
    NUMBER,
    column_values,
    find,
    find_number,
    header_and_start,
    line_matching,
)
from isobase.motions.formats.trace import Peak, Trace

_LONGEST_LABEL = 5


def read(lines: list[str]) -> list[Trace] | None:
    at = line_matching(r"(?:\w+ )?PGA VALUES", lines, 0, 40)
    if at is None:
        return None
    header, start = header_and_start(lines)
    labels = header.rstrip().rpartition("\n")[2].split()
    if len(labels) != 3 or max(map(len, labels)) > _LONGEST_LABEL:
        return None
    return [
        Trace(
            values=values,
            unit=unit_size(lines[at].partition(":")[0]),
            dt=find_number(rf"^SAMPLING INTERVAL *\(s\w*\)[ \t:]*({NUMBER})", header),
            component=label,
            direction=direction_of(label),
            stated_count=find_number(r"^NUMBER OF DATA[ \t:]*(\d+)", header),
            stated_peak=Peak.printed(find(rf"\({re.escape(label)}\) *({NUMBER})", lines[at])),
        )
        for label, values in zip(labels, column_values(lines, start, len(labels)), strict=True)
    ]
