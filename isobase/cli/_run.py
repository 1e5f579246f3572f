"""`isobase run`."""

import json
from pathlib import Path
from typing import Annotated

import typer


def command(
    study: Annotated[Path, typer.Argument(help="The study file (TOML).")],
    out: Annotated[Path | None, typer.Option(help="The folder for the results.")] = None,
) -> None:
    """Run a study file."""
    from isobase.study import load

    result = load(study).run()
    out = out or Path(f"{study.stem}-results")
    out.mkdir(parents=True, exist_ok=True)
    (out / "summary.json").write_text(json.dumps(result.summary(), indent=2), encoding="utf-8")
