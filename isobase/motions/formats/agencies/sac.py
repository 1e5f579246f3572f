"""SAC files, binary in either byte order or alphanumeric: 70 reals, 40 integers, 24 names, then data."""

import re
from dataclasses import dataclass

import numpy as np

from isobase._core import Array
from isobase.errors import InputError
from isobase.motions.formats.directions import direction_of_heading
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import NUMBER
from isobase.motions.formats.seismic_data import CONVERSION, channel_doubts
from isobase.motions.formats.times import evenly_sampled
from isobase.motions.formats.trace import Peak, Trace, cut_short, not_acceleration
from isobase.motions.record import Direction

_UNDEFINED = -12345
_REALS, _NUMBERS, _HEADER_BYTES, _NUMBER_LINES, _HEADER_LINES = 70, 110, 632, 22, 30
# Places among the header's numbers, from zero, and the channel's name in bytes.
_DELTA, _DEPMIN, _DEPMAX, _SCALE, _CMPAZ, _CMPINC = 0, 1, 2, 3, 57, 58
_NVHDR, _NPTS, _IFTYPE, _IDEP, _LEVEN = 76, 79, 85, 86, 105
_KCMPNM = slice(600, 608)
# For each version of the header, the count of double-precision numbers after the data.
_FOOTERS = {6: 0, 7: 22}
_TIME_SERIES = (1, 4, _UNDEFINED)
_OTHER_QUANTITIES = {6: "displacement", 7: "velocity"}
_ACCELERATION, _VOLTS = 8, 50


@dataclass(frozen=True)
class _Header:
    numbers: Array
    channel: str

    def get(self, place: int) -> float | None:
        value = float(self.numbers[place])
        return value if value != _UNDEFINED and np.isfinite(value) else None


def read_binary(content: bytes) -> list[Trace] | None:
    for order in "<>" if len(content) >= 4 * (_NPTS + 1) else "":
        version, *_, count = np.frombuffer(content, f"{order}i4", 4, 4 * _NVHDR).tolist()
        if version not in _FOOTERS or count < 0 or not _has_undefined(content, order):
            continue
        if len(content) < _HEADER_BYTES:
            raise cut_short("it ends within its SAC header")
        reals = np.frombuffer(content, f"{order}f4", _REALS)
        integers = np.frombuffer(content, f"{order}i4", _NUMBERS - _REALS, 4 * _REALS)
        data = np.frombuffer(content, f"{order}f4", (len(content) - _HEADER_BYTES) // 4, _HEADER_BYTES)
        channel = content[_KCMPNM].partition(b"\0")[0].decode("ascii", "replace")
        header = _Header(np.r_[reals.astype(str).astype(float), integers], channel)
        return [_trace(header, data.astype(float), 2 * _FOOTERS[version])]
    return None


def _has_undefined(content: bytes, order: str) -> bool:
    """SAC has no signature, but every header leaves many of its reals undefined."""
    return bool((np.frombuffer(content, f"{order}f4", _REALS) == _UNDEFINED).any())


def read(lines: Lines) -> list[Trace] | None:
    top = next((at for at, line in enumerate(lines[:5]) if line.strip()), 0)
    rows = [line[:100].split() for line in lines[top : top + _NUMBER_LINES]]
    fields = [field for row in rows if len(row) == 5 for field in row if re.fullmatch(NUMBER, field)]
    if len(fields) != _NUMBERS or fields[_NVHDR] not in ("6", "7") or str(_UNDEFINED) not in fields:
        return None
    if len(lines) <= top + _HEADER_LINES:
        raise cut_short("it ends within its SAC header")
    names = lines[top + _HEADER_LINES - 2]
    channel = names.split()[2] if len(names.split()) == 3 else names[16:24]
    header = _Header(lines.free_values(top, top + _NUMBER_LINES), channel)
    return [_trace(header, lines.free_values(top + _HEADER_LINES), _FOOTERS[int(fields[_NVHDR])])]


def _trace(header: _Header, data: Array, footer: int) -> Trace:
    quantity = header.numbers[_IDEP]
    if header.numbers[_IFTYPE] not in _TIME_SERIES:
        raise not_acceleration("a spectrum")
    if quantity in _OTHER_QUANTITIES:
        raise not_acceleration(_OTHER_QUANTITIES[quantity])
    if quantity == _VOLTS:
        raise InputError(f"it holds a recorder's raw output (volts), not acceleration; {CONVERSION}")
    values, dt, notes = _samples(header, data, footer)
    channel = re.sub(rf"{_UNDEFINED}|[^ -~]", "", header.channel).strip()
    if quantity != _ACCELERATION:
        notes += ["its header (IDEP) does not say that it is acceleration", *channel_doubts(channel, values)]
    if (scale := header.get(_SCALE)) not in (None, 0, 1):
        notes.append(f"its header's SCALE of {scale:g} was not applied, as SAC does not apply it")
    azimuth = header.get(_CMPAZ)
    direction = _direction(channel, header.get(_CMPINC))
    peak = max(abs(header.get(place) or 0) for place in (_DEPMIN, _DEPMAX))
    return Trace(
        values=values,
        unit=None,
        dt=dt,
        component=channel
        or (f"{azimuth:g} deg" if direction == "horizontal" and azimuth is not None else ""),
        stated_direction=direction,
        stated_peak=Peak(peak) if peak else None,
        unit_hint=(
            "SAC's own unit of acceleration is nm/s^2, but many files are in another or in raw counts; "
            f"this one peaks at {np.abs(values).max(initial=0):.4g}"
        ),
        notes=tuple(notes),
    )


def _samples(header: _Header, data: Array, footer: int) -> tuple[Array, float | None, list[str]]:
    """Unevenly sampled data are followed by as many times."""
    count, is_even = int(min(max(header.numbers[_NPTS], 0), 1e12)), header.numbers[_LEVEN] != 0
    size = count if is_even else 2 * count
    if len(data) < size:
        raise cut_short(f"it has {len(data)} of its {size} numbers")
    if not np.isfinite(data[:size]).all():
        raise InputError(f"sample {np.isfinite(data).argmin() + 1} is not a number; fill the gap")
    surplus = len(data) - size - footer
    notes = [f"{surplus} numbers beyond the {size} that its header states were not read"] * (surplus > 0)
    if is_even:
        return data[:count], _step(header.get(_DELTA)), notes
    values, dt, resampling = evenly_sampled(data[count:size], data[:count])
    return values, dt, notes + resampling


def _step(delta: float | None) -> float | None:
    """Single precision leaves a step such as 0.040000003, where the rate is a whole number."""
    if not delta or not 1e-9 < delta < 1:
        return delta
    rate = round(1 / delta)
    return 1 / rate if abs(rate * delta - 1) < 1e-6 else delta


def _direction(channel: str, inclination: float | None) -> Direction:
    """CMPINC is measured from the vertical, but some programs put the dip there. So a letter outranks it."""
    by_name = direction_of_heading(channel)
    if inclination is None or (by_name != "unknown" and channel[-1].isalpha()):
        return by_name
    if abs(inclination - 90) < 10:
        return "horizontal"
    return "vertical" if min(abs(inclination - each) for each in (-90, 0, 180)) < 10 else "unknown"
