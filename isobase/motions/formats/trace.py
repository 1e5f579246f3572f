"""What a format's reader finds in a file, before units are applied and the header's claims are checked."""

import math
import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from isobase._core import Array
from isobase.errors import InputError
from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_of, is_channel_code
from isobase.motions.formats.numbers import NUMBER, find, number
from isobase.motions.record import Direction

UNCORRECTED = "it is an uncorrected record, whose velocity may drift; use the corrected one if there is one"
_PEAK_TOLERANCE = 0.02


class Peak(NamedTuple):
    """A header's peak, half of its last printed digit, and its unit in m/s² if it has one of its own."""

    value: float
    rounding: float = 0.0
    unit: float | None = None

    @classmethod
    def printed(cls, text: str, unit: float | None = None) -> "Peak | None":
        """None for the blanks, zeros and nines that stand for an unknown peak."""
        if not text or not 0 < (value := abs(number(text))) < math.inf or number(text) in (-999, -9999):
            return None
        is_decimal = text.lstrip("+-").replace(".", "").isdigit()
        return cls(value, 0.5 * 0.1 ** len(text.partition(".")[2]) if is_decimal else 0.0, unit)

    @classmethod
    def first_in(cls, text: str, before: str = "", *, unit: float | None = None) -> "Peak | None":
        """The number that follows the pattern `before`."""
        return cls.printed(find(f"{before}({NUMBER})", text), unit)

    @classmethod
    def with_unit(cls, name: str, text: str) -> "Peak | None":
        """From "name = 0.32 g"."""
        found = re.search(rf"{name} *= *({NUMBER}) *([^\s,]*)", text, re.IGNORECASE)
        return cls.printed(found[1], unit_size(found[2])) if found else None

    def agrees_with(self, peak: float) -> bool:
        return abs(peak - self.value) <= max(_PEAK_TOLERANCE * self.value, self.rounding)


@dataclass(frozen=True, kw_only=True)
class Trace:
    """One component. `unit` is the size of the values' unit in m/s². None is what the file does not state."""

    values: Array
    unit: float | None
    dt: float | None
    component: str = ""
    stated_direction: Direction | None = None  # where more than the component's label tells it
    stated_count: float | None = None
    stated_peak: Peak | None = None
    unit_hint: str = ""  # helps the user to find the unit that the file does not state
    notes: tuple[str, ...] = ()

    @property
    def direction(self) -> Direction:
        return self.stated_direction or direction_of(self.component)

    def noting(self, *notes: str) -> "Trace":
        return replace(self, notes=(*self.notes, *notes))


def not_acceleration(what: str) -> InputError:
    return InputError(f"it holds {what}, not an acceleration history; use the record's acceleration file")


def missing(what: str, agency: str) -> InputError:
    return InputError(f"its {agency} header lacks {what}; download the file again")


def cut_short(how: str) -> InputError:
    return InputError(f"it is cut short: {how}; download the file again")


def step_from_rate(rate: float | None) -> float | None:
    return 1 / rate if rate and rate > 0 else None


def with_third_axis(traces: list[Trace]) -> list[Trace]:
    """Of an instrument's three axes, the one beside a vertical and a horizontal is horizontal."""
    if sorted(trace.direction for trace in traces) != ["horizontal", "unknown", "vertical"]:
        return traces
    return [
        replace(each, stated_direction="horizontal") if each.direction == "unknown" else each
        for each in traces
    ]


def with_numbered_axes(traces: list[Trace]) -> list[Trace]:
    """Beside a vertical, HN1, HN2 and HN3 are horizontal. Without one, any of the three may be it."""
    labels = [trace.component for trace in traces]
    if labels[:2] == ["0", "1"]:
        return [replace(traces[0], stated_direction="unknown"), *traces[1:]]
    unknown = (each.component for each in traces if each.direction == "unknown")
    if not any(is_channel_code(label) and label.endswith("3") for label in unknown):
        return traces
    if len(traces) == 1:
        return [traces[0].noting(f"the code {labels[0]} does not tell whether it is horizontal; check that")]
    has_vertical = any(trace.direction == "vertical" for trace in traces)
    return [
        replace(each, stated_direction="horizontal" if has_vertical else "unknown")
        if is_channel_code(each.component) and each.component[-1].isdigit()
        else each
        for each in traces
    ]
