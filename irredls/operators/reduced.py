"""Reduced matrix elements of Racah's unit tensors Uᵏ and V¹ᵏ, from highest-weight states alone."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from irredls.basis.basis import Basis
from irredls.engine.counting import multiplicities_of
from irredls.engine.one_body import StateRows, as_rows, matrix_elements, tensor_component
from irredls.engine.solver import solved
from irredls.engine.wigner import Square, phase, wigner_eckart
from irredls.planning import sizes
from irredls.planning.selection import repeats_of
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import orbitals_of
from irredls.vocabulary.term import Convention, TermSymbol, couple_to


class UnitTensor(NamedTuple):
    """Uᵏ, which is reduced in L, or with a spin rank of 1 V¹ᵏ, which is reduced in S and L."""

    spin_rank: int
    k: int

    def __str__(self) -> str:
        return f"{'V1' if self.spin_rank else 'U'}{self.k}"

    def connects(self, bra: TermSymbol, ket: TermSymbol) -> bool:
        return couple_to(ket, TermSymbol(self.k, 2 * self.spin_rank), bra)


V11 = UnitTensor(1, 1)

# The non-zero elements between two terms: the index of the bra, that of the ket, and the value.
Elements = list[tuple[int, int, Square]]


def default_tensors(l: int) -> list[UnitTensor]:
    return [*(UnitTensor(0, k) for k in range(2, 2 * l + 1, 2)), V11]


def vanishes(subshell: Subshell, tensor: UnitTensor) -> bool:
    """No electron has a rank above 2l, and a closed subshell has only scalars."""
    return tensor.k > 2 * subshell.l or not (
        subshell.is_open or (subshell.electrons and not any(tensor))
    )


def partners(subshell: Subshell, tensor: UnitTensor, bra: TermSymbol) -> Iterator[TermSymbol]:
    """The terms that the triangle rules allow, in row order."""
    counts = multiplicities_of((subshell,))
    for L in range(min(bra.L + tensor.k, counts.max_L), abs(bra.L - tensor.k) - 1, -1):
        for two_s in range(bra.two_s + 2, bra.two_s - 3, -2):
            ket = TermSymbol(L, two_s)
            if two_s >= 0 and tensor.connects(bra, ket) and counts.repeats(ket):
                yield ket


def seconds_for(subshell: Subshell, tensor: UnitTensor, bra: TermSymbol) -> float:
    """The time for the elements of one bra, if the states are known."""
    counts = multiplicities_of((subshell,))
    repeats, block = counts.repeats(bra), counts(*bra)
    length = sizes.row_bytes((subshell,), repeats)
    return sum(
        2e-4 + 3e-5 * subshell.l + 1e-6 * subshell.electrons * block
        + 1e-10 * repeats * block * counts(*ket) * length / 10
        + 1e-7 * length * repeats * counts.repeats(ket)
        for ket in partners(subshell, tensor, bra)
    )  # fmt: skip


@lru_cache(maxsize=256)
def _states(subshell: Subshell, term: TermSymbol, convention: Convention) -> StateRows:
    vectors = [state.vector for state in solved(subshell, term, convention)]
    return as_rows(orbitals_of([subshell]), vectors)


@lru_cache(maxsize=1024)
def reduced_elements(
    subshell: Subshell, convention: Convention, tensor: UnitTensor, bra: TermSymbol, ket: TermSymbol
) -> Elements:
    """⟨α L S‖T‖α′ L′ S′⟩, for terms that the tensor connects.

    The Wigner–Eckart theorem is used at M_L = L and M_S = S, where no 3j symbol is zero. The other
    triangle is ⟨ket‖T‖bra⟩ = (−1)^(L−L′+S−S′) ⟨bra‖T‖ket⟩: G. Racah, Phys. Rev. 62, 438 (1942).
    """
    q, p = bra.L - ket.L, (bra.two_s - ket.two_s) // 2
    if bra < ket:
        mirror = reduced_elements(subshell, convention, tensor, ket, bra)
        return sorted((j, i, (phase(q + p) * above, below)) for i, j, (above, below) in mirror)
    radical, moves = tensor_component(orbitals_of([subshell]), tensor.spin_rank, tensor.k, p, q)
    radical /= wigner_eckart(2 * bra.L, 2 * bra.L, 2 * tensor.k, 2 * ket.L, 2 * ket.L)
    if tensor.spin_rank:
        radical /= wigner_eckart(bra.two_s, bra.two_s, 2, ket.two_s, ket.two_s)
    above, below = radical.signed_square.as_integer_ratio()
    bras, kets = (_states(subshell, term, convention) for term in (bra, ket))
    return [
        (i + 1, j + 1, (above * element * abs(element), below * bras.norms[i] * kets.norms[j]))
        for i, row in enumerate(matrix_elements(bras, moves, kets))
        for j, element in enumerate(row)
        if element
    ]


def elements_among(basis: Basis, tensor: UnitTensor) -> Iterator[tuple[int, int, Square]]:
    """Those on and above the diagonal, by the places of the multiplets of one subshell."""
    tree, repeats = basis.parts[0].tree, repeats_of(basis.parts)
    place = {(part.term, tree.repeat or number): i for i, (part, number) in enumerate(repeats)}
    terms = [] if vanishes(tree.subshells[0], tensor) else [part.term for part in basis.parts]
    for bra, ket in (pair for pair in product(terms, terms) if tensor.connects(*pair)):
        if bra >= ket:
            for i, j, square in reduced_elements(
                tree.subshells[0], basis.convention, tensor, bra, ket
            ):
                if 0 <= place.get((bra, i), -1) <= place.get((ket, j), -1):
                    yield place[bra, i], place[ket, j], square
