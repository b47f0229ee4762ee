"""The highest-weight space of one term, ker L₊ ∩ ker S₊, computed without any other term.

Coupling the spin-up electrons to the spin-down ones gives ker L₊ in closed form. Only S₊ = 0 is
left to solve, in that much smaller space. It is the space from which line 3 of the paper's
Algorithm 2 selects; see `paper.py`.
"""

from collections.abc import Iterator, Sequence

from irredls.engine.blocks import block, strings_of
from irredls.engine.counting import multiplicities_of
from irredls.engine.generators import Generators, WrittenOut
from irredls.engine.ladder import lowering_of
from irredls.engine.one_spin import top_rows
from irredls.engine.rows import first_independent
from irredls.engine.space import HighestWeightSpace
from irredls.engine.two_spins import CoupledSpins
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import orbitals_of
from irredls.vocabulary.term import TermSymbol


def kernel_space(subshell: Subshell, term: TermSymbol) -> HighestWeightSpace:
    if subshell.two_j:
        heights = (term.two_j + subshell.electrons * subshell.two_j) // 2
        where = subshell.capacity, subshell.electrons, heights
        return HighestWeightSpace(
            WrittenOut(orbitals_of([subshell]), strings_of(*where), top_rows(*where))
        )
    generators = CoupledSpins(subshell, term)
    # The kernel's dimension is known from the counts, so enough equations to reach it will do.
    excess = generators.count - multiplicities_of((subshell,)).repeats(term)
    equations = _spin_equations(subshell, term, generators)
    return HighestWeightSpace(generators, list(first_independent(equations, excess).values()))


def _spin_equations(
    subshell: Subshell, term: TermSymbol, generators: Generators
) -> Iterator[Sequence[int]]:
    """S₊ = 0 on a combination of generators: one equation for each determinant of the next block.

    The first of them need few columns that the echelon form does not need too.
    """
    flips = lowering_of(generators.orbitals).S
    for target in block(subshell, TermSymbol(term.L, term.two_s + 2)):
        sources = [generators.column(source) for source, _ in flips[target]]
        yield list(map(sum, zip(*sources, strict=True)))
