"""Matrix elements of one-electron tensor operators, as exact roots."""

from fractions import Fraction
from functools import lru_cache
from math import comb, factorial, prod

from irredls.vocabulary.root import SignedRoot


def phase(exponent: int) -> int:
    return -1 if exponent % 2 else 1


@lru_cache(maxsize=1 << 16)
def three_j(a: int, b: int, c: int, ma: int, mb: int, mc: int) -> SignedRoot:
    """Wigner's 3j symbol for integer arguments, by Racah's sum written in binomials.

    >>> three_j(1, 1, 0, 0, 0, 0)
    -sqrt(1/3)
    """
    sides = (a + b - c, a - b + c, -a + b + c)
    pairs = ((a, ma), (b, mb), (c, mc))
    if ma + mb + mc or min(sides) < 0 or any(abs(m) > j for j, m in pairs):
        return SignedRoot(Fraction(0))
    total = sum(
        phase(z) * comb(sides[0], z) * comb(sides[1], a - ma - z) * comb(sides[2], b + mb - z)
        for z in range(min(sides[0], a - ma, b + mb) + 1)
    )
    square = Fraction(
        prod(factorial(j + m) * factorial(j - m) for j, m in pairs),
        factorial(a + b + c + 1) * prod(map(factorial, sides)),
    )
    return SignedRoot(square) * (phase(a - b - mc) * total)


def unit_tensor(k: int, l: int, m: int, l2: int, m2: int) -> SignedRoot:
    """⟨l m|uᵏ_q|l₂ m₂⟩ with q = m − m₂, for a reduced matrix element of 1."""
    return three_j(l, k, l2, -m, m - m2, m2) * phase(l - m)


def spherical_reduced(k: int, l: int, l2: int) -> SignedRoot:
    """⟨l‖Cᵏ‖l₂⟩, which turns a unit tensor into a spherical harmonic."""
    size = SignedRoot(Fraction((2 * l + 1) * (2 * l2 + 1)))
    return size * three_j(l, k, l2, 0, 0, 0) * phase(l)
