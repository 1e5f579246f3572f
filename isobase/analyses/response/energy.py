"""The energy balance of a shaken structure, in the frame of the ground and from its state under gravity."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from isobase._core import Array, shown, work
from isobase.analyses.response.bearings import BearingHistories
from isobase.analyses.response.floor_motion import FloorGauge
from isobase.models import LinearSystem, Structure


@dataclass(frozen=True, kw_only=True)
class EnergyBalance:
    """Energies at the end of the run.

    Where the model is linear above its bearings, every term is computed on its own, and the balance is a
    check. Otherwise there is a `remainder`, and it is none.
    """

    input: float = shown("kJ")
    """The work of the ground motion, in relative terms."""
    kinetic: float = shown("kJ")
    """Of the motion relative to the ground."""
    bearings: float = shown("kJ")
    """The work done on the bearings, stored or dissipated."""
    damping: float | None = shown("kJ", default=None)
    """That taken by viscous damping, and by any dampers."""
    structure: float | None = shown("kJ", default=None)
    """The strain energy above the bearings."""
    remainder: float | None = shown("kJ", default=None)
    """The damping and the structure's energy together, where they are not known apart."""
    error: float | None = shown("%", default=None)
    """The largest imbalance at any step, over the largest input."""


class EnergyGauge:
    """Without a `linear` system, the damping and the strain above the bearings are not known."""

    def __init__(self, structure: Structure, floors: FloorGauge, linear: LinearSystem | None) -> None:
        self._masses, self._linear = floors.masses, linear
        dofs = linear.dofs() if linear else []
        self._picked = [6 * floors.nodes.index(structure.nodes[name]) + dof - 1 for name, dof in dofs]
        self._last = np.zeros((2, len(dofs)))

    def read(self, displacement: Array, velocity: Array) -> Array:
        """From the next steps' [step, node, DOF], a row for each: the first moment of mass along x, y and z,
        the kinetic energy, the step's damping work, and the strain energy.
        """
        rows = np.zeros((len(velocity), 6))
        rows[:, :3] = (self._masses * displacement).sum(axis=1)[:, :3]
        rows[:, 3] = (self._masses * velocity**2).sum(axis=(1, 2)) / 2
        if linear := self._linear:
            u, speed = (each.reshape(len(each), -1)[:, self._picked] for each in (displacement, velocity))
            moved, force = np.vstack([self._last[0], u]), np.vstack([self._last[1], speed @ linear.damping.T])
            rows[:, 4] = ((force[1:] + force[:-1]) * np.diff(moved, axis=0)).sum(axis=1) / 2
            rows[:, 5] = (u @ linear.storey_stiffness * u).sum(axis=1) / 2
            self._last[0], self._last[1] = moved[-1], force[-1]
        return rows

    def balance(
        self, readings: Array, ground: Array, bearings: BearingHistories, dampers: Array
    ) -> tuple[EnergyBalance, dict[str, Array]]:
        """And each term's history. `ground` is the acceleration as [step, x, y or z], and `dampers` the
        work done on those that are not in the damping matrix.
        """
        kinetic, damped, strain = readings[:, 3:].T
        terms = {
            "input": work(-ground, readings[:, :3]).sum(axis=1),
            "kinetic": kinetic,
            # The work of the forces at rest cancels that of gravity.
            "bearings": work(bearings.force - bearings.force[0], bearings.displacement).sum(axis=(1, 2)),
        }
        left, error = terms["input"] - terms["kinetic"] - terms["bearings"], None
        if self._linear:
            terms |= {"damping": damped.cumsum() + dampers, "structure": strain}
            imbalance = np.abs(left - terms["damping"] - terms["structure"]).max()
            error = float(imbalance / (np.abs(terms["input"]).max() or 1.0))
        else:
            terms["remainder"] = left
        return EnergyBalance(**{key: float(term[-1]) for key, term in terms.items()}, error=error), terms
