"""Where a table's header and data are among a sheet's rows, and what its header says."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from isobase._core import is_unit, warn
from isobase._core.number_text import is_plain_number, plain, split_number, with_leading_minus
from isobase._io.cells import Cell, Row, Sheet, is_missing, spaced_cells
from isobase._io.separators import later_part
from isobase.errors import InputError

_BRACKETED = re.compile(r"(.*?)[\s/]*(?:\((.*)\)|\[(.*)\]|\{(.*)\}|【(.*)】)", re.DOTALL)
_NO_UNIT = {"-", "1", "--", "/"}
_TOTAL = re.compile(r"(grand|sub)?totals?|sum|summe|合计|总计|小计")
_STATISTIC = re.compile(
    r"mean|average|avg|median|std|std?dev|standarddeviation|variance|cov|count|(min|max)(imum)?"
    r"|平均值?|均值|标准差|最[大小]值"
)
_DETACHED_PREFIX = re.compile(r"\b([kKM]) (?=N|Pa|J)")  # as in "Force (K N)", from a change to title case
_YEARS = re.compile(r"(1? ?/ ?|per )?(years?|yrs?|年)(\^?-1)?", re.IGNORECASE)  # no unit of any key
_TITLE_ROWS = 200


def name_key(name: str) -> str:
    """What is left of a name without case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", plain(name).casefold())


class Column(NamedTuple):
    """`header` is as written; `name` is without the unit, and `unit` is None where the header has none."""

    header: str
    name: str
    unit: str | None

    @classmethod
    def from_header(cls, header: str, unit_below: str = "") -> "Column":
        """Reads "k1 (kN/m)", "k1 [kN/m]", "k1/(kN/m)", "x/m", "k1, kN/m" and "force_kN"."""
        if below := _unit(_unbracketed(unit_below)):
            own = cls.from_header(header)
            # Two units that differ make one that is unknown, and so is refused if the column is read.
            return own._replace(unit=below if own.unit in (None, below) else f"{own.unit} or {below}")
        text = plain(header).lstrip("#% ")[:200]
        if (match := _BRACKETED.fullmatch(text)) and match[1]:
            return cls(header, match[1], _unit(next(part for part in match.groups()[1:] if part is not None)))
        for gap in re.finditer(r"[\s_/,]+", text):
            unit = text[gap.end() :].replace("_per_", "/").replace("_", "/")
            if gap.start() and is_unit(unit) and unit.casefold() != "min":
                return cls(header, text[: gap.start()], unit)
        return cls(header, text, None)

    def is_called(self, names: Collection[str]) -> bool:
        return not {name_key(self.name), name_key(self.header)}.isdisjoint(map(name_key, names))


def _unit(text: str) -> str | None:
    return None if text.strip() in _NO_UNIT else _DETACHED_PREFIX.sub(r"\1", text.strip()) or None


def _unbracketed(text: str) -> str:
    text = plain(text)
    return text[1:-1] if text[:1] + text[-1:] in ("()", "[]") else text


def is_number(cell: Cell) -> bool:
    """Whether a cell holds a number, with or without a unit, or stands for a missing one."""
    if not isinstance(cell, str) or is_missing(cell):
        return True
    parts = split_number(with_leading_minus(cell))
    return parts is not None and (not parts[2] or is_unit(parts[2]))


def _is_unit_row(row: Row) -> bool:
    cells = [plain(str(cell)) for cell in row.cells if cell != ""]
    units = [cell for cell in cells if is_unit(cell) or (cell != _unbracketed(cell) and not is_number(cell))]
    units += filter(_YEARS.fullmatch, cells)
    others = [cell for cell in cells if cell not in units and _unbracketed(cell) not in _NO_UNIT]
    return bool(units) and all(name_key(cell) in ("unit", "units", "单位") for cell in others)


def _numbers_the_columns(row: Row) -> bool:
    """As in a journal's table, where (1), (2), (3) are no negative numbers."""
    cells = [plain(str(cell)) for cell in row.cells if cell != ""]
    return cells == [f"({number})" for number in range(1, len(cells) + 1)]


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    return isinstance(first, str) and bool(re.match(r"#(?!\d)|//|```", first)) and not is_number(first)


def is_summary(row: Row, statistics: bool) -> bool:
    """Whether a row starts with a word like "Total", or with `statistics` one like "Mean"."""
    first = name_key(str(next(cell for cell in row.cells if cell != "")))
    return bool(_TOTAL.fullmatch(first) or (statistics and _STATISTIC.fullmatch(first)))


def known_names(row: Row, names: Collection[str]) -> int:
    """How many of a row's cells are headers with one of these names."""
    texts = (cell for cell in row.cells[:500] if isinstance(cell, str) and cell and not is_number(cell))
    return sum(Column.from_header(text).is_called(names) for text in texts) if names else 0


