"""A hazard file's options, and the choice of one among the curves that it holds."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from pydantic import StrictInt

from isobase._core import Spec, warn
from isobase._core.quantities import Positive, Ratio
from isobase._io.table_layout import name_key
from isobase.errors import InputError
from isobase.motions.hazard.labels import PGA, is_mean, is_spectral, period_of
from isobase.motions.hazard.points import Point, Quantity
from isobase.motions.record_tables import UnitName
from isobase.motions.trace_checks import given_unit

_LISTED = 12
_SAME_PLACE = 0.001  # degrees, or about 100 m


class HazardFile(Spec):
    """A hazard curve in a file. A path alone stands for `{ file = "..." }`."""

    file: Path
    """The path, relative to the study file. The format is recognised by content."""
    units: UnitName | None = None
    """The unit of the PGA in a file that states none, such as "g", "gal" or "m/s^2"."""
    years: Positive[Ratio] | None = None
    """The number of years to which the probabilities refer, if the file does not say."""
    site: StrictInt | str | tuple[Ratio, Ratio] | None = None
    """In a file of several sites: a name, a position from 1, or [longitude, latitude] in degrees."""
    statistic: str | None = None
    """In a file of several statistics or sources: the name of one. By default, the mean or the total."""
    columns: tuple[str, str] | None = None
    """In a table: the headers of the PGA and of the hazard, if they are not recognised."""
    quantity: Quantity | None = None
    """In a table: what the hazard's column holds, if its header does not say."""

    @property
    def measure(self) -> str:
        """That of the curve which is wanted."""
        return PGA

    def is_wanted(self, measure: str | None) -> bool:
        return measure == PGA

    def may_be_wanted(self, measure: str | None) -> bool:
        return not measure

    def unit_size(self, stated: str | None) -> float | None:
        """The file's own unit, which `units` must not contradict, or else `units`."""
        sizes = [given_unit(each) for each in (stated, self.units) if each]
        if sizes and not math.isclose(sizes[0], sizes[-1]):
            raise InputError(f"the file's unit is {stated}, and units is {self.units}; remove units")
        return sizes[0] if sizes else None

    def years_of(self, quantity: Quantity, stated: float | None) -> float:
        """As `unit_size`, for the time to which a probability refers."""
        if quantity != "probability":
            if self.years:
                raise InputError(
                    f"years is for probabilities, and the file gives the {quantity}; remove years"
                )
            return 1.0
        years = self.years if stated is None else stated
        if years is None or not 0 < years < math.inf:
            raise InputError(
                "it does not say over how many years its probabilities are; give years = 50, say"
            )
        if self.years not in (None, years):
            raise InputError(f"its probabilities are for {years:g} years, not {self.years:g}; remove years")
        return years


class SpectralHazardFile(HazardFile):
    """The same, for the curve of the spectral acceleration at a period."""

    period: float
    """In s."""

    @property
    def measure(self) -> str:
        return f"Sa({self.period:g} s)"

    def is_wanted(self, measure: str | None) -> bool:
        return is_spectral(measure) and math.isclose(
            period_of(str(measure)) or 0.0, self.period, rel_tol=1e-3
        )

    def may_be_wanted(self, measure: str | None) -> bool:
        return not measure or (is_spectral(measure) and period_of(measure) is None)


@dataclass(frozen=True)
class Offer:
    """One curve in a file. Its points are read only if it is chosen. What the file omits is empty."""

    points: Callable[[], Iterable[Point]]
    measure: str | None = None
    statistic: str = ""
    name: str = ""
    position: tuple[float, ...] = ()

    @property
    def site(self) -> str:
        return " ".join(filter(None, [self.name, str(list(self.position)) if self.position else ""]))


def chosen(offers: Sequence[Offer], given: HazardFile, named: str | None) -> Offer:
    """`named` is the measure that the file's path names, which serves where the file names none."""
    if not offers:
        raise InputError(
            "it holds no hazard curve; save the curves, not a map, a spectrum or a disaggregation"
        )
    fitting = [each for each in offers if given.is_wanted(each.measure or named)]
    fitting = fitting or [each for each in offers if given.may_be_wanted(each.measure or named)]
    if not fitting:
        measures = _listed(str(each.measure or named) for each in offers)
        by = "" if offers[0].measure else "by its path, "
        raise InputError(
            f"{by}it is the hazard of {measures}; the fragility is in {given.measure}, so give the "
            f"{given.measure}'s curve"
        )
    offer = _at_site(_of_statistic(fitting, given.statistic), given.site)
    if not given.is_wanted(offer.measure or named):
        warn(f"it does not name its intensity measure, which is taken to be {given.measure}.")
    if offer.statistic and not is_mean(offer.statistic) and not given.statistic:
        warn(f"its curve is '{offer.statistic}'; an annual rate of collapse needs the mean of all sources.")
    return offer


def _of_statistic(offers: list[Offer], wanted: str | None) -> list[Offer]:
    names = {each.statistic for each in offers}
    if wanted is not None:
        fitting = {name for name in names if name.casefold() == wanted.casefold()}
    else:
        fitting = names if len(names) == 1 else set(filter(is_mean, names))
    if len(fitting) == 1:
        return [each for each in offers if each.statistic in fitting]
    if names == {""}:
        raise InputError("it names no statistic; remove statistic")
    listed = _listed(f'"{each.statistic}"' for each in offers)
    raise InputError(f'choose a curve with statistic = "...", as one of {listed}')


def _at_site(offers: list[Offer], site: int | str | tuple[float, float] | None) -> Offer:
    numbered = list(enumerate(offers, start=1))
    if isinstance(site, tuple):

        def distance(offer: Offer) -> float:
            return math.dist(offer.position, site) if offer.position else math.inf

        numbered.sort(key=lambda pair: distance(pair[1]))
        found = [pair for pair in numbered if distance(pair[1]) <= _SAME_PLACE]
    elif isinstance(site, str):
        found = [pair for pair in numbered if name_key(pair[1].name) == name_key(site)]
    else:
        found = [pair for pair in numbered if site in (None, pair[0])]
    if len(found) == 1:
        return found[0][1]
    missing = f"it has no site {list(site) if isinstance(site, tuple) else repr(site)}"
    listed = _listed(f"{number}: {each.site or 'no name'}" for number, each in found or numbered)
    raise InputError(
        f"{f'it has curves for {len(found):,} sites' if found else missing}; choose one by its number, as in "
        f"site = {(found or numbered)[0][0]}, or by its name or [longitude, latitude]. They are {listed}"
    )


def _listed(texts: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(texts))
    return "; ".join(distinct[:_LISTED] + ["…"] * (len(distinct) > _LISTED))
