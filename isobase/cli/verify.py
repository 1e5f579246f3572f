"""`isobase verify`."""

from typing import Annotated

import typer

from isobase.errors import InputError


def command(
    groups: Annotated[list[str] | None, typer.Argument(help="Run only these groups of checks.")] = None,
    json: Annotated[bool, typer.Option("--json", help="Print JSON, in SI.")] = False,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print Markdown tables.")] = False,
) -> None:
    """Check this installation against closed forms and published values."""
    if json and markdown:
        raise InputError("give --json or --markdown, not both")
    from isobase.verification import run_checks
    from isobase.verification.listing import json_listing, markdown_listing, tally, text_listing

    checks = run_checks(*groups or ())
    print((json_listing if json else markdown_listing if markdown else text_listing)(checks))
    if tally(checks)["FAIL"]:
        raise typer.Exit(1)
