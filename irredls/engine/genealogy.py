"""The ways in which the terms of several subshells couple, left to right, to a total term."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from irredls.engine.counting import multiplicities_of
from irredls.engine.solver import repeat_labels
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.labels import Genealogy, Labels, Parent
from irredls.vocabulary.term import Convention, Term, couple_to, triangle


@lru_cache(maxsize=1 << 16)
def _can_reach(term: Term, others: tuple[Subshell, ...], total: Term) -> bool:
    """Whether coupling the other subshells to this term can give the total."""
    return any(couple_to(term, other, total) for other in multiplicities_of(others).terms)


def parent_terms(subshells: tuple[Subshell, ...], shell: int, totals: Sequence[Term]) -> list[Term]:
    """The terms of one subshell that the given total terms are built from."""
    if len(subshells) == 1:
        return list(totals)
    others = subshells[:shell] + subshells[shell + 1 :]
    own = multiplicities_of((subshells[shell],)).terms
    return [term for term in own if any(_can_reach(term, others, total) for total in totals)]


def genealogies(subshells: tuple[Subshell, ...], total: Term) -> Iterator[Genealogy]:
    """The repeats of a term in index order: by the rows of what the label names, left to right."""

    def extend(parents: tuple[Parent, ...], so_far: Term) -> Iterator[Genealogy]:
        if len(parents) == len(subshells):
            yield Genealogy(parents)
            return
        subshell, rest = subshells[len(parents)], subshells[len(parents) + 1 :]
        for term, repeats in multiplicities_of((subshell,)).terms.items():
            steps = _next_totals(so_far, term, rest, total)
            for repeat in range(1, repeats + 1) if steps else ():
                for step in steps:
                    yield from extend(
                        (*parents, Parent(subshell, term, repeat, repeats, step)), step
                    )

    return extend((), Term(0, 0))


def _next_totals(so_far: Term, term: Term, rest: tuple[Subshell, ...], total: Term) -> list[Term]:
    if not rest:
        return [total] if couple_to(so_far, term, total) else []
    candidates = (
        Term(two_L // 2, two_s)
        for two_L in reversed(triangle(2 * so_far.L, 2 * term.L))
        for two_s in reversed(triangle(so_far.two_s, term.two_s))
    )
    return [candidate for candidate in candidates if _can_reach(candidate, rest, total)]


def term_labels(
    subshells: tuple[Subshell, ...], term: Term, convention: Convention
) -> Iterable[Labels]:
    """The labels of each repeat of a term, building as few states as possible."""
    if len(subshells) == 1:
        return repeat_labels(subshells[0], term, convention)
    return genealogies(subshells, term)
