"""The energies of one term in several configurations, for given or screened integrals."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from random import Random

import numpy as np
from scipy import sparse

from irredls.engine.arrays import Array
from irredls.hamiltonian.eigenpairs import TOLERANCE, BlockSolution, random_factors
from irredls.operators.ci_matrix import CIMatrix, EmbeddedStates, HopShares
from irredls.radial.hydrogenic import Hydrogenic
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.errors import FAILED_CHECK, SolutionError

_STEP = 1e-20  # imaginary, so that no difference is taken
_MOST_STARTS, _MOST_TRIED = 3, 24


def _normalised(states: Sequence[EmbeddedStates]) -> sparse.csr_array:
    """A row for each state, over the determinants of all configurations."""
    values, columns, lengths, width = [], [], [np.zeros(1, int)], 0
    for of_configuration in states:
        norms = np.sqrt(np.array(of_configuration.norms, float))
        block = np.array(of_configuration.rows, float) / norms[:, None]
        rows, places = np.nonzero(block)
        values.append(block[rows, places])
        columns.append((places + width).astype(np.int32))
        lengths.append(np.count_nonzero(block, axis=1))
        width += block.shape[1]
    ends = np.cumsum(np.concatenate(lengths))
    entries = np.concatenate(values), np.concatenate(columns), ends
    return sparse.csr_array(entries, (len(ends) - 1, width))


class CITerm(ABC):
    """One term's Hamiltonian for any radial integrals. No matrix is kept for each integral."""

    def __init__(self, states: Sequence[EmbeddedStates], shares: HopShares) -> None:
        self.integrals = shares.integrals
        self._kets = _normalised(states)
        weights = np.array([weight for of in states for weight in of.weights], float)
        kets = self._kets
        weighted = kets.data * weights[kets.indices], kets.indices, kets.indptr
        self._bras, self._weights = sparse.csr_array(weighted, kets.shape), weights
        units = np.array(list(map(float, shares.units)))
        factors = shares.values.astype(float) * units[shares.integral_places]
        places = shares.hops, shares.integral_places
        self._shares = sparse.csr_array((factors, places), (shares.hop_count, len(units)))

    @abstractmethod
    def solve(self, integrals: Array) -> BlockSolution:
        """With no check, as for the steps of a search."""

    @abstractmethod
    def _applied(self, integrals: Array, state: Array) -> Array:
        """H on a sum of determinants."""

    def is_solution(self, system: BlockSolution, integrals: Array) -> bool:
        """Whether H(Xr) = X(Er) for a random r, among determinants, which know nothing of terms."""
        [values], [vectors] = system.values, system.vectors
        factors = random_factors(Random(0), len(values))
        state, image = ((vectors @ sums) @ self._kets for sums in (factors, values * factors))
        residual = self._applied(integrals, state) - image
        scale = max(system.scale, np.abs(integrals).max(initial=0))
        return bool(np.sqrt(self._weights @ residual**2) <= TOLERANCE * scale)

    def checked_solution(self, integrals: Array) -> BlockSolution:
        if self.is_solution(system := self.solve(integrals), integrals):
            return system
        raise SolutionError(FAILED_CHECK)

    @abstractmethod
    def _by_hop(self, bra: Array, ket: Array) -> Array:
        """Each hop's coefficient between two sums of determinants."""

    def coefficients(self, bra: Array, ket: Array) -> Array:
        """Each integral's coefficient between two mixtures of the states."""
        return np.asarray(self._by_hop(bra @ self._bras, ket @ self._kets) @ self._shares)

    def used(self) -> Array:
        """Whether each integral has an element at all. Two vectors with no pattern tell."""
        bra, ket = np.random.default_rng(0).uniform(1, 2, (2, self._kets.shape[0]))
        return np.abs(self.coefficients(bra, ket)) > 1e-9 * len(bra)


class DenseTerm(CITerm):
    """For all levels."""

    def __init__(self, mixing: CIMatrix) -> None:
        super().__init__(mixing.states, mixing.shares)
        self._mixing = mixing

    def _between_determinants(self, integrals: Array) -> sparse.csr_array:
        mixing, size = self._mixing, self._kets.shape[1]
        values = mixing.signs * (self._shares @ integrals)[mixing.hops]
        return sparse.csr_array((values, (mixing.bras, mixing.kets)), (size, size))

    def solve(self, integrals: Array) -> BlockSolution:
        matrix = self._bras @ self._between_determinants(integrals) @ self._kets.T
        return BlockSolution([matrix.toarray()], from_lowest=False)

    def _applied(self, integrals: Array, state: Array) -> Array:
        return np.asarray(self._between_determinants(integrals) @ state)

    def _by_hop(self, bra: Array, ket: Array) -> Array:
        mixing = self._mixing
        products = mixing.signs * bra[mixing.bras] * ket[mixing.kets]
        return np.bincount(mixing.hops, products, mixing.shares.hop_count)


def _guess(radial: Hydrogenic, filled: Sequence[Subshell]) -> Array:
    """Roughly Slater's rules: Phys. Rev. 36, 57 (1930)."""
    charges = []
    for subshell in radial.subshells:
        inner = sum(
            other.electrons
            for other in filled
            if (other.principal, other.l) < (subshell.principal, subshell.l)
        )
        alike = sum(
            other.electrons
            for other in filled
            if (other.principal, other.l) == (subshell.principal, subshell.l)
        )
        charges.append(max(radial.Z - 0.75 * inner - 0.33 * max(alike - 1, 0), 0.5))
    return np.array(charges)


def screened(term: CITerm, radial: Hydrogenic, fillings: Sequence[Sequence[Subshell]]) -> Array:
    """The charges that minimise the lowest energy.

    Each configuration that can be the lowest has a minimum of its own, so there are several starts.
    """
    from scipy.optimize import minimize

    def lowest(charges: Array) -> tuple[float, Array]:
        """With its gradient, by Hellmann and Feynman."""
        found = radial.integrals(charges + 1j * _STEP * np.eye(len(charges)))
        system = term.solve(found[0, :-1].real)
        state = system.vectors[0][:, 0]
        shares = np.r_[term.coefficients(state, state), 1]
        return system.values[0][0] + found[0, -1].real, found.imag @ shares / _STEP

    guesses = [_guess(radial, filling) for filling in fillings[:_MOST_TRIED]]
    guesses.sort(key=lambda charges: lowest(charges)[0])
    starts = [*guesses[:_MOST_STARTS], np.full(len(radial.subshells), float(radial.Z))]
    bounds = [(0.01, 20.0 * radial.Z)] * len(radial.subshells)
    options = {"ftol": 1e-15, "gtol": 1e-7, "maxcor": 30}
    results = [
        minimize(lowest, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        for start in starts
    ]
    best: Array = min(results, key=lambda result: round(result.fun, 8)).x
    return best
