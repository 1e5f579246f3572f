"""Numbers in columns or rows under a header of free text: plain text, CSV and workbooks.

This also reads SeismoSignal, SHAKE, CSMNC and the Chinese files with comment headers.
"""

import csv
import dataclasses
import math
import re
from collections.abc import Sequence

import numpy as np

from isobase._io.cells import Sheet, as_text, filled_rows
from isobase._io.separators import separator_of
from isobase._io.table_layout import is_number
from isobase.errors import InputError
from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.columns.cell_units import (
    bare_numbers,
    size_of,
    starts_with_quantity,
    units_apart,
    with_units,
)
from isobase.motions.formats.columns.cells import is_comment
from isobase.motions.formats.columns.grid import Grid
from isobase.motions.formats.columns.labels import column_labels, component_name
from isobase.motions.formats.columns.reading import History, histories
from isobase.motions.formats.columns.size_rows import SizeRows
from isobase.motions.formats.directions import direction_of_heading
from isobase.motions.formats.numbers import LONGEST_HEADER_LINE
from isobase.motions.formats.statements import Statements, unit_of_label
from isobase.motions.formats.times import evenly_sampled
from isobase.motions.formats.trace import Trace, not_acceleration

_HEADER_LINES = 300
_SAMPLE_LIKE_ROWS = 3
_NUMERIC_LINE = re.compile(r"""[\s"',;|]*[-+−]?[.,]?\d""")
# A decimal or a zero, after stray marks such as a twice-encoded byte-order mark; or a dash for a gap.
_LIKE_A_SAMPLE = re.compile(r"[\Wï]{0,5}(?:[O\d]*[.,]+\d|0\b)|-$")


def read_text(lines: Sequence[str]) -> list[Trace]:
    numeric = list(filter(_NUMERIC_LINE.match, lines))
    separator = separator_of(numeric, is_record=True, bare=bare_numbers)
    return _read(
        Sheet("", filled_rows(enumerate((_cells(line, separator) for line in lines), 1)), separator), lines
    )


def _cells(line: str, separator: str) -> list[str]:
    """Line by line, since a quote in a header of free text need not be closed."""
    if separator == " ":
        return [cell for field in line.split() if (cell := field.strip('",'))]
    if '"' in line and len(line) < csv.field_size_limit():
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(separator)


def _read(sheet: Sheet, lines: Sequence[str] = ()) -> list[Trace]:
    """`lines` are those of a text file, whose header is then read as it was typed."""
    if not sheet.rows:
        raise InputError("it is empty")
    sheet, cell_units = units_apart(sheet)
    grid = Grid.of(sheet)
    sizes = SizeRows.of(grid)
    header = [lines[row.line - 1] if lines else " ".join(map(as_text, row.cells)) for row in grid.above]
    header = [sheet.name, *header[:_HEADER_LINES], *grid.aside]
    stated = Statements.in_header("\n".join(line[:LONGEST_HEADER_LINE] for line in header))
    stated = dataclasses.replace(stated, dt=stated.dt or sizes.dt, count=stated.count or sizes.count)
    if stated.other_quantity:
        raise not_acceleration(stated.other_quantity)
    labels = column_labels(grid, lines)
    units = [cell_units.get(at, "") for at in grid.columns]
    if (unit := _common_unit(units)) is not None:
        stated = dataclasses.replace(stated, unit=unit)
    if any(labels) or unit is None or len(set(units)) > 1:  # else they may be successive samples
        labels = with_units(labels, units)
    found, notes = histories(grid.values[sizes.rows :], labels, stated.count)
    # A motion matched to a spectrum changes sign, and the spectrum does not.
    if stated.mentions_spectrum and all(each.values.min(initial=0) >= 0 for each in found):
        raise not_acceleration("a spectrum")
    stated = _consistent(stated, found)
    notes = [*_misprinted_start(grid), *grid.notes, *sizes.notes, *notes]
    return [_trace(history, stated, notes) for history in found]


