"""Numbers as Fortran and its heirs print them."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from isobase._core.arrays import Array
from isobase.errors import InputError

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?"
LONGEST_HEADER_LINE = 400
_TOUCHING = re.compile(r"(?<=[\d.])(?=[-+][\d.])")
# Fortran drops the E of an exponent with three digits, as in the tail of a wavelet: 0.12345-101.
_BARE_EXPONENT = re.compile(r"(\.\d{4,20})(-[1-3]\d\d)(?![\d.])")
_FORTRAN_EXPONENT = str.maketrans("dD", "ee")


def number(text: str) -> float:
    return float(text.translate(_FORTRAN_EXPONENT))


def find(pattern: str, text: str) -> str | None:
    """The first group of the first match, in any case."""
    match = re.search(pattern, text, re.IGNORECASE | re.MULTILINE)
    return match[1] if match else None


def find_number(pattern: str, text: str) -> float | None:
    found = find(pattern, text)
    return None if found is None else number(found)


def split_touching(line: str) -> list[str]:
    """The fields between blanks, and between numbers that touch at a sign."""
    return _TOUCHING.sub(" ", _BARE_EXPONENT.sub(r"\1E\2", line)).split()


def free_values(lines: Sequence[str], start: int, stop: int | None = None) -> Array:
    """Every number on these lines, row by row."""
    block = lines[start:stop]
    try:
        values = np.array(" ".join(block).split(), dtype=float)
        if np.isfinite(values).all():
            return values
    except ValueError:
        pass
    return _converted([split_touching(line.replace(",", " ")) for line in block], start)


def fixed_values(lines: Sequence[str], start: int, stop: int | None, width: int) -> Array:
    """Every number on these lines, in fields of `width` characters that may touch anywhere."""
    block = [line.rstrip() for line in lines[start:stop]]
    if any(len(line) % width for line in block):  # spaced anew by an editor, or another width after all
        return free_values(lines, start, stop)
    rows = [[line[at : at + width] for at in range(0, len(line), width)] for line in block]
    try:
        return _converted(rows, start)
    except InputError:
        return free_values(lines, start, stop)


def _converted(rows: Sequence[Sequence[str]], start: int) -> Array:
    return np.array([finite(field, index) for index, row in enumerate(rows, start) for field in row])


def finite(field: str, line_index: int) -> float:
    try:
        value = float(field)
    except ValueError:
        value = number(field) if re.fullmatch(NUMBER, field.strip()) else np.nan
    if value - value != 0:
        raise InputError(f"line {line_index + 1}: {field.strip()[:30]!r} is not a number; fix that line")
    return value


def column_values(lines: Sequence[str], start: int, count: int) -> list[Array]:
    """`count` columns, from `start` to the end. A last row that is cut short is not read."""
    rows = [split_touching(line) for line in lines[start:]]
    while rows and len(rows[-1]) < count:
        rows.pop()
    for index, row in enumerate(rows, start):
        if row and len(row) != count:
            raise wrong_width(index + 1, len(row), count)
    return list(_converted(rows, start).reshape(-1, count).T)


def fixed_columns(lines: Sequence[str], start: int, count: int, width: int) -> list[Array] | None:
    """`count` columns of `width` characters, of which some may end early. None if the lines are not so."""
    block = [text for line in lines[start:] if (text := line.rstrip())]
    if any(len(line) % width or len(line) > count * width for line in block):
        return None
    columns = [[line[at * width : (at + 1) * width].strip() for line in block] for at in range(count)]
    for cells in columns:
        while cells and not cells[-1]:
            cells.pop()
    try:
        values = [np.array(cells, dtype=float) for cells in columns]
    except ValueError:
        return None
    return values if all(np.isfinite(each).all() for each in values) else None


def wrong_width(line: int, found: int, expected: int) -> InputError:
    return InputError(f"line {line} has {found} values where {expected} are expected; fix that line")


def field_width(text: str, usual: int) -> int:
    """From a Fortran format such as (8F10.6)."""
    return int(find(r"\(\s*(?:\dp,?)?\d{0,3}[defgi]([1-9]\d?)(?:\.\d+)?\s*\)", text) or usual)


def line_matching(pattern: str, lines: Sequence[str], start: int = 0, stop: int | None = None) -> int | None:
    """The index of the first line that begins with the pattern, in any case and after any blanks."""
    begins = re.compile(rf"\s*(?:{pattern})", re.IGNORECASE).match
    stop = len(lines) if stop is None else min(stop, len(lines))
    return next((index for index in range(start, stop) if begins(lines[index])), None)


def sections(pattern: str, lines: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The start and stop of each run of lines that opens with the pattern."""
    start = line_matching(pattern, lines)
    while start is not None:
        stop = line_matching(pattern, lines, start + 1)
        yield start, stop or len(lines)
        start = stop


def header_and_start(lines: Sequence[str]) -> tuple[str, int]:
    """The text above the first line of numbers, and that line's index."""
    start = line_matching(r"[-+]?\.?\d[-+.\deE\s]*$", lines)
    start = len(lines) if start is None else start
    return "\n".join(line[:LONGEST_HEADER_LINE].strip() for line in lines[:start]), start
