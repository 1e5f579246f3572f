"""The array types of every numerical routine, and the work along a history."""

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]
Mask = npt.NDArray[np.bool_]


def frozen_array(values: npt.ArrayLike) -> Array:
    """A read-only copy, for immutable values and results."""
    array = np.array(values, dtype=np.float64)
    array.setflags(write=False)
    return array


def work(force: Array, displacement: Array) -> Array:
    """∫ force·d(displacement) from the start to each step, by the trapezoid rule along the first axis."""
    done = np.zeros(force.shape)
    np.cumsum((force[1:] + force[:-1]) / 2 * np.diff(displacement, axis=0), axis=0, out=done[1:])
    return done
