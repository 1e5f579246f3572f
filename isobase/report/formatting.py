"""SI values, written the way an engineer reads them."""

import functools
import math
import re
from collections.abc import Iterable
from numbers import Integral, Real

import numpy as np

from isobase._core.deferred import pd
from isobase._core.number_writing import DASH, decimals_for, number
from isobase._core.unit_text import si_factor
from isobase.errors import InputError

UNKNOWN_UNIT = "SI"
_ROUNDING_ERROR = 1e-12
_SI_UNITS = ("m", "s", "kg", "rad", "N", "Pa", "J", "m/s^2", "rad/s")


def cell(value: object, unit: str = "", digits: int = 4) -> str:
    """Any single SI value as text, in `unit` but without its symbol."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, Integral) and not unit:
        return str(value)
    if isinstance(value, Real):
        return number(_converted(float(value), unit), digits)
    return DASH if value is None or value is pd.NA else str(value)


def column(values: Iterable[float], unit: str = "") -> list[str]:
    """SI values with one number of decimals, so that they line up, unless their sizes are too far apart.

    >>> column([0.0673, 0.14123, 0.0], "mm")
    ['67.3', '141.2', '0.0']
    """
    shown = [_converted(value, unit) for value in values]
    sizes = [abs(value) for value in shown if value and math.isfinite(value)]
    if not sizes or not max(1e-4, max(sizes) / 1e3) <= min(sizes) <= max(sizes) < 1e9:
        return [number(value) for value in shown]
    decimals = max(decimals_for(max(sizes), 4), decimals_for(min(sizes), 3))
    while decimals and all(f"{size:.{decimals}f}".endswith("0") for size in sizes):
        decimals -= 1
    return [f"{value:z,.{decimals}f}" if math.isfinite(value) else number(value) for value in shown]


def symbol(unit: str) -> str:
    """The symbol that goes with `cell`. A value in a unit that we cannot convert to stays SI, and says so."""
    if unit and not _is_known(unit):
        return UNKNOWN_UNIT
    return re.sub(r"(\^|\*\*)([234])\b", lambda power: "²³⁴"[int(power[2]) - 2], unit).replace("*", "·")


@functools.cache
def si_unit(unit: str) -> str:
    """The SI unit of a quantity that is shown in `unit`.

    >>> si_unit("kN/mm"), si_unit("g"), si_unit("%")
    ('N/m', 'm/s^2', '')
    """
    if not _is_known(unit):
        return UNKNOWN_UNIT if unit else ""

    def in_si(word: re.Match[str]) -> str:
        base = next((each for each in _SI_UNITS if _is_known(word[0], like=each)), "1")
        return f"({base})" if "/" in base and word[0] != unit else base

    written = re.sub(r"[A-Za-z%]+", in_si, unit)
    return "" if written == "1" else written


def _converted(value: float, unit: str) -> float:
    """A ratio may be a tiny probability, but 1e-13 mm or kN is round-off, whatever stands beside it."""
    if not _is_known(unit):
        return value
    shown = value / si_factor(unit)
    return 0.0 if si_unit(unit) and abs(shown) < _ROUNDING_ERROR else shown


def _is_known(unit: str, like: str | None = None) -> bool:
    try:
        return bool(unit and si_factor(unit, like))
    except InputError:
        return False
