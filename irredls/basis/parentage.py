"""Racah's coefficients of fractional parentage, from the highest-weight states alone."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from math import comb
from typing import NamedTuple

from flint import fmpz, fmpz_mat

from irredls.basis.basis import Basis
from irredls.engine.packing import Packing
from irredls.engine.rows import Rows, dense_rows
from irredls.engine.solver import solved
from irredls.engine.wigner import Square, root_of
from irredls.planning import sizes
from irredls.planning.request import Request
from irredls.planning.selection import Part, part_of
from irredls.planning.work import Plan
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import Orbitals, Vector, below, fermion_sign, orbitals_of
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import Convention, TermSymbol, triangle


class Parentage(NamedTuple):
    """(lⁿ⁻¹ parent; l |} lⁿ term)."""

    repeat: int
    parent: Part
    parent_repeat: int
    square: Square

    @property
    def coefficient(self) -> SignedRoot:
        return root_of(self.square)


def parentage_plan(request: Request) -> Plan[Part]:
    """An empty subshell in a range is passed over."""
    filled = [
        configuration
        for configuration in request.configurations
        if configuration.only_subshell("cfp").electrons
    ]
    if not filled:
        raise InputError(f"{request.configurations[0]} has no electron, and so no parent")
    parts = sizes.solvable_parts(request._replace(configurations=filled))
    parents = {part: _parents(part) for part in parts}
    # Past half filling the parents are the larger problem.
    sizes.check_solving(
        request, list({parent for of_part in parents.values() for parent in of_part})
    )
    seconds = [
        sizes.building_seconds(part) * (2 + len(of_part) / 2) for part, of_part in parents.items()
    ]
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


class _Bras(NamedTuple):
    """The repeats of a parent term, with a row for each determinant, times its weight."""

    determinants: list[int]
    matrix: fmpz_mat
    norms: list[int]


@lru_cache(maxsize=256)
def _parent_bras(subshell: Subshell, term: TermSymbol, convention: Convention) -> _Bras:
    orbitals = orbitals_of([subshell])
    states = [state.vector for state in solved(subshell, term, convention)]
    at = dict(_columns(states))
    weighted = [list(map(orbitals.weight[key].__mul__, column)) for key, column in at.items()]
    return _Bras(list(at), fmpz_mat(weighted), list(map(orbitals.norm, states)))


def _columns(states: list[Vector]) -> Iterator[tuple[int, tuple[int, ...]]]:
    keys = list(set[int]().union(*states))
    return zip(keys, zip(*dense_rows(states, keys), strict=True), strict=True)


class _Kets:
    """The repeats of a term, packed into one integer for each determinant."""

    def __init__(self, orbitals: Orbitals, states: list[Vector], parents: Iterable[_Bras]) -> None:
        self.norms = list(map(orbitals.norm, states))
        # Cauchy–Schwarz bounds each overlap, since no weight is below 1.
        largest = max(max(parent.norms) for parent in parents)
        self._packing = Packing((norm * largest).bit_length() // 2 + 1 for norm in self.norms)
        self._at = {key: fmpz(self._packing.pack(column)) for key, column in _columns(states)}

    def overlaps(self, bit: int, parents: _Bras) -> Rows:
        """Of each state with each parent, once an electron is moved to the end and taken off."""
        electron, passed, at = 1 << bit, below(bit), self._at
        kets = [
            at[key | electron] * fermion_sign(key & passed)
            if not key & electron and key | electron in at
            else 0
            for key in parents.determinants
        ]
        product = fmpz_mat([kets]) * parents.matrix
        return self._packing.rows(map(int, product.entries()))


def _stretched_square(two_a: int, two_b: int, two_total: int) -> Fraction:
    """⟨a a, b J−a|J J⟩² = (2J+1)! (2a)!/[(a+b+J+1)! (J+a−b)!]: Edmonds, section 3.6.

    That is C(2a, k)/C(2J+k+1, k) with k = a+b−J. The coefficient itself is positive.
    """
    steps = (two_a + two_b - two_total) // 2
    return Fraction(comb(two_a, steps), comb(two_total + steps + 1, steps))


def parentages(basis: Basis, part: Part) -> Iterator[Parentage]:
    """The non-zero coefficients of one term.

    With the last electron in the orbital that leaves a parent's highest-weight state, the
    overlap is the coefficient times two Clebsch–Gordan coefficients and √n: G. Racah,
    Phys. Rev. 63, 367 (1943).
    """
    [subshell], term = part.configuration.active, part.term
    orbitals = orbitals_of([subshell])
    built = {repeat: multiplet.highest for repeat, _, multiplet in basis.multiplets(part)}
    bras = {
        parent: _parent_bras(parent.tree.subshells[0], parent.term, basis.convention)
        for parent in _parents(part)
    }
    states = _Kets(orbitals, list(built.values()), bras.values())
    found: dict[int, list[Parentage]] = {repeat: [] for repeat in built}
    for parent_part, parents in bras.items():
        parent_term = parent_part.term
        bit = orbitals.bit(0, term.L - parent_term.L, up=term.two_s > parent_term.two_s)
        scale = orbitals.at[bit].weight / (
            subshell.electrons
            * _stretched_square(2 * parent_term.L, 2 * subshell.l, 2 * term.L)
            * _stretched_square(parent_term.two_s, 1, term.two_s)
        )
        above, under = scale.as_integer_ratio()
        overlaps = states.overlaps(bit, parents)
        for repeat, norm, row in zip(built, states.norms, overlaps, strict=True):
            denominator = under * norm
            found[repeat] += [
                Parentage(repeat, parent_part, j, (above * overlap * abs(overlap), denominator * n))
                for j, (overlap, n) in enumerate(zip(row, parents.norms, strict=True), start=1)
                if overlap
            ]
    return chain.from_iterable(found.values())
