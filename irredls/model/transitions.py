"""Squared reduced matrix elements between the levels of one open subshell."""

from collections.abc import Iterator
from math import sqrt

import numpy as np

from irredls.engine.wigner import on_first, on_second
from irredls.model.intermediate import Floats, MixedLevel, Spectrum, to_float
from irredls.operators.reduced import Tensor, reduced_elements, vanishes
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.term import Convention, TermSymbol

RANKS = (2, 4, 6)
_DECIMALS = 12


def _dipole(term: TermSymbol, two_j: int, two_j2: int) -> float:
    """⟨L S J‖L + 2S‖L S J′⟩, with ⟨j‖j‖j⟩ = √(j(j+1)(2j+1)): Edmonds, equation 5.4.3."""
    two_l, two_s = 2 * term.L, term.two_s
    orbital, spin = (sqrt(j * (j + 1) * (j + 2)) / 2 for j in (two_l, two_s))
    orbital *= to_float(on_first(two_l, two_s, two_j, two_l, two_j2, 2))
    return orbital + 2 * spin * to_float(on_second(two_l, two_s, two_j, two_s, two_j2, 2))


class Strengths:
    """⟨ψJ‖Uᵏ‖ψ′J′⟩² for each of `RANKS`, then ⟨ψJ‖L + 2S‖ψ′J′⟩².

    B. R. Judd, Phys. Rev. 127, 750 (1962); G. S. Ofelt, J. Chem. Phys. 37, 511 (1962).
    """

    def __init__(self, spectrum: Spectrum, convention: Convention) -> None:
        self._spectrum = spectrum
        self._terms = [part.term for part in spectrum.parts]
        self._tensors = [self._in_multiplets(Tensor(0, k), convention) for k in RANKS]
        self._tables: Memo[tuple[int, int], list[list[list[float]]]] = Memo(self._table)

    def pairs(self, every: bool) -> Iterator[tuple[MixedLevel, MixedLevel, list[float]]]:
        """From the lowest level, or from `every` one, to those above it."""
        levels = self._spectrum.levels
        for position, lower in enumerate(levels if every else levels[:1], start=1):
            for upper in levels[position:]:
                a, b = (lower, upper) if lower.two_j <= upper.two_j else (upper, lower)
                yield lower, upper, self._tables[a.two_j, b.two_j][a.order - 1][b.order - 1]

    def _in_multiplets(
        self, tensor: Tensor, convention: Convention
    ) -> tuple[Floats, list[tuple[int, int]]]:
        """The reduced matrix in L, and the pairs of terms between which it is not zero."""
        spectrum, pairs = self._spectrum, []
        [subshell], tree = spectrum.configuration.active, spectrum.parts[0].tree
        place = {
            (part.term, tree.repeat or number): i
            for i, (part, number) in enumerate(spectrum.repeats)
        }
        matrix = np.zeros((len(place), len(place)))
        for a, bra in enumerate([] if vanishes(subshell, tensor) else self._terms):
            for b, ket in enumerate(self._terms):
                found = (
                    reduced_elements(subshell, convention, tensor, bra, ket)
                    if tensor.connects(bra, ket)
                    else []
                )
                pairs += [(a, b)] if found else []
                for i, j, square in found:
                    if (bra, i) in place and (ket, j) in place:
                        matrix[place[bra, i], place[ket, j]] = to_float(square)
        return matrix, pairs

    def _table(self, two_js: tuple[int, int]) -> list[list[list[float]]]:
        (two_j, two_j2), terms, term_of = two_js, self._terms, self._spectrum.term_of
        bras, kets = (self._spectrum.states[each] for each in two_js)
        has_j, has_j2 = ([each in term.two_j_values for term in terms] for each in two_js)
        own = np.ix_(bras.places, kets.places)
        by_terms = np.ix_(term_of[bras.places], term_of[kets.places])
        operators = []
        for k, (reduced, pairs) in zip(RANKS, self._tensors, strict=True):
            factors = np.zeros((len(terms), len(terms)))
            for a, b in pairs if two_j2 - two_j <= 2 * k <= two_j2 + two_j else ():
                if has_j[a] and has_j2[b]:
                    square = on_first(
                        2 * terms[a].L, terms[a].two_s, two_j, 2 * terms[b].L, two_j2, 2 * k
                    )
                    factors[a, b] = to_float(square)
            operators.append(reduced[own] * factors[by_terms])
        dipoles = np.array([_dipole(term, two_j, two_j2) for term in terms])
        operators.append(np.diag(dipoles[term_of])[own])
        squares = [(bras.vectors.T @ operator @ kets.vectors) ** 2 for operator in operators]
        table: list[list[list[float]]] = np.round(np.stack(squares, axis=-1), _DECIMALS).tolist()
        return table
