"""Loops that NumPy cannot vectorise, compiled by Numba on first use and kept on disk."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Numba looks only at a function's own file for changes, so it may call no compiled one in another."""
    jit: Any = numba.njit
    try:
        return cast(_Function, jit(cache=True, error_model="numpy")(function))
    except RuntimeError:  # no folder can be written, so each process compiles it anew
        return cast(_Function, jit(error_model="numpy")(function))
