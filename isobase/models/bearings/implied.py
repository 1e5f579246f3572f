"""What the keys of bearings and masses imply together. A slip of unit shows there, whatever the scale."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from isobase._core.doubts import Implied, Term
from isobase.units import g

if TYPE_CHECKING:
    from isobase.models.bearings.bilinear import Bearing

FULL_SIZE = 2.5  # m. A smaller storey, plan or block is a laboratory's, and may be as light as it likes.
_FULL_SIZE_BEARING = 0.2  # m
_SLIDING_YIELD = 1e-3  # m
_STRENGTHS = ("yield_force", "characteristic_strength")
# A key, the key that it is divided by, and the usual range and the unit of that ratio.
_RATIOS = (
    ("k2", "k1", 4e-4, 1, ""),
    *((strength, "k1", 5e-5, 0.5, "mm") for strength in _STRENGTHS),
    ("k1_y", "k1", 0.01, 100, ""),
    ("k2_y", "k1_y", 4e-4, 1, ""),
    ("compression_stiffness", "k1", 0.02, 1e5, ""),
    ("tension_stiffness", "compression_stiffness", 2e-3, 10, ""),
    ("tension_stiffness_after_yield", "compression_stiffness", 4e-4, 10, ""),
    ("tension_yield_force", "compression_stiffness", 2e-6, 1, "mm"),
    ("buckling_load", "k1", 5e-3, math.inf, "mm"),
    ("k1", "diameter", 1e5, math.inf, "MPa"),
)


def of_bearing(bearing: Bearing) -> Iterator[Implied]:
    slides = bearing.yield_radius / bearing.k1 < _SLIDING_YIELD  # then k1 is as high as its user likes
    for upper, lower, low, high, unit in _RATIOS:
        if slides and lower.startswith("k1") and upper not in _STRENGTHS and not upper.startswith("k1"):
            low = 0
        if (value := getattr(bearing, upper)) and (whole := getattr(bearing, lower)):
            what = "the yield displacement" if upper == "yield_force" else f"{upper}/{lower}"
            terms = Term([bearing], upper), Term([bearing], lower, -1)
            yield Implied(what, value / whole, low, high, unit, terms)


def of_layer(
    bearings: Sequence[Bearing], mass: float | None, masses: Sequence[Term] = ()
) -> Iterator[Implied]:
    """`bearings` has one entry for each, and `masses` are the keys that the mass follows from."""

    def terms(power: float, *names: str, of_mass: float) -> list[Term]:
        weighed = (Term(each.tables, each.name, of_mass * each.power) for each in masses)
        return [*(Term(bearings, name, power) for name in names), *weighed]

    if mass:
        weight, elastic = mass * g, sum(each.k1 for each in bearings)
        yield period(mass, elastic, terms(-0.5, "k1", of_mass=0.5), "the period before yield", 0.005, 12)
        if after := sum(each.post_yield_stiffness[0] for each in bearings):
            keys = terms(-0.5, "k2" if any(each.k2 for each in bearings) else "k1", of_mass=0.5)
            yield period(mass, after, keys, "the period on the isolators", 0.05, 30)
        strength = sum(each.yield_radius for each in bearings if not each.is_linear) / weight
        yield Implied("strength over weight", strength, 5e-4, 2, "%", terms(1, *_STRENGTHS, of_mass=-1))
        if vertical := sum(each.compression_stiffness or 0 for each in bearings):
            yield settlement(mass, vertical, terms(-1, "compression_stiffness", of_mass=1))
        if all(each.area for each in bearings):
            pressure = weight / sum(each.area or 0 for each in bearings)
            least = 2e4 * all((each.diameter or 0) >= _FULL_SIZE_BEARING for each in bearings)
            yield Implied(
                "the bearing pressure", pressure, least, 1e8, "MPa", terms(-2, "diameter", of_mass=1)
            )
    if stiffest := max(each.post_yield_stiffness[0] for each in bearings):
        for each in {id(each): each for each in bearings}.values():
            what = "its ratio to the largest stiffness after yield"
            yield Implied(what, each.k1 / stiffest, 0.01, math.inf, "", [Term([each], "k1")])


def period(
    mass: float, stiffness: float, terms: Sequence[Term], what: str, low: float, high: float
) -> Implied:
    return Implied(what, 2 * math.pi * math.sqrt(mass / stiffness), low, high, "s", terms)


def settlement(mass: float, stiffness: float, terms: Sequence[Term]) -> Implied:
    return Implied("the settlement under gravity", mass * g / stiffness, 0, 0.15, "mm", terms)
