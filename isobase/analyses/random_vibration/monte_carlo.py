"""Simulated records through the OpenSees model."""

from __future__ import annotations

import dataclasses
import functools
import math
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import Field

from isobase import batch
from isobase._core import table, warn
from isobase._core.quantities import Count, Duration, NonNegative, Ratio, TimeStep
from isobase.analyses.base import Analysis
from isobase.analyses.cases import map_cases
from isobase.analyses.random_vibration.formula import Formula
from isobase.analyses.random_vibration.keys import QUANTITIES, UNITS, RandomShaking, is_linear
from isobase.analyses.random_vibration.monte_carlo_result import MonteCarloResult
from isobase.analyses.random_vibration.samples import Samples
from isobase.analyses.random_vibration.trial import Trial, run_trial
from isobase.analyses.response.driver import key_at_fault, step_count
from isobase.errors import InputError
from isobase.models import Model
from isobase.models.linear import ModalView
from isobase.motions.record_limits import MAX_SAMPLES as MAX_RECORD_STEPS
from isobase.motions.simulation import Seed

MAX_SAMPLES = 20_000
_USUAL_STEP = 0.01  # s
_SETTLING = 3.5  # decay times, after which a variance that started from rest is 0.1 % short
_YIELDING_LEAD_IN, _LONGEST_LEAD_IN = 20.0, 600.0
_STEPS_IN_A_CYCLE = 20


class MonteCarlo(RandomShaking, Analysis[MonteCarloResult]):
    """Runs simulated records through the OpenSees model, whose bearings may yield.

    It gives σ, the level at the required reliability and the probability of exceeding any given level, each
    with its confidence interval.
    """

    kind: ClassVar[str] = "monte-carlo"

    reliability: Ratio = 0.9
    """The required probability that a response stays within its level."""
    samples: Annotated[Count, Field(ge=2, le=MAX_SAMPLES)] = 100
    """How many records. A probability p needs about 10/p."""
    seed: Seed = 0
    """Sample n is `motions.simulate(..., seed=seed, sample=n)`, counted from 1."""
    dt: Annotated[TimeStep, Field(ge=1e-4, le=0.1)] = _USUAL_STEP
    """The time step of the records and of the solver."""
    lead_in: NonNegative[Duration] | None = None
    """With no envelope, the time before `duration` in which the steady state is reached. By default 3.5 decay
    times, or 20 s on bearings that yield."""
    confidence: Annotated[Ratio, Field(gt=0, lt=1)] = 0.95
    """The confidence level of the intervals."""

    def check(self, model: Model) -> None:
        self._check_shaking(
            model, self._linear_system(model.for_many_runs()[0], self.kind).modes(self.direction)
        )
        if self.envelope is not None and self.lead_in is not None:
            raise InputError(
                "analysis.lead_in: under an envelope the building starts at rest. Drop one of them"
            )
        if (length := self.duration + (self.lead_in or 0.0)) / self.dt > MAX_RECORD_STEPS:
            key = "lead_in" if length > 2 * self.duration else "duration"
            key = key_at_fault(key, length, self.dt, _USUAL_STEP, MAX_RECORD_STEPS)
            raise InputError(
                f"analysis.{key}: a record has at most {MAX_RECORD_STEPS:,} steps. Use a longer step or a "
                "shorter run"
            )

    def _run(self, model: Model, runner: batch.Runner | None) -> MonteCarloResult:
        meshed, choices = model.for_many_runs()
        linear = self._linear_system(meshed, self.kind)
        elastic = Formula.solve(
            self, _elastic_view(linear.modes(self.direction), yields=not is_linear(model))
        )
        elastic.warn_if_still_growing()
        formula = elastic if is_linear(model) else None
        if formula is None:
            choices.append(
                "The formulas are linear, so they are not given. The largest drift and frame shear are "
                "read where they are largest before the bearings yield."
            )
        else:
            self._warn_of_limits(formula)
        trial = Trial(
            model=meshed,
            spectrum=self.spectrum,
            envelope=self.envelope,
            direction=self.direction,
            seed=self.seed,
            dt=self.dt,
            lead_in_steps=step_count(self._lead_in(formula), self.dt),
            steps=max(step_count(self.duration, self.dt), 1),
            dofs=tuple(linear.dofs()),
            readings=np.array(list(linear.responses(self.direction).values()))[list(elastic.named.values())],
        )
        run = functools.partial(run_trial, trial)
        samples = Samples.of(
            trial, map_cases(runner, run, range(1, self.samples + 1), label="records").outcomes
        )
        if samples.still_growing():
            warn(
                f"The roof's σ is still growing after a lead-in of {trial.lead_in_steps * self.dt:.3g} s, "
                "so this is no steady state. Give a longer lead_in. Bearings without hardening never reach "
                "one."
            )
        parts: dict[str, Any] = {
            name: samples.statistics(elastic, name, linear=formula is not None, confidence=self.confidence)
            for name in elastic.named
        }
        if parts["roof_displacement"].level is None:
            enough = math.ceil(5 / min(self.reliability, 1 - self.reliability))
            warn(
                f"{len(samples.numbers):,} samples are too few to show the level at a reliability of "
                f"{100 * self.reliability:g} %. Use at least {enough:,}."
            )
        units = {name: UNITS[QUANTITIES[name]] for name in parts}
        sigma = np.sqrt(samples.squares.mean(axis=0))
        return MonteCarloResult(
            samples=len(samples.numbers),
            failed_samples=len(samples.errors),
            reliability=self.reliability,
            confidence=self.confidence,
            lead_in=trial.lead_in_steps * self.dt,
            peaks=table(
                {"sample": samples.numbers, **dict(zip(parts, samples.peaks.T, strict=True))}, **units
            ),
            sigma_history=table(
                {"time": samples.times, **dict(zip(parts, sigma.T, strict=True))}, time="s", **units
            ),
            failures=table({"sample": list(samples.errors), "error": list(samples.errors.values())}),
            formula=formula,
            _choices=tuple(choices),
            **parts,
        )

    def _lead_in(self, formula: Formula | None) -> float:
        if self.envelope is not None or self.lead_in is not None:
            return self.lead_in or 0.0
        if formula is None:
            return _YIELDING_LEAD_IN
        if (needed := float(_SETTLING / -formula.moments.poles.poles.real.max())) > _LONGEST_LEAD_IN:
            raise InputError(
                f"analysis.lead_in: this model is so lightly damped that it takes {needed:,.0f} s to reach "
                "its steady state. Give that as lead_in, or add damping, or give an envelope"
            )
        return needed

    def _warn_of_limits(self, formula: Formula) -> None:
        formula.warn_of_divergence()
        quickest = np.nan_to_num(formula.columns["omega2"][list(formula.named.values())]).max()
        if quickest * self.dt > (phase := 2 * math.pi / _STEPS_IN_A_CYCLE):
            warn(
                f"A response that swings at {quickest:.3g} rad/s has fewer than {_STEPS_IN_A_CYCLE} steps "
                f"in a cycle, so its simulated σ and peaks may be low. Use a dt of {phase / quickest:.2g} s "
                "or less."
            )


def _elastic_view(view: ModalView, *, yields: bool) -> ModalView:
    """The records go through this very mesh, so the formula takes it as it is.

    Where bearings yield it only finds where responses are largest, and 5 % damping stands for the hysteresis.
    """
    damping = view.system.damping + yields * np.diag(2 * 0.05 * view.system.frequencies)
    return ModalView(dataclasses.replace(view.system, damping=damping), view.stations, continuous=False)
