"""Everything that is read from a structure while it is shaken."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from isobase._core import Array, pd, table
from isobase.analyses.response.bearings import BearingHistories
from isobase.analyses.response.energy import EnergyBalance
from isobase.models import Floor, Placement
from isobase.motions import Record


def sampled(record: Record, times: Array) -> Array:
    """The acceleration as the driver applies it: linear between samples, and back to zero after the last."""
    values = np.append(record.acceleration, 0.0)
    return np.asarray(np.interp(times, record.dt * np.arange(len(values)), values))


@dataclass(frozen=True, kw_only=True, eq=False)
class ResponseHistory:
    """Histories are [step, floor, along or about x, y or z], from rest. Accelerations are absolute."""

    times: Array
    floors: tuple[Floor, ...]
    placements: Sequence[Placement]
    mass_centre: Array
    displacement: Array
    rotation: Array
    acceleration: Array
    base_shear: Array
    overturned: bool
    bearings: BearingHistories
    energy: EnergyBalance
    energies: Mapping[str, Array]
    dampers: pd.DataFrame | None = None
    misses_peak: bool = False
    was_stopped: bool = False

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
