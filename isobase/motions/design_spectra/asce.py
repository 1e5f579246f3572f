"""The two-period spectrum of ASCE 7."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from isobase._core import Array, Usual, checks_keys
from isobase._core.quantities import Acceleration, Positive, Time
from isobase.errors import InputError
from isobase.motions.design_spectra.base import DesignSpectrum
from isobase.units import g

_DAMPING_RATIOS = (0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5)
_DAMPING_COEFFICIENTS = (0.8, 1.0, 1.2, 1.5, 1.7, 1.9, 2.0)


def damping_coefficient(damping: float) -> float:
    """B, which divides the spectrum at 5 %."""
    return float(np.interp(damping, _DAMPING_RATIOS, _DAMPING_COEFFICIENTS))


class ASCE7(DesignSpectrum):
    """The two-period spectrum of ASCE 7. At another damping than 5 %, it is divided by the coefficient B.

    >>> spectrum = ASCE7(sds="1 g", sd1="0.6 g", tl="8 s")
    >>> print(f"{spectrum.acceleration(3.0) / 9.80665:.2f} g")
    0.20 g
    """

    kind: Literal["asce-7"] = "asce-7"
    """Names this kind of spectrum in a study file."""
    # Maps give these two as bare numbers in g.
    sds: Annotated[Positive[Acceleration], Usual("0.3 g", "4 g", most="10 g")]
    """SDS, the design acceleration at short periods, such as "1.0 g"."""
    sd1: Annotated[Positive[Acceleration], Usual("0.2 g", "4 g", most="10 g")]
    """SD1, the design acceleration at 1 s."""
    tl: Annotated[Positive[Time], Usual("1 s", "30 s")]
    """TL, the period at which the branch of constant displacement starts."""
    level: Literal["design", "mce"] = "design"
    """The MCE is 1.5 times the design spectrum."""

    code: ClassVar[str] = "ASCE 7"

    @model_validator(mode="before")
    @classmethod
    def _point_to_level(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and given.keys() & {"sms", "sm1"}:
            raise InputError('give sds and sd1, which are 2/3 of SMS and SM1, with level = "mce"')
        return given

    @checks_keys
    def _check_corners(self) -> Self:
        if self.sd1 / self.sds > self.tl:
            raise InputError(
                f"tl: {self.tl:g} s is less than sd1/sds, {self.sd1 / self.sds:.3g} s, where the plateau "
                "ends. Check all three, and their units"
            )
        return self

    def description(self) -> str:
        level = "MCE, which is 1.5 times the design spectrum" if self.level == "mce" else "design earthquake"
        return (
            f"The target is the spectrum of {self.code} for the {level}, with SDS {self.sds / g:.3g} g, SD1 "
            f"{self.sd1 / g:.3g} g and TL {self.tl:g} s."
        )

    def _acceleration(self, periods: Array, damping: float) -> Array:
        rising = self.sds * np.minimum(0.4 + 0.6 * periods / (0.2 * self.sd1 / self.sds), 1)
        falling = self.sd1 / periods * np.minimum(self.tl / periods, 1)
        factor = (1.5 if self.level == "mce" else 1.0) / damping_coefficient(damping)
        return np.asarray(factor * np.minimum(rising, falling))
