"""How a run ends."""

import dataclasses
from dataclasses import dataclass
from typing import Literal

import numpy as np

from isobase.engine import Stepper
from isobase.models.frame.state import FrameState
from isobase.models.frame.structure import CRUSHED

Outcome = Literal["stood", "collapsed", "failed-in-earthquake", "unresolved"]


@dataclass(frozen=True)
class RunOutcome:
    """`criterion` says which `limit_state` was met at which `location`, or where the solver gave up.

    An unresolved run `is_final` if no other steps or load could resolve it.
    """

    outcome: Outcome
    criterion: str | None = None
    limit_state: str | None = None
    location: str | None = None
    is_final: bool = False

    def as_(self, outcome: Outcome, stage: str = "") -> "RunOutcome":
        """The same limit state as another outcome. `stage` opens the criterion."""
        criterion = f"{stage}, {self.criterion}" if stage else self.criterion
        return dataclasses.replace(self, outcome=outcome, criterion=criterion)


SURVIVED = RunOutcome("stood")


def not_converged(where: str, stepper: Stepper | None = None) -> RunOutcome:
    fault = stepper.fault if stepper else None
    return RunOutcome(
        "unresolved", f"the solver gave up {where}" + f": {fault}" * bool(fault), is_final=bool(fault)
    )


JUMPED = RunOutcome(
    "unresolved", "a hinge was crushed or torn within one step, in what may be an artefact of the solver"
)


class JumpWatch:
    """Catches two false ways to fail a hinge. A long step can land on an equilibrium of softened fibres
    that no path of loading reaches. And at any step a member can accept hinges that it does not balance.
    """

    _SOFTENING = 0.003  # of shortening at the centre of a section, where the core passes its peak
    _TORN = 0.04  # of a bar's strain in one step; a whole fall to the usual drop limit gives about twice this

    def __init__(self, state: FrameState) -> None:
        self._strains, self._bars = state.hinge_strains(), state.bar_strains()

    @property
    def crushing_has_begun(self) -> bool:
        return bool((self._strains < -self._SOFTENING).any())

    def jumped(self, state: FrameState, *, may_crush: bool = False) -> bool:
        """Whether the last step is not to be trusted. With `may_crush`, a balanced member is."""
        before, self._strains = self._strains, state.hinge_strains()
        crushed = self._strains < np.minimum(before, 0.0) - CRUSHED
        bars_before, self._bars = self._bars, state.bar_strains()
        torn = (self._bars > bars_before + self._TORN).repeat(2)
        if state.structure.fidelity.distrusts_jumps and (torn.any() or (crushed.any() and not may_crush)):
            return True
        return state.unbalanced_member(crushed | torn) is not None
