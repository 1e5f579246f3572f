"""A model as matrices, with the responses that an engineer reads along its height."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from isobase._core.arrays import Array
from isobase.engine import ops


class Station(NamedTuple):
    """Where a response is read. A floor has the number of the storey under it, and the base has 0."""

    quantity: str
    storey: int
    height: float


@dataclass(frozen=True, kw_only=True, eq=False)
class LinearSystem:
    """M·ü + C·u̇ + K·u = -M·influence·a, with every bearing elastic and the diagonal of M in `masses`.

    `freedoms` names each of u by its node's name and its number from 1. The responses at the `stations` are
    `readings`·u. A `continuous` system is a fine mesh that stands for a structure with spread mass.
    """

    masses: Array
    damping: Array
    stiffness: Array
    influence: Array
    freedoms: tuple[tuple[str, int], ...]
    stations: tuple[Station, ...]
    readings: Array
    continuous: bool = False


def floor_readings(heights: Array, displacements: Array, first: int) -> Iterator[tuple[Station, Array]]:
    """Displacements from floor `first` up, and drifts. Row 0 of `displacements` is the base's."""
    for floor in range(first, len(heights)):
        yield Station("displacement", floor, float(heights[floor])), displacements[floor]
    for storey in range(1, len(heights)):
        yield (
            Station("drift", storey, float(heights[storey])),
            displacements[storey] - displacements[storey - 1],
        )


def following(stiffness: Array, kept: Array) -> Array:
    """Every freedom's displacement per unit of the `kept` ones (those not zero), with no load on the rest."""
    keep = kept != 0
    shapes = np.eye(len(keep))[:, keep]
    shapes[~keep] = -np.linalg.solve(stiffness[np.ix_(~keep, ~keep)], stiffness[np.ix_(~keep, keep)])
    return shapes


def live_matrices(freedoms: list[tuple[int, int]]) -> Array:
    """M, C and K as OpenSees assembles them, on every free (node, freedom from 1) of the live domain."""
    matrices = []
    for factors in np.eye(3).tolist():
        ops.wipeAnalysis()
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.algorithm("Linear")
        ops.integrator("GimmeMCK", *factors)
        ops.analysis("Transient")
        ops.initialize()
        equations = [ops.nodeDOFs(node)[freedom - 1] for node, freedom in freedoms]
        matrix = np.reshape(ops.printA("-ret"), (len(freedoms), len(freedoms)))
        matrices.append(matrix[np.ix_(equations, equations)])
    ops.wipeAnalysis()
    return np.array(matrices)
