"""The lowering operators, and the multiplets that they span."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from math import comb, gcd, lcm

from irredls.vocabulary.determinant import (
    ORBITAL_HOP,
    SPIN_FLIP,
    Orbitals,
    Vector,
    bits,
    free_to_drop,
    primitive,
)
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.term import TermSymbol, triangle

# The image of each determinant, as (determinant, factor) pairs.
Moves = Memo[int, list[tuple[int, int]]]


class Lowering:
    """L₋, S₋ and J₋ = L₋ + S₋ on rescaled orbitals.

    l₋|m⟩ = √((l+m)(l−m+1)) |m−1⟩ (Edmonds, Angular Momentum in Quantum Mechanics, section 2.3)
    becomes l₋ e(m) = (l−m+1) e(m−1) for e(m) = √C(2l, l−m) |m⟩. The J of a relativistic level is
    carried as a spin, so there S₋ is J₋.
    """

    def __init__(self, orbitals: Orbitals) -> None:
        self._orbitals = orbitals
        self.L: Moves = Memo(self._orbital_moves)
        self.S: Moves = self.L if orbitals.relativistic else Memo(self._spin_moves)
        self.J: Moves = self.L if orbitals.relativistic else Memo(lambda d: self.L[d] + self.S[d])

    def _orbital_moves(self, determinant: int) -> list[tuple[int, int]]:
        moves = []
        for bit in bits(free_to_drop(determinant, 2)):
            orbital = self._orbitals.at[bit]
            if orbital.height:
                factor = orbital.depth + 1
                passes_electron = determinant >> (bit - 1) & 1
                target = determinant ^ (ORBITAL_HOP << (bit - 2))
                moves.append((target, -factor if passes_electron else factor))
        return moves

    def _spin_moves(self, determinant: int) -> list[tuple[int, int]]:
        ups = (bit for bit in bits(free_to_drop(determinant, 1)) if bit % 2)
        return [(determinant ^ (SPIN_FLIP << (bit - 1)), 1) for bit in ups]


lowering_of = lru_cache(maxsize=16)(Lowering)


def apply(moves: Moves, vector: Vector, divisor: int = 1) -> Vector:
    image: Vector = defaultdict(int)
    for determinant, amplitude in vector.items():
        for target, factor in moves[determinant]:
            image[target] += factor * amplitude
    return {determinant: summed // divisor for determinant, summed in image.items() if summed}


def descend(moves: Moves, vector: Vector, steps: int) -> Iterator[Vector]:
    """A state and the `steps` below it, each up to a positive factor."""
    yield vector
    for _ in range(steps):
        vector = primitive(apply(moves, vector))
        yield vector


class Multiplet:
    """A highest-weight state ψ, with the states below it built on demand and kept."""

    def __init__(self, orbitals: Orbitals, term: TermSymbol, highest: Vector) -> None:
        self.orbitals = orbitals
        self.term = term
        self.highest = highest
        self._lowered = [[highest]]

    def lowered(self, i: int, j: int = 0) -> Vector:
        """L₋ⁱ S₋ʲ ψ / (i! j!), which has integer entries."""
        lowering, by_spin = lowering_of(self.orbitals), self._lowered
        while len(by_spin) <= j:
            by_spin.append([apply(lowering.S, by_spin[-1][0], len(by_spin))])
        chain = by_spin[j]
        while len(chain) <= i:
            chain.append(apply(lowering.L, chain[-1], len(chain)))
        return chain[i]


@lru_cache(maxsize=4096)
def clebsch_gordan(two_a: int, two_b: int, two_total: int) -> list[tuple[int, int, int]]:
    """Clebsch–Gordan coefficients for the states of `Multiplet.lowered`, up to a positive factor.

    The highest-weight state of the total is Σ c·(a lowered i times)(b lowered j times) over the
    (i, j, c) returned. J₊ = 0 gives c(i+1) (2a − i) = −c(i) (2b − j + 1), and c > 0 at i = 0 is
    Condon and Shortley's phase.

    >>> clebsch_gordan(1, 1, 0)
    [(0, 1, 1), (1, 0, -1)]
    """
    if two_total not in triangle(two_a, two_b):
        return []
    steps = (two_a + two_b - two_total) // 2
    # c(i) ∝ C(2a − i, j) C(2b − j, i)/C(steps, i), and the last of these divides lcm(1 … steps).
    factors = [comb(two_a, steps) * lcm(*range(1, steps + 1))]
    for i in range(steps):
        factors.append(-factors[-1] * (two_b - steps + i + 1) // (two_a - i))
    common = gcd(*factors)
    return [(i, steps - i, factor // common) for i, factor in enumerate(factors)]
