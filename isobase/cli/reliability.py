"""`isobase reliability`."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from isobase._core import warn
from isobase.errors import InputError

if TYPE_CHECKING:
    from isobase._core.arrays import Array
    from isobase.postproc.statistics.fourth_moment import Reliability


def command(
    samples: Annotated[
        Path | None, typer.Argument(help="A table (CSV, text or Excel) of samples of Z.")
    ] = None,
    moments: Annotated[
        tuple[float, float, float, float] | None,
        typer.Option(metavar="MEAN STD SKEWNESS EXCESS_KURTOSIS", help="Moments of Z, in place of samples."),
    ] = None,
    column: Annotated[
        str | None, typer.Option(help="The column of Z: its name, or its number from 1.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
    seed: Annotated[int, typer.Option(help="The seed of the bootstrap.")] = 0,
    resamples: Annotated[int, typer.Option(help="Resamples for the interval; 0 for none.")] = 1000,
    lognormal_origin: Annotated[
        float, typer.Option(help="The bound of Z for the lognormal fit: -1 suits Z = capacity/demand - 1.")
    ] = -1.0,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """The reliability index of a limit state Z, which fails at Z <= 0."""
    from isobase._core import fields
    from isobase.postproc import Moments, reliability
    from isobase.postproc.statistics.sample_files import read_samples

    if samples is not None and moments is None:
        given: Array | Moments = read_samples(samples, column, sheet)
    elif moments is not None and samples is None and column is None:
        given = Moments(*moments)
    else:
        raise InputError("give either a file of samples or --moments MEAN STD SKEWNESS EXCESS_KURTOSIS")
    found = reliability(given, seed=seed, resamples=resamples, lognormal_origin=lognormal_origin)
    if found.reason:
        raise InputError(f"{samples or '--moments'}: {found.reason}")
    for text in found.warnings:
        warn(text)
    print(json.dumps(fields.as_json(found), indent=2) if as_json else _text(found, lognormal_origin))


def _text(found: Reliability, origin: float) -> str:
    assert found.moments is not None
    assert found.log10_failure_probability is not None
    beta = f"{found.beta:.3f}"
    if found.beta_interval:
        low, high = found.beta_interval
        ends = f"{low:.3g} to {high:.3g}" if math.isfinite(low) else "unbounded"
        beta += f"  ({100 * found.confidence:g} % interval {ends}, from {found.resamples} resamples)"
    probability = f"{found.failure_probability:.3g}"
    lognormal = "none" if found.lognormal_beta is None else f"{found.lognormal_beta:.3f}"
    rows = {
        "β": beta,
        "P(Z <= 0)": probability
        if found.failure_probability
        else f"10^{found.log10_failure_probability:.0f}",
        "density": found.density,
        "mean/σ": f"{found.mean_over_std:.3f}",
        "lognormal β": f"{lognormal}  (fit of {f'Z + {-origin:g}' if origin < 0 else f'{origin:g} - Z'})",
        "samples": found.count,
        **{name.replace("_", " "): f"{value:.4g}" for name, value in vars(found.moments).items()},
    }
    return "\n".join(f"{name:<17}{value}" for name, value in rows.items() if value is not None)
