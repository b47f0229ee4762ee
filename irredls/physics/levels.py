"""J levels, their Landé factors, and Hund's ground level."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from irredls.engine.blocks import max_ml
from irredls.engine.counting import Factor, Multiplets, counts_of
from irredls.physics import limits
from irredls.physics.coupling import term_labels
from irredls.physics.selection import Part, whole
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.labels import Labels
from irredls.vocabulary.term import Convention, Term
from irredls.vocabulary.tree import coupling_tree


class Level(NamedTuple):
    part: Part
    repeat: int
    labels: Labels
    two_j: int
    g: Fraction | None
    ground: bool


def lande_g(term: Term, two_j: int) -> Fraction | None:
    """g_J for g_s = 2.

    >>> lande_g(Term(L=6, two_s=3), two_j=9)
    Fraction(8, 11)
    """
    j, s, l = (doubled * (doubled + 2) for doubled in (two_j, term.two_s, 2 * term.L))
    return 1 + Fraction(j + s - l, 2 * j) if j else None


def _hund_L(factor: Factor) -> int:
    """The largest L that goes with the largest S."""
    return factor.max_L if isinstance(factor, Multiplets) else max_ml(factor.l, factor.max_two_s)


def hund_level(configuration: Configuration) -> tuple[Term, int]:
    """The largest S, then the largest L; the smallest J unless the multiplet is inverted.

    A subshell past half filling counts towards inversion in proportion to the L that it adds,
    which is the sign of the spin–orbit constant if all subshells have the same ζ.
    """
    regular = sum(
        _hund_L(subshell) * (1 if 2 * subshell.electrons < subshell.capacity else -1)
        for subshell in configuration.active
    )
    counts = counts_of(configuration)
    term = Term(sum(map(_hund_L, counts.factors)), counts.max_two_s)
    return term, term.two_j_values[0 if regular >= 0 else -1]


def check_levels(configurations: Sequence[Configuration]) -> None:
    limits.check_counting(configurations)
    count = 0
    for configuration in configurations:
        # Every level has one state of the smallest M_J.
        counts = counts_of(configuration)
        count += sum(counts((counts.max_two_s % 2 - ms) // 2, ms) for ms in counts.two_ms_values)
    limits.check(configurations, count, limits.MAX_LEVELS, "levels", limits.COUNT)


def levels(configuration: Configuration, convention: Convention) -> Iterator[Level]:
    ground = hund_level(configuration)
    for part in whole(configuration):
        factors = {two_j: lande_g(part.term, two_j) for two_j in part.term.two_j_values}
        for repeat, labels in term_labels(coupling_tree(configuration), part.term, convention):
            for two_j, g in factors.items():
                yield Level(part, repeat, labels, two_j, g, (part.term, two_j) == ground)
