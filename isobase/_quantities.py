"""Field types of models and analyses: a bare number is SI, and a string carries its unit."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import Field, GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from isobase._unit_text import to_si
from isobase.errors import InputError

_LARGEST = 1e30  # far above any quantity here, and its powers stay finite


@dataclass(frozen=True)
class Dimension:
    """Marks a float field with a unit of its dimension: the one that reports and messages use."""

    unit: str

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self._read, handler(source))

    def _read(self, value: object) -> object:
        _refuse_truth_value(value)
        number = to_si(value, self.unit) if isinstance(value, str) else value
        if isinstance(number, int | float) and _LARGEST < abs(number) < math.inf:
            raise InputError(f"is beyond the limit of {_LARGEST:g} in SI units; check its exponent")
        return number


class _Whole:
    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(_refuse_truth_value, handler(source))


def _refuse_truth_value(value: object) -> object:
    if isinstance(value, bool):
        raise InputError("expected a number, not true or false")
    return value


_T = TypeVar("_T")
Positive = Annotated[_T, Field(gt=0)]
NonNegative = Annotated[_T, Field(ge=0)]

Count = Annotated[int, _Whole()]
Ratio = Annotated[float, Dimension("")]
DampingRatio = Annotated[float, Dimension("%"), Field(ge=0, lt=1)]
Length = Annotated[float, Dimension("m")]
Displacement = Annotated[float, Dimension("mm")]
Angle = Annotated[float, Dimension("deg")]
Time = Annotated[float, Dimension("s")]
CircularFrequency = Annotated[float, Dimension("rad/s")]
Velocity = Annotated[float, Dimension("m/s")]
Acceleration = Annotated[float, Dimension("g")]
Mass = Annotated[float, Dimension("t")]
Force = Annotated[float, Dimension("kN")]
Stiffness = Annotated[float, Dimension("kN/m")]
Pressure = Annotated[float, Dimension("kPa")]
Stress = Annotated[float, Dimension("MPa")]
