"""How a run ends."""

import dataclasses
from dataclasses import dataclass
from typing import Literal

import numpy as np

from isobase.engine import Stepper
from isobase.models.frame.state import FrameState
from isobase.models.frame.structure import CRUSHED, FrameStructure

Outcome = Literal["stood", "collapsed", "failed-in-earthquake", "unresolved"]


@dataclass(frozen=True)
class RunOutcome:
    """`criterion` says which `limit_state` was reached at which `location`, or where the solver failed.

    An unresolved run `is_final` if no other steps or load could resolve it.
    """

    outcome: Outcome
    criterion: str | None = None
    limit_state: str | None = None
    location: str | None = None
    is_final: bool = False

    def as_(self, outcome: Outcome, stage: str = "") -> "RunOutcome":
        """The same limit state as another outcome. `stage` says when it was reached."""
        criterion = f"{self.criterion} {stage}" if stage else self.criterion
        return dataclasses.replace(self, outcome=outcome, criterion=criterion)


SURVIVED = RunOutcome("stood")


def not_converged(where: str, stepper: Stepper | None = None) -> RunOutcome:
    fault = stepper.fault if stepper else None
    criterion = f"the solver did not converge {where}" + f": {fault}" * bool(fault)
    return RunOutcome("unresolved", criterion, is_final=bool(fault))


def as_sentence(clause: str | None) -> str:
    return f"{clause[0].upper()}{clause[1:]}." if clause else ""


JUMPED = RunOutcome("unresolved", "a hinge's strain jumped in one step, which may be a numerical artefact")


class JumpWatch:
    """Detects two spurious failures of a hinge. A long step can converge to an equilibrium of softened fibres
    that no load path reaches. And at any step a member can accept hinges that are out of equilibrium.
    """

    _SOFTENING = 0.003  # of shortening at the centre of a section, where the core passes its peak
    _BAR_JUMP = 0.04  # of a bar's strain in one step; a drop to the default limit gives about twice this

    def __init__(self, structure: FrameStructure, state: FrameState) -> None:
        self._rejects_jumps = structure.fidelity.rejects_jumps
        self._strains, self._bars = state.hinge_strains(), state.bar_strains()

    @property
    def crushing_has_begun(self) -> bool:
        return bool((self._strains < -self._SOFTENING).any())

    def jumped(self, state: FrameState, *, may_crush: bool = False) -> bool:
        """Whether the last step is spurious. With `may_crush`, crushing in equilibrium is accepted."""
        before, self._strains = self._strains, state.hinge_strains()
        crushed = self._strains < np.minimum(before, 0.0) - CRUSHED
        bars_before, self._bars = self._bars, state.bar_strains()
        stretched = (self._bars > bars_before + self._BAR_JUMP).repeat(2)
        if self._rejects_jumps and (stretched.any() or (crushed.any() and not may_crush)):
            return True
        return state.unbalanced_member(crushed | stretched) is not None
