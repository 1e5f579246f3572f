"""One study, run for many values of its keys."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from isobase._core import collecting, warn
from isobase._core.spec import paths_relative_to
from isobase.analyses import Analysis
from isobase.batch import Runner
from isobase.errors import InputError
from isobase.models import Model
from isobase.study.changes import changed, holds_records
from isobase.study.study_file import Study, study_from, title_block_in
from isobase.study.sweeps.cases import Cases, MakeStudy
from isobase.study.sweeps.outcomes import run_sweep
from isobase.study.sweeps.plan import Plan, plan_from
from isobase.study.sweeps.records import warn_of_lost_scaling

if TYPE_CHECKING:
    from isobase.analyses.sweep_result import SweepResult


@dataclass(frozen=True, eq=False)
class Sweep:
    """Validated cases, ready to run. `load` and `sweep` make one."""

    _cases: Cases = field(repr=False)
    _plan: Plan = field(repr=False)
    _warnings: tuple[str, ...] = field(repr=False)
    title: str | None = None
    """The report's heading. Without one, the heading names the analysis and the model."""
    title_block: Mapping[str, Any] = field(default_factory=dict)
    """Those of `project`, `author`, `checker` and `date` that are given, as keywords for `save`."""

    @property
    def cases(self) -> Sequence[Study]:
        """Each case as a study of its own, whose `run()` gives its whole result."""
        return self._cases

    def run(self, *, runner: Runner | None = None) -> SweepResult:
        """Run every case. One that fails is told in the result, and does not stop the others."""
        result = run_sweep(self._cases, self._plan, runner, self._warnings)
        for text in result.warnings:
            warn(text)
        return result


def sweep(
    model: Model, analysis: Analysis[Any], keys: Mapping[str, Any], *, title: str | None = None
) -> Sweep:
    """The sweep that `keys` describes, as a [sweep] table would: `{"model.mass": ["900 t", "1200 t"]}`."""
    if not isinstance(model, Model) or not isinstance(analysis, Analysis):
        raise InputError("sweep() takes one of isobase.models, then one of isobase.analyses, then the keys")

    def make(changes: Mapping[str, Any]) -> Study:
        study = Study(**changed({"model": model, "analysis": analysis}, changes))
        study.analysis.check(study.model)
        return study

    return _sweep(make, keys, analysis, title)


def sweep_from(document: Mapping[str, Any], folder: Path) -> Sweep:
    """Validate every case of a document with a [sweep] table, whose paths start from `folder`."""
    title_block = title_block_in(document)
    base = {name: table for name, table in document.items() if name != "sweep"} | title_block
    with paths_relative_to(folder):
        make = functools.partial(_study_in, base, folder.absolute(), {})
        found = _sweep(make, document["sweep"], base.get("analysis"), base.get("title"))
    return replace(found, title_block=title_block)


def _sweep(make: MakeStudy, table: Any, analysis: Any, title: str | None) -> Sweep:
    with collecting() as warnings:
        plan = plan_from(table, analysis)
        warn_of_lost_scaling(plan.keys(), analysis)
    cases = Cases(make, plan)
    for text in cases.doubts.values():  # before the work, which may be long
        warn(text)
    return Sweep(cases, plan, (*cases.doubts.values(), *warnings, *cases.warnings), title)


def _study_in(
    base: Mapping[str, Any], folder: Path, read: dict[str, Any], changes: Mapping[str, Any]
) -> Study:
    """`read` keeps the records that a case leaves as they are, so that their files are read only once."""
    touched = {key.split(".")[1] for key in changes if key.startswith("analysis.")}
    if touched & {"kind", "record_units", "record_dt"}:
        return study_from(changed(base, changes), folder)
    kept = {f"analysis.{name}": records for name, records in read.items() if name not in touched}
    study = study_from(changed(base, {**changes, **kept}), folder)
    for name in study.analysis.model_fields_set - touched - read.keys():
        if name in base["analysis"] and holds_records(value := getattr(study.analysis, name)):
            read[name] = value
    return study
