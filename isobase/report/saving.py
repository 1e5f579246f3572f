"""Writes a result to a folder."""

from pathlib import Path
from typing import Any

from isobase._core import warn
from isobase._core.fields import as_json
from isobase._core.title_block import TitleBlock
from isobase.analyses import Result
from isobase.errors import InputError
from isobase.report.claim import claimed
from isobase.report.csv_files import as_csv
from isobase.report.folder import ResultFolder, checksum
from isobase.report.stored.archive import ARCHIVE, packed
from isobase.report.stored.summary_file import SUMMARY, summary_content
from isobase.report.stored.view import origin_of, view_of


def save(result: Result, folder: str | Path, *, title: str | None = None, **title_block: Any) -> Path:
    """Write summary.json, a CSV file for each table, result.npz, a PNG for each figure, and report.html.

    Returns the report's path. An earlier run's files in the folder are replaced; no other file is lost.
    While another run is writing to the folder, this raises `InputError` and writes nothing.
    """
    block = TitleBlock(title=title, **title_block)
    path = Path(folder).expanduser()
    if origin_of(result) == path.resolve():
        raise InputError(
            f"{path}: this result was reopened from there and lacks {result.lacks[0]}, so saving it there "
            "would replace files that hold more; name another folder"
        )
    with claimed(path):
        return _write(result, ResultFolder(path), block)


def _write(result: Result, output: ResultFolder, block: TitleBlock) -> Path:
    summary = summary_content(as_json(result.summary()))
    output.write(SUMMARY, summary, fixed_name=True)
    files, checksums = {}, {}
    for name, table in result.tables().items():
        content = as_csv(table)
        files[name], checksums[name] = output.write(f"{name}.csv", content), checksum(content)
    tables = {name: (files[name], checksums[name]) for name in files}
    output.write(ARCHIVE, packed(result, summary, tables), fixed_name=True)
    output.remove_earlier_output()

    # The numbers are safe before matplotlib is so much as imported.
    from isobase.report.pages import report_page
    from isobase.report.pictures import pictures_of

    result = view_of(result)
    plots = pictures_of(result)
    drawings = pictures_of(result.provenance.model) if result.provenance else []
    for picture in plots:
        if picture.png:
            output.write(f"{picture.name}.png", picture.png)
    for picture in (*drawings, *plots):
        if not picture.png:
            warn(picture.note)
    page = report_page(result, block, drawings, plots, files)
    return output.path / output.write("report.html", page.encode(), fixed_name=True)
