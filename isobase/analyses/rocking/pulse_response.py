"""A block's motion turned into its state, its histories and what each row of bearings did."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from isobase._core import Array, pd, table, warn
from isobase.models import RigidBlock
from isobase.models.bearings.buckling import BucklingRatios, buckling_in_words, largest_ratio
from isobase.models.block.rows import BearingRow, rotation_centre_shift
from isobase.postproc import BearingLimits
from isobase.postproc.bearings.buckling import BUCKLING_IN_WORDS
from isobase.postproc.rocking import STATES, LimitAngles, State
from isobase.reference.rocking import Row, Shaking
from isobase.reference.rocking.shaking import TOPPLED_ANGLE, BlockMotion, ground_at

STILL_GROWING = "The response is still growing at end_time, so a peak is missed. Leave end_time out."


def governing_side(peaks: Sequence[float], angles: Sequence[LimitAngles]) -> tuple[int, State]:
    """0 if the rotation towards +x governs the state, 1 if that towards -x does, and the state."""
    states = [limits.state(peak) for peak, limits in zip(peaks, angles, strict=True)]
    side = max((0, 1), key=lambda each: (STATES.index(states[each]), peaks[each] / angles[each].uplift))
    return side, states[side]


def response_fields(
    block: RigidBlock, case: Shaking, motion: BlockMotion, limits: BearingLimits
) -> dict[str, Any]:
    """The fields of a `PulseResult` that follow from the motion."""
    both = block.limit_angles(1), block.limit_angles(-1)
    side, state = governing_side(motion.peaks, both)
    angles, bearing_rows = both[side], block.rows()
    history, rows = _history(block, case, motion), _rows(bearing_rows, case, motion)
    peaks = history.abs().max()
    checked = _against_limits(bearing_rows, rows, limits)
    _warn_of_response(block, case, state, history, rows)
    ratio, places = largest_ratio(rows["buckling_ratio"]), [f"row {number}" for number in rows["row"]]
    # Springs, ratios and the ground represent no real bearing, and have no key for a size.
    given = [each.bearing for each in block.placements()] if block.bearings else []
    criteria = limits.describe(), *[BUCKLING_IN_WORDS] * (ratio is not None)
    return {
        "state": state,
        "peak_rotation": max(motion.peaks),
        **{f"{name}_angle": angle for name, angle in vars(angles).items()},
        "towards": ("+x", "-x")[side],
        "sides": tuple(zip(motion.peaks, both, strict=True)),
        "peak_bearing_displacement": float(peaks["base_displacement"]),
        **{key: float(rows[key].max()) for key in ("peak_tension", "peak_compression", "peak_lift")},
        "peak_rotation_centre_shift": float(peaks["rotation_centre_shift"]),
        "peak_base_acceleration": float(peaks["base_acceleration"]),
        "peak_top_acceleration": float(peaks["top_acceleration"]),
        "buckling_ratio": ratio,
        "_buckling": tuple(buckling_in_words(rows["buckling_ratio"], places, given)),
        "dt": case.dt,
        "end_time": float(motion.time[-1]),
        "rows": rows,
        "limits": checked,
        "history": history,
        "_criteria": () if checked is None else criteria,
    }


def _row_motion(case: Shaking, motion: BlockMotion, x: float) -> tuple[Array, Array]:
    return motion.point(x - case.equation.centre_x, -case.equation.centre_height)


def _history(block: RigidBlock, case: Shaking, motion: BlockMotion) -> pd.DataFrame:
    equation, rows = case.equation, block.rows()
    ground = ground_at(case.horizontal, motion.time)
    middle, base = -equation.centre_x, -equation.centre_height

    def stretch_of(row: Row) -> Array:
        return _row_motion(case, motion, row.x)[1]

    def force_in(index: int) -> Array:
        return equation.rows[index].axial_force(stretch_of(equation.rows[index])) / len(rows[index].members)

    sway, rise = motion.point(middle, base)
    accelerations = {
        "ground_acceleration": ground,
        **({"vertical_ground_acceleration": ground_at(case.vertical, motion.time)} if case.vertical else {}),
        "base_acceleration": ground + motion.horizontal_acceleration(middle, base),
        "top_acceleration": ground + motion.horizontal_acceleration(middle, base + block.height),
    }
    columns = {
        "time": motion.time,
        "rotation": motion.rotation,
        "base_displacement": sway,
        "base_rise": rise - rise[0],
        **accelerations,
        "rotation_centre_shift": rotation_centre_shift(equation, stretch_of),
        "left_axial_force": force_in(0),
        "right_axial_force": force_in(-1),
    }
    units = ("s", "mrad", "mm", "mm", *["g"] * len(accelerations), "m", "kN", "kN")
    return table(columns, **dict(zip(columns, units, strict=True)))


def _rows(bearing_rows: Sequence[BearingRow], case: Shaking, motion: BlockMotion) -> pd.DataFrame:
    found = []
    for number, (members, row) in enumerate(zip(bearing_rows, case.equation.rows, strict=True), 1):
        if not row.compression:  # a free-standing block's shear key
            continue
        shift, stretch = _row_motion(case, motion, row.x)
        force = row.axial_force(stretch) / len(members.members)
        found.append({
            "row": number,
            "x": row.x,
            "bearings": len(members.members),
            "gravity_compression": -force[0],
            "peak_compression": -force.min(),
            "peak_tension": max(0.0, force.max()),
            "peak_lift": max(0.0, stretch.max()),
            "peak_displacement": np.abs(shift).max(),
            "buckling_ratio": BucklingRatios([members.bearing])(-force, shift).max(),
        })  # fmt: skip
    forces = dict.fromkeys(("gravity_compression", "peak_compression", "peak_tension"), "kN")
    return table(found, x="m", peak_lift="mm", peak_displacement="mm", **forces)


def _against_limits(
    bearing_rows: Sequence[BearingRow], rows: pd.DataFrame, limits: BearingLimits
) -> pd.DataFrame | None:
    bearings = {
        at.name: at.bearing.capacities() for row in rows["row"] for at in bearing_rows[row - 1].members
    }
    peaks = rows.loc[rows.index.repeat(rows["bearings"])]
    return limits.check(
        bearings,
        displacement=peaks["peak_displacement"],
        tension=peaks["peak_tension"],
        compression=peaks["peak_compression"],
        gravity_compression=peaks["gravity_compression"],
        buckling_ratio=peaks["buckling_ratio"],
    )


def _warn_of_response(
    block: RigidBlock, case: Shaking, state: State, history: pd.DataFrame, rows: pd.DataFrame
) -> None:
    rotation, sway = history["rotation"].abs().to_numpy(), history["base_displacement"].abs().to_numpy()
    if (
        case.end_time
        and rotation[-1] < TOPPLED_ANGLE
        and any(size[-1] > size[:-1].max() for size in (rotation, sway))
    ):
        warn(STILL_GROWING)
    if state == "no-uplift" and (lift := rows["peak_lift"].max()) > 0:
        warn(
            f"A bearing has {1e3 * lift:.3g} mm of uplift although the rotation stays below the uplift "
            "angle, which ignores the vertical motion of the base."
        )
    if state in ("no-uplift", "uplift"):
        allowed = [block.rocking_tension(row) for row in block.rows()]
        tensions = zip(rows["row"] - 1, rows["peak_tension"], strict=True)
        if any(0 < (allowed[row] or 0) < tension for row, tension in tensions):
            warn(
                "A bearing exceeds the tension at which rocking begins although the rotation stays below "
                "the rocking angle, which ignores the vertical motion of the base."
            )
    if not block.free_standing and sway.max() > block.half_span:
        warn(
            f"Base displacement {sway.max():.3g} m exceeds half the base's width, {block.half_span:.3g} m. "
            "Real bearings would have failed sooner."
        )
