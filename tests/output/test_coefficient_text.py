"""The fast path that spells coefficients, against plain fractions and long decimals."""

from decimal import Context
from fractions import Fraction
from math import comb

from hypothesis import given
from hypothesis import strategies as st

from irredls.output.coefficients import Layout, coefficient_lines
from irredls.vocabulary.configuration import Subshell

LONG = Context(prec=120)
ENTRIES = st.sampled_from([8, 60, 200, 900]).flatmap(
    lambda bits: st.lists(st.integers(-(2**bits), 2**bits).filter(bool), min_size=1, max_size=9)
)


@given(ENTRIES)
def test_lines_hold_the_reduced_fraction_and_the_nearest_double(entries):
    vector = {1 << 2 * (8 - i): x for i, x in enumerate(entries)}
    squares = [comb(8, i) * x * x for i, x in enumerate(entries)]
    text = coefficient_lines((Subshell(4, 1),), vector, Layout("", ",", ",", "\n"))
    for i, (line, x, square) in enumerate(zip(text.splitlines(), entries, squares, strict=True)):
        sign, share = "-" * (x < 0), Fraction(square, sum(squares))
        value = float(LONG.sqrt(LONG.divide(share.numerator, share.denominator)))
        assert line == f"g{4 - i}-,{sign}sqrt({share}),{sign}{value!r}"
