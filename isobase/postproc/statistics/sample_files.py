"""Samples of a limit state Z, from a table."""

import re
from pathlib import Path

import numpy as np

from isobase._core import Array, warn
from isobase._io.tables import Table, read_table
from isobase.errors import InputError


def read_samples(path: Path, column: str | None, sheet: str | None) -> Array:
    """`column` is a name or a number from 1. Rows without a value are left out, with a warning."""
    table = read_table(path, expect=[column or "Z"], sheet=sheet)
    if column is None and len(table.rows) == 1 and not any(found.header for found in table.columns):
        return np.concatenate([table.numbers(index) for index in table.filled_columns()])
    if len(table.columns) == 1 and re.search(r"\d[.,]\d", header := table.columns[0].header):
        warn(f"{path}: {header!r} is taken for the header, and not for a sample.")
    values = table.numbers(_column(table, column), blanks=True)
    # In a table of one column, an empty cell is an empty line.
    gaps = table.empty_lines if len(table.columns) == 1 else ()
    if empty := [*gaps, *(table.rows[row].line for row in np.flatnonzero(np.isnan(values)))]:
        count = f"{len(empty)} of {values.size + len(gaps)}"
        warn(f"{table.at_line(min(empty))}: no value. Rows left out as empty: {count}.")
    return values[~np.isnan(values)]


def _column(table: Table, asked: str | None) -> int:
    indices = range(len(table.columns))
    if asked in [str(index + 1) for index in indices]:
        return int(asked) - 1
    if asked is not None:
        return table.column(asked)
    if (named := table.find("Z")) is not None:
        return named
    numeric = [index for index in indices if table.is_numeric(index)] or list(indices)
    if len(numeric) > 1:
        counting = [[str(row + first) for row in range(len(table.rows))] for first in (0, 1)]
        numeric = [index for index in numeric if table.texts(index) not in counting] or numeric
    if len(numeric) > 1:
        names = ", ".join(table.columns[index].header or str(index + 1) for index in numeric[:20])
        raise InputError(f"{table.source}: has several columns of numbers; choose with --column from {names}")
    return numeric[0]
