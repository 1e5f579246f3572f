"""How large a batch may be."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from isobase.errors import InputError

MAX_CASES = 1_000_000
MAX_WORKERS = 512

_T = TypeVar("_T")


def check_case_count(count: int, key: str) -> None:
    if count > MAX_CASES:
        raise InputError(f"{key}: {count:,} cases are over the limit of {MAX_CASES:,}; split the batch")


def listed_cases(cases: Iterable[_T]) -> Sequence[_T]:
    """A sequence is kept as it is, since it may make its items only when they are asked for."""
    if isinstance(cases, str | Mapping) or hasattr(cases, "columns") or not isinstance(cases, Iterable):
        raise InputError(
            f"expected a list of cases, not a {type(cases).__name__}; for a table use tabulate()"
        )
    listed = cases if isinstance(cases, Sequence) else list(itertools.islice(cases, MAX_CASES + 1))
    check_case_count(len(listed), "cases")
    return listed
