"""The ways in which the terms of several subshells couple to a total term. No state is built."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice

from irredls.engine.counting import node_counts, seniority_counts
from irredls.vocabulary.labels import Genealogy, Step
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.term import TermSymbol, coupled_terms, triangle
from irredls.vocabulary.tree import Node

Terms = frozenset[TermSymbol]


def genealogies(tree: Node, total: TermSymbol) -> Iterator[Genealogy]:
    """The repeats of a term in index order: by the rows of what the label names, left to right."""
    return map(Genealogy, _ways(tree, frozenset([total])))


def every_way(node: Node) -> list[tuple[Step, ...]]:
    """The multiplets of one run of subshells, in the order in which genealogies take them."""
    return list(_ways(node, frozenset(node_counts(node).terms)))


def _momenta(coupling: str, core: TermSymbol, outer: TermSymbol) -> Iterator[tuple[int, int, int]]:
    """Each (first, second, J) of a `PairLabel`, with the first descending."""
    L1, S1, L2, S2 = 2 * core.L, core.two_s, 2 * outer.L, outer.two_s
    for first in reversed(triangle(L1, L2 if coupling == "LK" else S1)):
        seconds = {"jK": triangle(first, L2), "LK": triangle(first, S1), "J1J2": triangle(L2, S2)}
        for second in seconds[coupling]:
            for two_j in triangle(second, first if coupling == "J1J2" else S2):
                yield first, second, two_j


def pair_levels(
    parents: Iterable[tuple[tuple[Step, ...], tuple[Step, ...]]], coupling: str
) -> list[tuple[int, PairLabel]]:
    """The levels of each core and outer part, with the position of those among the `parents`."""
    numbers, firsts, found = Counter[object](), Counter[object](), []
    for position, (core, outer) in enumerate(parents):
        for first, second, two_j in _momenta(coupling, core[-1].term, outer[-1].term):
            term = first if coupling == "J1J2" else outer[-1].term.two_s, second, two_j
            numbers[term] += 1
            firsts[term, first] += 1
            found.append((position, core, outer, first, term, numbers[term]))
    return [
        (
            position,
            PairLabel(coupling, core, outer, first, *term[1:], number, firsts[term, first] > 1),
        )
        for position, core, outer, first, term, number in found
    ]


def subshell_terms(tree: Node, totals: Iterable[TermSymbol]) -> list[list[TermSymbol]]:
    """For each subshell, the terms that the given total terms are built from, in row order."""
    allowed = _within(tree, frozenset(totals))
    if not tree.branches:
        return [sorted(allowed, reverse=True)]
    left, right = tree.branches
    lefts, rights = _completed_by(left, right, allowed), _completed_by(right, left, allowed)
    return subshell_terms(left, lefts) + subshell_terms(right, rights)


def _within(node: Node, terms: Terms) -> Terms:
    return terms if node.term is None else terms & {node.term}


@lru_cache(maxsize=1 << 14)
def _partners(term: TermSymbol, node: Node, totals: Terms) -> Terms:
    """The node's terms that couple with this one to any of the totals."""
    counts = node_counts(node).terms
    return frozenset(other for other in counts if _reaches(term, other, totals))


def _reaches(a: TermSymbol, b: TermSymbol, totals: Terms) -> bool:
    return any(True for _ in coupled_terms(a, b, totals))


@lru_cache(maxsize=1 << 10)
def _completed_by(node: Node, other: Node, totals: Terms) -> Terms:
    """The node's terms that some term of the other node couples to any of the totals."""
    others = node_counts(other).terms
    counts = node_counts(node).terms
    return frozenset(a for a in counts if any(_reaches(a, b, totals) for b in others))


def _ways(node: Node, totals: Terms) -> Iterator[tuple[Step, ...]]:
    ways = _free_ways(node, _within(node, totals))
    return islice(ways, node.repeat - 1, node.repeat) if node.repeat else ways


def _free_ways(node: Node, totals: Terms) -> Iterator[tuple[Step, ...]]:
    ordered = sorted(totals, reverse=True)
    if not node.branches:
        for term in ordered:
            yield from ((step,) for step in _subshell_steps(node, term))
        return
    left, right = node.branches
    for first in _ways(left, _completed_by(left, right, totals)):
        for second in _ways(right, _partners(first[-1].term, right, totals)):
            for total in coupled_terms(first[-1].term, second[-1].term, ordered):
                yield (*first, *second, Step(node, total))


@lru_cache(maxsize=1 << 12)
def _subshell_steps(node: Node, term: TermSymbol) -> list[Step]:
    repeats = node_counts(node.free).repeats(term)
    if not node.relativistic:
        return [Step(node, term, i, repeats) for i in range(1, repeats + 1)]
    counts = seniority_counts(node.subshells[0], term)
    seniorities = enumerate(Counter(counts).elements(), start=1)
    return [Step(node, term, i, repeats, v, counts[v] > 1) for i, v in seniorities]
