"""Slow imports, put off until first use so that `--help` and input errors come back at once."""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["pd"]


class _DeferredModule:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):
            raise AttributeError(attribute)
        return getattr(importlib.import_module(self._name), attribute)


if TYPE_CHECKING:
    import pandas as pd
else:
    pd = _DeferredModule("pandas")
