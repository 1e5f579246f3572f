"""Every response's moments, levels and reliability, by the formulas."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np

from isobase._core import Array, warn
from isobase.analyses.random_vibration.keys import RandomShaking, named_stations
from isobase.models.linear import ModalView
from isobase.postproc.vibration.first_passage import Crossings
from isobase.postproc.vibration.spectral_moments import SpectralMoments, spectral_moments

_NAMED_PLACES = 6
_LAST_PART, _GROWTH = 0.95, 0.01  # σ is growing if it gains 1 % in the last 5 % of the duration


@dataclass(frozen=True, eq=False)
class Formula:
    """`columns` has, for each station, its statistics when σ is largest, or NaN if they do not converge."""

    shaking: RandomShaking
    view: ModalView
    moments: SpectralMoments
    crossings: Crossings
    columns: dict[str, Array]
    named: dict[str, int]

    @classmethod
    def solve(cls, shaking: RandomShaking, view: ModalView) -> Formula:
        kinds = np.array([station.quantity for station in view.stations])
        moments = spectral_moments(
            view.system,
            kinds,
            shaking.spectrum,
            shaking.envelope,
            shaking.duration,
            continuous=view.continuous,
        )
        times = moments.pieces.times if moments.pieces else None
        crossings = Crossings.of(moments.values, times, shaking.duration)
        at_peak = crossings.sigma.argmax(axis=0), np.arange(len(kinds))
        columns = {
            "sigma": crossings.sigma[at_peak],
            "omega2": crossings.omega2[at_peak],
            "bandwidth": crossings.bandwidth[at_peak],
            "level": crossings.level(shaking.reliability),
            "poisson_level": crossings.level(shaking.reliability, poisson=True),
        }
        if times is not None:
            columns["time"] = times[at_peak[0]]
        return cls(
            shaking, view, moments, crossings, columns, named_stations(view.stations, columns["sigma"] ** 2)
        )

    @property
    def times(self) -> Array | None:
        return self.moments.pieces.times if self.moments.pieces else None

    def exceedance(self, station: int, level: float | None, *, poisson: bool = False) -> float | None:
        """The probability that one response goes beyond a level, if there is a level and a formula."""
        if level is None:
            return None
        return finite(-math.expm1(-self.crossings.only(station).expected(np.array([level]), poisson)[0]))

    def warn_if_still_growing(self) -> None:
        """Under an envelope, `duration` may end before the roof's σ has reached its peak."""
        if (times := self.times) is None:
            return
        sigma = self.crossings.sigma[:, self.named["roof_displacement"]]
        if sigma[-1] > (1 + _GROWTH) * sigma[times <= _LAST_PART * times[-1]].max():
            warn(
                f"The roof's σ is still growing at the end of the duration, {times[-1]:g} s, so later peaks "
                "are missed. Extend duration if they matter."
            )

    def warn_of_divergence(self) -> None:
        pieces, missing = self.moments.pieces, np.asarray(np.isnan(self.moments.values).any(axis=1))
        if pieces and pieces.jumps and self.shaking.spectrum.tail_exponent == 0:
            warn(
                "Under white noise, an envelope that jumps (as one does that starts above zero) makes the "
                "moments α1 and α2 infinite, so there is σ but no level. Use an envelope that rises from "
                "zero without a jump, or a spectrum that falls at high frequencies."
            )
            missing[1:] = False
        for order, flags in enumerate(missing):
            if found := list(itertools.compress(self.view.stations, flags)):
                places = list(
                    dict.fromkeys(f"{s.quantity.replace('_', ' ')} at {s.height:g} m" for s in found)
                )
                more = f" and {len(places) - _NAMED_PLACES} more" if len(places) > _NAMED_PLACES else ""
                warn(
                    f"The moment α{order} does not converge as modes are added, for the "
                    f"{', '.join(places[:_NAMED_PLACES])}{more}, so what depends on it is not given. Use a "
                    "spectrum that falls at high frequencies, or if it does, more elements_per_storey."
                )


def finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
