"""`isobase schema`."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from isobase.errors import InputError


def command(
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The file to write. Without it, the schema is printed."),
    ] = None,
) -> None:
    """Print the JSON Schema of study files, for hints and checks in an editor.

    Write it with --out isobase.schema.json, and start a study file with the line

    #:schema ./isobase.schema.json
    """
    if out and out.is_dir():
        raise InputError(f"--out: {out} is a folder; name a file, such as {out / 'isobase.schema.json'}")
    if out and out.exists() and out.suffix != ".json":
        raise InputError(f"--out: {out} exists and is not a JSON file; name another file")

    from isobase.study.schema import study_schema

    # In ASCII, which no console's encoding can spoil.
    text = json.dumps(study_schema(), indent=2) + "\n"
    if out is None:
        sys.stdout.write(text)
    else:
        from isobase.report.folder import write_atomically

        out.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(out, text.encode())
        print(f"Wrote {out}", file=sys.stderr)
