"""Cycles of a measured force-displacement history, and the bilinear law that fits it best."""

import itertools
from dataclasses import dataclass

import numpy as np
import scipy

from isobase._arrays import Array
from isobase.errors import InputError

_NOISE = 0.02  # of the whole range: a smaller retreat is no reversal
_CLOSED = 0.1  # of a cycle's range: the widest gap between its two ends


@dataclass(frozen=True)
class BilinearLaw:
    """F = k2·u + z, where z follows u with the slope k1 - k2 until it reaches ±Qd."""

    k2: float
    characteristic_strength: float
    yield_displacement: float

    @property
    def k1(self) -> float:
        return self.k2 + self.characteristic_strength / self.yield_displacement

    def force(self, displacement: Array, first_force: float) -> Array:
        """Along a history that starts, as nearly as the law allows, at `first_force`."""
        slip = _slip(displacement, self.yield_displacement, self.slip_at(displacement[0], first_force))
        return self.k2 * displacement + self.characteristic_strength * slip

    def slip_at(self, displacement: float, force: float) -> float:
        """z / Qd."""
        strength = self.characteristic_strength
        return float(np.clip((force - self.k2 * displacement) / strength, -1, 1)) if strength else 0.0


def _slip(displacement: Array, yield_displacement: float, start: float) -> Array:
    steps = (np.diff(displacement) / yield_displacement).tolist()
    slips = itertools.accumulate(steps, lambda z, step: max(-1.0, min(1.0, z + step)), initial=start)
    return np.fromiter(slips, float, len(displacement))


def full_cycles(displacement: Array) -> list[slice]:
    """Each runs through two reversals, and ends as near as it comes to the history's first displacement."""
    turns, cycles, start = _reversals(displacement), [], 0
    for second, following in zip(turns[1::2], [*turns[2::2], turns[-1]], strict=False):
        gaps = np.abs(displacement[second : following + 1] - displacement[0])
        end = second + int(gaps.argmin())
        if gaps.min() <= _CLOSED * np.ptp(displacement[start : end + 1]):
            cycles.append(slice(start, end + 1))
        start = end
    return cycles


def _reversals(displacement: Array) -> list[int]:
    """Indices of the turning points, and of the furthest point of the last leg."""
    values, noise = displacement.tolist(), _NOISE * float(np.ptp(displacement))
    turns, furthest, heading = [], 0, 0.0
    for index, value in enumerate(values):
        gain = value - values[furthest]
        if heading * gain > 0:
            furthest = index
        elif abs(gain) > noise:
            turns += [furthest] if heading else []
            furthest, heading = index, gain
    return [*turns, furthest]


def cycle_figures(displacement: Array, force: Array) -> tuple[float, float]:
    """One cycle's secant stiffness, from its extreme forces and displacements, and the area within it."""
    area = np.trapezoid(np.append(force, force[0]), np.append(displacement, displacement[0]))
    return float(np.ptp(force) / np.ptp(displacement)), float(area)


def fit_bilinear(displacement: Array, force: Array, cycles: list[slice]) -> BilinearLaw:
    """Least squares on the force over those cycles, by distance travelled, so that pauses have no weight.

    For a given yield displacement the force is linear in k2 and Qd, which leaves a search in one variable.
    """
    weight = np.zeros_like(displacement)
    for cycle in cycles:
        weight[cycle] = np.sqrt(np.abs(np.gradient(displacement[cycle])))

    def best_for(log_yield: float) -> tuple[float, BilinearLaw]:
        law = BilinearLaw(0.0, 0.0, float(np.exp(log_yield)))
        for _ in range(3):  # the state at the first sample depends on the law
            slip = _slip(displacement, law.yield_displacement, law.slip_at(displacement[0], force[0]))
            found, misfit = scipy.optimize.nnls((np.array([displacement, slip]) * weight).T, force * weight)
            law = BilinearLaw(float(found[0]), float(found[1]), law.yield_displacement)
        return float(misfit), law

    reach = max(float(np.ptp(displacement[cycle])) for cycle in cycles) / 2
    trials = np.log(reach * np.geomspace(1e-3, 1, 16))
    nearest = int(np.argmin([best_for(trial)[0] for trial in trials]))
    bounds = trials[max(nearest - 1, 0)], trials[min(nearest + 1, len(trials) - 1)]
    law = best_for(
        scipy.optimize.minimize_scalar(lambda x: best_for(x)[0], bounds=bounds, method="bounded").x
    )[1]
    if law.characteristic_strength <= 1e-6 * np.abs(force).max():
        raise InputError(
            "the loops enclose no area, so there is no yield force to fit: the bearing is linear"
        )
    return law
