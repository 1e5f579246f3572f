"""The `kind` of each model and analysis. A kind is its class's name in lower case, with hyphens."""

import re
from typing import Any

from isobase import analyses, models

_NOT_KINDS = {"Model", "Analysis"}


def _kind_of(class_name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "-", class_name).lower()


def find_class(section: str, kind: str) -> Any:
    """The class of a [model] or [analysis] table, or None. Only that class's module is imported."""
    package = models if section == "model" else analyses
    for name in set(package.__all__) - _NOT_KINDS:  # type: ignore[attr-defined]
        if _kind_of(name) == kind and getattr(getattr(package, name), "kind", None) == kind:
            return getattr(package, name)
    return None


def known_kinds(section: str) -> list[str]:
    package = models if section == "model" else analyses
    kinds = map(_kind_of, package.__all__)  # type: ignore[attr-defined]
    return sorted(kind for kind in kinds if find_class(section, kind))
