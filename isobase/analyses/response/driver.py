"""What takes a structure through its steps: the one time-history driver, and the static one."""

import dataclasses
import math
from collections.abc import Iterable, Iterator, Mapping

from isobase._core import warn
from isobase.engine import LoadControl, Solver, Stepper, Transient, ops
from isobase.errors import InputError
from isobase.models import Model, Structure
from isobase.motions import Record

MAX_STEPS = 5_000_000
_MOST_STEPS_PER_SAMPLE = 50
# A model's step is for elastic vibration, whose error of phase adds up over many cycles. Yielding ends that.
_ONCE_YIELDED = 1.7
_UNBALANCE = 1e-6  # of the mass times the PGA. It is carried into the next step, and does not add up
_ITERATIONS_ON_ONE_TANGENT = 3


def time_step(model: Model, ground: Mapping[str, Record], given: float | None) -> float:
    """The step `given`, with a warning if it is long. By default a whole fraction of the finest record's."""
    longest = model.longest_step("".join(ground)) * (_ONCE_YIELDED if _slab_yields(model, ground) else 1)
    sampling = min(record.dt for record in ground.values())
    dt = given or sampling / min(math.ceil(sampling / longest - 1e-6) or 1, _MOST_STEPS_PER_SAMPLE)
    if dt > sampling * (1 + 1e-6):
        warn(f"Steps of {dt:g} s skip samples of a record that has one every {sampling:g} s.")
    if dt > 3 * longest:
        warn(f"Steps of {dt:g} s are long for this model: a dt of {longest:.2g} s would be accurate.")
    return dt


def _slab_yields(model: Model, ground: Mapping[str, Record]) -> bool:
    """Whether it is one slab, and the ground's velocity is enough to take every bearing beyond yield."""
    linear = model.linear_system() if model.has_rigid_floors and "z" not in ground else None
    laws = [law for each in model.placements() if (law := each.bearing.bilinear())]
    if (
        not linear
        or len(linear.freedoms) > 1
        or linear.dampers
        or not 0 < len(laws) == len(model.placements())
    ):
        return False
    at_yield = max(law.yield_radius / min(law.elastic_stiffness) for law in laws)
    return bool(max(each.pgv for each in ground.values()) * linear.periods()[2] / math.tau > at_yield)


def step_count(duration: float, dt: float, key: str = "dt") -> int:
    """`key` is the user's key to name if the steps are too many."""
    steps = math.ceil(duration / dt - 1e-9)
    if steps > MAX_STEPS:
        raise InputError(
            f"{key}: {duration:g} s in steps of {dt:g} s is {steps:,} steps, and the limit is {MAX_STEPS:,}. "
            "Use a longer step or a shorter run"
        )
    return steps


def key_at_fault(key: str, duration: float, dt: float | None, usual_dt: float, limit: int = MAX_STEPS) -> str:
    """Of a run that is too long: `dt` if the user gave a short one and the usual step would do, or else the
    `key` that sets the duration."""
    return "dt" if dt is not None and dt < usual_dt and duration / usual_dt <= limit else key


def shake(
    structure: Structure,
    ground: Mapping[str, Record],
    dt: float,
    duration: float,
    *,
    solver: Solver | None = None,
    control: Transient | None = None,
) -> Iterator[float]:
    """Shake a structure that is at rest at time zero, yielding the time at the start and after each step.

    `ground` maps "x", "y" or "z" to its acceleration, which is linear between samples and zero after the
    last. The caller reads what it needs from the domain, and may stop early. Responses are relative to the
    ground. Raises `AnalysisError` if the solver does not converge.
    """
    steps = step_count(duration, dt)
    excite(structure, ground)
    stepper = Stepper(control or Transient(), solver or structure.solver, "time history")
    yield 0.0
    for step in range(1, steps + 1):
        stepper.require(dt)
        yield step * dt


def shake_on_one_tangent(
    structure: Structure, ground: Mapping[str, Record], dt: float, duration: float
) -> Iterator[float]:
    """As `shake`, for rigid floors on bilinear bearings, and about twice as quick.

    Inertia outweighs any change of the bearings' stiffness there. So a step that starts from the last
    acceleration mostly needs one iteration, and the first factorised tangent serves throughout.
    """
    steps = step_count(duration, dt)
    excite(structure, ground)
    inertia = sum(each[0] for each in structure.masses.values()) * max(each.pga for each in ground.values())
    tolerance = max(_UNBALANCE * inertia, structure.solver.force_tolerance)
    solver = dataclasses.replace(structure.solver, stops_at_balance=True, force_tolerance=tolerance)
    stepper = Stepper(Transient((*Transient().integrator, "-form", "A")), solver, "time history")
    yield 0.0
    for step in range(1, steps + 1):
        if not stepper.advance_reusing_tangent(dt, _ITERATIONS_ON_ONE_TANGENT):
            raise stepper.failure()
        yield step * dt


def excite(structure: Structure, ground: Mapping[str, Record]) -> None:
    """Put the ground's accelerations on a structure that is at rest at time zero."""
    structure.set_viscous_forces(True)
    for direction, record in ground.items():
        dof = "xyz".index(direction) + 1
        # The closing zero keeps rounding in the time from cutting off the last sample.
        values = [*record.acceleration.tolist(), 0.0]
        series = structure.domain.add("timeSeries", "Path", "-dt", record.dt, "-values", *values)
        structure.domain.add("pattern", "UniformExcitation", dof, "-accel", series)
        _start_in_equilibrium(structure, dof, values[0])


def load_in_steps(solver: Solver, increments: Iterable[float], stage: str) -> Iterator[None]:
    """As `shake`, for static loads or displacements that follow the domain's time."""
    stepper = Stepper(LoadControl(), solver, stage)
    yield
    for increment in increments:
        stepper.require(increment)
        yield


def _start_in_equilibrium(structure: Structure, dof: int, ground_acceleration: float) -> None:
    """OpenSees starts from zero relative acceleration, which loses half a step of a motion's first value."""
    if ground_acceleration:
        for node, mass in structure.masses.items():
            if mass[dof - 1]:
                ops.setNodeAccel(node, dof, -ground_acceleration, "-commit")
