"""What a coupling scheme must know: its quantum numbers, its parts, their states and their size."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from irredls.basis.basis import Basis
from irredls.engine.ladder import Multiplet
from irredls.engine.solver import Method
from irredls.output.data import Value
from irredls.output.notation import Notation
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.planning.sizes import building_seconds, solvable_parts
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import Vector, orbitals_of
from irredls.vocabulary.labels import Labels, labels_text
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention

# Twice the two quantum numbers that a scheme's `numbers` name.
Doubled = tuple[int, int]


class BasisState(NamedTuple):
    part: Part
    repeat: int
    labels: Labels
    doubled: Doubled
    vector: Vector
    subshells: tuple[Subshell, ...]  # those of its kets

    def squares(self) -> tuple[list[int], list[int], int]:
        """The determinants in order, and integers p and q: each coefficient is sign(p)·√(|p|/q)."""
        weight, vector = orbitals_of(self.subshells).weight, self.vector
        determinants = sorted(vector, reverse=True)
        squares = [
            weight[key] * (amplitude := vector[key]) * abs(amplitude) for key in determinants
        ]
        return determinants, squares, sum(map(abs, squares))


class Scheme(ABC):
    """The defaults are those of the schemes in which a multiplet is an LS term."""

    name: str
    numbers: tuple[str, str]  # what tells the states of a multiplet apart
    columns: tuple[str, ...] = ("configuration", "term", "index", "labels", "L", "S", "parity")
    json_list = "terms"
    heading = "sym"  # of the column that `symbol` fills
    relativistic = False
    trailing_columns: tuple[str, ...] = ()  # what it tells of each state after the coefficients

    def parts(self, request: Request, method: Method = "kernel") -> list[Part]:
        """The units of work, once it is known that they can be solved."""
        return solvable_parts(request, method)

    def multiplets(self, basis: Basis, part: Part) -> Iterator[tuple[int, Labels, Multiplet]]:
        """The index, labels and multiplet of each chosen repeat."""
        return basis.multiplets(part)

    def seconds(self, part: Part) -> float:
        """The time that those take."""
        return building_seconds(part)

    def frame(self, part: Part) -> tuple[Subshell, ...]:
        """The subshells whose orbitals the kets list."""
        return part.tree.subshells

    def trailing_cells(self, state: BasisState) -> tuple[str, ...]:
        return ()

    def values(
        self, part: Part, repeat: int, labels: Labels, convention: Convention
    ) -> list[Value]:
        """A multiplet's entries in `columns`."""
        configuration, term = part.configuration, part.term
        return [
            str(configuration),
            term.symbol(convention),
            repeat,
            labels_text(labels, convention),
            term.L,
            half(term.two_s),
            configuration.parity,
        ]

    def labels(self, notation: Notation, part: Part, labels: Labels) -> str:
        return notation.labels(labels)

    @abstractmethod
    def tops(self, part: Part, repeat: int | None = None) -> list[Doubled]:
        """The quantum numbers of the highest states, of one repeat or of any."""

    @abstractmethod
    def states(
        self, part: Part, multiplet: Multiplet, top: Doubled, all_states: bool
    ) -> Iterator[tuple[Doubled, Vector]]:
        """One highest state, and with `all_states` those below it."""

    @abstractmethod
    def rows(self, part: Part, all_states: bool) -> int:
        """About how many coefficients one repeat has."""

    @abstractmethod
    def headings(self, notation: Notation) -> tuple[str, str]:
        """`numbers`, as a table heads them."""

    @abstractmethod
    def symbol(self, notation: Notation, part: Part, repeat: int | None, doubled: Doubled) -> str:
        """The name of a state's term or level. Its index is shown if it is given and needed."""

    @abstractmethod
    def ket_numbers(self, doubled: Doubled) -> tuple[int, ...]:
        """Those of a state's quantum numbers that its symbol does not give."""


def term_symbol(
    notation: Notation, part: Part, repeat: int | None = None, two_j: int | None = None
) -> str:
    """The symbol, with its index if the term repeats."""
    if part.pair:
        return notation.pair_level(part.pair, part.configuration.parity, two_j is not None)
    index = repeat if part.repeats > 1 else None
    return notation.term(part.term, part.configuration.parity, index, two_j)
