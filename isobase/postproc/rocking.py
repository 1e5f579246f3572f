"""The state of a rocking block, from its peak rotation."""

from dataclasses import dataclass
from typing import Literal, get_args

State = Literal["no-uplift", "uplift", "rocking", "overturning"]
Boundary = Literal["uplift", "rocking", "overturning"]
STATES: tuple[State, ...] = get_args(State)
BOUNDARIES: tuple[Boundary, ...] = get_args(Boundary)


@dataclass(frozen=True)
class LimitAngles:
    """The rotations, in rad, at which each state begins. Bearings that never yield have no `rocking` angle.

    >>> LimitAngles(uplift=1e-4, rocking=3e-4, overturning=0.12).state(-2e-4)
    'uplift'
    """

    uplift: float
    rocking: float | None
    overturning: float

    def by_state(self) -> dict[Boundary, float]:
        """The angles that exist, under the state that each begins."""
        return {state: angle for state in BOUNDARIES if (angle := getattr(self, state)) is not None}

    def state(self, rotation: float) -> State:
        """The gravest state whose angle a rotation of this size reaches."""
        reached = [state for state, angle in self.by_state().items() if abs(rotation) >= angle]
        return reached[-1] if reached else "no-uplift"
