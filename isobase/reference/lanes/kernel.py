"""The compiled loop of one lane: central differences, with the laws of bearings, dampers and storey springs.

The laws are those of `reference.layer`, written for one device at a time.
"""

import math
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase._core.compiled import compiled

Indices = npt.NDArray[np.intp]

_LEAST_FRICTION = 1e-12  # of the nominal one, which keeps a lifted bearing's yield surface a circle


class Sparse(NamedTuple):
    """A matrix by rows: those of row i are from `starts[i]` to `starts[i + 1]`."""

    starts: npt.NDArray[np.uint32]  # unsigned, so that the loop does not test for a negative index
    columns: npt.NDArray[np.uint32]
    values: Array


class Lane(NamedTuple):
    """A system at one time step. The rows of `motion` are the bearings' x, y and z, the springs and the
    dampers. `linear` takes the displacements, the velocities and the ground's accelerations, end to end. The
    effective mass is (1 + `lower`)·diag(1/`pivots`)·(1 + `lower`)ᵀ.
    """

    dt: float
    motion: Sparse
    linear: Sparse
    lower: Sparse
    pivots: Array
    coupled: bool
    shear: Array
    """[bearing, (k1, k1 along y, k2, k2 along y, k1 + H, k1 + H along y, Fy)]."""
    friction: Array
    """[bearing, (load, μslow/μ, rate)]. The load is zero unless it slides."""
    vertical: Array
    """[bearing, (load, stiffness in compression, in tension, stretch at yield, stiffness after)]. It has no
    rows if no bearing's vertical law matters."""
    springs: Array
    """[spring, way, (unloading slope, intercept, second slope, bend, corner, damping)]."""
    dampers: Array
    """[damper, (coefficient, exponent, brace, linear below)]."""


class Memory(NamedTuple):
    """What a lane carries from step to step."""

    vector: Array
    """The displacements, the velocities of half a step before, and the ground's accelerations."""
    acceleration: Array
    plastic: Array
    """[bearing, x and y of the slow friction or the whole law, and then of the gain with speed]."""
    springs: Array
    """[spring, (farthest each way, origin of reloading each way, displacement, force)]."""
    dampers: Array
    """[damper, the last force and the one before]."""


@compiled
def advance(lane: Lane, memory: Memory, ground: Array, of_dofs: Array, of_devices: Array) -> None:
    """A step for each column of `ground`, which is [direction, step].

    Fills `of_dofs` as [displacement, velocity or acceleration, DOF, step], and `of_devices` as [displacement
    or force, row of `motion`, step].
    """
    dt, shear, friction, vertical = lane.dt, lane.shear, lane.friction, lane.vertical
    starts, columns, values = lane.motion
    vector, acceleration, plastic = memory.vector, memory.acceleration, memory.plastic
    dofs, bearings, rows = len(acceleration), len(shear), len(starts) - 1
    first_damper = rows - len(lane.dampers)
    moved, speed, force, resisted = np.zeros(rows), np.zeros(rows), np.zeros(rows), np.zeros(dofs)
    first_with_speed = 0 if bearings and friction[:, 1].min() < 1 else first_damper
    for step in range(ground.shape[1]):
        for dof in range(dofs):
            vector[dofs + dof] += dt * acceleration[dof]
            vector[dof] += dt * vector[dofs + dof]
        for direction in range(len(ground)):
            vector[2 * dofs + direction] = ground[direction, step]
        _multiply(lane.motion, vector, moved)
        for row in range(first_with_speed, rows):
            total = 0.0
            for at in range(starts[row], starts[row + 1]):  # the velocity, carried on to this instant
                total += values[at] * (vector[dofs + columns[at]] + dt / 2 * acceleration[columns[at]])
            speed[row] = total

        for index in range(bearings):
            x, y, z = index, bearings + index, 2 * bearings + index
            pressed = 1.0
            if len(vertical):
                # The linear stiffness holds the slope in compression, so only the rest is a force here.
                load, steepest = vertical[index, 0], vertical[index, 1]
                stretch = moved[z] - load / steepest
                force[z] = (vertical[index, 2] - steepest) * max(stretch, 0.0)
                force[z] += (vertical[index, 4] - vertical[index, 2]) * max(stretch - vertical[index, 3], 0.0)
                if friction[index, 0] > 0:
                    pressed = max(-steepest * stretch - force[z], 0.0) / friction[index, 0]
            k1, total_k = (shear[index, 0], shear[index, 1]), (shear[index, 4], shear[index, 5])
            place, radius = (moved[x], moved[y]), shear[index, 6] * max(pressed, _LEAST_FRICTION)
            state = plastic[index, 0], plastic[index, 1]
            slip_x, slip_y = _flowed(k1, total_k, radius, lane.coupled, place, state)
            plastic[index, 0], plastic[index, 1] = slip_x, slip_y
            slow = friction[index, 1]
            if slow < 1:
                gained = -math.expm1(-friction[index, 2] * math.sqrt(speed[x] ** 2 + speed[y] ** 2))
                radius *= max(gained, _LEAST_FRICTION)
                state = plastic[index, 2], plastic[index, 3]
                gain_x, gain_y = _flowed(k1, total_k, radius, lane.coupled, place, state)
                plastic[index, 2], plastic[index, 3] = gain_x, gain_y
                slip_x, slip_y = slow * slip_x + (1 - slow) * gain_x, slow * slip_y + (1 - slow) * gain_y
            force[x] = k1[0] * (place[0] - slip_x) + (pressed - 1) * shear[index, 2] * place[0]
            force[y] = k1[1] * (place[1] - slip_y) + (pressed - 1) * shear[index, 3] * place[1]
        for index in range(len(lane.springs)):
            row = 3 * bearings + index
            force[row] = peak_oriented(lane.springs, memory.springs, index, moved[row], dt)
        for index in range(len(lane.dampers)):
            row = first_damper + index
            force[row] = _viscous(lane.dampers, memory.dampers, index, speed[row], dt)

        _multiply(lane.linear, vector, resisted)
        for row in range(rows):
            for at in range(starts[row], starts[row + 1]):
                resisted[columns[at]] += values[at] * force[row]
            of_devices[0, row, step], of_devices[1, row, step] = moved[row], force[row]
        _solve(lane.lower, lane.pivots, resisted)
        for dof in range(dofs):
            acceleration[dof] = -resisted[dof]
            of_dofs[0, dof, step], of_dofs[2, dof, step] = vector[dof], acceleration[dof]
            of_dofs[1, dof, step] = vector[dofs + dof] + dt / 2 * acceleration[dof]


