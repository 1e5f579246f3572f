"""The checks, written for a terminal, a page of Markdown and other programs."""

import dataclasses
import json
import math
import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from isobase._core.fields import as_json
from isobase._core.number_writing import DASH, number
from isobase.report.formatting import cell, symbol
from isobase.verification.check import Check

Groups = Mapping[str, Sequence[Check]]

_HEADINGS = ("check", "computed", "expected", "unit", "difference", "tolerance", "status")
_IS_NUMERIC = (False, True, True, False, True, True, False)
_NAME_WIDTH, _PAGE_WIDTH = 50, 110


def tally(groups: Groups) -> Counter[str]:
    """How many checks have each status."""
    return Counter(check.status for checks in groups.values() for check in checks)


def text_listing(groups: Groups) -> str:
    """A table for each group. Sources and known disagreements follow it, numbered."""
    every = [_HEADINGS, *(_cells(check) for checks in groups.values() for check in checks)]
    widths = [max(map(len, column)) for column in zip(*every, strict=True)]
    widths[0] = _NAME_WIDTH
    lines: list[str] = []
    for name, checks in groups.items():
        notes = list(dict.fromkeys(map(_note, checks)))
        lines += [name.upper(), *_lines(_HEADINGS, widths)]
        for check in checks:
            marked = f"[{notes.index(_note(check)) + 1}] {check.name}"
            lines += _lines((marked, *_cells(check)[1:]), widths)
        lines.append("")
        for count, note in enumerate(notes, 1):
            lines += textwrap.wrap(f"[{count}] {note}", _PAGE_WIDTH, subsequent_indent="    ")
        lines.append("")
    return "\n".join([*lines, _conclusion(groups)])


def markdown_listing(groups: Groups) -> str:
    lines = []
    for name, checks in groups.items():
        rule = ["---:" if is_numeric else "---" for is_numeric in (*_IS_NUMERIC, False)]
        rows = [(*_HEADINGS, "source"), rule, *((*_cells(check), _note(check)) for check in checks)]
        escaped = ([re.sub(r"[|*<]", r"\\\g<0>", " ".join(text.split())) for text in row] for row in rows)
        lines += [f"### {name}", "", *(f"| {' | '.join(row)} |" for row in escaped), ""]
    return "\n".join([*lines, _conclusion(groups)])


def json_listing(groups: Groups) -> str:
    """Values are SI, and `unit` is the one they are shown in. Differences and tolerances are ratios."""
    checks = [
        {"group": name, **dataclasses.asdict(check), "difference": check.difference, "status": check.status}
        for name, checks in groups.items()
        for check in checks
    ]
    return json.dumps(as_json({"passed": not tally(groups)["FAIL"], "checks": checks}), indent=2)


def _cells(check: Check) -> tuple[str, ...]:
    found, expected = (cell(float(value), check.unit, digits=5) for value in (check.found, check.expected))
    tolerance = f"{number(100 * check.tolerance)} %"
    return check.name, found, expected, symbol(check.unit), _difference(check), tolerance, check.status


def _difference(check: Check) -> str:
    if math.isnan(check.difference):
        return DASH
    percent = 100 * check.difference
    return "0 %" if abs(percent) < 1e-8 else f"{'+' * int(percent > 0)}{number(percent, 2)} %"


def _note(check: Check) -> str:
    note = check.source
    if check.scale is not None:
        scale = f"{cell(float(check.scale), check.unit)} {symbol(check.unit)}".strip()
        note += f" (difference relative to {scale})"
    if check.status == "known disagreement":
        note = f"{note.rstrip('.')}. Known disagreement: {check.disagreement}"
    return note


def _lines(cells: Sequence[str], widths: Sequence[int]) -> Iterator[str]:
    first, *rest = textwrap.wrap(cells[0], _NAME_WIDTH, subsequent_indent="    ")
    columns = zip((first, *cells[1:]), widths, _IS_NUMERIC, strict=True)
    yield "  ".join(
        text.rjust(n) if is_numeric else text.ljust(n) for text, n, is_numeric in columns
    ).rstrip()
    yield from rest


def _conclusion(groups: Groups) -> str:
    counts = tally(groups)
    return (
        f"Checks: {counts.total()}. Passed: {counts['pass']}. "
        f"Known disagreements: {counts['known disagreement']}. Failed: {counts['FAIL']}."
    )
