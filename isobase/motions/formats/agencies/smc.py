"""The SMC files of the US Geological Survey: 11 lines of text, 48 integers, 50 reals, comments, data."""

from isobase.motions.formats.directions import direction_of
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import find
from isobase.motions.formats.times import evenly_sampled
from isobase.motions.formats.trace import UNCORRECTED, Peak, Trace, missing, not_acceleration, step_from_rate
from isobase.motions.record import Direction
from isobase.units import gal

_KINDS = (
    r"0 UNKNOWN|1 UNCORRECTED ACCELEROGRAM|2 CORRECTED ACCELEROGRAM"
    r"|3 VELOCITY|4 DISPLACEMENT|5 RESPONSE SPECTRA|6 FOURIER"
)
_OTHER_KINDS = {"3": "velocity", "4": "displacement", "5": "a spectrum", "6": "a spectrum"}
_UNDEFINED_REAL = 1e38
_PER_LINE = 8
_INCLINATIONS: dict[float, Direction] = {0: "vertical", 90: "horizontal", 180: "vertical"}
# Places in the headers, from zero.
_INCLINATION, _COUNT = 12, 16
_RATE, _MAXIMUM, _MINIMUM = 1, 29, 31


def read(lines: Lines) -> list[Trace] | None:
    top = lines.first(_KINDS, 0, 5)
    if top is None:
        return None
    kind = lines[top].strip()[0]
    if kind in _OTHER_KINDS:
        raise not_acceleration(_OTHER_KINDS[kind])
    integers = lines.fixed_values(top + 11, top + 17, 10)
    reals = lines.fixed_values(top + 17, top + 27, 15)
    if (len(integers), len(reals)) != (48, 50):
        raise missing("some of its 48 integers and 50 reals", "SMC")
    start = lines.first(r"[^|\s]", top + 27) or len(lines)
    values, count = lines.fixed_values(start, None, 10), float(integers[_COUNT])
    notes = [UNCORRECTED] if kind == "1" else []
    dt = step_from_rate(float(reals[_RATE]))
    if reals[_RATE] > _UNDEFINED_REAL:  # digitised at uneven times, and listed in pairs
        if 0 < len(values) - count <= _PER_LINE:  # many end in a stray line from another part of the trace
            values = values[: int(count)]
            notes.append(f"the last line lies beyond the {count:.0f} numbers stated, and was not read")
        elif count != len(values):
            notes.append(f"the header states {count:.0f} numbers, but {len(values)} are there and were read")
        values, dt, resampling = evenly_sampled(values[:-1:2], values[1::2])
        count, notes = len(values), [*notes, *resampling]
    label = find(r"component *= *(\S+)", lines[top + 5])
    by_label = direction_of(label)
    peak = float(max(abs(reals[_MAXIMUM]), abs(reals[_MINIMUM])))
    trace = Trace(
        values=values,
        unit=None if kind == "0" else gal,
        dt=dt,
        component=label,
        stated_direction=by_label
        if by_label == "vertical"
        else _INCLINATIONS.get(integers[_INCLINATION], by_label),
        stated_count=count if count > 0 else None,
        stated_peak=Peak(peak) if 0 < peak < _UNDEFINED_REAL else None,
        notes=tuple(notes),
    )
    return [trace]
