"""pydantic's findings, told in the user's terms: each names its key, and all come at once."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from isobase._core.fault_wording import described, expected, wording
from isobase._core.suggestions import closest, suggestion
from isobase.errors import InputError

_MOST_LINES = 50
_TYPE_LABEL = re.compile(r"(constrained-)?(int|float|str|bool)|callable|.*\[.*\]", re.DOTALL)
_OWN_KEY = re.compile(r"(?P<key>(?P<head>[a-z_]\w*)(?:\.\w+)*): (?P<text>.*)", re.ASCII)

_Key = tuple[str, ...]


@dataclass(frozen=True)
class _UnknownKey:
    """Stands in for an unknown key's value, because pydantic's fault tells the value but not the class."""

    known: tuple[str, ...]


def marking_unknown_keys(given: Any, known: Collection[str]) -> Any:
    """For a class's last `before` validator, so that `input_error` can suggest one of its keys."""
    if not isinstance(given, Mapping) or all(key in known for key in given):
        return given
    return {key: value if key in known else _UnknownKey(tuple(known)) for key, value in given.items()}


def input_error(error: ValidationError, prefix: str = "") -> InputError:
    """One error with a line for each fault. `prefix` is the dotted key of the value that was validated."""
    faults: dict[_Key, list[ErrorDetails]] = defaultdict(list)
    labels = _branch_labels()
    for fault in error.errors(include_url=False):
        faults[(prefix,) * bool(prefix) + _key(fault, labels)].append(fault)
    lines = list(dict.fromkeys(_lines(faults)))
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"and {len(lines) - _MOST_LINES} more"]
    return InputError("\n".join(lines))


def _lines(faults: Mapping[_Key, list[ErrorDetails]]) -> Iterator[str]:
    missing = {key for key, found in faults.items() if found[0]["type"] == "missing"}
    unknown = {key: found[0] for key, found in faults.items() if found[0]["type"] == "extra_forbidden"}
    fixes = {key: _fix(key, unknown[key], missing) for key in list(unknown)[:_MOST_LINES]}
    explained = {meant for _, meant in fixes.values()}
    enclosing = {key[:length] for key in faults for length in range(len(key))}
    for key, found in faults.items():
        if key in unknown:
            yield _line(key, f"unknown key; {fixes[key][0]}" if key in fixes else "unknown key")
        elif key not in explained:
            # A bad item makes its list look too short, and a union tells of each side that did not fit.
            telling = [
                f for f in found if not (key in enclosing and (f["type"] == "too_short" or expected(f)))
            ]
            yield from _told(key, telling)


def _told(key: _Key, faults: list[ErrorDetails]) -> Iterator[str]:
    specific = [fault for fault in faults if not expected(fault)]
    if faults and not specific:
        sorts = dict.fromkeys(filter(None, map(expected, faults)))
        yield _line(key, f"expected {' or '.join(sorts)}, not {described(faults[0]['input'])}")
    for fault in specific:
        table = fault["input"] if isinstance(fault["input"], Mapping) else None
        for text in wording(fault).splitlines():
            own = _OWN_KEY.fullmatch(text)
            if own and key[-1:] == (own["key"],):
                yield _line(key, own["text"])
            elif own and table is not None and own["head"] in table:  # a check of a table names its own key
                yield _line((*key, own["key"]), own["text"])
            else:
                yield _line(key, text)


def _fix(key: _Key, fault: ErrorDetails, missing: Collection[_Key]) -> tuple[str, _Key | None]:
    """What to do about an unknown key, and the key that was probably meant."""
    *table, name = key
    marker = fault["input"]
    beside = sorted(other[-1] for other in missing if list(other[:-1]) == table)
    known = marker.known if isinstance(marker, _UnknownKey) else beside
    if home := next((other for other in sorted(missing) if other[-1] == name), None):
        return f"move it to [{'.'.join(home[:-1])}]" if home[:-1] else "move it up a level", home
    if meant := closest(name, beside) or closest(name, known):
        return f"did you mean '{meant}'?", (*table, meant)
    return suggestion(name, known), None


def _line(key: _Key, text: str) -> str:
    dotted = ".".join(part if part.isprintable() else repr(part) for part in key)
    return f"{dotted}: {text}" if key else text


def _key(fault: ErrorDetails, labels: Collection[str]) -> _Key:
    """Where a fault is, without the labels that pydantic gives to the sides of a union."""
    parts, after_label = [], True
    for part in map(str, fault["loc"]):
        after_label = not after_label and (part in labels or bool(_TYPE_LABEL.fullmatch(part)))
        if not after_label:
            parts.append(part)
    if fault["type"] in ("extra_forbidden", "missing") and after_label and fault["loc"]:
        parts.append(str(fault["loc"][-1]))
    if fault["type"].startswith("union_tag"):
        parts.append(fault["ctx"]["discriminator"].strip("'"))
    return tuple(parts)


def _branch_labels() -> set[str]:
    """A side of a union goes by the name of its class, or by that class's `kind`."""
    kinds = (
        each.model_fields["kind"].default for each in subclasses(BaseModel) if "kind" in each.model_fields
    )
    return {each.__name__ for each in subclasses(BaseModel)} | {
        each for each in kinds if isinstance(each, str)
    }


def subclasses(base: type) -> Iterator[Any]:
    """Each after its parent, and otherwise in the order in which they were defined."""
    children: list[type] = type.__subclasses__(base)
    for each in children:
        yield each
        yield from subclasses(each)
