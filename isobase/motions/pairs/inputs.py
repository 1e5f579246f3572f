"""The type of an analysis's field that takes pairs of records, and the tables that stand for them."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, PlainSerializer, PlainValidator, ValidationInfo

from isobase._core import Spec, Usual, checks_keys, resolve_path, validated
from isobase._core.quantities import Count, NonNegative, Positive, Time
from isobase._io.tables import read_table
from isobase._io.text import naming
from isobase.errors import InputError
from isobase.motions.inputs import (
    HorizontalRecordInput,
    RecordInput,
    RecordOptions,
    described,
    fallback_options,
)
from isobase.motions.pairs.names import common_name
from isobase.motions.pairs.pair import RecordPair
from isobase.motions.pairs.reading import pairs_at
from isobase.motions.reading import record_at
from isobase.motions.record_limits import MAX_FILES, MAX_SUITE_SAMPLES, check_limit
from isobase.motions.suites import distinct_names
from isobase.motions.trace_checks import ReadOptions

_COLUMNS = {
    "x": ("x", "h1", "horizontal 1", "horizontal-1 acc. filename"),
    "y": ("y", "h2", "horizontal 2", "horizontal-2 acc. filename"),
    "z": ("z", "v", "vertical", "vertical acc. filename"),
    "name": ("name", "pair"),
}


class NamedPair(RecordOptions):
    """One recording, whose components are named."""

    x: HorizontalRecordInput
    """The record along x."""
    y: HorizontalRecordInput
    """The record along y."""
    z: RecordInput | None = None
    """The vertical record, positive upwards."""
    name: str | None = None
    """By default, what the names of `x` and `y` share."""


class PairSource(Spec):
    """Several recordings: give one of `file`, `table` and `generated`. A path alone stands for a `file`."""

    file: Path | None = None
    """A folder, a glob, a zip or a file of several components, whose components are paired by their names."""
    table: Path | None = None
    """A CSV or Excel table with a row for each recording. Its columns x, y and perhaps z name the files,
    relative to the table, and a column name may name the pair."""
    generated: Annotated[Count, Field(gt=0, le=MAX_FILES)] | None = None
    """The number of pairs of artificial records (see `generated_record`)."""
    seed: NonNegative[Count] | None = None
    """The seed of the first generated record: 1 by default. The others follow it."""
    duration: Annotated[Positive[Time], Usual("0", "1000 s", most="1000 s")] | None = None
    """The length of a generated record: at least 2 s, and 20 s by default."""

    @checks_keys
    def _has_one_source(self) -> Self:
        if sum(each is not None for each in (self.file, self.table, self.generated)) != 1:
            raise InputError("give one of file, table and generated, or the records x and y of one pair")
        if self.generated is None and (self.seed is not None or self.duration):
            raise InputError("seed and duration can only be given with generated")
        return self

    def pairs(self, given: ReadOptions) -> list[RecordPair]:
        if self.file:
            return pairs_at(resolve_path(self.file), given)
        return list(_listed(resolve_path(self.table), given) if self.table else self._generated())

    def _generated(self) -> Iterator[RecordPair]:
        from isobase.motions.simulation import generated_record  # slow to load, and seldom needed

        first, count = 1 if self.seed is None else self.seed, self.generated or 1
        length: dict[str, Any] = {"duration": self.duration} if self.duration else {}
        for seed in range(first, first + 2 * count, 2):
            x, y = (generated_record(each, **length) for each in (seed, seed + 1))
            check_limit(2 * count * x.samples, MAX_SUITE_SAMPLES, "samples", "lower generated or duration")
            yield RecordPair(name=f"generated-{seed}+{seed + 1}", x=x, y=y)


def _listed(path: Path, given: ReadOptions) -> Iterator[RecordPair]:
    table = read_table(path, expect=[name for each in _COLUMNS.values() for name in each], statistics=False)
    found = {key: table.column(*each) if key in "xy" else table.find(*each) for key, each in _COLUMNS.items()}
    columns = {key: table.texts(index) for key, index in found.items() if index is not None}
    for row in range(len(table.rows)):
        cells = {key: texts[row].strip() for key, texts in columns.items()}
        with naming(table.where(row)):
            if not (cells["x"] and cells["y"]):
                raise InputError("name a file for both x and y")
            files = {axis: cells[axis].replace("\\", "/") for axis in "xyz" if cells.get(axis)}
            x, y, *z = (record_at(path.parent / file, given, None, None) for file in files.values())
            pair = RecordPair(
                name=cells.get("name") or common_name(x.name, y.name), x=x, y=y, z=z[0] if z else None
            )
        yield pair


def _pairs_of(part: object, info: ValidationInfo, key: str) -> list[RecordPair]:
    if isinstance(part, RecordPair):
        return [part]
    if isinstance(part, str | os.PathLike) and str(part).strip():
        part = {"file": part}
    if isinstance(part, list | tuple) and len(part) in (2, 3):
        part = dict(zip("xyz", part, strict=False))
    if not isinstance(part, Mapping):
        raise InputError('expected a folder, or pairs such as [{ x = "a.AT2", y = "b.AT2" }]')
    if not part.keys() & {"x", "y", "z", "name"}:
        return validated(PairSource, part, key).pairs(fallback_options(info))
    options = {name: value for name in RecordOptions.model_fields if (value := (info.data or {}).get(name))}
    named = validated(NamedPair, {**options, **part}, key)
    return [
        RecordPair(
            name=named.name or common_name(named.x.name, named.y.name), x=named.x, y=named.y, z=named.z
        )
    ]


def _pairs(value: object, info: ValidationInfo) -> tuple[RecordPair, ...]:
    """Each has a name of its own, since tables name the pair that governs."""
    parts = enumerate(value) if isinstance(value, list | tuple) else [("", value)]
    pairs = [
        pair
        for at, part in parts
        for pair in _pairs_of(part, info, f"entry {at + 1}" if isinstance(at, int) else "")
    ]
    if not pairs:
        raise InputError("at least one pair of records is needed")
    names = distinct_names([pair.name for pair in pairs])
    return tuple(dataclasses.replace(pair, name=name) for pair, name in zip(pairs, names, strict=True))


def _described(pairs: tuple[RecordPair, ...]) -> list[dict[str, Any]]:
    return [
        {"name": pair.name, **{axis: described(each) for axis, each in pair.components().items()}}
        for pair in pairs
    ]


PairsInput = Annotated[tuple[RecordPair, ...], PlainValidator(_pairs), PlainSerializer(_described)]
