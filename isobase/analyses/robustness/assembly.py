"""Puts a study's finished samples together as its result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from isobase._core import pd
from isobase._core.fields import table
from isobase._core.warnings import warn
from isobase.analyses.collapse.shapes import Shape
from isobase.analyses.collapse.single_run import unloading_warning
from isobase.analyses.collapse.verdict import not_watched, warn_of_unwatched_bearings
from isobase.analyses.collapse.watch import LimitWatch
from isobase.analyses.robustness.governing import mean_bearing_utilisation, warn_of_survivors
from isobase.analyses.robustness.result import RobustnessResult, scenario_table
from isobase.analyses.robustness.samples import Sample
from isobase.analyses.robustness.sampling import RandomInput
from isobase.analyses.robustness.scenario import sample_row, summarise
from isobase.postproc.bearings.limits import BearingLimits

_SHOWN_COLUMNS = [
    "sample",
    "record",
    "outcome",
    "isolator_displacement",
    "intact_load_factor",
    "damaged_load_factor",
    "limit_state",
    "location",
]


def assemble(
    groups: Sequence[Sequence[Sample]],
    watch: LimitWatch,
    random: Mapping[str, RandomInput],
    ranking: pd.DataFrame | None,
    limits: BearingLimits,
    seed: int,
) -> RobustnessResult:
    """Each group is the samples of one scenario."""
    scenarios, all_rows, lost = [], [], tuple(watch.lost)
    warn_of_unwatched_bearings(watch)
    for group in groups:
        rows = [sample_row(each, limits) for each in group]
        scenario, warnings = summarise(group, rows, seed)
        scenarios.append(scenario)
        all_rows += rows
        for text in warnings:
            warn(f"{scenario.label.capitalize()}: {text}" if len(groups) > 1 else text)
    survivors = [each for group in groups for each in group if each.survived]
    warn_of_survivors(survivors, watch)
    if relieved := sorted({name for each in survivors for name in each.capacities["relieved"]}):
        warn(unloading_warning(relieved))
    samples = table(
        all_rows,
        pga="g",
        isolator_displacement="mm",
        roof_displacement="mm",
        weight="kN",
        peak_bar_strain="%",
    )
    varied = [name for name in ("randomness", "pga") if samples[name].nunique() > 1]
    samples.attrs["shown_columns"] = varied + _SHOWN_COLUMNS
    return RobustnessResult(
        **vars(scenarios[0]),
        lost=lost,
        weakest_bearing=None if ranking is None else str(ranking["name"].iloc[0]),
        scenarios=tuple(scenarios),
        scenario_table=scenario_table(tuple(scenarios)),
        bearings=ranking,
        not_watched=not_watched(watch),
        random=random,
        bearing_utilisation=mean_bearing_utilisation(groups[0], watch),
        sample_table=samples,
        curves=_curves(survivors),
        shape=_median_shape(groups[0], lost),
    )


def _curves(survivors: Sequence[Sample]) -> pd.DataFrame:
    rows = [
        {
            "randomness": each.randomness,
            "pga": each.pga or np.nan,
            "sample": each.number,
            "state": state,
            **point,
        }
        for each in survivors
        for state in ("intact", "damaged")
        for point in each.capacities[state]["curve"]
    ]
    columns = ["randomness", "pga", "sample", "state", "load_factor", "peak_drop", "outcome", "limit_state"]
    return table(pd.DataFrame(rows, columns=columns), pga="g", peak_drop="mm")


def _median_shape(samples: Sequence[Sample], lost: tuple[str, ...]) -> Shape | None:
    fallen = [each for each in samples if each.survived and each.capacities["damaged"]["shape"] is not None]
    if not fallen:
        return None
    median = sorted(fallen, key=lambda each: each.capacities["damaged"]["load_factor"])[len(fallen) // 2]
    return Shape(median.frame, median.capacities["damaged"]["shape"], lost)
