"""Square roots of integers and fractions: as text, as doubles, and simplified."""

from functools import lru_cache
from math import gcd, isqrt

from flint import fmpz

_SMALL_PRIMES = int(fmpz.primorial_ui(fmpz(4096)))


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


def split_square_like(number: int, radicand: int) -> tuple[int, int]:
    """`split_square`, which is quicker if the radicand has been guessed.

    >>> split_square_like(72, 2), split_square_like(72, 3)
    ((6, 2), (6, 2))
    """
    root = isqrt(number // radicand)
    return (root, radicand) if root * root * radicand == number else split_square(number)
