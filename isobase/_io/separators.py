"""Which separator and decimal mark a table or a record has.

A table's cells may hold words, and its header is split as its rows are. A record's rows hold numbers, and its
header is free text. Where numbers are ambiguous, a table is refused; a record has many more, which decide.
"""

import itertools
import re
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from isobase._core.number_text import decimal_mark, is_plain_number, split_number
from isobase.errors import InputError

QUOTED = re.compile(r'"[^"]*"')
_JUDGED_LINES, _JUDGED_LENGTH = 200, 2000
_NUMBER = r"[-+−]?\d+(?:,\d+)?(?:[eE][-+]?\d+)?"
_ONE_NUMBER = re.compile(_NUMBER)
_SPACED_NUMBERS = re.compile(rf"(?:[^\s,]+ +)*{_NUMBER}(?: +{_NUMBER})+")
_WHOLE_PAIR = re.compile(r"(\d{1,9}),-?\d+")
_Item = TypeVar("_Item")


def later_part(rows: Sequence[_Item]) -> Sequence[_Item]:
    """The last two thirds, where the titles are not."""
    return rows[len(rows) // 3 :]


def separator_of(lines: Sequence[str], *, is_record: bool = False, bare: Callable[[str], str] = str) -> str:
    """The character between the cells of these lines, or " " for blanks. `bare` simplifies a line."""
    padded = [_shape(bare(line[:_JUDGED_LENGTH])) for line in later_part(lines)[:_JUDGED_LINES]]
    body = [line.strip() for line in padded]

    def mostly(found: Iterable[object]) -> bool:
        return sum(map(bool, found)) > len(body) / 2

    # Words may hold | or a full-width comma, so in a table these rank lower.
    for mark in ";|，\t" if is_record else ";\t|":
        if mostly(mark in line for line in (padded if is_record else body)):
            return " " if is_record and mark == "\t" and _tabs_only_align(padded) else mark
    # A tab at the start of a line is an indent, unless other lines have a cell before theirs.
    is_indented = mostly(line.startswith("\t") for line in padded) and not any(map(_is_spaced_numbers, body))
    if is_indented and any("\t" in _shape(line).strip() for line in lines):
        return "\t"
    if mostly(map(_SPACED_NUMBERS.fullmatch, body)):
        return " "
    # Lines like "1,5" are one column with decimal commas, or two of whole numbers.
    if mostly(map(_ONE_NUMBER.fullmatch, body)) and any("," in line for line in body):
        return ("," if _counts_rows(body) else " ") if is_record else _by_header(lines)
    for mark in ",，":
        if mostly(mark in line for line in body):
            return mark
    if is_record or not mostly(re.fullmatch(r"\S+(?: ?[^\s\d.+-]\S*)?", line) for line in body):
        return " "
    # One column. A cell like "1,500" is in quotes only where commas separate.
    return "," if mostly(line == "q" for line in body) or not any("," in line for line in body) else ";"


def _shape(line: str) -> str:
    """With a "q" for each quoted cell, whose own characters separate nothing."""
    return QUOTED.sub("q", line[:_JUDGED_LENGTH]).strip(" ")


def _tabs_only_align(lines: Sequence[str]) -> bool:
    """Tabs that only line numbers up come in varying counts."""
    return len({len(re.findall(r"\t *(?=\t)", line.rstrip())) for line in lines}) > 1


def _is_spaced_numbers(line: str) -> bool:
    return "\t" not in line and not is_plain_number(line) and all(map(is_plain_number, line.split()))


def _counts_rows(lines: Sequence[str]) -> bool:
    """Whether the number before the comma rises evenly."""
    counts = [int(pair[1]) for line in lines if (pair := _WHOLE_PAIR.fullmatch(line))]
    steps = [after - before for before, after in itertools.pairwise(counts)]
    return len(steps) > max(len(lines) / 2, 2) and min(steps) == max(steps) > 0


def _by_header(lines: Sequence[str]) -> str:
    lines = [_shape(line).strip() for line in lines]
    if first := next(index for index, line in enumerate(lines) if _ONE_NUMBER.fullmatch(line)):
        return "," if "," in lines[first - 1] else ";"
    if any(re.search(r",0\d", line) for line in lines):
        return ";"
    raise InputError(
        f"'{lines[0]}' could be one number with a decimal comma, or two numbers: add a header row"
    )


def decimal_mark_of(texts: Sequence[str], separator: str = "", *, is_record: bool = False) -> str | None:
    """What "1,500" and "1.500" mean, going by the other numbers. None if they do not tell, or disagree."""
    judged = (text for text in texts if "," in text or not is_record)  # a record's point is always decimal
    numbers = [parts[:2] for text in judged if (parts := split_number(text))]
    proven = {decimal_mark(*number) for number in numbers} - {None}
    if is_record:
        return "," if "," in proven or not any("." in text for text in texts) else "."
    if proven:
        return proven.pop() if len(proven) == 1 else None
    # A spreadsheet writes semicolons where the comma is decimal, and there "1.500" may well be 1500.
    usual, other = (",", ".") if separator == ";" else (".", ",")
    return None if any(other in digits for digits, _ in numbers) else usual
