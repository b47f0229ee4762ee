"""Integers of any length and half-integers, as text."""

from fractions import Fraction
from functools import lru_cache

from flint import fmpz

# Python's own conversion is quadratic, and refuses numbers past a limit that may be as low as 640
# digits.
NATIVE_BITS = 1500


def digits(number: int) -> str:
    """`str(number)` without a limit on its length."""
    return str(number) if number.bit_length() < NATIVE_BITS else str(fmpz(number))


@lru_cache(maxsize=4096)
def half(doubled: int) -> Fraction:
    """Spins and their projections are kept doubled, so that they are integers."""
    return Fraction(doubled, 2)
