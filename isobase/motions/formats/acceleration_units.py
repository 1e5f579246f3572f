"""Units of acceleration as headers spell them: CM/SEC/SEC, cm/s2, m·s⁻², gal, %g, 厘米/秒²."""

import re
import unicodedata

from isobase.units import g

_LENGTHS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "inch": 0.0254, "inches": 0.0254, "ft": 0.3048}
_LENGTHS |= {"毫米": 1e-3, "厘米": 1e-2, "米": 1.0, "um": 1e-6, "μm": 1e-6, "nm": 1e-9, "feet": 0.3048}
_NAMED = {"g": g, "g's": g, "mg": g / 1e3, "%g": g / 100, "g/10": g / 10, "g/100": g / 100}
_NAMED |= {"gal": 1e-2, "gals": 1e-2, "mgal": 1e-5, "伽": 1e-2, "cmps2": 1e-2, "mps2": 1.0}
_SECOND = r"(?:seconds?|secs?|seg|sn|s|秒)"
_SQUARED = rf"(?: ?[/_] ?{_SECOND}(?: ?/ ?{_SECOND}| ?(?:\^|\*\*)? ?2|\*?s)|[ .·*]?{_SECOND}\^?\(?[-−]2\)?)"
UNIT = rf"(?<![a-z/])(?:(?:{'|'.join(_LENGTHS)}){_SQUARED}|g/100?|g's|% ?g|m?gals?|m?g|伽|c?mps2)(?![a-z\d/])"


def plain(text: str) -> str:
    """In lower case, with full-width and raised characters as their ordinary selves."""
    return unicodedata.normalize("NFKC", text).lower()


def unit_size(text: str) -> float | None:
    """The size in m/s² of the first unit of acceleration in the text."""
    match = re.search(UNIT, plain(text))
    if not match:
        return None
    if named := _NAMED.get(match[0].replace(" ", "")):
        return named
    return _LENGTHS[max((name for name in _LENGTHS if re.match(name + _SQUARED, match[0])), key=len)]
