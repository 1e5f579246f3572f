"""What each field means. It is written once, as the docstring under the field, and its type gives the unit.

From there it reaches the editor, `help()`, `inspect.signature`, the JSON Schema and the manual.
"""

import ast
import dataclasses
import functools
import inspect
import itertools
import operator
import re
import sys
import textwrap
import types
import typing
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from isobase._core.quantities import unit_of
from isobase._core.unit_text import UNKNOWN_UNIT, si_factor, si_unit

_WIDTH = 100


def descriptions(kind: Any) -> dict[str, str]:
    """Of each field of a table or a dataclass, with its SI unit. Empty for a field that has none."""
    if issubclass(kind, BaseModel):
        return {name: field.description or "" for name, field in kind.model_fields.items()}
    return _of_dataclass(kind, kind.__dataclass_fields__, [field.name for field in dataclasses.fields(kind)])


def _of_dataclass(kind: type, fields: Mapping[str, Any], names: Iterable[str]) -> dict[str, str]:
    written = {name: text for owner in reversed(kind.__mro__) for name, text in _written_in(owner).items()}
    units = {name: each.metadata.get("unit", "") for name, each in fields.items()}
    return {name: _with_unit(written.get(name, ""), units.get(name, "")) for name in names}


def in_reading_order(kind: type, names: Iterable[str]) -> list[str]:
    """A class's own fields before those that it inherits, and a table's required keys before all."""
    declared = list(dict.fromkeys(name for owner in kind.__mro__ for name in inspect.get_annotations(owner)))
    keys = kind.model_fields if issubclass(kind, BaseModel) else {}
    return sorted(
        names, key=lambda name: (name in keys and not keys[name].is_required(), declared.index(name))
    )


def introduction(kind: type) -> str:
    """A class's own docstring, without the list of its fields."""
    return re.split(r"(?m)^(?:Parameters|Attributes)\n-+$", inspect.cleandoc(kind.__doc__ or ""))[0].strip()


def default_as_written(field: FieldInfo) -> Any:
    """A key's default as a study file would give it, such as "40 mm". None if it is absent or empty."""
    if field.is_required():
        return None
    written = _written(field.get_default(call_default_factory=True), unit_of(field.rebuild_annotation()))
    return None if written in ([], {}) else written


def _written(value: Any, unit: str) -> Any:
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        given = (name for name in fields if name in value.model_fields_set)
        return {
            name: _written(getattr(value, name), unit_of(fields[name].rebuild_annotation())) for name in given
        }
    if isinstance(value, tuple):
        return [_written(each, unit) for each in value]
    if isinstance(value, float) and value and unit not in ("", UNKNOWN_UNIT):
        return f"{value / si_factor(unit):.12g} {unit}"
    return value


def describe_keys(table: type[BaseModel]) -> None:
    """Give a new class's fields their descriptions, and list them all in its docstring."""
    for name, text in _written_in(table).items():
        if field := table.model_fields.get(name):
            field.description = _with_unit(text, unit_of(field.rebuild_annotation()))
    entries = {}
    for name in in_reading_order(table, table.model_fields):
        field = table.model_fields[name]
        default = default_as_written(field)
        need = (
            "required" if field.is_required() else "optional" if default is None else f"default {default!r}"
        )
        entries[f"{name} : {need}"] = field.description or ""
    _list_in_docstring(table, "Parameters", entries)


def describe_attributes(result: type) -> None:
    """List a new dataclass's fields in its docstring. For `__init_subclass__`, before the decorator."""
    fields: dict[str, Any] = {}
    for owner in reversed(result.__mro__):
        fields |= vars(owner).get("__dataclass_fields__", {})
    fields |= {name: each for name, each in vars(result).items() if isinstance(each, dataclasses.Field)}
    names = in_reading_order(result, {*fields, *inspect.get_annotations(result)})
    described = _of_dataclass(result, fields, (name for name in names if not name.startswith("_")))
    _list_in_docstring(result, "Attributes", {name: text for name, text in described.items() if text})


def _list_in_docstring(kind: type, heading: str, entries: Mapping[str, str]) -> None:
    if entries:
        lines = (
            f"{name}\n{textwrap.indent(textwrap.fill(text, _WIDTH, break_on_hyphens=False), '    ')}"
            for name, text in entries.items()
        )
        kind.__doc__ = "\n".join([introduction(kind), "", heading, "-" * len(heading), *lines]).strip()


def own_members(table: type[BaseModel]) -> list[str]:
    """For a class's `__dir__`, so that `help()` is not four fifths pydantic's methods and private data."""
    inherited = set(type.__dir__(BaseModel))
    return [name for name in type.__dir__(table) if name not in inherited and not name.startswith("_")]


def signature_of(table: type[BaseModel]) -> inspect.Signature:
    """Its keys, with their defaults and plain types."""
    keys = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=inspect.Parameter.empty
            if field.is_required()
            else field.get_default(call_default_factory=True),
            annotation=_plain(field.annotation),
        )
        for name, field in table.model_fields.items()
    ]
    return inspect.Signature(keys)


def _plain(annotation: Any) -> Any:
    """Without the validators and ranges that `Annotated` carries."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Annotated:
        return _plain(arguments[0])
    if origin in (typing.Union, types.UnionType):
        return functools.reduce(operator.or_, map(_plain, arguments))
    if origin in (None, typing.Literal) or any(isinstance(each, list) for each in arguments):
        return annotation
    return origin[tuple(map(_plain, arguments))]


def _with_unit(text: str, unit: str) -> str:
    if not text or not unit or si_unit(unit) == UNKNOWN_UNIT:
        return text
    return f"{text} [{si_unit(unit) or 'ratio'}]"


def _written_in(kind: type) -> dict[str, str]:
    return _docstrings(kind.__module__).get(kind.__name__, {})


@functools.cache
def _docstrings(module: str) -> dict[str, dict[str, str]]:
    """By class and field. pydantic's own reader searches the stack for each class, and skips dataclasses."""
    try:
        tree = ast.parse(inspect.getsource(sys.modules[module]))
    except (KeyError, OSError, TypeError, SyntaxError):  # a notebook, or a file that has changed since
        return {}
    return {
        kind.name: {
            ast.unparse(field.target): " ".join(after.value.value.split())
            for field, after in itertools.pairwise(kind.body)
            if isinstance(field, ast.AnnAssign)
            and isinstance(after, ast.Expr)
            and isinstance(after.value, ast.Constant)
            and isinstance(after.value.value, str)
        }
        for kind in tree.body
        if isinstance(kind, ast.ClassDef)
    }
