"""Coupled bearings and isolation layers without OpenSees: closed forms, direct solvers and estimates."""

from isobase.reference.layer._bearings import Bearings
from isobase.reference.layer._dynamic import solve_dynamic
from isobase.reference.layer._equivalent_linear import equivalent_linear
from isobase.reference.layer._loop import bilinear_loop
from isobase.reference.layer._static import collapse_load, follow_path, solve_static

__all__ = [
    "Bearings",
    "bilinear_loop",
    "collapse_load",
    "equivalent_linear",
    "follow_path",
    "solve_dynamic",
    "solve_static",
]
