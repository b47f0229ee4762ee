"""The lowest levels of one term in many configurations, with no matrix stored."""

import numpy as np
from scipy import sparse

from irredls.engine.arrays import Array
from irredls.hamiltonian.ci import CITerm
from irredls.hamiltonian.davidson import Subspace, converged
from irredls.hamiltonian.eigenpairs import BlockSolution, Eigenpairs
from irredls.operators.ci_direct import DirectCI
from irredls.planning import limits
from irredls.vocabulary.errors import FAILED_CHECK, SolutionError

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
        self._putting_back = self._taking_out.T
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

    def _moved(self, state: Array) -> Array:
        pairs = zip(self._filled(state), self._matrices, strict=True)
        moved = np.concatenate([(cells @ matrix.T).ravel() for cells, matrix in pairs])
        return np.asarray(self._putting_back @ moved)

    def _applied(self, integrals: Array, state: Array) -> Array:
        self._take(integrals)
        return self._moved(state)

    def __matmul__(self, vectors: Array) -> Array:
        images = [self._bras @ self._moved(vector @ self._kets) for vector in vectors.T]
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

    def solve(self, integrals: Array) -> BlockSolution:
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
            return self._from_whole_matrix("the lowest levels have not converged")
        self._latest = space.vectors(count)
        return self._system(Eigenpairs(space.values[:count], self._latest))

    def _system(self, lowest: Eigenpairs) -> BlockSolution:
        return BlockSolution([lowest], from_lowest=False, scale=np.abs(self._diagonal).max())

    def _from_whole_matrix(self, cause: str) -> BlockSolution:
        size, count = len(self._diagonal), self._count
        if size > 2 * limits.MAX_MATRIX:
            raise SolutionError(f"{cause}; ask for a few more with --lowest")
        values, vectors = np.linalg.eigh(self @ np.eye(size))
        return self._system(Eigenpairs(values[:count], vectors[:, :count]))

    def checked_solution(self, integrals: Array) -> BlockSolution:
        if self.is_solution(system := self.solve(integrals), integrals):
            return system
        if self.is_solution(
            system := self._from_whole_matrix("the levels fail their check"), integrals
        ):
            return system
        raise SolutionError(FAILED_CHECK)
