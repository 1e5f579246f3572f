"""The keys that the frame analyses share."""

from __future__ import annotations

import dataclasses
import math
from typing import Annotated, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field

from isobase._core.one_or_each import as_several
from isobase._core.quantities import Count, Displacement, Length, NonNegative, PeakAcceleration, Ratio, Time
from isobase._core.ranges import Stated, Usual
from isobase._core.spec import Spec, checks_keys
from isobase.errors import InputError
from isobase.models.frame.fidelity import FULL, QUICK, Fidelity
from isobase.motions.inputs import HorizontalRecordInput, RecordOptions
from isobase.motions.record import Record
from isobase.postproc.bearings.damage import DamageIndex
from isobase.units import g

_FIBRES_FOR_CRUSHING = (8, 8)
_Target = Annotated[NonNegative[Displacement], Usual("0", "3 m", most="5 m")]
_Options = TypeVar("_Options", bound="Criteria")

BearingNames = Annotated[tuple[str, ...], BeforeValidator(as_several)]
LoadFactor = Annotated[Ratio, Field(gt=0, le=100)]
SmallShare = Annotated[Ratio, Field(gt=0, le=0.3)]
Pattern = Literal["mass", "stiffness-adjusted"]
CurvePoints = Annotated[Count, Field(ge=0, le=100)]


class Criteria(Spec):
    """When a frame has collapsed under gravity, and whether to take shortcuts in finding out."""

    core_strain_limit: SmallShare = 0.01
    drift_limit: SmallShare = 0.1
    shortcuts: bool = True

    @property
    def _fidelity(self) -> Fidelity:
        return QUICK if self.shortcuts else FULL

    def _as(self, kind: type[_Options]) -> _Options:
        """Those of its keys that `kind` has."""
        return kind(**{key: value for key, value in self if key in kind.model_fields})

    def _shortcuts_in_words(self) -> str:
        if not self.shortcuts:
            return "Shortcuts are off."
        return (
            "Shortcuts are on: fewer fibres, longer steps and looser tolerances. Set shortcuts = false to "
            "check them."
        )


class PushoverOptions(Criteria):
    """How the pushover stands in for the earthquake, and which limit states end a run.

    `criteria` is "all", or "basic" for those of the frame alone. `bearing_rupture_strain` is a shear strain,
    by default the damage index's `ultimate_strain`.
    """

    criteria: Literal["all", "basic"] = "all"
    bearing_rupture_strain: Annotated[Ratio, Field(gt=0, le=20)] | None = None
    direction: Literal["x", "-x", "y", "-y"] = "x"
    pattern: Pattern = "mass"
    cycles: Annotated[Count, Field(ge=0, le=100)] = 0
    bearing_height: Annotated[NonNegative[Length], Usual("0", "2 m")] = 0.2
    target_model: Literal["reduced", "frame"] | None = None

    @property
    def _fidelity(self) -> Fidelity:
        """Bearing loss bends lightly loaded columns, whose thin compression zone then governs crushing."""
        default = super()._fidelity
        is_coarse = self.shortcuts and self.criteria == "all"
        return dataclasses.replace(default, column_fibres=_FIBRES_FOR_CRUSHING) if is_coarse else default

    @property
    def _axis(self) -> int:
        return "xy".index(self.direction[-1])

    @property
    def _sign(self) -> float:
        return -1.0 if self.direction.startswith("-") else 1.0

    @property
    def _uses_reduced_model(self) -> bool:
        return self.shortcuts if self.target_model is None else self.target_model == "reduced"

    @property
    def _rupture_strain(self) -> float:
        return self.bearing_rupture_strain or DamageIndex().ultimate_strain

    @property
    def _drop_limit(self) -> float:
        return math.inf

    @property
    def _releases_lateral_load(self) -> bool:
        return False

    def _pushover_in_words(self, *, from_record: bool) -> list[str]:
        sentences = [
            f"The pushover is along {self.direction}, with the {self.pattern} pattern, controlled at the "
            f"roof, with {self.cycles or 'no'} full cycle{'s' * (self.cycles != 1)} before the last peak. If "
            "the target lies beyond the peak of the capacity curve, the frame fails in the earthquake."
        ]
        if from_record:
            model = (
                "storey springs fitted to the frame's pushover" if self._uses_reduced_model else "the frame"
            )
            sentences.append(f"The target is the peak roof displacement in a time history of {model}.")
        return sentences


class TargetOptions(PushoverOptions, RecordOptions):
    """How far the pushover goes: to a displacement, or to the peak under a `record` scaled to `pga`."""

    isolator_displacement: _Target | None = None
    roof_displacement: _Target | None = None
    record: HorizontalRecordInput | None = None
    pga: PeakAcceleration | None = None

    @checks_keys
    def _check_target(self) -> Self:
        keys = ("isolator_displacement", "roof_displacement", "record")
        if len(given := [key for key in keys if getattr(self, key) is not None]) > 1:
            raise InputError(f"{' and '.join(given)} each set the pushover's target: keep one")
        if self.pga is not None and self.record is None:
            raise InputError("pga scales a record: give record too, or drop pga")
        if self.cycles and not given:
            raise InputError(f"cycles needs a pushover: give one of {', '.join(keys)}")
        return self

    @property
    def _has_earthquake(self) -> bool:
        return bool(self.isolator_displacement or self.roof_displacement or self.record)

    @property
    def _scaled_record(self) -> Record | None:
        return self.record.scaled(pga=Stated(self.pga)) if self.record and self.pga else self.record

    def _earthquake_in_words(self) -> list[str]:
        if not self._has_earthquake:
            return ["There is no earthquake."]
        record = self._scaled_record
        scaled = [f"The record is {record.name}, with a PGA of {record.pga / g:.3g} g."] if record else []
        return [*scaled, *self._pushover_in_words(from_record=record is not None)]


class RemovalOptions(PushoverOptions):
    """How a bearing is lost. `drop_limit` is a share of the shortest span beside it."""

    lateral_load: Literal["held", "released"] = "held"
    release_time: Annotated[Time, Field(ge=1e-4, le=10), Usual("0", "2 s")] = 0.01
    drop_limit: SmallShare = 0.05

    @property
    def _drop_limit(self) -> float:
        return self.drop_limit

    @property
    def _releases_lateral_load(self) -> bool:
        return self.lateral_load == "released"

    def _removal_in_words(self, *, earthquake: bool) -> str:
        lateral = f" The lateral load is {self.lateral_load}." if earthquake else ""
        return (
            f"A lost bearing is replaced by its forces, which go to zero in {self.release_time:g} "
            f"s.{lateral} The drop limit of the joint above it is {100 * self.drop_limit:g} % of the "
            "shortest adjacent span. The load factor multiplies both the gravity load and the mass."
        )