@compiled
def _multiply(matrix: Sparse, vector: Array, product: Array) -> None:
    starts, columns, values = matrix
    for row in range(len(product)):
        total = 0.0
        for at in range(starts[row], starts[row + 1]):
            total += values[at] * vector[columns[at]]
        product[row] = total


@compiled
def _solve(lower: Sparse, pivots: Array, vector: Array) -> None:
    starts, columns, values = lower
    for row in range(len(vector)):
        total = vector[row]
        for at in range(starts[row], starts[row + 1]):
            total -= values[at] * vector[columns[at]]
        vector[row] = total
    for row in range(len(vector)):
        vector[row] *= pivots[row]
    for row in range(len(vector) - 1, -1, -1):
        for at in range(starts[row], starts[row + 1]):
            vector[columns[at]] -= values[at] * vector[row]


_Pair = tuple[float, float]


@compiled
def _flowed(k1: _Pair, total: _Pair, radius: float, coupled: bool, moved: _Pair, plastic: _Pair) -> _Pair:
    """The plastic displacement after a return to the yield surface. `total` is k1 + H."""
    x, y = k1[0] * moved[0] - total[0] * plastic[0], k1[1] * moved[1] - total[1] * plastic[1]
    if not x * x + y * y > radius * radius:
        return plastic
    if not coupled:
        back_x, back_y = min(max(x, -radius), radius), min(max(y, -radius), radius)
        return plastic[0] + (x - back_x) / total[0], plastic[1] + (y - back_y) / total[1]
    size = math.sqrt(x * x + y * y)
    if total[0] == total[1]:
        flow = (size - radius) / (size * total[0])
        return plastic[0] + flow * x, plastic[1] + flow * y
    # 1/|·| is concave in the flow and this start is below the root, so Newton's method climbs straight to it.
    flow = (size / radius - 1) / max(total)
    for _ in range(50):
        shrink_x, shrink_y = 1 + flow * total[0], 1 + flow * total[1]
        square_x, square_y = (x / radius / shrink_x) ** 2, (y / radius / shrink_y) ** 2
        size = square_x + square_y
        if abs(size - 1) < 1e-13:
            break
        flow += (
            (math.sqrt(size) - 1) * size / (square_x * total[0] / shrink_x + square_y * total[1] / shrink_y)
        )
    return plastic[0] + x * flow / (1 + flow * total[0]), plastic[1] + y * flow / (1 + flow * total[1])


@compiled
def peak_oriented(laws: Array, states: Array, index: int, moved: float, dt: float) -> float:
    """Clough's rule: a spring unloads along its steepest slope, and reloads towards its farthest point.

    The force has its damping, which on the tangent stiffness is in proportion to the force's rate.
    """
    before = states[index, 5]
    slope = laws[index, 0 if before > 0 else 1, 0]
    at_no_force = states[index, 4] - before / slope
    force = slope * (moved - at_no_force)
    for way in (1, 0):  # each in its own sign, so that one formula serves both
        sign = 1.0 - 2 * way
        if sign * before <= 0:  # a line of reloading starts where the force last passed zero
            states[index, 2 + way] = sign * at_no_force
        origin = states[index, 2 + way]
        farthest = states[index, way] = max(states[index, way], sign * moved)
        bound = laws[index, way, 1] + laws[index, way, 2] * farthest
        bound += laws[index, way, 3] * max(farthest - laws[index, way, 4], 0.0)
        force = sign * min(sign * force, bound * max(sign * moved - origin, 0.0) / (farthest - origin))
    states[index, 4], states[index, 5] = moved, force
    return float(force + (force - before) * laws[index, 0, 5] / dt)


@compiled
def _viscous(laws: Array, states: Array, index: int, velocity: float, dt: float) -> float:
    """A brace's equation is integrated by second-order backward differences, which suit any stiffness."""
    coefficient, exponent, brace = laws[index, 0], laws[index, 1], laws[index, 2]
    if math.isinf(brace):
        return float(coefficient * max(abs(velocity), laws[index, 3]) ** (exponent - 1) * velocity)
    lag = 2 / 3 * dt * brace
    trial = (4 * states[index, 0] - states[index, 1]) / 3 + lag * velocity
    size = max(abs(trial), 1e-30)
    force = min(size, coefficient * (size / lag) ** exponent)
    for _ in range(30):  # F + lag·(F/C)^(1/α) = trial is convex in logarithms
        flow = lag * (force / coefficient) ** (1 / exponent)
        change = math.log((force + flow) / size) * (force + flow) / (force + flow / exponent)
        force *= math.exp(-change)
        if change < 1e-6:  # the next would be its square
            break
    states[index, 1], states[index, 0] = states[index, 0], math.copysign(force, trial)
    return float(states[index, 0])
