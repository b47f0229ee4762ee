"""Clebsch–Gordan coupling: of subshells to a term, and of L and S to J."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice

from irredls.engine.genealogy import genealogies, subshell_terms
from irredls.engine.ladder import Multiplet, clebsch_gordan
from irredls.engine.solver import HighestState, Method, Solver, repeat_labels, solved
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import Vector, orbitals_of, primitive
from irredls.vocabulary.labels import Labels, Step
from irredls.vocabulary.term import Convention, TermSymbol
from irredls.vocabulary.tree import Node

_SMALL_SUBSHELL = 4_000  # determinants. Its states are kept, for the next format or command.


def couple(left: Multiplet, right: Multiplet, total: TermSymbol) -> Multiplet:
    """Σ ⟨L₁M₁ L₂M₂|LL⟩⟨S₁m₁ S₂m₂|SS⟩ |M₁m₁⟩|M₂m₂⟩, the highest-weight state of the total.

    Electrons of `left` stand first in every determinant, so no sign arises.
    """
    shift = right.orbitals.width
    top = {}
    for i, i_right, orbital in clebsch_gordan(2 * left.term.L, 2 * right.term.L, 2 * total.L):
        for j, j_right, spin in clebsch_gordan(left.term.two_s, right.term.two_s, total.two_s):
            right_part = right.lowered(i_right, j_right).items()
            for first, amplitude in left.lowered(i, j).items():
                shifted, scaled = first << shift, orbital * spin * amplitude
                for second, y in right_part:
                    top[shifted | second] = scaled * y
    return Multiplet(left.orbitals.joined(right.orbitals), total, primitive(top))


def highest_of_level(multiplet: Multiplet, two_j: int) -> Vector:
    """|L S J M_J⟩ = Σ ⟨L M_L S M_S|J M_J⟩ |L M_L S M_S⟩, for M_J = J."""
    top = {
        determinant: factor * amplitude
        for i, j, factor in clebsch_gordan(2 * multiplet.term.L, multiplet.term.two_s, two_j)
        for determinant, amplitude in multiplet.lowered(i, j).items()
    }
    return primitive(top)


def term_labels(
    tree: Node, term: TermSymbol, convention: Convention
) -> Iterable[tuple[int, Labels]]:
    """The index and labels of each repeat of a term, building as few states as possible."""
    if tree.branches or tree.relativistic:
        return enumerate(genealogies(tree, term), start=1)
    labels = repeat_labels(tree.subshells[0], term, convention)
    return enumerate([labels[tree.repeat - 1]] if tree.repeat else labels, start=1)


def _kept(subshell: Subshell, convention: Convention, term: TermSymbol) -> list[HighestState]:
    return solved(subshell, term, convention)


class TermBuilder:
    """Builds the multiplets of any of the `wanted` terms of one or several subshells."""

    def __init__(
        self,
        tree: Node,
        wanted: Sequence[TermSymbol],
        convention: Convention,
        method: Method = "kernel",
    ) -> None:
        self._tree = tree
        convention = "standard" if tree.relativistic else convention
        # Only deflation needs to know in advance what will be asked of it.
        needed = subshell_terms(tree, wanted if method == "deflation" else ())
        solvers = [
            Solver(subshell, convention, method, terms)
            for subshell, terms in zip(tree.subshells, needed, strict=True)
        ]
        # A large subshell keeps only its last term, which may come in slices.
        self._solved: list[Callable[[TermSymbol], list[HighestState]]] = [
            partial(_kept, subshell, convention)
            if method == "kernel" and subshell.dimension <= _SMALL_SUBSHELL
            else lru_cache(maxsize=1)(solver)
            for subshell, solver in zip(tree.subshells, solvers, strict=True)
        ]
        self._parents: dict[tuple[int, TermSymbol], list[Multiplet]] = {}
        # Genealogies that follow each other mostly begin alike, so each run's last one is kept.
        self._latest: dict[range, tuple[tuple[Step, ...], Multiplet]] = {}

    def __call__(
        self, term: TermSymbol, only: Collection[int] | None = None
    ) -> Iterator[tuple[int, Labels, Multiplet]]:
        """The index, labels and multiplet of each repeat, or of `only` some."""
        tree = self._tree
        if tree.branches or tree.relativistic:
            listed = islice(genealogies(tree, term), max(only) if only else None)
            for repeat, genealogy in enumerate(listed, start=1):
                if only is None or repeat in only:
                    yield repeat, genealogy, self.coupled(genealogy.steps)
            return
        states = self._solved[0](term)
        states = [states[tree.repeat - 1]] if tree.repeat else states
        for repeat, (labels, vector) in enumerate(states, start=1):
            if only is None or repeat in only:
                yield repeat, labels, Multiplet(orbitals_of(tree.subshells), term, vector)

    def coupled(self, steps: tuple[Step, ...]) -> Multiplet:
        """The multiplet of one run of subshells, from the terms of its own runs."""
        node, term, repeat, *_ = steps[-1]
        if not node.branches:
            return self._subshell_multiplets(node, term)[repeat - 1]
        if node.shells not in self._latest or self._latest[node.shells][0] != steps:
            of_left = 2 * len(node.branches[0].subshells) - 1
            left, right = self.coupled(steps[:of_left]), self.coupled(steps[of_left:-1])
            self._latest[node.shells] = steps, couple(left, right, term)
        return self._latest[node.shells][1]

    def _subshell_multiplets(self, node: Node, term: TermSymbol) -> list[Multiplet]:
        if (node.start, term) not in self._parents:
            orbitals = orbitals_of(node.subshells)
            self._parents[node.start, term] = [
                Multiplet(orbitals, term, state.vector) for state in self._solved[node.start](term)
            ]
        return self._parents[node.start, term]
