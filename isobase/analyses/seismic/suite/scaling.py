"""The factors that bring pairs to a target spectrum over a range of periods."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from isobase._core import Array, collecting, pd, table, warn
from isobase.analyses.seismic.many.options import listed
from isobase.errors import InputError
from isobase.motions import DesignSpectrum, RecordPair
from isobase.motions.pairs.pair import Measure

MEASURES = {"srss": "SRSS", "rotd50": "RotD50", "rotd100": "RotD100", "geometric-mean": "geometric-mean"}
POINTS = 50
_SHOWN = np.geomspace(0.1, 10, 41)  # s, for the figure
_FAR_ABOVE = 1.5  # of the mean spectrum over what it must reach


@dataclass(frozen=True, eq=False)
class Scaling:
    """`spectra` are [pair, period], scaled."""

    own: Array
    common: float
    periods: Array
    target: Array
    spectra: Array

    @property
    def factors(self) -> Array:
        return self.own * self.common

    def spectra_table(self, names: Sequence[str]) -> pd.DataFrame:
        columns = {"target": self.target, "mean": self.spectra.mean(axis=0)}
        columns |= {f"pair {name}": each for name, each in zip(names, self.spectra, strict=True)}
        return table({"period": self.periods, **columns}, period="s", **dict.fromkeys(columns, "g"))


def target_over(target: DesignSpectrum, periods: tuple[float, float]) -> tuple[Array, Array]:
    matched = np.geomspace(*periods, POINTS)
    try:
        return matched, target.acceleration(matched)
    except InputError as error:
        raise InputError(f"periods: {error}") from None


def scaled_to(
    pairs: Sequence[RecordPair],
    target: DesignSpectrum,
    periods: tuple[float, float],
    measure: Measure,
    ratio: float,
) -> Scaling:
    matched, wanted = target_over(target, periods)
    first, last = target.span()
    others = _SHOWN[(first <= _SHOWN) & (last >= _SHOWN) & (2 * periods[1] > _SHOWN)]
    others = others[(others < matched[0]) | (others > matched[-1])]
    with collecting():
        beside = target.acceleration(others)
    every = np.concatenate([matched, others])
    spectra = np.array([pair.spectrum(every, measure) for pair in pairs])
    within = spectra[:, :POINTS]
    own = np.exp(np.log(wanted / within).mean(axis=1))
    mean = own @ within / len(pairs)
    common = float((ratio * wanted / mean).max())
    if (excess := common * mean / (ratio * wanted)).max() > _FAR_ABOVE:
        warn(
            f"The suite's mean spectrum is {excess.max():.2g} times what it must reach at "
            f"{matched[excess.argmax()]:.3g} s. Records whose spectra have the target's shape would match "
            "better."
        )
    order = np.argsort(every)
    target_values = np.concatenate([wanted, beside])[order]
    return Scaling(own, common, every[order], target_values, common * own[:, None] * spectra[:, order])


def warn_of_factors(names: Sequence[str], factors: Array, limit: float) -> None:
    for is_beyond, words in (
        (factors > limit, f"above {limit:g}"),
        (factors < 1 / limit, f"below {1 / limit:.3g}"),
    ):
        order = np.argsort(-np.abs(np.log(factors)))
        if told := [f"{names[at]} ({factors[at]:.3g})" for at in order if is_beyond[at]]:
            warn(
                f"The scale factor is {words} for {len(told)} of the {len(names)} pairs: {listed(told)}. A "
                "record that is scaled so far may not be like a real one of that strength: choose others."
            )
