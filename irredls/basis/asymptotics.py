"""The paper's complexity analysis: limiting distribution, number of spaces and cost."""

from fractions import Fraction
from functools import lru_cache
from math import comb, factorial, floor

from flint import arb

from irredls.basis.precision import high_precision, midpoint
from irredls.engine.counting import multiplicities_of
from irredls.vocabulary.configuration import Subshell


def has_asymptotics(subshell: Subshell) -> bool:
    """The formulas divide by l and by n."""
    return subshell.l > 0 and subshell.electrons > 0


@lru_cache(maxsize=256)  # Every M_S has the same curve.
def irwin_hall(n: int, x: Fraction) -> Fraction:
    """The density of a sum of n numbers that are uniform on [0, 1].

    >>> irwin_hall(3, Fraction(3, 2))
    Fraction(3, 4)
    """
    x = min(x, n - x)
    total = sum((-1) ** k * comb(n, k) * (x - k) ** (n - 1) for k in range(floor(x) + 1))
    return Fraction(total) / factorial(n - 1)


def limiting_count(subshell: Subshell, ml: Fraction, two_ms: int) -> Fraction:
    """T(M_L, M_S) by Proposition 1: dim/l times an Irwin–Hall and a binomial density."""
    l, n = subshell.l, subshell.electrons
    orbital = irwin_hall(n, (ml / l + n) / 2) / 2
    spin = Fraction(comb(n, (n + two_ms) // 2), 2**n)
    return subshell.dimension * orbital * spin / l


def central_limit(subshell: Subshell) -> Fraction:
    return limiting_count(subshell, Fraction(0), subshell.electrons % 2)


def gaussian_estimate(subshell: Subshell) -> Fraction:
    """√3·dim/(π n l), the paper's estimate of the number of irreducible spaces."""
    with high_precision():
        factor = midpoint(arb(3).sqrt() / arb.pi())
    return factor * subshell.dimension / (subshell.electrons * subshell.l)


def full_cost(subshell: Subshell) -> Fraction:
    """dim³/(2π n l)², the paper's bound on the operations of Algorithm 2."""
    return subshell.dimension * gaussian_estimate(subshell) ** 2 / 12


def largest_block(subshell: Subshell) -> int:
    """The largest block that holds a highest-weight state."""
    counts = multiplicities_of((subshell,))
    return max(counts(*term) for term in counts.terms)
