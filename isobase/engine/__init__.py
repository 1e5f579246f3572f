"""The only importer of OpenSeesPy: loading, tags, stepping and the solver's log."""

from isobase.engine._domain import Domain
from isobase.engine._loading import ops
from isobase.engine._lock import exclusive
from isobase.engine._log import Fallback, SolverLog
from isobase.engine._stepping import DisplacementControl, LoadControl, Solver, Stepper, Transient

__all__ = [
    "DisplacementControl",
    "Domain",
    "Fallback",
    "LoadControl",
    "Solver",
    "SolverLog",
    "Stepper",
    "Transient",
    "exclusive",
    "ops",
]
