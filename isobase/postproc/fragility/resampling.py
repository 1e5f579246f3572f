"""The lognormal fit of collapse intensities, and its refits with structures and records resampled."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from isobase._core import Array
from isobase.postproc.fragility.bounds import CollapseBounds, scatter
from isobase.postproc.fragility.curve import Lognormals
from isobase.postproc.fragility.likelihood import fit_normal
from isobase.postproc.fragility.structures import Structures
from isobase.postproc.statistics.intervals import Bootstrap

_WEIGHTS_AT_ONCE = 1_000_000


@dataclass(frozen=True, eq=False)
class Floor:
    """An estimate of the probability of collapse with no earthquake, with a draw for each resample.

    No probability's interval ends below `highest`.
    """

    value: float
    draws: Array
    highest: float = 0.0


class Fit:
    """With `structures`, it is of each intensity over its structure's strength. A fit to the extremes of
    unresolved trials takes its scale and its scatter from the `central` one.
    """

    def __init__(
        self,
        bounds: CollapseBounds,
        bootstrap: Bootstrap,
        floor: Floor | None = None,
        structures: Structures | None = None,
        central: Fit | None = None,
    ) -> None:
        if structures:
            strengths = np.where(structures.strengths > 0, structures.strengths, 1.0)[:, None]
            bounds = CollapseBounds(bounds.lower / strengths, bounds.upper / strengths, bounds.unresolved)
        self._bounds, self._bootstrap, self._floor, self._structures = bounds, bootstrap, floor, structures
        with np.errstate(divide="ignore"):
            ends = np.log([bounds.lower, bounds.upper])
        finite = ends[:, bounds.is_fitted][np.isfinite(ends[:, bounds.is_fitted])]
        self._centre: float = central._centre if central else float(finite.mean())
        self._scale: float = central._scale if central else float(finite.std())
        ends = (ends - self._centre) / self._scale
        is_exact = bounds.is_fitted & (bounds.lower == bounds.upper)
        exact, is_zero = np.where(is_exact, ends[0], 0.0), bounds.upper == 0
        self._terms = np.array(
            [
                *(is_exact, exact, exact**2),
                *(~bounds.is_unknown, is_zero & ~bounds.unresolved, is_zero & bounds.unresolved),
                *(np.isinf(bounds.lower), bounds.is_fitted & np.isfinite(bounds.upper)),
            ]
        )
        rows, columns = np.nonzero(bounds.is_fitted & ~is_exact)
        self._ends, group = np.unique(ends[:, rows, columns], axis=1, return_inverse=True)
        order = np.argsort(group.ravel())
        self._rows, self._columns = rows[order], columns[order]
        self._starts = np.searchsorted(group.ravel()[order], np.arange(self._ends.shape[1]))

        self._whole = self._weighted(*self._once())
        self._spread = float(self._whole.dispersion[0])
        self.mean = float(-self._whole.offset[0]) * self._spread
        self._variances: list[tuple[float, int]] = (
            central._variances if central else scatter(bounds.logarithms(math.exp(self.mean), self._spread))
        )
        self._mean_variance = sum(variance / count for variance, count in self._variances)
        # The likelihood's variance is too low by that of the mean. For one structure this gives n − 1.
        self.dispersion = math.sqrt(self._spread**2 + self._mean_variance)

    def curve(self) -> Lognormals:
        return self._refits([self._once()], samples=False)

    def _once(self) -> list[Array]:
        return [np.ones((1, size)) for size in self._bounds.lower.shape]

    def by_theory(self, resampled: Lognormals, *, samples: bool = True, records: bool = True) -> Lognormals:
        """That of a lognormal sample. With twenty records, resampling alone covers only 90 % in the tails."""
        generator, bounds = np.random.default_rng([self._bootstrap.seed, 3]), self._bounds
        parts = [each for each, is_drawn in zip(self._variances, (samples, records), strict=True) if is_drawn]
        # Censored trials say less than collapses, by about their share.
        seen = np.isfinite(bounds.upper[bounds.is_fitted]).mean()
        shift, ratio = np.zeros(len(resampled.slope)), np.ones(len(resampled.slope))
        if spread := sum(variance**2 / (count - 1) for variance, count in parts if count > 1):
            dof = max(
                seen * sum(variance for variance, _ in self._variances) ** 2 / spread, 1
            )  # Satterthwaite's
            error = math.sqrt(sum(variance / count for variance, count in parts) / seen) / self.dispersion
            shift, ratio = (
                generator.normal(0, error, len(shift)),
                np.sqrt(generator.chisquare(dof, len(shift)) / dof),
            )
        if self._structures and samples:
            resampled = dataclasses.replace(
                resampled, strengths=self._structures.by_theory(resampled.floor, generator)
            )
        return self._inverted(resampled, shift, ratio)

    def alone(self, **drawn: bool) -> tuple[Lognormals, Lognormals]:
        """Both kinds of set, with only the samples or only the records drawn anew."""
        resampled = self.resampled(**drawn)
        return resampled, self.by_theory(resampled, **drawn)

    def resampled(self, *, samples: bool = True, records: bool = True) -> Lognormals:
        return self._refits(self._weights(samples, records), samples=samples)

    def _refits(self, all_weights: Iterable[list[Array]], *, samples: bool) -> Lognormals:
        """`samples` says whether the structures are drawn anew, and with them a given floor."""
        parts, strengths, done = [], list[Array](), 0
        for of_structures, of_records in all_weights:
            refit, count = self._weighted(of_structures, of_records), len(of_structures)
            floor, top = refit.floor, refit.top
            if self._floor:
                given = self._floor.draws[done : done + count] if samples else self._floor.value
                floor, top = given + (1 - given) * floor, given + (1 - given) * top
            if self._structures and (samples or not strengths):  # or else one row serves all
                strengths += map(self._structures.quantiles, of_structures[: None if samples else 1], floor)
            parts.append([floor, top, refit.slope, refit.offset])
            done += count
        floor, top, slope, offset = np.hstack(parts)
        shift = np.where(np.isinf(offset), offset, (-offset / slope - self.mean) / self._spread)
        refits = Lognormals(floor, top, slope, offset, np.array(strengths) if strengths else None)
        return self._inverted(refits, shift, 1 / slope / self._spread)

    def _inverted(self, refits: Lognormals, shift: Array, ratio: Array) -> Lognormals:
        """The curves from which this fit would be off as a refit is from it: by `shift` dispersions in the
        mean, and by `ratio` in the dispersion.
        """
        slope = ratio / self.dispersion
        return dataclasses.replace(refits, slope=slope, offset=shift - slope * self.mean)

    def _weights(self, samples: bool, records: bool) -> Iterator[list[Array]]:
        """How often each structure and each record is drawn, for some of the resamples at a time."""
        shape, resamples = self._bounds.lower.shape, self._bootstrap.resamples
        generators = [np.random.default_rng([self._bootstrap.seed, 2, axis]) for axis in (0, 1)]
        at_once = max(1, _WEIGHTS_AT_ONCE // math.prod(shape))
        for done in range(0, resamples, at_once):
            count = min(at_once, resamples - done)
            yield [
                generator.multinomial(size, np.full(size, 1 / size), count).astype(float)
                if is_drawn
                else np.ones((count, size))
                for generator, size, is_drawn in zip(generators, shape, (samples, records), strict=True)
            ]

    def _weighted(self, of_structures: Array, of_records: Array) -> Lognormals:
        """With a given floor, the curves are those of the structures that stand with no earthquake."""
        *sums, known, at_rest, at_once, never, collapses = (of_structures @ self._terms * of_records).sum(
            axis=2
        )
        weights = of_structures[:, self._rows] * of_records[:, self._columns]
        grouped = np.add.reduceat(weights, self._starts, axis=1) if weights.size else weights
        slope, offset = fit_normal(np.column_stack(sums), self._ends, grouped)
        if self._floor:
            known, at_rest = known - at_rest, 0 * at_rest
        known, slope = np.maximum(known, 1), slope / self._scale
        offset = np.where(collapses > 0, offset - slope * self._centre, -np.inf)
        return Lognormals((at_rest + at_once) / known, 1 - never / known, slope, offset)
