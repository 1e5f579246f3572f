"""The horizontal elastic spectrum of Eurocode 8 (EN 1998-1:2004)."""

import math
from typing import Annotated, ClassVar, Literal, Self

import numpy as np

from isobase._core import Array, Usual, checks_keys
from isobase._core.quantities import PeakAcceleration, Positive, Ratio, Time
from isobase.errors import InputError
from isobase.motions.design_spectra.base import DesignSpectrum
from isobase.units import g

_KEYS = ("soil_factor", "tb", "tc", "td")
_RECOMMENDED = {
    1: {
        "A": (1.0, 0.15, 0.4, 2.0), "B": (1.2, 0.15, 0.5, 2.0), "C": (1.15, 0.2, 0.6, 2.0),
        "D": (1.35, 0.2, 0.8, 2.0), "E": (1.4, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.0, 0.05, 0.25, 1.2), "B": (1.35, 0.05, 0.25, 1.2), "C": (1.5, 0.1, 0.25, 1.2),
        "D": (1.8, 0.1, 0.3, 1.2), "E": (1.6, 0.05, 0.25, 1.2),
    },
}  # fmt: skip
_Corner = Annotated[Positive[Time], Usual("0.01 s", "10 s")]


def damping_correction(damping: float) -> float:
    """η, which multiplies the spectrum at 5 %."""
    return max(0.55, math.sqrt(10 / (5 + 100 * damping)))


class Eurocode8(DesignSpectrum):
    """The elastic spectrum of Eurocode 8 (2004). A national annex's values replace the recommended ones."""

    kind: Literal["eurocode-8"] = "eurocode-8"
    """Names this kind of spectrum in a study file."""
    ag: PeakAcceleration
    """The design ground acceleration on ground type A, with the importance factor."""
    ground: Literal["A", "B", "C", "D", "E"] | None = None
    """The ground type. Without it, give `soil_factor`, `tb`, `tc` and `td`."""
    type: Literal[1, 2] = 1
    """The type of spectrum: 1 for large earthquakes, 2 for those of a magnitude up to 5.5."""
    soil_factor: Annotated[Positive[Ratio], Usual("0.5", "4")] | None = None
    """S, in place of the ground type's."""
    tb: _Corner | None = None
    """TB, where the plateau starts, in place of the ground type's."""
    tc: _Corner | None = None
    """TC, where it ends."""
    td: _Corner | None = None
    """TD, where the branch of constant displacement starts."""

    code: ClassVar[str] = "Eurocode 8"
    last_period: ClassVar[float] = 4.0

    @checks_keys
    def _check_corners(self) -> Self:
        if self.ground is None and any(getattr(self, key) is None for key in _KEYS):
            raise InputError('ground: is missing. Give "A" to "E", or all of soil_factor, tb, tc and td')
        _, tb, tc, td = self._parameters()
        if not tb <= tc <= td:
            raise InputError(f"tb, tc and td must rise, and they are {tb:g}, {tc:g} and {td:g} s")
        return self

    def _parameters(self) -> list[float]:
        usual = _RECOMMENDED[self.type][self.ground or "A"]
        return [getattr(self, key) or value for key, value in zip(_KEYS, usual, strict=True)]

    def description(self) -> str:
        soil, tb, tc, td = self._parameters()
        site = f", type {self.type} on ground {self.ground}" if self.ground else ""
        return (
            f"The target is the elastic spectrum of {self.code} (2004){site}, with ag {self.ag / g:.3g} g, S "
            f"{soil:g}, TB {tb:g} s, TC {tc:g} s and TD {td:g} s."
        )

    def _acceleration(self, periods: Array, damping: float) -> Array:
        (soil, tb, tc, td), plateau = self._parameters(), 2.5 * damping_correction(damping)
        falling = plateau * np.minimum(tc / periods, 1) * np.minimum(td / periods, 1)
        return self.ag * soil * np.where(periods < tb, 1 + periods / tb * (plateau - 1), falling)
