"""The text files of Taiwan's Central Weather Bureau: time, then the components, the vertical first."""

import re

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import NUMBER, find, first_number, number
from isobase.motions.formats.statements import refuse_other_quantity
from isobase.motions.formats.trace import Peak, Trace, missing, step_from_rate


def read(lines: Lines) -> list[Trace] | None:
    if not lines.has(r"# *Data ?Sequence", within=60):
        return None
    header, start = lines.header_and_start()
    unit = find(r"Amplitude ?Unit *:(.*)", header)
    refuse_other_quantity(f"({unit.partition('.')[0].strip()})")
    labels = re.findall(r"\w+", re.sub(r"\(.*?\)", " ", find(r"Data ?Sequence *:(.*)", header)))
    if not labels:
        raise missing("the order of its columns", "CWB")
    rate = first_number(header, r"Sample ?Rate *\(Hz\) *: *")
    duration = first_number(header, r"Record ?Length *\(sec\) *: *")
    return [
        Trace(
            values=values,
            unit=unit_size(unit),
            dt=step_from_rate(rate),
            component=label,
            stated_count=round(rate * duration, 0) if rate and duration else None,
            stated_peak=_peak(find(rf"Amplitude ?MAX\. *{label} *:(.*)", header)),
        )
        for label, values in zip(labels, lines.columns(start, len(labels)), strict=True)
        if label.lower() != "time"
    ]


def _peak(extremes: str) -> Peak | None:
    return Peak.printed(max(re.findall(NUMBER, extremes), key=lambda text: abs(number(text)), default=""))