def _header_index(rows: Sequence[Row], expect: Collection[str]) -> tuple[int | None, int]:
    """The header's index, if there is one, and that of the row after it."""
    top = rows[:_TITLE_ROWS]
    scores = [known_names(row, expect) for row in top]
    width = Counter(len(row.cells) for row in later_part(rows)).most_common(1)[0][0]
    if max(scores) > 1:
        return scores.index(max(scores)), scores.index(max(scores)) + 1

    def is_data(row: Row) -> bool:
        return not _is_comment(row) and any(map(is_number, row.cells))

    full = [index for index, row in enumerate(top) if len(row.cells) >= width] or [0]
    start = next((index for index in full if is_data(top[index])), None)
    if start is None:
        return full[0], full[0] + 1
    while start and is_data(top[start - 1]):  # short rows of data are not titles
        start -= 1
    above = [index for index in full if index < start and not is_data(top[index])]
    if len(above) > 1 and _is_unit_row(top[above[-1]]):
        above.pop()
    named = [index for index in range(start) if scores[index] and (index in above or index == start - 1)]
    above = named or above
    return (above[-1], above[-1] + 1) if above else (None, start)


def _is_word(cell: Cell) -> bool:
    return cell != "" and not is_number(cell)


def _without_layout_tabs(rows: list[Row], expect: Collection[str]) -> list[Row]:
    """Where tabs only indent and align, the rows without empty cells. Where a value may be missing, as given.

    Tabs are layout if every row of data has as many values as the header has names.
    """
    if all(len(row.cells) > 1 and "" not in row.cells for row in rows):
        return rows
    packed = [_packed(row, expect if index < _TITLE_ROWS else ()) for index, row in enumerate(rows)]
    header, start = _header_index(packed, expect)
    body = [index for index in range(start, len(rows)) if not _is_comment(packed[index])]
    if len({len(packed[index].cells) for index in (body if header is None else [header, *body])}) > 1:
        return rows
    # A header that starts further right than its data leaves a column unnamed, as pandas does its index.
    if header is not None and rows[header].cells[0] == "" and any(rows[i].cells[0] != "" for i in body):
        # With mixed indents it is the lines that differ, and no column is unnamed.
        return packed if any(rows[i].cells[0] == "" for i in body) else rows
    return packed


def _packed(row: Row, expect: Collection[str]) -> Row:
    """Without its empty cells. Names or numbers that have spaces between them, and no tabs, are split."""
    cells = tuple(cell for cell in row.cells if cell != "")
    if len(cells) == 1 and not is_number(cells[0]):
        words = Row(row.line, tuple(spaced_cells(str(cells[0]))))
        if all(is_plain_number(str(word)) for word in words.cells) or known_names(words, expect) > 1:
            return words
    return Row(row.line, cells)


def lay_out(sheet: Sheet, expect: Collection[str]) -> tuple[list[Column], list[Row]]:
    """The columns and the rows of data, below any titles."""
    rows = _without_layout_tabs(sheet.rows, expect) if sheet.delimiter == "\t" else sheet.rows
    header, start = _header_index(rows, expect)
    units: Sequence[Cell] = ()
    repeated: set[tuple[Cell, ...]] = set()  # a logger writes its header again for each part of a test
    if header is not None:
        if start < len(rows) and _is_unit_row(rows[start]):
            units, start = rows[start].cells, start + 1
        repeated = {row.cells for row in rows[header:start] if any(map(_is_word, row.cells))}
        if start < len(rows) and _numbers_the_columns(rows[start]):
            warn(f"line {rows[start].line} is taken to number the columns, and is left out.")
            start += 1
    data = [row for row in rows[start:] if not _is_comment(row) and row.cells not in repeated]
    if header is None:
        headers: Sequence[Cell] = [""] * max((len(row.cells) for row in data), default=0)
    else:
        headers = rows[header].cells
        if headers[0] in ("#", "%") and data and len(headers) == len(data[0].cells) + 1:
            headers = headers[1:]  # the mark of a comment, as numpy.savetxt writes a header
    below = [*map(str, units), *[""] * len(headers)]
    columns = [Column.from_header(str(text), unit) for text, unit in zip(headers, below, strict=False)]
    return columns, data


def chosen_sheet(sheets: list[Sheet], expect: Collection[str], name: str | None) -> Sheet:
    """The sheet of that name, or else the one that looks most like the table wanted."""
    filled = [sheet for sheet in sheets if sheet.rows]
    if not filled:
        raise InputError("is empty")

    def fitness(sheet: Sheet) -> tuple[int, bool]:
        top = sheet.rows[:50]
        numeric = sum(any(map(is_number, row.cells)) for row in top)
        return max(known_names(row, expect) for row in top), numeric > 1

    if name is not None:
        best = [sheet for sheet in filled if sheet.name.casefold() == name.casefold()]
    else:
        fittest = max(map(fitness, filled))
        best = [sheet for sheet in filled if fitness(sheet) == fittest]
    if len(best) == 1:
        return best[0]
    listed = ", ".join(f"'{sheet.name}'" for sheet in best or filled)
    if name is not None:
        raise InputError(f"has no sheet '{name}'; its sheets are {listed}")
    raise InputError(f"has tables on the sheets {listed}; save the one you mean as a file of its own")
