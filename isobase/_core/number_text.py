"""Numbers as people write them: with a decimal comma, thousands separators or full-width digits."""

import math
import re
import unicodedata

from isobase.errors import InputError

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "\u200b": None, "\ufeff": None})
_NUMBER = re.compile(
    r"(?P<digits>[-+]?(?:\d{1,3}(?:[ '_]\d{3})+(?!\d)|\d+|(?=[.,]\d))(?:[.,]\d+)*\.?)"
    r"(?:[eEdD](?P<exponent>[-+]?\d+)|\s*[x×*·]\s*10(?:\^|\*\*)(?P<power>[-+]?\d+))?",
    re.ASCII,
)
_UNSIGNED = r"[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?"
_LEDGER_NEGATIVE = re.compile(rf"\( *({_UNSIGNED}) *\)|({_UNSIGNED})-", re.ASCII)
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}
_OTHER = {".": ",", ",": "."}


def plain(text: str) -> str:
    """Text without full-width forms, special spaces and dashes. Superscripts become powers.

    >>> plain("９.８１\u00a0m·s⁻²")
    '9.81 m·s^-2'
    """
    if not text.isascii():
        text = re.sub(f"[{_SUPERSCRIPTS}]+", r"^\g<0>", text.replace("º", "°").replace("˚", "°"))
        text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    return text.strip()


def split_number(text: str) -> tuple[str, str, str] | None:
    """The digits, the power of ten and the rest of a text that starts with a number."""
    text = plain(text)
    match = _NUMBER.match(text)
    if not match:
        return None
    return match["digits"], match["exponent"] or match["power"] or "", text[match.end() :].strip()


def with_leading_minus(text: str) -> str:
    """A negative number in accounting style, in brackets or with its sign last, in the usual form.

    >>> with_leading_minus("(7.25)"), with_leading_minus("7,25-"), with_leading_minus("(kN)")
    ('-7.25', '-7,25', '(kN)')
    """
    found = _LEDGER_NEGATIVE.fullmatch(plain(text))
    return f"-{found[1] or found[2]}" if found else text


def is_plain_number(text: str) -> bool:
    """Whether a text is a number with no unit."""
    parts = split_number(with_leading_minus(text))
    return parts is not None and not parts[2]


def decimal_mark(digits: str, exponent: str = "") -> str | None:
    """The decimal mark that these digits prove, if any: "0,5" proves a comma, and "1,500" nothing."""
    marks = [character for character in digits if character in ".,"]
    if not marks:
        return None
    if len(marks) > 1:
        return marks[-1] if marks[-1] != marks[0] else _OTHER[marks[0]]
    return None if _GROUPED[marks[0]].fullmatch(digits) and not exponent else marks[0]


def number_from(digits: str, exponent: str, mark: str | None) -> float:
    """The value of `split_number`'s parts. `mark` settles "1,500" and "1.500"; with None they are refused."""
    written, mark = digits, decimal_mark(digits, exponent) or mark
    if mark is None and (found := re.search("[.,]", digits)):
        whole, decimal = digits.replace(found[0], ""), digits.replace(",", ".") + "0"
        raise InputError(f"'{written}' could mean {whole} or {decimal}: write one of these")
    mark = mark or "."
    whole, _, fraction = re.sub("[ '_]", "", digits).partition(mark)
    if _GROUPED[_OTHER[mark]].fullmatch(whole):
        whole = whole.replace(_OTHER[mark], "")
    try:
        value = float(f"{whole}.{fraction}e{exponent or 0}")
    except ValueError:
        raise InputError(f"'{written}' is not a number: write it like 1234.5") from None
    if not math.isfinite(value):
        raise InputError("the number is too large")
    return value
