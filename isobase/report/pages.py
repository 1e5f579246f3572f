"""The report, and summaries for a notebook."""

from __future__ import annotations

import base64
import functools
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import jinja2

from isobase._core.title_block import TitleBlock
from isobase.analyses.result import Result, installed_versions
from isobase.analyses.sweep_result import SweepResult
from isobase.engine import SolverLog
from isobase.report.digest import digest, heading_of
from isobase.report.round_off import without_round_off
from isobase.report.sheet import LONGEST_CELL, LONGEST_TABLE, Column, Sheet
from isobase.report.tabulating import input_sheets, key_figure_sheets, table_sheet
from isobase.report.terminal import printable

if TYPE_CHECKING:
    from isobase.report.pictures import Picture

_LONGEST_IN_NOTEBOOK = 12


def as_html(subject: object) -> str:
    """A short summary of a result, a model or a record for a notebook, with the small tables."""
    tables = without_round_off(subject.tables()) if isinstance(subject, Result) else {}
    sheets = [
        table_sheet(name, table, _LONGEST_IN_NOTEBOOK, f"tables()[{name!r}]")
        for name, table in tables.items()
    ]
    return _render("notebook.html", said=digest(subject), sheets=sheets)


def report_page(
    result: Result,
    block: TitleBlock,
    drawings: Sequence[Picture],
    plots: Sequence[Picture],
    csv_files: Mapping[str, str],
) -> str:
    """The whole of report.html. `csv_files` names each table's file."""
    result, named = without_round_off((result, result.tables()))
    source = result.provenance
    inputs, assumptions = [], result.assumptions()
    if source:
        inputs += input_sheets(f"[model] {source.model.kind}", source.model)
        inputs += input_sheets(f"[analysis] {getattr(source.analysis, 'kind', '')}", source.analysis)
        assumptions = [*assumptions, *source.model.assumptions()]
    tables = sorted(named.items(), key=lambda each: len(each[1]) > LONGEST_TABLE)
    return _render(
        "report.html",
        title=block.title or heading_of(result),
        subtitle=heading_of(result) if block.title else "",
        result=result,
        drawings=drawings,
        plots=plots,
        key_figures=key_figure_sheets(result),
        tables=[table_sheet(name, table, LONGEST_TABLE, csv_files[name]) for name, table in tables],
        csv_files=list(csv_files.values()),
        inputs=inputs,
        is_sweep=isinstance(result, SweepResult),
        assumptions=list(dict.fromkeys(assumptions)),
        fallbacks=_fallback_sheet(result.log),
        versions=source.versions if source else installed_versions(),
        seed=source.seed if source else None,
    )


def _fallback_sheet(log: SolverLog) -> Sheet:
    tried = Counter((each.stage, each.remedy) for each in log.fallbacks)
    converged = Counter((each.stage, each.remedy) for each in log.fallbacks if each.converged)
    columns = [Column(name, is_numeric=False) for name in ("stage", "fallback")]
    rows = [(*key, f"{count:,}", f"{converged[key]:,}") for key, count in tried.items()]
    return Sheet("", [*columns, Column("tried"), Column("converged")], rows)


def _render(template: str, **values: object) -> str:
    return printable(_environment().get_template(template).render(values))


@functools.cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("isobase.report", "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    environment.filters["thousands"] = "{:,}".format
    environment.tests["prose"] = lambda text: len(text) > LONGEST_CELL
    return environment
