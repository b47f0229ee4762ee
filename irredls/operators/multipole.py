"""The electric multipoles Σ rᵏ Cᵏ, within a configuration or between two."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from typing import ClassVar

from irredls.basis.basis import Basis
from irredls.basis.joint import Embedding, joint_orbitals, joint_shells, moves
from irredls.engine.ladder import Moves
from irredls.engine.one_body import StateRows, as_rows, matrix_elements, one_body, spatial_tensor
from irredls.engine.wigner import spherical_reduced, wigner_eckart
from irredls.operators.tensor import (
    Between,
    Letter,
    Parameter,
    ParameterSet,
    Ranks,
    Reduced,
    Tensor,
)
from irredls.planning.selection import Part, first_places
from irredls.vocabulary.configuration import Configuration, Shell
from irredls.vocabulary.determinant import SpinOrbital
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.root import SignedRoot

RANKS = {"dipole": 1, "quadrupole": 2}


def radial_integrals(letter: str, bra: Configuration, ket: Configuration) -> list[Parameter]:
    """The ∫P rᵏ P′ dr that join two configurations, each with the bra's subshell first."""
    gained, lost = moves(bra, ket)
    if len(gained) > 1:
        return []
    pairs = [(gained[0], lost[0])] if gained else [(s, s) for s in joint_shells(bra, ket)]
    at = tuple(dict.fromkeys((bra, ket)))
    return [
        Parameter(letter, None, (a, b), at=at)
        for a, b in pairs
        if spherical_reduced(RANKS[letter], a.l, b.l)
    ]


class Multipole(Tensor):
    """Its parameter is a radial integral in atomic units, and its matrix that of Σ Cᵏ."""

    letters: ClassVar = dict.fromkeys(RANKS, Letter(unit="a.u."))

    def ranks(self, parameter: Parameter) -> Ranks:
        return Ranks(0, RANKS[parameter.letter], RANKS[parameter.letter])

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        """None is a part of the Hamiltonian."""
        return []

    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        for parameter in wanted:
            pairs = list(combinations_with_replacement(parts, 2))
            for row, column, square in self.between(parameter, basis, basis, pairs):
                if row <= column:
                    yield row, column, parameter, square

    def between(
        self, parameter: Parameter, bras: Basis, kets: Basis, pairs: Sequence[tuple[Part, Part]]
    ) -> Iterator[Between]:
        """By the Wigner–Eckart theorem at M_L = L, where no 3j symbol is zero."""
        joint = joint_shells(bras.parts[0].configuration, kets.parts[0].configuration)
        bra_states, ket_states = _joint_states(bras, joint), _joint_states(kets, joint)
        first_row, first_column = first_places(bras.parts), first_places(kets.parts)
        components: Memo[int, tuple[SignedRoot, Moves]] = Memo(
            lambda q: _component(parameter, joint, q)
        )
        k = RANKS[parameter.letter]
        for bra, ket in pairs:
            L, L2 = bra.term.L, ket.term.L
            if bra.term.two_s != ket.term.two_s or not abs(L - L2) <= k <= L + L2:
                continue
            radical, hops = components[L - L2]
            radical /= wigner_eckart(2 * L, 2 * L, 2 * k, 2 * L2, 2 * L2)
            above, below = radical.signed_square.as_integer_ratio()
            left, right = bra_states[bra], ket_states[ket]
            for i, row in enumerate(matrix_elements(left, hops, right)):
                for j, element in enumerate(row):
                    if element:
                        norms = left.norms[i] * right.norms[j]
                        square = above * element * abs(element), below * norms
                        yield first_row[bra] + i, first_column[ket] + j, square


def _joint_states(basis: Basis, joint: Sequence[Shell]) -> Memo[Part, StateRows]:
    embedding, orbitals = Embedding(basis.parts[0].configuration, joint), joint_orbitals(joint)

    def of_term(part: Part) -> StateRows:
        return as_rows(orbitals, list(map(embedding.state, basis.highest_states(part).vectors)))

    return Memo(of_term)


def _component(parameter: Parameter, joint: Sequence[Shell], q: int) -> tuple[SignedRoot, Moves]:
    """Σ Cᵏ_q = ⟨l‖Cᵏ‖l′⟩ Σ uᵏ_q, from the parameter's second subshell to its first."""
    (target, source), k = parameter.shells, RANKS[parameter.letter]
    orbitals, to_shell, from_shell = joint_orbitals(joint), joint.index(target), joint.index(source)
    unit, factors = spatial_tensor(k, target.l, source.l, q)

    def hop(orbital: SpinOrbital) -> tuple[int, int]:
        if orbital.shell != from_shell or orbital.m not in factors:
            return 0, 0
        old_bit = orbitals.bit(from_shell, orbital.m, orbital.up)
        return orbitals.bit(to_shell, orbital.m + q, orbital.up) - old_bit, factors[orbital.m]

    return unit * spherical_reduced(k, target.l, source.l), one_body(orbitals, hop)
