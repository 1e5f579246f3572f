"""`isobase export`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from isobase.errors import InputError


def command(
    study: Annotated[Path, typer.Argument(help="The study file (TOML). Only its [model] is read.")],
    out: Annotated[
        Path | None, typer.Option(help="The script to write. Without it, the script is printed.")
    ] = None,
) -> None:
    """Write a study's model as a standalone OpenSeesPy script."""
    from isobase.study.study_file import read_model

    model = read_model(study)
    if out and out.is_dir():
        raise InputError(f"--out: {out} is a folder; name a file, such as {out / 'model.py'}")
    if out and out.exists() and out.suffix != ".py":
        raise InputError(f"--out: {out} exists and is not a Python script; name another file")

    from isobase.report import as_script
    from isobase.report.folder import write_atomically

    # Python reads source as UTF-8, whatever the console's encoding is.
    script = as_script(model).encode()
    if out is None:
        sys.stdout.buffer.write(script)
    else:
        out.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(out, script)
        print(f"Wrote {out}", file=sys.stderr)
