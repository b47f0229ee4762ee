"""Exact linear algebra on a subspace of one block."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from math import gcd
from operator import mul

from flint import fmpq, fmpq_mat, fmpz_mat, nmod_mat

from irredls.vocabulary.determinant import Orbitals, Vector

Rows = list[list[int]]

PRIME = 2**61 - 1

# An operator A, given by its rows: (Ax)[D] = Σ row(D)[E]·x[E].
Operator = Callable[[int], Mapping[int, fmpq]]


def primitive_row(row: Iterable[int]) -> list[int]:
    entries = list(row)
    common = gcd(*entries)
    return entries if common <= 1 else [x // common for x in entries]


def rows_of(matrix: fmpz_mat) -> Rows:
    """The rows that are not zero, each in its smallest integers."""
    return [primitive_row(map(int, row)) for row in matrix.tolist() if any(row)]


def echelon(matrix: fmpz_mat) -> Rows:
    """The reduced echelon basis of the row space, up to a factor in each row."""
    if matrix.ncols() > 4 * matrix.nrows():
        # FLINT's own form is slow on wide matrices. Guess the pivots, invert there, and check.
        pivots = modular_pivots(matrix)
        if len(pivots) == matrix.nrows():
            inverse = fmpq_mat(columns(matrix, pivots)).inv().numer_denom()[0]
            rows = rows_of(fmpz_mat(rows_of(inverse)) * matrix)
            if list(map(leading, rows)) == pivots:
                return rows
    return rows_of(matrix.rref()[0])


def modular_pivots(matrix: fmpz_mat) -> list[int]:
    """The pivots modulo a large prime: independent columns, and nearly always the first such."""
    reduced, rank = nmod_mat(matrix, PRIME).rref()
    pivots, column = [], 0
    for row in range(rank):
        while not int(reduced[row, column]):
            column += 1
        pivots.append(column)
    return pivots


def independent_columns(matrix: fmpz_mat) -> list[int]:
    """As many independent columns as the matrix has rows, which must be independent."""
    pivots = modular_pivots(matrix)
    return pivots if len(pivots) == matrix.nrows() else list(map(leading, echelon(matrix)))


def columns(matrix: fmpz_mat, wanted: Sequence[int]) -> fmpz_mat:
    return fmpz_mat([[matrix[i, j] for j in wanted] for i in range(matrix.nrows())])


def left_kernel(matrix: fmpz_mat) -> Rows:
    """A basis of the rows c with c·matrix = 0."""
    return rows_of(matrix.transpose().nullspace()[0].transpose())


def identity(size: int) -> fmpz_mat:
    matrix = fmpz_mat(size, size)
    for i in range(size):
        matrix[i, i] = 1
    return matrix


def leading(row: Sequence[int]) -> int:
    return next(column for column, x in enumerate(row) if x)


def operator_matrix(operator: Operator, rows: Sequence[int], columns: Sequence[int]) -> fmpq_mat:
    """The transposed elements between two lists of determinants, to multiply rows of states."""
    position = {determinant: i for i, determinant in enumerate(columns)}
    matrix = fmpq_mat(len(columns), len(rows))
    for j, determinant in enumerate(rows):
        for source, element in operator(determinant).items():
            if source in position:
                matrix[position[source], j] = element
    return matrix


class Space:
    """A subspace, kept as its reduced echelon basis.

    Its own subspaces are given by coordinates in that basis, which keeps most work on matrices of
    its dimension and not the block's. Echelon coordinates stand for echelon states.
    """

    def __init__(self, orbitals: Orbitals, determinants: list[int], spanning: fmpz_mat) -> None:
        self.orbitals = orbitals
        self.determinants = determinants
        self._rows = echelon(spanning)
        self.basis = fmpz_mat(self._rows)
        self.dimension = len(self._rows)

    @cached_property
    def weights(self) -> list[int]:
        return primitive_row(map(self.orbitals.weight.__getitem__, self.determinants))

    @cached_property
    def gram(self) -> fmpz_mat:
        weighted = fmpz_mat([list(map(mul, row, self.weights)) for row in self._rows])
        return self.basis * weighted.transpose()

    def restrict(self, operator: Operator) -> fmpq_mat:
        """An operator that maps the space to itself, acting on coordinates from the right.

        A state is known from its entries at the pivots, so only those rows are needed.
        """
        pivots = [leading(row) for row in self._rows]
        at_pivots = [self.determinants[pivot] for pivot in pivots]
        images = fmpq_mat(self.basis) * operator_matrix(operator, at_pivots, self.determinants)
        scale = fmpq_mat(self.dimension, self.dimension)
        for i, pivot in enumerate(pivots):
            scale[i, i] = fmpq(1, self._rows[i][pivot])
        return images * scale

    def orthogonalise(self, coordinates: Rows) -> Rows:
        """The projection of the first determinant that has one, removed; and so on.

        The k-th of these states is zero before the k-th pivot of the echelon `coordinates`, so
        this is Gram–Schmidt from the last row up.
        """
        if len(coordinates) == 1:
            return coordinates
        matrix = fmpz_mat(coordinates)
        overlaps = (matrix * self.gram * matrix.transpose()).tolist()
        # Each row holds a state, then its overlaps with the rows that are still to do.
        size = self.dimension
        rows = [
            state + list(map(int, row)) for state, row in zip(coordinates, overlaps, strict=True)
        ]
        done = []
        while rows:
            *last, norm = primitive_row(rows.pop())
            done.append(primitive_row(last[:size]))
            for i, (*row, overlap) in enumerate(rows):
                common = gcd(norm, overlap)
                keep, remove = norm // common, overlap // common
                rows[i] = primitive_row(
                    [keep * x - remove * y for x, y in zip(row, last, strict=True)]
                )
        return done[::-1]

    def expand(self, coordinates: Rows) -> Rows:
        """From coordinates to one entry for each determinant."""
        return rows_of(fmpz_mat(coordinates) * self.basis)

    def vector(self, row: Sequence[int], positive_at: int) -> Vector:
        """An expanded row as a state whose first (0) or last (-1) coefficient is positive."""
        vector = {key: x for key, x in zip(self.determinants, row, strict=True) if x}
        if list(vector.values())[positive_at] > 0:
            return vector
        return {key: -x for key, x in vector.items()}
