"""What each field means. It is written once, as the docstring under the field, and its type gives the unit.

From there it reaches the editor, `help()`, `inspect.signature`, the JSON Schema and the manual.
"""

import ast
import dataclasses
import functools
import inspect
import itertools
import operator
import sys
import textwrap
import types
import typing
from typing import Any

from pydantic import BaseModel

from isobase._core.quantities import unit_of
from isobase._core.unit_text import UNKNOWN_UNIT, si_unit

_WIDTH = 100


def descriptions(kind: Any) -> dict[str, str]:
    """Of each field of a table or a dataclass, with its SI unit. Empty for a field that has none."""
    if issubclass(kind, BaseModel):
        return {name: field.description or "" for name, field in kind.model_fields.items()}
    written = {name: text for owner in reversed(kind.__mro__) for name, text in _written_in(owner).items()}
    return {
        field.name: _with_unit(written.get(field.name, ""), field.metadata.get("unit", ""))
        for field in dataclasses.fields(kind)
    }


def describe_keys(table: type[BaseModel]) -> None:
    """Give a new class's fields their descriptions, and list them all in its docstring."""
    for name, text in _written_in(table).items():
        if field := table.model_fields.get(name):
            field.description = _with_unit(text, unit_of(field.rebuild_annotation()))
    entries = [
        f"{name}\n{textwrap.indent(textwrap.fill(field.description or '', _WIDTH), '    ')}"
        for name, field in table.model_fields.items()
    ]
    if entries:
        table.__doc__ = "\n".join(
            [inspect.cleandoc(table.__doc__ or ""), "\nParameters\n----------", *entries]
        )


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
