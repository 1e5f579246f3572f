"""The `isobase` command. Each subcommand is the function `command` of the module that bears its name."""

import atexit
import functools
import gc
import importlib
import pkgutil
import sys
import warnings
from typing import Any

import typer

from isobase._core.console import spell_what_is_lacking
from isobase._version import __version__
from isobase.errors import AnalysisError, InputError, IsobaseWarning

__all__ = ["main"]

_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000


def _show_version(asked: bool) -> None:
    if asked:
        print(f"isobase {__version__}")
        raise typer.Exit


def _options(
    version: bool = typer.Option(False, "--version", callback=_show_version, help="Show the version."),
) -> None:
    """Analyses of base-isolated buildings on OpenSeesPy. Start with `isobase demo`."""


def _application() -> typer.Typer:
    app = typer.Typer(
        no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    app.callback()(_options)
    for found in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{found.name}")
        if hasattr(module, "command"):
            app.command(found.name)(module.command)
    return app


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    _warn_once(str(message))


@functools.cache
def _warn_once(text: str) -> None:
    print(f"warning: {text}", file=sys.stderr)


def main() -> None:
    """Exit status 0: done. 1: an analysis failed. 2: bad input."""
    for stream in (sys.stdout, sys.stderr):
        spell_what_is_lacking(stream)
    # Imports make most of a run's objects, and they live to its end. Searching them for garbage, during the
    # run and again at exit, costs a tenth of a single analysis.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    warnings.showwarning = _show_warning
    warnings.simplefilter("always", IsobaseWarning)
    try:
        _application()(prog_name="isobase")
    except (InputError, AnalysisError, OSError) as error:
        for line in str(error).splitlines():
            print(f"error: {line}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
