"""The seismic influence coefficient of GB 50011-2010 and of GB/T 51408-2021."""

import re
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import BeforeValidator

from isobase._core import Array, Usual, checks_keys
from isobase._core.quantities import Positive, Ratio, Time
from isobase.errors import InputError
from isobase.motions.design_spectra.base import DesignSpectrum
from isobase.units import g

_INTENSITIES = (6, 7, "7 (0.15 g)", 8, "8 (0.30 g)", 9)
_ACCELERATIONS = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4)  # g
_ALPHA_MAX = {
    "frequent": (0.04, 0.08, 0.12, 0.16, 0.24, 0.32),
    "design": (0.12, 0.23, 0.34, 0.45, 0.68, 0.90),
    "rare": (0.28, 0.50, 0.72, 0.90, 1.20, 1.40),
}
_CHARACTERISTIC_PERIODS = {  # in groups 1, 2 and 3
    "I0": (0.20, 0.25, 0.30),
    "I1": (0.25, 0.30, 0.35),
    "II": (0.35, 0.40, 0.45),
    "III": (0.45, 0.55, 0.65),
    "IV": (0.65, 0.75, 0.90),
}
_LONGER_IF_RARE = 0.05  # s
_FROM_TABLES = {"alpha_max": ("intensity", "level"), "characteristic_period": ("site", "group", "level")}


def _as_in_the_table(given: Any) -> Any:
    """Engineers also write 7.5 and 8.5, and any intensity with its acceleration, such as "8 (0.20 g)"."""
    text = re.sub(r"\s|0(?=\s*g)", "", str(given))
    with_acceleration = (f"{each}({pga}g)" for each, pga in zip("677889", _ACCELERATIONS, strict=True))
    for names in (with_acceleration, ("6", "7", "7.5", "8", "8.5", "9")):
        if text in (spellings := dict(zip(names, _INTENSITIES, strict=True))):
            return spellings[text]
    raise InputError(
        f"{given!r} is no intensity of the table. Give one of {', '.join(map(repr, _INTENSITIES))}"
    )


def _no_level_beyond_the_table(given: Any) -> Any:
    if isinstance(given, str) and "very" in given.lower():
        raise InputError(
            "the very rare earthquake has no table here. Give alpha_max and characteristic_period"
        )
    return given


_Level = Annotated[Literal["frequent", "design", "rare"], BeforeValidator(_no_level_beyond_the_table)]
_Intensity = Annotated[Literal[6, 7, "7 (0.15 g)", 8, "8 (0.30 g)", 9], BeforeValidator(_as_in_the_table)]


class InfluenceCoefficient(DesignSpectrum):
    """What the two Chinese codes share."""

    alpha_max: Annotated[Positive[Ratio], Usual("0.01", "3", most="5")] | None = None
    """αmax, the plateau at 5 % over g. Or give `intensity` and `level`."""
    characteristic_period: Annotated[Positive[Time], Usual("0.1 s", "2 s")] | None = None
    """Tg, which is used as it is given. Or give `site`, `group` and `level`."""
    intensity: _Intensity | None = None
    """The seismic precautionary intensity."""
    level: _Level | None = None
    """The earthquake. For the rare one, the table's Tg is 0.05 s longer."""
    site: Literal["I0", "I1", "II", "III", "IV"] | None = None
    """The site class."""
    group: Literal[1, 2, 3] | None = None
    """The design earthquake group."""

    last_period: ClassVar[float] = 6.0
    _has_straight_tail: ClassVar[bool]

    @checks_keys
    def _check_sources(self) -> Self:
        for key, others in _FROM_TABLES.items():
            listed = f"{', '.join(others[:-1])} and {others[-1]}"
            given = [each for each in others if getattr(self, each) is not None]
            if getattr(self, key) is None and len(given) < len(others):
                missing = ", ".join(each for each in others if each not in given)
                raise InputError(f"give {key}, or {listed}. Missing: {missing}")
            if getattr(self, key) is not None and set(given) - {"level"}:
                raise InputError(f"{key}: give it, or {listed}, not both")
        if self.level and self.alpha_max and self.characteristic_period:
            raise InputError("level: has no effect beside alpha_max and characteristic_period. Leave it out")
        if self._parameters()[1] < 0.1:
            raise InputError("characteristic_period: must be at least 0.1 s, where the plateau starts")
        return self

    def _parameters(self) -> tuple[float, float]:
        alpha_max = self.alpha_max or _ALPHA_MAX[str(self.level)][_INTENSITIES.index(self.intensity)]
        if self.characteristic_period:
            return alpha_max, self.characteristic_period
        period = _CHARACTERISTIC_PERIODS[str(self.site)][(self.group or 1) - 1]
        return alpha_max, period + _LONGER_IF_RARE * (self.level == "rare")

    def description(self) -> str:
        alpha_max, period = self._parameters()
        level = f" for the {self.level} earthquake" if self.level else ""
        return (
            f"The target is the spectrum of {self.code}{level}, with αmax {alpha_max:g} and Tg {period:.3g} "
            "s."
        )

    def _acceleration(self, periods: Array, damping: float) -> Array:
        (alpha_max, tg), less = self._parameters(), 0.05 - damping
        gamma = 0.9 + less / (0.3 + 6 * damping)
        eta_1, eta_2 = (
            max(0.0, 0.02 + less / (4 + 32 * damping)),
            max(0.55, 1 + less / (0.08 + 1.6 * damping)),
        )
        shape = eta_2 * np.minimum(tg / periods, 1) ** gamma
        if self._has_straight_tail:
            shape = np.where(periods > 5 * tg, eta_2 * 0.2**gamma - eta_1 * (periods - 5 * tg), shape)
        return g * alpha_max * np.where(periods < 0.1, 0.45 + 10 * (eta_2 - 0.45) * periods, shape)


class GB50011(InfluenceCoefficient):
    """The spectrum of GB 50011-2010, which is straight beyond 5·Tg."""

    kind: Literal["gb-50011"] = "gb-50011"
    """Names this kind of spectrum in a study file."""

    code: ClassVar[str] = "GB 50011-2010"
    _has_straight_tail: ClassVar[bool] = True


class GBT51408(InfluenceCoefficient):
    """The spectrum of GB/T 51408-2021, for isolated buildings. Its power law runs on to 6 s."""

    kind: Literal["gb-t-51408"] = "gb-t-51408"
    """Names this kind of spectrum in a study file."""

    code: ClassVar[str] = "GB/T 51408-2021"
    _has_straight_tail: ClassVar[bool] = False
