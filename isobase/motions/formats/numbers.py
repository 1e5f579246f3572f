"""Numbers as Fortran programs print them."""

import math
import re

from isobase.errors import InputError

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?"
LONGEST_HEADER_LINE = 400
_TOUCHING = re.compile(r"(?<=[\d.])(?=[-+][\d.])")
# Fortran drops the E of an exponent with three digits, as in the tail of a wavelet: 0.12345-101.
_BARE_EXPONENT = re.compile(r"(\.\d{4,20})(-[1-3]\d\d)(?![\d.])")
_FORTRAN_EXPONENT = str.maketrans("dD", "ee")


def number(text: str) -> float:
    return float(text.translate(_FORTRAN_EXPONENT))


def find(pattern: str, text: str) -> str:
    """The first group of the first match, in any case. Empty if there is none."""
    match = re.search(pattern, text, re.IGNORECASE | re.MULTILINE)
    return match[1] if match else ""


def first_number(text: str, before: str = "", *, form: str = NUMBER, after: str = "") -> float | None:
    """The first number of that form between the patterns `before` and `after`."""
    found = find(f"{before}({form}){after}", text)
    return number(found) if found else None


def split_touching(line: str) -> list[str]:
    """The fields between blanks, and between numbers that touch at a sign."""
    return _TOUCHING.sub(" ", _BARE_EXPONENT.sub(r"\1E\2", line)).split()


def finite(field: str, line_index: int) -> float:
    try:
        value = float(field)
    except ValueError:
        value = number(field) if re.fullmatch(NUMBER, field.strip()) else math.nan
    if value - value != 0:
        raise InputError(f"line {line_index + 1}: {field.strip()[:30]!r} is not a number; fix that line")
    return value


def wrong_width(line: int, found: int, expected: int) -> InputError:
    return InputError(f"line {line} has {found} values where {expected} are expected; fix that line")


def field_width(text: str, usual: int) -> int:
    """From a Fortran format such as (8F10.6)."""
    return int(find(r"\(\s*(?:\dp,?)?\d{0,3}[defgi]([1-9]\d?)(?:\.\d+)?\s*\)", text) or usual)
