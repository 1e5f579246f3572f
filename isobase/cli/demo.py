"""`isobase demo`."""

import sys
from importlib.resources import as_file, files
from pathlib import Path
from typing import Annotated

import typer

from isobase.cli.run import run_and_report


def command(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")] = Path(
        "demo-results"
    ),
    workers: Annotated[int | None, typer.Option(metavar="N", help="Default: one for each core.")] = None,
) -> None:
    """Run the robustness study on a built-in frame, under generated records."""
    from isobase.study import Study, load

    with as_file(files("isobase") / "templates" / "robustness.toml") as path:
        study = load(path)
    assert isinstance(study, Study)
    print(
        "A three-storey frame loses its weakest bearing, under generated records, not real ones.\n"
        "To start your own study from it: isobase new robustness > study.toml",
        file=sys.stderr,
    )
    run_and_report(study, out, workers=workers)
