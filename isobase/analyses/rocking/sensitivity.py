"""How a block's peak rotation changes with each of the seven parameters of Ren et al."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field

from isobase import batch
from isobase._core import checks_keys, pd, shown, table, unlisted, warn
from isobase._core.quantities import Count, Ratio
from isobase.analyses.base import Analysis
from isobase.analyses.result import Result
from isobase.analyses.rocking.pulse_keys import A_BLOCK, PulseKeys
from isobase.analyses.rocking.pulse_response import governing_side
from isobase.analyses.rocking.pulse_result import IN_WORDS, STATE_CRITERIA
from isobase.analyses.rocking.solvers import SolverKeys
from isobase.errors import InputError
from isobase.models import Model, RigidBlock
from isobase.postproc.rocking import State
from isobase.reference.rocking import Shaking
from isobase.reference.rocking.closed_forms import FITTED_RANGES
from isobase.reference.rocking.shaking import TOPPLED_ANGLE

# The range of ωp/p in Ren et al. starts at zero, which is a pulse without end.
_RANGES = FITTED_RANGES | {"frequency_ratio": (1.0, FITTED_RANGES["frequency_ratio"][1])}


@dataclass(frozen=True, kw_only=True, eq=False)
class RockingSensitivityResult(Result):
    """How a block's peak rotation changes with each parameter."""

    peak_rotation: float = shown("mrad")
    """The largest rotation, for the block and the pulse as given."""
    state: State
    """The state in that case: "no-uplift", "uplift", "rocking" or "overturning"."""
    elasticities: dict[str, float]
    """By parameter, largest first: the per cent by which the peak rotation grows for 1 % more of it. NaN
    where the block ends on its side, or cannot be built."""
    parameters: pd.DataFrame
    """Each parameter's value and elasticity, and the least and greatest peak rotation over its range."""
    curves: pd.DataFrame
    """The peak rotation and the state over each parameter's range, with the others held."""
    _method: tuple[str, ...] = unlisted()

    def answer(self) -> list[str]:
        known = [(key, value) for key, value in self.elasticities.items() if math.isfinite(value)]
        leading = ", ".join(f"the {key.replace('_', ' ')} ({value:+.2f} %)" for key, value in known[:3])
        rotation = f"{1e3 * self.peak_rotation:.3g} mrad"
        return [
            f"The block {IN_WORDS[self.state]}, with a peak rotation of {rotation}.",
            *[f"A 1 % increase of a parameter changes it most for {leading}."] * bool(known),
        ]

    def assumptions(self) -> list[str]:
        held = "One parameter changes at a time. The aspect ratio changes the width, with μ and ωp/p held."
        return [held, STATE_CRITERIA, *self._method]


