"""The lowest levels of one term in many configurations, with no matrix stored."""

import numpy as np
from scipy import sparse

from irredls.operators.ci_direct import DirectCI
from irredls.planning import limits
from irredls.spectra.arrays import Array
from irredls.spectra.ci import CITerm
from irredls.spectra.davidson import Subspace, converged
from irredls.spectra.eigensystem import Eigenpairs, Eigensystem
from irredls.vocabulary.errors import InputError

_TOLERANCE = 1e-10  # of a residual, beside the spread of the diagonal
_NOISE = 1e-2  # in each start, which gives it a part of every eigenvector, so that none is missed


class LowestOfTerm(CITerm):
    """For the lowest `count` levels. It is the operator of the latest integrals."""

    def __init__(self, direct: DirectCI, count: int) -> None:
        super().__init__(direct.states, direct.shares)
        self._tables, self._count = direct.tables, count
        # From a sum of determinants to the cells of all tables, one table after another.
        self._ends = np.cumsum([table.shape[0] * table.shape[1] for table in self._tables])
        firsts = zip(self._tables, [0, *self._ends], strict=False)
        cells = np.concatenate([first + table.cells for table, first in firsts])
        determinants = np.concatenate([table.determinants for table in self._tables])
        signs = np.concatenate([table.signs for table in self._tables]).astype(float)
        shape = self._ends[-1], self._kets.shape[1]
        self._taking_out = sparse.coo_array((signs, (cells, determinants)), shape)
        self._matrices: list[Array] = []
        self._diagonal = np.zeros(0)
        self._latest: Array | None = None

    def _filled(self, vector: Array) -> list[Array]:
        """Each table, for a sum of determinants."""
        parts = np.split(self._taking_out @ vector, self._ends[:-1])
        return [cells.reshape(t.shape) for cells, t in zip(parts, self._tables, strict=True)]

    def _by_hop(self, bra: Array, ket: Array) -> Array:
        pairs = zip(self._filled(bra), self._filled(ket), strict=True)
        return np.concatenate([(left.T @ right).ravel() for left, right in pairs])

    def __matmul__(self, vectors: Array) -> Array:
        images = []
        for vector in vectors.T:
            pairs = zip(self._filled(vector @ self._kets), self._matrices, strict=True)
            moved = np.concatenate([(cells @ matrix.T).ravel() for cells, matrix in pairs])
            images.append(self._bras @ (moved @ self._taking_out))
        return np.reshape(images, vectors.shape[::-1]).T

    def corrections(self, residuals: Array, energies: Array) -> Array:
        least_gap = 1e-3 * np.ptp(self._diagonal) or 1.0
        gaps = np.abs(np.subtract.outer(self._diagonal, energies))
        return np.asarray(residuals / np.maximum(gaps, least_gap))

    def _take(self, integrals: Array) -> None:
        by_hop = self._shares @ integrals
        self._matrices = [by_hop[t.hops].reshape(t.shape[1], t.shape[1]) for t in self._tables]
        of_determinants = np.zeros(self._kets.shape[1])
        for table, matrix in zip(self._tables, self._matrices, strict=True):
            energies = np.diag(matrix)[table.cells % table.shape[1]]
            of_determinants += np.bincount(table.determinants, energies, len(of_determinants))
        # Near enough: each state's mean of the energies of its determinants.
        self._diagonal = (self._bras * self._kets) @ of_determinants

    def solve(self, integrals: Array) -> Eigensystem:
        self._take(integrals)
        size, count = len(self._diagonal), self._count
        width = min(count + 4, size)
        start = _NOISE * np.random.default_rng(0).normal(size=(size, width)) / np.sqrt(size)
        start[np.argsort(self._diagonal, kind="stable")[:width], np.arange(width)] += 1
        if self._latest is not None:  # Screening solves again and again for nearly the same.
            start = np.hstack([self._latest, start[:, :2]])
        start = np.linalg.qr(start)[0]
        tolerance = _TOLERANCE * np.abs(self._diagonal).max()
        space = converged(self, Subspace.spanned_by(start, self @ start), count, 0, tolerance)
        if space is None:
            if size > 2 * limits.MAX_MATRIX:
                raise InputError(
                    "the lowest levels have not converged; ask for a few more with --lowest"
                )
            values, vectors = np.linalg.eigh(self @ np.eye(size))
            pairs = Eigenpairs(values[:count], vectors[:, :count])
        else:
            pairs = Eigenpairs(space.values[:count], space.vectors(count))
        self._latest = pairs.vectors
        return Eigensystem([pairs], from_lowest=False)
