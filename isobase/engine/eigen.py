"""Natural frequencies of the live domain."""

import numpy as np

from isobase._core import Array
from isobase.engine.loading import ops
from isobase.engine.stepping import Solver, Stepper, Transient
from isobase.errors import AnalysisError


def circular_frequencies(count: int, moving_masses: int, solver: Solver) -> Array:
    """The lowest, in rad/s, at the present tangent stiffness. The shapes are left in the domain."""
    Stepper(Transient(), solver, "modes")
    # Arpack needs room for its subspace, and finds every one of several equal modes only with some to spare.
    sought = count + 3
    dense = moving_masses < max(40, 2 * sought + 10)
    try:
        values = np.array(
            ops.eigen("-fullGenLapack", count) if dense else ops.eigen("-genBandArpack", sought)
        )[:count]
    except Exception as error:  # OpenSeesPy's own error class cannot be imported before it has loaded
        raise AnalysisError("the eigenvalue solver failed. Ask for fewer modes") from error
    if not (np.isfinite(values) & (values > 0)).all():
        raise AnalysisError("the model has a mode with no positive stiffness: it is unstable, or a mechanism")
    return np.sqrt(values)  # type: ignore[no-any-return]
