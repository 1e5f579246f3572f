"""Numbers as Fortran and its heirs print them."""

import re
from collections.abc import Sequence

import numpy as np

from isobase._arrays import Array
from isobase.errors import InputError

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?"
_TOUCHING = re.compile(r"(?<=[\d.])(?=[-+][\d.])")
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
    return _TOUCHING.sub(" ", line).split()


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
        raise InputError(f"line {line_index + 1}: {field.strip()[:30]!r} is not a number; mend that line")
    return value
