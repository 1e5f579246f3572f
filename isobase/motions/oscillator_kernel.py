"""The compiled recurrence of a linear oscillator."""

import numpy as np
import numpy.typing as npt

from isobase._core import Array
from isobase._core.compiled import compiled


@compiled
def follow(ground: Array, weights: npt.NDArray[np.complex128], history: Array) -> tuple[float, complex]:
    """The largest |Im z|, and z at the end. `history` takes every Im z, unless it is empty.

    Each row of `weights` has those of z, of this sample and of the next, at a point within the step. The last
    row is the step's end.
    """
    state, peak, points = 0j, 0.0, len(weights)
    for step in range(len(ground) - 1):
        start = state
        for point in range(points):
            state = weights[point, 0] * start + (
                weights[point, 1] * ground[step] + weights[point, 2] * ground[step + 1]
            )
            peak = max(peak, abs(state.imag))
            if len(history):
                history[step * points + point] = state.imag
    return peak, state
