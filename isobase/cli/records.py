"""`isobase records`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from isobase.errors import InputError

if TYPE_CHECKING:
    from isobase.motions import Record

_MEASURES = ("dt", "samples", "duration", "pga", "pgv", "arias_intensity", "significant_duration")
_HEADINGS = ("dt (s)", "samples", "length (s)", "PGA (g)", "PGV (cm/s)", "Arias (m/s)", "D5-95 (s)")


def command(
    files: Annotated[list[Path], typer.Argument(help="Record files, folders, globs or zips.")],
    units: Annotated[
        str | None, typer.Option(help="The unit of files that state none, such as g, gal or m/s^2.")
    ] = None,
    dt: Annotated[
        str | None, typer.Option(help="The time step of files that state none, in seconds.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, in SI units.")] = False,
    plot: Annotated[
        bool, typer.Option("--plot", help="Draw the histories and spectra in a picture.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option(help="The picture's file: PNG, PDF or SVG. [default: records.png]")
    ] = None,
) -> None:
    """Show what ground-motion files hold."""
    records = _read(files, units, dt)
    if plot or out:
        from isobase.report.record_sheet import save_record_sheet

        out = out or Path("records.png")
        save_record_sheet(records, out)
        typer.echo(f"The histories and spectra are in {out}", err=True)
    print(json.dumps(list(map(_described, records)), indent=2) if as_json else _table(records))


def _read(paths: list[Path], units: str | None, dt: str | None) -> list[Record]:
    """A file that the user named must be usable. One that only lies in a folder is a warning."""
    from isobase._core.warnings import warn
    from isobase.motions.reading import with_warnings_issued
    from isobase.motions.suites import read_each
    from isobase.motions.trace_checks import ReadOptions

    given = ReadOptions.of(units, dt, prefix="--")
    records: list[Record] = []
    faults: list[str] = []
    for path in paths:
        try:
            found = list(read_each(path.expanduser(), given))
        except InputError as error:
            faults.append(str(error))
            continue
        has_none = all(isinstance(outcome, InputError) for outcome in found)
        for outcome in found:
            if not isinstance(outcome, InputError):
                records += with_warnings_issued(outcome)
            elif has_none:
                faults.append(str(outcome))
            else:
                warn(f"Left out {outcome}")
    if faults:
        raise InputError("\n".join(faults))
    return records


def _described(record: Record) -> dict[str, Any]:
    return {key: getattr(record, key) for key in ("name", "component", "direction", *_MEASURES, "warnings")}


def _table(records: list[Record]) -> str:
    """The name comes last, so that a long or wide one leaves the columns in line."""
    from isobase.units import cm, g

    rows: list[tuple[str, ...]] = [(*_HEADINGS, "direction", "record")]
    for each in records:
        intensities = (each.pga / g, each.pgv / cm, each.arias_intensity)
        rows.append(
            (
                f"{each.dt:g}",
                str(each.samples),
                f"{each.duration:.2f}",
                *(f"{value:#.4g}" for value in intensities),
                f"{each.significant_duration:.2f}",
                each.direction,
                "".join(letter if letter.isprintable() else " " for letter in each.name),
            )
        )
    widths = [max(len(row[at]) for row in rows) for at in range(len(rows[0]) - 1)]
    return "\n".join("  ".join([*map(str.rjust, row, widths), row[-1]]) for row in rows)
