"""Tables as CSV files, in SI."""

from __future__ import annotations

import re

from isobase._core import pd, si_unit
from isobase.report.tabulating import with_index

_FORMULA = re.compile(r"\s*[-=+@＝＋－＠]|[\t\r]")
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def as_csv(table: pd.DataFrame) -> bytes:
    """Every digit of every value, under headers such as `drop [m]`."""
    units = {} if table.attrs.get("plain_headers") else table.attrs.get("units", {})
    safe = with_index(table).copy()
    for position, kind in enumerate(safe.dtypes):
        if not pd.api.types.is_numeric_dtype(kind):
            safe.isetitem(position, safe.iloc[:, position].astype(object).map(inert).array)
    headers = [
        inert(f"{name} [{unit}]" if (unit := si_unit(units.get(name, ""))) else str(name))
        for name in safe.columns
    ]
    text = safe.to_csv(index=False, header=[str(each) for each in headers], lineterminator="\r\n")
    return encoded(text)


def encoded(text: str) -> bytes:
    # Excel needs the byte-order mark to read UTF-8, and other programs are better off without it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="backslashreplace")


def inert(value: object) -> object:
    """A spreadsheet takes a cell that starts with an apostrophe as text."""
    if isinstance(value, str) and _FORMULA.match(value) and not NUMBER.fullmatch(value):
        return f"'{value}"
    return value
