"""The array types of every numerical routine."""

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]
Mask = npt.NDArray[np.bool_]


def frozen_array(values: npt.ArrayLike) -> Array:
    """A read-only copy, for immutable values and results."""
    array = np.array(values, dtype=np.float64)
    array.setflags(write=False)
    return array
