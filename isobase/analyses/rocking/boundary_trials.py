"""Runs of one block under pulses of one shape, each asked which states it reaches."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase.analyses.rocking.boundary_search import BoundarySearch
from isobase.analyses.rocking.solvers import BlockSolver
from isobase.models import RigidBlock
from isobase.motions.pulses import GroundPulse
from isobase.postproc.rocking import Boundary
from isobase.reference.rocking import Shaking
from isobase.reference.rocking.shaking import TOPPLED_ANGLE


@dataclass(frozen=True, kw_only=True)
class BoundaryTrials:
    """The search for some `states` under each of `pulses`, which have μ = 1, from its own start."""

    block: RigidBlock
    solver: BlockSolver
    search: BoundarySearch
    states: Sequence[Boundary]
    pulses: Sequence[GroundPulse]
    starts: Sequence[float]

    def least(self) -> Array:
        """The least μ of either sign, with a row for each pulse and a column for each state."""
        equation = self.block.equation()
        records = [pulse.record(self.solver.time_step(equation)) for pulse in self.pulses]
        sides = self.block.limit_angles(1).by_state(), self.block.limit_angles(-1).by_state()
        angles = np.array([[side.get(state, TOPPLED_ANGLE) for side in sides] for state in self.states])
        signs = (1,) if equation.is_symmetric else (1, -1)
        stop_at = float(angles[:, 0].max()), float(angles[:, 1].max())

        def reached(wanted: Sequence[tuple[int, float]]) -> npt.NDArray[np.bool_]:
            cases = [
                Shaking(
                    equation=equation,
                    horizontal=records[i],
                    dt=records[i].dt,
                    scale=sign * mu,
                    stop_at=stop_at,
                )
                for i, mu in wanted
                for sign in signs
            ]
            peaks = self.solver.peaks([self.block] * len(cases), cases).reshape(len(wanted), len(signs), 1, 2)
            return np.asarray((peaks >= angles).any(axis=(1, 3)))

        return self.search.least(reached, self.starts, len(self.states))


def least_in_a_worker(trials: BoundaryTrials) -> dict[str, Any]:
    return {"least": trials.least()}