def _common_unit(units: Sequence[str]) -> float | None:
    """The size of the one unit of acceleration that every cell has, if it is not a time."""
    sizes = {unit_size(unit) for unit in units if size_of(unit)[0] != "time"}
    return sizes.pop() if len(sizes) == 1 else None


def _misprinted_start(grid: Grid) -> list[str]:
    """A note if the header's last row may be the first sample, with a slip or a remark in it."""
    last = grid.above[-_SAMPLE_LIKE_ROWS:]
    if len(last) == _SAMPLE_LIKE_ROWS and all(map(starts_with_quantity, last)):
        raise InputError(f"the numbers have units up to line {last[-1].line} only; give all or none a unit")
    row = grid.above[-1] if grid.above else None
    if row is None or is_comment(row) or all(isinstance(cell, float) or not cell for cell in row.cells):
        return []
    text = " ".join(map(as_text, row.cells)).strip()[:LONGEST_HEADER_LINE]
    own = Statements.in_header(text)
    if own.dt or own.count or not (_LIKE_A_SAMPLE.match(text) or is_number(text)):
        return []
    return [f"line {row.line}, {text[:30]!r}, was taken for a header and not for a sample"]


def _consistent(stated: Statements, found: Sequence[History]) -> Statements:
    """The statements that hold for all of these histories."""
    unit, peak = stated.unit, stated.peak
    if len({unit_of_label(each.label) for each in found} - {None}) > 1:
        unit = None
    elif unit is None and peak:  # a peak's unit is the data's only if the data have that peak
        is_theirs = any(peak.agrees_with(float(np.abs(each.values).max(initial=0))) for each in found)
        unit = peak.unit if is_theirs else None
    if len(found) > 1:
        return dataclasses.replace(stated, unit=unit, peak=None, component="", direction="unknown")
    return dataclasses.replace(stated, unit=unit)


def _trace(history: History, stated: Statements, notes: list[str]) -> Trace:
    values, dt, count = history.values, stated.dt, stated.count
    if history.times is not None:
        if len(history.times) > len(values):
            notes = [*notes, f"its samples end {len(history.times) - len(values)} rows before its times do"]
        values, dt, resampling = evenly_sampled(history.times[: len(values)], values)
        if resampling:
            notes, count = [*notes, *resampling], None
        elif dt and stated.dt and not math.isclose(dt, stated.dt, rel_tol=1e-3):
            notes = [
                *notes,
                f"the header states a step of {stated.dt:g} s, but that of the times, {dt:g} s, was used",
            ]
    by_label = direction_of_heading(history.label)
    return Trace(
        values=values,
        unit=unit_of_label(history.label) or stated.unit,
        dt=dt,
        component=stated.component or component_name(history.label),
        stated_direction=stated.direction
        if by_label == "unknown" or stated.direction == "vertical"
        else by_label,
        stated_count=count,
        stated_peak=stated.peak,
        notes=tuple(notes),
    )


def read_workbook(sheets: Sequence[Sheet]) -> list[Trace]:
    """The components on every sheet. A sheet without any is named in a note."""
    found: dict[str, list[Trace]] = {}
    faults: list[str] = []
    for sheet in (sheet for sheet in sheets if sheet.rows):
        try:
            found[sheet.name] = _read(sheet)
        except InputError as error:
            faults.append(f"sheet {sheet.name!r}: {error}")
    if not found:
        raise InputError("; ".join(faults) or "it is empty")
    notes = tuple(f"left out {fault}" for fault in faults)
    traces = []
    for name, on_sheet in found.items():
        for trace in on_sheet:
            label = name if len(on_sheet) == 1 else f"{name} {trace.component}".strip()
            is_told_by_name = trace.direction == "unknown" and len(on_sheet) == 1
            traces.append(
                dataclasses.replace(
                    trace,
                    component=label if len(found) > 1 else trace.component,
                    stated_direction=direction_of_heading(name) if is_told_by_name else trace.direction,
                    notes=trace.notes + notes,
                )
            )
    return traces
