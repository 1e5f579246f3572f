"""Quantities written as text, such as "0.4 g" or "2312 kN/mm", turned into SI numbers.

A unit is only ever a product of small powers of known names. A general library would evaluate any
expression, take "g" for a gram, and spend a third of a second on its import.
"""

import functools
import re

from isobase._core.number_text import number_from, plain, split_number
from isobase._core.suggestions import closest, quoted
from isobase._core.unit_table import AMBIGUOUS, ONE, UNITS, G, Unit, kind_of
from isobase.errors import InputError

UNKNOWN_UNIT = "SI"
_SI_UNITS = ("m", "s", "kg", "rad", "N", "Pa", "J", "m/s^2", "rad/s")
_LONGEST = 40
_FACTOR = re.compile(
    r"\s*(?P<operator>[*·⋅•×./-]|per )?\s*(?:(?P<name>[^\W\d_]+|[%‰°])|\((?P<group>[^()]+)\))"
    r"(?:\s*(?:\^|\*\*)\s*(?:(?P<power>[-+]?[1-9])|\((?P<bracketed>[-+]?[1-9])\))|(?P<joined>-?[1-9]))?"
)
_RUN_TOGETHER = re.compile(r"([kKM]?N|tf?|kgf?)([cm]?m|s)(?![a-z])|(?<![a-z])(c?m)(s)(?=\^?-[12])")
_ANY_CASE = {name.casefold(): unit for name, unit in UNITS.items()}


def to_si(text: str, like: str | None = None) -> float:
    """The SI value of a number with its unit. With `like`, it must have that unit's dimension.

    >>> to_si("400 gal", like="m/s^2")
    4.0
    """
    parts = split_number(text)
    if parts is None:
        example = f'a number with its unit, such as "1 {like}"' if like else "a number"
        raise InputError(f"expected {example}, not {quoted(text)}")
    digits, exponent, unit = parts
    number = number_from(digits, exponent, None if "," in digits else ".")
    return number * si_factor(unit, like) if unit else number


@functools.lru_cache(maxsize=1024)
def si_factor(unit: str, like: str | None = None) -> float:
    """What one `unit` is in SI. With `like`, the unit must have that one's dimension."""
    found = _parsed(unit)
    if found is None:
        raise InputError(_unknown(unit, like))
    if like is not None and found.powers != (wanted := _parsed(like) or ONE).powers:
        raise InputError(_mismatch(unit, found, like, wanted))
    return found.size


def is_unit(text: str, like: str | None = None) -> bool:
    """With `like`, whether it is one of that unit's dimension."""
    found = _parsed(text) if text.strip() else None
    return found is not None and (like is None or found.powers == (_parsed(like) or ONE).powers)


@functools.cache
def si_unit(unit: str) -> str:
    """The SI unit of a quantity that is shown in `unit`.

    >>> si_unit("kN/mm"), si_unit("g"), si_unit("%")
    ('N/m', 'm/s^2', '')
    """
    if not is_unit(unit):
        return UNKNOWN_UNIT if unit else ""

    def in_si(word: re.Match[str]) -> str:
        base = next((each for each in _SI_UNITS if is_unit(word[0], like=each)), "1")
        return f"({base})" if "/" in base and word[0] != unit else base

    written = re.sub(r"[A-Za-z%]+", in_si, unit)
    return "" if written == "1" else written


@functools.lru_cache(maxsize=1024)
def _parsed(text: str) -> Unit | None:
    if len(text) > _LONGEST:
        return None
    text = _RUN_TOGETHER.sub(lambda pair: "*".join(filter(None, pair.groups())), plain(text))
    try:
        unit = _product(re.sub(r"^1\s*(?=/)", "", text))
    except OverflowError:
        return None
    return unit if unit and 1e-100 < unit.size < 1e100 else None


def _product(text: str) -> Unit | None:
    product, position = ONE, 0
    while position < len(text):
        match = _FACTOR.match(text, position)
        if not match or (position == 0 and match["operator"] not in (None, "/", "per ")):
            return None
        factor = _named(match["name"]) if match["name"] else _product(match["group"].strip())
        if factor is None:
            return None
        power = int(match["power"] or match["bracketed"] or match["joined"] or 1)
        product *= factor ** (-power if match["operator"] in ("/", "per ") else power)
        position = match.end()
    return product


def _named(name: str) -> Unit | None:
    return None if name in AMBIGUOUS else UNITS.get(name) or _ANY_CASE.get(name.casefold())


def _unknown(unit: str, like: str | None) -> str:
    told = f"{quoted(unit)} is not a known unit"
    for name in re.findall(r"[^\W\d_]+", unit[:_LONGEST]):
        if name in AMBIGUOUS:
            return f"{told}; write {AMBIGUOUS[name]}"
    fitting = [name for name in UNITS if like is None or UNITS[name].powers == (_parsed(like) or ONE).powers]
    if close := closest(unit, fitting):
        return f"{told}; did you mean '{close}'?"
    return told if like is None else f"{told}; write one number, and a unit like '{like or '%'}'"


def _mismatch(unit: str, found: Unit, like: str, wanted: Unit) -> str:
    is_a = f"is a unit of {kind_of(found)}" if kind_of(found) else "has the wrong dimension"
    if wanted.powers == ONE.powers:
        return f"'{unit}' {is_a}; give a plain number, or a percentage with %"
    if found.powers == (wanted * G).powers and wanted.powers[0] == 1:
        return (
            f"'{unit}' measures a weight, and this is a mass: divide the weight by g, and give it in '{like}'"
        )
    if (found * G).powers == wanted.powers and wanted.powers[0] == 1:
        return f"'{unit}' measures a mass, and this is a force: use '{like}', or tf or kgf for a weight"
    needed = f", not of {kind_of(wanted)}" if kind_of(found) and kind_of(wanted) else ""
    return f"'{unit}' {is_a}{needed}; use a unit like '{like}'"
