"""A file's trace made a record: its unit and step settled, and its header's claims checked."""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

import numpy as np

from isobase._core import si_factor
from isobase._io.text import naming
from isobase.errors import InputError
from isobase.motions.formats.acceleration_units import UNIT, plain, unit_size
from isobase.motions.formats.directions import is_named_vertical
from isobase.motions.formats.trace import Trace
from isobase.motions.record import Direction, Record, checked_step
from isobase.units import g

# The strongest horizontal shaking on record is 2.7 g (Tsukidate, 2011), and the vertical 3.9 g (2008).
_STRONGEST = {"horizontal": 2.8 * g, "unknown": 2.8 * g, "vertical": 4.0 * g}
_WEAKEST = 0.002 * g
_LONGEST_USUAL_STEP = 0.1
_OTHER_QUANTITY_NAME = re.compile(r"\.[vd]t2\b|(?<![a-z])(?:vel|velocity|disp|displacement)(?![a-z])")


class UnstatedError(InputError):
    """The file is a horizontal record, and can be read once its unit or step is given."""


@dataclass(frozen=True)
class ReadOptions:
    """The user's unit (its size in m/s²) and step, and how the user gives them, for messages."""

    unit: float | None = None
    dt: float | None = None
    units_key: str = "units"
    dt_key: str = "dt"
    expects_stated: bool = False  # meant only for the files that state none, so a difference is no news
    is_horizontal: bool = False  # the user's word, which outranks a file's name but not its header

    @classmethod
    def of(cls, units: str | None, dt: float | str | None, prefix: str = "") -> ReadOptions:
        units_key, dt_key = f"{prefix}units", f"{prefix}dt"
        with naming(units_key):
            unit = None if units is None else given_unit(units)
        return cls(unit, None if dt is None else checked_step(dt, dt_key), units_key, dt_key)


def given_unit(text: str) -> float:
    if not isinstance(text, str):
        raise InputError('expected the name of a unit of acceleration, such as "g" or "cm/s^2"')
    spelt_as_in_headers = re.fullmatch(UNIT, plain(text).strip()) and unit_size(text)
    return spelt_as_in_headers or si_factor(text, "m/s^2")


def checked_records(traces: Sequence[Trace], label: str, given: ReadOptions) -> list[Record]:
    """`label` is the file's name, after any folders."""
    file_name = PurePosixPath(label).name
    if len(traces) == 1 and traces[0].direction == "unknown":
        if given.is_horizontal:
            traces = [dataclasses.replace(traces[0], stated_direction="horizontal")]
        elif is_named_vertical(file_name):
            traces = [dataclasses.replace(traces[0], stated_direction="vertical")]
    if any(len(trace.values) < 2 for trace in traces):
        raise InputError("it holds fewer than two samples")
    _refuse_unstated(traces, given)
    components = [trace.component for trace in traces]
    is_labelled = all(components) and len(set(components)) == len(traces)
    suffixes = [
        f" ({each if is_labelled else f'{at} {each}'.strip()})" for at, each in enumerate(components, 1)
    ]
    return [
        _record(trace, label + suffix * (len(traces) > 1), file_name, given)
        for trace, suffix in zip(traces, suffixes, strict=True)
    ]


def may_be_horizontal(direction: Direction, components: int) -> bool:
    """Whether a component may act horizontally. Among several without labels, any may be the vertical."""
    return direction == "horizontal" or (direction == "unknown" and components == 1)


def _refuse_unstated(traces: Sequence[Trace], given: ReadOptions) -> None:
    fixes = []
    if given.unit is None and any(trace.unit is None for trace in traces):
        fixes.append(f"no unit (give {given.units_key}, such as g, gal or m/s^2)")
    if given.dt is None and any(trace.dt is None for trace in traces):
        fixes.append(f"no time step (give {given.dt_key}, in seconds)")
    if fixes:
        is_wanted = any(may_be_horizontal(trace.direction, len(traces)) for trace in traces)
        hint = f". {traces[0].unit_hint}" if traces[0].unit_hint and given.unit is None else ""
        raise (UnstatedError if is_wanted else InputError)(f"it states {' and '.join(fixes)}{hint}")


def _record(trace: Trace, name: str, file_name: str, given: ReadOptions) -> Record:
    unit = trace.unit or given.unit or math.nan
    dt = checked_step((given.dt if trace.dt is None else trace.dt) or 0.0, "its time step")
    record = Record(trace.values * unit, dt, name, (), trace.component, trace.direction)
    doubts = [
        *trace.notes,
        *_header_doubts(trace, unit),
        *_overruled(trace, given),
        *_implausible(trace, record),
    ]
    if trace.unit is None and _OTHER_QUANTITY_NAME.search(file_name.lower()):
        doubts.append("its name suggests velocity or displacement, but it was read as acceleration")
    return dataclasses.replace(record, warnings=tuple(f"{name}: {text}" for text in doubts))


def _header_doubts(trace: Trace, unit: float) -> Iterator[str]:
    count = len(trace.values)
    if trace.stated_count is not None and trace.stated_count != count:
        yield f"the header states {trace.stated_count:.0f} samples, but {count} are there and were read"
    if stated := trace.stated_peak:
        peak = float(np.abs(trace.values).max()) * unit / (stated.unit or unit)
        if not stated.agrees_with(peak):
            yield f"the header states a peak of {stated.value:g}, but the data's is {peak:g}; check the unit"


def _overruled(trace: Trace, given: ReadOptions) -> Iterator[str]:
    if given.expects_stated:
        return
    if trace.unit and given.unit and not math.isclose(trace.unit, given.unit, rel_tol=1e-3):
        yield f"the file states another unit than {given.units_key}, and the file's was used"
    if trace.dt and given.dt and not math.isclose(trace.dt, given.dt, rel_tol=1e-3):
        yield f"the file's step of {trace.dt:g} s was used, not the {given.dt:g} s of {given.dt_key}"


def _implausible(trace: Trace, record: Record) -> Iterator[str]:
    pga, dt = record.pga, record.dt
    is_confirmed = trace.stated_peak is not None and bool(trace.unit or trace.stated_peak.unit)
    if pga == 0:
        yield "every sample is zero"
    elif pga > _STRONGEST[trace.direction] or (pga < _WEAKEST and not is_confirmed):
        size = "large" if pga > g else "small"
        yield f"a peak of {pga / g:.3g} g is implausibly {size} for strong motion; check the unit"
    if trace.values.min() > 0 or trace.values.max() < 0:
        yield "it never changes sign; check that it is ground acceleration, with no offset"
    if dt > _LONGEST_USUAL_STEP:
        yield f"a time step of {dt:g} s is implausibly long for strong motion; check that it is in seconds"
