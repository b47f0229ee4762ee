"""The lowest eigenpairs of a Hermitian operator that is only ever applied to vectors.

E. R. Davidson, J. Comput. Phys. 17, 87 (1975): diagonalise within a small space, and widen that by
the first-order correction to each vector that is not yet exact.
"""

from typing import NamedTuple, Protocol

import numpy as np

from irredls.engine.arrays import Array

MOST_STEPS = 120
_DEPENDENT = 1e-12  # Of a correction's squared length, less than this is left when it adds nothing.


class HermitianMap(Protocol):
    def __matmul__(self, vectors: Array) -> Array: ...

    def corrections(self, residuals: Array, energies: Array) -> Array:
        """Roughly |H − E|⁻¹ times each residual, with its own E."""


class Subspace(NamedTuple):
    """Orthonormal columns V, their images HV, and the eigenpairs of V†HV."""

    basis: Array
    images: Array
    matrix: Array
    values: Array
    coefficients: Array

    @classmethod
    def spanned_by(cls, basis: Array, images: Array, matrix: Array | None = None) -> "Subspace":
        matrix = basis.conj().T @ images if matrix is None else matrix
        return cls(basis, images, matrix, *np.linalg.eigh(matrix))

    def vectors(self, count: int) -> Array:
        return np.asarray(self.basis @ self.coefficients[:, :count])

    def residuals(self, count: int) -> Array:
        """(H − E)v of the lowest vectors."""
        images = self.images @ self.coefficients[:, :count]
        return np.asarray(images - self.vectors(count) * self.values[:count])

    def widened(self, operator: HermitianMap, directions: Array) -> "Subspace":
        for _ in range(2):  # The second pass removes what rounding has left of the first.
            directions = directions / np.linalg.norm(directions, axis=0)
            directions = directions - self.basis @ (directions.conj().T @ self.basis).conj().T
            squares, turn = np.linalg.eigh(directions.conj().T @ directions)
            is_new = squares > _DEPENDENT
            directions = directions @ (turn[:, is_new] / np.sqrt(squares[is_new]))
        images = operator @ directions
        beside = images.conj().T @ self.basis
        matrix = np.block([[self.matrix, beside.conj().T], [beside, directions.conj().T @ images]])
        basis = np.hstack([self.basis, directions])
        return self.spanned_by(basis, np.hstack([self.images, images]), matrix)

    def narrowed(self, kept: int, count: int) -> "Subspace":
        """To its first `kept` columns, and what else the lowest `count` vectors need."""
        rest = np.linalg.qr(self.coefficients[kept:, :count])[0]
        basis, images = (
            np.hstack([a[:, :kept], a[:, kept:] @ rest]) for a in (self.basis, self.images)
        )
        turn = np.zeros((len(self.matrix), basis.shape[1]), rest.dtype)
        turn[:kept, :kept], turn[kept:, kept:] = np.eye(kept), rest
        return self.spanned_by(basis, images, turn.conj().T @ self.matrix @ turn)


def converged(
    operator: HermitianMap, space: Subspace, count: int, kept: int, tolerance: float
) -> Subspace | None:
    """A space whose lowest `count` vectors are exact, or `None`. Its first `kept` columns stay."""
    for _ in range(MOST_STEPS):
        residuals = space.residuals(count)
        is_open = np.linalg.norm(residuals, axis=0) > tolerance
        if not is_open.any():
            return space
        corrections = operator.corrections(residuals[:, is_open], space.values[:count][is_open])
        if len(space.values) > kept + max(2 * count, 30):
            space = space.narrowed(kept, count + 2)
        width, space = len(space.values), space.widened(operator, corrections)
        if len(space.values) == width:
            break
    return None
