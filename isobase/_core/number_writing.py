"""A number as it is written in answers, tables and reports."""

import math

DASH = "–"


def number(value: float, digits: int = 4) -> str:
    """A number to so many significant figures, but with all of its whole part.

    >>> number(12345.6), number(0.0123456), number(2.5), number(3.2e-9)
    ('12,346', '0.01235', '2.5', '3.2e-09')
    """
    if math.isnan(value):
        return DASH
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e9:
        return f"{value:.{digits - 1}g}"
    decimals = decimals_for(value, digits)
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def decimals_for(value: float, digits: int) -> int:
    """How many decimals give so many significant figures."""
    return max(0, digits - 1 - math.floor(math.log10(abs(value))))
