"""The text files of Taiwan's Central Weather Bureau: time, then the components, the vertical first."""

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
    number,
)
from isobase.motions.formats.statements import other_quantity_in
from isobase.motions.formats.trace import Peak, Trace, missing, not_acceleration, step_from_rate


def read(lines: list[str]) -> list[Trace] | None:
    if line_matching(r"# *Data ?Sequence", lines, 0, 60) is None:
        return None
    header, start = header_and_start(lines)
    unit = find(r"Amplitude ?Unit *:(.*)", header) or ""
    if other := other_quantity_in(f"({unit.partition('.')[0].strip()})"):
        raise not_acceleration(other)
    labels = re.findall(r"\w+", re.sub(r"\(.*?\)", " ", find(r"Data ?Sequence *:(.*)", header) or ""))
    if not labels:
        raise missing("the order of its columns", "CWB")
    rate = find_number(rf"Sample ?Rate *\(Hz\) *: *({NUMBER})", header)
    duration = find_number(rf"Record ?Length *\(sec\) *: *({NUMBER})", header)
    return [
        Trace(
            values=values,
            unit=unit_size(unit),
            dt=step_from_rate(rate),
            component=label,
            direction=direction_of(label),
            stated_count=round(rate * duration, 0) if rate and duration else None,
            stated_peak=_peak(find(rf"Amplitude ?MAX\. *{label} *:(.*)", header) or ""),
        )
        for label, values in zip(labels, column_values(lines, start, len(labels)), strict=True)
        if label.lower() != "time"
    ]


def _peak(extremes: str) -> Peak | None:
    return Peak.printed(max(re.findall(NUMBER, extremes), key=lambda text: abs(number(text)), default=None))
