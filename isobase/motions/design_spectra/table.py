"""A design spectrum given by points."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from isobase._core import Array, Implied, Stated, Term, Usual, checks_keys, resolve_path
from isobase._core.quantities import Acceleration, DampingRatio, NonNegative, Positive, Time
from isobase._io.tables import Table, read_table
from isobase._io.text import naming
from isobase.errors import InputError
from isobase.motions.curves import MAX_POINTS, check_curve
from isobase.motions.design_spectra.asce import damping_coefficient
from isobase.motions.design_spectra.base import DesignSpectrum
from isobase.motions.design_spectra.eurocode import damping_correction
from isobase.motions.record_tables import UnitName
from isobase.motions.trace_checks import given_unit
from isobase.units import g

_PERIOD = ("period", "periods", "t", "tn", "周期")
_ACCELERATION = ("acceleration", "accelerations", "spectral acceleration", "sa", "psa", "se", "加速度")
_OTHER_QUANTITY = re.compile(r"(?<![a-z])(freq|hz|f\b|omega|p?s[dv]\b|disp|veloc)", re.IGNORECASE)


class SpectrumTable(DesignSpectrum):
    """A spectrum of any other code or site: linear between its points, and not defined outside them."""

    kind: Literal["table"] = "table"
    """Names this kind of spectrum in a study file."""
    periods: tuple[Annotated[NonNegative[Time], Usual("0", "100 s")], ...] = Field((), max_length=MAX_POINTS)
    """From 2 to 2,000 periods, in rising order."""
    accelerations: tuple[Annotated[Positive[Acceleration], Usual("0", "20 g")], ...] = Field(
        (), max_length=MAX_POINTS
    )
    """The pseudo-acceleration at each, with its unit unless `units` is given."""
    file: Path | None = None
    """In place of the two lists: a CSV, text or Excel table with columns such as "period (s)" and "Sa (g)".
    It is read into the lists."""
    units: UnitName | None = None
    """The unit of accelerations that state none, such as "g"."""
    damping: DampingRatio = 0.05
    """The damping ratio for which the table holds."""
    damping_rule: Literal["eurocode-8", "asce-7"] = "eurocode-8"
    """Whose factor converts it to another damping ratio: Eurocode 8's η, or ASCE 7's 1/B."""

    code: ClassVar[str] = "the table"

    @model_validator(mode="before")
    @classmethod
    def _read(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        keys = dict(given)
        file, units = keys.pop("file", None), keys.pop("units", None)
        with naming("units"):
            size = None if units is None else given_unit(units)
        if file is not None:
            if not isinstance(file, str | Path) or keys.keys() & {"periods", "accelerations"}:
                raise InputError("file: give the path of a table, or periods and accelerations, not both")
            return keys | _columns(read_table(resolve_path(file), expect=(*_PERIOD, *_ACCELERATION)), size)
        if size and isinstance(values := keys.get("accelerations"), list | tuple | np.ndarray):
            keys["accelerations"] = [
                Stated(each * size) if isinstance(each, int | float) and each is not True else each
                for each in values
            ]
        return keys

    @checks_keys
    def _check_table(self) -> Self:
        check_curve(periods=self.periods, accelerations=self.accelerations)
        return self

    def _implied(self) -> Iterator[Implied]:
        terms = [Term([self], "accelerations")]
        yield Implied("the spectrum's peak", max(self.accelerations, default=g), 0.3 * g, 10 * g, "g", terms)

    def span(self) -> tuple[float, float]:
        return self.periods[0], self.periods[-1]

    def description(self) -> str:
        rule = "Eurocode 8" if self.damping_rule == "eurocode-8" else "ASCE 7"
        return (
            f"The target is a table of {len(self.periods)} points at {100 * self.damping:g} % damping, "
            f"linear between them. The factor of {rule} converts it to other damping ratios."
        )

    def _acceleration(self, periods: Array, damping: float) -> Array:
        first, last = self.span()
        if (outside := periods[(periods < first * (1 - 1e-9)) | (periods > last * (1 + 1e-9))]).size:
            farthest = outside.max() if outside.max() > last else outside.min()
            raise InputError(
                f"{farthest:.3g} s is outside the target's table, which runs from {first:g} to {last:g} s. "
                "Extend the table, or keep the periods within it"
            )
        at_damping = self._factor(damping) / self._factor(self.damping)
        # A rigid structure moves with the ground, whatever its damping.
        return np.interp(periods, self.periods, self.accelerations) * np.where(periods > 0, at_damping, 1)

    def _factor(self, damping: float) -> float:
        return (
            1 / damping_coefficient(damping) if self.damping_rule == "asce-7" else damping_correction(damping)
        )


def _columns(table: Table, size: float | None) -> dict[str, list[float]]:
    """Two columns alone are the period and the acceleration, unless a header says otherwise."""
    period, acceleration, filled = table.find(*_PERIOD), table.find(*_ACCELERATION), table.filled_columns()
    if len(filled) == 2 and not any(_OTHER_QUANTITY.search(table.columns[i].header) for i in filled):
        period = next(index for index in filled if index != acceleration) if period is None else period
        acceleration = next(index for index in filled if index != period)
    if period is None or acceleration is None:
        raise InputError(f"{table.source}: head its two columns like 'period (s)' and 'Sa (g)'")
    stated = table.columns[acceleration].unit
    if not (stated or size or table.quantity(table.rows[0].cell(acceleration))[1]):
        raise InputError(f"{table.source}: no unit is given. Head the column 'Sa (g)', or give units = \"g\"")
    if stated and size and not np.isclose(given_unit(stated), size):
        raise InputError(f"units: {table.source} states {stated}. Remove units")
    return {
        "periods": list(map(Stated, table.numbers(period, like="s", default_unit="s"))),
        "accelerations": list(map(Stated, _accelerations(table, acceleration, None if stated else size))),
    }


def _accelerations(table: Table, index: int, size: float | None) -> Array:
    return table.numbers(index) * size if size else table.numbers(index, like="g")
