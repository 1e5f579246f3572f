"""The field type of a direction in plan: an angle from x towards y."""

import math
from typing import Annotated

from pydantic import AfterValidator

from isobase._core.quantities import Phase
from isobase.errors import InputError


def _within_a_turn(angle: float) -> float:
    if abs(angle) > 2 * math.pi + 1e-9:
        raise InputError(f'{angle:g} rad is more than a turn. A bare number is in radians: write "60 deg"')
    return angle


Direction = Annotated[Phase, AfterValidator(_within_a_turn)]
