"""A block's boundary spectrum."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from isobase._core import pd, shown, unlisted
from isobase.analyses.result import Result
from isobase.analyses.rocking.pulse_result import IN_WORDS, STATE_CRITERIA
from isobase.postproc.rocking import Boundary, State


@dataclass(frozen=True)
class MarkedCase:
    """The user's own pulse, and the response to it."""

    amplitude_coefficient: float
    """The amplitude coefficient μ = ag/(γ·g), without its sign."""
    frequency_ratio: float
    """The frequency ratio ωp/p = 1/(p·tg)."""
    state: State
    """One of "no-uplift", "uplift", "rocking" and "overturning"."""
    peak_rotation: float = shown("mrad")
    """The largest rotation in either direction."""


@dataclass(frozen=True, kw_only=True, eq=False)
class BoundarySpectrumResult(Result):
    """The least amplitude coefficient μ at which a block reaches each state, against ωp/p."""

    shape: str
    """The shape of the pulses."""
    slenderness_angle: float = shown("rad")
    """The block's γ = atan(b/h)."""
    frequency_parameter: float = shown("rad/s")
    """The block's p = √(m·g·R/I)."""
    least_amplitude_coefficient: Mapping[Boundary, float]
    """By state: the least μ at any frequency ratio. NaN if the state is never reached."""
    max_amplitude_coefficient: float
    """The largest μ that was tried."""
    case: MarkedCase | None
    """The response to the pulse that was given. None if there was none."""
    boundaries: pd.DataFrame
    """By ωp/p: the duration, and the least μ of each state, or NaN if it is not reached. For rectangular
    pulses, also the formulas of Ren et al., and Housner's for a free-standing block."""
    spot_checks: pd.DataFrame | None
    """The points of the direct solver that OpenSees repeated, and the difference. None if there are none."""
    _method: tuple[str, ...] = unlisted()

    def answer(self) -> list[str]:
        sentences = [self._of_boundary(state) for state in self.least_amplitude_coefficient]
        if case := self.case:
            sentences.insert(
                0,
                f"Under your {self.shape} pulse (μ = {case.amplitude_coefficient:.3g}, ωp/p = "
                f"{case.frequency_ratio:.3g}) the block {IN_WORDS[case.state]}.",
            )
        sentences.append(
            f"The amplitude coefficient μ is the peak acceleration over {self.slenderness_angle:.3g} g, and "
            f"the frequency ratio ωp/p is {1 / self.frequency_parameter:.3g} s over the pulse's duration."
        )
        table = self.boundaries
        unsafe = [
            f"{(table[f'fitted_{state}'] / table[state]).max():.3g} times the {state} boundary"
            for state in self.least_amplitude_coefficient
            if f"fitted_{state}" in table and (table[f"fitted_{state}"] > table[state]).any()
        ]
        if unsafe:
            sentences.append(f"The fit of Ren et al. is unconservative here: up to {' and '.join(unsafe)}.")
        if (checks := self.spot_checks) is not None:
            sentences.append(
                f"OpenSees repeated {len(checks)} of the points where rotations are not small, and differs "
                f"by {100 * checks['difference'].abs().max():.1f} % at most."
            )
        return sentences

    def assumptions(self) -> list[str]:
        coordinates = (
            f"μ = ag/(γ·g) with γ = {self.slenderness_angle:.4g} rad, and ωp/p = 1/(p·tg) with p = "
            f"{self.frequency_parameter:.4g} rad/s, for a {self.shape} pulse of either sign."
        )
        return [coordinates, STATE_CRITERIA, *self._method]

    def _of_boundary(self, state: Boundary) -> str:
        least, values = self.least_amplitude_coefficient[state], self.boundaries[state]
        beyond = f"is not reached up to μ = {self.max_amplitude_coefficient:g}"
        if math.isnan(least):
            return f"{state.capitalize()} {beyond}."
        ratio = self.boundaries["frequency_ratio"].iloc[int(values.argmin())]
        sentence = (
            f"{state.capitalize()} needs at least μ = {least:.3g} ({least * self.slenderness_angle:.3g} g), "
            f"at ωp/p = {ratio:g}"
        )
        missing = int(values.isna().sum())
        return f"{sentence}; at {missing} of {len(values)} ratios it {beyond}." if missing else f"{sentence}."
