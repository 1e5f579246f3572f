"""The points of a hazard curve as they were given, checked row by row and turned into annual rates."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from isobase._core import Stated, warn
from isobase.errors import InputError
from isobase.units import g

Quantity = Literal["annual_rate", "return_period", "probability"]
Columns = dict[str, tuple[float, ...]]

_FAULTS_SHOWN = 10
_STRONGEST = 20 * g  # hazard services stop at 10 g


class Point(NamedTuple):
    """`place` is the row or line, for messages. A probability is that of exceedance in `years`."""

    place: str
    pga: float
    value: float
    quantity: Quantity = "annual_rate"
    years: float = 1.0

    @property
    def rate(self) -> float:
        if self.quantity == "probability":  # of a Poisson process
            return math.inf if self.value == 1 else -math.log1p(-self.value) / self.years
        return 1 / self.value if self.quantity == "return_period" else self.value

    @property
    def level(self) -> str:
        return f"{self.pga / g:.6g} g"

    @property
    def words(self) -> str:
        return self.quantity.replace("_", " ")


def usable_columns(points: Iterable[Point], source: str) -> Columns:
    """The fields of a `HazardCurve`, from points in any order. `source` starts the warnings."""
    points = list(points)
    refuse(f"{each.place}: {fault}" for each in points if (fault := _fault(each)))
    points.sort(key=lambda each: each.pga)
    refuse(disorder(points))
    unusable = {
        "a PGA of 0": [each for each in points if not each.pga],
        "a probability of 1": [each for each in points if each.pga and math.isinf(each.rate)],
        "a value of 0": [each for each in points if each.pga and not each.rate],
    }
    kept = [each for each in points if each.pga and 0 < each.rate < math.inf]
    if len(kept) < 2:
        raise InputError(
            f"{(kept or points)[0].place if points else source}: a hazard curve needs at least two usable "
            f"points, and has {len(kept)}; add points with a rate above 0, or a probability between 0 and 1"
        )
    if kept[0].rate == kept[-1].rate:
        raise InputError(f"{kept[-1].place}: the {kept[-1].words} is the same at every PGA; check the column")
    for cause, left in unusable.items():
        if len(left) == 1:
            warn(f"{source}: the point at {left[0].level} has {cause}, and is left out.")
        elif left:
            span = f"{len(left)} points from {left[0].level} to {left[-1].level}"
            warn(f"{source}: the {span} have {cause}, and are left out.")
    if kept[-1].pga > _STRONGEST:
        warn(f"{source}: the curve reaches {kept[-1].level}, far above any earthquake; check the unit.")
    return {"pga": tuple(Stated(each.pga) for each in kept), "annual_rate": tuple(each.rate for each in kept)}


def _fault(point: Point) -> str | None:
    for name, value in (("PGA", point.pga), (point.words, point.value)):
        if not math.isfinite(value):
            return f"the {name} is {value}; give a finite number, or remove the point"
        if value < 0:
            return f"the {name} is negative; give the value itself, not its logarithm, or remove the point"
    if point.quantity == "return_period" and not point.value:
        return "the return period is 0; give it in years, or remove the point"
    if point.quantity == "probability" and point.value > 1:
        return f"the probability is {point.value:g}, which is above 1; if it is a percentage, write it with %"
    return None


def disorder(points: Sequence[Point]) -> Iterator[str]:
    """Where the PGA does not rise, or the hazard does."""
    for before, point in itertools.pairwise(points):
        if math.isclose(point.pga, before.pga):
            yield f"{point.place}: the PGA {point.level} is repeated; keep one curve, with each PGA once"
        elif point.pga < before.pga:
            yield f"{point.place}: the PGA {point.level} follows {before.level}; list them in rising order"
        elif point.rate > before.rate:
            yield (
                f"{point.place}: the hazard curve rises, from the {before.words} {before.value:.9g} at "
                f"{before.level} to the {point.words} {point.value:.9g} at {point.level}. A stronger motion "
                "cannot be exceeded more often: check both points, and what the column holds"
            )


def refuse(faults: Iterable[str]) -> None:
    """Raise one `InputError` with the first of the faults, if there are any."""
    if found := list(faults):
        more = len(found) - _FAULTS_SHOWN
        raise InputError("\n".join(found[:_FAULTS_SHOWN] + [f"and {more} more"] * (more > 0)))
