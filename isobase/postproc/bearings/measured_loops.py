"""Cycles of a measured force-displacement history, and the bilinear law that fits it best."""

import itertools
from dataclasses import dataclass

import numpy as np
import scipy

from isobase._core import Array
from isobase.errors import InputError

NOISE = 0.02  # of the whole range: a smaller retreat is no reversal
_CLOSED = 0.1  # of a cycle's range: the widest gap between its two ends
_BARELY_YIELDING = 0.98  # of the largest amplitude: the greatest yield displacement that the loops can show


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
    """Each runs through two reversals, and ends as near as it comes to the history's first displacement.

    One that stays away from there, as in a test about a static displacement, runs from peak to peak.
    """
    turns, cycles, start = reversals(displacement), [], 0
    for first, second, following in zip(turns[::2], turns[1::2], [*turns[2::2], turns[-1]], strict=False):
        for begin, level in ((start, displacement[0]), (first, displacement[first])):
            end = second + int(np.abs(displacement[second : following + 1] - level).argmin())
            gap = np.abs(displacement[[begin, end]] - level).max()
            if gap <= _CLOSED * np.ptp(displacement[begin : end + 1]):
                cycles.append(slice(begin, end + 1))
                break
        start = end
    return cycles


def reversals(displacement: Array) -> list[int]:
    """Indices of the turning points, and of the furthest point of the last leg."""
    values, noise = displacement.tolist(), NOISE * float(np.ptp(displacement))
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


def fit_bilinear(displacement: Array, force: Array, cycles: list[slice]) -> tuple[BilinearLaw, float]:
    """The law, and the constant force that the gauges' offsets add to it.

    Least squares on the force over those cycles, by distance travelled, so that pauses have no weight. For a
    given yield displacement the force is linear in k2, Qd and the constant, which leaves one variable.
    """
    travel = np.zeros_like(displacement)
    for cycle in cycles:
        travel[cycle] = np.abs(np.gradient(displacement[cycle]))

    def best_for(log_yield: float) -> tuple[float, BilinearLaw, float]:
        yield_displacement, start = float(np.exp(log_yield)), 0.0
        for _ in range(10):  # the state at the first sample depends on the law
            terms = np.column_stack([displacement, _slip(displacement, yield_displacement, start), force])
            means = np.average(terms, axis=0, weights=travel)
            centred = (terms - means) * np.sqrt(travel)[:, None]
            found, misfit = scipy.optimize.nnls(centred[:, :2], centred[:, 2])
            law = BilinearLaw(float(found[0]), float(found[1]), yield_displacement)
            intercept = float(means[2] - means[:2] @ found)
            previous, start = start, law.slip_at(displacement[0], force[0] - intercept)
            if abs(start - previous) < 1e-6:
                break
        return float(misfit), law, intercept

    reach = max(float(np.ptp(displacement[cycle])) for cycle in cycles) / 2
    trials = np.log(reach * np.geomspace(1e-3, 1, 16))
    nearest = int(np.argmin([best_for(trial)[0] for trial in trials]))
    bounds = trials[max(nearest - 1, 0)], trials[min(nearest + 1, len(trials) - 1)]
    _, law, intercept = best_for(
        scipy.optimize.minimize_scalar(lambda x: best_for(x)[0], bounds=bounds, method="bounded").x
    )
    if not np.ptp(force) or law.characteristic_strength <= 1e-6 * np.ptp(force):
        raise InputError(
            "the loops enclose no area, so there is no yield force to fit: the bearing is linear"
        )
    if law.yield_displacement > _BARELY_YIELDING * reach:
        raise InputError(
            "the fitted cycles do not yield in both directions, so the yield force cannot be told from an "
            "offset of the gauges: fit larger cycles, or take the bearing as linear"
        )
    return law, intercept
