"""What every bearing of a structure went through, step by step."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from isobase._core import pd
from isobase._core.arrays import Array
from isobase._core.fields import table
from isobase.errors import InputError
from isobase.models.bearings.bilinear import Bearing, BucklingRatios
from isobase.models.bearings.placed import PlacedBearing
from isobase.postproc.bearings.limits import BearingLimits
from isobase.postproc.bearings.stiffness_centre import stiffness_history

MAX_BEARING_STEPS = 30_000_000
_STEPS_AT_ONCE = 1000


def check_size(count: int, steps: int, key: str) -> None:
    if count * steps > MAX_BEARING_STEPS:
        raise InputError(
            f"{key}: {steps:,} steps of {count:,} bearings and floors are too many to keep, and the limit of "
            f"their product is {MAX_BEARING_STEPS:,}. Use fewer or longer steps"
        )


def work(force: Array, displacement: Array) -> Array:
    """∫ force·d(displacement) from the start to each step, by the trapezoid rule along the first axis."""
    done = np.zeros(force.shape)
    np.cumsum((force[1:] + force[:-1]) / 2 * np.diff(displacement, axis=0), axis=0, out=done[1:])
    return done


class BearingLog:
    """Reads the live domain's bearings, once at the start and after each step. About `steps` are expected."""

    def __init__(self, bearings: Sequence[PlacedBearing], steps: int) -> None:
        self._bearings, self._rows, self._count = bearings, np.zeros((steps + 1, len(bearings), 6)), 0

    def read(self) -> None:
        if self._count == len(self._rows):
            self._rows = np.concatenate([self._rows, np.zeros_like(self._rows[: self._count // 2 + 1])])
        if self._bearings:
            self._rows[self._count] = [each.displacement() + each.force() for each in self._bearings]
        self._count += 1

    def histories(self, clock: str, ticks: Array) -> BearingHistories:
        rows = self._rows[: self._count]
        rows.setflags(write=False)
        return BearingHistories(
            laws={each.name: each.bearing for each in self._bearings},
            plan=np.array([(each.x, each.y) for each in self._bearings]).reshape(-1, 2),
            clock=clock,
            ticks=ticks,
            displacement=rows[..., :3],
            force=rows[..., 3:],
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class BearingHistories:
    """`displacement` and `force` are [step, bearing, x, y or z], with tension positive.

    `ticks` has each step's value of the `clock`, such as "time" or "cycle".
    """

    laws: Mapping[str, Bearing]
    plan: Array
    clock: str
    ticks: Array
    displacement: Array
    force: Array

    def peaks(self) -> pd.DataFrame:
        """Resultant peaks, and the energy dissipated: the work in shear less what unloading would return."""
        shear, k1 = self.force[..., :2], np.array([law.elastic_stiffness for law in self.laws.values()])
        k1 = k1.reshape(-1, 2)
        k2 = np.array([law.post_yield_stiffness for law in self.laws.values()]).reshape(-1, 2)
        hardening = np.divide(k1 * k2, k1 - k2, out=np.zeros_like(k1), where=k1 > k2)
        stored = (shear[-1] ** 2 / k1 + hardening * (self.displacement[-1, :, :2] - shear[-1] / k1) ** 2) / 2
        energy = (work(shear, self.displacement[..., :2])[-1] - stored).sum(axis=1)
        yielded = np.hypot(shear[..., 0], shear[..., 1]).max(axis=0) > self._yield_forces() * (1 - 1e-9)
        axial = self._axial_force()
        rows = {
            "name": list(self.laws),
            "x": self.plan[:, 0],
            "y": self.plan[:, 1],
            "peak_displacement": np.linalg.norm(self.displacement[..., :2], axis=2).max(axis=0),
            "peak_shear": np.linalg.norm(shear, axis=2).max(axis=0),
            "peak_compression": np.maximum(-axial.min(axis=0), 0) + 0.0,
            "peak_tension": np.maximum(axial.max(axis=0), 0) + 0.0,
            "energy": np.where(yielded, energy, 0.0),
            "buckling_ratio": BucklingRatios(self.laws.values())(
                -axial, np.linalg.norm(self.displacement[..., :2], axis=2)
            ).max(axis=0),
        }
        forces = dict.fromkeys(("peak_shear", "peak_compression", "peak_tension"), "kN")
        return table(rows, x="m", y="m", peak_displacement="mm", energy="kJ", **forces)

    def against(self, limits: BearingLimits, peaks: pd.DataFrame) -> pd.DataFrame | None:
        """The first step is taken as the state under gravity."""
        return limits.check(
            self.laws,
            displacement=peaks["peak_displacement"],
            tension=peaks["peak_tension"],
            compression=peaks["peak_compression"],
            gravity_compression=np.maximum(-self._axial_force()[0], 0) + 0.0,
            buckling_ratio=peaks["buckling_ratio"],
        )

    def of(self, name: str) -> pd.DataFrame:
        if name not in self.laws:
            raise InputError(f"no bearing '{name}'; there are: {', '.join(self.laws) or 'none'}")
        index = list(self.laws).index(name)
        moved, force = self.displacement[:, index].T, self.force[:, index].T
        columns = {"displacement_x": moved[0], "displacement_y": moved[1]}
        forces = {"shear_x": force[0], "shear_y": force[1]}
        if self._axial_force_is_known()[index]:
            forces["axial_force"] = force[2]
        units = {**dict.fromkeys(columns, "mm"), **dict.fromkeys(forces, "kN")}
        return table({self.clock: self.ticks, **columns, **forces}, time="s", travel="mm", **units)

    def side_by_side(self, names: Sequence[str]) -> pd.DataFrame:
        columns, units = {self.clock: self.ticks}, {"time": "s"}
        for name in names:
            one = self.of(name)
            for key in one.columns[1:]:
                columns[f"{name} {key}"], units[f"{name} {key}"] = (
                    one[key].to_numpy(),
                    one.attrs["units"][key],
                )
        return table(columns, **units)

    def stiffness_history(self, mass_centre: Array) -> pd.DataFrame:
        laws, arms = list(self.laws.values()), self.plan - mass_centre
        chunks = [slice(at, at + _STEPS_AT_ONCE) for at in range(0, len(self.ticks), _STEPS_AT_ONCE)]
        parts = [
            stiffness_history(laws, arms, self.displacement[c, :, :2], self.force[c, :, :2]) for c in chunks
        ]
        columns = {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}
        lengths = dict.fromkeys(set(columns) - {"yielding_bearings"}, "m")
        return table({self.clock: self.ticks, **columns}, time="s", **lengths)

    def _yield_forces(self) -> Array:
        return np.array([law.yield_radius for law in self.laws.values()])

    def _axial_force_is_known(self) -> list[bool]:
        return [law.compression_stiffness is not None for law in self.laws.values()]

    def _axial_force(self) -> Array:
        return np.where(self._axial_force_is_known(), self.force[..., 2], np.nan)
