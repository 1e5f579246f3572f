"""How a run ends."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from isobase.analyses._collapse.options import Criteria
from isobase.models._frame_structure import CRUSHED, FrameStructure

Outcome = Literal["stood", "collapsed", "failed-in-earthquake", "unresolved"]


@dataclass(frozen=True)
class Ending:
    """`criterion` says which stated criterion was met, or where the solver gave up."""

    outcome: Outcome
    criterion: str | None = None


STOOD = Ending("stood")


def gave_up(where: str) -> Ending:
    return Ending("unresolved", f"the solver gave up {where}")


def sway(structure: FrameStructure, criteria: Criteria) -> tuple[float, str]:
    """The share of the drift limit that is used, and the criterion in words."""
    drift, storey = structure.worst_drift()
    return drift / criteria.drift_limit, f"storey {storey} drifted by {criteria.drift_limit:g} of its height"


def nearest_collapse(structure: FrameStructure, criteria: Criteria, load_factor: float) -> tuple[float, str]:
    """The greatest share of any criterion that is used, and that criterion in words."""
    strain, column = structure.worst_core_strain()
    moment, beam = structure.worst_span_moment(load_factor)
    return max(
        (
            strain / criteria.core_strain_limit,
            f"the core of {column} reached a strain of {criteria.core_strain_limit:g}",
        ),
        (moment, f"{beam} reached its plastic moment at mid-span"),
        sway(structure, criteria),
    )


JUMPED = Ending("unresolved", "a hinge was crushed within one step, in what may be an artefact of the solver")


class JumpWatch:
    """Catches two false ways to crush a hinge. A long step can land on an equilibrium of softened fibres
    that no path of loading reaches. And at any step a member can accept hinges that it does not balance.
    """

    _SOFTENING = 0.003  # of shortening at the centre of a section, where the core passes its peak

    def __init__(self, structure: FrameStructure) -> None:
        self._structure, self._strains = structure, structure.hinge_strains()

    @property
    def crushing_has_begun(self) -> bool:
        return bool((self._strains < -self._SOFTENING).any())

    def jumped(self, *, may_crush: bool = False) -> bool:
        """Whether the last step is not to be trusted. With `may_crush`, a balanced member is."""
        structure = self._structure
        before, self._strains = self._strains, structure.hinge_strains()
        crushed = self._strains < np.minimum(before, 0.0) - CRUSHED
        if crushed.any() and structure.fidelity.distrusts_jumps and not may_crush:
            return True
        return structure.unbalanced_member(crushed) is not None
