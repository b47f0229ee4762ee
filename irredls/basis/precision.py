"""The few results that cannot be exact are carried as fractions of many bits."""

from fractions import Fraction

from flint import arb

PRECISION = 192


def midpoint(ball: arb) -> Fraction:
    mantissa, exponent = ball.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)
