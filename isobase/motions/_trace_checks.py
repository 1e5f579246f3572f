"""A file's trace made a record: its unit and step settled, and its header's claims checked."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from isobase._unit_text import si_factor
from isobase.errors import InputError
from isobase.motions._formats._acceleration_units import UNIT, plain, unit_size
from isobase.motions._formats._directions import is_named_vertical
from isobase.motions._formats._numbers import number
from isobase.motions._formats._trace import Trace
from isobase.motions._record import Record, checked_step
from isobase.motions._record_files import RecordFile
from isobase.units import g

# The strongest horizontal shaking on record is 2.7 g (Tsukidate, 2011), and the vertical 3.9 g (2008).
_STRONGEST = {"horizontal": 2.8 * g, "unknown": 2.8 * g, "vertical": 4.0 * g}
_WEAKEST = 0.002 * g
_LONGEST_USUAL_STEP = 0.1
_PEAK_TOLERANCE = 0.02


class UnstatedError(InputError):
    """The file is a record, and can be read once its unit or step is given."""


@dataclass(frozen=True)
class Given:
    """The user's unit (its size in m/s²) and step, and how the user gives them, for messages."""

    unit: float | None = None
    dt: float | None = None
    units_key: str = "units"
    dt_key: str = "dt"
    expects_stated: bool = False  # meant only for the files that state none, so a difference is no news

    @classmethod
    def of(cls, units: str | None, dt: float | str | None, prefix: str = "") -> Given:
        units_key, dt_key = f"{prefix}units", f"{prefix}dt"
        try:
            unit = None if units is None else given_unit(units)
        except InputError as error:
            raise InputError(f"{units_key}: {error}") from None
        return cls(unit, None if dt is None else checked_step(dt, dt_key), units_key, dt_key)


def given_unit(text: str) -> float:
    if not isinstance(text, str):
        raise InputError('expected the name of a unit of acceleration, such as "g" or "cm/s^2"')
    spelt_as_in_headers = re.fullmatch(UNIT, plain(text).strip()) and unit_size(text)
    return spelt_as_in_headers or si_factor(text, "m/s^2")


def checked_record(trace: Trace, file: RecordFile, position: int, count: int, given: Given) -> Record:
    if len(trace.values) < 2:
        raise InputError("it holds fewer than two samples")
    unit = given.unit if trace.unit is None else trace.unit
    dt = given.dt if trace.dt is None else checked_step(trace.dt, "its time step")
    if unit is None or dt is None:
        mends = [f"no unit (give {given.units_key}, such as g, gal or m/s^2)"] * (unit is None)
        mends += [f"no time step (give {given.dt_key}, in seconds)"] * (dt is None)
        raise UnstatedError(f"it states {' and '.join(mends)}")
    direction = trace.direction
    if direction == "unknown" and count == 1 and is_named_vertical(file.name):
        direction = "vertical"
    name = file.label if count == 1 else f"{file.label} ({trace.component or position})"
    with np.errstate(over="ignore", invalid="ignore"):
        acceleration = trace.values * unit
    doubts = (
        *trace.notes,
        *_header_doubts(trace),
        *_overruled(trace, given),
        *_implausible(trace, float(np.abs(acceleration).max()), dt),
    )
    return Record(
        acceleration, dt, name, tuple(f"{name}: {text}" for text in doubts), trace.component, direction
    )


def _header_doubts(trace: Trace) -> Iterator[str]:
    if trace.stated_count is not None and trace.stated_count != len(trace.values):
        yield f"the header states {trace.stated_count:.0f} samples, but {len(trace.values)} are there and were read"
    if trace.stated_peak is None:
        return
    stated, peak = abs(number(trace.stated_peak)), float(np.abs(trace.values).max())
    if 0 < stated < math.inf:
        last_digit = 10.0 ** int(Decimal(trace.stated_peak.lower().replace("d", "e")).as_tuple().exponent)
        if abs(peak - stated) > max(_PEAK_TOLERANCE * stated, last_digit / 2):
            yield f"the header states a peak of {stated:g}, but the data's is {peak:g}; check the file and its unit"


def _overruled(trace: Trace, given: Given) -> Iterator[str]:
    if given.expects_stated:
        return
    if trace.unit and given.unit and not math.isclose(trace.unit, given.unit, rel_tol=1e-3):
        yield f"the file states another unit than {given.units_key}, and the file's was used"
    if trace.dt and given.dt and not math.isclose(trace.dt, given.dt, rel_tol=1e-3):
        yield f"the file's step of {trace.dt:g} s was used, not the {given.dt:g} s of {given.dt_key}"


def _implausible(trace: Trace, pga: float, dt: float) -> Iterator[str]:
    if pga == 0:
        yield "every sample is zero"
    elif pga > _STRONGEST[trace.direction] or (pga < _WEAKEST and trace.stated_peak is None):
        size = "large" if pga > g else "small"
        yield f"a peak of {pga / g:.3g} g is implausibly {size} for strong motion; check the unit"
    if dt > _LONGEST_USUAL_STEP:
        yield f"a time step of {dt:g} s is implausibly long for strong motion; check that it is in seconds"
