"""From each record's search to the tables of an IDA, and to each limit state's fragility."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from isobase._core import pd, table, warn
from isobase.analyses.seismic.ida.limit_states import Thresholds
from isobase.analyses.seismic.ida.result import LimitFragility
from isobase.analyses.seismic.many.options import listed
from isobase.analyses.seismic.many.peaks import PEAKS
from isobase.batch import Outcome
from isobase.motions import HazardCurve
from isobase.postproc.fragility.bounds import CollapseBounds
from isobase.postproc.fragility.from_intensities import FEWEST_RECORDS, fit_bounds
from isobase.postproc.fragility.inputs import RESAMPLES, checked_bootstrap
from isobase.units import g

_POINTS = 60


@dataclasses.dataclass(frozen=True)
class Searched:
    """One record's search. Its intensity is `per_pga` times its PGA."""

    name: str
    per_pga: float
    outcome: Outcome

    def found(self, state: str, highest: float) -> tuple[str, float, float]:
        """The outcome, and the bounds on the PGA."""
        low, high = self.outcome.value["found"][state] if self.outcome.value else (0.0, math.inf)
        if math.isinf(low):
            return "censored", highest, high
        return "reached" if low == high else "unresolved", low, high

    def runs(self) -> list[list[Any]]:
        return self.outcome.value["runs"] if self.outcome.value else []


def intensities_table(searches: Sequence[Searched], states: Sequence[str], highest: float) -> pd.DataFrame:
    rows = [
        {
            "limit_state": state,
            "record": each.name,
            "outcome": outcome,
            "intensity": pga * each.per_pga,
            "at_most": most * each.per_pga if outcome == "unresolved" else math.nan,
            "pga": pga,
        }
        for state in states
        for each in searches
        for outcome, pga, most in [each.found(state, highest)]
    ]
    found = table(rows, intensity="g", at_most="g", pga="g")
    found["at_most"] = found["at_most"].replace(math.inf, math.nan)
    idle = {"at_most": found["at_most"].isna().all(), "pga": all(each.per_pga == 1 for each in searches)}
    found.attrs["shown_columns"] = [name for name in found if not idle.get(str(name))]
    return found


def curves_table(searches: Sequence[Searched], watched: Sequence[str]) -> pd.DataFrame:
    rows = [
        {"record": each.name, "intensity": pga * each.per_pga, "outcome": outcome}
        | {name: peaks.get(name, math.nan) for name in watched}
        for each in searches
        for pga, outcome, peaks, _ in each.runs()
    ]
    return table(rows, intensity="g", **{name: PEAKS[name].unit for name in watched})


def warn_of_runs(searches: Sequence[Searched]) -> None:
    failed = {each.name: run[3] for each in searches for run in each.runs() if run[1] == "unresolved"}
    if failed:
        warn(
            f"The solver did not finish some runs under {listed(list(failed))}. Such a run reaches only the "
            f"limit states that it had reached by then. One cause: {next(iter(failed.values()))}"
        )
    if fell := [each.name for each in searches if any(run[1] == "collapsed" for run in each.runs())]:
        warn(
            f"The structure collapsed in some runs under {listed(fell)}. That counts as beyond any limit "
            "state."
        )


def fitted(
    name: str, state: Thresholds, rows: pd.DataFrame, hazard: HazardCurve | None, seed: int
) -> LimitFragility:
    """`rows` are those of `intensities_table` for this limit state."""
    unresolved, lower = (rows["outcome"] == "unresolved").to_numpy(), rows["intensity"].to_numpy()
    upper = np.where(rows["outcome"] == "reached", lower, rows["at_most"].fillna(math.inf))
    bounds = CollapseBounds(lower[None], upper[None], unresolved[None])
    curve = fit_bounds(bounds, checked_bootstrap(seed, RESAMPLES, 0.95))
    fields = {each.name: getattr(curve, each.name) for each in dataclasses.fields(curve)}
    subject, reached = f"Limit state '{name}'", len(rows) - curve.censored - curve.unresolved
    fix = "Add records, or raise highest_pga." if curve.censored else "Add records."
    if curve.reason:
        fields["reason"] = (
            f"A fit needs {FEWEST_RECORDS} records that reach it, and {reached} of the {len(rows)} did."
            if reached < FEWEST_RECORDS
            else "All records reach it at the same intensity, which gives no dispersion."
        )
        warn(
            f"{subject} has no fragility curve{' and no annual rate' * bool(hazard)}. {fields['reason']} "
            f"{fix}"
        )
    elif 2 * curve.censored > len(rows):
        warn(f"{subject}: over half of the records are censored, so the median rests on the fit alone.")
    if curve.unresolved:
        warn(
            f"{subject}: {listed(list(rows['record'][unresolved]))} stayed unresolved. The intervals hold "
            "either outcome."
        )
    if hazard and curve.median and curve.dispersion:
        fields |= vars(curve.risk(hazard))
        for text in hazard.coverage_warnings(curve.median, curve.dispersion):
            warn(f"{subject}: {text.replace(' of collapse', '')}")
    found = LimitFragility(thresholds=state.given(), criterion=state.in_words(), **fields)
    if found.dispersion and not found.has_useful_interval():
        warn(f"{subject}: too few records reach it to give its median a useful interval. {fix}")
    return found


def fragility_table(curves: Mapping[str, LimitFragility], intensities: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for name, curve in curves.items():
        own = intensities["intensity"][(intensities["limit_state"] == name) & (intensities["intensity"] > 0)]
        low, high = (own.min() / 2, own.max() * 1.5) if len(own) else (0.05 * g, 10 * g)
        for intensity in np.union1d(
            np.geomspace(low, high, _POINTS), curve.intensities[curve.intensities > 0]
        ).tolist():
            found = curve.at(intensity)
            least, most = found.interval or (math.nan, math.nan)
            rows.append(
                {
                    "limit_state": name,
                    "intensity": intensity,
                    "probability": found.value,
                    "low": least,
                    "high": most,
                    "empirical": float(curve.share_at(intensity)),
                }
            )
    return table(rows, intensity="g")
