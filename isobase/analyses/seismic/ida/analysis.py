"""Any model under each horizontal record, scaled up until it reaches each limit state."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator

from isobase import batch
from isobase._core import Usual, checks_keys, pd, table, warn
from isobase._core.quantities import Acceleration, Count, NonNegative, Positive, Time
from isobase.analyses.base import Analysis
from isobase.analyses.cases import map_cases
from isobase.analyses.seismic.ida import fitting, search
from isobase.analyses.seismic.ida.limit_states import Thresholds
from isobase.analyses.seismic.ida.result import IDAResult
from isobase.analyses.seismic.many import options
from isobase.analyses.seismic.many.finite_element import responses_at_rest
from isobase.analyses.seismic.many.peaks import AXIAL, PEAKS, why_lacking
from isobase.batch.fingerprint import fingerprint
from isobase.batch.in_process import in_process
from isobase.errors import AnalysisError, InputError
from isobase.models import Model
from isobase.motions import RecordPair, response_spectrum
from isobase.motions.hazard.spectral import IntensityHazardInput, SpectralHazardCurve
from isobase.motions.inputs import RecordSuiteInput
from isobase.motions.suites import distinct_names
from isobase.reference.lanes.intensity_search import RESOLUTION, SCAN_RANGE, SCAN_RATIO
from isobase.units import g

_USUAL_RUNS = 20  # for each record and limit state


def _horizontals(given: Any) -> Any:
    if not isinstance(given, list | tuple):
        return given
    return [each for part in given for each in ((part.x, part.y) if isinstance(part, RecordPair) else [part])]


class IDA(options.SolverOptions, Analysis[IDAResult]):
    """Incremental dynamic analysis: the least intensity at which each record reaches each limit state."""

    kind: ClassVar[str] = "ida"

    records: Annotated[RecordSuiteInput, BeforeValidator(_horizontals)]
    """A folder, a glob, a zip, a table such as `{ generated = 10 }`, or a list of these. Each horizontal
    component is one record."""
    limit_states: Mapping[str, Thresholds]
    """Each by a name of your own, such as `limit_states.moat = { peak_bearing_displacement = "350 mm" }`."""
    intensity: Literal["pga", "sa"] = "pga"
    """The PGA, or the spectral acceleration at `period` and 5 % damping."""
    period: Annotated[Positive[Time], Usual("0.01 s", "20 s", most="100 s")] | None = None
    """The period of the spectral acceleration, such as the effective period."""
    direction: Literal["x", "y"] = "x"
    """The axis along which each record acts."""
    highest_pga: Annotated[Positive[Acceleration], Usual("1.1 g", "20 g", most="100 g")] = 10 * g
    """A record that has not reached a limit state at this PGA is censored, whichever the `intensity`."""
    lowest_pga: Annotated[Positive[Acceleration], Usual("0.001 g", "3 g")] | None = None
    """About where the scan starts: by default 1/200 of the highest. A higher start saves runs in OpenSees."""
    hazard: IntensityHazardInput | None = None
    """The site's hazard curve for this `intensity`, which gives each limit state's annual rate."""
    seed: NonNegative[Count] = 0
    """Of the resamples behind the intervals."""

    @checks_keys
    def _check_search(self) -> Self:
        if not self.limit_states:
            raise InputError(
                'limit_states: give at least one, such as moat = { peak_bearing_displacement = "350 mm" }'
            )
        if self.intensity == "sa" and self.period is None:
            raise InputError('period: is missing. intensity = "sa" is the spectral acceleration at a period')
        if self.intensity == "pga" and self.period is not None:
            raise InputError('period: has no effect on the PGA. Give intensity = "sa", or leave period out')
        if self.lowest_pga and self.lowest_pga >= self.highest_pga:
            raise InputError(f"lowest_pga: must be below highest_pga, {self.highest_pga / g:g} g")
        for record in self.records:
            if not record.pga:
                raise InputError(
                    f"records: {record.name} is zero throughout, and cannot be scaled. Leave it out"
                )
        return self

    def check(self, model: Model) -> None:
        if self.direction not in model.shaking_directions():
            raise InputError(f"direction: this '{model.kind}' cannot be shaken along {self.direction}")
        self._check_solver(model)
        faults = [
            f"limit_states.{name}.{peak}: this '{model.kind}' has no such peak, since {why}"
            for name, state in self.limit_states.items()
            for peak in state.given()
            if (why := why_lacking(model, peak))
        ]
        if faults:
            raise InputError("\n".join(faults))

    def _run(self, model: Model, runner: batch.Runner | None) -> IDAResult:
        for text in (text for record in self.records for text in record.warnings):
            warn(text)
        self._check_at_rest(model)
        names = distinct_names([each.name for each in self.records])
        limits = {name: each.given() for name, each in self.limit_states.items()}
        pgas = self.lowest_pga or self.highest_pga / SCAN_RANGE, self.highest_pga
        work = [
            search.RecordCase(model, each, self.direction, self.dt, limits, pgas) for each in self.records
        ]
        grounds = [{str(self.direction): each} for each in self.records]
        is_direct, where = self._plan(model, grounds, _USUAL_RUNS * len(limits), runner)
        solve, digest = search.by_direct_solver if is_direct else search.in_opensees, fingerprint(model)
        keys = [_key(each, digest) for each in work]
        outcomes = map_cases(
            where, solve, work, keys=keys, label="records", tell=options.by_name(names)
        ).outcomes
        searches = list(map(fitting.Searched, names, self._per_pga(), outcomes))
        failure = _failure(searches)
        fitting.warn_of_runs(searches)
        rows = fitting.intensities_table(searches, list(limits), self.highest_pga)
        hazard = self.hazard.as_levels() if isinstance(self.hazard, SpectralHazardCurve) else self.hazard
        curves = {
            name: fitting.fitted(name, state, rows[rows["limit_state"] == name], hazard, self.seed)
            for name, state in self.limit_states.items()
        }
        comparison = (
            _checked(dict(zip(names, work, strict=True)), rows, digest, runner) if is_direct else None
        )
        differences = [] if comparison is None else comparison["difference"].dropna().abs().tolist()
        return IDAResult(
            fragility=curves,
            intensity_measure=f"Sa({self.period:g} s)" if self.period else "PGA",
            count=len(names),
            solved_by="direct solver" if is_direct else "OpenSees",
            reference_difference=max(differences, default=None),
            comparison=comparison,
            intensities=rows,
            curves=fitting.curves_table(
                searches, list({peak: 0 for each in limits.values() for peak in each})
            ),
            fragility_curves=fitting.fragility_table(curves, rows),
            _assumed=tuple(self._assumptions(pgas[0], is_direct)),
            incomplete=failure,
        )

    def _check_at_rest(self, model: Model) -> None:
        axial = [
            (name, peak, limit)
            for name, state in self.limit_states.items()
            for peak, limit in state.given().items()
            if PEAKS[peak].response in AXIAL
        ]
        at_rest = responses_at_rest(model) if axial else {}
        for name, peak, limit in axial:
            if (found := PEAKS[peak].of(at_rest)) >= limit:
                raise InputError(
                    f"limit_states.{name}.{peak}: gravity alone gives {found / limit:.3g} times this. Raise "
                    "it: the peak includes the gravity load"
                )

    def _per_pga(self) -> list[float]:
        return [
            float(response_spectrum(each, self.period)) / each.pga if self.period else 1.0
            for each in self.records
        ]

    def _assumptions(self, lowest: float, is_direct: bool) -> Iterator[str]:
        yield (
            f"Each horizontal component is one record, and acts alone along {self.direction}. Two components "
            "of one recording count as independent. The records' shapes do not change with the intensity."
        )
        yield (
            f"The scan rises by a factor of {SCAN_RATIO:g} from a PGA of about {lowest / g:.2g} g, and the "
            f"first step that reaches a limit state is narrowed to {100 * RESOLUTION:g} %. A response that "
            "passes a threshold and returns within one step is missed. At a PGA of "
            f"{self.highest_pga / g:.3g} g a record is censored."
        )
        yield (
            "The fragility curve is lognormal, fitted by likelihood with the censored records. Intervals are "
            "at 95 %, and hold only the scatter between records: the structure and the thresholds are exact. "
            "An unresolved run is never a collapse."
        )
        yield from options.of_generated(self.records)
        if self.hazard:
            yield (
                "The annual rate takes the hazard curve as exact, and as straight on log-log axes between "
                "points."
            )
        yield options.DIRECT_IN_WORDS if is_direct else options.OPENSEES_IN_WORDS
        yield options.PEAKS_IN_WORDS


def _key(case: search.RecordCase, model: str) -> dict[str, Any]:
    return {**vars(case), "record": [case.record.name, case.record.digest], "model": model}


def _failure(searches: Sequence[fitting.Searched]) -> str | None:
    """Of searches that ended with no answer at all, as when a worker dies."""
    lost = {
        each.name: str(each.outcome.error).partition("\n")[0] for each in searches if not each.outcome.value
    }
    causes = [*lost.values(), *(run[3] for each in searches for run in each.runs())]
    if all(run[1] == "unresolved" for each in searches for run in each.runs()):
        raise AnalysisError(f"every run of the IDA is unresolved: {causes[0]}")
    if not lost:
        return None
    return f"The search failed under {options.listed(list(lost))}, which count as unresolved: {causes[0]}"


def _checked(
    work: Mapping[str, search.RecordCase], rows: pd.DataFrame, model: str, runner: batch.Runner | None
) -> pd.DataFrame | None:
    """OpenSees's response where the direct solver has the lowest intensity of each limit state."""
    reached = rows[rows["outcome"] == "reached"]
    lowest = reached.loc[reached.groupby("limit_state", sort=False)["intensity"].idxmin()]
    if lowest.empty:
        return None
    cases = [
        dataclasses.replace(work[name], limits={state: work[name].limits[state]}, pgas=(pga, pga))
        for state, name, pga in lowest[["limit_state", "record", "pga"]].itertuples(index=False)
    ]
    outcomes = map_cases(
        in_process(runner),
        search.check_in_opensees,
        cases,
        keys=[_key(each, model) for each in cases],
        label="checks in OpenSees",
        tell=options.by_name(list(lowest["record"])),
    ).outcomes
    used = [each.value["utilisation"] if each.value else math.nan for each in outcomes]
    for state, name, share in zip(lowest["limit_state"], lowest["record"], used, strict=True):
        if math.isnan(share):
            warn(f"Limit state '{state}': OpenSees could not check the direct solver under {name}.")
        elif abs(share - 1) > options.AGREEMENT:
            warn(
                f"Limit state '{state}': under {name}, OpenSees reaches {share:.3g} times the threshold "
                "where the direct solver just reaches it. The response may jump there, or need a shorter dt."
            )
    columns = {key: list(lowest[key]) for key in ("limit_state", "record", "intensity")}
    differences = [each - 1 for each in used]
    return table(
        {**columns, "opensees_over_threshold": used, "difference": differences}, intensity="g", difference="%"
    )
