"""Racah's coefficients of fractional parentage, from the highest-weight states alone."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from math import factorial
from typing import NamedTuple

from flint import fmpz_mat

from irredls.engine.one_body import States, as_rows
from irredls.engine.solver import solved
from irredls.physics import sizes
from irredls.physics.basis import Basis
from irredls.physics.request import Request
from irredls.physics.selection import Part, part_of
from irredls.physics.work import Plan
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import Vector, below, orbitals_of
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import Convention, TermSymbol, triangle


class Parentage(NamedTuple):
    """(lⁿ⁻¹ parent; l |} lⁿ term)."""

    repeat: int
    parent: Part
    parent_repeat: int
    coefficient: SignedRoot


def parentage_plan(request: Request) -> Plan[Part]:
    """An empty subshell in a range is passed over."""
    filled = [each for each in request.configurations if each.only_subshell("cfp").electrons]
    if not filled:
        raise InputError(f"{request.configurations[0]} has no electron, and so no parent")
    parts = sizes.solvable_parts(request._replace(configurations=filled))
    parents = {part: _parents(part) for part in parts}
    # Past half filling the parents are the larger problem.
    sizes.check_solving(request, list({each for own in parents.values() for each in own}))
    seconds = [sizes.building_seconds(part) * (2 + len(own) / 2) for part, own in parents.items()]
    return sizes.timed_plan(request, parts, seconds)


def _parents(part: Part) -> list[Part]:
    """The terms of one electron fewer that can couple to this one, in row order."""
    [subshell], (L, two_s) = part.tree.subshells, part.term
    fewer = parent_of(part.configuration)
    highest = min(L + subshell.l, fewer.active[0].max_L)
    candidates = (
        part_of(fewer, TermSymbol(parent_L, parent_two_s))
        for parent_L in range(highest, abs(L - subshell.l) - 1, -1)
        for parent_two_s in reversed(triangle(two_s, 1))
    )
    return [candidate for candidate in candidates if candidate.repeats]


def parent_of(configuration: Configuration) -> Configuration:
    [subshell] = configuration.active
    return Configuration((subshell._replace(electrons=subshell.electrons - 1),))


@lru_cache(maxsize=256)
def _parent_states(subshell: Subshell, term: TermSymbol, convention: Convention) -> States:
    vectors = [state.vector for state in solved(subshell, term, convention)]
    return as_rows(orbitals_of([subshell]), vectors)


def _stretched_square(two_a: int, two_b: int, two_total: int) -> Fraction:
    """⟨a a, b J−a|J J⟩² = (2J+1)! (2a)!/[(a+b+J+1)! (J+a−b)!]: Edmonds, section 3.6.

    The coefficient itself is positive.
    """
    above = factorial(two_total + 1) * factorial(two_a)
    under = factorial((two_a + two_b + two_total) // 2 + 1) * factorial(
        (two_total + two_a - two_b) // 2
    )
    return Fraction(above, under)


def _without_last(vector: Vector, bit: int) -> Vector:
    """Move an electron to the end of each determinant that has it, and take it off."""
    electron, passed = 1 << bit, below(bit)
    return {
        determinant ^ electron: -x if (determinant & passed).bit_count() % 2 else x
        for determinant, x in vector.items()
        if determinant & electron
    }


def parentages(basis: Basis, part: Part) -> Iterator[Parentage]:
    """The non-zero coefficients of one term.

    With the last electron in the orbital that leaves a parent's top state, the overlap is the
    coefficient times two Clebsch–Gordan coefficients and √n: G. Racah, Phys. Rev. 63, 367
    (1943).
    """
    [subshell], term = part.configuration.active, part.term
    orbitals = orbitals_of([subshell])
    built = {repeat: multiplet.top for repeat, _, multiplet in basis.multiplets(part)}
    repeats, states = list(built), list(built.values())
    norms = list(map(orbitals.norm, states))
    found: list[list[Parentage]] = [[] for _ in states]
    for parent_part in _parents(part):
        parent_term = parent_part.term
        bit = orbitals.bit(0, term.L - parent_term.L, up=term.two_s > parent_term.two_s)
        parents = _parent_states(parent_part.tree.subshells[0], parent_term, basis.convention)
        remainders = [_without_last(state, bit) for state in states]
        kets = [[remainder.get(key, 0) for key in parents.position] for remainder in remainders]
        overlaps = (fmpz_mat(kets) * parents.bras).tolist()
        scale = orbitals.at[bit].weight / (
            subshell.electrons
            * _stretched_square(2 * parent_term.L, 2 * subshell.l, 2 * term.L)
            * _stretched_square(parent_term.two_s, 1, term.two_s)
        )
        for i, row in enumerate(overlaps):
            for j, overlap in enumerate(map(int, row)):
                if overlap:
                    root = SignedRoot(
                        scale * Fraction(overlap * abs(overlap), norms[i] * parents.norms[j])
                    )
                    found[i].append(Parentage(repeats[i], parent_part, j + 1, root))
    for row_of_term in found:
        yield from row_of_term
