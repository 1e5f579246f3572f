"""A hazard curve for an analysis whose intensity may be the spectral acceleration at a period."""

import math
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any, Self

from pydantic import PlainSerializer, PlainValidator, ValidationInfo

from isobase._core import Implied, Spec, Stated, Term, Usual, checks_keys, collecting, validated, warn
from isobase._core.quantities import Positive, Ratio, Time
from isobase.errors import InputError
from isobase.motions.hazard.curve import HazardCurve, Level
from isobase.motions.hazard.inputs import curve_from, written
from isobase.motions.hazard.options import SpectralHazardFile
from isobase.motions.hazard.reading import read_columns
from isobase.units import g


class SpectralHazardCurve(Spec):
    """How often each spectral acceleration is exceeded at a site. It is straight on log-log axes."""

    period: Annotated[Positive[Time], Usual("0.01 s", "20 s")]
    """The period of the spectral acceleration."""
    spectral_acceleration: tuple[Positive[Level], ...]
    """The levels, rising."""
    annual_rate: tuple[Positive[Ratio], ...]
    """The mean number of times in a year that each is exceeded."""

    @checks_keys
    def _is_a_curve(self) -> Self:
        with _in_its_own_words():
            self.as_levels()
        return self

    def _implied(self) -> Iterator[Implied]:
        last, terms = self.spectral_acceleration[-1], [Term([self], "spectral_acceleration")]
        yield Implied("the curve's last level", last, 0.35 * g, 20 * g, "g", terms)

    def as_levels(self) -> HazardCurve:
        """The integration takes any intensity for the PGA."""
        return HazardCurve(pga=tuple(map(Stated, self.spectral_acceleration)), annual_rate=self.annual_rate)


@contextmanager
def _in_its_own_words() -> Iterator[None]:
    """The readers call any level a PGA, except where they name the measures that a file has."""

    def reworded(text: str) -> str:
        return text if "is the hazard of" in text else re.sub(r"\b(PGA|pga)\b(?![/.\w])", "Sa", text)

    try:
        with collecting() as warnings:
            yield
    except InputError as error:
        raise InputError(reworded(str(error))) from None
    for text in warnings:
        warn(reworded(text))


def _spectral(given: Any, period: float) -> SpectralHazardCurve:
    if isinstance(given, str | os.PathLike) and str(given).strip():
        given = {"file": given}
    if isinstance(given, Mapping) and "spectral_acceleration" in given:
        given = validated(SpectralHazardCurve, {"period": Stated(period), **given}, "")
    if isinstance(given, SpectralHazardCurve):
        if not math.isclose(given.period, period, rel_tol=1e-3):
            raise InputError(f"it is the hazard at {given.period:g} s; give that at {period:g} s")
        return given
    tables = given if isinstance(given, list | tuple) else [given]
    if any(isinstance(each, HazardCurve) or (isinstance(each, Mapping) and "pga" in each) for each in tables):
        raise InputError(
            "it is the hazard of the PGA, and the intensity is the spectral acceleration. Give a file, or "
            "{ spectral_acceleration = [...], annual_rate = [...] }"
        )
    with _in_its_own_words():
        if isinstance(given, Mapping):
            source = validated(SpectralHazardFile, {**given, "period": period}, "")
            curve = validated(HazardCurve, read_columns(source), "")
        else:
            curve = curve_from(given)
    levels = tuple(map(Stated, curve.pga))
    return SpectralHazardCurve(
        period=Stated(period), spectral_acceleration=levels, annual_rate=curve.annual_rate
    )


def _of_intensity(given: Any, info: ValidationInfo) -> HazardCurve | SpectralHazardCurve | None:
    """The analysis's `intensity` and `period` are validated first. Where they are at fault, that is told."""
    keys = info.data or {}
    if keys.get("intensity") != "pga":
        return _spectral(given, keys["period"]) if keys.get("intensity") and keys.get("period") else None
    if isinstance(given, SpectralHazardCurve):
        raise InputError("it is the hazard of a spectral acceleration, and the intensity is the PGA")
    return curve_from(given)


IntensityHazardInput = Annotated[
    HazardCurve | SpectralHazardCurve,
    PlainValidator(_of_intensity),
    PlainSerializer(lambda curve: written(curve) if isinstance(curve, HazardCurve) else curve.inputs()),
]
