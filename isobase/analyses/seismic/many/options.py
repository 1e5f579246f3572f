"""The keys that a suite and an IDA share, and the choice of the solver and of the workers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from isobase import batch
from isobase._core import collecting
from isobase._core.quantities import Positive, TimeStep
from isobase.analyses.response.driver import MAX_STEPS, time_step
from isobase.batch.in_process import in_process
from isobase.batch.local import in_worker
from isobase.batch.summaries import by_text
from isobase.errors import InputError
from isobase.models import Model
from isobase.models.bearings.direct_laws import direct_laws, has_direct_laws
from isobase.motions import Record
from isobase.motions.inputs import RecordOptions

DIRECT_IN_WORDS = (
    "The direct solver ran every history, by central differences, with the laws that OpenSees has. It shares "
    "no code with OpenSees, which ran the history that governs as a check."
)
OPENSEES_IN_WORDS = "OpenSees ran every history, by Newmark's average acceleration."
PEAKS_IN_WORDS = (
    "Each history goes on in free vibration until its peaks are past. Peaks are horizontal resultants. Those "
    "of floors and storeys are at the mass centres, so an edge of a twisting floor moves more. Uplift is a "
    "bearing's rise from where it carries nothing: a gap under a sliding bearing, and a stretch of rubber."
)
AGREEMENT = 0.02
_QUICK = 2e9  # values read from the lanes: about ten seconds' work, of which starting workers saves little
_WARNINGS_TOLD, _NAMES_TOLD = 10, 3


class SolverOptions(RecordOptions):
    """How the histories are solved."""

    solver: Literal["auto", "direct", "opensees"] = "auto"
    """With "auto", the direct solver runs a layer or a shear building on bilinear or sliding bearings, and
    OpenSees checks the history that governs. OpenSees runs any other model."""
    dt: Positive[TimeStep] | None = None
    """The time step. By default each record's, divided where the model's periods need it. The direct solver
    divides it further if its devices need that."""

    def _check_solver(self, model: Model) -> None:
        model.longest_step("x")  # refuses a layer without a mass
        if self.solver == "direct":
            if not model.has_rigid_floors:
                raise InputError(
                    "solver: the direct solver needs an isolation layer or a shear building, and the model "
                    f"is a '{model.kind}'. Leave solver out"
                )
            direct_laws(model.placements(), "solver: the direct solver")

    def _plan(
        self, model: Model, grounds: Sequence[Mapping[str, Record]], runs: int, runner: batch.Runner | None
    ) -> tuple[bool, batch.Runner | None]:
        """Whether the direct solver does so many `runs` of each motion, and where."""
        if self.solver == "opensees" or not (model.has_rigid_floors and has_direct_laws(model.placements())):
            return False, runner
        from isobase.analyses.seismic.many.direct import lumped  # slow to load

        system = lumped(model)[1]
        with collecting():  # each history warns of its own step
            dt = min(time_step(model, min(grounds, key=_finest), self.dt), system.longest_step())
        steps = [max(each.duration for each in ground.values()) / dt for ground in grounds]
        if max(steps) > MAX_STEPS:
            if self.solver == "direct":
                raise InputError(
                    f"solver: the direct solver would need {max(steps):,.0f} steps of {dt:.2g} s, and the "
                    f"limit is {MAX_STEPS:,}. Leave solver out"
                )
            return False, runner
        work = runs * sum(steps) * 10 * (len(system.mass) + len(model.placements()))
        return True, in_process(runner) if work < _QUICK or in_worker() else runner


def _finest(ground: Mapping[str, Record]) -> float:
    return min(each.dt for each in ground.values())


def of_generated(records: Iterable[Record]) -> list[str]:
    words = "Artificial records serve to try a study. A design needs real ones that suit its site."
    return [words] * any(each.generated for each in records)


def by_name(names: Sequence[str]) -> Callable[[Iterable[Iterable[str]]], list[str]]:
    """Tells each warning of the cases once, with the records that gave it."""

    def tell(warnings: Iterable[Iterable[str]]) -> list[str]:
        told = [
            f"Under {listed([names[number - 1] for number in numbers])}: {text}"
            for text, numbers in by_text(warnings).items()
        ]
        more = len(told) - _WARNINGS_TOLD
        return told[:_WARNINGS_TOLD] + [f"The histories gave {more:,} more warnings."] * (more > 0)

    return tell


def listed(names: Sequence[str]) -> str:
    """
    >>> listed(["A", "B"]), listed(["A", "B", "C", "D", "E"])
    ('A and B', 'A, B, C and 2 more')
    """
    told = [*names[:_NAMES_TOLD], f"{len(names) - _NAMES_TOLD:,} more"] if len(names) > _NAMES_TOLD else names
    return f"{', '.join(told[:-1])} and {told[-1]}" if len(told) > 1 else told[0]
