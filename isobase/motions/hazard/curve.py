"""The hazard curve of a site."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from isobase._core import Array, Implied, Spec, Term, Usual, checks_keys, validated
from isobase._core.quantities import Acceleration, Positive, Ratio
from isobase.errors import InputError
from isobase.motions.hazard import coverage, integration
from isobase.motions.hazard.options import HazardFile
from isobase.motions.hazard.points import Point, Quantity, disorder, refuse
from isobase.motions.hazard.reading import read_columns
from isobase.units import g

Level = Annotated[Acceleration, Usual("0", "20 g")]


class HazardCurve(Spec):
    """How often each PGA is exceeded at a site. Between its points it is straight on log-log axes.

    >>> curve = HazardCurve(pga=["0.1 g", "1 g"], annual_rate=[1e-2, 1e-4])
    >>> print(f"{curve.collapse_rate(median=4.903, dispersion=0):.1e}")
    4.0e-04
    """

    pga: tuple[Positive[Level], ...]
    """The peak ground accelerations, rising."""
    annual_rate: tuple[Positive[Ratio], ...]
    """The mean number of times in a year that each PGA is exceeded. It never rises."""

    @checks_keys
    def _is_a_curve(self) -> Self:
        if len(self.pga) != len(self.annual_rate) or len(self.pga) < 2:
            raise InputError("give as many annual_rate as pga, and at least two")
        rows = enumerate(zip(self.pga, self.annual_rate, strict=True), start=1)
        refuse(disorder([Point(f"row {number}", *row) for number, row in rows]))
        if self.annual_rate[0] == self.annual_rate[-1]:
            raise InputError("the rate is the same at every PGA; it must fall as the PGA rises")
        return self

    def _implied(self) -> Iterator[Implied]:
        yield Implied("the curve's last PGA", self.pga[-1], 0.35 * g, 20 * g, "g", [Term([self], "pga")])

    @classmethod
    def read(
        cls,
        path: str | Path,
        *,
        units: str | None = None,
        years: float | None = None,
        site: int | str | tuple[float, float] | None = None,
        statistic: str | None = None,
        columns: tuple[str, str] | None = None,
        quantity: Quantity | None = None,
    ) -> Self:
        """The PGA's curve in a table, or in a file of the USGS, OpenQuake, EFEHR or New Zealand's NSHM.

        `units` and `years` serve a file that does not state them. `site` is a name, a position from 1 or
        (longitude, latitude), and `statistic` is by default the mean or the total. `columns` are a table's
        two headers, and `quantity` is what the second holds, where these are not recognised.
        """
        stated = {"units": units, "years": years, "columns": columns, "quantity": quantity}
        given = validated(HazardFile, {"file": path, "site": site, "statistic": statistic, **stated}, "")
        return validated(cls, read_columns(given), "")

    @overload
    def collapse_rate(self, median: float, dispersion: float) -> float: ...
    @overload
    def collapse_rate(self, median: ArrayLike, dispersion: ArrayLike) -> Array: ...
    def collapse_rate(self, median: ArrayLike, dispersion: ArrayLike) -> Array | float:
        """The mean annual rate of collapse for a lognormal fragility, whose `median` is in m/s².

        Arrays broadcast. A dispersion of 0 is a step, and NaN gives NaN. Motions beyond the last point
        count with the fragility at that point, and those below the first do not count.
        """
        rate = integration.collapse_rate(np.log(self.pga), np.log(self.annual_rate), median, dispersion)
        return rate if rate.ndim else float(rate)

    def coverage_warnings(self, median: float, dispersion: float) -> list[str]:
        """A sentence for each end of the curve beyond which motions could add over 5 % to that rate."""
        return list(coverage.gaps(np.log(self.pga), np.log(self.annual_rate), median, dispersion))
