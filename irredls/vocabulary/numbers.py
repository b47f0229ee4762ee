"""Integers of any length and half-integers, as text."""

from fractions import Fraction

from flint import fmpz

# Python's own conversion is quadratic, and refuses numbers past a limit that may be as low as 640
# digits.
_NATIVE_BITS = 1500


def digits(number: int) -> str:
    """`str(number)` without a limit on its length."""
    return str(number) if number.bit_length() < _NATIVE_BITS else str(fmpz(number))


def half(doubled: int) -> Fraction:
    """Spins and their projections are kept doubled, so that they are integers."""
    return Fraction(doubled, 2)


def half_decimal(doubled: int) -> str:
    """
    >>> half_decimal(2), half_decimal(-3), half_decimal(-1)
    ('1', '-1.5', '-0.5')
    """
    if doubled % 2 == 0:
        return str(doubled // 2)
    return f"{'-' if doubled < 0 else ''}{abs(doubled) // 2}.5"
