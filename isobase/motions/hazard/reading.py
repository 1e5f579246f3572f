"""A hazard file's format, told by its content."""

from pathlib import Path

from isobase._core import passing_on, resolve_path
from isobase._io.cells import is_workbook, read_sheets
from isobase._io.tables import Table, read_table
from isobase._io.text import decode, naming, read_bytes
from isobase.errors import InputError
from isobase.motions.hazard import labels
from isobase.motions.hazard.column_files import table_offer, words_in
from isobase.motions.hazard.options import HazardFile, Offer, chosen
from isobase.motions.hazard.points import Columns, usable_columns
from isobase.motions.hazard.row_files import row_offers
from isobase.motions.hazard.service_files import service_offers


def read_columns(given: HazardFile) -> Columns:
    """The fields of the file's `HazardCurve`."""
    path = resolve_path(given.file)
    with passing_on():  # the text is decoded more than once, and its warning is told once
        offers = _offers(path, given)
        with naming(path):
            offer = chosen(offers, given, labels.measure_of_path(path))
        return usable_columns(offer.points(), str(path))


def _offers(path: Path, given: HazardFile) -> list[Offer]:
    data, source = read_bytes(path), str(path)
    with naming(source):
        offers = None if is_workbook(data) else service_offers(decode(data), source, given)
        sheets = read_sheets(data) if offers is None else []
    for sheet in sheets:
        if (
            found := row_offers(Table(source, (), tuple(sheet.rows), sheet.delimiter, ()), given)
        ) is not None:
            offers = [*(offers or ()), *found]
    if offers is None:
        words = words_in(sheets)
        headers = given.columns or [
            each for each in words if labels.is_level(each) or labels.quantity_in(each)
        ]
        return [table_offer(read_table(path, expect=headers), given, words)]
    if given.columns or given.quantity:
        raise InputError(f"{source}: its format fixes what its numbers are; remove columns and quantity")
    return offers
