"""The state of a rocking block, from its peak rotation."""

from dataclasses import dataclass
from typing import Literal, get_args

State = Literal["no-uplift", "uplift", "rocking", "overturning"]
Boundary = Literal["uplift", "rocking", "overturning"]
STATES: tuple[State, ...] = get_args(State)
BOUNDARIES: tuple[Boundary, ...] = get_args(Boundary)


@dataclass(frozen=True)
class LimitAngles:
    """The rotations at which each state of a rocking block begins.

    >>> LimitAngles(uplift=1e-4, rocking=3e-4, overturning=0.12).state(-2e-4)
    'uplift'
    """

    uplift: float
    """The rotation in rad at which uplift begins."""
    rocking: float | None
    """The rotation in rad at which rocking begins. None for bearings that never yield in tension."""
    overturning: float
    """The rotation in rad at which the block overturns."""

    def by_state(self) -> dict[Boundary, float]:
        """The angles that exist, under the state that each begins."""
        return {state: angle for state in BOUNDARIES if (angle := getattr(self, state)) is not None}

    def state(self, rotation: float) -> State:
        """The most severe state whose angle a rotation of this size reaches."""
        reached = [state for state, angle in self.by_state().items() if abs(rotation) >= angle]
        return reached[-1] if reached else "no-uplift"
