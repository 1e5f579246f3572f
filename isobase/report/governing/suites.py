"""A scaled suite and a horizontal IDA."""

from __future__ import annotations

from collections.abc import Iterator

from isobase.analyses.seismic.ida.result import IDAResult
from isobase.analyses.seismic.many.options import AGREEMENT
from isobase.analyses.seismic.many.peaks import PEAKS
from isobase.analyses.seismic.suite.result import SuiteResult, pair_with_largest
from isobase.report.governing.bearings import buckling_row, limit_rows, sliding_count
from isobase.report.governing.registry import governing, stopped_early, study_value
from isobase.report.governing.row import Row, Verdict, not_checked

_SUMMARISED = (
    "peak_bearing_displacement",
    "peak_base_shear",
    "peak_bearing_uplift",
    "peak_drift_ratio",
    "peak_floor_acceleration",
    "peak_damper_force",
)


@governing(SuiteResult, "Mean and envelope")
def suite_peaks(result: SuiteResult) -> Iterator[Row]:
    if result.collapsed:
        note = f"The structure overturned or collapsed under {result.collapsed} of the {result.count} pairs."
        yield Row("Overall stability", note=note, ruling=Verdict.FAIL, leads=True)
    for name in _SUMMARISED:
        peak, leads = PEAKS[name], name == _SUMMARISED[0]
        if (envelope := getattr(result.envelope, name)) is None:
            continue
        subject, under = f"Largest {peak.words}", pair_with_largest(result.peaks, name)
        if result.mean:
            over = f"{result.count} pair{'s' * (result.count > 1)}"
            yield Row(f"{subject}, mean", over, getattr(result.mean, name), peak.unit, leads=leads)
        note = "" if result.mean else "A lower bound, since not every history was finished."
        yield Row(
            f"{subject}, envelope", under if envelope else "", envelope, peak.unit, note=note, leads=leads
        )
    if estimate := result.estimate:
        note = f"At {estimate.period:.2f} s and {100 * estimate.damping:.0f} % damping, without twist."
        place = f"along {estimate.direction}"
        yield Row("Equivalent-linear displacement", place, estimate.displacement, "mm", note=note, leads=True)


@governing(SuiteResult, "Bearing limits")
def suite_limits(result: SuiteResult) -> Iterator[Row]:
    if result.bearings is None:
        return
    limits, count, sliding = result.limits, len(result.bearings), sliding_count(result)
    on = "mean" if study_value(result, "limits_on") == "mean" and result.mean else "envelope"
    yield from limit_rows(limits, count, ("displacement", "tension", "compression"), f", {on}", sliding)
    if limits is not None and sliding < count:
        yield from limit_rows(limits, count - sliding, ("gravity_compression",))
        yield buckling_row(list(limits["name"]), limits.get("buckling_ratio"), count - sliding)


@governing(SuiteResult, "Scaling")
def suite_scaling(result: SuiteResult) -> Iterator[Row]:
    pair = pair_with_largest(result.factors, "factor")
    yield Row("Largest scale factor", pair, result.largest_factor)
    yield from _against_opensees(result, result.governing_pair)


@stopped_early.register
def _at_collapse(result: SuiteResult) -> str | None:
    return "A history stopped at the collapse." if result.collapsed else None


@governing(IDAResult, "Fragility")
def ida(result: IDAResult) -> Iterator[Row]:
    for name, curve in result.fragility.items():
        quantity = f"Median {result.intensity_measure} at '{name}'"
        if curve.dispersion is None:
            yield Row(
                quantity, curve.criterion, note=curve.reason or "", ruling=Verdict.NOT_CHECKED, leads=True
            )
            continue
        bounds = curve.median_interval if curve.has_useful_interval() else None
        note = (
            f"95 % confidence, from {curve.count} records." if bounds else "Too few records for an interval."
        )
        note += f" The dispersion is {curve.dispersion:.2f}."
        note += f" Censored: {curve.censored}." * bool(curve.censored)
        note += f" Unresolved: {curve.unresolved}." * bool(curve.unresolved)
        yield Row(quantity, curve.criterion, curve.median, "g", None, True, bounds, note, leads=True)
        if curve.annual_rate is not None:
            yield Row(
                f"Probability of '{name}' in 50 years",
                value=curve.probability_in_50_years,
                unit="%",
                bounds=curve.probability_in_50_years_interval,
                note=f"95 % confidence. The annual rate is {curve.annual_rate:.2g}.",
                leads=True,
            )
    yield from _against_opensees(result, "")


def _against_opensees(result: SuiteResult | IDAResult, place: str) -> Iterator[Row]:
    """A disagreement puts the numbers in doubt, and is no failure of the structure."""
    quantity, difference = "Direct solver against OpenSees", result.reference_difference
    if result.solved_by == "OpenSees":
        return
    if difference is None:
        yield not_checked(quantity, "OpenSees gave no history to compare with.")
    else:
        ruling = Verdict.INCONCLUSIVE if difference > AGREEMENT else None
        yield Row(quantity, place, difference, "%", note="The largest difference of a peak.", ruling=ruling)
