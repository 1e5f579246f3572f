"""Concrete and reinforcing steel."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from isobase._quantities import Dimension, NonNegative, Positive, Ratio, Stress
from isobase._spec import Spec
from isobase.errors import InputError


def _refuse_slip_of_unit(name: str, stress: float) -> None:
    if stress < 1e6:
        raise InputError(f'{name} is {stress:g} Pa. A bare number is in Pa: write it like "{stress:g} MPa"')


class Concrete(Spec):
    """Unconfined cover and confined core. `modulus` serves the elastic interior of members."""

    cover_strength: Positive[Stress]
    core_strength: Positive[Stress]
    tensile_strength: NonNegative[Stress] = 2e6
    modulus: Positive[Stress] = 30e9
    unit_weight: NonNegative[Annotated[float, Dimension("kN/m^3")]] = 25e3

    @model_validator(mode="after")
    def _check_magnitudes(self) -> Self:
        for name in ("cover_strength", "core_strength", "modulus"):
            _refuse_slip_of_unit(name, getattr(self, name))
        if 0 < self.unit_weight < 5e3:
            raise InputError(
                f'unit_weight is {self.unit_weight:g} N/m³. A bare number is SI: write it like "25 kN/m^3"'
            )
        return self


class Steel(Spec):
    """Menegotto-Pinto bars. `hardening` is the post-yield modulus over the elastic one.

    A bar ruptures at `ultimate_strain`. That is a limit state, and does not change the law.
    """

    yield_strength: Positive[Stress]
    modulus: Positive[Stress] = 200e9
    hardening: Annotated[Ratio, Field(ge=0, lt=1)] = 0.01
    ultimate_strain: Positive[Ratio] | None = None

    @model_validator(mode="after")
    def _check_magnitudes(self) -> Self:
        for name in ("yield_strength", "modulus"):
            _refuse_slip_of_unit(name, getattr(self, name))
        strain, at_yield = self.ultimate_strain, self.yield_strength / self.modulus
        if strain is not None and not at_yield < strain < 1:
            raise InputError(
                f"ultimate_strain is {strain:g}, and must lie between the yield strain, {at_yield:.2g}, and "
                '1. Write it like 0.1 or "10 %"'
            )
        return self
