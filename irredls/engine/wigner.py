"""Wigner's symbols and the Wigner–Eckart theorem, as exact roots.

The phases are those of A. R. Edmonds, Angular Momentum in Quantum Mechanics (1957). Arguments whose
names begin with `two_`, and all those of the symbols, are doubled, so that halves are integers.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import comb, factorial, gcd, isqrt, lcm, prod, sqrt

from irredls.vocabulary.root import SignedRoot

# (p, q) for sign(p)·√(|p|/q), not in lowest terms: quicker than a `SignedRoot` in long loops.
Square = tuple[int, int]


def phase(exponent: int) -> int:
    return -1 if exponent % 2 else 1


def root_of(square: Square) -> SignedRoot:
    return SignedRoot(Fraction(*square))


def times(*roots: SignedRoot) -> Square:
    ratios = [root.signed_square.as_integer_ratio() for root in roots]
    return prod(p for p, _ in ratios), prod(q for _, q in ratios)


def in_one_unit(squares: Sequence[Square]) -> tuple[SignedRoot, list[int]]:
    """Roots whose ratios are rational, as one root times the smallest integers.

    >>> in_one_unit([(8, 3), (0, 1), (-6, 1)])
    (sqrt(2/3), [2, 0, -3])
    """
    scale = lcm(*(q for p, q in squares if p))
    whole = [p * scale // q for p, q in squares]
    common = gcd(*whole) or 1
    factors = [isqrt(abs(integer) // common) * (1 if integer > 0 else -1) for integer in whole]
    if any(
        root * abs(root) * common != integer for root, integer in zip(factors, whole, strict=True)
    ):
        raise ArithmeticError("the roots have no common radical")
    return root_of((common, scale)), factors


def product_of(*squares: Square) -> Square:
    return prod(p for p, _ in squares), prod(q for _, q in squares)


def sum_of(squares: Sequence[Square]) -> Square:
    """Of roots whose ratios are rational, as those in any one matrix element are.

    >>> root_of(sum_of([(8, 3), (-2, 3)]))
    sqrt(2/3)
    """
    terms = [square for square in squares if square[0]]
    if len(terms) < 2:
        return terms[0] if terms else (0, 1)
    unit, factors = in_one_unit(terms)
    p, q = unit.signed_square.as_integer_ratio()
    return p * sum(factors) * abs(sum(factors)), q


def to_float(square: Square) -> float:
    p, q = square
    return sqrt(p / q) if p >= 0 else -sqrt(-p / q)


@lru_cache(maxsize=1 << 14)
def _inverse_triangle(a: int, b: int, c: int) -> int:
    """1/Δ² = (a+b+c+1)! / [(a+b−c)! (a−b+c)! (−a+b+c)!], or 0 if there is no such triangle."""
    if (a + b + c) % 2 or not abs(a - b) <= c <= a + b:
        return 0
    total = (a + b + c) // 2
    return (total + 1) * comb(total, a) * comb(a, total - b)


@lru_cache(maxsize=1 << 16)
def three_j(a: int, b: int, c: int, ma: int, mb: int, mc: int) -> SignedRoot:
    return root_of(three_j_square(a, b, c, ma, mb, mc))


def three_j_square(a: int, b: int, c: int, ma: int, mb: int, mc: int) -> Square:
    """(a b c; ma mb mc), by Racah's sum written in binomials.

    It is (−1)^(a−b−mc) Δ √[Π (j+m)!(j−m)!] Σ (−1)^z C(x, z) C(y, a−ma−z) C(w, b+mb−z) / (x! y! w!)
    with x = a+b−c, y = a−b+c and w = −a+b+c: G. Racah, Phys. Rev. 62, 438 (1942).

    >>> three_j(2, 2, 0, 0, 0, 0), three_j(1, 1, 2, 1, 1, -2)
    (-sqrt(1/3), -sqrt(1/3))
    """
    pairs = ((a, ma), (b, mb), (c, mc))
    triangle = _inverse_triangle(a, b, c)
    if ma + mb + mc or not triangle or any(abs(m) > j or (j + m) % 2 for j, m in pairs):
        return 0, 1
    x, y, w = ((a + b + c) // 2 - j for j in (c, b, a))
    first, second = (a - ma) // 2, (b + mb) // 2
    total = phase((a - b - mc) // 2) * sum(
        phase(z) * comb(x, z) * comb(y, first - z) * comb(w, second - z)
        for z in range(max(0, first - y, second - w), min(x, first, second) + 1)
    )
    # (j+m)!(j−m)! = (2j)!/C(2j, j+m), and the factorials that are left make binomials too.
    above = comb(a, x) * comb(b, x) * comb(c, y)
    below = prod(comb(j, (j + m) // 2) for j, m in pairs) * triangle
    return total * abs(total) * above, below


@lru_cache(maxsize=1 << 16)
def six_j(a: int, b: int, c: int, d: int, e: int, f: int) -> Square:
    """{a b c; d e f} = Π Δ · Σ (−1)^z (z+1)! / [Π (z − triad)! Π (tetrad − z)!]: Racah (1942).

    >>> root_of(six_j(1, 1, 2, 1, 1, 0))
    sqrt(1/4)
    """
    triangle = _inverse_triangle
    below = triangle(a, b, c) * triangle(a, e, f) * triangle(d, b, f) * triangle(d, e, c)
    if not below:
        return 0, 1
    t1, t2, t3, t4 = (a + b + c) // 2, (a + e + f) // 2, (d + b + f) // 2, (d + e + c) // 2
    q1, q2, q3 = (a + b + d + e) // 2, (a + c + d + f) // 2, (b + c + e + f) // 2
    total = 0
    for z in range(max(t1, t2, t3, t4), min(q1, q2, q3) + 1):
        parts = z - t1, z - t2, z - t3, z - t4, q1 - z, q2 - z, q3 - z
        total += phase(z) * (factorial(z + 1) // prod(map(factorial, parts)))
    return total * abs(total), below


def nine_j(a: int, b: int, c: int, d: int, e: int, f: int, g: int, h: int, i: int) -> Square:
    """{a b c; d e f; g h i} = Σ (−1)^2x (2x+1) {a b c; f i x}{d e f; b x h}{g h i; x a d}."""
    xs = range(max(abs(a - i), abs(b - f), abs(d - h)), min(a + i, b + f, d + h) + 1, 2)
    return sum_of(
        [
            product_of(
                (phase(triad) * (triad + 1) ** 2, 1),
                six_j(a, b, c, f, i, triad),
                six_j(d, e, f, b, triad, h),
                six_j(g, h, i, triad, a, d),
            )
            for triad in xs
        ]
    )


def on_first(j1: int, j2: int, total: int, j1_ket: int, total_ket: int, k: int) -> Square:
    """⟨j₁ j₂ J‖Tᵏ(1)‖j₁′ j₂ J′⟩/⟨j₁‖Tᵏ‖j₁′⟩, with all arguments doubled.

    It is (−1)^(j₁+j₂+J′+k) √((2J+1)(2J′+1)) {j₁ J j₂; J′ j₁′ k}: Edmonds, equation 7.1.7.
    """
    p, q = six_j(j1, total, j2, total_ket, j1_ket, k)
    return phase((j1 + j2 + total_ket + k) // 2) * (total + 1) * (total_ket + 1) * p, q


def on_second(j1: int, j2: int, total: int, j2_ket: int, total_ket: int, k: int) -> Square:
    """⟨j₁ j₂ J‖Tᵏ(2)‖j₁ j₂′ J′⟩/⟨j₂‖Tᵏ‖j₂′⟩, with all arguments doubled.

    It is (−1)^(j₁+j₂′+J+k) √((2J+1)(2J′+1)) {j₂ J j₁; J′ j₂′ k}: Edmonds, equation 7.1.8.
    """
    p, q = six_j(j2, total, j1, total_ket, j2_ket, k)
    return phase((j1 + j2_ket + total + k) // 2) * (total + 1) * (total_ket + 1) * p, q


def wigner_eckart(two_j: int, two_m: int, two_k: int, two_j2: int, two_m2: int) -> SignedRoot:
    """⟨j m|Tᵏ_q|j₂ m₂⟩/⟨j‖Tᵏ‖j₂⟩ = (−1)^(j−m) (j k j₂; −m q m₂): Edmonds, equation 5.4.1."""
    symbol = three_j(two_j, two_k, two_j2, -two_m, two_m - two_m2, two_m2)
    return -symbol if (two_j - two_m) % 4 else symbol


def unit_tensor(k: int, l: int, m: int, l2: int, m2: int) -> SignedRoot:
    """⟨l m|uᵏ_q|l₂ m₂⟩ with q = m − m₂, for a reduced matrix element of 1."""
    return wigner_eckart(2 * l, 2 * m, 2 * k, 2 * l2, 2 * m2)


@lru_cache(maxsize=1024)
def spherical_reduced(k: int, l: int, l2: int) -> SignedRoot:
    """⟨l‖Cᵏ‖l₂⟩ = (−1)^l √((2l+1)(2l₂+1)) (l k l₂; 0 0 0), with Edmonds's phase."""
    size = SignedRoot(Fraction((2 * l + 1) * (2 * l2 + 1)))
    return size * three_j(2 * l, 2 * k, 2 * l2, 0, 0, 0) * phase(l)
