"""Levels in intermediate coupling: floating-point eigenvectors of the exact matrices."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import floor, log10, sqrt
from typing import NamedTuple

import numpy as np
from flint import fmpq_mat
from numpy.typing import NDArray

from irredls.engine.wigner import Square
from irredls.operators.integrals import Parameter
from irredls.operators.spin_orbit import Repeat, level_factor, reduced_spin_orbit, repeats_of
from irredls.planning.selection import Part
from irredls.states.levels import lande_g
from irredls.vocabulary.term import Convention

Floats = NDArray[np.float64]

# Relative to the largest energy. What lies closer than this is taken as degenerate.
_DIGITS = 12
_SMALLEST_SHOWN_WEIGHT = 0.01


def to_float(square: Square) -> float:
    p, q = square
    return sqrt(p / q) if p >= 0 else -sqrt(-p / q)


class MixedLevel(NamedTuple):
    two_j: int
    order: int  # 1 for the lowest of its J
    energy: float
    g: float | None
    components: list[tuple[Repeat, float]]  # the leading one, then the others of 1% or more


class JStates(NamedTuple):
    places: list[int]  # of the multiplets that have this J
    energies: Floats
    vectors: Floats  # in columns


class Spectrum:
    """All levels of one configuration.

    `matrices` are each term's exact M with H·xᵢ = Σ Mᵢⱼ xⱼ, with the norms of its states.
    """

    def __init__(
        self,
        parts: Sequence[Part],
        matrices: Sequence[tuple[fmpq_mat, list[int]]],
        values: Mapping[Parameter, Fraction],
        convention: Convention,
        from_lowest: bool,
    ) -> None:
        self.configuration = parts[0].configuration
        self.parts, self.repeats = parts, repeats_of(parts)
        self.term_of = np.repeat(np.arange(len(parts)), [part.repeats for part in parts])
        coulomb = _coulomb(matrices, from_lowest)
        reduced = np.zeros_like(coulomb)
        zetas = {parameter: float(value) for parameter, value in values.items()}
        for i, j, zeta, square in reduced_spin_orbit(self.repeats, convention):
            reduced[i, j] += zetas[zeta] * to_float(square)
        coupled = {(self.term_of[i], self.term_of[j]) for i, j in np.argwhere(reduced).tolist()}
        solved = {}
        for two_j in sorted({two_j for part in parts for two_j in part.term.two_j_values}):
            has_j = [two_j in part.term.two_j_values for part in parts]
            places = [i for i, term in enumerate(self.term_of) if has_j[term]]
            factors = np.zeros((len(parts), len(parts)))
            for a, b in coupled:
                if has_j[a] and has_j[b]:
                    factors[a, b] = to_float(level_factor(parts[a].term, parts[b].term, two_j))
            own, terms = np.ix_(places, places), self.term_of[places]
            matrix = coulomb[own] + reduced[own] * factors[np.ix_(terms, terms)]
            solved[two_j] = JStates(places, *np.linalg.eigh(matrix, UPLO="U"))
        self.states = _settled(solved, from_lowest)

    @cached_property
    def levels(self) -> list[MixedLevel]:
        """By energy. Degenerate ones are in the order of J, and then of the rows."""
        found = [level for two_j in self.states for level in self._levels_of(two_j)]
        return sorted(found, key=lambda level: (level.energy, level.two_j, level.order))

    def _levels_of(self, two_j: int) -> Iterator[MixedLevel]:
        """g is Σ weight · Landé's g, since L + 2S is diagonal in the multiplets."""
        places, energies, vectors = self.states[two_j]
        by_term = np.array([float(lande_g(part.term, two_j) or 0) for part in self.parts])
        factors = np.round(by_term[self.term_of[places]] @ vectors**2, _DIGITS) + 0.0
        for order, weights in enumerate(np.round(vectors.T**2, _DIGITS - 2), start=1):
            ranked = np.argsort(-weights, kind="stable")
            shown = ranked[: max(1, int(np.sum(weights >= _SMALLEST_SHOWN_WEIGHT)))]
            components = [(self.repeats[places[i]], float(weights[i])) for i in shown]
            g = float(factors[order - 1]) if two_j else None
            yield MixedLevel(two_j, order, float(energies[order - 1]), g, components)


def _coulomb(matrices: Sequence[tuple[fmpq_mat, list[int]]], from_lowest: bool) -> Floats:
    """The upper triangle. A shift of all terms is taken out exactly, so that it costs no digits."""
    shift = matrices[0][0][0, 0] if from_lowest else 0
    size, start = sum(len(norms) for _, norms in matrices), 0
    upper = np.zeros((size, size))
    for matrix, norms in matrices:
        for i, norm in enumerate(norms):
            for j in range(i, len(norms)):
                x = matrix[i, j] - shift if i == j else matrix[i, j]
                p, q = int(x.p), int(x.q)
                upper[start + i, start + j] = (
                    p / q if i == j else to_float((p * abs(p) * norms[j], q * q * norm))
                )
        start += len(norms)
    return upper


def _settled(solved: dict[int, JStates], from_lowest: bool) -> dict[int, JStates]:
    """Give degenerate levels one energy and a definite basis, whatever the rounding errors are."""
    everything = np.sort(np.concatenate([each.energies for each in solved.values()]))
    scale = float(np.abs(everything).max()) or 1.0
    starts = everything[np.diff(everything, prepend=-np.inf) > scale * 10.0**-_DIGITS]
    places = _DIGITS - floor(log10(scale)) - 1
    zero = starts[0] if from_lowest else 0.0
    rounded = np.array([round(float(each - zero), places) + 0.0 for each in starts])
    settled = {}
    for two_j, (own, energies, vectors) in solved.items():
        cluster = np.searchsorted(starts, energies, side="right") - 1
        for shared in set(cluster[1:][np.diff(cluster) == 0].tolist()):
            vectors[:, cluster == shared] = _nearest_to_multiplets(vectors[:, cluster == shared])
        settled[two_j] = JStates(own, rounded[cluster], vectors)
    return settled


def _nearest_to_multiplets(span: Floats) -> Floats:
    """Project the multiplet that lies most within the space, take that out, and go on."""
    picked = {}
    for _ in range(span.shape[1]):
        weights = np.round(np.sum(span**2, axis=1), 8)
        best = int(np.argmax(weights))
        direction = span[best] / np.linalg.norm(span[best])
        picked[best] = span @ direction
        span = span - np.outer(picked[best], direction)
    return np.column_stack([picked[place] for place in sorted(picked)])
