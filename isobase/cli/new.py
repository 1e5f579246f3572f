"""`isobase new`."""

import sys
import tomllib
from pathlib import Path
from typing import Annotated

import typer

from isobase._core import closest, quoted
from isobase.errors import InputError

_FOLDER = Path(__file__).parents[1] / "templates"
# A model's kind gives the first of these that is about it, or else any template that is.
_MAIN = ("robustness", "time-history", "pulse", "random-response", "cyclic-load", "displacement-path")


def command(
    kind: Annotated[
        str | None, typer.Argument(help="The kind of an analysis or a model. Without it, they are listed.")
    ] = None,
) -> None:
    """Print a commented study file that runs as it is: isobase new time-history > study.toml"""
    texts = {path.stem: path.read_text(encoding="utf-8") for path in sorted(_FOLDER.glob("*.toml"))}
    models = {name: tomllib.loads(text)["model"]["kind"] for name, text in texts.items()}
    if kind is None:
        width = max(map(len, texts)) + 2
        print("isobase new KIND > study.toml, where KIND is from either column:\n")
        for name, model in {"ANALYSIS": "MODEL", **models}.items():
            print(f"  {name:<{width}}{model}")
        return
    of_model = {models[name]: name for name in reversed([*_MAIN, *texts]) if name in texts}
    chosen = kind if kind in texts else of_model.get(kind)
    if chosen is None:
        kinds = list(dict.fromkeys([*texts, *sorted(of_model)]))
        close = closest(kind, kinds)
        hint = f"; did you mean '{close}'?" if close else ""
        raise InputError(f"{quoted(kind)} is not a kind{hint}\nthe kinds are: {', '.join(kinds)}")
    sys.stdout.buffer.write(texts[chosen].encode())  # TOML is UTF-8, whatever the console's encoding is
