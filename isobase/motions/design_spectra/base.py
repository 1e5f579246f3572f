"""What every design spectrum gives."""

import math
from abc import abstractmethod
from typing import ClassVar

import numpy as np
import numpy.typing as npt

from isobase._core import Array, Spec, warn
from isobase.errors import InputError
from isobase.motions.elastic_spectrum import checked_periods

NO_COMPLIANCE = (
    "The codes' formulas were checked against other programs, and not against the standards themselves. "
    "Nothing here is a claim of compliance with a code."
)


class DesignSpectrum(Spec):
    """An elastic spectrum of horizontal pseudo-acceleration. It is no claim of compliance with a code."""

    code: ClassVar[str]
    """Its name, as a report writes it."""
    last_period: ClassVar[float] = math.inf
    """Where the code's curve ends, in s. Beyond, its last branch is continued with a warning."""

    def acceleration(self, periods: npt.ArrayLike, damping: float = 0.05) -> Array:
        """In m/s², at each period in seconds, for a damping ratio from 0 to below 1."""
        wanted = checked_periods(periods, damping)
        with np.errstate(divide="ignore"):  # a falling branch at a period of zero, where it is not taken
            found = self._acceleration(wanted, damping)
        if wanted.size and (longest := wanted.max()) > self.last_period * (1 + 1e-9):
            ends = f"{self.code} ends at {self.last_period:g} s"
            if (found <= 0).any():
                raise InputError(
                    f"{ends}, and its last branch reaches zero before {longest:.3g} s. Use shorter periods, "
                    "or a table"
                )
            warn(f"The spectrum of {ends}. Its last branch is continued to {longest:.3g} s.")
        return found

    def span(self) -> tuple[float, float]:
        """The periods between which it is defined, in s."""
        return 0.0, self.last_period

    @abstractmethod
    def description(self) -> str:
        """Its code and its parameters, in a sentence for the report."""

    @abstractmethod
    def _acceleration(self, periods: Array, damping: float) -> Array: ...
