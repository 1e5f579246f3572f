"""A study file, read and validated."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from isobase._spec import paths_relative_to
from isobase._validation import input_error
from isobase.errors import InputError
from isobase.study._kinds import find_class, known_kinds

if TYPE_CHECKING:
    from isobase.analyses import Analysis, Result
    from isobase.batch import Runner
    from isobase.models import Model


@dataclass(frozen=True)
class Study:
    """A model and the analysis to run on it."""

    model: Model
    analysis: Analysis[Any]
    title: str | None = None

    def run(self, *, runner: Runner | None = None) -> Result:
        result: Result = self.analysis.run(self.model, runner=runner)
        return result


def read_document(path: Path) -> dict[str, Any]:
    """A study file's tables, not yet validated."""
    try:
        return tomllib.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None


def study_from(document: Mapping[str, Any], folder: Path) -> Study:
    """Validate the `title`, [model] and [analysis] of a document whose paths start from `folder`."""
    parts = {}
    with paths_relative_to(folder):
        for section in ("model", "analysis"):
            fields = dict(document[section])
            kind = find_class(section, fields.pop("kind"))
            if kind is None:
                raise InputError(f"{section}.kind: use one of {', '.join(known_kinds(section))}")
            try:
                parts[section] = kind.model_validate(fields)
            except ValidationError as error:
                raise input_error(error, section) from None
    parts["analysis"].check(parts["model"])
    return Study(parts["model"], parts["analysis"], document.get("title"))
