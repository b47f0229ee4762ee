"""Numbers of the form ±√(p/q), which every coefficient has."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import gcd, isqrt
from typing import TYPE_CHECKING

from flint import fmpz

from irredls.vocabulary.numbers import digits

if TYPE_CHECKING:
    import sympy

_SMALL_PRIMES = int(fmpz.primorial_ui(fmpz(4096)))


@dataclass(frozen=True, slots=True, repr=False)
class SignedRoot:
    """The exact number x with x·|x| = `signed_square`.

    >>> x = SignedRoot(Fraction(-3, 11))
    >>> str(x), float(x), x.sign, x.square
    ('-sqrt(3/11)', -0.5222329678670935, -1, Fraction(3, 11))
    """

    signed_square: Fraction

    @property
    def sign(self) -> int:
        return (self.signed_square > 0) - (self.signed_square < 0)

    @property
    def square(self) -> Fraction:
        return abs(self.signed_square)

    def __mul__(self, other: SignedRoot | Fraction | int) -> SignedRoot:
        if isinstance(other, SignedRoot):
            return SignedRoot(self.signed_square * other.signed_square)
        if isinstance(other, Fraction | int):
            square = other * other
            return SignedRoot(self.signed_square * (square if other > 0 else -square))
        return NotImplemented

    __rmul__ = __mul__

    def __neg__(self) -> SignedRoot:
        return SignedRoot(-self.signed_square)

    def __bool__(self) -> bool:
        return bool(self.signed_square)

    def __float__(self) -> float:
        return self.sign * nearest_root(*self.square.as_integer_ratio())

    def __str__(self) -> str:
        p, q = self.square.as_integer_ratio()
        return ("-" if self.sign < 0 else "") + root_text(digits(p), digits(q))

    __repr__ = __str__

    def to_sympy(self) -> sympy.Expr:
        import sympy

        rational, radicand = simplified(self)
        return sympy.Rational(*rational.as_integer_ratio()) * sympy.sqrt(radicand)


def root_text(numerator: str, denominator: str) -> str:
    """The spelling of a positive coefficient in CSV and JSON."""
    return f"sqrt({numerator})" if denominator == "1" else f"sqrt({numerator}/{denominator})"


def nearest_root(p: int, q: int) -> float:
    """The double nearest to √(p/q). `math.sqrt(p / q)` would round twice, and can underflow."""
    shift = max(0, 58 + (q.bit_length() - p.bit_length()) // 2)
    scaled, rest = divmod(p << 2 * shift, q)
    root = isqrt(scaled)
    # An odd last bit tells the one rounding below that the true root lies beyond `root`.
    if rest or root * root != scaled:
        root |= 1
    return root / (1 << shift)


@lru_cache(maxsize=4096)
def split_square(number: int) -> tuple[int, int]:
    """(a, b) with √number = a√b, found by small primes and a square test, never by factoring.

    >>> split_square(5544)
    (6, 154)
    """
    if number == 0:
        return 0, 1
    outside = inside = 1
    primes = gcd(number, _SMALL_PRIMES)
    while primes > 1:
        number //= primes
        twice = gcd(number, primes)
        number //= twice
        outside *= twice
        inside *= primes // twice
        primes = gcd(number, twice)
    root = isqrt(number)
    return (outside * root, inside) if root * root == number else (outside, inside * number)


def simplified(root: SignedRoot) -> tuple[Fraction, int]:
    """(r, b) with root = r√b."""
    above, radicand_above = split_square(root.square.numerator)
    below, radicand_below = split_square(root.square.denominator)
    return Fraction(root.sign * above, below * radicand_below), radicand_above * radicand_below


def rational_value(root: SignedRoot) -> Fraction:
    """The value of a root that is known to be rational."""
    p, q = root.square.as_integer_ratio()
    value = Fraction(isqrt(p), isqrt(q))
    if value * value != root.square:
        raise ArithmeticError(f"{root} is not rational")
    return root.sign * value
