"""The choice of states that reproduces Table 1 of the paper."""

from math import gcd
from operator import mul

from flint import fmpq_mat, fmpz, fmpz_mat, fmpz_poly

from irredls.engine.rows import (
    Rows,
    echelon,
    eliminated,
    entries_of,
    integer_rows,
    rows_of,
    unit_rows,
)
from irredls.engine.space import HighestWeightSpace
from irredls.vocabulary.determinant import Vector

_SMALL_BLOCK = 16


def paper_basis(space: HighestWeightSpace) -> list[Vector]:
    """Pick states one at a time, each from what is orthogonal to those before."""
    small, size = len(space.determinants) < _SMALL_BLOCK, space.dimension
    if size == 1:
        return [space.vector(row, -1 if small else 0) for row in space.expand([[1]])]
    # What is left, as its reduced echelon basis, and each pivot's determinant projected onto it.
    left = dict(enumerate(map(fmpz_poly, unit_rows(size))))
    inverse = rows_of(fmpq_mat(space.gram).inv().numer_denom()[0])
    projections = dict(enumerate(map(fmpz_poly, inverse)))
    states = []
    while left:
        if small:
            candidates = _echelon_from_the_end(
                space, [_row(vector, size) for vector in left.values()]
            )
        else:
            candidates = [_row(vectors[min(left)], size) for vectors in (left, projections)]
        picked, state = min(
            zip(candidates, space.expand(candidates), strict=True),
            key=lambda pair: (_largest_prime if small else int)(_denominator(space, pair[1])),
        )
        states.append(space.vector(state, -1 if small else 0))
        bra = (fmpz_mat([picked]) * space.gram).entries()
        overlaps = {pivot: _product(bra, row) for pivot, row in left.items()}
        # Taking out the last row that overlaps keeps the others in echelon form.
        gone = max(pivot for pivot, overlap in overlaps.items() if overlap)
        last, picked_row = left.pop(gone), fmpz_poly(picked)
        left = {i: eliminated(row, overlaps[i], last, overlaps[gone]) for i, row in left.items()}
        norm = _product(bra, picked_row)
        projections = {
            i: eliminated(projections[i], _product(bra, projections[i]), picked_row, norm)
            for i in left
        }
    return states


def _row(row: fmpz_poly, size: int) -> list[int]:
    return list(map(int, entries_of(row, size)))


def _product(bra: list[fmpz], row: fmpz_poly) -> fmpz:
    return sum(map(mul, bra, row.coeffs()), fmpz(0))


def _denominator(space: HighestWeightSpace, state: list[int]) -> int:
    """N, the least common denominator of the normalised state's squared coefficients."""
    squares = [
        weight * amplitude * amplitude
        for weight, amplitude in zip(space.weights, state, strict=True)
    ]
    return sum(squares) // gcd(*squares)


def _largest_prime(number: int) -> int:
    return max((int(prime) for prime, _ in fmpz(number).factor()), default=1)


def _echelon_from_the_end(space: HighestWeightSpace, left: Rows) -> Rows:
    """The coordinates of the echelon basis that is taken from the last determinant."""
    # Carrying the coordinates along in extra columns keeps them in step with the states.
    states = integer_rows(fmpz_mat(left) * space.basis())
    backwards = [state[::-1] + remainder for state, remainder in zip(states, left, strict=True)]
    return [row[-space.dimension :] for row in echelon(fmpz_mat(backwards))]
