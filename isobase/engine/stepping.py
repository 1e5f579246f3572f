"""The one stepping loop: a step, other algorithms as fallbacks, then half steps."""

import math
from dataclasses import dataclass
from typing import Any

from isobase.engine.loading import ops
from isobase.engine.log import Fallback, current_tally
from isobase.engine.mending import mend
from isobase.errors import AnalysisError

NAN = "NaN (not a number)"
_FALLBACKS: tuple[tuple[str, tuple[Any, ...]], ...] = (
    ("Newton", ("Newton",)),
    ("line search", ("NewtonLineSearch",)),
    ("Krylov-Newton", ("KrylovNewton",)),
)


@dataclass(frozen=True)
class Solver:
    """How the equations of each step are solved."""

    force_tolerance: float
    """The largest norm of the unbalanced forces, in N. A fallback must always meet it."""
    tolerance: float = 1e-9
    """The largest norm of the last displacement increment of a converged step, in m."""
    iterations: int = 25
    """The most iterations in one try at a step."""
    algorithm: tuple[Any, ...] = ("Newton",)
    """The arguments of OpenSees's `algorithm` command, for the first try."""
    system: tuple[Any, ...] = ("BandGeneral",)
    """The arguments of OpenSees's `system` command."""
    constraints: tuple[Any, ...] = ("Transformation",)
    """The arguments of OpenSees's `constraints` command."""
    numberer: str = "RCM"
    """The argument of OpenSees's `numberer` command."""
    halvings: int = 6
    """How many times a step that fails may be halved."""
    # Left to wander, a try can end in an equilibrium of softened fibres that no path of loading reaches.
    rises: int | None = None
    """With `stops_at_balance`, a try is given up once its unbalance has grown this often. None: no limit."""
    halvings_first: int = 0
    """How many of the halvings come before the other algorithms are tried."""
    stops_at_balance: bool = False
    """Whether a step has converged as soon as it meets `force_tolerance`, in place of `tolerance`."""
    first_iterations: int | None = None
    """Fewer iterations for the first try, where a failure is cheap to fix. By default, `iterations`."""


@dataclass(frozen=True)
class LoadControl:
    """A step is an increment of the domain's time, which the open patterns follow."""


@dataclass(frozen=True)
class DisplacementControl:
    """A step is an increment of one degree of freedom; the open pattern's factor follows."""

    node: int
    """The node's tag."""
    freedom: int
    """Its degree of freedom, counted from 1."""


@dataclass(frozen=True)
class Transient:
    """A step is an increment of time, in seconds."""

    integrator: tuple[Any, ...] = ("Newmark", 0.5, 0.25)
    """The arguments of OpenSees's `integrator` command. The default is Newmark's average acceleration."""


