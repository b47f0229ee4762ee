"""Exact linear algebra on rows of integers, each of which matters only up to a factor."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain, islice, repeat
from math import gcd

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, fmpz_poly, nmod_mat

Rows = list[list[int]]

PRIME = 2**61 - 1


def primitive_row(row: Iterable[int]) -> list[int]:
    entries = list(row)
    common = gcd(*entries)
    return entries if common <= 1 else [entry // common for entry in entries]


def integer_rows(matrix: fmpz_mat) -> Rows:
    entries, width = list(map(fmpz.__int__, matrix.entries())), matrix.ncols()
    return [entries[i * width : (i + 1) * width] for i in range(matrix.nrows())]


def rows_of(matrix: fmpz_mat) -> Rows:
    """The rows that are not zero, each in its smallest integers."""
    return [primitive_row(row) for row in integer_rows(matrix) if any(row)]


def dense_rows(vectors: Iterable[Mapping[int, int]], keys: Sequence[int]) -> Rows:
    """The entries of each vector at these keys, with 0 where it has none."""
    return [list(map(vector.get, keys, repeat(0))) for vector in vectors]


def unit_rows(size: int) -> Rows:
    return [[0] * i + [1] + [0] * (size - i - 1) for i in range(size)]


def diagonal(entries: Sequence[int | fmpq]) -> fmpq_mat:
    matrix = fmpq_mat(len(entries), len(entries))
    for i, entry in enumerate(entries):
        matrix[i, i] = entry
    return matrix


def identity(size: int) -> fmpq_mat:
    return diagonal([1] * size)


def leading(row: Sequence[int]) -> int:
    return next(column for column, entry in enumerate(row) if entry)


def echelon(matrix: fmpz_mat) -> Rows:
    """The reduced echelon basis of the row space."""
    return rows_of(matrix.rref()[0])


def in_echelon_form(rows: Rows) -> Rows:
    """As `echelon` up to signs, but quick for independent rows that only need sorting."""
    ordered = sorted(rows, key=leading)
    is_reduced = all(sum(bool(row[pivot]) for row in rows) == 1 for pivot in map(leading, rows))
    return ordered if is_reduced else echelon(fmpz_mat(rows))


def left_kernel(matrix: fmpz_mat) -> Rows:
    """A basis of the rows c with c·matrix = 0."""
    return rows_of(matrix.transpose().nullspace()[0].transpose())


def _pivots(reduced: nmod_mat, rank: int) -> list[int]:
    pivots, column = [], 0
    for row in range(rank):
        while not int(reduced[row, column]):
            column += 1
        pivots.append(column)
    return pivots


def first_independent(
    rows: Iterable[Sequence[int]], count: int, exact: bool = False
) -> dict[int, Sequence[int]]:
    """By position, the first independent ones of rows that have rank `count`. Few more are read.

    Unless `exact`, they are found modulo a prime: always independent, and nearly always the first.
    """
    remaining, read = iter(rows), list[Sequence[int]]()
    pivots: list[int] = []
    kernel = None  # of the rows so far: a row is new if it does not annihilate this
    while not exact and len(pivots) < count and (batch := list(islice(remaining, count + 8))):
        matrix = nmod_mat(fmpz_mat(batch), PRIME)
        matrix = matrix if kernel is None else matrix * kernel
        pivots += [len(read) + pivot for pivot in _pivots(*matrix.transpose().rref())]
        read += batch
        if len(pivots) < count:
            kernel = matrix.nullspace()[0] if kernel is None else kernel * matrix.nullspace()[0]
    if len(pivots) < count:
        read += remaining
        pivots = list(map(leading, echelon(fmpz_mat(read).transpose())))
    return {pivot: read[pivot] for pivot in pivots}


def echelon_combinations(
    columns: Callable[[], Iterable[Sequence[int]]], size: int, conditions: Sequence[Sequence[int]]
) -> tuple[Rows, list[int]]:
    """The combinations c of `size` independent rows with c·condition = 0 whose sums are in reduced
    echelon form, and the pivots of those sums.

    The conditions must be independent. The rows' `columns` are read little past the last pivot.
    """
    if size == 1:
        return [[1]], [next(j for j, column in enumerate(columns()) if column[0])]
    known = len(conditions)
    units = fmpq_mat(size, size - known)
    for i in range(size - known):
        units[known + i, i] = 1
    for exact in False, True:
        system = first_independent(chain(conditions, columns()), size, exact)
        pivots = [position - known for position in list(system)[known:]]
        solved = fmpq_mat(fmpz_mat(list(system.values()))).solve(units)
        combinations = rows_of(solved.numer_denom()[0].transpose())
        has_conditions = list(system)[:known] == list(range(known))
        if has_conditions and _lead_at(pivots, combinations, columns()):
            break
    return combinations, pivots


def _lead_at(pivots: list[int], combinations: Rows, columns: Iterable[Sequence[int]]) -> bool:
    """Whether each sum is zero before its pivot, which an unlucky prime could spoil."""
    taken = set(pivots)
    passed = [column for j, column in enumerate(islice(columns, pivots[-1])) if j not in taken]
    if not passed:
        return True
    entries = fmpz_mat(combinations) * fmpz_mat(passed).transpose()
    # Before the i-th pivot, all but i columns were passed.
    return not any(entries[i, j] for i, pivot in enumerate(pivots) for j in range(pivot - i))


def eliminated(row: fmpz_poly, overlap: fmpz, other: fmpz_poly, other_norm: fmpz) -> fmpz_poly:
    """row − (overlap/other_norm)·other, in its smallest integers.

    As a polynomial, a row is added, scaled and reduced inside FLINT.
    """
    if not overlap:
        return row
    common = other_norm.gcd(overlap)
    difference = row * (other_norm // common) - other * (overlap // common)
    content = difference.content()
    return difference // content if content > 1 else difference


def entries_of(row: fmpz_poly, length: int) -> list[fmpz]:
    entries = row.coeffs()
    return entries + [fmpz(0)] * (length - len(entries))


def trace(matrix: fmpq_mat) -> fmpq:
    return sum((matrix[i, i] for i in range(matrix.nrows())), fmpq(0))
