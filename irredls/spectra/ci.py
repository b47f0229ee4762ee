"""The energies of one term in several configurations, for given or screened integrals."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from irredls.operators.ci_matrix import CIMatrix
from irredls.spectra.arrays import Array
from irredls.spectra.eigensystem import Eigensystem
from irredls.spectra.radial import Radial
from irredls.vocabulary.configuration import Subshell

_STEP = 1e-20  # imaginary, so that no difference is taken
_MOST_STARTS, _MOST_TRIED = 3, 24


class CITerm:
    """No matrix is kept for each integral: they are summed into one for each hop first."""

    def __init__(self, mixing: CIMatrix) -> None:
        self._mixing = mixing
        kets = [
            np.array(x.rows, float) / np.sqrt(np.array(x.norms, float))[:, None]
            for x in mixing.states
        ]
        weights = np.array([each for own in mixing.states for each in own.weights], float)
        self._kets = sparse.csr_array(sparse.block_diag(list(map(sparse.coo_array, kets))))
        self._bras = sparse.csr_array(self._kets * weights)
        units = np.array(list(map(float, mixing.units)))
        self._shares = sparse.csr_array(
            (
                mixing.share_values.astype(float) * units[mixing.share_integrals],
                (mixing.share_hops, mixing.share_integrals),
            ),
            (mixing.hop_count, len(units)),
        )

    def matrix(self, integrals: Array) -> Array:
        own, size = self._mixing, self._kets.shape[1]
        values = own.signs * (self._shares @ integrals)[own.hops]
        between = sparse.csr_array((values, (own.bras, own.kets)), (size, size))
        matrix: Array = (self._bras @ between @ self._kets.T).toarray()
        return matrix

    def solve(self, integrals: Array) -> Eigensystem:
        return Eigensystem([self.matrix(integrals)], from_lowest=False)

    def coefficients(self, bra: Array, ket: Array) -> Array:
        """Each integral's coefficient between two mixtures of the states."""
        own = self._mixing
        products = own.signs * (bra @ self._bras)[own.bras] * (ket @ self._kets)[own.kets]
        coefficients: Array = np.bincount(own.hops, products, own.hop_count) @ self._shares
        return coefficients

    def used(self) -> Array:
        """Whether each integral has an element at all. Two vectors with no pattern tell."""
        bra, ket = np.random.default_rng(0).uniform(1, 2, (2, self._kets.shape[0]))
        return np.abs(self.coefficients(bra, ket)) > 1e-9 * len(bra)


def _guess(radial: Radial, filled: Sequence[Subshell]) -> Array:
    """Roughly Slater's rules: Phys. Rev. 36, 57 (1930)."""
    charges = []
    for own in radial.subshells:
        inner = sum(x.electrons for x in filled if (x.principal, x.l) < (own.principal, own.l))
        alike = sum(x.electrons for x in filled if (x.principal, x.l) == (own.principal, own.l))
        charges.append(max(radial.Z - 0.75 * inner - 0.33 * max(alike - 1, 0), 0.5))
    return np.array(charges)


def screened(term: CITerm, radial: Radial, fillings: Sequence[Sequence[Subshell]]) -> Array:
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

    guesses = [_guess(radial, each) for each in fillings[:_MOST_TRIED]]
    guesses.sort(key=lambda charges: lowest(charges)[0])
    starts = [*guesses[:_MOST_STARTS], np.full(len(radial.subshells), float(radial.Z))]
    bounds = [(0.01, 20.0 * radial.Z)] * len(radial.subshells)
    options = {"ftol": 1e-15, "gtol": 1e-7, "maxcor": 30}
    results = [
        minimize(lowest, x, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        for x in starts
    ]
    best: Array = min(results, key=lambda result: round(result.fun, 8)).x
    return best
