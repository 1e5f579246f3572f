"""A linear structure under one ground acceleration, in its undamped modes and as poles."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from isobase._core import Array

Complex = npt.NDArray[np.complex128]

_NEARLY_DEFECTIVE = 1e6
_COUPLED_LOADS = 3  # a layer's dashpots act along x, along y and in twist


@dataclass(frozen=True, eq=False)
class Poles:
    """Each response to an impulse of ground acceleration is h(t) = Σ residue·exp(pole·t).

    `residues` is [pole, response]. The form holds for overdamped and for complex modes alike.
    """

    poles: Complex
    residues: Complex

    def transfer(self, omega: Array) -> Complex:
        """H(ω) as [frequency, response]."""
        return 1 / (1j * omega[:, None] - self.poles) @ self.residues

    def only(self, responses: list[int]) -> Poles:
        return Poles(self.poles, self.residues[:, responses])


@dataclass(frozen=True, eq=False)
class ModalSystem:
    """q̈ + damping·q̇ + frequencies²·q = -participation·a, and the responses are `shapes`·q.

    `damping` is a full matrix, which is diagonal only where damping is classical.
    """

    frequencies: Array
    damping: Array
    participation: Array
    shapes: Array

    def damping_ratios(self) -> Array:
        return np.diag(self.damping) / (2 * self.frequencies)

    def excited(self) -> ModalSystem:
        """The modes that the ground drives, itself or through the damping, with the most displaced first."""
        direct = np.abs(self.participation)
        coupling = np.abs(self.damping - np.diag(np.diag(self.damping)))
        drive = direct + coupling @ (direct / self.frequencies)
        order = np.argsort(-drive / self.frequencies**2, kind="stable")
        return self._projected(np.eye(len(order))[:, order[drive[order] > 1e-10 * drive.max()]])

    def truncated(self, count: int) -> ModalSystem:
        """The first modes, and residual ones with the static response of the rest to what loads them.

        That is the ground, and any damping that couples them to the first. Without residual modes, a base
        shear would need hundreds of ordinary ones.
        """
        size, squares = len(self.frequencies), self.frequencies[count:, None] ** 2
        if count >= size:
            return self
        coupling, strengths, _ = np.linalg.svd(self.damping[count:, :count], full_matrices=False)
        coupled = coupling[:, strengths > 1e-6 * np.diag(self.damping)[:count].max()][:, :_COUPLED_LOADS]
        span = np.linalg.qr(np.column_stack([self.participation[count:], coupled]) / squares)[0]
        residual = span @ np.linalg.eigh(span.T @ (squares * span))[1]
        return self._projected(np.hstack([np.eye(size, count), np.pad(residual, ((count, 0), (0, 0)))]))

    def poles(self) -> Poles:
        size, omega = len(self.frequencies), np.diag(self.frequencies)
        # At critical damping two poles meet and have no residues. A millionth more damping splits them.
        for factor in (1.0, 1 + 1e-6):
            poles, vectors = np.linalg.eig(np.block([[0 * omega, omega], [-omega, -factor * self.damping]]))
            if np.linalg.cond(vectors, 1) < _NEARLY_DEFECTIVE:
                break
        loads = np.linalg.solve(vectors, np.concatenate([np.zeros(size), -self.participation]))
        residues = (self.shapes / self.frequencies) @ vectors[:size] * loads
        return Poles(poles.astype(complex), residues.T.astype(complex))

    def _projected(self, basis: Array) -> ModalSystem:
        """On columns that are orthonormal, and orthogonal in the stiffness too."""
        return ModalSystem(
            np.sqrt(self.frequencies**2 @ basis**2),
            basis.T @ self.damping @ basis,
            self.participation @ basis,
            self.shapes @ basis,
        )
