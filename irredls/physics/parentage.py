"""Racah's coefficients of fractional parentage, from the highest-weight states alone."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from math import comb
from typing import NamedTuple

from flint import fmpz, fmpz_mat

from irredls.engine.rows import Rows, integer_rows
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


class _Columns(NamedTuple):
    """Some states by determinant, in FLINT's integers, so that matrices are quickly gathered."""

    at: dict[int, list[fmpz]]
    norms: list[int]


def _columns(subshell: Subshell, states: list[Vector]) -> _Columns:
    keys = set[int]().union(*states)
    at = {key: [fmpz(state.get(key, 0)) for state in states] for key in keys}
    return _Columns(at, list(map(orbitals_of([subshell]).norm, states)))


@lru_cache(maxsize=256)
def _parent_bras(subshell: Subshell, term: TermSymbol, convention: Convention) -> _Columns:
    weight = orbitals_of([subshell]).weight
    at, norms = _columns(subshell, [x.vector for x in solved(subshell, term, convention)])
    return _Columns({key: [x * weight[key] for x in own] for key, own in at.items()}, norms)


def _stretched_square(two_a: int, two_b: int, two_total: int) -> Fraction:
    """⟨a a, b J−a|J J⟩² = (2J+1)! (2a)!/[(a+b+J+1)! (J+a−b)!]: Edmonds, section 3.6.

    That is C(2a, k)/C(2J+k+1, k) with k = a+b−J. The coefficient itself is positive.
    """
    steps = (two_a + two_b - two_total) // 2
    return Fraction(comb(two_a, steps), comb(two_total + steps + 1, steps))


def _overlaps(states: _Columns, bit: int, parents: _Columns) -> Rows:
    """Of each state with each parent, once an electron is moved to the end and taken off."""
    electron, passed = 1 << bit, below(bit)
    total = fmpz_mat(len(states.norms), len(parents.norms))
    shared = [key for key in parents.at if not key & electron and key | electron in states.at]
    for odd in 0, 1:
        if keys := [key for key in shared if (key & passed).bit_count() % 2 == odd]:
            kets = fmpz_mat([states.at[key | electron] for key in keys]).transpose()
            product = kets * fmpz_mat([parents.at[key] for key in keys])
            total = total - product if odd else total + product
    return integer_rows(total)


def parentages(basis: Basis, part: Part) -> Iterator[Parentage]:
    """The non-zero coefficients of one term.

    With the last electron in the orbital that leaves a parent's top state, the overlap is the
    coefficient times two Clebsch–Gordan coefficients and √n: G. Racah, Phys. Rev. 63, 367
    (1943).
    """
    [subshell], term = part.configuration.active, part.term
    orbitals = orbitals_of([subshell])
    built = {repeat: multiplet.top for repeat, _, multiplet in basis.multiplets(part)}
    states = _columns(subshell, list(built.values()))
    found: dict[int, list[Parentage]] = {repeat: [] for repeat in built}
    for parent_part in _parents(part):
        parent_term = parent_part.term
        bit = orbitals.bit(0, term.L - parent_term.L, up=term.two_s > parent_term.two_s)
        parents = _parent_bras(parent_part.tree.subshells[0], parent_term, basis.convention)
        scale = orbitals.at[bit].weight / (
            subshell.electrons
            * _stretched_square(2 * parent_term.L, 2 * subshell.l, 2 * term.L)
            * _stretched_square(parent_term.two_s, 1, term.two_s)
        )
        above, under = scale.as_integer_ratio()
        overlaps = _overlaps(states, bit, parents)
        for repeat, norm, row in zip(built, states.norms, overlaps, strict=True):
            own = under * norm
            found[repeat] += [
                Parentage(repeat, parent_part, j, SignedRoot(Fraction(above * x * abs(x), own * n)))
                for j, (x, n) in enumerate(zip(row, parents.norms, strict=True), start=1)
                if x
            ]
    return chain.from_iterable(found.values())
