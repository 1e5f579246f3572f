"""The random response of a linear building."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from isobase._core import Array, number, pd, shown, si_factor, unlisted
from isobase._core.labels import capitalised, label
from isobase.analyses.random_vibration.formula import Formula
from isobase.analyses.random_vibration.keys import QUANTITIES, UNITS
from isobase.analyses.result import Result
from isobase.errors import InputError
from isobase.postproc.vibration.evolution import squared_gain_at
from isobase.postproc.vibration.spectral_moments import SETTLED, UNSETTLED, Convergence


@dataclass(frozen=True, kw_only=True)
class ResponseStatistics:
    """One response. A value is None where its spectral moments do not converge."""

    height: float = shown("m")
    """Where the response is read."""
    sigma: float | None
    """The standard deviation, in the response's SI unit."""
    time: float | None = shown("s", default=None)
    """Under an envelope, when σ is largest. σ, ω2 and q are those at that time."""
    omega2: float | None = shown("rad/s")
    """The mean circular frequency ω2 of its zero crossings."""
    bandwidth: float | None = shown()
    """Vanmarcke's q: 0 for a narrow band, and up to 1."""
    level: float | None
    """The response stays within ± this with the required reliability. It is in the response's SI unit."""
    poisson_level: float | None
    """The same if crossings were independent, which is usually conservative."""
    given_level: float | None
    """The limit that was given in `levels`, if any."""
    reliability: float | None = shown("%")
    """The probability that the response stays within ± the given level."""
    poisson_reliability: float | None = shown("%")
    """The same if crossings were independent."""


@dataclass(frozen=True, kw_only=True, eq=False)
class RandomResponseResult(Result):
    """The named responses, and each quantity along the height. What the model lacks is None."""

    circular_frequencies: tuple[float, ...] = shown("rad/s")
    """Of the first modes that the ground excites."""
    ground_sigma: float | None = shown("g")
    """The standard deviation of the ground acceleration, without the envelope. None if it is infinite."""
    roof_displacement: ResponseStatistics = shown("mm")
    """The statistics of the roof's displacement, relative to the ground."""
    isolator_displacement: ResponseStatistics | None = shown("mm", default=None)
    """The statistics of the displacement of the base on its bearings."""
    largest_drift: ResponseStatistics | None = shown("mm", default=None)
    """The statistics of the drift of the storey in which its σ is largest."""
    base_shear: ResponseStatistics | None = shown("kN", default=None)
    """The statistics of the shear at the foot of the lowest storey."""
    base_wall_moment: ResponseStatistics | None = shown("kN*m", default=None)
    """The statistics of the wall's moment at the base."""
    base_wall_shear: ResponseStatistics | None = shown("kN", default=None)
    """The statistics of the wall's shear at the base."""
    largest_frame_shear: ResponseStatistics | None = shown("kN", default=None)
    """The statistics of the frame's shear where its σ is largest."""
    convergence: Convergence
    """How many modes and times were taken, and how far the moments have converged."""
    modes: pd.DataFrame
    """The first modes: frequency, period, damping and share of the mass."""
    displacement: pd.DataFrame
    """σ and levels of each floor's displacement."""
    drift: pd.DataFrame | None = None
    """σ and levels of each storey's drift."""
    storey_shear: pd.DataFrame | None = None
    """σ and levels of the total shear along the height."""
    wall_moment: pd.DataFrame | None = None
    """σ and levels of the wall's moment along the height."""
    wall_shear: pd.DataFrame | None = None
    """σ and levels of the wall's shear along the height."""
    frame_shear: pd.DataFrame | None = None
    """σ and levels of the frame's shear along the height."""
    spectral_moments: pd.DataFrame
    """α0, α1 and α2 of every response, at each time under an envelope."""
    formula: Formula = unlisted()
    """The modes and moments from which all else follows."""

    def spectral_density(
        self, response: str, omega: npt.ArrayLike, *, height: float | None = None, time: float | None = None
    ) -> Array:
        """The two-sided density of a named response, or of a quantity at one of its table's heights.

        Under an envelope it is that at `time`, by default when σ is largest.
        """
        formula, frequencies = self.formula, np.abs(np.asarray(omega, dtype=float))
        station = self._station(response, height)
        poles, pieces = formula.moments.poles.only([station]), formula.moments.pieces
        if pieces is None:
            gain = np.abs(poles.transfer(frequencies.ravel())) ** 2
        else:
            # A response that is zero throughout has its largest σ at the start.
            time = (formula.columns["time"][station] or pieces.times[-1]) if time is None else time
            if not 0 < time <= pieces.times[-1]:
                raise InputError(f"time: give one above 0 and up to {pieces.times[-1]:g} s, not {time:g}")
            gain = squared_gain_at(poles, pieces, frequencies.ravel(), time)
        return gain.reshape(frequencies.shape) * formula.shaking.spectrum.density(frequencies)

    def answer(self) -> list[str]:
        shaking = self.formula.shaking
        lines = [
            f"With a reliability of {100 * shaking.reliability:.6g} % over {shaking.duration:g} s, each "
            "response stays within its level."
        ]
        for name in self.formula.named:
            each: ResponseStatistics = getattr(self, name)
            level = (
                "has no level (see the warnings)" if each.level is None else f"±{in_units(each.level, name)}"
            )
            line = f"{capitalised(label(name))}: {level}" + (
                f", with σ = {in_units(each.sigma, name)}." if each.sigma else "."
            )
            if each.given_level is not None and each.reliability is not None:
                line += (
                    f" It exceeds the given ±{in_units(each.given_level, name)} with a probability of "
                    f"{100 * (1 - each.reliability):.3g} %."
                )
            lines.append(line)
        return lines

    def assumptions(self) -> list[str]:
        shaking = self.formula.shaking
        return [
            f"The ground acceleration along {shaking.direction} is Gaussian with zero mean, and its "
            "spectrum is two-sided, in rad/s. "
            + (
                "The response is the steady state."
                if shaking.envelope is None
                else "The building starts at rest."
            ),
            "Forces are the elastic ones, without those of damping. Levels are reached at different times, "
            "so they do not add.",
            "Reliability is Corotis, Vanmarcke and Cornell's approximation, and holds for each response "
            "alone, not for all together. The Poisson estimate takes every crossing as independent, and "
            "gives higher levels.",
            f"Modes are summed with all their cross terms, and doubled until no moment changes by "
            f"{100 * SETTLED:g} %. A moment that still changes by {100 * UNSETTLED:g} % is not given.",
        ]

    def _station(self, response: str, height: float | None) -> int:
        named, stations = self.formula.named, self.formula.view.stations
        if response in named and height is None:
            return named[response]
        heights = {i: each.height for i, each in enumerate(stations) if each.quantity == response}
        if not heights:
            quantities = ", ".join(dict.fromkeys(each.quantity for each in stations))
            raise InputError(
                f"response: give one of {', '.join(named)}; or with a height, one of {quantities}"
            )
        for index, at in reversed(heights.items()):
            if height is not None and abs(at - height) < 1e-3:
                return index
        listed = ", ".join(dict.fromkeys(f"{at:g}" for at in heights.values()))
        raise InputError(f"height: {response} is known at {listed} m")


def in_units(value: float, name: str) -> str:
    """A named response's value as an engineer reads it."""
    unit = UNITS[QUANTITIES[name]]
    return f"{number(value / si_factor(unit))} {unit.replace('*', '·')}"
