"""The V2 files of California's strong motion programme, and its evenly sampled V1 files.

In V2, each channel's acceleration is followed by its velocity and displacement.
"""

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import field_width, find, first_number
from isobase.motions.formats.trace import (
    UNCORRECTED,
    Peak,
    Trace,
    missing,
    not_acceleration,
    step_from_rate,
    with_third_axis,
)

CHANNEL_LABEL = r"^ *(?:chan *\d+ *:|comp\b\.?) *([^\s(]+(?: deg\w*)?)"
_ACCELERATION = r"\d+ +(?:points of acc\w* data|accelerogram points)"
_END = r"\d+ +points of|/&|.{0,20}end of data|(?:un)?corrected accelerogram"
_CHANNEL_END = r"/&.*end of data for chan"
_HEADER_LINES = 60


def read(lines: Lines) -> list[Trace] | None:
    if not lines.has(_ACCELERATION, within=_HEADER_LINES):
        _refuse_other_volumes(lines)
        return None
    traces, top = [], 0
    for at, stop in lines.sections(_ACCELERATION):
        end = lines.first(_END, at + 1, stop) or stop
        traces.append(_channel(lines, "\n".join(lines[max(top, at - _HEADER_LINES) : at]), at, end))
        top = end
    if sum(1 for _ in lines.sections(_CHANNEL_END)) > len(traces):
        raise missing("the line that opens the acceleration of a channel", "CSMIP")
    return with_third_axis(traces)


def _refuse_other_volumes(lines: Lines) -> None:
    if lines.has(r"response (?:and fourier amplitude )?spectra \(", within=3):
        raise not_acceleration("a spectrum")
    if (at := lines.first(r"\d+ +points of (?:veloc|displ)\w* data", 0, _HEADER_LINES)) is not None:
        raise not_acceleration("velocity" if "veloc" in lines[at].lower() else "displacement")


def _channel(lines: Lines, header: str, at: int, end: int) -> Trace:
    title = lines[at]
    rate = first_number(title, "at +", after=" +pts/sec")
    return Trace(
        values=lines.fixed_values(at + 1, end, field_width(title, 10)),
        unit=unit_size(title),
        dt=step_from_rate(rate) or first_number(title, "spaced at *", after=" *s"),
        component=find(CHANNEL_LABEL, header),
        stated_count=first_number(title, form=r"\d+"),
        stated_peak=Peak.with_unit("peak acceleration", header),
        notes=(UNCORRECTED,) if rate else (),
    )
