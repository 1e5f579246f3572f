"""The field type of a measured force-displacement history."""

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from isobase._core import Array, Spec, frozen_array, resolve_path
from isobase._io.tables import read_table
from isobase.analyses.cyclic.paths import MAX_POINTS
from isobase.errors import InputError

_DISPLACEMENT = ("displacement", "disp", "deformation", "shear displacement", "u", "d", "位移", "水平位移")
_FORCE = ("force", "shear force", "shear", "load", "f", "力", "荷载", "剪力", "水平力")
_FEWEST_POINTS = 8


class LoopTable(Spec):
    """A measured loop in a file whose header does not tell all."""

    file: Path
    """The path of a CSV, text or Excel table."""
    columns: tuple[str, str] | None = None
    """The headers of the displacement and of the force."""
    units: tuple[str, str] | None = None
    """The units of the displacement and of the force."""

    def read(self) -> Array:
        names = [(name,) for name in self.columns] if self.columns else [_DISPLACEMENT, _FORCE]
        table = read_table(resolve_path(self.file), expect=[*names[0], *names[1]])
        filled = table.filled_columns()
        bare = len(filled) == 2 and not any(column.header for column in table.columns)
        if bare and self.units is None:
            raise InputError(
                f"{table.source} has no header: add 'displacement (mm), force (kN)', or give "
                '{ file = ..., units = ["mm", "kN"] }'
            )
        indices = filled if bare else [table.column(*each) for each in names]
        columns = zip(indices, ("mm", "kN"), self.units or (None, None), strict=True)
        return np.column_stack([table.numbers(i, like=like, default_unit=unit) for i, like, unit in columns])


def _loop(given: Any) -> Array:
    if isinstance(given, str | os.PathLike):
        given = {"file": given}
    if isinstance(given, Mapping):
        given = LoopTable.model_validate(given).read()
    try:
        loop = frozen_array(given)
    except (TypeError, ValueError):
        loop = np.zeros(0)
    if loop.ndim != 2 or loop.shape[1] != 2 or not np.isfinite(loop).all():
        raise InputError("expected a table's path, or rows of two numbers: displacement in m and force in N")
    if not _FEWEST_POINTS <= len(loop) <= MAX_POINTS:
        raise InputError(f"it has {len(loop):,} rows, and needs from {_FEWEST_POINTS} to {MAX_POINTS:,}")
    return loop


def _described(loop: Array) -> dict[str, Any]:
    return {"samples": len(loop), "digest": hashlib.sha256(loop.tobytes()).hexdigest()}


MeasuredLoop = Annotated[Array, PlainValidator(_loop), PlainSerializer(_described)]
