"""What a tabulated spectrum and a tabulated envelope have in common."""

import numpy as np

from isobase.errors import InputError

MAX_POINTS = 2000


def check_curve(**columns: tuple[float, ...]) -> None:
    """Refuse a table of two named columns that is no curve of the second against the first."""
    (x_name, x), (y_name, y) = columns.items()
    if len(x) != len(y) or len(x) < 2:
        raise InputError(
            f"give as many {y_name} as {x_name}, and at least two: there are {len(y)} and {len(x)}"
        )
    if (falling := np.flatnonzero(np.diff(x) <= 0)).size:
        raise InputError(f"{x_name} must rise, and {x[falling[0] + 1]:g} follows {x[falling[0]]:g}")
    if not any(y):
        raise InputError(f"the {y_name} are zero throughout, so the ground would not move")
