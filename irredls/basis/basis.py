"""The highest-weight states of a job's parts."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from irredls.basis.coupling import TermBuilder
from irredls.engine.ladder import Multiplet
from irredls.engine.solver import Method
from irredls.planning.selection import Part, terms_by_tree, whole
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.determinant import Vector, orbitals_of
from irredls.vocabulary.labels import Labels
from irredls.vocabulary.term import Convention
from irredls.vocabulary.tree import Node


class HighestStates(NamedTuple):
    vectors: list[Vector]
    norms: list[int]


class Basis:
    """The multiplets of one or several configurations, built in any order or process."""

    def __init__(
        self, parts: Sequence[Part], convention: Convention, method: Method = "kernel"
    ) -> None:
        self.parts = parts
        self.convention = convention
        self.method = method
        self._wanted = terms_by_tree(parts)
        self._builder: dict[Node, TermBuilder] = {}
        self._highest: dict[Part, HighestStates] = {}

    @classmethod
    def of(cls, configurations: Sequence[Configuration], convention: Convention) -> "Basis":
        """With all their terms, one configuration after another."""
        return cls([part for member in configurations for part in whole(member)], convention)

    def by_configuration(self) -> "dict[Configuration, Basis]":
        grouped = groupby(self.parts, lambda part: part.configuration)
        bases = {key: Basis(list(parts), self.convention, self.method) for key, parts in grouped}
        return bases if len(bases) > 1 else dict.fromkeys(bases, self)

    def multiplets(self, part: Part) -> Iterator[tuple[int, Labels, Multiplet]]:
        """The index, labels and multiplet of each chosen repeat."""
        if part.tree not in self._builder:
            # Only one builder is kept, since it holds the states of its subshells.
            builder = TermBuilder(part.tree, self._wanted[part.tree], self.convention, self.method)
            self._builder = {part.tree: builder}
        return self._builder[part.tree](part.term, part.chosen_repeats)

    def highest_states(self, part: Part) -> HighestStates:
        """The highest-weight states of all repeats, chosen or not. The latest are kept."""
        if part not in self._highest:
            vectors = [
                multiplet.highest for _, _, multiplet in self.multiplets(part._replace(choices=()))
            ]
            norms = list(map(orbitals_of(part.tree.subshells).norm, vectors))
            self._highest = {part: HighestStates(vectors, norms)}
        return self._highest[part]

    def __reduce__(self) -> tuple[object, ...]:
        """A worker that is spawned starts without the states."""
        return Basis, (self.parts, self.convention, self.method)
