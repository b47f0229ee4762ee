"""Two-electron operators that conserve M_L, M_S and the occupation of each subshell."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations, product

from flint import fmpq

from irredls.engine.wigner import phase, unit_tensor
from irredls.vocabulary.determinant import Orbitals, SpinOrbital, between, bits
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.root import SignedRoot

# ⟨ab|v|cd⟩ on rescaled orbitals, where the first electron goes from c to a.
PairElement = Callable[[SpinOrbital, SpinOrbital, SpinOrbital, SpinOrbital], Fraction]

# A pair's bits, those of the electrons that it passes, and its element with either sign.
_Source = tuple[int, int, tuple[fmpq, fmpq]]


def scalar_product(
    k: int, a: SpinOrbital, b: SpinOrbital, c: SpinOrbital, d: SpinOrbital
) -> SignedRoot:
    """⟨ab|uᵏ·uᵏ|cd⟩ on rescaled orbitals, leaving spin aside.

    uᵏ·uᵏ = Σ (−1)^q uᵏ_q uᵏ_−q: G. Racah, Phys. Rev. 62, 438 (1942).
    """
    rescaling = SignedRoot(Fraction(phase(a.m - c.m) * c.weight * d.weight, a.weight * b.weight))
    return unit_tensor(k, a.l, a.m, c.l, c.m) * unit_tensor(k, b.l, b.m, d.l, d.m) * rescaling


class Interaction:
    """Σ v(i, j) over the pairs with an electron in each of two subshells, as an `RowOperator`.

    v leaves each electron's spin alone. The two subshells may be the same one. Each element is
    ⟨ab|v|cd⟩ − ⟨ab|v|dc⟩ times a fermion sign, by the Slater–Condon rules.
    """

    def __init__(
        self, orbitals: Orbitals, element: PairElement, shells: tuple[int, int] = (0, 0)
    ) -> None:
        self._orbitals = orbitals
        self._element = element
        self._elements: dict[tuple[int, int, int, int], Fraction] = {}
        self._masks = list(map(orbitals.mask, shells))
        self._sources: Memo[tuple[int, int], list[_Source]] = Memo(self._pair_row)

    def __call__(self, determinant: int) -> dict[int, fmpq]:
        row: dict[int, fmpq] = {}
        firsts, seconds = (list(bits(determinant & mask)) for mask in self._masks)
        for pair in combinations(firsts, 2) if firsts == seconds else product(firsts, seconds):
            rest = determinant ^ (1 << pair[0] | 1 << pair[1])
            for other, passed, signed in self._sources[pair]:
                if not rest & other:
                    element, source = signed[(rest & passed).bit_count() & 1], rest | other
                    row[source] = row[source] + element if source in row else element
        return row

    def _pair_row(self, pair: tuple[int, int]) -> list[_Source]:
        """Each pair (c, d) that is scattered to (a, b)."""
        orbitals = self._orbitals
        a, b = orbitals.at[pair[0]], orbitals.at[pair[1]]
        total_m = a.m + b.m
        sources = []
        for m in range(max(-a.l, total_m - b.l), min(a.l, total_m + b.l) + 1):
            for c_up, d_up in sorted({(a.up, b.up), (b.up, a.up)}):
                first = orbitals.bit(a.shell, m, c_up)
                second = orbitals.bit(b.shell, total_m - m, d_up)
                if first <= second:
                    continue
                c, d = orbitals.at[first], orbitals.at[second]
                direct = self._spatial(a, b, c, d) if c.up == a.up else 0
                exchange = self._spatial(a, b, d, c) if d.up == a.up else 0
                if direct != exchange:
                    element = fmpq(*(direct - exchange).as_integer_ratio())
                    passed = between(*pair) ^ between(first, second)
                    sources.append((1 << first | 1 << second, passed, (element, -element)))
        return sources

    def _spatial(self, a: SpinOrbital, b: SpinOrbital, c: SpinOrbital, d: SpinOrbital) -> Fraction:
        key = a.m, b.m, c.m, c.shell
        if key not in self._elements:
            self._elements[key] = self._element(a, b, c, d)
        return self._elements[key]
