"""The engine's linear algebra, against sympy and against states written out in full."""

import pytest
import sympy
from flint import fmpz_mat
from hypothesis import assume, given
from hypothesis import strategies as st

from irredls.engine.counting import multiplicities_of
from irredls.engine.generators import WrittenOut
from irredls.engine.packing import Packing
from irredls.engine.rows import PRIME, echelon_combinations, primitive_row, unit_rows
from irredls.engine.two_spins import CoupledSpins
from irredls.vocabulary.configuration import Subshell

# Multiples of the prime vanish in the modular search for pivots.
ENTRIES = st.sampled_from([0, 0, 0, 1, -1, 2, 5, PRIME, -3 * PRIME])


def matrices(rows, columns, entries=ENTRIES):
    return st.lists(
        st.lists(entries, min_size=columns, max_size=columns), min_size=rows, max_size=rows
    )


@pytest.mark.parametrize(
    ("rows", "pivots"),
    [
        ([[PRIME, 1, 0, 0], [0, 0, 1, 0]], [0, 2]),
        ([[PRIME, 0, 1, 0], [PRIME, 1, 0, 0]], [0, 1]),
        ([[0, PRIME]], [1]),
    ],
)
def test_an_unlucky_prime_does_not_move_a_pivot(rows, pivots):
    assert echelon_combinations(lambda: zip(*rows, strict=True), len(rows), [])[1] == pivots


@given(matrices(3, 14), matrices(1, 3), st.booleans())
def test_echelon_combinations_agree_with_sympy(rows, conditions, free):
    matrix = sympy.Matrix(rows)
    assume(matrix.rank() == 3 and any(conditions[0]))
    allowed = sympy.eye(3) if free else sympy.Matrix.hstack(*sympy.Matrix(conditions).nullspace()).T
    expected, expected_pivots = (allowed * matrix).rref()
    combinations, pivots = echelon_combinations(
        lambda: zip(*rows, strict=True), 3, [] if free else conditions
    )
    assert tuple(pivots) == expected_pivots
    sums = sympy.Matrix(combinations) * matrix
    assert sympy.diag(*(1 / sums[i, j] for i, j in enumerate(pivots))) * sums == expected


@given(matrices(2, 3, st.integers(-(2**63) + 1, 2**63 - 1)))
def test_packed_columns_come_back(rows):
    packing = Packing([63, 63])
    assert packing.rows(map(packing.pack, zip(*rows, strict=True))) == rows


@pytest.mark.parametrize("subshell", [Subshell(2, 5), Subshell(3, 4), Subshell(3, 9)], ids=str)
def test_factored_generators_match_their_entries(subshell):
    for term in multiplicities_of((subshell,)).terms:
        factored = CoupledSpins(subshell, term)
        columns = map(factored.column, factored.determinants)
        rows = [list(row) for row in zip(*columns, strict=True)]
        written = WrittenOut(factored.orbitals, factored.determinants, rows)
        overlaps, expected = factored.overlaps(), written.overlaps()
        assert overlaps * expected[0, 0] == expected * overlaps[0, 0]
        assert fmpz_mat(rows).rank() == factored.count
        combined = factored.combined(unit_rows(factored.count))
        assert list(map(primitive_row, combined)) == list(map(primitive_row, rows))
