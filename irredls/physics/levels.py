"""J levels, their Landé factors, and Hund's ground level."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from irredls.engine.blocks import max_ml
from irredls.engine.counting import multiplicities_of
from irredls.physics import limits
from irredls.physics.genealogy import term_labels
from irredls.physics.selection import Part, whole
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.labels import Labels
from irredls.vocabulary.term import Convention, Term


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


def hund_level(configuration: Configuration) -> tuple[Term, int]:
    """The largest S, then the largest L; the smallest J unless the multiplet is inverted.

    A subshell past half filling counts towards inversion in proportion to the L that it adds,
    which is the sign of the spin–orbit constant if all subshells have the same ζ.
    """
    L = two_s = regular = 0
    for subshell in configuration.active:
        own = max_ml(subshell.l, subshell.max_two_s)
        L, two_s = L + own, two_s + subshell.max_two_s
        regular += own if 2 * subshell.electrons < subshell.capacity else -own
    term = Term(L, two_s)
    return term, term.two_j_values[0 if regular >= 0 else -1]


def check_levels(configurations: Sequence[Configuration]) -> None:
    limits.check_counting(configurations)
    count = 0
    for configuration in configurations:
        # Every level has one state of the smallest M_J.
        counts = multiplicities_of(configuration.active)
        count += sum(counts((counts.max_two_s % 2 - ms) // 2, ms) for ms in counts.two_ms_values)
    limits.check(configurations, count, limits.MAX_LEVELS, "levels", limits.COUNT)


def levels(configuration: Configuration, convention: Convention) -> Iterator[Level]:
    ground = hund_level(configuration)
    for part in whole(configuration):
        factors = {two_j: lande_g(part.term, two_j) for two_j in part.term.two_j_values}
        for repeat, labels in enumerate(
            term_labels(configuration.active, part.term, convention), 1
        ):
            for two_j, g in factors.items():
                yield Level(part, repeat, labels, two_j, g, (part.term, two_j) == ground)
