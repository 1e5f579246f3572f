"""What a worker does with one scaled pair."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from isobase._core import Array
from isobase.analyses.response.driver import time_step
from isobase.analyses.response.seismic_response import response_history
from isobase.analyses.seismic.many.finite_element import responses_of, warn_of_history
from isobase.models import Model
from isobase.models.bearings.layout import plan_of
from isobase.motions import Record

_ORBITS, _POINTS_IN_AN_ORBIT = 12, 800
_ORBIT_STEP = 0.02  # s
_MOST_ORBIT_VALUES = 5_000_000


@dataclass(frozen=True)
class PairCase:
    model: Model
    ground: Mapping[str, Record]
    factor: float
    dt: float | None


def by_direct_solver(case: PairCase) -> dict[str, Any]:
    from isobase.analyses.seismic.many.direct import DirectRuns  # slow to load

    runs, kept = DirectRuns(case.model, case.ground, case.dt), list[Array]()
    duration, count = max(each.duration for each in case.ground.values()), len(case.model.placements())
    stride = max(round(max(_ORBIT_STEP, 2 * count * duration / _MOST_ORBIT_VALUES) / runs.dt), 1)
    responses = runs.peaks(
        case.factor, lambda state: kept.append(state.bearing_displacement[..., ::stride].copy())
    )
    return {
        "responses": responses,
        "floors": dict(runs.heights),
        "gravity": runs.loads,
        "dt": runs.dt,
        "collapsed": False,
        "orbits": _orbits(case.model, np.concatenate(kept, axis=2).T, responses),
    }


def in_opensees(case: PairCase) -> dict[str, Any]:
    ground = {axis: record.scaled(factor=case.factor) for axis, record in case.ground.items()}
    dt = time_step(case.model, ground, case.dt)
    run = response_history(case.model, ground, dt, None)
    warn_of_history(run)
    responses = responses_of(run)
    return {
        "responses": responses,
        "floors": {floor.name: floor.height for floor in run.floors},
        "gravity": np.maximum(-run.bearings.force[0, :, 2], 0.0)
        if "bearing_compression" in responses
        else None,
        "dt": dt,
        "collapsed": run.overturned,
        "orbits": _orbits(case.model, run.bearings.displacement[..., :2], responses),
    }


def _orbits(model: Model, moved: Array, responses: Mapping[str, Array]) -> dict[int, Array]:
    """Of the bearing that moves furthest, and of some spread over the plan. `moved` is [step, bearing, 2]."""
    if not moved.shape[1]:
        return {}
    plan, chosen = plan_of(model.placements()), [int(responses["bearing_displacement"].argmax())]
    for _ in range(min(_ORBITS, len(plan)) - 1):
        chosen.append(int(np.linalg.norm(plan[:, None] - plan[chosen], axis=2).min(axis=1).argmax()))
    return {index: _thinned(moved[:, index]) for index in chosen}


def _thinned(orbit: Array) -> Array:
    """Evenly along the path, so that the quiet part of a record takes few points. The peak stays."""
    travel = np.linalg.norm(np.diff(orbit, axis=0, prepend=0.0), axis=1).cumsum()
    steps = np.searchsorted(travel, np.linspace(0, travel[-1], _POINTS_IN_AN_ORBIT)).clip(max=len(orbit) - 1)
    return np.asarray(orbit[np.unique([*steps, np.linalg.norm(orbit, axis=1).argmax()])], dtype=np.float32)
