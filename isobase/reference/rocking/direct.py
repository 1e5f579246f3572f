"""The block's three-DOF equation by central differences, for many cases at once."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, replace

import numpy as np

from isobase._core import Array
from isobase.errors import AnalysisError, InputError
from isobase.motions import Record
from isobase.reference.rocking.equation import Row
from isobase.reference.rocking.motion_watch import MotionWatch
from isobase.reference.rocking.peak_watch import STEPS_PER_LOOK, ManyCases, Mask, PeakWatch
from isobase.reference.rocking.shaking import BlockMotion, Shaking, ground_at
from isobase.units import g

MAX_STEPS = 5_000_000
# Bounds the memory, whatever the number of cases.
_ROWS_AT_ONCE = 50_000
_NO_ROW = Row(x=0, k1=0, k2=0, yield_force=0, compression=0, tension=0, after_yield=0)


def solve_peaks(cases: Sequence[Shaking], *, large_rotations: bool = False) -> Array:
    """Each case's largest rotation towards +x and towards -x, as a row, and at most its `stop_at`.

    By default this is the small-rotation equation of Ren et al. `large_rotations` makes the geometry exact,
    which brings in the moment of the leaning block's weight.
    """
    size = max(1, _ROWS_AT_ONCE // max((len(case.equation.rows) for case in cases), default=1))
    batches = (_peaks(cases[start : start + size], large_rotations) for start in range(0, len(cases), size))
    return np.concatenate([np.zeros((0, 2)), *batches])


def _peaks(cases: Sequence[Shaking], large_rotations: bool) -> Array:
    peaks = np.zeros((len(cases), 2))
    blocks, watch = _Blocks(cases, large_rotations), PeakWatch(cases)
    running = np.arange(len(cases))
    while running.size:
        over = watch.over(np.array([blocks.watched() for _ in blocks.advance()]))
        if over.any():
            peaks[running[over]] = watch.peaks[:, over].T
            running = running[~over]
            blocks.keep(~over)
            watch.keep(~over)
    return np.minimum(peaks, [case.stop_at for case in cases])


def solve_motion(case: Shaking, *, large_rotations: bool = False) -> BlockMotion:
    """The whole history of one case, until its forces and accelerations have peaked too."""
    blocks, watch = _Blocks([case], large_rotations), PeakWatch([case])
    states, over = [blocks.state()[None]], False
    others = MotionWatch(case, large_rotations=large_rotations)
    others.take(states[0][:, :, 0])
    while not over:
        watched, reached = zip(*((blocks.watched(), blocks.state()) for _ in blocks.advance()), strict=True)
        states.append(np.array(reached))
        over = bool(watch.over(np.array(watched))[0])
        if others.is_needed and not (watch.peaks[:, 0] >= case.stop_at).any():
            over &= others.take(states[-1][:, :, 0])
    history = np.concatenate(states)[:, :, 0]
    rotation = history[:, 2] - history[0, 2]
    stops = np.flatnonzero((rotation >= case.stop_at[0]) | (-rotation >= case.stop_at[1]))
    history = history[: int(min(case.last_step, *stops[:1], len(history))) + 1]
    return BlockMotion(
        time=case.dt * np.arange(len(history), dtype=float),
        displacement=history[:, :3],
        acceleration=history[:, 3:],
        large_rotations=large_rotations,
    )


class _Ground(ManyCases):
    """One component of every case's ground motion. Cases that differ in scale alone share their samples."""

    def __init__(self, cases: Sequence[Shaking], record_of: Callable[[Shaking], Record | None]) -> None:
        spans: dict[tuple[Record | None, float], tuple[int, int]] = {}
        samples, start = [], 0
        for record, dt in dict.fromkeys((record_of(case), case.dt) for case in cases):
            steps = math.ceil((record.duration + record.dt) / dt) if record else 0
            if steps > MAX_STEPS:
                raise InputError(f"dt: the ground motion takes {steps:,} steps; the limit is {MAX_STEPS:,}")
            samples.append(ground_at(record, dt * np.arange(steps + 1.0)) if record else np.zeros(1))
            spans[record, dt] = start, steps
            start += steps + 1
        self._take = np.concatenate(samples).take
        self._first, self._count = np.array([spans[record_of(case), case.dt] for case in cases]).T
        self._scale = np.array([case.scale for case in cases])

    def at(self, first_step: int, count: int) -> Array:
        steps = np.arange(first_step, first_step + count)[:, None]
        return np.asarray(self._scale * self._take(self._first + np.minimum(steps, self._count)))


