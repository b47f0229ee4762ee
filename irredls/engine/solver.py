"""The highest-weight states of one subshell, by either method and in any convention."""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import Literal, NamedTuple

from irredls.engine.counting import multiplicities_of, seniority_counts
from irredls.engine.kernel import kernel_space
from irredls.engine.labelling import labelled_subspaces
from irredls.engine.nielson_koster import from_standard
from irredls.engine.paper import Deflation
from irredls.engine.paper_basis import paper_basis
from irredls.engine.space import HighestWeightSpace
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import Vector
from irredls.vocabulary.labels import Seniority
from irredls.vocabulary.term import Convention, TermSymbol

Method = Literal["kernel", "deflation"]


class HighestState(NamedTuple):
    labels: Seniority | None
    vector: Vector


class Solver:
    """`solver(term)` lists the term's repeats. Deflation must know in advance what is `wanted`."""

    def __init__(
        self,
        subshell: Subshell,
        convention: Convention,
        method: Method = "kernel",
        wanted: Iterable[TermSymbol] = (),
    ) -> None:
        self._asked = subshell
        if convention == "nielson-koster":
            subshell = subshell._replace(electrons=subshell.unpaired)
        self._subshell = subshell
        self._convention = convention
        self._space_of: Callable[[TermSymbol], HighestWeightSpace] = (
            partial(kernel_space, subshell) if method == "kernel" else Deflation(subshell, wanted)
        )

    def __call__(self, term: TermSymbol) -> list[HighestState]:
        space = self._space_of(term)
        if self._convention == "paper":
            return [HighestState(None, vector) for vector in paper_basis(space)]
        found = [
            (labels, coordinates)
            for labels, subspace in labelled_subspaces(self._subshell, term, space)
            for coordinates in space.orthogonalise(subspace)
        ]
        rows = space.expand([coordinates for _, coordinates in found])
        states = [
            HighestState(labels, space.vector(row, -1))
            for (labels, _), row in zip(found, rows, strict=True)
        ]
        if self._convention == "nielson-koster":
            theirs = from_standard(self._asked, term, [state.vector for state in states])
            return [
                HighestState(state.labels, their_state)
                for state, their_state in zip(states, theirs, strict=True)
            ]
        return states


@lru_cache(maxsize=128)
def solved(subshell: Subshell, term: TermSymbol, convention: Convention) -> list[HighestState]:
    """For jobs that come back to a term."""
    return Solver(subshell, convention)(term)


def repeat_labels(
    subshell: Subshell, term: TermSymbol, convention: Convention
) -> list[Seniority | None]:
    """The labels of each repeat. Only Racah's U needs the states; v follows from the counts."""
    if convention == "paper":
        return [None] * multiplicities_of((subshell,)).repeats(term)
    if subshell.has_racah_labels:
        return [state.labels for state in solved(subshell, term, convention)]
    counts = seniority_counts(subshell, term)
    return [Seniority(v) for v, count in counts.items() for _ in range(count)]
