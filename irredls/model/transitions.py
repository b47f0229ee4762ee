"""Squared reduced matrix elements between the levels of one open subshell."""

from collections.abc import Iterator
from math import sqrt

import numpy as np

from irredls.engine.wigner import on_first, on_second, to_float
from irredls.model.intermediate import MixedLevel, Spectrum
from irredls.operators.operator import Parameter, Ranks
from irredls.operators.reduced import Tensor, elements_among
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.term import TermSymbol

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

    def __init__(self, spectrum: Spectrum) -> None:
        self._spectrum, model = spectrum, spectrum.model
        exact = (
            (i, j, Parameter("U", k, ()), square)
            for k in RANKS
            for i, j, square in elements_among(model.basis, Tensor(0, k))
        )
        self._tensors = {each.k: reduced for each, reduced in model.floats(exact).items()}
        self._tables: Memo[tuple[int, int], list[list[list[float]]]] = Memo(self._table)

    def pairs(self, every: bool) -> Iterator[tuple[MixedLevel, MixedLevel, list[float]]]:
        """From the lowest level, or from `every` one, to those above it."""
        levels = self._spectrum.levels
        for position, lower in enumerate(levels if every else levels[:1], start=1):
            for upper in levels[position:]:
                a, b = (lower, upper) if lower.two_j <= upper.two_j else (upper, lower)
                yield lower, upper, self._tables[a.two_j, b.two_j][a.order - 1][b.order - 1]

    def _table(self, two_js: tuple[int, int]) -> list[list[list[float]]]:
        model, (bras, kets) = self._spectrum.model, map(self._spectrum.states.__getitem__, two_js)
        same = bras.places[:, None] == kets.places
        operators = [
            model.projected(Ranks(0, k, k), self._tensors[k], *two_js)
            if k in self._tensors and two_js[1] - two_js[0] <= 2 * k <= sum(two_js)
            else 0.0 * same
            for k in RANKS
        ]
        dipoles = np.array([_dipole(term, *two_js) for term in model.terms])
        operators.append(same * dipoles[model.term_of[kets.places]])
        squares = [(bras.vectors.T @ operator @ kets.vectors) ** 2 for operator in operators]
        table: list[list[list[float]]] = np.round(np.stack(squares, axis=-1), _DECIMALS).tolist()
        return table
