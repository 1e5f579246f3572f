"""The only importer of OpenSeesPy: loading, tags, stepping and the solver's log."""

from isobase.engine.domain import Domain
from isobase.engine.loading import ops
from isobase.engine.lock import exclusive
from isobase.engine.log import Fallback, SolverLog
from isobase.engine.stepping import DisplacementControl, LoadControl, Solver, Stepper, Transient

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
