"""Writes a result to a folder."""

import json
from pathlib import Path
from typing import Any

from isobase._core.fields import as_json
from isobase._core.title_block import TitleBlock
from isobase._core.warnings import warn
from isobase.analyses import Result
from isobase.report.claim import claimed
from isobase.report.csv_files import as_csv
from isobase.report.folder import ResultFolder


def save(result: Result, folder: str | Path, *, title: str | None = None, **title_block: Any) -> Path:
    """Write summary.json, a CSV file for each table, a PNG for each figure, and report.html.

    Returns the report's path. An earlier run's files in the folder are replaced; no other file is lost.
    While another run is writing to the folder, this raises `InputError` and writes nothing.
    """
    block = TitleBlock(title=title, **title_block)
    with claimed(path := Path(folder).expanduser()):
        return _write(result, ResultFolder(path), block)


def _write(result: Result, output: ResultFolder, block: TitleBlock) -> Path:
    summary = json.dumps(as_json(result.summary()), indent=2, ensure_ascii=False, allow_nan=False)
    output.write("summary.json", f"{summary}\n".encode(errors="backslashreplace"), fixed_name=True)
    files = {name: output.write(f"{name}.csv", as_csv(table)) for name, table in result.tables().items()}
    output.remove_earlier_output()

    # The numbers are safe before matplotlib is so much as imported.
    from isobase.report.pages import report_page
    from isobase.report.pictures import pictures_of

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
