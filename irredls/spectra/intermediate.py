"""Levels in intermediate coupling: floating-point eigenvectors of the exact matrices."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import islice
from math import floor, log10
from typing import NamedTuple

import numpy as np

from irredls.basis.fine_structure import lande_g
from irredls.engine.few_body import Places
from irredls.operators.densities import Floats
from irredls.operators.operator import Parameter
from irredls.planning.selection import Repeat
from irredls.spectra.model import Model
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention, TermSymbol

# Relative to the largest energy. What lies closer than this is taken as degenerate.
_DIGITS = 12
SMALLEST_SHOWN_WEIGHT, _MAJOR_WEIGHT = 0.01, 0.15


class MixedLevel(NamedTuple):
    two_j: int
    order: int  # 1 for the lowest of its J
    energy: float
    g: float | None
    components: list[tuple[Repeat, float]]  # the leading one, then the others of 1% or more
    major: list[TermSymbol]  # the terms of which it holds 15% or more, over all their repeats
    primes: int = 0  # how many lower levels have its leading component and J

    def name(self, convention: Convention) -> str:
        (part, number), _ = self.components[0]
        index = str(number) * (part.repeats > 1)
        return f"{part.term.symbol(convention)}{index}_{half(self.two_j)}" + "'" * self.primes


class JStates(NamedTuple):
    places: Places  # of the multiplets that have this J
    energies: Floats
    vectors: Floats  # in columns


class Spectrum:
    """All levels of one configuration."""

    def __init__(self, model: Model, values: Mapping[Parameter, float]) -> None:
        self.model, hamiltonian = model, model.hamiltonian(values)
        solved = {
            two_j: JStates(model.places[two_j], *np.linalg.eigh(hamiltonian(two_j)))
            for two_j in model.two_j_values
        }
        self.states = _settled(solved, from_lowest=not model.from_average)

    @cached_property
    def levels(self) -> list[MixedLevel]:
        """By energy. Degenerate ones are in the order of J, and then of the rows."""
        found = [level for two_j in self.states for level in self._levels_of(two_j)]
        return sorted(found, key=lambda level: (level.energy, level.two_j, level.order))

    def _levels_of(self, two_j: int) -> Iterator[MixedLevel]:
        """g is Σ weight · Landé's g, since L + 2S is diagonal in the multiplets."""
        places, energies, vectors = self.states[two_j]
        by_term = np.array([float(lande_g(term, two_j) or 0) for term in self.model.terms])
        factors = np.round(by_term[self.model.term_of[places]] @ vectors**2, _DIGITS) + 0.0
        weights = np.round(vectors.T**2, _DIGITS - 2)
        is_shown = weights >= SMALLEST_SHOWN_WEIGHT
        is_shown[np.arange(len(places)), weights.argmax(axis=1)] = True
        rows, columns = np.nonzero(is_shown)
        columns = columns[np.lexsort((-weights[is_shown], rows))]
        repeats = map(self.model.repeats.__getitem__, places[columns].tolist())
        shown = zip(repeats, weights[rows, columns].tolist(), strict=True)
        terms, starts = np.unique(self.model.term_of[places], return_index=True)
        is_major = np.add.reduceat(weights, starts, axis=1) >= _MAJOR_WEIGHT
        taken: Counter[tuple[TermSymbol, int]] = Counter()
        for row, count in enumerate(is_shown.sum(axis=1).tolist()):
            components = list(islice(shown, count))
            leading = components[0][0].part.term, components[0][0].number
            major = [self.model.terms[term] for term in terms[is_major[row]].tolist()]
            g, energy = float(factors[row]) if two_j else None, float(energies[row])
            yield MixedLevel(two_j, row + 1, energy, g, components, major, taken[leading])
            taken[leading] += 1


def settled_energies(energies: Floats, from_lowest: bool) -> Floats:
    """Rounded, with one value for those that are degenerate, whatever the rounding errors are."""
    ordered = np.sort(energies)
    scale = float(np.abs(ordered).max()) or 1.0
    starts = ordered[np.diff(ordered, prepend=-np.inf) > scale * 10.0**-_DIGITS]
    places, zero = _DIGITS - floor(log10(scale)) - 1, starts[0] if from_lowest else 0.0
    rounded = np.array([round(each, places) + 0.0 for each in (starts - zero).tolist()])
    return rounded[np.searchsorted(starts, energies, side="right") - 1]


def _settled(solved: dict[int, JStates], from_lowest: bool) -> dict[int, JStates]:
    """Degenerate levels also get a definite basis."""
    everything = settled_energies(
        np.concatenate([x.energies for x in solved.values()]), from_lowest
    )
    settled = {}
    for two_j, (own, _, vectors) in solved.items():
        energies, everything = np.split(everything, [len(own)])
        for shared in set(energies[1:][np.diff(energies) == 0].tolist()):
            vectors[:, energies == shared] = _nearest_to_multiplets(vectors[:, energies == shared])
        settled[two_j] = JStates(own, energies, vectors)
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
