"""Independent states of one block, from which a `HighestWeightSpace` is combined."""

from collections.abc import Sequence
from operator import mul
from typing import Protocol

from flint import fmpz_mat

from irredls.engine.rows import Rows, rows_of
from irredls.vocabulary.determinant import Orbitals


class Generators(Protocol):
    orbitals: Orbitals
    determinants: list[int]  # in lexicographic order
    count: int

    def column(self, determinant: int) -> Sequence[int]:
        """Each state's entry at one determinant."""

    def overlaps(self) -> fmpz_mat:
        """The states' scalar products."""

    def combined(self, combinations: Rows) -> Rows:
        """Sums of the states, with an entry for each determinant, in their smallest integers."""


class WrittenOut:
    """Generators whose entries are all given."""

    def __init__(self, orbitals: Orbitals, determinants: list[int], rows: Rows) -> None:
        self.orbitals = orbitals
        self.determinants = determinants
        self.count = len(rows)
        self._rows = rows
        self._matrix = fmpz_mat(rows)
        self._columns = dict(zip(determinants, zip(*rows, strict=True), strict=True))

    def column(self, determinant: int) -> Sequence[int]:
        return self._columns[determinant]

    def overlaps(self) -> fmpz_mat:
        weights = list(map(self.orbitals.weight.__getitem__, self.determinants))
        weighted = fmpz_mat([list(map(mul, row, weights)) for row in self._rows])
        return self._matrix * weighted.transpose()

    def combined(self, combinations: Rows) -> Rows:
        return rows_of(fmpz_mat(combinations) * self._matrix)
