"""Warnings that end up on the result being computed."""

import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from isobase.errors import IsobaseWarning

_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


def warn(text: str) -> None:
    """Add a warning to the enclosing `collecting` block, or give it to Python if there is none."""
    collected = _collected.get()
    if collected is None:
        warnings.warn(text, IsobaseWarning, stacklevel=_first_frame_outside())
    elif text not in collected:
        collected.append(text)


@contextmanager
def collecting() -> Iterator[list[str]]:
    """Gather the block's warnings in a list. They go no further unless the caller passes them on."""
    collected: list[str] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)


@contextmanager
def passing_on(prefix: str = "", *, but: Collection[str] = ()) -> Iterator[list[str]]:
    """As `collecting`, but each warning goes on after the block, behind `prefix`, even if the block fails."""
    try:
        with collecting() as collected:
            yield collected
    finally:
        for text in collected:
            if text not in but:
                warn(prefix + text)


def _first_frame_outside() -> int:
    import inspect

    package, frame, level = str(Path(__file__).parents[1]), inspect.currentframe(), 0
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    return level
