"""The V2 files of California's strong motion programme, and its evenly sampled V1 files.

In V2, each channel's acceleration is followed by its velocity and displacement.
"""

import re

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_of, with_third_axis
from isobase.motions.formats.numbers import (
    NUMBER,
    field_width,
    find,
    find_number,
    fixed_values,
    line_matching,
    sections,
)
from isobase.motions.formats.trace import (
    UNCORRECTED,
    Peak,
    Trace,
    missing,
    not_acceleration,
    step_from_rate,
)

_ACCELERATION = r"\d+ +(?:points of acc\w* data|accelerogram points)"
_END = r"\d+ +points of|/&|.{0,20}end of data|(?:un)?corrected accelerogram"
_CHANNEL_END = r"/&.*end of data for chan"
_HEADER_LINES = 60


def read(lines: list[str]) -> list[Trace] | None:
    if line_matching(_ACCELERATION, lines, 0, _HEADER_LINES) is None:
        _refuse_other_volumes(lines)
        return None
    traces, top = [], 0
    for at, stop in sections(_ACCELERATION, lines):
        end = line_matching(_END, lines, at + 1, stop) or stop
        traces.append(_channel(lines, "\n".join(lines[max(top, at - _HEADER_LINES) : at]), at, end))
        top = end
    if sum(1 for _ in sections(_CHANNEL_END, lines)) > len(traces):
        raise missing("the line that opens the acceleration of a channel", "CSMIP")
    return with_third_axis(traces)


def _refuse_other_volumes(lines: list[str]) -> None:
    if line_matching(r"response (?:and fourier amplitude )?spectra \(", lines, 0, 3) is not None:
        raise not_acceleration("a spectrum")
    if (at := line_matching(r"\d+ +points of (?:veloc|displ)\w* data", lines, 0, _HEADER_LINES)) is not None:
        raise not_acceleration("velocity" if "veloc" in lines[at].lower() else "displacement")


def _channel(lines: list[str], header: str, at: int, end: int) -> Trace:
    title = lines[at]
    rate = find_number(rf"at +({NUMBER}) +pts/sec", title)
    label = find(r"^ *(?:chan *\d+ *:|comp\b\.?) *([^\s(]+(?: deg\w*)?)", header) or ""
    peak = re.search(rf"peak acceleration *= *({NUMBER}) *(\S*)", header, re.IGNORECASE)
    return Trace(
        values=fixed_values(lines, at + 1, end, field_width(title, 10)),
        unit=unit_size(title),
        dt=step_from_rate(rate) or find_number(rf"spaced at *({NUMBER}) *s", title),
        component=label,
        direction=direction_of(label),
        stated_count=find_number(r"(\d+)", title),
        stated_peak=Peak.printed(peak[1], unit_size(peak[2])) if peak else None,
        notes=(UNCORRECTED,) if rate else (),
    )
