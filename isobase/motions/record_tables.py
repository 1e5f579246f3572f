"""The tables that stand for a record or a suite in a study file."""

from __future__ import annotations

import dataclasses
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StrictInt

from isobase._core import Spec, Usual, checks_keys, resolve_path, stated
from isobase._core.quantities import (
    Count,
    DampingRatio,
    Duration,
    NonNegative,
    PeakAcceleration,
    PeakVelocity,
    Positive,
    Ratio,
    SpectralAcceleration,
    Time,
    TimeStep,
)
from isobase.errors import InputError
from isobase.motions.reading import record_at
from isobase.motions.record import Record, checked_step
from isobase.motions.record_limits import MAX_FILES, MAX_SUITE_SAMPLES, check_limit
from isobase.motions.suites import horizontals
from isobase.motions.trace_checks import ReadOptions, given_unit


def _known_unit(text: str) -> str:
    given_unit(text)
    return text


UnitName = Annotated[str, AfterValidator(_known_unit)]
Step = Annotated[TimeStep, AfterValidator(lambda dt: checked_step(dt, "the step"))]


class RecordTable(Spec):
    """A record in a study file: a `file`, or a `generated` one. A path alone stands for `{ file = "..." }`.

    It is trimmed, resampled and scaled, in that order. Give at most one of `pga`, `pgv`,
    `spectral_acceleration` and `factor`; with none it is not scaled.
    """

    file: Path | None = None
    """The path, relative to the study file. The format is recognised by content."""
    units: UnitName | None = None
    """The unit of a file that states none, such as "g", "gal" or "m/s^2". By default, `record_units`."""
    dt: Step | None = None
    """The time step of a file that states none. By default, `record_dt`."""
    component: StrictInt | str | None = None
    """A label such as "NS" or "90", or a position from 1. Needed where the file holds several."""
    direction: Literal["horizontal"] | None = None
    """"horizontal", for one file whose name wrongly suggests a vertical. It does not overrule a header."""
    generated: NonNegative[Count] | None = None
    """In place of `file`: the seed of an artificial record (see `generated_record`), with a PGA of 0.4 g."""
    duration: Positive[Duration] | None = None
    """The length of a generated record: at least 2 s, and 20 s by default."""
    start: NonNegative[Duration] | None = None
    """The time at which the part to keep starts. By default, the record's start."""
    end: Positive[Duration] | None = None
    """The time at which the part to keep ends. By default, the record's end."""
    resample: Step | None = None
    """A new time step, from 10⁻⁶ to 10 s. By default, the record's own step is kept."""
    pga: PeakAcceleration | None = None
    """The peak ground acceleration to scale to."""
    pgv: PeakVelocity | None = None
    """The peak ground velocity to scale to."""
    spectral_acceleration: SpectralAcceleration | None = None
    """The pseudo-acceleration at `period` to scale to."""
    period: Annotated[NonNegative[Time], Usual("0", "20 s")] | None = None
    """The period of `spectral_acceleration`, which needs it."""
    damping: DampingRatio | None = None
    """The damping ratio of `spectral_acceleration`: 5 % by default."""
    factor: Ratio | None = None
    """A factor to scale by."""

    @checks_keys
    def _keys_agree(self) -> Self:
        if (self.file is None) == (self.generated is None):
            raise InputError("give either file or generated")
        source, others = (
            ("file", ["duration", "seed"])
            if self.file
            else ("generated", ["units", "dt", "component", "direction"])
        )
        if idle := self._values(*others):
            raise InputError(f"{' and '.join(idle)} cannot be given with {source}")
        if self.spectral_acceleration is None and (idle := self._values("period", "damping")):
            raise InputError(f"{' and '.join(idle)} can only be given with spectral_acceleration")
        return self

    def _values(self, *keys: str) -> dict[str, float]:
        return {key: stated(value) for key in keys if (value := getattr(self, key, None)) is not None}

    def record(self, fallback: ReadOptions) -> Record:
        """The adjusted record. `fallback` serves where the table gives no unit or step."""
        if self.file is None:
            return self._generated(self.generated or 0)
        path = resolve_path(self.file)
        return self._adjusted(record_at(path, self._given(fallback), self.component, self.direction))

    def _given(self, fallback: ReadOptions) -> ReadOptions:
        if self.units is None and self.dt is None:
            return fallback
        own = ReadOptions.of(self.units, self.dt)
        return dataclasses.replace(own, unit=own.unit or fallback.unit, dt=own.dt or fallback.dt)

    def _generated(self, seed: int) -> Record:
        from isobase.motions.simulation import generated_record  # slow to load, and seldom needed

        return self._adjusted(generated_record(seed, **self._values("duration")))

    def _adjusted(self, record: Record) -> Record:
        if window := self._values("start", "end"):
            record = record.trimmed(**window)
        if self.resample is not None:
            record = record.resampled(self.resample)
        scaling = self._values("pga", "pgv", "spectral_acceleration", "period", "damping", "factor")
        return record.scaled(**scaling) if scaling else record


class SuiteTable(RecordTable):
    """Several records in a study file. Each is trimmed, resampled and scaled, in that order.

    Here `file` may also be a folder, a glob or a zip, of up to 10,000 files and 100,000,000 samples. Its
    horizontal components are taken in the order of their names, and what is left out is named in a warning.
    With `component` or `direction`, it must be one file.
    """

    generated: Annotated[Count, Field(gt=0, le=MAX_FILES)] | None = None
    """In place of `file`: the number of artificial records (see `generated_record`), up to 10,000."""
    seed: NonNegative[Count] | None = None
    """The seed of the first generated record: 1 by default. The others follow it."""

    def records(self, fallback: ReadOptions) -> list[Record]:
        """The adjusted records. `fallback` serves where the table gives no unit or step."""
        if self.file is None:
            first = 1 if self.seed is None else self.seed
            count, leader = self.generated or 1, self._generated(first)
            check_limit(count * leader.samples, MAX_SUITE_SAMPLES, "samples", "lower generated or duration")
            return [leader, *(self._generated(first + offset) for offset in range(1, count))]
        if self.component is not None or self.direction:  # each speaks of one file, never of a folder
            return [self.record(fallback)]
        return [self._adjusted(each) for each in horizontals(resolve_path(self.file), self._given(fallback))]
