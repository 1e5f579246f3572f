"""SI values, written the way an engineer reads them."""

import contextlib
import json
import math
import re
from collections.abc import Iterable
from numbers import Integral, Real

import numpy as np

from isobase._core import label, pd
from isobase._core.number_writing import DASH, decimals_for, number
from isobase._core.unit_text import UNKNOWN_UNIT, is_unit, si_factor, si_unit

_ROUNDING_ERROR = 1e-12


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


def quantity(value: object, unit: str = "", digits: int = 3) -> str:
    """As `cell`, with the unit's symbol.

    >>> quantity(0.12345, "mm"), quantity(None, "mm")
    ('123 mm', '–')
    """
    text = cell(value, unit, digits)
    return text if text == DASH else f"{text} {symbol(unit)}".strip()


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


def swept_value(value: object) -> object:
    """A swept key's value, with a file by its name alone and a table or a list without its punctuation.

    >>> swept_value("records/Kobe.at2"), swept_value('{"file": "a/b.csv", "pga": "4 m/s^2"}')
    ('Kobe.at2', 'file b.csv, PGA 4 m/s^2')
    """
    if isinstance(value, str) and value.startswith(("{", "[")):
        with contextlib.suppress(ValueError):
            value = json.loads(value)
    if isinstance(value, dict):
        return ", ".join(f"{label(key)} {swept_value(part)}" for key, part in value.items())
    if isinstance(value, list):
        return f"({', '.join(str(swept_value(part)) for part in value)})"
    return re.sub(r"^.*[/\\](?=[^/\\]+\.\w+$)", "", value) if isinstance(value, str) else value


def symbol(unit: str) -> str:
    """The symbol that goes with `cell`. A value in a unit that we cannot convert to stays SI, and says so."""
    if unit and not is_unit(unit):
        return UNKNOWN_UNIT
    return re.sub(r"(\^|\*\*)([234])\b", lambda power: "²³⁴"[int(power[2]) - 2], unit).replace("*", "·")


def _converted(value: float, unit: str) -> float:
    """A ratio may be a tiny probability, but 1e-13 mm or kN is round-off, whatever stands beside it."""
    if not is_unit(unit):
        return value
    shown = value / si_factor(unit)
    return 0.0 if si_unit(unit) and abs(shown) < _ROUNDING_ERROR else shown
