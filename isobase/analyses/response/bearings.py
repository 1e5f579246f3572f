"""What every bearing of a structure went through, step by step."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from isobase._core import Array, pd, table
from isobase.errors import InputError
from isobase.models import Isolator, Placement
from isobase.models.bearings.buckling import BucklingRatios
from isobase.models.bearings.layout import plan_of
from isobase.postproc import BearingLimits
from isobase.postproc.bearings.stiffness_centre import stiffness_history

MAX_BEARING_STEPS = 30_000_000
_STEPS_AT_ONCE = 1000


def check_size(count: int, steps: int, key: str) -> None:
    if count * steps > MAX_BEARING_STEPS:
        raise InputError(
            f"{key}: {steps:,} steps of {count:,} bearings and floors are too many to keep, and the limit of "
            f"their product is {MAX_BEARING_STEPS:,}. Use fewer or longer steps"
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class BearingHistories:
    """`displacement` and `force` are [step, bearing, x, y or z], with tension positive.

    `ticks` has each step's value of the `clock`, such as "time" or "cycle".
    """

    laws: Mapping[str, Isolator]
    plan: Array
    clock: str
    ticks: Array
    displacement: Array
    force: Array

    @classmethod
    def from_rows(
        cls, bearings: Sequence[Placement], rows: Array, clock: str, ticks: Array
    ) -> BearingHistories:
        """`rows` is the history of a `bearing_recorder`."""
        rows.setflags(write=False)
        return cls(
            laws={each.name: each.bearing for each in bearings},
            plan=plan_of(bearings),
            clock=clock,
            ticks=ticks,
            displacement=rows[..., :3],
            force=rows[..., 3:],
        )

    def peaks(self) -> pd.DataFrame:
        """Resultant peaks, and the energy dissipated."""
        shear = self.force[..., :2]
        energy = [
            law.dissipated_energy(self.displacement[:, index], self.force[:, index])[-1]
            for index, law in enumerate(self.laws.values())
        ]
        axial = self._axial_force()
        rows = {
            "name": list(self.laws),
            "x": self.plan[:, 0],
            "y": self.plan[:, 1],
            "peak_displacement": np.linalg.norm(self.displacement[..., :2], axis=2).max(axis=0),
            "peak_shear": np.linalg.norm(shear, axis=2).max(axis=0),
            "peak_compression": np.maximum(-axial.min(axis=0), 0) + 0.0,
            "peak_tension": np.maximum(axial.max(axis=0), 0) + 0.0,
            "energy": np.array(energy, dtype=float),
            "buckling_ratio": BucklingRatios(self.laws.values())(
                -axial, np.linalg.norm(self.displacement[..., :2], axis=2)
            ).max(axis=0),
        }
        forces = dict.fromkeys(("peak_shear", "peak_compression", "peak_tension"), "kN")
        return table(rows, x="m", y="m", peak_displacement="mm", energy="kJ", **forces)

    def against(self, limits: BearingLimits, peaks: pd.DataFrame) -> pd.DataFrame | None:
        """The first step is taken as the state under gravity."""
        return limits.check(
            {name: law.capacities() for name, law in self.laws.items()},
            displacement=peaks["peak_displacement"],
            tension=peaks["peak_tension"],
            compression=peaks["peak_compression"],
            gravity_compression=np.maximum(-self._axial_force()[0], 0) + 0.0,
            buckling_ratio=peaks["buckling_ratio"],
        )

    def uplift(self) -> dict[str, float]:
        """The widest gap under each sliding bearing that lifts off."""
        gaps = zip(self.laws.items(), self.displacement[..., 2].max(axis=0).tolist(), strict=True)
        return {name: gap for (name, law), gap in gaps if gap > 0 and law.friction_law()}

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
        each = {name: self.of(name).drop(columns=self.clock) for name in names}
        columns = {f"{name} {key}": one[key].to_numpy() for name, one in each.items() for key in one}
        units = {f"{name} {key}": one.attrs["units"][key] for name, one in each.items() for key in one}
        return table({self.clock: self.ticks, **columns}, time="s", **units)

    def stiffness_history(self, mass_centre: Array) -> pd.DataFrame | None:
        """None unless every bearing is bilinear, since it takes their tangent stiffness."""
        laws, arms = [law for each in self.laws.values() if (law := each.bilinear())], self.plan - mass_centre
        if len(laws) < len(self.laws):
            return None
        chunks = [slice(at, at + _STEPS_AT_ONCE) for at in range(0, len(self.ticks), _STEPS_AT_ONCE)]
        parts = [
            stiffness_history(laws, arms, self.displacement[c, :, :2], self.force[c, :, :2]) for c in chunks
        ]
        columns = {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}
        lengths = dict.fromkeys(set(columns) - {"yielding_bearings"}, "m")
        return table({self.clock: self.ticks, **columns}, time="s", **lengths)

    def _axial_force_is_known(self) -> list[bool]:
        return [law.vertical_law() is not None for law in self.laws.values()]

    def _axial_force(self) -> Array:
        return np.where(self._axial_force_is_known(), self.force[..., 2], np.nan)
