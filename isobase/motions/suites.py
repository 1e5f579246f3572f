"""Many records at once: folders, globs, zips and lists of them."""

from __future__ import annotations

import dataclasses
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from isobase.errors import InputError
from isobase.motions.reading import components_of, with_warnings_issued
from isobase.motions.record import Record
from isobase.motions.record_files import record_files
from isobase.motions.record_limits import MAX_SUITE_SAMPLES, check_limit
from isobase.motions.trace_checks import ReadOptions, UnstatedError, may_be_horizontal

_WHY_NOT_HORIZONTAL = {
    "vertical": "it is a vertical component",
    "unknown": "it may be the vertical, since the file does not say; choose it with component to use it",
}


def read_records(
    source: str | Path | Iterable[str | Path], *, units: str | None = None, dt: float | str | None = None
) -> tuple[Record, ...]:
    """Read the horizontal components in a file, a folder, a glob or a zip, or in a list of these.

    Files are taken in the order of their names, with subfolders and inner zips. Verticals and files that
    cannot be used are left out, and named in the records' warnings. `units` and `dt` serve for the files that
    state none; a horizontal record that still lacks one raises `InputError`.
    """
    given = dataclasses.replace(ReadOptions.of(units, dt), expects_stated=True)
    sources = [source] if isinstance(source, str | os.PathLike) else source
    return with_warnings_issued(
        as_suite(each for path in sources for each in horizontals(Path(path).expanduser(), given))
    )


def read_each(path: Path, given: ReadOptions) -> Iterator[list[Record] | InputError]:
    """For every file under the path, its components or the reason why it has none."""
    samples = 0
    for file in record_files(path):
        try:
            components = components_of(file, given)
        except InputError as error:
            if file.named:
                raise
            yield error
            continue
        samples += sum(each.samples for each in components)
        check_limit(samples, MAX_SUITE_SAMPLES, "samples", f"name a smaller part of {path}")
        yield components


def horizontals(path: Path, given: ReadOptions) -> list[Record]:
    """A file that lacks only its unit or step is an error: without it the suite is not the one meant."""
    kept: list[Record] = []
    left_out: list[str] = []
    unstated: list[str] = []
    for found in read_each(path, given):
        if isinstance(found, InputError):
            (unstated if isinstance(found, UnstatedError) else left_out).append(str(found))
            continue
        for record in found:
            if may_be_horizontal(record.direction, len(found)):
                kept.append(record)
            else:
                left_out.append(f"{record.name}: {_WHY_NOT_HORIZONTAL[record.direction]}")
    if unstated:
        raise InputError("\n".join(unstated))
    if not kept:
        raise InputError("\n".join([f"{path}: no horizontal record was found", *left_out]))
    return _with_warnings(kept, [f"Left out {text}" for text in left_out])


def as_suite(records: Iterable[Record]) -> list[Record]:
    """The records, with a warning wherever one repeats another and so would count twice."""
    suite = list(records)
    if not suite:
        raise InputError("at least one record is needed")
    first: dict[str, int] = {}
    for at, record in enumerate(suite):
        if (earlier := first.setdefault(record.digest, at)) != at:
            repeat = f"{record.name}: it is the same motion as {suite[earlier].name}, which so counts twice"
            [suite[at]] = _with_warnings([record], [repeat])
    return suite


def distinct_names(names: Sequence[str]) -> list[str]:
    """Those that repeat get their position.

    >>> distinct_names(["A", "A", "A (2)"])
    ['A (1)', 'A (2) (2)', 'A (2) (3)']
    """
    counts = Counter(names)
    if len(counts) == len(names):
        return list(names)
    return distinct_names([name + f" ({at})" * (counts[name] > 1) for at, name in enumerate(names, 1)])


def _with_warnings(records: Sequence[Record], texts: Sequence[str]) -> list[Record]:
    return [
        dataclasses.replace(record, warnings=tuple(dict.fromkeys((*record.warnings, *texts))))
        for record in records
    ]
