"""The tables that stand for a record or a suite in a study file."""

from __future__ import annotations

import dataclasses
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StrictInt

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
from isobase._core.ranges import Usual, stated
from isobase._core.spec import Spec, checks_keys, resolve_path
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
    """A `file`, or the seed of a `generated` record. It is trimmed, resampled and scaled, in that order."""

    file: Path | None = None
    units: UnitName | None = None
    dt: Step | None = None
    component: StrictInt | str | None = None
    direction: Literal["horizontal"] | None = None
    generated: NonNegative[Count] | None = None
    duration: Positive[Duration] | None = None
    start: NonNegative[Duration] | None = None
    end: Positive[Duration] | None = None
    resample: Step | None = None
    pga: PeakAcceleration | None = None
    pgv: PeakVelocity | None = None
    spectral_acceleration: SpectralAcceleration | None = None
    period: Annotated[NonNegative[Time], Usual("0", "20 s")] | None = None
    damping: DampingRatio | None = None
    factor: Ratio | None = None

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
    """Here `file` may be a folder, a glob or a zip, and `generated` is a count, with seeds from `seed` up."""

    generated: Annotated[Count, Field(gt=0, le=MAX_FILES)] | None = None
    seed: NonNegative[Count] | None = None

    def records(self, fallback: ReadOptions) -> list[Record]:
        if self.file is None:
            first = 1 if self.seed is None else self.seed
            count, leader = self.generated or 1, self._generated(first)
            check_limit(count * leader.samples, MAX_SUITE_SAMPLES, "samples", "lower generated or duration")
            return [leader, *(self._generated(first + offset) for offset in range(1, count))]
        if self.component is not None or self.direction:  # each speaks of one file, never of a folder
            return [self.record(fallback)]
        return [self._adjusted(each) for each in horizontals(resolve_path(self.file), self._given(fallback))]
