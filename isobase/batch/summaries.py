"""What is said of one case's result, and of the failures and warnings of many."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from isobase.batch.outcome import IncompleteError

LONGEST_LIST = 100
_NOT_RESULTS = ("format_version", "provenance", "warnings")
_FAILURES_TOLD = 3
_WARNINGS_TOLD = 10
_NUMBERS_TOLD = 5


def summary_scalars(result: Any, **extras: Any) -> dict[str, Any]:
    """Each scalar of a result's summary under its dotted key. An incomplete result fails its case."""
    summary = {key: part for key, part in result.summary().items() if key not in _NOT_RESULTS}
    scalars = {**dict(_scalars(summary, ())), **extras}
    if failure := result.failure():
        raise IncompleteError(failure, scalars)
    return scalars


def _scalars(value: Any, keys: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        for key, part in value.items():
            yield from _scalars(part, (*keys, str(key)))
    elif not isinstance(value, list | tuple):
        yield ".".join(keys), value
    elif len(value) <= LONGEST_LIST:
        yield from _scalars(dict(enumerate(value)), keys)


def failure_in_words(errors: Sequence[str | None]) -> str | None:
    """How many cases failed, and the first few causes. Cases are counted from 1."""
    causes = by_text([error.partition("\n")[0]] if error else [] for error in errors)
    if not causes:
        return None
    told = [f"{named(cases)}: {cause.rstrip('.')}." for cause, cases in causes.items()]
    return " ".join(
        [f"{sum(map(len, causes.values())):,} of {len(errors):,} cases failed.", *told[:_FAILURES_TOLD]]
    )


def grouped_warnings(warnings: Iterable[Iterable[str]]) -> list[str]:
    """Each warning once, with the cases that gave it."""
    told = [f"{named(cases)}: {text}" for text, cases in by_text(warnings).items()]
    if len(told) > _WARNINGS_TOLD:
        told[_WARNINGS_TOLD:] = [
            f"{len(told) - _WARNINGS_TOLD:,} more warnings are in the table's last column."
        ]
    return told


def by_text(texts_of_cases: Iterable[Iterable[str]]) -> dict[str, list[int]]:
    """The numbers of the cases that have each text."""
    cases = defaultdict(list)
    for number, texts in enumerate(texts_of_cases, 1):
        for text in texts:
            cases[text].append(number)
    return dict(cases)


def named(cases: Sequence[int]) -> str:
    """
    >>> named([4]), named([1, 2, 3, 5, 8, 13, 21])
    ('Case 4', 'Cases 1, 2, 3, 5, 8 and 2 more')
    """
    more = f" and {len(cases) - _NUMBERS_TOLD:,} more" if len(cases) > _NUMBERS_TOLD else ""
    return f"Case{'s' * (len(cases) > 1)} {', '.join(map(str, cases[:_NUMBERS_TOLD]))}{more}"
