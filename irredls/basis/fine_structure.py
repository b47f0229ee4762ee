"""J levels, their Landé factors, and Hund's ground level."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from irredls.basis.coupling import term_labels
from irredls.engine.blocks import max_ml
from irredls.engine.counting import Factor, ParentTerms, counts_of
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.labels import Labels
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import Convention, TermSymbol


class TermLevel(NamedTuple):
    repeat: int
    labels: Labels
    two_j: int
    g: Fraction | None
    ground: bool


def lande_g(term: TermSymbol, two_j: int) -> Fraction | None:
    """Landé's g = 1 + [J(J+1) + S(S+1) − L(L+1)] / 2J(J+1), for g_s = 2.

    >>> lande_g(TermSymbol(L=6, two_s=3), two_j=9)
    Fraction(8, 11)
    """
    j, s, l = (doubled * (doubled + 2) for doubled in (two_j, term.two_s, 2 * term.L))
    return 1 + Fraction(j + s - l, 2 * j) if j else None


def magnetic_moment(term: TermSymbol, two_j: int) -> SignedRoot:
    """g √(J(J+1)), in Bohr magnetons."""
    return SignedRoot(Fraction(two_j * (two_j + 2), 4)) * (lande_g(term, two_j) or 0)


def _hund_L(factor: Factor) -> int:
    """The largest L that goes with the largest S."""
    return factor.max_L if isinstance(factor, ParentTerms) else max_ml(factor.l, factor.max_two_s)


def hund_level(configuration: Configuration) -> tuple[TermSymbol, int]:
    """The largest S, then the largest L; the smallest J unless the multiplet is inverted.

    A subshell past half filling counts towards inversion in proportion to the L that it adds,
    which is the sign of the spin–orbit constant if all subshells have the same ζ.
    """
    regular = sum(
        _hund_L(subshell) * (1 if 2 * subshell.electrons < subshell.capacity else -1)
        for subshell in configuration.active
    )
    counts = counts_of(configuration)
    term = TermSymbol(sum(map(_hund_L, counts.factors)), counts.max_two_s)
    return term, term.two_j_values[0 if regular >= 0 else -1]


def level_counts(configuration: Configuration) -> dict[int, int]:
    """For each 2J, its number of levels: the states with M_J = J less those with M_J = J + 1."""
    counts = counts_of(configuration)
    doubled = range(counts.max_two_s % 2, 2 * counts.max_L + counts.max_two_s + 3, 2)
    states = [sum(counts((mj - ms) // 2, ms) for ms in counts.two_ms_values) for mj in doubled]
    pairs = zip(doubled, states, states[1:], strict=False)
    return {two_j: at - above for two_j, at, above in pairs if at > above}


def term_levels(part: Part, convention: Convention) -> Iterator[TermLevel]:
    """The levels that a part asks for. Hund's rules cannot tell the repeats of a term apart."""
    ground = hund_level(part.configuration) if part.repeats == 1 else None
    factors = {two_j: lande_g(part.term, two_j) for two_j in part.term.two_j_values}
    chosen = part.chosen_repeats
    labelled = term_labels(part.tree, part.term, convention)
    for repeat, labels in islice(labelled, max(chosen) if chosen else None):
        for two_j in part.chosen_levels(repeat):
            yield TermLevel(repeat, labels, two_j, factors[two_j], (part.term, two_j) == ground)


def spin_only_moment(term: TermSymbol) -> SignedRoot:
    """2√(S(S+1)) in Bohr magnetons, which is what is left where a ligand field quenches L."""
    return SignedRoot(Fraction(term.two_s * (term.two_s + 2)))
