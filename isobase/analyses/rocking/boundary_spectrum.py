"""The least pulse that lifts, rocks or overturns a block, for each length of pulse."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from isobase import batch
from isobase._core import Array, pd, table, warn
from isobase._core.quantities import Count, Positive, Ratio
from isobase.analyses.base import Analysis
from isobase.analyses.cases import map_cases
from isobase.analyses.rocking.boundary_formulas import formula_columns
from isobase.analyses.rocking.boundary_result import BoundarySpectrumResult, MarkedCase
from isobase.analyses.rocking.boundary_search import BoundarySearch
from isobase.analyses.rocking.boundary_trials import BoundaryTrials, least_in_a_worker
from isobase.analyses.rocking.pulse_keys import A_BLOCK, PulseKeys
from isobase.analyses.rocking.pulse_response import governing_side
from isobase.analyses.rocking.solvers import BlockSolver, SolverKeys, small_rotations_hold
from isobase.errors import AnalysisError, InputError
from isobase.models import Model, RigidBlock
from isobase.postproc.rocking import BOUNDARIES, Boundary

MAX_RATIOS = 200
_FIRST_TRIAL = 0.1
_STEPS = {"direct": 0.1, "opensees": 0.5}
_AGREEMENT = 0.02
_SPOT_STEP = 0.04
_WHEN_CHECKED = (
    "OpenSees repeats points of a boundary only where its rotation is not small, or the moment of the "
    "leaning weight is not negligible."
)


class BoundarySpectrum(SolverKeys, PulseKeys, Analysis[BoundarySpectrumResult]):
    """For each length of pulse, the least amplitude μ that lifts, rocks or overturns a rigid block.

    A pulse, if one is given, is your own case: it is run, and marked on the plot.
    """

    kind: ClassVar[str] = "boundary-spectrum"

    frequency_ratios: tuple[Positive[Ratio], ...] = Field(
        default=(1.0, *map(float, range(2, 61, 2))), min_length=1, max_length=MAX_RATIOS
    )
    """The values of ωp/p, at most 200."""
    boundaries: tuple[Boundary, ...] = Field(default=BOUNDARIES, min_length=1)
    """The states whose boundaries are sought."""
    max_amplitude_coefficient: Annotated[Positive[Ratio], Field(le=1e4)] = 100.0
    """The largest μ that is tried. A boundary above it is left empty, and the answer says so."""
    search_step: Annotated[Ratio, Field(ge=0.01, le=1)] | None = None
    """The share by which μ rises from trial to trial: by default 10 %, or 50 % in OpenSees. A narrower band
    of μ that reaches a state can be missed."""
    tolerance: Annotated[Ratio, Field(ge=1e-4, le=0.1)] = 0.01
    """The relative width of the last bracket, whose middle is reported."""
    spot_checks: Annotated[Count, Field(ge=0, le=MAX_RATIOS)] = 3
    """How many points of each direct boundary OpenSees repeats, where rotations are not small."""

    def check(self, model: Model) -> None:
        block = self._needs(model, RigidBlock, A_BLOCK)
        if not self._states(block):
            raise InputError(
                "boundaries: bearings that never yield in tension need an allowed_tension to rock"
            )
        for pick in (min, max):
            pulse = self._scaled_to(block, 1.0, pick(self.frequency_ratios))
            self._solver().shaking(block, pulse, "frequency_ratios")
        if self._has_pulse():
            self._solver().shaking(block, self._pulse(block), self._length_key)

    def _run(self, model: Model, runner: batch.Runner | None) -> BoundarySpectrumResult:
        block, solver = self._needs(model, RigidBlock, A_BLOCK), self._solver()
        ratios, states = np.unique(self.frequency_ratios), self._states(block)
        step = self.search_step or _STEPS[self.solver]
        trials = BoundaryTrials(
            block=block,
            solver=solver,
            search=BoundarySearch(
                step=step,
                ceiling=self.max_amplitude_coefficient,
                tolerance=self.tolerance,
                together=solver.is_direct,
            ),
            states=states,
            pulses=[self._scaled_to(block, 1.0, ratio) for ratio in ratios.tolist()],
            starts=[_FIRST_TRIAL] * len(ratios),
        )
        least = trials.least() if runner is None or solver.is_direct else _least_in_workers(trials, runner)
        found = dict(zip(states, least.T, strict=True))
        self._warn_of_boundaries(block, found)
        columns = {
            "frequency_ratio": ratios,
            "duration": [pulse.duration for pulse in trials.pulses],
            **found,
        }
        formulas = formula_columns(block, ratios) if self.shape == "rectangular" else {}
        return BoundarySpectrumResult(
            shape=self.shape,
            slenderness_angle=block.slenderness_angle,
            frequency_parameter=block.frequency_parameter,
            least_amplitude_coefficient={s: float(np.fmin.reduce(values)) for s, values in found.items()},
            max_amplitude_coefficient=self.max_amplitude_coefficient,
            case=self._own_case(block) if self._has_pulse() else None,
            boundaries=table(columns | formulas, duration="s"),
            spot_checks=self._spot_checks(trials, ratios, least) if solver.is_direct else None,
            _method=(
                solver.describe(),
                f"μ climbs in steps of {100 * step:g} %, so a narrower band of amplitudes that reaches a "
                f"state can be missed. Each boundary is then bracketed to {100 * self.tolerance:g} %.",
                *[_WHEN_CHECKED] * bool(solver.is_direct and self.spot_checks),
            ),
        )

    def _states(self, block: RigidBlock) -> list[Boundary]:
        sides = block.limit_angles(1).by_state(), block.limit_angles(-1).by_state()
        return [state for state in BOUNDARIES if state in self.boundaries and any(state in s for s in sides)]

    def _warn_of_boundaries(self, block: RigidBlock, found: dict[Boundary, Array]) -> None:
        if "rocking" in self.boundaries and "rocking" not in found:
            warn("These bearings never yield in tension, so a rocking boundary needs an allowed_tension.")
        if not block.free_standing and np.isfinite(found.get("overturning", np.nan)).any():
            warn(
                "The overturning boundary assumes that the bearings hold at any displacement and lift. Run a "
                "pulse on it to see what that asks of them."
            )

    def _own_case(self, block: RigidBlock) -> MarkedCase:
        solver = self._solver()
        case = solver.shaking(block, self._pulse(block))
        peaks = solver.peaks([block], [case])[0].tolist()
        solver.warn_if_beyond(case.equation, max(peaks))
        _, state = governing_side(peaks, [block.limit_angles(1), block.limit_angles(-1)])
        coefficient, ratio = self._coordinates(block)
        return MarkedCase(abs(coefficient), ratio, state, max(peaks))

    def _spot_checks(self, trials: BoundaryTrials, ratios: Array, least: Array) -> pd.DataFrame | None:
        """OpenSees's own boundary near the direct one, at points spread over the frequency ratios."""
        block, rows = trials.block, []
        search = replace(trials.search, step=_SPOT_STEP, ceiling=2 * trials.search.ceiling, together=False)
        for state, direct in zip(trials.states, least.T, strict=True):
            angle = max(block.limit_angles(side).by_state().get(state, 0.0) for side in (1, -1))
            reached = np.flatnonzero(np.isfinite(direct))
            if not reached.size or small_rotations_hold(block.equation(), angle):
                continue
            trials.solver.warn_if_beyond(block.equation(), angle)
            chosen = np.unique(
                reached[np.linspace(0, reached.size - 1, self.spot_checks).round().astype(int)]
            )
            for index in chosen.tolist():
                again = replace(
                    trials, solver=BlockSolver("opensees"), search=search, states=[state],
                    pulses=[trials.pulses[index]], starts=[direct[index] / (1 + _SPOT_STEP) ** 0.5],
                )  # fmt: skip
                rows.append((state, ratios[index], direct[index], again.least().item()))
        if not rows:
            return None
        checks = pd.DataFrame(rows, columns=["boundary", "frequency_ratio", "direct", "opensees"])
        checks["difference"] = checks["direct"] / checks["opensees"] - 1
        for state, ratio, direct, opensees, difference in checks.itertuples(index=False):
            if not abs(difference) <= max(_AGREEMENT, 2 * self.tolerance):
                warn(
                    f"At ωp/p = {ratio:g} the {state} boundary is μ = {direct:.3g} by the direct solver and "
                    f'{opensees:.3g} by OpenSees. Use solver = "opensees" for this boundary.'
                )
        return table(checks, difference="%")


def _least_in_workers(trials: BoundaryTrials, runner: batch.Runner) -> Array:
    apart = [
        replace(trials, pulses=[p], starts=[s]) for p, s in zip(trials.pulses, trials.starts, strict=True)
    ]
    outcomes, _ = map_cases(runner, least_in_a_worker, apart, label="frequency ratios")
    for pulse, outcome in zip(trials.pulses, outcomes, strict=True):
        if outcome.status == "failed":
            raise AnalysisError(f"the search failed for the pulse of {pulse.duration:.4g} s: {outcome.error}")
    return np.concatenate([outcome.value["least"] for outcome in outcomes])
