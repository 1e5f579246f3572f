"""Which figures each model and result has. Every module in `figures` registers its own."""

from __future__ import annotations

import functools
import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

_Subject = TypeVar("_Subject")
_Draw = TypeVar("_Draw", bound=Callable[..., str | None])


@dataclass(frozen=True)
class Figure:
    subject: type
    name: str
    caption: str
    draw: Callable[[Any, Any], str | None]
    applies: Callable[[Any], bool]
    projection: str | None
    points: Callable[[Any], int] | None
    leads: bool


_registered: list[Figure] = []


def figure(
    subject: type[_Subject],
    name: str,
    caption: str,
    *,
    when: Callable[[_Subject], bool] = lambda _: True,
    points: Callable[[_Subject], int] | None = None,
    projection: str | None = None,
    leads: bool = False,
) -> Callable[[_Draw], _Draw]:
    """Register `draw(subject, ax)`. A class's first figure is its main one; `when` says if there is one.

    `caption` says what is drawn, and `draw` may return a sentence on what this drawing shows. A figure that
    may have few `points` counts them, since a report leaves out those of one or two. One that `leads` stands
    before the answer.
    """

    def register(draw: _Draw) -> _Draw:
        _registered.append(Figure(subject, name, caption, draw, when, projection, points, leads))
        return draw

    return register


def has(attribute: str) -> Callable[[Any], bool]:
    """A `when` for a figure of something that may be None."""
    return lambda subject: getattr(subject, attribute) is not None


@functools.cache
def import_modules(name: str) -> None:
    """Import every module of a package, so that each registers what it has."""
    package = importlib.import_module(name)
    for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
        importlib.import_module(module.name)


def registered_for(subject: object) -> list[Figure]:
    """The figures of the subject's class, whether or not they apply to it."""
    import_modules("isobase.report.figures")
    return [each for each in _registered if isinstance(subject, each.subject)]


def figures_of(subject: object) -> list[Figure]:
    return [each for each in registered_for(subject) if each.applies(subject)]
