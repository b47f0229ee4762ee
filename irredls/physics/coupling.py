"""Clebsch–Gordan coupling: of subshells to a term, and of L and S to J."""

from collections.abc import Container, Iterator, Sequence

from irredls.engine.ladder import Multiplet, coupling
from irredls.engine.solver import Method, Solver
from irredls.physics.genealogy import genealogies, parent_terms
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import Vector, orbitals_of, orbitals_with, primitive
from irredls.vocabulary.labels import Genealogy, Labels, Parent
from irredls.vocabulary.term import Convention, Term


def couple(left: Multiplet, right: Multiplet, total: Term) -> Multiplet:
    """Electrons of `left` stand first in every determinant, so no sign arises."""
    shift = right.orbitals.width
    top = {}
    for i, i_right, orbital in coupling(2 * left.term.L, 2 * right.term.L, 2 * total.L):
        for j, j_right, spin in coupling(left.term.two_s, right.term.two_s, total.two_s):
            right_part = right.lowered(i_right, j_right).items()
            for first, x in left.lowered(i, j).items():
                shifted, scaled = first << shift, orbital * spin * x
                for second, y in right_part:
                    top[shifted | second] = scaled * y
    return Multiplet(orbitals_with(left.orbitals.ls + right.orbitals.ls), total, primitive(top))


def level_top(multiplet: Multiplet, two_j: int) -> Vector:
    """|L S J M_J⟩ with M_J = J."""
    top = {
        determinant: factor * x
        for i, j, factor in coupling(2 * multiplet.term.L, multiplet.term.two_s, two_j)
        for determinant, x in multiplet.lowered(i, j).items()
    }
    return primitive(top)


class TermBuilder:
    """Builds the multiplets of any of the `wanted` terms of one or several subshells."""

    def __init__(
        self,
        subshells: tuple[Subshell, ...],
        wanted: Sequence[Term],
        convention: Convention,
        method: Method = "kernel",
    ) -> None:
        self._subshells = subshells
        self._solvers = [
            Solver(subshell, convention, method, parent_terms(subshells, shell, wanted))
            for shell, subshell in enumerate(subshells)
        ]
        self._parents: dict[tuple[int, Term], list[Multiplet]] = {}
        # Genealogies that follow each other mostly begin alike, so the last one's steps are kept.
        self._chain: list[tuple[Parent, Multiplet]] = []

    def __call__(
        self, term: Term, only: Container[int] | None = None
    ) -> Iterator[tuple[int, Labels, Multiplet]]:
        """The index, labels and multiplet of each repeat, or of `only` some."""
        if len(self._subshells) > 1:
            for repeat, genealogy in enumerate(genealogies(self._subshells, term), start=1):
                if only is None or repeat in only:
                    yield repeat, genealogy, self._coupled(genealogy)
            return
        for repeat, (labels, vector) in enumerate(self._solvers[0](term), start=1):
            if only is None or repeat in only:
                yield repeat, labels, Multiplet(orbitals_of(self._subshells), term, vector)

    def _coupled(self, genealogy: Genealogy) -> Multiplet:
        chain = self._chain
        for shell, parent in enumerate(genealogy.parents):
            if shell < len(chain) and chain[shell][0] == parent:
                continue
            own = self._parent(shell, parent)
            chain[shell:] = [
                (parent, couple(chain[shell - 1][1], own, parent.total) if shell else own)
            ]
        return chain[-1][1]

    def _parent(self, shell: int, parent: Parent) -> Multiplet:
        if (shell, parent.term) not in self._parents:
            orbitals = orbitals_of([parent.subshell])
            self._parents[shell, parent.term] = [
                Multiplet(orbitals, parent.term, state.vector)
                for state in self._solvers[shell](parent.term)
            ]
        return self._parents[shell, parent.term][parent.repeat - 1]
