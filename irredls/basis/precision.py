"""The few results that cannot be exact are carried as fractions of many bits."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from flint import arb, ctx

PRECISION = 192
_in_use = threading.Lock()


@contextmanager
def high_precision() -> Iterator[None]:
    """FLINT has one precision for all threads, so they take turns in changing it."""
    with _in_use:
        before, ctx.prec = ctx.prec, PRECISION
        try:
            yield
        finally:
            ctx.prec = before


def midpoint(ball: arb) -> Fraction:
    mantissa, exponent = ball.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)
