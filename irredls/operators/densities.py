"""Any Uᵏ or V¹ᵏ of one subshell as floats, from one set of one-electron densities."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import product

import numpy as np
from numpy.typing import NDArray

from irredls.engine.few_body import Places, splits
from irredls.engine.rows import dense_rows
from irredls.engine.solver import solved
from irredls.engine.wigner import phase, three_j_square, to_float
from irredls.operators.reduced import UnitTensor
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import orbitals_of
from irredls.vocabulary.term import Convention, TermSymbol

Floats = NDArray[np.float64]

# Beyond f, some 3j symbols are so small that to divide by them would cost too many digits.
MAX_L = 3
_NOISE = 1e-13


class Densities:
    """⟨i|a†_a a_b|j⟩ between the highest-weight states of all repeats of some terms.

    The M_L and M_S of the other n − 1 electrons fix a for each i, so each pair of those has one
    matrix over i and j.
    """

    def __init__(
        self, subshell: Subshell, convention: Convention, terms: Sequence[TermSymbol]
    ) -> None:
        self._l, self._terms = subshell.l, list[TermSymbol]()
        self.places: dict[object, int] = {}  # by the term and the index of the repeat
        by_rest: dict[tuple[int, int], list[tuple[Places, int, Places, Floats]]] = defaultdict(list)
        for term in terms:
            determinants, states = _normalised(subshell, convention, term)
            places, rows_here = (
                len(self._terms) + np.arange(states.shape[1]),
                splits(determinants, 1),
            )
            self.places |= {(term, i): place for i, place in enumerate(places.tolist(), start=1)}
            self._terms += [term] * len(places)
            for bit in set(rows_here.taken[:, 0].tolist()):
                at = rows_here.taken[:, 0] == bit
                left = rows_here.sign[at, None] * states[rows_here.determinant[at]]
                key = term.L - bit // 2, term.two_s - 2 * (bit % 2)
                by_rest[key].append((places, bit, rows_here.rest[at], left))
        self._blocks = []
        for pieces in by_rest.values():
            rests = np.array(sorted({rest for _, _, piece, _ in pieces for rest in piece.tolist()}))
            left, bits = np.zeros((len(rests), len(self._terms))), np.full(len(self._terms), -1)
            for places, bit, rests_of_piece, entries in pieces:
                left[np.ix_(np.searchsorted(rests, rests_of_piece), places)], bits[places] = (
                    entries,
                    bit,
                )
            kept = np.flatnonzero(bits >= 0)
            self._blocks.append((kept, bits[kept], left[:, kept].T @ left[:, kept]))

    def reduced(self, tensor: UnitTensor) -> Floats:
        """Σ ⟨a|t|b⟩⟨i|a†_a a_b|j⟩ over the 3j symbols of the Wigner–Eckart theorem.

        t is the sum of all components, since only one of them connects two given states.
        """
        l, spin = self._l, partial(_wigner_eckart, 2)
        orbits = _wigner_eckart(2 * tensor.k, [(2 * l, 2 * m) for m in range(-l, l + 1)])
        spins = 1.5**0.5 * spin([(1, -1), (1, 1)]) if tensor.spin_rank else np.eye(2)
        one_electron, elements = np.kron(orbits, spins), np.zeros((len(self._terms),) * 2)
        for places, bits, density in self._blocks:
            elements[np.ix_(places, places)] += one_electron[np.ix_(bits, bits)] * density
        symbols = _wigner_eckart(2 * tensor.k, [(2 * L, 2 * L) for L, _ in self._terms])
        two_s = np.array([term.two_s for term in self._terms])
        tops = [(spin, spin) for spin in two_s.tolist()]
        symbols *= spin(tops) if tensor.spin_rank else two_s[:, None] == two_s
        is_kept = (symbols != 0) & (np.abs(elements) > _NOISE)
        return np.divide(elements, symbols, out=np.zeros_like(elements), where=is_kept)


def _normalised(
    subshell: Subshell, convention: Convention, term: TermSymbol
) -> tuple[list[int], Floats]:
    """The determinants of a term's highest-weight states, and those states in columns."""
    orbitals = orbitals_of([subshell])
    vectors = [state.vector for state in solved(subshell, term, convention)]
    keys = sorted(set[int]().union(*vectors))
    weights = [orbitals.weight[key] for key in keys]
    rows = [
        [
            to_float((weight * amplitude * abs(amplitude), norm))
            for weight, amplitude in zip(weights, row, strict=True)
        ]
        for row, norm in zip(dense_rows(vectors, keys), map(orbitals.norm, vectors), strict=True)
    ]
    return keys, np.array(rows).T


def _wigner_eckart(two_k: int, states: Sequence[tuple[int, int]]) -> Floats:
    """(−1)^(j−m) (j k j′; −m m−m′ m′) among states that are given as 2j and 2m."""
    distinct = {state: i for i, state in enumerate(dict.fromkeys(states))}
    symbols = [
        phase((j - m) // 2) * to_float(three_j_square(j, two_k, j2, -m, m - m2, m2))
        for (j, m), (j2, m2) in product(distinct, repeat=2)
    ]
    places = [distinct[state] for state in states]
    return np.reshape(symbols, (len(distinct),) * 2)[np.ix_(places, places)]
