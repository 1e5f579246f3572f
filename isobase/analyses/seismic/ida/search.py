"""What a worker does with one record: the least PGA at which each limit state is reached."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from isobase.analyses.response.driver import time_step
from isobase.analyses.response.history import ResponseHistory
from isobase.analyses.response.seismic_response import response_history
from isobase.analyses.seismic.many.finite_element import responses_of, warn_of_history
from isobase.analyses.seismic.many.peaks import PEAKS, Responses
from isobase.errors import AnalysisError
from isobase.models import Model
from isobase.motions import Record
from isobase.reference.lanes.intensity_search import FOLLOWED, first_crossing, scan_between


@dataclass(frozen=True)
class RecordCase:
    """`limits` has each limit state's thresholds, by the name of the peak. `pgas` are the scan's ends."""

    model: Model
    record: Record
    direction: str
    dt: float | None
    limits: Mapping[str, Mapping[str, float]]
    pgas: tuple[float, float]

    def peaks_in(self, responses: Responses) -> dict[str, float]:
        return {name: PEAKS[name].of(responses) for each in self.limits.values() for name in each}


class Run(NamedTuple):
    """Unless it is "finished", its peaks are lower bounds. One is "stopped" beyond every limit state."""

    outcome: Literal["finished", "stopped", "collapsed", "unresolved"]
    peaks: Mapping[str, float]
    cause: str = ""

    def utilisation(self, thresholds: Mapping[str, float]) -> float:
        """A collapse exceeds any limit. A solver failure exceeds only those that were exceeded before it."""
        used = max(self.peaks.get(name, 0.0) / limit for name, limit in thresholds.items())
        if self.outcome == "unresolved":
            return max(used, FOLLOWED) if used >= 1 else math.nan
        return math.inf if self.outcome == "collapsed" else used


def by_direct_solver(case: RecordCase) -> dict[str, Any]:
    from isobase.analyses.seismic.many.direct import DirectRuns  # slow to load

    wanted = {PEAKS[name].response for each in case.limits.values() for name in each}
    runs = DirectRuns(case.model, {case.direction: case.record}, case.dt, wanted)

    def run(pga: float) -> Run:
        try:
            return Run("finished", case.peaks_in(runs.peaks(pga / case.record.pga)))
        except AnalysisError as error:
            return Run("unresolved", {}, str(error))

    return _searched(case, run)


def in_opensees(case: RecordCase) -> dict[str, Any]:
    return _searched(case, functools.partial(_run_in_opensees, case))


def check_in_opensees(case: RecordCase) -> dict[str, Any]:
    """The utilisation of the case's one limit state, at its highest PGA. NaN if the solver fails."""
    [thresholds] = case.limits.values()
    return {"utilisation": _run_in_opensees(case, case.pgas[1], stops=False).utilisation(thresholds)}


def _searched(case: RecordCase, solve: Callable[[float], Run]) -> dict[str, Any]:
    runs: dict[float, Run] = {}

    def utilisation(thresholds: Mapping[str, float], pga: float) -> float:
        if pga not in runs:
            runs[pga] = solve(pga)
        return runs[pga].utilisation(thresholds)

    scan = scan_between(*case.pgas)
    found = {
        name: tuple(first_crossing(functools.partial(utilisation, each), scan))
        for name, each in case.limits.items()
    }
    return {"found": found, "runs": [[pga, *runs[pga]] for pga in sorted(runs)]}


def _run_in_opensees(case: RecordCase, pga: float, stops: bool = True) -> Run:
    ground, so_far = {case.direction: case.record.scaled(factor=pga / case.record.pga)}, dict[str, float]()

    def is_beyond_all(history: ResponseHistory) -> bool:
        so_far.update(case.peaks_in(responses_of(history)))
        return all(Run("stopped", so_far).utilisation(each) >= FOLLOWED for each in case.limits.values())

    try:
        dt = time_step(case.model, ground, case.dt)
        history = response_history(case.model, ground, dt, None, is_beyond_all if stops else None)
    except AnalysisError as error:
        return Run("unresolved", so_far, str(error))
    warn_of_history(history)
    peaks = case.peaks_in(responses_of(history))
    if history.overturned:
        return Run("collapsed", peaks)
    return Run("stopped" if history.was_stopped else "finished", peaks)
