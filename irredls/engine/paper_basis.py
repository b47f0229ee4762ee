"""The choice of states that reproduces Table 1 of the paper."""

from math import gcd

from flint import fmpq_mat, fmpz, fmpz_mat

from irredls.engine.space import Rows, Space, echelon, identity, left_kernel, rows_of
from irredls.vocabulary.determinant import Vector

_SMALL_BLOCK = 16


def paper_basis(space: Space) -> list[Vector]:
    """Pick states one at a time, each from what is orthogonal to those before."""
    small = len(space.determinants) < _SMALL_BLOCK
    pick = _smoothest if small else _projection_or_first_row
    left = rows_of(identity(space.dimension))
    picked: Rows = []
    while len(left) > 1:
        picked.append(pick(space, left))
        overlaps = fmpz_mat(left) * space.gram * fmpz_mat(picked[-1:]).transpose()
        left = echelon(fmpz_mat(left_kernel(overlaps)) * fmpz_mat(left))
    return [space.vector(row, -1 if small else 0) for row in space.expand(picked + left)]


def _denominator(space: Space, coordinates: list[int]) -> int:
    """N, the least common denominator of the normalised state's squared coefficients."""
    [row] = space.expand([coordinates])
    squares = [weight * x * x for weight, x in zip(space.weights, row, strict=True)]
    return sum(squares) // gcd(*squares)


def _smoothest(space: Space, left: Rows) -> list[int]:
    """Of the echelon basis taken from the last determinant, the N with the smallest top prime."""
    # Carrying the coordinates along in extra columns keeps them in step with the states.
    states = (fmpz_mat(left) * space.basis).tolist()
    backwards = [[*map(int, state[::-1]), *own] for state, own in zip(states, left, strict=True)]
    candidates = [row[-space.dimension :] for row in echelon(fmpz_mat(backwards))]

    def largest_prime(candidate: list[int]) -> int:
        factors = fmpz(_denominator(space, candidate)).factor()
        return max((int(prime) for prime, _ in factors), default=1)

    return min(candidates, key=largest_prime)


def _projection_or_first_row(space: Space, left: Rows) -> list[int]:
    matrix = fmpz_mat(left)
    gram = fmpq_mat(matrix * space.gram * matrix.transpose())
    first_pivot = fmpq_mat(len(left), 1, [1] + [0] * (len(left) - 1))
    [projection] = rows_of(gram.solve(first_pivot).numer_denom()[0].transpose() * matrix)
    return min(left[0], projection, key=lambda candidate: _denominator(space, candidate))