class RockingSensitivity(SolverKeys, PulseKeys, Analysis[RockingSensitivityResult]):
    """Varies the seven parameters of Ren et al. one at a time, for a block given by `isolation`.

    Their ranges are αv 0 to 15 %, αh 0 to 50 %, Tv 0.04 to 1 s, Th 1.5 to 6 s, h/b 2 to 6, μ 1 to 10 and ωp/p
    1 to 60. h/b changes the width.
    """

    kind: ClassVar[str] = "rocking-sensitivity"

    points: Annotated[Count, Field(ge=2, le=200)] = 11
    """The number of evenly spaced values over each parameter's range."""
    step: Annotated[Ratio, Field(ge=1e-3, le=0.5)] = 0.05
    """The relative change, on each side of the given value, in the central difference for an elasticity."""

    @checks_keys
    def _check_given(self) -> Self:
        if not (self.amplitude or self.amplitude_coefficient):
            raise InputError(
                "give the pulse about which to vary: an amplitude that is not zero, and a duration"
            )
        return self

    def check(self, model: Model) -> None:
        block = self._needs(model, RigidBlock, A_BLOCK)
        if block.isolation is None:
            raise InputError(
                "model.isolation: the seven parameters are the ratios of Ren et al., so give the block by "
                "them. For other bearings, sweep a pulse analysis"
            )
        self._solver().shaking(block, self._pulse(block), self._length_key)

    def _run(self, model: Model, runner: batch.Runner | None) -> RockingSensitivityResult:
        block = self._needs(model, RigidBlock, A_BLOCK)
        base = self._base(block)
        along = [(key, v) for key, ends in _RANGES.items() for v in np.linspace(*ends, self.points).tolist()]
        near = {key: (value * (1 - self.step), value * (1 + self.step)) for key, value in base.items()}
        own = "frequency_ratio", base["frequency_ratio"]
        found = self._responses(block, [own, *along, *((key, v) for key in near for v in near[key])])
        curves = pd.DataFrame(
            [(*change, *found[change]) for change in along],
            columns=["parameter", "value", "peak_rotation", "state"],
        )
        rows = []
        for key, value in base.items():
            less, more = (found[key, each][0] for each in near[key])
            slope = math.log(more / less) / math.log((1 + self.step) / (1 - self.step))
            peaks = curves["peak_rotation"][curves["parameter"] == key]
            rows.append({
                "parameter": key,
                "value": value,
                "unit": "s" if key.endswith("period") else "",
                # An overturned block's peak is only where its run was ended.
                "elasticity": slope if max(less, more) < TOPPLED_ANGLE else math.nan,
                "least_peak_rotation": peaks.min(),
                "greatest_peak_rotation": peaks.max(),
            })  # fmt: skip
        ranked = pd.DataFrame(rows).sort_values("elasticity", key=abs, ascending=False, ignore_index=True)
        peak, state = found[own]
        assert state is not None
        return RockingSensitivityResult(
            peak_rotation=peak,
            state=state,
            elasticities=dict(zip(ranked["parameter"], ranked["elasticity"].tolist(), strict=True)),
            parameters=table(ranked, least_peak_rotation="mrad", greatest_peak_rotation="mrad"),
            curves=table(curves, peak_rotation="mrad"),
            _method=(self._solver().describe(),),
        )

    def _base(self, block: RigidBlock) -> dict[str, float]:
        coefficient, ratio = self._coordinates(block)
        own = {
            "aspect_ratio": block.centre[1] / block.half_span,
            "amplitude_coefficient": abs(coefficient),
            "frequency_ratio": ratio,
        }
        return {key: own[key] if key in own else getattr(block.isolation, key) for key in _RANGES}

    def _changed(self, block: RigidBlock, key: str, value: float) -> tuple[RigidBlock, Shaking]:
        coefficient, ratio = self._coordinates(block)
        if key == "amplitude_coefficient":
            coefficient = math.copysign(value, coefficient)
        elif key == "frequency_ratio":
            ratio = value
        elif key == "aspect_ratio":
            block = block.replace(width=2 * block.centre[1] / value)
        else:
            block = block.replace({f"isolation.{key}": value})
        pulse = self._scaled_to(block, coefficient, ratio)
        return block, self._solver().shaking(block, pulse, self._length_key)

    def _responses(
        self, block: RigidBlock, changes: list[tuple[str, float]]
    ) -> dict[tuple[str, float], tuple[float, State | None]]:
        """The peak rotation and state after each change; NaN and None if no such block can be made."""
        found: dict[tuple[str, float], tuple[float, State | None]] = dict.fromkeys(changes, (math.nan, None))
        runs, solver = {}, self._solver()
        for key, value in found:
            try:
                runs[key, value] = self._changed(block, key, value)
            except InputError as error:
                warn(f"There is no result for {key} = {value:.4g}: {error}.")
        peaks = solver.peaks(*zip(*runs.values(), strict=True)).tolist()
        for (change, (each, case)), both in zip(runs.items(), peaks, strict=True):
            solver.warn_if_beyond(case.equation, max(both))
            found[change] = max(both), governing_side(both, [each.limit_angles(1), each.limit_angles(-1)])[1]
        return found
