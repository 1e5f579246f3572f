"""Finds a class by its name, and makes a value of it without running its code.

Only isobase's own modules are ever imported. Any other class must be defined in the program already.
"""

import dataclasses
import enum
import functools
import importlib
import pkgutil
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

from isobase._core import Spec, subclasses
from isobase._core.fields import Lacking

RUN_AGAIN = "Run the analysis again to get it."
_PACKAGES = ("isobase.analyses", "isobase.models", "isobase.motions", "isobase.postproc")


def is_own(kind: type) -> bool:
    return kind.__module__.partition(".")[0] == "isobase"


def field_names(kind: Any) -> list[str] | None:
    """Of a dataclass, a `Spec` or a named tuple. None for any other class."""
    if issubclass(kind, Spec):
        return list(kind.model_fields)
    if dataclasses.is_dataclass(kind):
        return [field.name for field in dataclasses.fields(kind)]
    return list(kind._fields) if issubclass(kind, tuple) and hasattr(kind, "_fields") else None


def fields_of(value: Any) -> dict[str, Any]:
    """Also those that are `Lacking`, and what a dataclass has set beside its fields."""
    kind = type(value)
    fields = {name: object.__getattribute__(value, name) for name in field_names(kind) or ()}
    beside = getattr(value, "__dict__", {}) if dataclasses.is_dataclass(kind) else {}
    return fields | {name: part for name, part in beside.items() if not hasattr(kind, name)}


@functools.cache
def own_classes() -> dict[str, list[Any]]:
    """By name, which outlasts a move to another module."""
    for package in _PACKAGES:
        for module in pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}."):
            importlib.import_module(module.name)
    found = defaultdict(list)
    for kind in dict.fromkeys(subclasses(object)):
        if isinstance(kind.__module__, str) and is_own(kind) and _can_be_stored(kind):
            found[kind.__name__].append(kind)
    return dict(found)


def find_class(name: str, module: str | None, fields: Collection[str]) -> Any:
    """None if there is none. `module` is that of a user's class: it only tells classes of one name apart."""
    if module is None:
        found = own_classes().get(name, [])
    else:
        named = (kind for kind in subclasses(object) if kind.__name__ == name and not is_own(kind))
        found = [
            kind
            for kind in named
            if _can_be_stored(kind) and (kind.__module__ == module or any(map(is_own, kind.__mro__)))
        ]

    def fit(kind: Any) -> tuple[bool, int]:
        return kind.__module__ == module, -len(set(field_names(kind) or ()) ^ set(fields))

    return max(reversed(found), key=fit, default=None)  # the latest, as after a notebook's cell is run again


def made(kind: Any, known: Mapping[str, Any], key: str, cause: str, given: Collection[str] = ()) -> Any:
    """A value with the `known` fields. The others are `Lacking` for `cause`, under the dotted `key`.

    Nothing is validated again, since a record's or a schedule's file may be gone. `given` names the keys of
    a `Spec` that the user gave.
    """
    names = field_names(kind) or []
    fields = {name: known[name] if name in known else Lacking(below(key, name), cause) for name in names}
    if issubclass(kind, Spec):
        # A key that is newer than the folder was not given. Any other default may not be what the run used.
        off = {name: key.default for name, key in kind.model_fields.items() if _is_off(key.default)}
        fields |= {name: default for name, default in off.items() if name not in known}
        return kind.model_construct(set(given) & set(names), **fields)
    if issubclass(kind, tuple):
        return tuple.__new__(kind, fields.values())
    value = object.__new__(kind)
    beside = {name: part for name, part in known.items() if not hasattr(kind, name)}
    for name, part in (fields | beside if hasattr(value, "__dict__") else fields).items():
        object.__setattr__(value, name, part)
    return value


def lacks(value: Any, name: str) -> bool:
    return isinstance(vars(value).get(name), Lacking)


def below(key: str, name: object) -> str:
    return f"{key}.{name}" if key else str(name)


def _can_be_stored(kind: type) -> bool:
    return issubclass(kind, enum.Enum) or field_names(kind) is not None


def _is_off(default: object) -> bool:
    return default is None or (isinstance(default, bool | int | float | str | tuple) and not default)
