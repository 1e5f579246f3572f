"""Values as JSON text, which later releases and other programs can read and which runs no code.

What JSON lacks is written as an object with the keys "$type" and "data".
"""

import base64
import io
import json
import sys
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from isobase.errors import InputError

_TAG = "$type"
_READERS: dict[str, Callable[[Any], Any]] = {
    "tuple": tuple,
    "dict": dict,
    "complex": lambda parts: complex(*parts),
    "npy": lambda text: np.load(io.BytesIO(base64.b64decode(text)), allow_pickle=False),
}


def encode(value: Any, *, otherwise: Callable[[Any], str] | None = None) -> str:
    """`otherwise` describes in words what cannot be stored; without it, that is an error."""

    def plain(part: Any) -> Any:
        if isinstance(part, np.generic):
            part = part.item()
        if part is None or isinstance(part, str | int | float):
            return part
        if isinstance(part, list):
            return [plain(item) for item in part]
        if isinstance(part, tuple):
            return {_TAG: "tuple", "data": [plain(item) for item in part]}
        if isinstance(part, Mapping):
            if _TAG not in part and all(isinstance(key, str) for key in part):
                return {key: plain(item) for key, item in part.items()}
            return {_TAG: "dict", "data": [[plain(key), plain(item)] for key, item in part.items()]}
        if isinstance(part, complex):
            return {_TAG: "complex", "data": [part.real, part.imag]}
        if isinstance(part, np.ndarray) and not part.dtype.hasobject:
            np.save(buffer := io.BytesIO(), part, allow_pickle=False)
            return {_TAG: "npy", "data": base64.b64encode(buffer.getvalue()).decode()}
        if otherwise:
            return otherwise(part)
        raise InputError(
            f"a {type(part).__name__} cannot be stored: "
            "return numbers, text, numpy arrays, or lists and dicts of them"
        )

    return json.dumps(plain(value), separators=(",", ":"))


def decode(text: str) -> Any:
    return json.loads(text, object_hook=_restore)


def _restore(table: dict[str, Any]) -> Any:
    if _TAG in table:
        return _READERS[table[_TAG]](table["data"])
    # Thousands of cases have the same keys and texts: keep one copy of each.
    return {
        sys.intern(key): sys.intern(part) if isinstance(part, str) else part for key, part in table.items()
    }
