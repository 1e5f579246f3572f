"""Quantities written as text, such as "0.4 g" or "2312 kN/mm", turned into SI numbers."""

import functools
import re
from typing import Any

from isobase.errors import InputError

# Engineering units only: pint's full set loads slowly, and there "g" is a gram and "gal" a gallon.
_DEFINITIONS = """
m = [length] = _ = meter = metre
s = [time] = _ = sec = second
kg = [mass] = _ = kilogram
rad = [angle] = _ = radian
cm = 0.01 * m
mm = 0.001 * m
inch = 0.0254 * m = in
ft = 12 * inch
ms = 0.001 * s
minute = 60 * s = min
hour = 60 * minute = h
Hz = 6.283185307179586 * rad / s
t = 1000 * kg = _ = tonne
g = 9.80665 * m / s ** 2
gal = cm / s ** 2 = Gal
N = kg * m / s ** 2
kN = 1e3 * N = KN
MN = 1e6 * N
kgf = kg * g
tf = t * g
lbf = 4.4482216152605 * N
kip = 1000 * lbf
Pa = N / m ** 2
kPa = 1e3 * Pa
MPa = 1e6 * Pa
GPa = 1e9 * Pa
ksi = kip / inch ** 2
J = N * m
kJ = 1e3 * J
MJ = 1e6 * J
deg = 0.017453292519943295 * rad = _ = degree
mrad = 0.001 * rad
percent = 0.01 = %
"""
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(_DEFINITIONS.splitlines())  # type: ignore[arg-type]


@functools.cache
def si_factor(unit: str, like: str | None = None) -> float:
    """What one `unit` is in SI. With `like`, the unit must have that one's dimension."""
    try:
        one = _registry().Quantity(1.0, unit).to_root_units()
    except Exception:  # pint raises many kinds on text that is no unit
        raise InputError(f"'{unit}' is not a known unit") from None
    if like is not None and one.dimensionality != _registry().Quantity(1.0, like).dimensionality:
        raise InputError(f"'{unit}' has the wrong dimension: use a unit like '{like or '%'}'")
    return float(one.magnitude)


def to_si(text: str, like: str | None = None) -> float:
    """The SI value of a number with its unit. With `like`, it must have that unit's dimension.

    >>> to_si("400 gal", like="m/s^2")
    4.0
    """
    match = _QUANTITY.fullmatch(text)
    if not match:
        raise InputError(f"'{text}' is not a number followed by a unit, such as '1 {like or '%'}'")
    number, unit = match.groups()
    return float(number) * (si_factor(unit, like) if unit else 1.0)


def is_unit(text: str) -> bool:
    try:
        return bool(text.strip()) and not text[0].isdigit() and si_factor(text) > 0
    except InputError:
        return False
