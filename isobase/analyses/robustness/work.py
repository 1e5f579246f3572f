"""What a worker does with one sample. Answers are plain data, for the store."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from isobase._core import Stated
from isobase.analyses.collapse.options import PushoverOptions, RemovalOptions
from isobase.analyses.collapse.outcomes import SURVIVED, RunOutcome
from isobase.analyses.collapse.stages.capacity import Capacities, Capacity
from isobase.analyses.collapse.stages.demand import Demand, SeismicDemand
from isobase.analyses.collapse.stages.preload import first_failure, load_frame
from isobase.analyses.collapse.stages.push import Target
from isobase.analyses.collapse.verdict import (
    bearing_utilisations,
    limit_checks,
    peak_bar_strain,
    uncounted_excess,
)
from isobase.analyses.collapse.watch import LimitWatch
from isobase.batch.user_code import is_users
from isobase.models import IsolatedFrame
from isobase.motions import Record

Data = dict[str, Any]


@dataclass(frozen=True)
class DemandCase:
    """Without a record, the demand is gravity's alone."""

    frame: IsolatedFrame
    options: PushoverOptions
    record: Record | None
    pgas: tuple[float, ...]

    def key(self) -> Data:
        record = self.record and self.record.digest
        return {
            **frame_key(self.frame),
            "options": self.options.inputs(),
            "record": record,
            "pgas": self.pgas,
        }


@dataclass(frozen=True)
class CapacityCase:
    """Of a frame that `has_failed` in its time history, only the first limit state is sought."""

    frame: IsolatedFrame
    options: RemovalOptions
    roof_displacement: float | None
    lost: tuple[str, ...]
    curve_points: int
    has_failed: bool = False

    def key(self) -> Data:
        return {**vars(self), **frame_key(self.frame), "options": self.options.inputs()}


def frame_key(frame: IsolatedFrame) -> Data:
    """With the class of a user's own kind of bearing, so that a change in its code makes another case."""
    kinds = dict.fromkeys(map(type, frame.named_bearings().values()))
    own = [each for each in kinds if is_users(each.__module__)]
    return {"frame": frame.inputs(), **({"bearing_kinds": own} if own else {})}


def ended(status: RunOutcome) -> Data:
    return {key: getattr(status, key) for key in ("outcome", "criterion", "limit_state", "location")}


def find_demands(case: DemandCase) -> Data:
    """Under "demands", one for each PGA."""
    if (record := case.record) is None:
        return {"demands": [_under_gravity(case)]}
    demands = SeismicDemand(case.frame, case.options)
    return {"demands": [_demand_data(demands.under(record.scaled(pga=Stated(pga)))) for pga in case.pgas]}


def _under_gravity(case: DemandCase) -> Data:
    preload = load_frame(case.frame, case.options.replace(criteria="basic"), None)
    if preload.status != SURVIVED:
        return ended(SURVIVED)  # the capacities tell how it ends
    axial = np.array([each.force()[2] for each in preload.structure.bearings])
    at_rest = {"displacement": 0 * axial, "energy": 0 * axial}
    return {
        **ended(SURVIVED),
        "bearings": {**at_rest, "compression": np.maximum(-axial, 0), "tension": np.maximum(axial, 0)},
    }


def _demand_data(demand: Demand | RunOutcome) -> Data:
    if isinstance(demand, RunOutcome):
        return ended(demand)
    bearings = {name: getattr(demand, name) for name in ("displacement", "energy", "compression", "tension")}
    peaks = {"roof_displacement": float(demand.floors[-1]), "isolator_displacement": float(demand.floors[0])}
    return {**ended(demand.status), **peaks, "bearings": bearings}


def find_capacities(case: CapacityCase) -> Data:
    target = Target("roof", case.roof_displacement) if case.roof_displacement else None
    if case.has_failed and target:
        return ended(first_failure(case.frame, case.options, target, case.lost) or SURVIVED)
    capacities = Capacities(case.frame, case.options, target, case.lost)
    if (factor := capacities.preload.collapse_factor) and target is None:  # both capacities lie below gravity
        capacities = Capacities(case.frame, case.options, None, case.lost, gravity=factor / 2)
    preload = capacities.preload
    if preload.status != SURVIVED:
        return ended(preload.status)
    intact = capacities.intact()
    if intact.load_factor is None:
        return ended(intact.status)
    damaged = capacities.damaged(intact.load_factor if intact.trials else None, case.curve_points)
    if damaged.load_factor is None:
        return ended(damaged.status)
    watch = capacities.watch
    excess = uncounted_excess(watch, damaged.utilisation, after_loss=True)
    return {
        **ended(damaged.status),
        "intact": _capacity_data(intact, capacities.intact_watch, after_loss=False),
        "damaged": {
            **_capacity_data(damaged, watch, after_loss=True),
            "shape": damaged.shape(),
            "bearings": bearing_utilisations(watch, damaged.utilisation),
            "peak_bar_strain": peak_bar_strain(watch, damaged.utilisation),
            "excess": {name: list(worst) for name, worst in excess.items()},
        },
        "relieved": list(preload.relieved),
    }


def _capacity_data(capacity: Capacity, watch: LimitWatch, *, after_loss: bool) -> Data:
    checks = limit_checks(watch, capacity.utilisation, capacity.status, after_loss=after_loss)
    return {
        **ended(capacity.status),
        "load_factor": capacity.load_factor,
        "curve": capacity.curve(),
        "utilisation": {
            name: each.utilisation for name, each in checks.items() if each.utilisation is not None
        },
    }
