"""Reopens a folder of results. Nothing is written there, and no analysis is run."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from isobase._core import pd, warn
from isobase._core.fields import NotStoredError
from isobase.analyses import Result
from isobase.errors import InputError
from isobase.report.csv_files import as_csv
from isobase.report.folder import LEDGER, checksum, read_ledger
from isobase.report.stored.archive import ARCHIVE, WITHOUT_ARCHIVE, Archive, summary_checksum, unpacked
from isobase.report.stored.csv_reading import first_difference, has_checksum, rows_of, table_of
from isobase.report.stored.incomplete import complete, lacking_in, lacks_in_words
from isobase.report.stored.summary_file import RESTORE, SUMMARY, content_of, read_summary, summary_content
from isobase.report.stored.without_archive import missing_tables, rebuilt

_CHANGED = "it was edited or cut short after it was saved, or it is from another run"
_UNCHECKED = f"Restore it from a copy, or delete {LEDGER} to open the folder as it is, unchecked"
# The second part is there if a user's file or a locked one had the name.
_TABLE_FILE = re.compile(r"(?!\.)(?P<name>.+?)(?P<mark>\.(result|new|kept)\d*)?\.csv")


def load(folder: str | Path) -> Result:
    """Reopen a saved result, as `Result.load` does."""
    path = Path(folder).expanduser()
    if path.is_file():
        if path.name not in (SUMMARY, ARCHIVE, "report.html"):
            raise InputError(f"{path}: this is not a saved result. Name the folder that holds {SUMMARY}")
        path = path.parent
    elif path.name == "report.html":  # a missing report does no harm
        path = path.parent
    summary, ledger = read_summary(path), read_ledger(path)
    is_as_noted = ledger.get(SUMMARY) == checksum(summary_content(summary))
    if (path / ARCHIVE).exists():
        return _from_archive(path, summary, ledger.get(ARCHIVE) if is_as_noted else None)
    if ledger and not is_as_noted:
        raise InputError(f"{path / SUMMARY}: {_CHANGED}. {_UNCHECKED}")
    return _from_text_files(path, summary, ledger)


def _from_archive(folder: Path, summary: Mapping[str, Any], noted: str | None) -> Result:
    archive = unpacked(folder / ARCHIVE)
    if noted and noted != checksum(content_of(folder / ARCHIVE)):
        raise InputError(f"{folder / ARCHIVE}: {_CHANGED}. Restore it from a copy, or {WITHOUT_ARCHIVE}")
    if archive.summary_checksum != summary_checksum(summary):
        raise InputError(
            f"{folder / SUMMARY}: it was edited after it was saved, or it is from another run than "
            f"{ARCHIVE}. {RESTORE}"
        )
    result, causes = archive.result, [each.cause for each in lacking_in(archive.result)]
    if archive.unknown_class:
        causes.insert(0, f"its class {archive.unknown_class} is not defined here. Define it before loading.")
    _name_lacks(
        result, [f"the methods and plots of {archive.unknown_class}"] if archive.unknown_class else []
    )
    tables = _checked_tables(folder, archive)
    if result.lacks:
        complete(result, summary, tables, archive.sentences, folder.resolve())
        warn(f"{folder}: {lacks_in_words(result)}" + (f" The first cause: {causes[0]}" if causes else ""))
    return result


def _checked_tables(folder: Path, archive: Archive) -> dict[str, pd.DataFrame]:
    """The values come from the archive, but no CSV file beside it may say otherwise."""
    try:
        tables = archive.result.tables()
    except NotStoredError:
        tables = {}
    checked = {}
    for name, (file, digest) in archive.tables.items():
        content = content_of(path := folder / Path(file).name)
        table = tables.get(name, vars(archive.result).get(name))
        if not isinstance(table, pd.DataFrame):
            if not has_checksum(path, content, digest):
                raise InputError(f"{path}: {_CHANGED}. {RESTORE}")
            table = table_of(path, rows_of(path, content))
        elif not has_checksum(path, content, digest):
            difference = first_difference(rows_of(path, content), rows_of(path, as_csv(table)))
            if difference:
                raise InputError(f"{path}: {_CHANGED} ({difference}). {RESTORE}")
        checked[name] = table
    return checked


def _from_text_files(folder: Path, summary: Mapping[str, Any], ledger: Mapping[str, str]) -> Result:
    tables = {
        name: _table(folder / file, ledger.get(file)) for name, file in _table_files(folder, ledger).items()
    }
    try:
        result = rebuilt(summary, tables)
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(
            f"{folder}: {SUMMARY} and the CSV files do not make up a result ({type(error).__name__}: "
            f"{error}). Restore them from a copy, or run the analysis again"
        ) from None
    for name in [] if ledger else missing_tables(result):
        content_of(folder / f"{name}.csv")
    _name_lacks(result, ["the methods and plots of its class"] if type(result) is Result else [])
    complete(result, summary, tables, {}, folder.resolve())
    cause = (
        f"{ARCHIVE} is missing"
        if ARCHIVE in ledger
        else f"it has no {ARCHIVE}, as earlier versions wrote none"
    )
    warn(f"{folder}: {cause}. {lacks_in_words(result)} Run the analysis again if you need these.")
    if not ledger:
        warn(f"{folder}: {LEDGER} is missing or damaged, so the files could not be checked for changes.")
    return result


def _table_files(folder: Path, ledger: Mapping[str, str]) -> dict[str, str]:
    files = list(ledger) or sorted(each.name for each in folder.iterdir())
    found = [parts for file in files if (parts := _TABLE_FILE.fullmatch(Path(str(file)).name))]
    found.sort(key=lambda parts: bool(parts["mark"]))  # so that the run's own file comes last, and counts
    return {parts["name"]: parts[0] for parts in found if not (parts["mark"] or "").startswith(".kept")}


def _table(path: Path, digest: str | None) -> pd.DataFrame:
    content = content_of(path)
    if digest and not has_checksum(path, content, digest):
        raise InputError(f"{path}: {_CHANGED}, or a spreadsheet has rounded its numbers. {_UNCHECKED}")
    if not digest and not content.rstrip(b"\0").endswith((b"\n", b"\r")):
        raise InputError(f"{path}: its last row has no line end, so it may be cut short. {RESTORE}")
    return table_of(path, rows_of(path, content))


def _name_lacks(result: Result, others: list[str]) -> None:
    keys = (re.sub(r"\.\d+(?=\.|$)", "", each.key) for each in lacking_in(result))  # a list is named once
    names = (*others, *keys, *result.lacks)
    vars(result)["lacks"] = tuple(dict.fromkeys(names))
