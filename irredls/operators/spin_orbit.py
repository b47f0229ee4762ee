"""The exact matrix of Σ ζ l·s between the levels of a configuration."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from irredls.engine.genealogy import genealogies
from irredls.engine.wigner import Square, on_first, on_second, phase, six_j
from irredls.operators.integrals import Parameter, spin_orbit_integrals
from irredls.operators.reduced import V11, reduced_elements
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.labels import Step
from irredls.vocabulary.term import Convention, TermSymbol


class Repeat(NamedTuple):
    """One multiplet of a configuration."""

    part: Part
    number: int


class Reduced(NamedTuple):
    """√(l(l+1)(2l+1)) ⟨i‖V¹¹‖j⟩ of one subshell, between the multiplets at two places of a list."""

    i: int
    j: int
    zeta: Parameter
    square: Square


def repeats_of(parts: Sequence[Part]) -> list[Repeat]:
    """The chosen multiplets, in row order."""
    return [Repeat(part, number) for part in parts for number in part.chosen_indices]


@lru_cache(maxsize=1 << 14)
def level_factor(bra: TermSymbol, ket: TermSymbol, two_j: int) -> Square:
    """⟨L S J|Σ l·s|L′ S′ J⟩ over `Reduced`: (−1)^(L′+S+J) {L S J; S′ L′ 1}.

    Edmonds, Angular Momentum in Quantum Mechanics, equation 7.1.6.
    """
    p, q = six_j(2 * bra.L, bra.two_s, two_j, ket.two_s, 2 * ket.L, 2)
    return phase(ket.L + (bra.two_s + two_j) // 2) * p, q


@lru_cache(maxsize=1 << 12)
def _within(
    subshell: Subshell, convention: Convention, bra: TermSymbol, ket: TermSymbol
) -> dict[tuple[int, int], Square]:
    size = subshell.l * (subshell.l + 1) * (2 * subshell.l + 1)
    found = reduced_elements(subshell, convention, V11, bra, ket)
    return {(i, j): (size * p, q) for i, j, (p, q) in found}


@lru_cache(maxsize=1 << 16)
def _outwards(
    own: TermSymbol,
    own_ket: TermSymbol,
    other: TermSymbol,
    total: TermSymbol,
    total_ket: TermSymbol,
    is_left: bool,
) -> Square:
    """The factor by which a vector operator's element changes when another run is coupled on."""
    p = q = 1
    momenta = ((2 * term.L, term.two_s) for term in (own, own_ket, other, total, total_ket))
    for a, a_ket, b, c, c_ket in zip(*momenta, strict=True):
        above, below = (
            on_first(a, b, c, a_ket, c_ket, 2) if is_left else on_second(b, a, c, a_ket, c_ket, 2)
        )
        p, q = p * above, q * below
    return p, q


def reduced_spin_orbit(repeats: Sequence[Repeat], convention: Convention) -> Iterator[Reduced]:
    """The non-zero elements with i ≤ j. Each subshell's own are carried up the coupling tree."""
    tree = repeats[0].part.tree
    ways = {part: list(genealogies(tree, part.term)) for part in {each.part for each in repeats}}
    steps = [ways[part][number - 1].steps for part, number in repeats]
    nodes = list(tree.postorder())
    for zeta in spin_orbit_integrals(tree.subshells):
        shell = tree.subshells.index(zeta.first)
        path = [place for place, node in enumerate(nodes) if shell in node.shells]
        # For each run on the way up: its place, that of its other branch, and the side of ours.
        joints = []
        for place in path[1:]:
            left, right = nodes[place].branches
            is_left = shell in left.shells
            joints.append((place, nodes.index(right if is_left else left), is_left))
        # The operator leaves every run without its subshell as it is.
        groups: dict[tuple[object, ...], dict[TermSymbol, list[int]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for i, own in enumerate(steps):
            spectators = tuple(step[1:3] for place, step in enumerate(own) if place not in path)
            groups[spectators][own[path[0]].term].append(i)
        for group in groups.values():
            for bra, ket in ((a, b) for a in group for b in group if V11.connects(a, b)):
                within = _within(zeta.first, convention, bra, ket)
                for i, j in ((i, j) for i in group[bra] for j in group[ket] if i <= j):
                    square = within.get((steps[i][path[0]].repeat, steps[j][path[0]].repeat))
                    if (
                        square
                        and (square := _carried(square, steps[i], steps[j], path[0], joints))[0]
                    ):
                        yield Reduced(i, j, zeta, square)


def _carried(
    square: Square,
    bra: Sequence[Step],
    ket: Sequence[Step],
    inner: int,
    joints: Sequence[tuple[int, int, bool]],
) -> Square:
    p, q = square
    for place, other, is_left in joints:
        terms = bra[inner].term, ket[inner].term, bra[other].term, bra[place].term, ket[place].term
        above, below = _outwards(*terms, is_left)
        p, q, inner = p * above, q * below, place
    return p, q