class Stepper:
    """Advances the live domain. Making one replaces the domain's analysis.

    `fault` names a cause of failure that no fallback can cure. Once there is one, no step is tried.
    """

    def __init__(self, control: LoadControl | DisplacementControl | Transient, solver: Solver, stage: str):
        self._control, self._solver, self._stage = control, solver, stage
        self._size, self._tangent_step, self._tries_with_nan = 0.0, 0.0, 0
        self.fault = _element_with_nan()
        ops.wipeAnalysis()
        ops.constraints(*solver.constraints)
        ops.numberer(solver.numberer)
        ops.system(*solver.system)
        self._use_first_choice()
        if isinstance(control, Transient):
            ops.integrator(*control.integrator)
            ops.analysis("Transient")
        else:
            ops.integrator("LoadControl", 0.0)
            ops.analysis("Static")

    def advance(self, size: float, halvings: int | None = None) -> bool:
        """Take a step of this size, with fallbacks and up to `halvings` halvings (by default, the solver's).

        False if the solver did not converge, which leaves the domain at its last converged state.
        """
        if self.attempt(size):
            return True
        tally, time = current_tally(), ops.getTime()
        tally.retries += 1
        left = self._solver.halvings if halvings is None else halvings
        if self._solver.halvings - left >= self._solver.halvings_first and self._try_fallbacks(size, time):
            return True
        if left == 0 or self.fault:
            return False
        converged = self.advance(size / 2, left - 1) and self.advance(size / 2, left - 1)
        tally.fallbacks.append(Fallback(self._stage, time, "half steps", converged))
        return converged

    def advance_reusing_tangent(self, size: float, iterations: int = 1) -> bool:
        """As `advance`, but first with the last step's factorised tangent, for as long as so many
        `iterations` with it are enough. Call `forget_tangent` after any change of the domain.
        """
        if size != self._tangent_step:
            ops.algorithm("ModifiedNewton", "-factoronce")
        if self.attempt(size):
            self._tangent_step = size if ops.testIter() <= iterations else 0.0
            return True
        self.forget_tangent()
        return self.advance(size)

    def forget_tangent(self) -> None:
        self._tangent_step = 0.0
        self._use_first_choice()

    def require(self, size: float) -> None:
        """Take a step as `advance` does, or raise `AnalysisError`."""
        if not self.advance(size):
            raise self.failure()

    def failure(self) -> AnalysisError:
        """The error of a step that did not converge."""
        where = f"the solver did not converge in the {self._stage} at time or load factor {ops.getTime():.6g}"
        if self.fault:
            return AnalysisError(f"{where}: {self.fault}. This is not a collapse. Check the model.")
        return AnalysisError(
            f"{where}, after every fallback. This is not a collapse. Try smaller steps, and check the "
            "model's units."
        )

    def venture(self, size: float) -> bool:
        """As `attempt`, but a failure is logged, for a caller that then shortens the step."""
        if self.attempt(size):
            return True
        tally = current_tally()
        tally.retries += 1
        tally.fallbacks.append(Fallback(self._stage, ops.getTime(), "shorter step", True))
        return False

    def attempt(self, size: float) -> bool:
        """One try at a step, with no fallback. True if it converged."""
        if self.fault:
            return False
        control = self._control
        if isinstance(control, Transient):
            status = ops.analyze(1, size)
        else:
            if size != self._size:  # a new integrator renumbers the whole domain
                self._size = size
                if isinstance(control, DisplacementControl):
                    ops.integrator("DisplacementControl", control.node, control.freedom, size)
                else:
                    ops.integrator("LoadControl", size)
            status = ops.analyze(1)
        tally = current_tally()
        tally.iterations += ops.testIter()
        tally.steps += status == 0
        if status != 0 and isinstance(control, Transient):
            mend()
        self._look_for_nan(converged=status == 0)
        if status != 0 and isinstance(control, Transient) and "Transformation" in self._solver.constraints:
            # That handler moves a constrained node by increments from the last try. Left so, every bearing
            # would stay offset from its slab by the failed step's displacement.
            ops.domainChange()
        return bool(status == 0)

    def _look_for_nan(self, *, converged: bool) -> None:
        """A long step can diverge to NaN, so a shorter one gets its turn. A try with NaN takes seconds."""
        if converged or _are_finite(ops.printX("-ret")):
            self._tries_with_nan = 0
            return
        self._tries_with_nan += 1
        self.fault = _element_with_nan()
        if self.fault is None and self._tries_with_nan > 1:
            self.fault = f"the solution is {NAN}, so the stiffness has that in it or is singular"

    def _use_first_choice(self) -> None:
        solver = self._solver
        iterations = solver.first_iterations or solver.iterations
        if solver.stops_at_balance:
            ops.test("NormUnbalance", solver.force_tolerance, iterations, *_limit_of_rises(solver.rises))
        else:
            ops.test("NormDispIncr", solver.tolerance, iterations)
        ops.algorithm(*solver.algorithm)

    def _try_fallbacks(self, size: float, time: float) -> bool:
        solver, converged = self._solver, False
        symmetric = solver.system == ("BandSPD",)
        if symmetric:  # it stops at a stiffness that is not positive definite
            ops.system("BandGeneral")
        # An accelerated method can stall far from equilibrium, so a fallback must balance the forces.
        limits = (solver.force_tolerance, solver.iterations)
        if solver.stops_at_balance:
            ops.test("NormUnbalance", *limits, *_limit_of_rises(solver.rises and 2 * solver.rises))
        else:  # this test's parser would take a limit of rises for its iterations and print flag
            ops.test("NormDispAndUnbalance", solver.tolerance, *limits, 0)
        for remedy, algorithm in _FALLBACKS:
            if self.fault or self._tries_with_nan:
                break
            if algorithm == solver.algorithm and not (symmetric or solver.first_iterations):
                continue
            ops.algorithm(*algorithm)
            converged = self.attempt(size)
            current_tally().fallbacks.append(Fallback(self._stage, time, remedy, converged))
            if converged:
                break
        if symmetric:
            ops.system(*solver.system)
        self._use_first_choice()
        return converged


def _are_finite(values: list[float] | None) -> bool:
    return math.isfinite(sum(values or ()))


def _element_with_nan() -> str | None:
    """In the last converged state."""
    for element in ops.getEleTags():
        if not _are_finite(ops.eleForce(element)):
            return f"element {element} ({ops.eleType(element)}) has {NAN} in its forces"
    return None


def _limit_of_rises(rises: int | None) -> tuple[int, int, int]:
    """The last arguments of a convergence test."""
    silent, euclidean_norm, no_limit = 0, 2, 1000
    return silent, euclidean_norm, rises or no_limit
