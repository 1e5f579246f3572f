"""Any model under pairs of records that are scaled to a design spectrum."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self, get_args

from pydantic import Field

from isobase import batch
from isobase._core import Stated, Usual, checks_keys, collecting, pd, table, warn
from isobase._core.quantities import Positive, Ratio, Time
from isobase.analyses.base import Analysis
from isobase.analyses.cases import map_cases
from isobase.analyses.seismic.many import options
from isobase.analyses.seismic.suite import assembly, cases, evidence, scaling, tables
from isobase.analyses.seismic.suite.estimate import design_estimates
from isobase.analyses.seismic.suite.result import SuiteResult
from isobase.batch.fingerprint import fingerprint
from isobase.batch.in_process import in_process
from isobase.errors import AnalysisError, InputError
from isobase.models import Model
from isobase.models.bearings.bounds import Side
from isobase.motions import Record
from isobase.motions.design_spectra.base import NO_COMPLIANCE
from isobase.motions.design_spectra.inputs import DesignSpectrumInput
from isobase.motions.pairs.inputs import PairsInput
from isobase.motions.pairs.pair import Measure
from isobase.motions.pairs.reading import warnings_of
from isobase.postproc import BearingLimits

_Period = Annotated[Positive[Time], Usual("0.01 s", "20 s", most="100 s")]
_ABOUT_THE_PERIOD = (0.75, 1.25)
_FEWEST_FOR_A_MEAN = 7
_MOST_USUAL_DAMPING = 0.3


class Suite(options.SolverOptions, Analysis[SuiteResult]):
    """Pairs of records, scaled to a design spectrum, and the mean and the envelope of the response."""

    kind: ClassVar[str] = "suite"

    records: PairsInput
    """A folder, a glob or a zip, whose components are paired by their names. Or a list of these and of pairs
    such as `{ x = "a.AT2", y = "b.AT2" }`, or `{ table = "pairs.csv" }`, or `{ generated = 7 }`."""
    target: DesignSpectrumInput
    """The design spectrum. The pairs are scaled to it at 5 % damping."""
    periods: tuple[_Period, _Period] | None = None
    """The shortest and the longest period of the scaling. By default 0.75 and 1.25 times the effective
    period, across any bounds."""
    measure: Measure = "srss"
    """How the two horizontal spectra of a pair make one."""
    ratio: Annotated[Positive[Ratio], Usual("0.3", "5", most="20")] = 1.0
    """The mean spectrum is nowhere below the target times this."""
    factor_limit: Annotated[Ratio, Field(gt=1)] = 4.0
    """A factor above this, or below its inverse, is warned of."""
    vertical: bool = True
    """Apply each pair's vertical, with the pair's factor, if the model can be shaken vertically."""
    limits: BearingLimits = BearingLimits()
    """The limits that the bearings of known size are checked against."""
    limits_on: Literal["envelope", "mean"] = "envelope"
    """Which of each bearing's demands is held against the limits."""

    @checks_keys
    def _check_scaling(self) -> Self:
        if self.periods:
            if self.periods[0] > self.periods[1]:
                raise InputError("periods: give the shortest period first, and then the longest")
            with collecting():  # the run warns
                scaling.target_over(self.target, self.periods)
        for pair in self.records:
            flat = [pair.x.pga, pair.y.pga]
            if not (all(flat) if self.measure == "geometric-mean" else any(flat)):
                raise InputError(
                    f"records: {pair.name} has a spectrum of zero, and cannot be scaled. Leave it out"
                )
        return self

    def check(self, model: Model) -> None:
        if not set(model.shaking_directions()) >= {"x", "y"}:
            raise InputError(
                f"a suite shakes along x and y, and this '{model.kind}' cannot be shaken so. Use an "
                "isolation layer, a shear building or a frame with bays both ways"
            )
        self._check_solver(model)
        if not self.periods and not model.placements():
            raise InputError(
                "periods: is missing. A model without bearings has no effective period: "
                'give ["0.2 s", "1.5 s"], say'
            )

    def _run_at_bounds(self, model: Model, runner: batch.Runner | None, doubted: list[str]) -> SuiteResult:
        """All three runs have the same scaled records."""
        if self.periods:
            return assembly.with_all_bounds(super()._run_at_bounds(model, runner, doubted))
        periods = self._default_periods([model.at_bound(side) for side in get_args(Side)])
        return self.replace(periods=tuple(map(Stated, periods)))._run_at_bounds(model, runner, doubted)

    def _default_periods(self, models: Sequence[Model]) -> tuple[float, float]:
        try:
            with collecting():
                found = [each.period for model in models for each in design_estimates(model, self.target)]
        except AnalysisError as error:
            raise InputError(f"periods: give them. There is no effective period, since {error}") from None
        low, high = _ABOUT_THE_PERIOD[0] * min(found), _ABOUT_THE_PERIOD[1] * max(found)
        try:
            with collecting():
                scaling.target_over(self.target, (low, high))
        except InputError as error:
            raise InputError(f"{error}. They are by default {low:.3g} to {high:.3g} s") from None
        return low, high

    def _run(self, model: Model, runner: batch.Runner | None) -> SuiteResult:
        names, grounds = [pair.name for pair in self.records], self._grounds(model)
        periods = self.periods or self._default_periods([model])
        scaled = scaling.scaled_to(self.records, self.target, periods, self.measure, self.ratio)
        scaling.warn_of_factors(names, scaled.factors, self.factor_limit)
        is_direct, where = self._plan(model, grounds, 1, runner)
        work = [
            cases.PairCase(model, *each, self.dt)
            for each in zip(grounds, scaled.factors.tolist(), strict=True)
        ]
        digest = fingerprint(model)
        keys = [_key(name, case, digest) for name, case in zip(names, work, strict=True)]
        solve = cases.by_direct_solver if is_direct else cases.in_opensees
        outcomes = map_cases(
            where, solve, work, keys=keys, label="pairs", tell=options.by_name(names)
        ).outcomes
        fields = assembly.history_fields(model, dict(zip(names, outcomes, strict=True)))
        fields |= {"comparison": None, "reference_difference": None}
        worst = names.index(fields["governing_pair"])
        if is_direct:
            fields |= _checked(work[worst], keys[worst], outcomes[worst].value["responses"], runner)
        runs = [each.value["responses"] for each in outcomes if each.status == "done"]
        on_mean = self.limits_on == "mean" and fields["mean"] is not None
        limits = evidence.against_limits(model, self.limits, runs, outcomes[worst].value["gravity"], on_mean)
        evidence.warn_of_uplift(model, runs)
        within = None if limits is None else bool(limits["within_limits"].all())
        unpaired = [{"file": name, "reason": why} for pair in self.records for name, why in pair.unpaired]
        return SuiteResult(
            period_range=periods,
            common_factor=scaled.common,
            largest_factor=float(scaled.factors.max()),
            within_limits=None if within and fields["mean"] is None else within,
            solved_by="direct solver" if is_direct else "OpenSees",
            pairs=tables.pairs_table(self.records, grounds),
            unpaired=table(unpaired) if unpaired else None,
            factors=self._factors_table(scaled, outcomes),
            limits=limits,
            spectra=scaled.spectra_table(names),
            _assumed=tuple(self._assumptions(grounds, is_direct, limits is not None, on_mean)),
            **self._estimate_fields(model, fields["floors"]),
            **fields,
        )

    def _grounds(self, model: Model) -> list[dict[str, Record]]:
        axes = "xyz" if self.vertical and "z" in model.shaking_directions() else "xy"
        for text in warnings_of(self.records):
            warn(text)
        without = [pair.name for pair in self.records if pair.z is None]
        if "z" in axes and 0 < len(without) < len(self.records):
            warn(f"There is no vertical for {options.listed(without)}, unlike for the other pairs.")
        if len(self.records) < _FEWEST_FOR_A_MEAN:
            warn(
                f"With fewer than {_FEWEST_FOR_A_MEAN} pairs, codes design for the envelope and not the mean."
            )
        return [
            {axis: each for axis, each in pair.components().items() if axis in axes} for pair in self.records
        ]

    def _factors_table(self, scaled: scaling.Scaling, outcomes: Sequence[batch.Outcome]) -> pd.DataFrame:
        columns = {
            "pair": [pair.name for pair in self.records],
            "own_factor": scaled.own,
            "factor": scaled.factors,
            "scaled_pga": scaled.factors * [max(pair.x.pga, pair.y.pga) for pair in self.records],
            "scaled_pgv": scaled.factors * [max(pair.x.pgv, pair.y.pgv) for pair in self.records],
            "dt": [each.value["dt"] if each.status == "done" else math.nan for each in outcomes],
        }
        return table(columns, scaled_pga="g", scaled_pgv="m/s", dt="s")

    def _estimate_fields(self, model: Model, floors: pd.DataFrame) -> dict[str, Any]:
        try:
            found = design_estimates(model, self.target)
        except AnalysisError as error:
            if model.placements():
                warn(f"There is no equivalent-linear estimate, since {error}.")
            return {"estimate": None, "equivalent_linear": None}
        if (damping := max(each.damping for each in found)) > _MOST_USUAL_DAMPING:
            warn(
                f"The equivalent-linear estimate has {100 * damping:.0f} % damping. Above "
                f"{100 * _MOST_USUAL_DAMPING:g} % it is rough, and so are any default periods."
            )
        larger = max(found, key=lambda each: round(each.displacement, 9))
        return {"estimate": larger, "equivalent_linear": evidence.estimates_table(found, floors)}

    def _assumptions(
        self, grounds: Sequence[dict[str, Record]], is_direct: bool, has_limits: bool, on_mean: bool
    ) -> Iterator[str]:
        yield f"{self.target.description()} {NO_COMPLIANCE}"
        reach = "the target" if self.ratio == 1 else f"{self.ratio:g} times the target"
        yield (
            "A pair's own factor is the geometric mean of the target over its "
            f"{scaling.MEASURES[self.measure]} spectrum, at 5 % damping and {scaling.POINTS} periods. One "
            f"common factor then brings the mean spectrum to nowhere below {reach}. Any bounds have the same "
            "scaled records."
        )
        if self.measure == "srss":
            yield "Each component alone is then about 0.7 times that: check which ratio your code asks for."
        yield from options.of_generated(pair.x for pair in self.records)
        vertical = any("z" in each for each in grounds)
        yield (
            "Each pair is applied once, as the table of pairs has it, and is not rotated. "
            + ("The vertical has the pair's factor. " if vertical else "No vertical motion is applied. ")
            + "All components start at time zero. Each is linear between its own samples, and zero after its "
            "end."
        )
        yield options.DIRECT_IN_WORDS if is_direct else options.OPENSEES_IN_WORDS
        yield options.PEAKS_IN_WORDS
        yield (
            "The equivalent-linear estimate puts the whole target, without the ratio, along one axis of a "
            "rigid mass. Any friction has its value at high speed, and any damper's brace is rigid. The "
            "suite's displacement is the resultant of two components."
        )
        if has_limits:
            yield (
                f"The limits are held against the {'mean' if on_mean else 'envelope'}. "
                f"{self.limits.describe()}"
            )


def _key(name: str, case: cases.PairCase, model: str) -> dict[str, Any]:
    records = {axis: each.digest for axis, each in case.ground.items()}
    return {"pair": name, "records": records, "factor": case.factor, "dt": case.dt, "model": model}


def _checked(
    case: cases.PairCase, key: dict[str, Any], direct: Any, runner: batch.Runner | None
) -> dict[str, Any]:
    tell = options.by_name([key["pair"]])
    [exact] = map_cases(
        in_process(runner), cases.in_opensees, [case], keys=[key], label="check in OpenSees", tell=tell
    ).outcomes
    if exact.status != "done":
        cause = str(exact.error).partition("\n")[0]
        warn(f"OpenSees could not check the direct solver under {key['pair']}: {cause}")
        return {}
    return evidence.compared(direct, exact.value["responses"], key["pair"])
