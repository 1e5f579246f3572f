"""Lets a reopened result that lacks something print, plot and tell all that it still can."""

from __future__ import annotations

import copy
import dataclasses
import functools
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from isobase._core import pd
from isobase._core.fields import Lacking, NotStoredError
from isobase.analyses import Result
from isobase.report.stored.archive import SENTENCES
from isobase.report.stored.classes import RUN_AGAIN, field_names, fields_of, lacks
from isobase.report.stored.stand_ins import stand_ins

_NAMED_IN_WARNING = 12


def lacking_in(value: Any) -> Iterator[Lacking]:
    if isinstance(value, Lacking):
        yield value
    elif field_names(type(value)) is not None:
        yield from lacking_in(fields_of(value))
    elif isinstance(value, Mapping | tuple | list):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from lacking_in(part)


def lacks_in_words(result: Result) -> str:
    names = sorted(result.lacks, key=lambda name: (name.startswith("_"), name.count(".")))
    more = f" and {len(names) - _NAMED_IN_WARNING:,} more" * (len(names) > _NAMED_IN_WARNING)
    return f"This reopened result lacks {', '.join(names[:_NAMED_IN_WARNING])}{more}."


def complete(
    result: Result,
    summary: Mapping[str, Any],
    tables: Mapping[str, pd.DataFrame],
    sentences: Mapping[str, Any],
    origin: object,
) -> None:
    """Have its methods give what was saved, since they can no longer work it out, and give it a view."""
    own, shown = vars(result), stand_ins(result)
    own |= {"summary": _giving(summary), "tables": _giving(tables)}
    # To a sentence, a listed field's default means that there is nothing to say of it.
    speaker = _view(result, {**_defaults(result), **shown})
    for name in SENTENCES:
        try:
            own[name] = _giving(sentences[name] if name in sentences else getattr(speaker, name)())
        except (NotStoredError, LookupError):
            own[name] = Lacking(f"{name}()", f"it needs a value that was not stored. {RUN_AGAIN}")
            own["lacks"] = tuple(dict.fromkeys((*result.lacks, f"{name}()")))
    unsaid = {"answer": [], "failure": "The folder does not say whether the run was complete."}
    silent = {name: _giving(text) for name, text in unsaid.items() if lacks(result, name)}
    warnings = (*result.warnings, lacks_in_words(result))
    if not lacks(result, "log") and any(True for _ in lacking_in(result.log.fallbacks)):
        shown["log"] = dataclasses.replace(result.log, fallbacks=())
    own["_view"] = _view(result, {**shown, **silent, "warnings": warnings, "_origin": origin})


def _giving(value: Any) -> Callable[[], Any]:
    return functools.partial(copy.copy, value)


def _defaults(result: Result) -> dict[str, Any]:
    return {
        field.name: field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
        for field in dataclasses.fields(result)
        if lacks(result, field.name)
        and "unlisted" not in field.metadata
        and not (field.default is dataclasses.MISSING and field.default_factory is dataclasses.MISSING)
    }


def _view(result: Result, changes: Mapping[str, Any]) -> Result:
    """A copy whose lacking fields may be read, though not used."""
    view = copy.copy(result)
    for name, part in vars(result).items():
        if isinstance(part, Lacking):
            vars(view)[name] = Lacking(part.key, part.cause, quiet=True)
    source = vars(result)["provenance"]
    if source is not None and (
        isinstance(source, Lacking) or lacks(source, "model") or lacks(source, "analysis")
    ):
        vars(view)["provenance"] = None
    vars(view).update(changes)
    return view
