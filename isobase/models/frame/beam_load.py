"""The gravity load along a beam: its own weight, and a triangle or trapezium from each panel beside it."""

from dataclasses import dataclass

import numpy as np

_POINTS_PER_SEGMENT = 3


@dataclass(frozen=True)
class BeamLoad:
    """`even` is uniform, in N/m. A panel's `pressure` (Pa) is cut at 45°, so its load rises from each end
    of the beam over one of the `rises`, and is level between them.
    """

    span: float
    even: float
    pressure: float
    rises: tuple[float, ...]

    @property
    def total(self) -> float:
        return self.even * self.span + self.pressure * sum(rise * (self.span - rise) for rise in self.rises)

    @property
    def free_moment(self) -> float:
        """At mid-span, simply supported: WL/8 of the uniform part, and WL/6 of a triangle."""
        panels = sum(rise * (3 * self.span**2 - 4 * rise**2) for rise in self.rises)
        return self.even * self.span**2 / 8 + self.pressure * panels / 24

    @property
    def equivalent_even(self) -> float:
        """The uniform load with the same fixed-end moments, in N/m. Its total is larger."""
        shares = [rise / self.span for rise in self.rises]
        return self.even + self.pressure * self.span * sum(a * (1 - 2 * a**2 + a**3) for a in shares)

    def panel_points(self) -> list[tuple[float, float]]:
        """The panels' load as forces, each with its place as a share of the span.

        Gauss points on each straight segment keep the total, the free moment and the fixed-end moments.
        """
        corners = np.unique([0.0, *self.rises, self.span / 2])
        points, weights = np.polynomial.legendre.leggauss(_POINTS_PER_SEGMENT)
        halves = np.diff(corners)[:, None] / 2
        places = (corners[:-1, None] + halves * (1 + points)).ravel()
        forces = (halves * weights).ravel() * self.pressure * np.minimum.outer(places, self.rises).sum(axis=1)
        near = list(zip(forces.tolist(), (places / self.span).tolist(), strict=True))
        return [*near, *((force, 1 - place) for force, place in reversed(near))]
