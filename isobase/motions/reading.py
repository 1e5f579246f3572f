"""Records from one file, whatever its format."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from isobase._core import warn
from isobase._io.text import naming
from isobase.errors import InputError
from isobase.motions.formats.detection import read_traces
from isobase.motions.record import Record
from isobase.motions.record_files import RecordFile, record_files
from isobase.motions.trace_checks import ReadOptions, checked_records


def read_components(
    path: str | Path, *, units: str | None = None, dt: float | str | None = None
) -> tuple[Record, ...]:
    """Read every component in a file, in the file's order.

    The format is recognised by content. `units` (such as "g" or "cm/s^2") and `dt` (in seconds, or text such
    as "20 ms") serve only where the file states none. Neither is ever guessed: a file that lacks one, or
    cannot be read, raises `InputError`. Each record's warnings are also issued.
    """
    return with_warnings_issued(components_at(Path(path).expanduser(), ReadOptions.of(units, dt)))


def read_record(
    path: str | Path,
    *,
    units: str | None = None,
    dt: float | str | None = None,
    component: str | int | None = None,
    direction: Literal["horizontal"] | None = None,
) -> Record:
    """Read one component of a file.

    Where the file holds several, `component` is a label such as "NS", or a position from 1.
    `direction="horizontal"` overrules a file's name that suggests a vertical, but not its header. `units` and
    `dt` are as in `read_components`.
    """
    if direction not in (None, "horizontal"):
        raise InputError(f'direction: give "horizontal" or leave it out, not {direction!r}')
    return with_warnings_issued(
        [record_at(Path(path).expanduser(), ReadOptions.of(units, dt), component, direction)]
    )[0]


def record_at(path: Path, given: ReadOptions, component: str | int | None, direction: str | None) -> Record:
    given = dataclasses.replace(given, is_horizontal=direction == "horizontal")
    record = _chosen(components_at(path, given), component)
    if given.is_horizontal and record.direction == "vertical":
        raise InputError(
            f"direction: {record.name} is vertical by its own header; give a horizontal component"
        )
    return record


def with_warnings_issued(records: Sequence[Record]) -> tuple[Record, ...]:
    for text in dict.fromkeys(text for record in records for text in record.warnings):
        warn(text)
    return tuple(records)


def components_at(path: Path, given: ReadOptions) -> list[Record]:
    files = record_files(path)
    if len(files) > 1:
        raise InputError(
            f"{path}: there are {len(files)} files here, and one record is needed; name its file"
        )
    return components_of(files[0], given)


def components_of(file: RecordFile, given: ReadOptions) -> list[Record]:
    # Absurd numbers overflow, and `Record` then refuses them.
    with naming(file.label), np.errstate(all="ignore"):
        return checked_records(read_traces(file.content()), file.label, given)


def _chosen(components: Sequence[Record], wanted: str | int | None) -> Record:
    """A small whole number is a position. Anything else is a label, so 90 is an azimuth."""
    if wanted is None and len(components) == 1:
        return components[0]
    if wanted is not None:
        labelled = [each for each in components if _bare(each.component) == _bare(str(wanted)) != ""]
        numbered = [each for at, each in enumerate(components, 1) if str(at) == str(wanted)]
        if len(labelled) == 1 and not (numbered and isinstance(wanted, int)):
            return labelled[0]
        if numbered:
            return numbered[0]
    choices = "; ".join(f"{at} for {each.name}" for at, each in enumerate(components, 1))
    cause = "the file holds several components" if wanted is None else f"{wanted!r} names no one component"
    raise InputError(f"{cause}; set component to a label or a number: {choices}")


def _bare(label: str) -> str:
    return re.sub(r"[\W_]|deg\w*", "", label.lower())
