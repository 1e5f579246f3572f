"""One simulated record through the OpenSees model."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np

from isobase._core import Array, warn
from isobase.analyses.response.driver import shake
from isobase.analyses.response.recorders import Recorder, record
from isobase.engine import ops
from isobase.errors import AnalysisError
from isobase.models import Model
from isobase.motions import simulate
from isobase.motions.envelopes import Envelope
from isobase.motions.power_spectra import PowerSpectrum

_KEPT_TIMES = 100


@dataclass(frozen=True, kw_only=True, eq=False)
class Trial:
    """The responses are `readings` times the `dofs`' displacements, over `steps` after the lead-in."""

    model: Model
    spectrum: PowerSpectrum
    envelope: Envelope | None
    direction: str
    seed: int
    dt: float
    lead_in_steps: int
    steps: int
    dofs: tuple[tuple[str, int], ...]
    readings: Array

    @property
    def kept_steps(self) -> list[int]:
        return sorted({round(self.steps * each / _KEPT_TIMES) for each in range(_KEPT_TIMES + 1)})


def run_trial(trial: Trial, sample: int) -> dict[str, Any]:
    """Each response's peak and mean square, and its square at the kept steps."""
    duration = (trial.lead_in_steps + trial.steps) * trial.dt
    ground = simulate(
        trial.spectrum, duration, envelope=trial.envelope, dt=trial.dt, seed=trial.seed, sample=sample
    )
    for text in ground.warnings:
        warn(text)
    structure = trial.model.build()
    structure.apply_gravity()
    solver = structure.solver
    if solver.algorithm == ("Linear",):  # the step never changes, so neither does the matrix
        solver = dataclasses.replace(solver, algorithm=("Linear", "-factorOnce"))
    dofs, read = [(structure.nodes[name], dof) for name, dof in trial.dofs], ops.nodeDisp
    recorder = Recorder(
        lambda _: [trial.readings @ [read(node, dof) for node, dof in dofs]],
        trial.lead_in_steps + trial.steps,
    )
    record(shake(structure, {trial.direction: ground}, trial.dt, duration, solver=solver), [recorder])
    responses = recorder.history()
    squares = (responses[trial.lead_in_steps :] - responses[0]) ** 2
    if not np.isfinite(squares).all():
        raise AnalysisError("the response is not finite. Check the units of the model and the spectrum")
    return {
        "peaks": np.sqrt(squares.max(axis=0)),
        "mean_squares": squares.mean(axis=0),
        "squares": squares[trial.kept_steps],
    }
