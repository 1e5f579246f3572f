"""What the two fits share: the checks of their input, and their parameters as fields of a curve."""

import operator
from typing import Any

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase.errors import InputError
from isobase.postproc.fragility.curve import Lognormals, Resampled
from isobase.postproc.statistics.intervals import Bootstrap

RESAMPLES = 2000
_FEWEST_RESAMPLES = 100


def numbers(name: str, given: npt.ArrayLike, dimensions: tuple[int, ...] = (1,)) -> Array:
    """Finite numbers from zero up."""
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError):
        values = np.zeros(0)
    if values.ndim not in dimensions or not values.size:
        table = ", or a table with a row for each structure" * (2 in dimensions)
        raise InputError(f"{name}: give a list of plain numbers{table}")
    if len(bad := np.argwhere(~(np.isfinite(values) & (values >= 0)))):
        hint = (
            ". For a run with no collapse, give the highest intensity that it survived and mark it censored"
        )
        is_open = 2 in dimensions and not values[tuple(bad[0])] < 0
        raise InputError(
            f"{name}: entry {', '.join(str(each + 1) for each in bad[0])} is {values[tuple(bad[0])]:g}, and "
            f"must be a finite number from zero up{hint * is_open}"
        )
    return values


def checked_bootstrap(seed: int, resamples: int, confidence: float) -> Bootstrap:
    bootstrap = Bootstrap(seed, resamples, confidence)
    if resamples < _FEWEST_RESAMPLES:
        raise InputError(f"resamples: an interval needs at least {_FEWEST_RESAMPLES}, not {resamples}")
    return bootstrap


def parameters(fitted: Lognormals | None, resampled: Resampled) -> dict[str, Any]:
    found: dict[str, Any] = {"_fitted": fitted, "_resampled": resampled}
    for name in ("median", "dispersion"):
        found[name] = fitted and float(getattr(fitted, name)[0])
        found[f"{name}_interval"] = fitted and resampled.interval(operator.attrgetter(name))
    return found
