"""A study file, read and validated."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from isobase._core import closest, quoted, validated
from isobase._core.spec import paths_relative_to
from isobase._core.title_block import TitleBlock
from isobase._io.text import read_text
from isobase.analyses.base import doubts_of
from isobase.errors import InputError
from isobase.study.kinds import class_of
from isobase.study.toml_text import parse_toml

if TYPE_CHECKING:
    from isobase.analyses import Analysis, Result
    from isobase.batch import Runner
    from isobase.models import Model

MAX_STUDY_BYTES = 10_000_000
_SECTIONS = ("model", "analysis")


@dataclass(frozen=True)
class Study:
    """A model and the analysis to run on it."""

    model: Model
    """The structure, from the table [model]."""
    analysis: Analysis[Any]
    """What is done to it, from the table [analysis]."""
    title: str | None = None
    """The report's heading. Without one, the heading names the analysis and the model."""
    title_block: Mapping[str, Any] = field(default_factory=dict, hash=False)
    """Those of `project`, `author`, `checker` and `date` that are given, as keywords for `save`."""

    def run(self, *, runner: Runner | None = None) -> Result:
        result: Result = self.analysis.run(self.model, runner=runner)
        return result

    def _doubts(self) -> list[str]:
        return doubts_of(self.model, self.analysis)


@contextmanager
def naming_file(path: Path) -> Iterator[None]:
    """Start each line of the block's `InputError` with the file, unless it does already."""
    try:
        yield
    except InputError as error:
        lines = (f"{path}: {line.removeprefix(f'{path}: ')}" for line in str(error).splitlines())
        raise InputError("\n".join(lines)) from None


def read_document(path: Path) -> dict[str, Any]:
    """A study file's tables, not yet validated."""
    with naming_file(path):
        return parse_toml(read_text(path, MAX_STUDY_BYTES))


def read_model(path: Path) -> Model:
    """The [model] of a study file, whatever else the file holds."""
    with naming_file(path), paths_relative_to(path.parent):
        model: Model = _validated("model", read_document(path).get("model"))
    return model


def study_from(document: Mapping[str, Any], folder: Path, other_keys: Collection[str] = ("sweep",)) -> Study:
    """Validate the title block, [model] and [analysis] of a document whose paths start from `folder`.

    `other_keys` are the caller's to read. All faults come in one error, a line each, without the file's name.
    """
    known = (*TitleBlock.model_fields, *_SECTIONS, *other_keys)
    meant = {key: closest(key, known) for key in document if key not in known}
    faults = [_unknown_key(key, close) for key, close in meant.items()]
    try:
        title_block = title_block_in(document)
    except InputError as error:
        faults.append(str(error))
    parts = {}
    with paths_relative_to(folder):
        for section in _SECTIONS:
            if section in document or section not in meant.values():
                try:
                    parts[section] = _validated(section, document.get(section))
                except InputError as error:
                    faults.append(str(error))
    if len(parts) == len(_SECTIONS):
        model, analysis = parts["model"], parts["analysis"]
        if misfits := _misfits(model, analysis):  # a slip of unit may be their cause
            faults += [*misfits, *doubts_of(model, analysis)]
    if faults:
        raise InputError("\n".join(faults))
    return Study(parts["model"], parts["analysis"], document.get("title"), title_block)


def title_block_in(document: Mapping[str, Any]) -> dict[str, Any]:
    """Validate the title block, and give its keys other than the title."""
    block = TitleBlock(**{key: document[key] for key in TitleBlock.model_fields if key in document})
    return block.model_dump(exclude={"title"}, exclude_none=True)


def _unknown_key(key: str, close: str | None) -> str:
    fix = f"did you mean '{close}'?" if close else "move it under [model] or [analysis], or remove it"
    return f"{key if key.isidentifier() else quoted(key)}: unknown key; {fix}"


def _validated(section: str, table: object) -> Any:
    if table is None:
        raise InputError(
            f"{section}: the table [{section}] is missing; `isobase new` prints a file to start from"
        )
    if not isinstance(table, Mapping):
        raise InputError(f"{section}: expected one table, headed [{section}], with a kind and its keys")
    fields = dict(table)
    return validated(class_of(section, fields.pop("kind", None)), fields, section)


def _misfits(model: Model, analysis: Analysis[Any]) -> list[str]:
    """What the analysis has against the model, with each key in full."""
    try:
        analysis.check(model)
    except InputError as error:
        return [_with_section(line, model, analysis) for line in str(error).splitlines()]
    return []


def _with_section(line: str, model: Model, analysis: Analysis[Any]) -> str:
    head = line.partition(": ")[0].partition(".")[0]
    if head in type(analysis).model_fields:
        return f"analysis.{line}"
    if head in type(model).model_fields:
        return f"model.{line}"
    return line if head in _SECTIONS else f"analysis: {line}"
