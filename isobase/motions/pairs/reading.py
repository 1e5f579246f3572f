"""Pairs from a folder, a glob, a zip or a file of several components."""

from __future__ import annotations

import dataclasses
from pathlib import Path

from isobase._core import warn
from isobase.errors import InputError
from isobase.motions.pairs.matching import matched
from isobase.motions.pairs.pair import RecordPair
from isobase.motions.suites import read_each
from isobase.motions.trace_checks import ReadOptions, UnstatedError

BY_HAND = (
    'To pair components yourself, list them: records = [{ x = "a.AT2", y = "b.AT2" }, ...], or '
    'records = { table = "pairs.csv" }'
)
_NAMED_IN_A_WARNING = 5


def read_pairs(
    source: str | Path, *, units: str | None = None, dt: float | str | None = None
) -> tuple[RecordPair, ...]:
    """Read a folder, a glob, a zip or a file, and pair the components of each recording.

    Components belong together if they share a file or PEER's record number, or if their names differ only in
    two directions at right angles. The first by name goes along x. What cannot be paired is named in a
    warning, and in the first pair's `unpaired`. `units` and `dt` serve for the files that state none.
    """
    given = dataclasses.replace(ReadOptions.of(units, dt), expects_stated=True)
    pairs = tuple(pairs_at(Path(source).expanduser(), given))
    for text in warnings_of(pairs):
        warn(text)
    return pairs


def pairs_at(path: Path, given: ReadOptions) -> list[RecordPair]:
    """A file that lacks only its unit or step is an error: without it the suite is not the one meant."""
    try:
        read = list(read_each(path, given))
    except InputError as error:
        is_a_table = path.suffix.lower() in (".csv", ".xlsx") and not isinstance(error, UnstatedError)
        raise InputError(f"{error}\n{BY_HAND}" if is_a_table else str(error)) from None
    if unstated := [str(each) for each in read if isinstance(each, UnstatedError)]:
        raise InputError("\n".join(unstated))
    found = matched([each for each in read if not isinstance(each, InputError)])
    unread = (str(each).partition(": ") for each in read if isinstance(each, InputError))
    unpaired = sorted([*found.unpaired, *((name, why) for name, _, why in unread)])
    if not found.pairs:
        told = [f"{name}: {why}" for name, why in unpaired[: 2 * _NAMED_IN_A_WARNING]]
        raise InputError("\n".join([f"{path}: no pair of horizontal components was found. {BY_HAND}", *told]))
    return [dataclasses.replace(found.pairs[0], unpaired=tuple(unpaired)), *found.pairs[1:]]


def warnings_of(pairs: tuple[RecordPair, ...]) -> list[str]:
    """Those of the records, of what is in no pair, and of any motion that counts twice."""
    texts = [text for pair in pairs for each in pair.components().values() for text in each.warnings]
    # PEER and others deliver velocities and displacements beside the accelerations.
    unpaired = [each for pair in pairs for each in pair.unpaired if "not an acceleration" not in each[1]]
    texts += [f"{pair.name} has the same motion along x and y." for pair in pairs if pair.x == pair.y]
    texts += [f"Left out {name}: {why.rstrip('.')}." for name, why in unpaired[:_NAMED_IN_A_WARNING]]
    if more := unpaired[_NAMED_IN_A_WARNING:]:
        texts.append(f"Left out {len(more):,} more, which `unpaired` lists. {BY_HAND}")
    first: dict[tuple[str, str], int] = {}
    for at, pair in enumerate(pairs):
        if (earlier := first.setdefault((pair.x.digest, pair.y.digest), at)) != at:
            texts.append(f"{pair.name} is the same motion as {pairs[earlier].name}, which so counts twice.")
    return list(dict.fromkeys(texts))
