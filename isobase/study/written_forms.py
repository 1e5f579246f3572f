"""How a study file writes the keys that have a reader of their own, each as a type."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator

from isobase._core import Spec, as_several
from isobase._core.quantities import Coordinate, Ratio
from isobase.analyses import IDA, ColumnTest, DisplacementPath, LoopFit, Robustness
from isobase.analyses.cyclic.measured_loop import LoopTable
from isobase.batch import RandomVariable
from isobase.models import IsolatedFrame, IsolationLayer, Isolator, LocatedIsolator
from isobase.models.dampers.viscous import Damper
from isobase.motions import HazardCurve, Record, RecordPair
from isobase.motions.hazard.curve import Level
from isobase.motions.hazard.inputs import HazardColumns, HazardRow
from isobase.motions.hazard.options import HazardFile
from isobase.motions.hazard.spectral import SpectralHazardCurve
from isobase.motions.pairs.inputs import NamedPair, PairSource
from isobase.motions.record_tables import RecordTable, SuiteTable
from isobase.study.sweeps.plan import Hypercube

_HAZARD = Path | HazardFile | HazardColumns | tuple[HazardRow | tuple[Level, Ratio], ...]
_LOOP = Path | LoopTable | tuple[tuple[float, float], ...]


class Partial:
    """Marks tables that give only the keys in which they differ from another."""


class WithPlace:
    """Marks a bearing whose table also has the keys of its place."""


class OrType:
    """Marks a bearing whose table may name one of the model's `bearing_types` as its `type`."""


class Dotted:
    """Marks a mapping whose dotted keys may lack quotes, which makes them tables within tables."""


def written_form(table: type[Spec], name: str) -> Any:
    """The type of what may be written under a key. For most keys that is the type of the field."""
    held: Any = table.model_fields[name].rebuild_annotation()
    bearing = Annotated[Isolator, OrType()]
    by_key: dict[tuple[type[Spec], str], Any] = {
        (IsolatedFrame, "bearings"): Path | Annotated[Mapping[str, bearing], Partial()],
        (IsolatedFrame, "bearing"): bearing,
        (IsolationLayer, "bearing"): bearing,
        (LocatedIsolator, "bearing"): bearing,
        (Damper, "direction"): Literal["x", "y", "X", "Y"] | held,
        (DisplacementPath, "points"): Path | held,
        (LoopFit, "loop"): _LOOP,
        (ColumnTest, "displacements"): Path | held,
        (ColumnTest, "loop"): _LOOP,
        (IDA, "hazard"): _HAZARD | SpectralHazardCurve,
        (Robustness, "randomness"): Literal["all"] | Annotated[held, BeforeValidator(as_several)],
        (Hypercube, "variables"): Annotated[Mapping[str, RandomVariable], Dotted()],
    }
    if (table, name) in by_key:
        return by_key[table, name]
    if _holds(held, tuple[Record, ...]):
        return Annotated[tuple[Path | SuiteTable, ...], BeforeValidator(as_several)]
    if _holds(held, RecordPair):
        return Annotated[
            tuple[Path | PairSource | NamedPair | tuple[Path, ...], ...], BeforeValidator(as_several)
        ]
    if _holds(held, Record):
        return Path | RecordTable
    if _holds(held, HazardCurve):
        return _HAZARD
    if _holds(held, LocatedIsolator):
        listed = Annotated[bearing, WithPlace()] | LocatedIsolator | tuple[Coordinate, Coordinate, bearing]
        return Path | tuple[listed, ...]
    return held


def _holds(annotation: Any, part: Any) -> bool:
    return annotation == part or any(_holds(each, part) for each in get_args(annotation))
