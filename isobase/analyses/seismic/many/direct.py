"""Rigid floors under one ground motion at any scale, in the direct solver's lanes."""

from __future__ import annotations

import functools
from collections.abc import Callable, Collection, Mapping

import numpy as np

from isobase._core import Array
from isobase.analyses.response.driver import time_step
from isobase.analyses.seismic.many.peaks import AXIAL
from isobase.models import LinearSystem, Model
from isobase.models.bearings.axial_loads import gravity_loads
from isobase.models.bearings.buckling import BucklingRatios
from isobase.models.bearings.direct_laws import direct_laws
from isobase.motions import Record
from isobase.reference.lanes.histories import Histories
from isobase.reference.lanes.state import LaneState
from isobase.reference.lanes.system import LumpedSystem
from isobase.units import g


def lumped(model: Model) -> tuple[LinearSystem, LumpedSystem, Array | None]:
    """With each bearing's compression under gravity, if the bearings have a vertical stiffness."""
    linear, bearings, loads = model.linear_system(), model.placements(), None
    assert linear
    if (up := linear.influence.get("z")) is not None:
        # A bearing's motion along x and y under a twist gives its arm from the mass centre.
        twist = linear.bearing_motion[0, :2, next(iter(linear.freedoms.values()))["rotation"]]
        centre = bearings[0].x - twist[1], bearings[0].y + twist[0]
        loads = gravity_loads(bearings, g * float(up @ linear.mass @ up), centre)
    return linear, LumpedSystem.of(linear, direct_laws(bearings, "the direct solver", loads)), loads


class DirectRuns:
    """Only the `wanted` responses are read, or else all that the model has."""

    def __init__(
        self,
        model: Model,
        ground: Mapping[str, Record],
        dt: float | None,
        wanted: Collection[str] | None = None,
    ) -> None:
        linear, system, self.loads = lumped(model)
        self.heights, bearings = linear.heights, model.placements()
        self._vertical, self._directions = system.bearings.vertical, sorted(ground)
        self._stiffness = np.array([[each.vertical_stiffness] for each in bearings])
        self._buckling = BucklingRatios([each.bearing for each in bearings])
        floors = list(linear.freedoms.values())
        self._sway = np.array([[floor[axis] for floor in floors] for axis in "xy"])
        self._twist = [floor["rotation"] for floor in floors]
        self._masses = linear.mass.diagonal()[self._sway[0]]
        rise = np.diff(list(self.heights.values()), prepend=0.0)
        self._rises = np.where(rise > 0, rise, np.nan)[:, None]
        dampers = model.damper_placements()
        self._is_dashpot = np.array([each.damper.is_dashpot for each in dampers], dtype=bool)
        self._dashpots = np.array([[each.damper.coefficient] for each in dampers])[self._is_dashpot]
        self._strokes = np.zeros((len(dampers), len(linear.mass)))
        for row, at in zip(self._strokes, dampers, strict=True):  # as the first bearing's, at another place
            (cos, sin), first = at.axis, bearings[0]
            row[:] = at.axis @ linear.bearing_motion[0, :2]
            row[self._twist[0]] += sin * (at.x - first.x) - cos * (at.y - first.y)
        self._readers = {
            name: read for name, read in self._every().items() if wanted is None or name in wanted
        }
        self._sizes: list[int] = []
        self._watch: Callable[[LaneState], None] | None = None
        self._histories = Histories([system], [ground], self._read, time_step(model, ground, dt))
        self.dt = self._histories.dt

    def peaks(self, scale: float, watch: Callable[[LaneState], None] | None = None) -> dict[str, Array]:
        """`watch` is shown all the steps, some at a time."""
        self._watch = watch
        peaks = self._histories.lane(0, 0, scale)
        return dict(zip(self._readers, np.split(peaks, np.cumsum(self._sizes)[:-1]), strict=True))

    def _read(self, state: LaneState) -> Array:
        if self._watch:
            self._watch(state)
        parts = [read(state).max(axis=1) for read in self._readers.values()]
        self._sizes = [len(each) for each in parts]
        return np.concatenate(parts)[:, None]

    def _every(self) -> dict[str, Callable[[LaneState], Array]]:
        """Each gives [place, step]."""
        readers: dict[str, Callable[[LaneState], Array]] = {
            "floor_displacement": lambda state: _resultant(state.displacement[self._sway]),
            "floor_drift_ratio": self._drift_ratio,
            "floor_acceleration": lambda state: _resultant(self._acceleration(state)),
            "floor_rotation": lambda state: np.abs(state.displacement[self._twist]),
            "base_shear": lambda state: _resultant(self._masses @ self._acceleration(state))[None],
        }
        if len(self._stiffness):
            readers["bearing_displacement"] = lambda state: _resultant(state.bearing_displacement)
            readers["bearing_shear"] = lambda state: _resultant(state.bearing_force)
        if self.loads is not None:
            readers |= {name: functools.partial(self._axial, name) for name in AXIAL}
        if len(self._strokes):
            readers["damper_displacement"] = lambda state: np.abs(self._strokes @ state.displacement)
            readers["damper_velocity"] = lambda state: np.abs(self._strokes @ state.velocity)
            readers["damper_force"] = self._damper_force
        return readers

    def _drift_ratio(self, state: LaneState) -> Array:
        drift = np.diff(state.displacement[self._sway], axis=1, prepend=0.0)
        return np.asarray(_resultant(drift) / self._rises)

    def _acceleration(self, state: LaneState) -> Array:
        """Absolute, as [x or y, floor, step]."""
        absolute: Array = state.acceleration[self._sway]
        for direction, ground in zip(self._directions, state.ground, strict=True):
            if direction != "z":
                absolute["xy".index(direction)] += ground
        return absolute

    def _axial(self, name: str, state: LaneState) -> Array:
        assert self.loads is not None
        stretch = state.bearing_rise - self.loads[:, None] / self._stiffness
        compression: Array = -self._stiffness * stretch
        if name == "bearing_buckling_ratio":
            return self._buckling(compression.T, _resultant(state.bearing_displacement).T).T
        if name == "bearing_tension" and self._vertical:
            # Rounded, so that a bearing which has lifted off carries none.
            compression = self._vertical.respond(state.bearing_rise.T)[0].T.round(3)
        signed = {
            "bearing_compression": compression,
            "bearing_tension": -compression,
            "bearing_uplift": stretch,
        }
        return np.asarray(np.maximum(signed[name], 0.0) + 0.0)

    def _damper_force(self, state: LaneState) -> Array:
        """The linear ones are in the damping matrix, and the lanes give the others'."""
        force = np.empty((len(self._strokes), state.ground.shape[1]))
        force[self._is_dashpot] = self._dashpots * (self._strokes[self._is_dashpot] @ state.velocity)
        force[~self._is_dashpot] = state.damper_force
        return np.abs(force)


def _resultant(vectors: Array) -> Array:
    """Over the first axis. It is several times as quick as `np.hypot`."""
    return np.asarray(np.sqrt(vectors[0] ** 2 + vectors[1] ** 2))
