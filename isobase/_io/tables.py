"""Tables as people have them: CSV, plain text or Excel, read by column into SI numbers or text.

table = read_table(path, expect=["name", "x", "y", "k1"])
names = table.texts(table.column("name", "bearing", "id"))
k1 = table.numbers(table.column("k1", "elastic stiffness"), like="kN/m")
if (index := table.find("diameter")) is not None:
    diameters = table.numbers(index, like="mm", blanks=True)
"""

import functools
import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from isobase._core import Array, closest, is_unit, quoted, si_factor, warn
from isobase._core.number_text import number_from, split_number, with_leading_minus
from isobase._io.cells import Cell, Row, as_text, read_sheets
from isobase._io.separators import decimal_mark_of
from isobase._io.table_layout import Column, chosen_sheet, is_number, is_summary, lay_out
from isobase._io.text import as_typed, naming, read_bytes
from isobase.errors import InputError

_FAULTS_SHOWN = 10
_SIMPLE_NUMBER = re.compile(r"[-+]?\d{1,30}(\.\d*)?([eE][-+]?\d\d?)?", re.ASCII)


@dataclass(frozen=True)
class Table:
    """A table's `columns` (header, name, unit) and its `rows` of data (line, cells).

    Columns are addressed by index, from `find` or `column`. Without a header row, headers are empty.
    `empty_lines` are those between the header and the last row that hold nothing.
    """

    source: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    delimiter: str
    empty_lines: tuple[int, ...]

    def find(self, *names: str) -> int | None:
        """The column with one of these names, whatever its case, spacing and unit. Two are refused."""
        found = [index for index, column in enumerate(self.columns) if column.is_called(names)]
        if len(found) > 1:
            headers = " and ".join(f"'{self.columns[index].header}'" for index in found)
            raise InputError(f"{self.source}: the columns {headers} each give '{names[0]}'; keep one")
        return found[0] if found else None

    def column(self, *names: str) -> int:
        """As `find`, but the column must be there."""
        index = self.find(*names)
        if index is not None:
            return index
        headers = {column.name: column.header for column in self.columns if column.header}
        if close := closest(names[0], headers):
            fix = f"is it {quoted(headers[close])}?"
        else:
            fix = f"the headers are: {', '.join(headers.values())[:500]}" if headers else "add a header row"
        raise InputError(f"{self.source}: no column '{names[0]}'; {fix}")

    def texts(self, index: int) -> list[str]:
        """A column as text, with "" for an empty cell."""
        return [as_typed(as_text(cell)) for cell in self._cells(index)]

    def filled_columns(self) -> list[int]:
        """Those that have a header or any value."""
        return [i for i, column in enumerate(self.columns) if column.header or any(self.texts(i))]

    def is_numeric(self, index: int) -> bool:
        """Whether most of a column's filled cells are numbers."""
        filled = [cell for cell in self._cells(index) if cell != ""][:200]
        return sum(map(is_number, filled)) > len(filled) / 2

    def numbers(
        self, index: int, *, like: str | None = None, default_unit: str | None = None, blanks: bool = False
    ) -> Array:
        """A column in SI. `like` is a unit of the dimension wanted, or "" for a pure number or percentage.

        A cell's own unit comes first, then the header's, then `default_unit`; with none the column is
        refused. Without `like` the numbers come as written, and the header's unit is the caller's to apply.
        With `blanks` an empty cell is NaN. All faults come in one `InputError`, with file, line and value.
        """
        unit = self.columns[index].unit or default_unit or ("" if like in ("", "%") else None)
        values, faults = np.full(len(self.rows), math.nan), list[str]()
        is_bare = np.zeros(len(self.rows), dtype=bool)
        for row, cell in enumerate(self._cells(index)):
            if blanks and cell in ("", "-", "—", "–", "/"):
                continue
            try:
                number, own_unit = self.quantity(cell)
                if own_unit and like is None:
                    raise InputError(f"{quoted(cell)} is not a plain number")
                values[row] = number * si_factor(own_unit, like) if own_unit else number
                is_bare[row] = not own_unit
            except InputError as error:
                faults.append(f"{self.where(row, index)}: {error}")
        self.refuse(faults, "in that column")
        if like is not None and is_bare.any():
            values[is_bare] *= self._factor(index, unit, like)
        return values

    def refuse(self, faults: Sequence[str], within: str = "in the table") -> None:
        """Raise one `InputError` with the first of the faults, if there are any."""
        if faults:
            more = len(faults) - _FAULTS_SHOWN
            rest = [f"{self.source}: and {more} more {within}"] if more > 0 else []
            raise InputError("\n".join([*faults[:_FAULTS_SHOWN], *rest]))

    def where(self, row: int, index: int | None = None) -> str:
        """The file, line and column of a cell, to start an error with. `row` counts `rows` from 0."""
        place = self.at_line(self.rows[row].line)
        return place if index is None else f"{place}, {self._label(index)}"

    def at_line(self, line: int) -> str:
        return f"{self.source}, {'line' if self.delimiter else 'row'} {line}"

    def _label(self, index: int) -> str:
        header = self.columns[index].header
        return f"column '{header}'" if header else f"column {index + 1}"

    def _cells(self, index: int) -> list[Cell]:
        return [row.cell(index) for row in self.rows]

    def _factor(self, index: int, unit: str | None, like: str) -> float:
        with naming(f"{self.source}, {self._label(index)}"):
            if unit is None:
                raise InputError(f"no unit is given; write it as '{self.columns[index].name} ({like})'")
            return si_factor(unit, like)

    def quantity(self, cell: Cell) -> tuple[float, str]:
        """A cell's number, read with the table's decimal mark, and its own unit."""
        if not isinstance(cell, str):
            return cell, ""
        if _SIMPLE_NUMBER.fullmatch(cell) and self._decimal_mark == ".":
            return float(cell), ""
        if cell.startswith("="):
            raise InputError("the formula has no value yet; open the file in a spreadsheet and save it")
        usual = with_leading_minus(cell)
        if usual != cell and self._has_leading_minus:
            raise InputError(
                f"{quoted(cell)} may not be negative, as other numbers here start with a minus sign: write "
                f"{usual} or {usual[1:]}"
            )
        parts = split_number(usual)
        if parts is None or (parts[2] and not is_unit(parts[2])):
            raise InputError(f"{quoted(cell)} is not a number" if cell else "the cell is empty")
        return number_from(parts[0], parts[1], self._decimal_mark), parts[2]

    @functools.cached_property
    def _has_leading_minus(self) -> bool:
        texts = (as_text(cell) for row in self.rows for cell in row.cells)
        return any((parts := split_number(text)) and parts[0].startswith("-") for text in texts)

    @functools.cached_property
    def _decimal_mark(self) -> str | None:
        texts = [cell for row in self.rows for cell in row.cells if isinstance(cell, str)]
        if self.delimiter != ";" and not any("," in text for text in texts):
            return "."
        return decimal_mark_of(
            [with_leading_minus(text) for text in texts if is_number(text)], self.delimiter
        )


