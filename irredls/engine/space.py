"""A subspace of one block, in coordinates."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from operator import mul

from flint import fmpq, fmpq_mat, fmpz_mat, fmpz_poly

from irredls.engine.generators import Generators
from irredls.engine.rows import (
    Rows,
    diagonal,
    echelon_combinations,
    eliminated,
    entries_of,
    primitive_row,
    rows_of,
)
from irredls.vocabulary.determinant import Vector

# An operator A, given by its rows: (Ax)[D] = Σ row(D)[E]·x[E].
RowOperator = Callable[[int], Mapping[int, fmpq]]


def operator_matrix(operator: RowOperator, rows: Sequence[int], columns: Sequence[int]) -> fmpq_mat:
    """The transposed elements between two lists of determinants, to multiply rows of states."""
    position = {determinant: i for i, determinant in enumerate(columns)}
    matrix = fmpq_mat(len(columns), len(rows))
    for j, determinant in enumerate(rows):
        for source, element in operator(determinant).items():
            if source in position:
                matrix[position[source], j] = element
    return matrix


class HighestWeightSpace:
    """The combinations of some `generators` that meet some independent linear `conditions`.

    Its states and subspaces are given by coordinates in its reduced echelon basis, which keeps
    the work on matrices of its dimension and not the block's. Echelon coordinates stand for
    echelon states.
    """

    def __init__(self, generators: Generators, conditions: Sequence[Sequence[int]] = ()) -> None:
        self.determinants = generators.determinants
        self.dimension = generators.count - len(conditions)
        self._generators = generators
        combinations, pivots = echelon_combinations(
            lambda: map(generators.column, self.determinants), generators.count, conditions
        )
        self._combinations = fmpz_mat(combinations)
        self._pivots = [self.determinants[pivot] for pivot in pivots]
        self._at_pivots = [
            sum(map(mul, row, generators.column(pivot)))
            for row, pivot in zip(combinations, self._pivots, strict=True)
        ]

    @cached_property
    def weights(self) -> list[int]:
        return primitive_row(map(self._generators.orbitals.weight.__getitem__, self.determinants))

    @cached_property
    def gram(self) -> fmpz_mat:
        """The scalar products of the echelon basis."""
        return self._combinations * self._generators.overlaps() * self._combinations.transpose()

    def basis(self) -> fmpz_mat:
        """The echelon basis, written out."""
        return self._combinations * self._columns(self.determinants)

    def _columns(self, determinants: Iterable[int]) -> fmpz_mat:
        return fmpz_mat(list(map(self._generators.column, determinants))).transpose()

    def restrict(self, operator: RowOperator) -> fmpq_mat:
        """An operator that maps the space to itself, acting on coordinates from the right.

        A state is known from its entries at the pivots, so only those rows are needed.
        """
        rows = {pivot: operator(pivot) for pivot in self._pivots}
        sources = list(set(self._pivots).union(*rows.values()))
        elements, divisor = operator_matrix(rows.__getitem__, self._pivots, sources).numer_denom()
        scale = diagonal([fmpq(1, entry * divisor) for entry in self._at_pivots])
        return fmpq_mat(self._combinations * (self._columns(sources) * elements)) * scale

    def orthogonalise(self, coordinates: Rows) -> Rows:
        """The projection of the first determinant that has one, removed; and so on.

        The k-th of these states is zero before the k-th pivot of the echelon `coordinates`, so
        this is Gram–Schmidt from the last row up.
        """
        size = len(coordinates)
        if size == 1:
            return coordinates
        matrix = fmpz_mat(coordinates)
        gram = matrix * self.gram * matrix.transpose()
        # Each row holds its share of its own state, then of the finished ones from the last up.
        rows, done = [fmpz_poly([1])] * size, []
        for j in reversed(range(size)):
            first, *later = entries_of(rows.pop(), size - j)
            done.append([0] * j + [first, *later[::-1]])
            overlaps = (fmpz_mat(done[-1:]) * gram).entries()
            last, norm = fmpz_poly([0, *later, first]), first * overlaps[j]
            rows = [eliminated(row, row[0] * overlaps[i], last, norm) for i, row in enumerate(rows)]
        return rows_of(fmpz_mat(done[::-1]) * matrix)

    def expand(self, coordinates: Rows) -> Rows:
        """From coordinates to one entry for each determinant."""
        return self._generators.combined(rows_of(fmpz_mat(coordinates) * self._combinations))

    def vector(self, row: Sequence[int], positive_at: int) -> Vector:
        """An expanded row as a state whose first (0) or last (-1) coefficient is positive."""
        pairs = zip(self.determinants, row, strict=True)
        if next(filter(None, reversed(row) if positive_at else row)) > 0:
            return {key: amplitude for key, amplitude in pairs if amplitude}
        return {key: -amplitude for key, amplitude in pairs if amplitude}
