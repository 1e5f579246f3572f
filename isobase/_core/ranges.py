"""The range in which a key's bare numbers are plausible. It is declared with the field."""

import functools
import math
import typing
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from isobase._core.number_text import split_number
from isobase._core.unit_table import G
from isobase._core.unit_text import si_factor, to_si
from isobase.errors import InputError

# By the unit that a field is shown in: its SI unit, then those that engineers use in its place.
_UNITS = {
    **dict.fromkeys(("m", "mm"), ("m", "mm", "cm")),
    **dict.fromkeys(("kPa", "MPa"), ("Pa", "kPa", "MPa", "GPa")),
    **dict.fromkeys(("", "%"), ("", "%")),
    "deg": ("rad", "deg"),
    "mrad": ("rad", "mrad", "deg"),
    "s": ("s", "ms"),
    "1/s": ("1/s",),
    "rad/s": ("rad/s", "Hz"),
    "m/s": ("m/s", "cm/s"),
    "s/m": ("s/m", "s/mm"),
    "m^2": ("m^2", "mm^2", "cm^2"),
    "g": ("m/s^2", "g", "gal"),
    "t": ("kg", "t"),
    "t/m": ("kg/m", "t/m"),
    "t*m^2": ("kg*m^2", "t*m^2"),
    "kN": ("N", "kN"),
    "kN/m": ("N/m", "kN/m", "kN/mm"),
    "kN*m": ("N*m", "kN*m"),
    "kN*m^2": ("N*m^2", "kN*m^2"),
    "kN*m/rad": ("N*m/rad", "kN*m/rad"),
    "kN/m^3": ("N/m^3", "kN/m^3"),
    "m^2/s": ("m^2/s", "cm^2/s"),
    "m^2/s^3": ("m^2/s^3", "cm^2/s^3"),
}
_G = (G.size, 9.81)


class Stated(float):
    """An SI value that is no bare number: its unit was written out, or isobase computed it."""


@dataclass(frozen=True)
class Usual:
    """Marks a quantity: a bare number outside `low` to `high` gets a warning. Zero and the sign do not count.

    Beyond `least` or `most` it is refused. `ratio_of` is the key of which users may take it to be a ratio.
    The ranges reach down to models on a shake table.
    """

    low: str
    high: str
    least: str = "0"
    most: str | None = None
    ratio_of: str | None = None

    @functools.cached_property
    def _bounds(self) -> tuple[float, float, float, float]:
        return to_si(self.low), to_si(self.high), to_si(self.least), to_si(self.most or "1e300")

    @property
    def span(self) -> str:
        return f"up to {self.high}" if self.low == "0" else f"{self.low} to {self.high}"

    def holds(self, value: float) -> bool:
        return not value or self._bounds[0] <= abs(value) <= self._bounds[1]

    def allows(self, value: float) -> bool:
        return not value or self._bounds[2] <= abs(value) <= self._bounds[3]


@dataclass(frozen=True)
class Range:
    """A field's `Usual`, with the unit that the field is shown in."""

    usual: Usual
    unit: str

    def other_units(self) -> dict[str, float]:
        """What a bare number may have been meant in, and the size of each."""
        return {name: si_factor(name) for name in _UNITS[self.unit][1:]}

    def doubts(self, value: float) -> bool:
        """A round multiple of g, as `0.05 * g` gives, was not typed by mistake."""
        is_small = self.unit == "g" and abs(value) < G.size and round(value, 3) != value
        in_g = is_small and any(math.isclose(value / each, round(value / each, 3)) for each in _G)
        return not (self.usual.holds(value) or in_g)

    def why(self, value: float, owner: object = None) -> str:
        """What is wrong with a bare number outside the range, and the likely meaning."""
        usual = self.usual
        fitting = [name for name, size in self.other_units().items() if usual.holds(value * size)]
        if not fitting:  # a little outside the range in another unit is still likelier than far outside
            near = self.other_units().items()
            fitting = [
                name for name, size in near if usual.holds(3 * value * size) or usual.holds(value * size / 3)
            ]
        return self.told(value, f"The usual size is {usual.span}.", fitting, owner)

    def told(self, value: float, finding: str, meant: list[str], owner: object = None) -> str:
        si = _UNITS[self.unit][0]
        taken = f"{value:g} {si}" if si else f"{100 * value:g} %"
        sentences = [f"{value:g} has no unit, so it is taken as {taken}.", finding]
        if whole := self.usual.ratio_of and 0 < value < 1 and getattr(owner, self.usual.ratio_of, None):
            share = f"{value * whole / si_factor(self.unit):.6g} {self.unit}"
            sentences.append(f'For that ratio of {self.usual.ratio_of}, write "{share}".')
        if meant:
            sentences.append("Did you mean " + " or ".join(f'"{value:g} {name}"' for name in meant) + "?")
        return " ".join([*sentences, f'If it is right, write "{taken}".'])


@functools.cache
def ranges_of(kind: Any) -> dict[str, Range]:
    """Of each field of a pydantic class that has one."""
    found = {}
    for name, field in kind.model_fields.items():
        if field_range := range_in(field.rebuild_annotation()):
            found[name] = field_range
    return found


def range_in(annotation: Any) -> Range | None:
    marks = list(_marks(annotation))
    usual = [each for each in marks if isinstance(each, Usual)]
    return Range(usual[-1], next(each.unit for each in marks if hasattr(each, "unit"))) if usual else None


def _marks(annotation: Any) -> Iterator[Any]:
    for argument in typing.get_args(annotation):
        yield argument
        yield from _marks(argument)


def bare_numbers(given: Any) -> Iterator[float]:
    """Those in a value as the user gave it, which may be a list."""
    if isinstance(given, str):
        if (parts := split_number(given)) and not parts[2]:
            yield to_si(given)
    elif isinstance(given, Real):
        if given and not isinstance(given, Stated):
            yield float(given)
    elif hasattr(given, "tolist"):
        yield from bare_numbers(given.tolist())
    elif isinstance(given, list | tuple | range):
        for each in given:
            yield from bare_numbers(each)


def note_bare_numbers(kind: type, given: Mapping[str, Any]) -> dict[str, tuple[float, ...]]:
    """Each ranged key's bare numbers. Raises `InputError` for those that are impossible."""
    noted, faults = {}, []
    for name, allowed in ranges_of(kind).items():
        if bare := tuple(bare_numbers(given.get(name))):
            noted[name] = bare
            if impossible := [each for each in bare if not allowed.usual.allows(each)]:
                faults.append(f"{name}: {allowed.why(impossible[0]).removesuffix('.')}")
    if faults:
        raise InputError("\n".join(faults))
    return noted


def stated(value: Any, bare: typing.Collection[float] = ()) -> Any:
    """A value or a list of them, with all numbers but the `bare` ones marked as `Stated`."""
    if isinstance(value, tuple | list):
        return type(value)(stated(each, bare) for each in value)
    return Stated(value) if isinstance(value, float) and value not in bare else value