def read_table(
    path: str | Path, *, expect: Collection[str] = (), sheet: str | None = None, statistics: bool = True
) -> Table:
    """Read a table with commas, semicolons, tabs or spaces between its cells, or an Excel workbook.

    Title rows, empty rows and rows that start with # are skipped, and a row of units under the header
    belongs to it. `expect` lists column names that the caller knows, which helps to find the header and
    the sheet. A workbook with tables on several sheets needs `sheet`. Last rows of totals are left out, and
    with `statistics` also those headed like "Mean" or "Max".
    """
    data, source = read_bytes(path), str(path)
    with naming(source):
        chosen = chosen_sheet(read_sheets(data), expect, sheet)
        columns, rows = lay_out(chosen, expect)
        while rows and is_summary(rows[-1], statistics):
            warn(f"row {rows.pop().line} sums up the others, and is left out.")
        if not rows:
            raise InputError("has no rows of data")
    filled = {row.line for row in chosen.rows}
    has_header = any(column.header for column in columns)
    top = max(line for line in filled if line < rows[0].line) if has_header else rows[0].line
    empty = tuple(line for line in range(top, rows[-1].line) if line not in filled)
    table = Table(source, tuple(columns), tuple(rows), chosen.delimiter, empty)
    for index, row in enumerate(rows):
        # Between spaces, a gap would shift the cells after it into the wrong columns.
        is_short = len(row.cells) < len(columns) and chosen.delimiter == " "
        if is_short or (len(row.cells) > len(columns) and chosen.delimiter):
            raise InputError(
                f"{table.where(index)}: has {len(row.cells)} cells for {len(columns)} columns; name and fill "
                f"every column, and put quotes round a cell that holds {chosen.delimiter!r}"
            )
    return table
