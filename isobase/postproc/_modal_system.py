"""A linear structure under one ground acceleration, in its undamped modes and as poles."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from isobase._arrays import Array

Complex = npt.NDArray[np.complex128]

_NEARLY_DEFECTIVE = 1e6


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
        """The first modes, and one more that has the static response of all the rest.

        Without that one, a base shear would need hundreds of modes.
        """
        rest = self.participation / self.frequencies**2
        rest[:count] = 0.0
        basis = np.eye(len(rest), min(count, len(rest)))
        return self._projected(np.column_stack([basis, rest / np.linalg.norm(rest)]) if rest.any() else basis)

    def poles(self) -> Poles:
        size, omega = len(self.frequencies), np.diag(self.frequencies)
        # At critical damping two poles meet and have no residues. A millionth more damping parts them.
        for factor in (1.0, 1 + 1e-6):
            poles, vectors = np.linalg.eig(np.block([[0 * omega, omega], [-omega, -factor * self.damping]]))
            if np.linalg.cond(vectors, 1) < _NEARLY_DEFECTIVE:
                break
        loads = np.linalg.solve(vectors, np.concatenate([np.zeros(size), -self.participation]))
        residues = (self.shapes / self.frequencies) @ vectors[:size] * loads
        return Poles(poles.astype(complex), residues.T.astype(complex))

    def _projected(self, basis: Array) -> ModalSystem:
        """On orthonormal columns that share no mode."""
        return ModalSystem(
            np.sqrt(self.frequencies**2 @ basis**2),
            basis.T @ self.damping @ basis,
            self.participation @ basis,
            self.shapes @ basis,
        )
