"""What a result says of the limit states: which governs, the utilisations, and which are not watched."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from isobase._core import pd
from isobase._core.arrays import Array
from isobase._core.fields import shown, table
from isobase._core.warnings import warn
from isobase.analyses.collapse.limit_states import (
    BarRupture,
    BearingBuckling,
    BearingLimitState,
    BearingRupture,
    LimitState,
)
from isobase.analyses.collapse.outcomes import RunOutcome
from isobase.analyses.collapse.watch import LimitWatch, Utilisation

Status = Literal["governs", "watched", "partly watched", "warns only", "not watched"]
_EVERY_LIMIT_STATE = 'criteria = "all"'


@dataclass(frozen=True, kw_only=True)
class LimitCheck:
    """The largest utilisation of one limit state, which is met at 1."""

    utilisation: float | None = shown(default=None)
    location: str | None = None
    status: Status


def not_watched(watch: LimitWatch) -> dict[str, str]:
    """Each limit state that cannot end a run everywhere, with the key that would let it."""
    found = {}
    for each in watch.every_state:
        is_left_out = watch.options.criteria == "basic" and each.places and not _ever_counts(each)
        if keys := [key for key in (each.needs(), _EVERY_LIMIT_STATE if is_left_out else None) if key]:
            found[each.name] = " and ".join(keys)
    return found


def _ever_counts(state: LimitState) -> bool:
    return state.counts(after_loss=False) or state.counts(after_loss=True)


def not_watched_in_words(keys: Mapping[str, str]) -> list[str]:
    listed = "; ".join(f"{name} (needs {key})" for name, key in keys.items())
    return [f"Not watched: {listed}."] if keys else []


def warn_of_unwatched_bearings(watch: LimitWatch) -> None:
    for each in watch.every_state:
        if isinstance(each, BearingLimitState) and _ever_counts(each) and (key := each.needs()):
            warn(
                f"{each.name.capitalize()} is not watched where the data is missing, so the answer may be "
                f"unsafe. Give the bearings' {key}."
            )


def limit_checks(
    watch: LimitWatch, utilisation: Utilisation, status: RunOutcome, *, after_loss: bool
) -> dict[str, LimitCheck]:
    checks = {}
    for state in (each for each in watch.every_state if each.places or each.needs()):
        worst = watch.worst(utilisation, state.name) if state.name in utilisation else None
        counts = state.counts(after_loss=after_loss)
        if worst is None or (state.needs() and not isinstance(state, BearingLimitState)):
            checks[state.name] = LimitCheck(status="not watched")
        elif state.name == status.limit_state:
            checks[state.name] = LimitCheck(utilisation=worst[0], location=status.location, status="governs")
        else:
            shown_as: Status = (
                "warns only" if not counts else "partly watched" if state.needs() else "watched"
            )
            checks[state.name] = LimitCheck(utilisation=worst[0], location=worst[1], status=shown_as)
    return checks


def uncounted_excess(
    watch: LimitWatch, utilisation: Utilisation, *, after_loss: bool
) -> dict[str, tuple[float, str]]:
    """The limit states that were exceeded without ending the run, with the utilisation and its place."""
    names = [name for name, each in watch.states.items() if not each.counts(after_loss=after_loss)]
    found = {name: watch.worst(utilisation, name) for name in names if name in utilisation}
    return {name: worst for name, worst in found.items() if worst and worst[0] > 1 + 1e-9}


def warn_of_excess(watch: LimitWatch, name: str, used: float, place: str, where: str = "") -> None:
    state, remedy = watch.states[name], not_watched(watch).get(name)
    if remedy is None and any(state.in_basic):
        remedy = _EVERY_LIMIT_STATE
    advice = f" To count it, set {remedy}." if remedy else ""
    warn(
        f"{name.capitalize()}{where}: {state.wording(place)}, and went on to {used:.3g} times that. This "
        f"does not end the run, so the frame may give way sooner.{advice}"
    )


def peak_bar_strain(watch: LimitWatch, utilisation: Utilisation) -> float | None:
    state = watch.states.get(BarRupture.name)
    return float(utilisation[state.name].max()) * state.strain if isinstance(state, BarRupture) else None


def bearing_utilisations(watch: LimitWatch, utilisation: Utilisation) -> dict[str, Array]:
    """NaN for a bearing that is lost, or lacks the data."""
    states = {"buckling": BearingBuckling, "rupture": BearingRupture}
    return {column: watch.at_places(utilisation, state.name) for column, state in states.items()}


def bearing_table(watch: LimitWatch, columns: Mapping[str, Any]) -> pd.DataFrame | None:
    if np.isnan(columns["buckling"]).all() and np.isnan(columns["rupture"]).all():
        return None
    points = watch.layout.grid.points.values()
    plan = {
        "name": [each.name for each in points],
        "x": [each.x for each in points],
        "y": [each.y for each in points],
    }
    return table({**plan, "lost": [each.name in watch.lost for each in points], **columns}, x="m", y="m")


def verdict_fields(
    watch: LimitWatch, status: RunOutcome, utilisation: Utilisation, *, after_loss: bool
) -> dict[str, Any]:
    """The fields of a `LimitStateResult` that tell how a run ended. Warns of what they cannot vouch for."""
    warn_of_unwatched_bearings(watch)
    fields = {key: getattr(status, key) for key in ("outcome", "criterion", "limit_state", "location")}
    fields["not_watched"] = not_watched(watch)
    if not utilisation or status.outcome == "unresolved":
        return fields
    for name, worst in uncounted_excess(watch, utilisation, after_loss=after_loss).items():
        warn_of_excess(watch, name, *worst)
    return fields | {
        "limit_states": limit_checks(watch, utilisation, status, after_loss=after_loss),
        "peak_bar_strain": peak_bar_strain(watch, utilisation),
        "bearing_utilisation": bearing_table(watch, bearing_utilisations(watch, utilisation)),
    }
