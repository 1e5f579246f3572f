"""COSMOS strong motion format 1.20. A file may hold many channels, and velocity and displacement too."""

from isobase.errors import InputError
from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_of
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import field_width, find, first_number
from isobase.motions.formats.statements import other_quantity_in
from isobase.motions.formats.trace import UNCORRECTED, Peak, Trace, missing, not_acceleration
from isobase.motions.record import Direction
from isobase.units import g, gal, inch, ms

_TITLE = r".{0,40}\(Format v\d+\.\d+ with"
_UNKNOWN = -999
_UNIT_CODES = {2: g, 4: gal, 7: inch, 10: gal, 11: g / 1e3, 12: g / 1e6}
_VERTICAL_AZIMUTHS = (400, 401, 402)
# Parameter numbers, as the format counts them.
_VOLUME, _UNIT, _AZIMUTH = 1, 3, 54
_RECORDER_STEP, _STEP_IN_MS, _PEAK = 34, 62, 64


def read(lines: Lines) -> list[Trace] | None:
    if not lines.has(_TITLE, within=5):
        return None
    spans = list(lines.sections(_TITLE))
    others = [other_quantity_in(lines[top].partition("(")[0]) for top, _ in spans]
    if all(others):
        raise not_acceleration(str(others[0]))
    return [_channel(lines, *span) for span, other in zip(spans, others, strict=True) if not other]


def _channel(lines: Lines, top: int, stop: int) -> Trace:
    integers, reals = (_parameters(lines, top, stop, kind) for kind in ("Integer", "Real"))
    at = lines.first(r"\d+ +[a-z. ]*(?:pts|points)\b", top + 1, stop)
    if at is None:
        raise missing("the line that opens the data", "COSMOS")
    if "counts" in (lines[top] + lines[at]).lower():
        raise InputError("it holds a recorder's raw counts (V0); use the record's V2 file")
    end = lines.first("end.of.data|/&", at, stop) or stop
    label, direction = _component("\n".join(lines[top:at] + lines[end:stop]), integers.get(_AZIMUTH))
    is_corrected = integers.get(_VOLUME, 2) >= 2
    # Processing may have changed the recorder's step.
    recorder_step = None if is_corrected else reals.get(_RECORDER_STEP)
    return Trace(
        values=lines.fixed_values(at + 1, end, field_width(lines[at], 10)),
        unit=unit_size(lines[at]) or _UNIT_CODES.get(int(integers.get(_UNIT, 0))),
        dt=reals[_STEP_IN_MS] * ms if reals.get(_STEP_IN_MS) else recorder_step,
        component=label,
        stated_direction=direction,
        stated_count=first_number(lines[at], form=r"\d+"),
        stated_peak=Peak(abs(reals[_PEAK]), 5e-4) if reals.get(_PEAK) else None,
        notes=() if is_corrected else (UNCORRECTED,),
    )


def _parameters(lines: Lines, top: int, stop: int, kind: str) -> dict[int, float]:
    """The known values of the integer or the real header, by number."""
    at = lines.first(rf"\d+ +{kind}.header values follow on +\d+", top, stop)
    if at is None:
        raise missing(f"its {kind.lower()} values", "COSMOS")
    rows = int(find(r"follow on +(\d{1,3})", lines[at]) or 0)
    values = lines.fixed_values(at + 1, at + 1 + rows, field_width(lines[at], 8))
    if len(values) != first_number(lines[at], form=r"\d+"):
        raise missing(f"some of its {kind.lower()} values", "COSMOS")
    return {place: float(value) for place, value in enumerate(values, 1) if value != _UNKNOWN}


def _component(text: str, azimuth: float | None) -> tuple[str, Direction]:
    """Some agencies give a vertical the azimuth 0, so any sign of a vertical counts."""
    patterns = (
        r"^Sta Cha[^:\n]*:(?: *\d+:)? *([^\s(]+(?: deg)?)",
        r"<SCNL>\w+\.(\w+)",
        r"for Chan *([a-z]\w+)",
    )
    labels = [label for pattern in patterns if (label := find(pattern, text))]
    for direction in ("vertical", "horizontal"):
        told = [label for label in labels if direction_of(label) == direction]
        if direction == "vertical" and azimuth in _VERTICAL_AZIMUTHS:
            told.append("vertical")
        if told:
            return told[0], direction
    return (f"{azimuth:g} deg", "horizontal") if azimuth and 0 < azimuth <= 360 else ("", "unknown")
