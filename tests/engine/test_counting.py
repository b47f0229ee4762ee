"""Algorithm 1 and the paper's complexity analysis."""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irredls
from irredls.basis.asymptotics import limiting_count
from irredls.engine.counting import multiplicities_of
from irredls.engine.paper import algorithm_1
from irredls.vocabulary.configuration import Configuration, Subshell


def enumerated(subshells):
    choices = [combinations(product(range(-s.l, s.l + 1), (1, -1)), s.electrons) for s in subshells]
    kets = (sum(parts, ()) for parts in product(*choices))
    return Counter((sum(m for m, _ in k), Fraction(sum(s for _, s in k), 2)) for k in kets)


@st.composite
def small_subshells(draw):
    ls = draw(st.sampled_from([[0], [1], [2], [3], [0, 1], [1, 1], [2, 1], [1, 0, 1]]))
    return tuple(Subshell(l, draw(st.integers(0, 4 * l + 2)), 4 + i) for i, l in enumerate(ls))


@given(small_subshells())
def test_counts_match_enumeration(subshells):
    name, expected = str(Configuration(subshells)), enumerated(subshells)
    assert irredls.multiplicities(name) == expected
    counts = multiplicities_of(subshells)
    assert list(algorithm_1(counts)) == list(counts.terms.items())
    stacked = Counter()
    for (L, two_s), repeats in counts.terms.items():
        for ml, two_ms in product(range(-L, L + 1), range(-two_s, two_s + 1, 2)):
            stacked[ml, Fraction(two_ms, 2)] += repeats
    assert stacked == expected


@pytest.mark.parametrize(("l", "n"), [(50, 8), (20, 41), (7, 15), (300, 3)])
def test_large_counts_add_up(cli, l, n):
    rows = cli("terms", l, n, "--format", "csv").rows
    sizes = ((2 * int(r["L"]) + 1) * int(2 * float(r["S"]) + 1) * int(r["count"]) for r in rows)
    assert sum(sizes) == math.comb(4 * l + 2, n)
    central = irredls.multiplicities(f"{l} {n}")[0, Fraction(n % 2, 2)]
    assert sum(int(row["count"]) for row in rows) == central
    assert int(cli("estimate", l, n, "--format", "csv").rows[0]["irreps"]) == central


def test_f7_has_119_terms():
    assert sum(irredls.terms("f7").values()) == len(irredls.decompose("f7")) == 119
    assert irredls.terms("f7")["2G"] == 10


def test_letters():
    letters = "".join(symbol[1:] for symbol in reversed(irredls.terms("11 2")))
    assert letters == "SPDFGHIKLMNOQRTUVWXYZ[21][22]"
    letters = "".join(symbol[1:] for symbol in reversed(irredls.terms("11 2", convention="paper")))
    assert letters == "SPDFGHIJKLMNOQRTUVWXYZ[22]"


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_the_error_of_the_proposition_shrinks(n):
    errors = []
    for l in (4, 8, 16, 32):
        exact = irredls.multiplicities(f"{l} {n}")
        worst = max(
            abs(count - limiting_count(Subshell(l, n), Fraction(ml), int(2 * ms)))
            for (ml, ms), count in exact.items()
        )
        errors.append(worst * l / math.comb(4 * l + 2, n))
    assert all(later < 0.7 * earlier for earlier, later in pairwise(errors))


def test_estimate(cli):
    [row] = cli("estimate", "f 7", "--format", "csv").rows
    assert list(row.values())[:5] == ["f7", "3", "7", "3432", "119"]
    assert float(row["estimate"]) == pytest.approx(3**0.5 * 3432 / (math.pi * 21), rel=1e-15)
    cost = math.comb(34, 4) ** 3 / (2 * math.pi * 4 * 8) ** 2
    assert f"{cost / 1e9:.5f}×10⁹" in cli("estimate", "8 4").text


@pytest.mark.parametrize("name", ["s1", "f0"])
def test_estimate_is_empty_where_it_would_divide_by_zero(cli, name):
    assert cli("estimate", name, "--format", "csv").rows[0]["estimate"] == ""
    assert "irreducible spaces d  1\n" in cli("estimate", name).text


def test_a_wide_grid_is_cut_into_panels_and_loses_nothing(cli):
    text = cli("multiplicities", "10 21").text
    assert max(map(len, text.splitlines())) <= 80
    rows = [line.split() for line in text.splitlines() if line.startswith("  ")]
    assert sum(int(cell) for row in rows for cell in row[1:]) == math.comb(42, 21)
