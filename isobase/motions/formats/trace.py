"""What a format's reader finds in a file, before units are applied and the header's claims are checked."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from isobase._core.arrays import Array
from isobase.errors import InputError
from isobase.motions.formats.numbers import number
from isobase.motions.record import Direction

UNCORRECTED = "it is an uncorrected record, whose velocity may drift; use the corrected one if there is one"
_PEAK_TOLERANCE = 0.02


class Peak(NamedTuple):
    """A header's peak, half of its last printed digit, and its unit in m/s² if it has one of its own."""

    value: float
    rounding: float = 0.0
    unit: float | None = None

    @classmethod
    def printed(cls, text: str | None, unit: float | None = None) -> "Peak | None":
        """None for the blanks, zeros and nines that stand for an unknown peak."""
        if text is None or not 0 < (value := abs(number(text))) < math.inf or number(text) in (-999, -9999):
            return None
        is_decimal = text.lstrip("+-").replace(".", "").isdigit()
        return cls(value, 0.5 * 0.1 ** len(text.partition(".")[2]) if is_decimal else 0.0, unit)

    def agrees_with(self, peak: float) -> bool:
        return abs(peak - self.value) <= max(_PEAK_TOLERANCE * self.value, self.rounding)


@dataclass(frozen=True, kw_only=True)
class Trace:
    """One component. `unit` is the size of the values' unit in m/s². None is what the file does not state."""

    values: Array
    unit: float | None
    dt: float | None
    component: str = ""
    direction: Direction = "unknown"
    stated_count: float | None = None
    stated_peak: Peak | None = None
    unit_hint: str = ""  # helps the user to find the unit that the file does not state
    notes: tuple[str, ...] = ()

    def noting(self, *notes: str) -> "Trace":
        return replace(self, notes=(*self.notes, *notes))


def not_acceleration(what: str) -> InputError:
    return InputError(f"it holds {what}, not an acceleration history; use the record's acceleration file")


def missing(what: str, network: str) -> InputError:
    return InputError(f"its {network} header lacks {what}; download the file again")


def cut_short(how: str) -> InputError:
    return InputError(f"it is cut short: {how}; download the file again")


def step_from_rate(rate: float | None) -> float | None:
    return 1 / rate if rate and rate > 0 else None