class _Blocks(ManyCases):
    """The state of every case, in arrays of [row, case] and [DOF, case]."""

    def __init__(self, cases: Sequence[Shaking], large_rotations: bool) -> None:
        self._large, self._step = large_rotations, 0
        self._horizontal = _Ground(cases, lambda case: case.horizontal)
        self._vertical = _Ground(cases, lambda case: case.vertical)
        self._dt = np.array([case.dt for case in cases])
        equations = {each: index for index, each in enumerate({case.equation for case in cases})}
        which = np.array([equations[case.equation] for case in cases])

        def by_case(values: Sequence[object]) -> Array:
            return np.ascontiguousarray(np.array(values, dtype=float)[which].T)

        if np.any(self._dt > 2 * by_case([each.time_step(explicit=True) for each in equations])):
            raise InputError("dt: too long for the direct solver to be stable. Leave it out")
        most = max(len(each.rows) for each in equations)
        rows = [[replace(row, x=row.x - each.centre_x) for row in each.rows] for each in equations]
        laws = by_case([[astuple(row) for row in some + [_NO_ROW] * (most - len(some))] for some in rows])
        self._right, k1, self._k2, strength, compression, tension, self._after_yield, self._yield = laws
        # Each law is its last slope plus what it has beyond that.
        self._fading, self._below_yield = k1 - self._k2, tension - self._after_yield
        self._below_zero = compression - tension
        self._reach = np.divide(strength, k1, out=np.full_like(k1, np.inf), where=self._fading > 0)
        self._masses = by_case([each.masses for each in equations])
        self._height = by_case([each.centre_height for each in equations])
        self._a0, self._a1 = by_case([(each.mass_damping, each.stiffness_damping) for each in equations])

        self._displacement = by_case([each.at_rest(large_rotations=large_rotations) for each in equations])
        self._tilt = self._displacement[2].copy()
        self._velocity = np.zeros_like(self._displacement)
        self._slip, self._sway = np.zeros_like(k1), np.zeros_like(self._dt)
        start = self._horizontal.at(0, 1)[0], self._vertical.at(0, 1)[0]
        self._acceleration = self._accelerate(self._velocity, *start)

    def keep(self, wanted: Mask) -> None:
        super().keep(wanted)
        self._horizontal.keep(wanted)
        self._vertical.keep(wanted)

    def state(self) -> Array:
        return np.concatenate([self._displacement, self._acceleration])

    def watched(self) -> Array:
        return np.array([self._displacement[2] - self._tilt, self._sway])

    def advance(self) -> Iterator[None]:
        """Take the steps up to the next check for a peak, yielding after each."""
        if self._step >= MAX_STEPS or not np.isfinite(self._displacement).all():
            raise AnalysisError(f"the direct solver found no peak in {self._step:,} steps. Give an end_time")
        grounds = [each.at(self._step + 1, STEPS_PER_LOOK) for each in (self._horizontal, self._vertical)]
        self._step += STEPS_PER_LOOK
        half_step = self._dt / 2
        for horizontal, vertical in zip(*grounds, strict=True):
            kick = half_step * self._acceleration
            midway = self._velocity + kick
            self._displacement = self._displacement + self._dt * midway
            self._acceleration = self._accelerate(midway + kick, horizontal, vertical)
            self._velocity = midway + half_step * self._acceleration
            yield

    def _accelerate(self, velocity: Array, horizontal: Array, vertical: Array) -> Array:
        (x, z, angle), right, height = self._displacement, self._right, self._height
        if self._large:
            sine, cosine = np.sin(angle), np.cos(angle)
            out, down = right * cosine - height * sine, right * sine + height * cosine
            shift, stretch = x + out - right, z + height - down
        else:
            out, down = right, height[None]
            shift, stretch = x - down * angle, z - right * angle
        self._sway = shift[0]
        # Damping on the tangent adds a1·velocity to the deformation of each part that is still stiff.
        shift_lead = self._a1 * velocity[0] - down * (self._a1 * velocity[2])
        stretch_lead = self._a1 * velocity[1] - out * (self._a1 * velocity[2])

        trial = shift - self._slip
        elastic = np.minimum(np.maximum(trial, -self._reach), self._reach)
        self._slip = shift - elastic
        shear = self._k2 * (shift + shift_lead) + self._fading * (elastic + shift_lead * (elastic == trial))
        led = stretch + stretch_lead
        axial = self._after_yield * led + self._below_zero * led * (stretch <= 0)
        axial += self._below_yield * np.where(stretch < self._yield, led, self._yield)

        forces = [-shear.sum(axis=0), -axial.sum(axis=0), (shear * down + axial * out).sum(axis=0)]
        acceleration: Array = forces / self._masses - self._a0 * velocity
        acceleration[0] -= horizontal
        acceleration[1] -= vertical + g
        return acceleration
