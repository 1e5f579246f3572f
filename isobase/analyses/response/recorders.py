"""Shakes a model and reads it at every step, until its peaks are past."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator, Mapping

import numpy as np

from isobase._core.arrays import Array
from isobase._core.warnings import warn
from isobase.analyses.response.bearings import MAX_BEARING_STEPS, BearingLog, check_size
from isobase.analyses.response.driver import MAX_STEPS, shake, step_count
from isobase.analyses.response.energy import EnergyLedger
from isobase.analyses.response.floor_motion import FloorGauge
from isobase.analyses.response.history import ResponseHistory, sampled
from isobase.engine import ops
from isobase.errors import AnalysisError
from isobase.models.base import Model, Structure
from isobase.motions.record import Record
from isobase.postproc.vibration.free_vibration import FreeVibration, magnitudes, moving_time, tail_steps

_USUAL_TAIL = 10.0  # s


def shaken(model: Model, ground: Mapping[str, Record], dt: float, duration: float | None) -> ResponseHistory:
    """Build the model, put gravity on it and shake it: for `duration`, or until its peaks are past.

    Free vibration is followed beyond a `duration` too, but only to see whether that misses a peak.
    """
    structure = model.build()
    record_steps = math.ceil(max(record.duration for record in ground.values()) / dt - 1e-9)
    ground_steps = math.ceil(moving_time(ground.values()) / dt - 1e-9)
    given = None if duration is None else step_count(duration, dt)
    watched = len(structure.bearings) + len(structure.floors)
    check_size(watched, given or record_steps, "dt")
    most = min(record_steps + tail_steps(dt), MAX_STEPS - 1, MAX_BEARING_STEPS // watched)
    if given is not None:
        most = given if given < ground_steps else max(most, given)
    structure.apply_gravity()
    readings = _Readings(
        structure, ground, dt, most, min(most, (given or record_steps) + round(_USUAL_TAIL / dt))
    )
    tail, steps = FreeVibration(readings.sizes, ground_steps, dt), shake(structure, ground, dt, most * dt)
    for step, _ in enumerate(steps):
        tail.take(step, readings.take(step))
        if readings.fell or step == given or (given is None and tail.is_over and step >= record_steps):
            break
    structure.check_members()
    run = readings.run(step)
    if run.fell or tail.is_over:
        return run
    if step < ground_steps:
        return dataclasses.replace(run, misses_peak=readings.sways_most_at(step))
    return dataclasses.replace(run, misses_peak=_grows_later(steps, step, readings, tail))


def _grows_later(steps: Iterator[float], last: int, readings: _Readings, tail: FreeVibration) -> bool:
    try:
        for step, _ in enumerate(steps, last + 1):
            if (tail.take(step, readings.take(step)) and tail.grew_after(last, step)) or readings.fell:
                break
            if tail.is_over:
                return False
    except AnalysisError as error:  # the run is whole by now, and a failure only leaves this open
        warn(f"It is not known whether a peak comes after duration, since {error}")
        return False
    return True


class _Readings:
    """Room for `steps` steps, most of which takes no memory until they are read. The result keeps the
    bearings' room, so that starts at the `expected` steps.
    """

    def __init__(
        self, structure: Structure, ground: Mapping[str, Record], dt: float, steps: int, expected: int
    ) -> None:
        self._floors, self._times = structure.floors, dt * np.arange(steps + 1, dtype=float)
        self._ground = np.column_stack(
            [sampled(ground[d], self._times) if d in ground else 0 * self._times for d in "xyz"]
        )
        self._gauge, self._log = FloorGauge(structure), BearingLog(structure.bearings, expected)
        self._ledger = EnergyLedger(structure, self._gauge, steps)
        self._at_rest = self._gauge.read(ops.nodeDisp)
        self._displacement, self._rotation, self._acceleration = np.zeros(
            (3, steps + 1, len(self._floors), 3)
        )
        self._base_shear = np.zeros((steps + 1, 2))
        self.fell = False

    def take(self, step: int) -> Array:
        """Read the domain, and return the floors' displacements."""
        gauge = self._gauge
        moved, accelerated = gauge.read(ops.nodeDisp) - self._at_rest, gauge.read(ops.nodeAccel)
        accelerated[:, :3] += self._ground[step]
        self._displacement[step] = displacement = gauge.translation(moved)
        self._acceleration[step] = gauge.translation(accelerated)
        self._rotation[step, :, :2], self._rotation[step, :, 2] = gauge.tilt(moved), gauge.rotation(moved)
        self._base_shear[step] = -(gauge.masses * accelerated).sum(axis=0)[:2]
        self._ledger.enter(moved, gauge.read(ops.nodeVel))
        self._log.read()
        # No model has a ground to land on, so what follows a fall means nothing.
        self.fell = bool(-displacement[-1, 2] > self._floors[-1].height / 2 > 0)
        return displacement

    def sizes(self, steps: slice) -> list[Array]:
        """Lengths (with rotations, as at an arm of a metre), forces and accelerations."""
        bearings = self._log.histories("time", self._times)
        sway, acceleration = self._displacement[steps], self._acceleration[steps]
        lengths = sway, np.diff(sway, axis=1), bearings.displacement[steps] - bearings.displacement[0]
        forces = bearings.force[steps] - bearings.force[0]
        return [
            magnitudes(*map(_resultant, lengths), sway[..., 2], self._rotation[steps]),
            magnitudes(_resultant(forces), forces[..., 2], _resultant(self._base_shear[steps])),
            magnitudes(_resultant(acceleration), acceleration[..., 2]),
        ]

    def sways_most_at(self, step: int) -> bool:
        sway = _resultant(self._displacement[: step + 1]).max(axis=1)
        return bool(sway[-1] > max(sway[:-1].max(), 1e-9))

    def run(self, last: int) -> ResponseHistory:
        run = slice(last + 1)
        bearings = self._log.histories("time", self._times[run].copy())
        energy, energies = self._ledger.close(self._ground[run], bearings)
        return ResponseHistory(
            times=self._times[run],
            floors=self._floors,
            mass_centre=self._gauge.mass_centre,
            displacement=self._displacement[run],
            rotation=self._rotation[run],
            acceleration=self._acceleration[run],
            base_shear=self._base_shear[run],
            fell=self.fell,
            bearings=bearings,
            energy=energy,
            energies=energies,
        )


def _resultant(vectors: Array) -> Array:
    return np.asarray(np.hypot(vectors[..., 0], vectors[..., 1]))
