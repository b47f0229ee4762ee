"""The highest-weight space of one term, ker L₊ ∩ ker S₊, computed without any other term.

Coupling the spin-up electrons to the spin-down ones gives ker L₊ in closed form. Only S₊ = 0 is
left to solve, in that much smaller space.
"""

from flint import fmpz_mat

from irredls.engine.blocks import block, max_ml, spin_counts, strings_of
from irredls.engine.counting import multiplicities_of
from irredls.engine.ladder import Multiplet, clebsch_gordan, lowering_of
from irredls.engine.one_spin import down_multiplets, top_rows
from irredls.engine.space import Rows, Space, left_kernel, primitive_row
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import bits, down_spins, orbitals_of
from irredls.vocabulary.term import TermSymbol


def kernel_space(subshell: Subshell, term: TermSymbol) -> Space:
    if subshell.two_j:
        where = (
            subshell.capacity,
            subshell.electrons,
            (term.two_s + subshell.electrons * subshell.two_j) // 2,
        )
        return Space(orbitals_of([subshell]), strings_of(*where), fmpz_mat(top_rows(*where)))
    determinants = block(subshell, term)
    position = {determinant: i for i, determinant in enumerate(determinants)}
    rows = _orbital_kernel(subshell, term, position)
    spanning = fmpz_mat(rows)
    if len(rows) > multiplicities_of((subshell,)).repeats(term):
        spanning = fmpz_mat(_spin_kernel(subshell, term, position, rows)) * spanning
    return Space(orbitals_of([subshell]), determinants, spanning)


def _orbital_kernel(subshell: Subshell, term: TermSymbol, position: dict[int, int]) -> Rows:
    """A basis of ker L₊ in the block: each L↑ multiplet coupled with each L↓ multiplet to L."""
    l, L = subshell.l, term.L
    up, down = spin_counts(subshell, term.two_s)
    top_up, top_down = max_ml(l, up), max_ml(l, down)
    down_bits = down_spins(2 * l + 1)
    negated = [
        i for determinant, i in position.items() if _interleaves_oddly(determinant, down_bits)
    ]
    rows = []
    for L_up in range(max(0, L - top_down), min(top_up, L + top_down) + 1):
        for L_down in range(abs(L - L_up), min(top_down, L + L_up) + 1):
            for first in down_multiplets(l, up, L_up):
                for second in down_multiplets(l, down, L_down):
                    row = _couple(first, second, L, position)
                    for i in negated:
                        row[i] = -row[i]
                    rows.append(primitive_row(row))
    return rows


def _couple(first: Multiplet, second: Multiplet, L: int, position: dict[int, int]) -> list[int]:
    """The top state of total L, with the spins of `first` turned up and listed first."""
    row = [0] * len(position)
    for i, j, factor in clebsch_gordan(2 * first.term.L, 2 * second.term.L, 2 * L):
        down_part = second.lowered(j).items()
        for string, x in first.lowered(i).items():
            up_string, scaled = string << 1, factor * x
            for down_string, y in down_part:
                row[position[up_string | down_string]] = scaled * y
    return row


def _interleaves_oddly(determinant: int, down_bits: int) -> bool:
    """Whether it takes an odd permutation to move the spin-up electrons to the front."""
    downs = determinant & down_bits
    return sum((downs >> bit).bit_count() for bit in bits(determinant ^ downs)) % 2 == 1


def _spin_kernel(
    subshell: Subshell, term: TermSymbol, position: dict[int, int], rows: Rows
) -> Rows:
    """The combinations of `rows` that S₊ annihilates.

    S₊ = 0 is one equation for each determinant of the next block, and most follow from the rest.
    The kernel's dimension is known from the counts, so a sample that reaches it is enough.
    """
    repeats = multiplicities_of((subshell,)).repeats(term)
    targets = block(subshell, TermSymbol(term.L, term.two_s + 2))
    flips = lowering_of(orbitals_of([subshell])).S
    stride = max(1, len(targets) // (2 * len(rows)))
    while True:
        equations = [[position[source] for source, _ in flips[t]] for t in targets[::stride]]
        images = [[sum([row[i] for i in sources]) for sources in equations] for row in rows]
        kernel = left_kernel(fmpz_mat(images))
        if len(kernel) == repeats or stride == 1:
            return kernel
        stride //= 2
