"""The energy balance of a shaken structure, in the frame of the ground and from its state under gravity."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np

from isobase._core.arrays import Array
from isobase._core.fields import shown
from isobase.analyses.response.bearings import BearingHistories, work
from isobase.analyses.response.floor_motion import FloorGauge
from isobase.models.base import Structure


@runtime_checkable
class LinearAboveBearings(Protocol):
    """A structure that is linear but for its bearings."""

    def linear_parts(self) -> tuple[Sequence[tuple[int, int]], Array, Array]:
        """Freedoms of nodes with mass, as (node, freedom from 1), and on them the matrices of all viscous
        damping and of all stiffness that is not the bearings'."""


@dataclass(frozen=True, kw_only=True)
class EnergyBalance:
    """Energies at the end of the run. `bearings` is the work done on them, stored or dissipated.

    Where the model gives its `damping` and `structure` (strain) energies, every term is computed on its own,
    and `error` is the largest imbalance at any step over the largest input. Otherwise those two are known
    only together, as the `remainder`, and the balance is no check.
    """

    input: float = shown("kJ")
    kinetic: float = shown("kJ")
    bearings: float = shown("kJ")
    damping: float | None = shown("kJ", default=None)
    structure: float | None = shown("kJ", default=None)
    remainder: float | None = shown("kJ", default=None)
    error: float | None = shown("%", default=None)


class EnergyLedger:
    def __init__(self, structure: Structure, gauge: FloorGauge, steps: int) -> None:
        self._masses, self._step = gauge.masses, 0
        self._moment = np.zeros((steps + 1, 3))
        self._kinetic, self._damping, self._strain = np.zeros((3, steps + 1))
        self._linear = None
        if isinstance(structure, LinearAboveBearings):
            freedoms, damping, stiffness = structure.linear_parts()
            picked = [6 * gauge.nodes.index(node) + freedom - 1 for node, freedom in freedoms]
            self._linear, self._last = (picked, damping, stiffness), np.zeros((2, len(picked)))

    def enter(self, displacement: Array, velocity: Array) -> None:
        """The next step's [node, freedom] of the gauge's nodes."""
        step, self._step = self._step, self._step + 1
        self._moment[step] = (self._masses * displacement).sum(axis=0)[:3]
        self._kinetic[step] = np.vdot(self._masses * velocity, velocity) / 2
        if self._linear:
            picked, damping, stiffness = self._linear
            u, force = displacement.take(picked), damping @ velocity.take(picked)
            self._damping[step] = (force + self._last[1]) @ (u - self._last[0]) / 2
            self._strain[step] = u @ stiffness @ u / 2
            self._last[0], self._last[1] = u, force

    def close(self, ground: Array, bearings: BearingHistories) -> tuple[EnergyBalance, dict[str, Array]]:
        """The balance, and each term's history. `ground` is the acceleration as [step, x, y or z]."""
        run = slice(self._step)
        terms = {
            "input": work(-ground, self._moment[run]).sum(axis=1),
            "kinetic": self._kinetic[run],
            # The work of the forces at rest cancels that of gravity.
            "bearings": work(bearings.force - bearings.force[0], bearings.displacement).sum(axis=(1, 2)),
        }
        left, error = terms["input"] - terms["kinetic"] - terms["bearings"], None
        if self._linear:
            terms |= {"damping": self._damping[run].cumsum(), "structure": self._strain[run]}
            imbalance = np.abs(left - terms["damping"] - terms["structure"]).max()
            error = float(imbalance / (np.abs(terms["input"]).max() or 1.0))
        else:
            terms["remainder"] = left
        return EnergyBalance(**{key: float(term[-1]) for key, term in terms.items()}, error=error), terms
