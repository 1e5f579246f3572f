"""Hazard curves that run along rows, as in the CSV files of OpenQuake, the USGS and New Zealand's NSHM."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from isobase._core import to_si
from isobase._io.cells import Cell, Row, as_text
from isobase._io.table_layout import Column, is_number, name_key
from isobase._io.tables import Table
from isobase._io.text import naming
from isobase.errors import InputError
from isobase.motions.hazard import labels
from isobase.motions.hazard.column_files import quantity_of
from isobase.motions.hazard.options import HazardFile, Offer
from isobase.motions.hazard.points import Point, Quantity
from isobase.units import g

_LEVEL = re.compile(
    r"(?P<annual>annual[ _])?poe[\s_-]+(?P<level>\d[\d.,]*(?:e[-+]?\d+)?)\s*g?", re.IGNORECASE
)
_SETTING = re.compile(r"""\b(kind|imt|investigation_time)=['"]*([^'",\s]+)""", re.IGNORECASE)
_LONGITUDE, _LATITUDE = ("lon", "longitude"), ("lat", "latitude")
_OF_THE_SITE = ("name", "customsiteid", "depth", "vs30", "period", "imt", "statistic")


def row_offers(sheet: Table, given: HazardFile) -> list[Offer] | None:
    """None if the sheet, which is all of a file's rows, is in no such layout."""
    for index, row in enumerate(sheet.rows[:50]):
        keys = [name_key(as_text(cell)) for cell in row.cells]
        levels = [i for i, cell in enumerate(row.cells) if is_number(cell) or _LEVEL.fullmatch(as_text(cell))]
        has_place = set(keys) & set(_LONGITUDE) and set(keys) & set(_LATITUDE)
        # A title such as "lon, 10, lat, 45" has no numbers side by side.
        if has_place and len(levels) > 1 and levels[-1] - levels[-2] == 1:
            return list(_sites(sheet, index, levels, given))
    return list(_blocks(sheet, given)) or None


def _sites(sheet: Table, start: int, levels: list[int], given: HazardFile) -> Iterator[Offer]:
    """The header has the levels, in g, and each row below is a curve."""
    header = sheet.rows[start]
    above = " ".join(as_text(cell) for row in sheet.rows[:start] for cell in row.cells)
    settings = {key.lower(): value for key, value in _SETTING.findall(above)}
    keys = [name_key(as_text(cell)) for cell in header.cells]
    poe = _LEVEL.fullmatch(as_text(header.cells[levels[0]]))
    is_annual = bool(poe and poe["annual"])
    quantity: Quantity = "probability" if poe else "annual_rate"
    # nshmp-haz keeps the share of each source and ground-motion model in a folder of that name.
    share = re.search(r"/(?:PGA|SA\w+)/((?:source|gmm)/.+)\.csv$", Path(sheet.source).absolute().as_posix())

    def points(row: Row) -> Iterator[Point]:
        with naming(sheet.source):
            given.unit_size("g")
            time = settings.get("investigation_time")
            years = given.years_of(quantity, 1.0 if is_annual else to_si(time, "") if time else None)
        if len(row.cells) > len(header.cells):
            raise InputError(f"{sheet.at_line(row.line)}: has more cells than the header; remove the others")
        # A number under a damaged header is refused, and not passed over.
        after = range(max(place) + 1, len(row.cells))
        filled = (index for index in after if keys[index] not in _OF_THE_SITE and is_number(row.cells[index]))
        for index in sorted({*levels, *filled}):
            named = _LEVEL.fullmatch(as_text(header.cells[index]))
            level = named["level"] if named else header.cells[index]
            is_omitted = is_annual and index >= len(row.cells)  # as New Zealand's file omits its last zeros
            value = 0.0 if is_omitted else _number(sheet, row, index)
            yield Point(
                _place(sheet, row, index), g * _number(sheet, header, index, level), value, quantity, years
            )

    def text(row: Row, *names: str) -> str:
        return next((as_text(row.cell(keys.index(name))) for name in names if name in keys), "")

    place = [next(keys.index(name) for name in names if name in keys) for names in (_LONGITUDE, _LATITUDE)]
    for row in sheet.rows[start + 1 :]:
        if row.cells == header.cells or not any(map(is_number, row.cells[1:])):
            continue  # a note
        measure = text(row, "period", "imt") or settings.get("imt", "")
        vs30 = text(row, "vs30")
        yield Offer(
            partial(points, row),
            labels.measure_in(measure or above) or measure or None,
            text(row, "statistic") or settings.get("kind") or (share[1] if share else ""),
            text(row, "name", "customsiteid") or (vs30 and f"Vs30 {vs30}"),
            tuple(_number(sheet, row, index) for index in place),
        )


def _blocks(sheet: Table, given: HazardFile) -> Iterator[Offer]:
    """As the USGS's tools save a plot: a label, a row of levels and a row of rates, for each curve."""

    def points(levels: Row, values: Row) -> Iterator[Point]:
        header = as_text(values.cells[0])
        with naming(sheet.at_line(levels.line)):
            size = given.unit_size(Column.from_header(as_text(levels.cells[0])).unit)
            if size is None:
                raise InputError("the PGA has no unit; start the row with 'PGA (g)', or give units = \"g\"")
        with naming(sheet.at_line(values.line)):
            quantity = quantity_of(header, given)
            years = given.years_of(quantity, labels.years_in(header))
        for index in range(1, max(len(levels.cells), len(values.cells))):
            value = _number(sheet, values, index) / (100 if "%" in header else 1)
            yield Point(
                _place(sheet, values, index), size * _number(sheet, levels, index), value, quantity, years
            )

    def is_series(cells: Sequence[Cell]) -> bool:
        return len(cells) > 2 and not is_number(cells[0]) and is_number(cells[1])

    measure, label = None, ""
    for row, below in zip(sheet.rows, sheet.rows[1:], strict=False):
        first = as_text(row.cells[0])
        if is_series(row.cells) and is_series(below.cells) and labels.is_level(first):
            if labels.quantity_in(as_text(below.cells[0])):
                yield Offer(partial(points, row, below), labels.measure_in(first) or measure, label)
        elif not is_series(row.cells):
            named = labels.measure_in(" ".join(map(as_text, row.cells)))
            measure, label = named or measure, "" if named else as_text(row.cells[-1])
            if named and named != labels.PGA:
                measure = as_text(row.cells[-1])  # with its period


def _place(sheet: Table, row: Row, index: int) -> str:
    return f"{sheet.at_line(row.line)}, column {index + 1}"


def _number(sheet: Table, row: Row, index: int, cell: Cell | None = None) -> float:
    try:
        number, unit = sheet.quantity(row.cell(index) if cell is None else cell)
        if unit:
            raise InputError(f"write a plain number, without '{unit}'")
    except InputError as error:
        raise InputError(f"{_place(sheet, row, index)}: {error}") from None
    return number
