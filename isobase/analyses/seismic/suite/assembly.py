"""The fields of a suite's result, from its histories, and those over its bounds."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from isobase._core import warn
from isobase.analyses.seismic.many.options import listed
from isobase.analyses.seismic.many.peaks import PEAKS
from isobase.analyses.seismic.suite import tables
from isobase.analyses.seismic.suite.result import SuitePeaks, SuiteResult, pair_with_largest
from isobase.batch import Outcome
from isobase.errors import AnalysisError
from isobase.models import Model


def history_fields(model: Model, outcomes: Mapping[str, Outcome]) -> dict[str, Any]:
    """`outcomes` are by the pair's name."""
    done = {name: each.value for name, each in outcomes.items() if each.status == "done"}
    errors = {name: str(each.error).partition("\n")[0] for name, each in outcomes.items() if name not in done}
    cause = "".join(f" Under {name}: {error.rstrip('.')}." for name, error in list(errors.items())[:1])
    if not done:
        raise AnalysisError(f"every history of the suite is unresolved.{cause}")
    collapsed = [name for name, value in done.items() if value["collapsed"]]
    if collapsed:
        warn(f"The structure overturned or collapsed under {listed(collapsed)}. So the suite has no mean.")
    has_mean = not (errors or collapsed)
    runs = {name: value["responses"] for name, value in done.items()}
    words = [
        "unresolved" if name in errors else "collapsed" if name in collapsed else "finished"
        for name in outcomes
    ]
    peaks = tables.peaks_table(list(outcomes), words, [runs.get(name, {}) for name in outcomes])
    leading = "peak_bearing_displacement" if model.placements() else "peak_roof_displacement"
    governing = pair_with_largest(peaks, leading)
    failure = (
        f"The solver did not finish {len(errors)} of the {len(outcomes)} histories ({listed(list(errors))}). "
        f"So there is no mean, and the envelope is a lower bound.{cause}"
        if errors
        else None
    )
    return {
        "mean": tables.over_pairs(peaks, "mean") if has_mean else None,
        "envelope": tables.over_pairs(peaks, "max"),
        "governing_pair": governing,
        "count": len(outcomes),
        "unresolved": len(errors),
        "collapsed": len(collapsed),
        "peaks": peaks,
        "orbits": tables.orbits_table(
            model, {name: value["orbits"] for name, value in done.items()}, governing
        ),
        "incomplete": failure,
        **tables.place_tables(model, done[governing]["floors"], runs, has_mean),
    }


def with_all_bounds(nominal: SuiteResult) -> SuiteResult:
    """Nothing is added unless both bounds have a result."""
    if not (nominal.bounds and (lower := nominal.bounds.lower) and (upper := nominal.bounds.upper)):
        return nominal
    runs = {"nominal": nominal, "lower bound": lower, "upper bound": upper}
    changes: dict[str, Any] = {
        f"{name}_across_bounds": tables.across_bounds(
            {run: getattr(each, name) for run, each in runs.items()}
        )
        for name in tables.BY_PLACE
        if getattr(nominal, name) is not None
    }
    for name in ("mean", "envelope"):
        changes[f"{name}_across_bounds"] = _largest([getattr(each, name) for each in runs.values()])
    return dataclasses.replace(nominal, **changes)


def _largest(runs: Sequence[SuitePeaks | None]) -> SuitePeaks | None:
    if not all(runs):
        return None
    every = {name: [getattr(each, name) for each in runs] for name in PEAKS}
    values: dict[str, Any] = {name: None if None in found else max(found) for name, found in every.items()}
    return SuitePeaks(**values)
