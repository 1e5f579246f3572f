"""A hazard curve in a plain table: a column of PGA, and one of rates, return periods or probabilities."""

from collections.abc import Sequence
from dataclasses import replace
from typing import get_args

from isobase._core import warn
from isobase._io.cells import Sheet
from isobase._io.table_layout import is_number
from isobase._io.tables import Table
from isobase._io.text import naming
from isobase.errors import InputError
from isobase.motions.hazard import labels
from isobase.motions.hazard.options import HazardFile, Offer
from isobase.motions.hazard.points import Point, Quantity, refuse

_QUANTITY = 'quantity = "annual_rate", "return_period" or "probability"'


def words_in(sheets: Sequence[Sheet]) -> list[str]:
    """The cells near the top that are no numbers: titles, headers and labels."""
    cells = (cell for sheet in sheets for row in sheet.rows[:200] for cell in row.cells[:200])
    return [cell for cell in dict.fromkeys(map(str, cells)) if cell and not is_number(cell)]


def table_offer(table: Table, given: HazardFile, words: Sequence[str]) -> Offer:
    """`words` are all of the file's, since a title may name the measure that a header does not."""
    if given.columns:
        level, hazard = map(table.column, given.columns)
    else:
        with naming(table.source):
            level, hazard = _recognised(table, given)
    measure = labels.measure_among(table.columns[index].header for index in (level, hazard))
    return Offer(lambda: points_in(table, level, hazard, given), measure or labels.measure_among(words))


def _recognised(table: Table, given: HazardFile) -> tuple[int, int]:
    headers = {index: table.columns[index].header for index in table.filled_columns()}
    if not any(headers.values()):
        if len(headers) != 2 or not given.quantity:
            raise InputError(
                "it has no header; add one such as 'PGA (g), annual rate'. Or, for two columns with the PGA "
                f'first, give units = "g" and {_QUANTITY}'
            )
        return min(headers), max(headers)
    numeric = {index: header for index, header in headers.items() if table.is_numeric(index)}
    levels = [index for index, header in numeric.items() if labels.is_level(header)]
    wanted = [index for index in levels if given.is_wanted(labels.measure_in(headers[index]))]
    unnamed = [index for index in levels if given.may_be_wanted(labels.measure_in(headers[index]))]
    levels = wanted or unnamed or levels[:1]  # another measure is refused later, by its name
    found = [index for index, header in numeric.items() if labels.quantity_in(header)]
    kinds = [given.quantity] if given.quantity else get_args(Quantity)
    by_kind = ([index for index in found if labels.quantity_in(headers[index]) == kind] for kind in kinds)
    hazards = next(filter(None, by_kind), [])
    if not hazards and given.quantity and len(numeric) == 2:
        hazards = [index for index in numeric if index not in levels]
    levels, hazards = (
        [index for index in indices if labels.is_mean(headers[index])] or indices
        for indices in (levels, hazards)
    )
    for indices, what in ((levels, "PGA"), (hazards, "annual rate, return period or probability")):
        if len(indices) != 1:
            raise InputError(
                f"{'several columns give' if indices else 'no column of numbers gives'} the {what}; the "
                f"headers are: {', '.join(headers.values())[:500]}. Name two with columns = "
                "[\"...\", \"...\"], or write them like 'PGA (g)' and 'annual rate'"
            )
    if len(found) > 1 and not given.quantity:
        warn(f"several columns give the hazard, and '{headers[hazards[0]]}' is used.")
    return levels[0], hazards[0]


def points_in(table: Table, level: int, hazard: int, given: HazardFile) -> list[Point]:
    header = table.columns[hazard].header
    if (below := table.columns[hazard].unit) and below not in header:
        header += f" ({below})"
    with naming(table.source):
        quantity = quantity_of(header, given)
        years = given.years_of(quantity, labels.years_in(header))
        size = given.unit_size(labels.unit_of_level(table.columns[level].header, table.columns[level].unit))
    # The headers' units are settled here, as "1/year" and "in 50 years" are none that a table knows.
    units = {level: "m/s^2", hazard: "%" if "%" in header or "percent" in header.casefold().split() else None}
    table = replace(table, columns=tuple(c._replace(unit=units.get(i)) for i, c in enumerate(table.columns)))
    pga, values = table.numbers(level, like="g"), table.numbers(hazard, like="")
    bare = [row for row, each in enumerate(table.rows) if not table.quantity(each.cell(level))[1]]
    if size:
        pga[bare] *= size
    else:
        fix = "write it in the header, as in 'PGA (g)', or give units = \"g\""
        refuse(f"{table.where(row, level)}: the PGA {pga[row]:g} has no unit; {fix}" for row in bare[:1])
    pairs = enumerate(zip(pga.tolist(), values.tolist(), strict=True))
    return [Point(table.where(row), at, value, quantity, years) for row, (at, value) in pairs]


def quantity_of(header: str, given: HazardFile) -> Quantity:
    stated = labels.quantity_in(header)
    if stated and labels.may_be_scaled(header):
        raise InputError(
            f"the header '{header}' may have a factor or a unit that is not understood; give plain numbers, "
            "under 'annual rate', 'return period (years)' or 'probability in 50 years'"
        )
    if stated and given.quantity not in (None, stated):
        raise InputError(
            f"the header '{header}' gives the {stated}, not the {given.quantity}; remove quantity"
        )
    if quantity := stated or given.quantity:
        return quantity
    raise InputError(f"the header '{header}' does not say what its column holds; give {_QUANTITY}")
