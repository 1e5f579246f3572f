"""Which figures each model and result has. Every module in `figures` registers its own."""

from __future__ import annotations

import functools
import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Subject = TypeVar("_Subject")


@dataclass(frozen=True)
class Figure:
    subject: type
    name: str
    caption: str
    draw: Callable[[Any, Any], None]
    applies: Callable[[Any], bool]
    projection: str | None


_registered: list[Figure] = []


def figure(
    subject: type[_Subject],
    name: str,
    caption: str,
    *,
    when: Callable[[_Subject], bool] = lambda _: True,
    projection: str | None = None,
) -> Callable[[Callable[[_Subject, Axes], None]], Callable[[_Subject, Axes], None]]:
    """Register `draw(subject, ax)`. A class's first figure is its main one; `when` says if there is one."""

    def register(draw: Callable[[_Subject, Axes], None]) -> Callable[[_Subject, Axes], None]:
        _registered.append(Figure(subject, name, caption, draw, when, projection))
        return draw

    return register


def has(attribute: str) -> Callable[[Any], bool]:
    """A `when` for a figure of something that may be None."""
    return lambda subject: getattr(subject, attribute) is not None


@functools.cache
def _import_figures() -> None:
    package = importlib.import_module("isobase.report.figures")
    for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
        importlib.import_module(module.name)


def registered_for(subject: object) -> list[Figure]:
    """The figures of the subject's class, whether or not they apply to it."""
    _import_figures()
    return [each for each in _registered if isinstance(subject, each.subject)]


def figures_of(subject: object) -> list[Figure]:
    return [each for each in registered_for(subject) if each.applies(subject)]
