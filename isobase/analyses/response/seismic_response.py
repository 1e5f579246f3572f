"""Shakes a model and reads it at every step, until its peaks are past."""

from __future__ import annotations

import contextlib
import dataclasses
import math
from collections.abc import Callable, Mapping

import numpy as np

from isobase._core import Array, collecting, warn
from isobase.analyses.response.bearings import MAX_BEARING_STEPS, BearingHistories, check_size
from isobase.analyses.response.dampers import DamperHistories
from isobase.analyses.response.driver import MAX_STEPS, shake, shake_on_one_tangent, step_count
from isobase.analyses.response.energy import EnergyGauge
from isobase.analyses.response.floor_motion import FloorGauge
from isobase.analyses.response.history import ResponseHistory, sampled
from isobase.analyses.response.recorders import BufferedRecorder, bearing_recorder, record
from isobase.engine import ops
from isobase.errors import AnalysisError
from isobase.models import LinearSystem, Model, Structure
from isobase.motions import Record
from isobase.postproc.vibration.free_vibration import FreeVibration, magnitudes, moving_time, tail_steps

_USUAL_TAIL = 10.0  # s
_STEPS_BETWEEN_LOOKS = 100


def response_history(
    model: Model,
    ground: Mapping[str, Record],
    dt: float,
    duration: float | None,
    enough: Callable[[ResponseHistory], bool] | None = None,
) -> ResponseHistory:
    """Build the model, put gravity on it and shake it: for `duration`, or until its peaks are past.

    Free vibration is followed beyond a `duration` too, but only to see whether that misses a peak. `enough`
    is shown the history now and then, and may end the run. It is also shown what came before a failure.
    """
    structure = model.build()
    record_steps = math.ceil(max(each.duration for each in ground.values()) / dt - 1e-9)
    ground_steps = math.ceil(moving_time(ground.values()) / dt - 1e-9)
    given = None if duration is None else step_count(duration, dt)
    watched = len(structure.bearings) + len(structure.floors)
    check_size(watched, given or record_steps, "dt")
    most = min(record_steps + tail_steps(dt), MAX_STEPS - 1, MAX_BEARING_STEPS // watched)
    if given is not None:
        most = given if given < ground_steps else max(most, given)
    structure.apply_gravity()
    expected = min(most, (given or record_steps) + round(_USUAL_TAIL / dt))
    linear = model.linear_system()
    readings = _Readings(structure, linear, ground, dt, most, expected)
    is_mild = model.has_rigid_floors and linear and not linear.dampers
    is_mild = is_mild and all(each.bearing.bilinear() for each in structure.bearings)
    steps = (shake_on_one_tangent if is_mild else shake)(structure, ground, dt, most * dt)
    tail = FreeVibration(readings.sizes, ground_steps, dt)

    next_look, was_stopped = _STEPS_BETWEEN_LOOKS, False

    def has_enough() -> bool:
        with collecting():  # only the state at the end is warned of
            structure.check_members()
        return bool(enough and enough(readings.history()))

    def is_over(step: int) -> bool:
        nonlocal next_look, was_stopped
        if step >= ground_steps:
            tail.take(step, readings.displacement())
        if enough and step == next_look:  # ever less often, since each look is at the whole history
            next_look, was_stopped = step + max(_STEPS_BETWEEN_LOOKS, step // 4), has_enough()
        return (
            was_stopped
            or readings.has_overturned()
            or step == given
            or (given is None and tail.is_over and step >= record_steps)
        )

    try:
        record(steps, readings.recorders, is_over)
    except AnalysisError:
        if enough:
            with contextlib.suppress(AnalysisError):  # a false state is not shown
                has_enough()
        raise
    structure.check_members()
    history = readings.history()
    last = len(history.times) - 1
    if history.overturned or tail.is_over or was_stopped:
        return dataclasses.replace(history, was_stopped=was_stopped)
    if last < ground_steps:
        return dataclasses.replace(history, misses_peak=readings.sways_most_now())
    has_grown = False

    def is_decided(step: int) -> bool:
        nonlocal has_grown
        has_grown = tail.take(step, readings.displacement()) and tail.grew_after(last, step)
        has_grown = has_grown or readings.has_overturned()
        return has_grown or tail.is_over

    try:
        return dataclasses.replace(
            history, misses_peak=not record(steps, readings.recorders, is_decided) or has_grown
        )
    except AnalysisError as error:  # the history is whole by now, and a failure only leaves this open
        warn(f"It is not known whether a peak comes after duration, since {error}")
        return history


class _Readings:
    """The floors, the energies and the bearings of a structure, for at most `steps` steps."""

    def __init__(
        self,
        structure: Structure,
        linear: LinearSystem | None,
        ground: Mapping[str, Record],
        dt: float,
        steps: int,
        expected: int,
    ) -> None:
        self._structure, self._times = structure, dt * np.arange(steps + 1, dtype=float)
        self._ground = np.column_stack(
            [sampled(ground[d], self._times) if d in ground else 0 * self._times for d in "xyz"]
        )
        self._gauge = FloorGauge(structure)
        self._energy = EnergyGauge(structure, self._gauge, linear)
        self._at_rest, self._roof_at_rest = self._gauge.read(ops.nodeDisp), self._gauge.roof_rise()
        self._floors = BufferedRecorder(self._read, self._reduced, expected)
        self._bearings = bearing_recorder(structure.bearings, expected)
        self._dampers = DamperHistories(structure.dampers, expected)
        self.recorders = self._floors, self._bearings, *self._dampers.recorders

    def _read(self) -> list[float]:
        row: list[float] = []
        for node in self._gauge.nodes:
            row += ops.nodeDisp(node) + ops.nodeVel(node) + ops.nodeAccel(node)
        return row

    def _reduced(self, first: int, rows: Array) -> list[Array]:
        gauge = self._gauge
        displacement, velocity, accelerated = np.split(rows.reshape(len(rows), -1, 18), 3, axis=2)
        moved = displacement - self._at_rest
        accelerated[..., :3] += self._ground[first : first + len(rows), None]
        return [
            gauge.translation(moved),
            gauge.tilt(moved),
            gauge.rotation(moved),
            gauge.translation(accelerated),
            -(gauge.masses * accelerated).sum(axis=1)[:, :2],
            self._energy.read(moved, velocity),
        ]

    def displacement(self) -> Array:
        """The floors', at this instant."""
        return self._gauge.translation(self._gauge.read(ops.nodeDisp) - self._at_rest)

    def has_overturned(self) -> bool:
        """Or collapsed. No model has a ground to land on, so what follows means nothing."""
        height = self._structure.floors[-1].height
        return height > 0 and self._roof_at_rest - self._gauge.roof_rise() > height / 2

    def sizes(self, steps: slice) -> list[Array]:
        """Lengths (with rotations, as at an arm of a metre), forces and accelerations."""
        sway, tilt, twist, acceleration, base_shear = (self._floors.history(part)[steps] for part in range(5))
        moved, forces = np.split(self._bearings.history()[steps] - self._bearings.history()[0], 2, axis=2)
        return [
            magnitudes(*map(_resultant, (sway, np.diff(sway, axis=1), moved)), sway[..., 2], tilt, twist),
            magnitudes(_resultant(forces), forces[..., 2], _resultant(base_shear)),
            magnitudes(_resultant(acceleration), acceleration[..., 2]),
        ]

    def sways_most_now(self) -> bool:
        sway = _resultant(self._floors.history()).max(axis=1)
        return bool(sway[-1] > max(sway[:-1].max(), 1e-9))

    def history(self) -> ResponseHistory:
        displacement, tilt, twist, acceleration, base_shear, energies = map(self._floors.history, range(6))
        times, ground = self._times[: len(displacement)].copy(), self._ground[: len(displacement)]
        bearings = BearingHistories.from_rows(
            self._structure.bearings, self._bearings.history(), "time", times
        )
        energy, terms = self._energy.balance(
            energies, ground, bearings, self._dampers.nonlinear_work(len(times))
        )
        return ResponseHistory(
            times=times,
            floors=self._structure.moving_floors,
            placements=self._structure.bearings,
            mass_centre=self._gauge.mass_centre,
            displacement=displacement,
            rotation=np.dstack([tilt, twist]),
            acceleration=acceleration,
            base_shear=base_shear,
            overturned=self.has_overturned(),
            bearings=bearings,
            energy=energy,
            energies=terms,
            dampers=self._dampers.peaks(),
        )


def _resultant(vectors: Array) -> Array:
    return np.asarray(np.hypot(vectors[..., 0], vectors[..., 1]))
