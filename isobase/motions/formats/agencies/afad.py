"""The Turkish national network's earlier text files: three columns, in the unit of the header's peaks."""

import re

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import first_number
from isobase.motions.formats.trace import Peak, Trace

_LONGEST_LABEL = 5


def read(lines: Lines) -> list[Trace] | None:
    at = lines.first(r"(?:\w+ )?PGA VALUES", 0, 40)
    if at is None:
        return None
    header, start = lines.header_and_start()
    labels = header.rstrip().rpartition("\n")[2].split()
    if len(labels) != 3 or max(map(len, labels)) > _LONGEST_LABEL:
        return None
    return [
        Trace(
            values=values,
            unit=unit_size(lines[at].partition(":")[0]),
            dt=first_number(header, r"^SAMPLING INTERVAL *\(s\w*\)[ \t:]*"),
            component=label,
            stated_count=first_number(header, r"^NUMBER OF DATA[ \t:]*", form=r"\d+"),
            stated_peak=Peak.first_in(lines[at], rf"\({re.escape(label)}\) *"),
        )
        for label, values in zip(labels, lines.columns(start, len(labels)), strict=True)
    ]
