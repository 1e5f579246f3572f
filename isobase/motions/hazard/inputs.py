"""The type of an analysis's field that takes a hazard curve, and the tables that stand for one."""

import os
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self, get_args

from pydantic import PlainSerializer, PlainValidator, SkipValidation

from isobase._core import Spec, checks_keys, validated
from isobase._core.quantities import Positive, Ratio
from isobase._core.ranges import bare_numbers
from isobase._io.text import naming
from isobase.errors import InputError
from isobase.motions.hazard.curve import HazardCurve, Level
from isobase.motions.hazard.options import HazardFile
from isobase.motions.hazard.points import Point, Quantity, refuse, usable_columns
from isobase.motions.hazard.reading import read_columns
from isobase.motions.record_tables import UnitName
from isobase.motions.trace_checks import given_unit


def _quantity(table: "HazardRow | HazardColumns") -> Quantity:
    given: list[Quantity] = [name for name in get_args(Quantity) if getattr(table, name) is not None]
    if len(given) != 1:
        raise InputError("give one of annual_rate, return_period and probability")
    if (given == ["probability"]) != (table.years is not None):
        raise InputError("give probability and years together, as in years = 50")
    return given[0]


class HazardRow(Spec):
    """A point of a hazard curve: a PGA, and one of `annual_rate`, `return_period` and `probability`."""

    pga: Level
    """The peak ground acceleration, with its unit."""
    annual_rate: Ratio | None = None
    """The mean number of times in a year that it is exceeded."""
    return_period: Ratio | None = None
    """The mean number of years between exceedances."""
    probability: Ratio | None = None
    """The probability that it is exceeded in `years`."""
    years: Positive[Ratio] | None = None
    """The number of years to which `probability` refers."""


class HazardColumns(Spec):
    """A hazard curve as lists: `pga`, and one of `annual_rate`, `return_period` and `probability`."""

    # The items are validated as rows, so that every message counts them alike.
    pga: tuple[SkipValidation[Level], ...]
    """The peak ground accelerations, each with its unit unless `units` is given."""
    units: UnitName | None = None
    """The unit of the numbers in `pga`, such as "g", "gal" or "m/s^2"."""
    annual_rate: tuple[SkipValidation[Ratio], ...] | None = None
    """The mean number of times in a year that each is exceeded."""
    return_period: tuple[SkipValidation[Ratio], ...] | None = None
    """The mean number of years between exceedances."""
    probability: tuple[SkipValidation[Ratio], ...] | None = None
    """The probability that each is exceeded in `years`."""
    years: Positive[Ratio] | None = None
    """The number of years to which `probability` refers."""

    @checks_keys
    def _lengths_agree(self) -> Self:
        name = _quantity(self)
        if (count := len(getattr(self, name))) != len(self.pga):
            raise InputError(f"give as many {name} as pga: there are {count} and {len(self.pga)}")
        return self

    def rows(self) -> Iterator[dict[str, Any]]:
        name = _quantity(self)
        for pga, value in zip(self.pga, getattr(self, name), strict=True):
            yield {"pga": pga, name: value, "years": self.years}


def _point(row: Any, place: str, units: str | None) -> Point:
    if isinstance(row, list | tuple) and len(row) == 2:
        row = {"pga": row[0], "annual_rate": row[1]}
    if not isinstance(row, Mapping):
        raise InputError('expected a PGA and its annual rate, such as ["0.1 g", 0.01]')
    given = validated(HazardRow, row, "")
    name, pga = _quantity(given), given.pga
    if any(bare_numbers(row["pga"])):
        if units is None:
            raise InputError(f'the PGA {pga:g} has no unit; write "{pga:g} g" or "{pga:g} m/s^2"')
        pga *= given_unit(units)
    return Point(place, pga, getattr(given, name), name, given.years or 1.0)


def curve_from(given: Any) -> HazardCurve:
    if isinstance(given, HazardCurve):
        return given
    if isinstance(given, str | os.PathLike) and str(given).strip():
        given = {"file": given}
    units = None
    if isinstance(given, Mapping):
        if "file" in given or not given.keys() & {"pga", *get_args(Quantity)}:
            return HazardCurve.model_validate(read_columns(HazardFile.model_validate(given)))
        columns = HazardColumns.model_validate(given)
        given, units = list(columns.rows()), columns.units
    given = given.tolist() if hasattr(given, "tolist") else given
    if not isinstance(given, list | tuple):
        raise InputError(
            'expected a hazard curve: a path, or rows such as [["0.1 g", 0.01], ["0.4 g", 4e-4]]'
        )
    points, faults = [], []
    for number, row in enumerate(given, start=1):
        try:
            with naming(place := f"row {number}"):
                points.append(_point(row, place, units))
        except InputError as error:
            faults.append(str(error).replace("\n", f"\n{place}: "))
    refuse(faults)
    return HazardCurve.model_validate(usable_columns(points, "hazard"))


def written(curve: HazardCurve) -> dict[str, Any]:
    """With its unit, since a PGA without one is refused when it is read again."""
    return {**curve.inputs(), "units": "m/s^2"}


HazardInput = Annotated[HazardCurve, PlainValidator(curve_from), PlainSerializer(written)]
