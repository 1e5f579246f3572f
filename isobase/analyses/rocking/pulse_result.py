"""What a pulse or a record does to a rigid block."""

from __future__ import annotations

from dataclasses import dataclass

from isobase._core import pd
from isobase._core.fields import shown, unlisted
from isobase._core.number_writing import number
from isobase.analyses.result import Result
from isobase.postproc.rocking import LimitAngles, State
from isobase.reference.rocking.shaking import FALLEN
from isobase.units import g

IN_WORDS: dict[State, str] = {
    "no-uplift": "stays below its uplift angle",
    "uplift": "lifts",
    "rocking": "rocks",
    "overturning": "overturns",
}
STATE_CRITERIA = (
    "The state follows from the peak rotation, as in Ren et al. Uplift begins when the outer row loses its "
    "compression, rocking when it yields in tension or reaches the allowed tension, and overturning when the "
    "mass centre passes over the rotation centre. The first two angles ignore the base's vertical motion."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class PulseResult(Result):
    """Rotations count from rest, and accelerations are absolute. Forces are those of one bearing.

    A lift is the stretch beyond a bearing's unloaded length. The angles are those for a lean `towards` the
    side that decides the state; `sides` has the peak and the angles towards +x, then towards -x.
    """

    state: State
    peak_rotation: float = shown("mrad")
    uplift_angle: float = shown("mrad")
    rocking_angle: float | None = shown("mrad")
    overturning_angle: float = shown("mrad")
    towards: str
    peak_bearing_displacement: float = shown("mm")
    peak_tension: float = shown("kN")
    peak_compression: float = shown("kN")
    buckling_ratio: float | None = shown(default=None)
    peak_lift: float = shown("mm")
    peak_rotation_centre_shift: float = shown("m")
    peak_base_acceleration: float = shown("g")
    peak_top_acceleration: float = shown("g")
    excitation: str
    peak_ground_acceleration: float = shown("g")
    pulse_duration: float | None = shown("s")
    amplitude_coefficient: float | None
    frequency_ratio: float | None
    dt: float = shown("s")
    end_time: float = shown("s")
    rows: pd.DataFrame
    limits: pd.DataFrame | None
    history: pd.DataFrame
    sides: tuple[tuple[float, LimitAngles], ...] = unlisted()
    _method: str = unlisted()
    _criteria: tuple[str, ...] = unlisted()
    _buckling: tuple[str, ...] = unlisted(default=())

    def answer(self) -> list[str]:
        peak, angles = self.sides[self.towards == "-x"]
        listed = ", ".join(f"{state} {number(1e3 * angle, 3)}" for state, angle in angles.by_state().items())
        pga = f"{self.peak_ground_acceleration / g:.3g} g"
        cause = f"{self.excitation} ({pga})"
        if self.pulse_duration is not None:
            cause = f"a {self.excitation} of {pga} and {self.pulse_duration:.3g} s"
        verdict = f"Under {cause} the block {IN_WORDS[self.state]}"
        if peak >= FALLEN:
            return [f"{verdict}: it is on its side after {self.end_time:.3g} s, where the run ends."]
        lifted = "No bearing has uplift."
        if self.peak_lift:
            tension = number(self.peak_tension / 1e3, 3)
            in_tension = f", and the peak tension {tension} kN" if self.peak_tension else ""
            lifted = f"The peak bearing uplift is {number(1e3 * self.peak_lift, 3)} mm{in_tension}."
        return [
            f"{verdict}: its peak rotation is {number(1e3 * peak, 3)} mrad towards {self.towards}.",
            f"The limit angles are {listed} mrad.",
            f"{lifted} The peak base displacement is {number(1e3 * self.peak_bearing_displacement, 3)} mm.",
            *self._buckling,
        ]

    def assumptions(self) -> list[str]:
        return [STATE_CRITERIA, self._method, *self._criteria]
