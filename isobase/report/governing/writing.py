"""The table of governing numbers as text."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from isobase._core.number_writing import DASH, number
from isobase.report.formatting import cell, quantity
from isobase.report.governing.row import Row, Verdict


@dataclass(frozen=True)
class WrittenRow:
    row: Row
    value: str
    bounds: str
    limit: str
    utilisation: str


def written(row: Row) -> WrittenRow:
    is_close = row.utilisation is not None and abs(row.utilisation - 1) < 0.02
    digits = 4 if is_close or (row.unit and not row.bounds) else 3
    value, bounds = quantity(row.value, row.unit, digits), _bounds(row, digits)
    if row.value is None and bounds:
        value, bounds = bounds, ""
    limit = quantity(row.limit, row.unit, 4)
    if row.limit is not None:
        limit = f"{'≥' if row.is_minimum else '≤'} {limit}"
    return WrittenRow(row, value, bounds, limit, _utilisation(row.utilisation))


def tally(rows: Sequence[Row]) -> str:
    """How many checks had each verdict, the gravest first."""
    counts = Counter(row.verdict for row in rows)
    told = [
        f"{counts[verdict]} {verdict.value}"
        for verdict in Verdict
        if counts[verdict] and verdict is not Verdict.NO_LIMIT
    ]
    return f"Checks: {', '.join(told)}." if told else "The study sets no limit on these numbers."


def _bounds(row: Row, digits: int) -> str:
    if row.bounds is None:
        return ""
    low, high = row.bounds
    has_low, has_high = math.isfinite(low) and low != 0, math.isfinite(high)
    if has_low and has_high:
        return f"{cell(low, row.unit, digits)} to {quantity(high, row.unit, digits)}"
    if has_low or has_high:
        return f"{'above' if has_low else 'below'} {quantity(low if has_low else high, row.unit, digits)}"
    return "unbounded"


def _utilisation(used: float | None) -> str:
    """With more decimals where two would hide which side of 1 it is on."""
    if used is None or used >= 100:
        return DASH if used is None else number(used, 3)
    texts = (f"{used:.{decimals}f}" for decimals in (2, 3, 4))
    return next((text for text in texts if float(text) != 1), "1.00")
