"""Single determinants: those of each M_L and M_S, and the terms that one of them belongs to."""

from collections.abc import Iterator
from fractions import Fraction
from math import comb
from typing import NamedTuple

from irredls.basis.basis import Basis
from irredls.engine.blocks import block
from irredls.engine.counting import multiplicities_of
from irredls.engine.ladder import apply
from irredls.engine.one_body import raising
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import SpinOrbital, Vector, bits, orbitals_of
from irredls.vocabulary.labels import Labels
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import TermSymbol


class TypedDeterminant(NamedTuple):
    orbitals: list[tuple[Subshell, SpinOrbital]]  # in the order in which they were given
    determinant: int  # of the open subshells
    sign: int  # of the permutation that sorts them


def microstates(subshells: tuple[Subshell, ...], ml: int, two_ms: int) -> list[int]:
    """The determinants of a block that is not empty, in order."""
    first, *others = subshells
    if not others:
        return block(first, TermSymbol(ml, two_ms))
    rest, found = tuple(others), []
    counts, shift = multiplicities_of(rest), orbitals_of(rest).width
    for first_ml, first_two_ms, _ in multiplicities_of((first,)).non_empty():
        if counts(ml - first_ml, two_ms - first_two_ms):
            tails = microstates(rest, ml - first_ml, two_ms - first_two_ms)
            heads = block(first, TermSymbol(first_ml, first_two_ms))
            found += [head << shift | tail for head in heads for tail in tails]
    return sorted(found, reverse=True)


def projections(subshells: tuple[Subshell, ...], determinant: int) -> tuple[int, int]:
    """M_L and 2 M_S."""
    electrons = list(map(orbitals_of(subshells).at.__getitem__, bits(determinant)))
    return sum(electron.m for electron in electrons), sum(
        1 if electron.up else -1 for electron in electrons
    )


def shares(basis: Basis, determinant: int, part: Part) -> Iterator[tuple[int, Labels, SignedRoot]]:
    """The non-zero ⟨α L S M_L M_S|D⟩ of one term.

    The state is L₋ⁱS₋ʲψ/(i! j!) over √[C(2L, i) C(2S, j)] for a normalised ψ of highest
    weight. So the determinant is raised once, and no state is lowered.
    """
    orbitals, term = orbitals_of(part.tree.subshells), part.term
    ml, two_ms = projections(part.tree.subshells, determinant)
    steps = term.L - ml, (term.two_s - two_ms) // 2
    raised: Vector = {determinant: 1}
    for moves, count in zip(raising(orbitals), steps, strict=True):
        for step in range(1, count + 1):
            raised = apply(moves, raised, step)
    weight = orbitals.weight
    scale = comb(2 * term.L, steps[0]) * comb(term.two_s, steps[1]) * weight[determinant]
    for repeat, labels, multiplet in basis.multiplets(part) if raised else ():
        top = multiplet.highest
        if overlap := sum(
            weight[key] * amplitude * top[key] for key, amplitude in raised.items() if key in top
        ):
            square = Fraction(overlap * abs(overlap), scale * orbitals.norm(top))
            yield repeat, labels, SignedRoot(square)
