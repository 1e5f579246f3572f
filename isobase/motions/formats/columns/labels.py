"""The labels of a plain file's columns."""

import re
from collections.abc import Iterator, Sequence

from isobase._io.cells import Row, as_text
from isobase.motions.formats.acceleration_units import UNIT, plain
from isobase.motions.formats.columns.grid import Grid
from isobase.motions.formats.directions import direction_of_heading
from isobase.motions.formats.numbers import LONGEST_HEADER_LINE, NUMBER

_REMARK_ROWS = 30
_MARKS = '#$%!*/| \t"'
_WORD_WITH_UNIT = re.compile(r"(?:[^\s(\[]|\s?\([^()]*\)|\s?\[[^\[\]]*\])+")
_UNIT_CELL = re.compile(rf"[(\[].*[)\]]|-?|m?s|secs?|seconds?|秒|{UNIT}|[cm]?m(?:/s|/sec)?")
_TIME = re.compile(
    r"(?<![a-z])(?:t|time|times|tiempo|tempo|temps|zeit|zaman|secs?|seconds)(?![a-z])|时间|時間|时刻"
)
_LEGEND = re.compile(r"\W{0,9}col(?:umn|\.)?\s*(\d{1,3})\s*[:=]\s*(\S.*)", re.IGNORECASE)
_SIGN_REMARK = re.compile(r"\((?:\+|positive)[^()]*\)", re.IGNORECASE)
_MILLISECONDS = re.compile(r"(?<![a-z])(?:ms|msec|milliseconds?)(?![a-z])|毫秒")


def column_labels(grid: Grid, lines: Sequence[str]) -> list[str]:
    """Empty where the header gives none that fit."""
    labels = _in_legend(grid, lines) or _in_last_rows(grid, lines)
    return labels if any(labels) else _above_remarks(grid, lines) or labels


def _in_legend(grid: Grid, lines: Sequence[str]) -> list[str] | None:
    """From a line for each column, as in "# Column 2: North-south acceleration (cm/s/s)"."""
    texts = (lines[row.line - 1][:LONGEST_HEADER_LINE] for row in grid.above if lines)
    legend = {int(match[1]) - 1: match[2] for text in texts if (match := _LEGEND.match(text))}
    if not all(at in legend for at in grid.columns):
        return None
    return [_SIGN_REMARK.sub("", legend[at]).strip() for at in grid.columns]


def _above_remarks(grid: Grid, lines: Sequence[str]) -> list[str] | None:
    """A row that names the time and then directions is the labels, whatever remarks follow it."""
    ways = (parts for row in grid.above[:-_REMARK_ROWS:-1] for parts in _splittings(row, grid.columns, lines))
    return next(filter(_are_time_and_directions, ways), None)


def _are_time_and_directions(parts: list[str]) -> bool:
    directions = [direction_of_heading(part) for part in parts[1:]]
    return len(parts) > 2 and is_time(parts[0]) and "unknown" not in directions and _are_labels(parts)


def _in_last_rows(grid: Grid, lines: Sequence[str]) -> list[str]:
    """From the last row above the numbers, or the last two if that one holds units."""
    rows = [row for row in grid.above if re.search(r"[^\W\d_]", "".join(map(str, row.cells)))][-2:]
    found = [next(filter(_are_labels, _splittings(row, grid.columns, lines)), None) for row in rows]
    if not found or found[-1] is None:
        return [""] * len(grid.columns)
    if not all(_UNIT_CELL.fullmatch(plain(label)) for label in found[-1]):
        return found[-1]
    names = found[0] if len(found) > 1 and found[0] else [""] * len(grid.columns)
    return [f"{name} ({unit.strip('()[]')})".strip() for name, unit in zip(names, found[-1], strict=True)]


def _splittings(row: Row, columns: list[int], lines: Sequence[str]) -> Iterator[list[str]]:
    """The ways in which a row gives a label to each column. A header is often spaced unlike its data."""
    line = lines[row.line - 1][:LONGEST_HEADER_LINE].lstrip(_MARKS).strip() if lines else ""
    if len(row.cells) > columns[-1] and (not line or _is_delimited(row, line)):
        yield [as_text(row.cells[at])[:LONGEST_HEADER_LINE].lstrip(_MARKS) for at in columns]
    ways = [_WORD_WITH_UNIT.findall(line)]
    if len(columns) > 1:  # above one column, several words are as likely a title
        ways = [re.split(r" *\t\s*", line), re.split(r"\s{2,}", line), re.split("[,;]", line), *ways]
    for parts in ways:
        if len(parts) == len(columns) == columns[-1] + 1 and all(parts):
            yield [part.strip('" ') for part in parts]


def _is_delimited(row: Row, line: str) -> bool:
    """Whether the row's cells were split at a separator, and not at blanks."""
    return any(len(line.rstrip(mark).split(mark)) == len(row.cells) > 1 for mark in ",;|，\t")


def _are_labels(parts: list[str]) -> bool:
    """Not a statement such as "Units: g" or "Peak (g), 0.32". After a time, a number is an azimuth."""
    if any(re.search(r":|^[^/]*=", re.sub(r"\(.*\)|\[.*\]", "", plain(part))) for part in parts):
        return False
    return is_time(parts[0]) or not any(re.fullmatch(NUMBER, part) for part in parts)


def is_time(label: str) -> bool:
    """A capital T may as well be a period, or the transverse component."""
    text = plain(label)
    if re.search(f"{UNIT}|^period|^周期", text) or re.match(r"T(?![A-Za-z])", label):
        return False
    return bool(_TIME.search(text) or _MILLISECONDS.search(text) or text == "(s)")


def time_unit(label: str) -> float:
    return 1e-3 if _MILLISECONDS.search(plain(label)) else 1.0


def component_name(label: str) -> str:
    """The label without its unit."""
    return re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", label)
