"""Everything that is read from a structure while it is shaken."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from isobase._arrays import Array
from isobase._deferred import pd
from isobase._fields import table
from isobase.analyses._bearing_histories import BearingHistories, BearingLog, check_size
from isobase.analyses._energy import EnergyBalance, EnergyLedger
from isobase.analyses._floor_motion import FloorGauge
from isobase.analyses._shaking import shake, step_count
from isobase.engine import ops
from isobase.models._structure import Floor, Model
from isobase.motions._record import Record


def sampled(record: Record, times: Array) -> Array:
    """The acceleration as the driver applies it: linear between samples, and back to zero after the last."""
    values = np.append(record.acceleration, 0.0)
    return np.asarray(np.interp(times, record.dt * np.arange(len(values)), values))


@dataclass(frozen=True, kw_only=True, eq=False)
class Shaken:
    """Histories are [step, floor, along or about x, y or z], from rest. Accelerations are absolute."""

    times: Array
    floors: tuple[Floor, ...]
    mass_centre: Array
    displacement: Array
    rotation: Array
    acceleration: Array
    base_shear: Array
    fell: bool
    bearings: BearingHistories
    energy: EnergyBalance
    energies: Mapping[str, Array]

    def floor_table(self) -> pd.DataFrame:
        """Horizontal resultants at the floors' mass centres. The level on the bearings has no drift."""
        heights, sway = np.array([floor.height for floor in self.floors]), self.displacement[..., :2]
        drift, rise = peak_resultant(np.diff(sway, axis=1, prepend=0)), np.diff(heights, prepend=0)
        if self.bearings.laws or rise[0] <= 0:
            drift[0] = np.nan
        rows = {
            "name": [floor.name for floor in self.floors],
            "height": heights,
            "peak_displacement": peak_resultant(sway),
            "peak_drift": drift,
            "peak_drift_ratio": drift / np.where(rise > 0, rise, np.nan),
            "peak_rotation": np.abs(self.rotation[..., 2]).max(axis=0),
            "peak_acceleration": peak_resultant(self.acceleration[..., :2]),
        }
        if np.any(self.rotation[..., :2]):
            rows["peak_tilt"] = peak_resultant(self.rotation[..., :2])
        if np.any(self.acceleration[..., 2]):
            rows["peak_vertical_acceleration"] = np.abs(self.acceleration[..., 2]).max(axis=0)
        return table(
            rows, height="m", peak_displacement="mm", peak_drift="mm", peak_drift_ratio="%",
            peak_rotation="mrad", peak_tilt="mrad", peak_acceleration="g", peak_vertical_acceleration="g",
        )  # fmt: skip

    def history_table(self) -> pd.DataFrame:
        """The lowest floor, the roof, the base shear and the energies."""
        columns = {"time": self.times, "rotation": self.rotation[:, 0, 2]}
        units = {"time": "s", "rotation": "mrad"}
        for name, unit, values in (
            ("displacement", "mm", self.displacement[:, 0]),
            ("roof_displacement", "mm", self.displacement[:, -1]),
            ("roof_acceleration", "g", self.acceleration[:, -1]),
            ("base_shear", "kN", self.base_shear),
        ):
            for index, axis in enumerate("xy"):
                columns[f"{name}_{axis}"], units[f"{name}_{axis}"] = values[:, index], unit
        for name, values in self.energies.items():
            columns[f"{name}_energy"], units[f"{name}_energy"] = values, "kJ"
        return table(columns, **units)


def peak_resultant(history: Array) -> Array:
    """Over the first axis, of the vectors along the last."""
    peak: Array = np.linalg.norm(history, axis=-1).max(axis=0)
    return peak


def shaken(model: Model, ground: Mapping[str, Record], dt: float, duration: float) -> Shaken:
    """Build the model, put gravity on it and shake it."""
    structure, steps = model.build(), step_count(duration, dt)
    check_size(len(structure.bearings) + len(structure.floors), steps, "dt")
    structure.apply_gravity()
    times = dt * np.arange(steps + 1, dtype=float)
    motion = np.column_stack([sampled(ground[d], times) if d in ground else 0 * times for d in "xyz"])
    gauge, log = FloorGauge(structure), BearingLog(structure.bearings, steps)
    ledger, at_rest = EnergyLedger(structure, gauge, steps), gauge.read(ops.nodeDisp)
    displacement, rotation, acceleration = np.zeros((3, steps + 1, len(structure.floors), 3))
    base_shear, roof_height, fell = np.zeros((steps + 1, 2)), structure.floors[-1].height, False
    for step, _ in enumerate(shake(structure, ground, dt, duration)):
        moved, accelerated = gauge.read(ops.nodeDisp) - at_rest, gauge.read(ops.nodeAccel)
        accelerated[:, :3] += motion[step]
        displacement[step], acceleration[step] = gauge.translation(moved), gauge.translation(accelerated)
        rotation[step, :, :2], rotation[step, :, 2] = gauge.tilt(moved), gauge.rotation(moved)
        base_shear[step] = -(gauge.masses * accelerated).sum(axis=0)[:2]
        ledger.enter(moved, gauge.read(ops.nodeVel))
        log.read()
        # No model has a ground to land on, so what follows a fall means nothing.
        if fell := bool(-displacement[step, -1, 2] > roof_height / 2 > 0):
            break
    structure.check_members()
    run = slice(step + 1)
    bearings = log.histories("time", times[run])
    energy, energies = ledger.close(motion[run], bearings)
    return Shaken(
        times=times[run],
        floors=structure.floors,
        mass_centre=gauge.mass_centre,
        displacement=displacement[run],
        rotation=rotation[run],
        acceleration=acceleration[run],
        base_shear=base_shear[run],
        fell=fell,
        bearings=bearings,
        energy=energy,
        energies=energies,
    )
