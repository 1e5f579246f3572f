"""`isobase run`."""

from __future__ import annotations

import dataclasses
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from isobase._core import passing_on, warn
from isobase.errors import AnalysisError

if TYPE_CHECKING:
    from isobase.study import Study, Sweep

_INTERRUPTED = 130


def command(
    study: Annotated[Path, typer.Argument(help="The study file (TOML).")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder for the results. Default: STUDY-results.")
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(metavar="N", help="Worker processes for a batch. Default: one for each core."),
    ] = None,
    timeout: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Fail a case or sample that takes longer.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run a batch on this Dask scheduler.")
    ] = None,
    retry_failed: Annotated[
        bool, typer.Option("--retry-failed", help="Run again the cases that failed in an earlier run.")
    ] = False,
) -> None:
    """Run a study file, and write summary.json, CSV tables and report.html.

    A batch goes on from where an earlier run into the same folder stopped.
    """
    from isobase.study import load

    with passing_on() as warnings:
        loaded = load(study)
    run_and_report(
        loaded,
        out or Path(f"{study.stem}-results"),
        input_warnings=warnings,
        workers=workers,
        timeout=timeout,
        scheduler=scheduler,
        retry_failed=retry_failed,
    )


def run_and_report(
    study: Study | Sweep,
    out: Path,
    *,
    input_warnings: Sequence[str] = (),
    workers: int | None = None,
    timeout: float | None = None,
    scheduler: str | None = None,
    retry_failed: bool = False,
) -> None:
    """Run a study, save its result in `out` and print it. Raises `AnalysisError` if it is incomplete.

    `input_warnings` arose as the study was read, and join the result's own.
    """
    from isobase.batch import Runner
    from isobase.batch.store import STORE_NAME, stored_cases
    from isobase.report.claim import claimed

    store = out / STORE_NAME
    runner = Runner(
        workers=workers, timeout=timeout, store=store, retry_failed=retry_failed, scheduler=scheduler
    )
    try:
        with claimed(out.expanduser()):  # before any long work
            result = study.run(runner=runner)
            warnings = tuple(dict.fromkeys((*input_warnings, *result.warnings)))
            warned = dataclasses.replace(result, warnings=warnings)
            report = warned.save(out, title=study.title, **study.title_block)
    except KeyboardInterrupt:
        kept = f" Finished cases are kept in {store}. Run the same command again to go on."
        print("Stopped." + (kept if store.exists() else ""), file=sys.stderr)
        raise typer.Exit(_INTERRUPTED) from None
    if (timeout or scheduler) and not store.exists():
        warn("This study is a single analysis, not a batch, so --timeout and --scheduler had no effect.")
    print(dataclasses.replace(result, warnings=()))  # they have gone to standard error
    print(f"\nReport: {report}")
    if failure := result.failure():
        if store.exists() and any(reply.error for _, _, reply in stored_cases(store)):
            failure += "\nTo run the failed cases again, add --retry-failed."
        raise AnalysisError(failure)
