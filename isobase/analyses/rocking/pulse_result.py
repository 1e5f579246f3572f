"""What a pulse or a record does to a rigid block."""

from __future__ import annotations

from dataclasses import dataclass

from isobase._core import number, pd, shown, unlisted
from isobase.analyses.result import Result
from isobase.postproc.rocking import LimitAngles, State
from isobase.reference.rocking.shaking import TOPPLED_ANGLE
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
    """The response of a rigid block. The limit angles are for a rotation `towards` the governing side."""

    state: State
    """One of "no-uplift", "uplift", "rocking" and "overturning", by the limit angles that it reaches."""
    peak_rotation: float = shown("mrad")
    """The largest rotation in either direction, from the position at rest."""
    uplift_angle: float = shown("mrad")
    """θ1, at which the outer row loses its compression."""
    rocking_angle: float | None = shown("mrad")
    """θ2, at which the outer row yields in tension or reaches the allowed tension. None if it does
    neither."""
    overturning_angle: float = shown("mrad")
    """θ3, at which the mass centre is above the rotation centre."""
    towards: str
    """The side that governs the state: "+x" or "-x"."""
    peak_bearing_displacement: float = shown("mm")
    """The largest horizontal displacement of the middle of the base."""
    peak_tension: float = shown("kN")
    """The largest tension in one bearing, without the damping force."""
    peak_compression: float = shown("kN")
    """The largest compression in one bearing, without the damping force."""
    buckling_ratio: float | None = shown(default=None)
    """The largest compression over the buckling load at the same instant. None if no bearing has the data."""
    peak_lift: float = shown("mm")
    """The largest uplift: the extension of a bearing beyond its unloaded length."""
    peak_rotation_centre_shift: float = shown("m")
    """The largest shift e of the rotation centre, from the rows' tangent stiffness at each step."""
    peak_base_acceleration: float = shown("g")
    """The largest absolute acceleration of the base, along x."""
    peak_top_acceleration: float = shown("g")
    """The largest absolute acceleration of the top, along x."""
    excitation: str
    """The name of the pulse or the record."""
    peak_ground_acceleration: float = shown("g")
    """The peak of the horizontal ground acceleration."""
    pulse_duration: float | None = shown("s")
    """The pulse's duration tg. None for a record."""
    amplitude_coefficient: float | None
    """The amplitude coefficient μ = ag/(γ·g). None for a record."""
    frequency_ratio: float | None
    """The frequency ratio ωp/p = 1/(p·tg). None for a record."""
    dt: float = shown("s")
    """The time step that was used."""
    end_time: float = shown("s")
    """When the run ended."""
    rows: pd.DataFrame
    """For each row of bearings: its position, and the peak forces, uplift, displacement and buckling ratio of
    one bearing."""
    limits: pd.DataFrame | None
    """Each bearing's peak demands against its design limits. None if the bearings have no sizes."""
    history: pd.DataFrame
    """The motion and the axial force of an outer bearing on each side, at each step. The rotation is positive
    towards +x."""
    sides: tuple[tuple[float, LimitAngles], ...] = unlisted()
    """The peak rotation and the limit angles towards +x, then towards -x, in rad."""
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
        if peak >= TOPPLED_ANGLE:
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
