"""Seniority, W, U and the index."""

import re
from collections import Counter
from fractions import Fraction

import pytest

import irredls
from irredls.engine.rows import left_kernel
from irredls.engine.solver import Solver
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.term import TermSymbol
from tests import oracle
from tests.helpers import fillings

# Nielson and Koster (1963), as transcribed in zia-lab/qdef: each term's repeats in index order.
SENIORITIES = {
    "d3": "2D 13",
    "d4": "3P 24, 3F 24, 1S 04, 1D 24, 1G 24",
    "d5": "2D 135, 2F 35, 2G 35, 4P 3, 4D 5, 2S 5",
}
F4 = {
    "3P": "2(110)(11) 4(211)(11) 4(211)(30)",
    "3F": "2(110)(10) 4(211)(10) 4(211)(21) 4(211)(30)",
    "3H": "2(110)(11) 4(211)(11) 4(211)(21) 4(211)(30)",
    "1S": "0(000)(00) 4(220)(22)",
    "1D": "2(200)(20) 4(220)(20) 4(220)(21) 4(220)(22)",
    "1L": "4(220)(21) 4(220)(22)",
    "5F": "4(111)(10)",
}


def numbers(term):
    return tuple(map(int, re.findall(r"\d", term.labels)))


@pytest.mark.parametrize("name", SENIORITIES)
def test_published_seniorities(name):
    for symbol, expected in map(str.split, SENIORITIES[name].split(", ")):
        found = [term.labels for term in irredls.decompose(name, term=symbol)]
        assert found == [f"v={v}" for v in expected]


@pytest.mark.parametrize("symbol", F4)
def test_published_racah_labels(symbol):
    found = [re.sub("[vWU= ]", "", term.labels) for term in irredls.decompose("f4", term=symbol)]
    assert found == F4[symbol].split()


@pytest.mark.parametrize("name", fillings("d", 1, 9) + fillings("f", 1, 13) + fillings("g", 1, 5))
def test_states_are_eigenvectors_with_the_labels_they_claim(name):
    l, n = oracle.LETTERS.index(name[0]), int(name[1:])
    previous = {}
    for term in irredls.decompose(name):
        state, (v, *racah) = oracle.load(term.states[0], name), numbers(term)
        quasi_spin, projection = Fraction(2 * l + 1 - v, 2), Fraction(n - 2 * l - 1, 2)
        eigenvalue = quasi_spin * (quasi_spin + 1) - projection * (projection - 1)
        assert oracle.pairing(state, l) == oracle.times(eigenvalue, state)
        if l == 3:
            u1, u2 = racah[3:]
            eigenvalue = Fraction(u1 * u1 + u2 * u2 + u1 * u2 + 5 * u1 + 4 * u2, 12)
            assert oracle.g2_casimir(state) == oracle.times(eigenvalue, state)
        assert previous.get(term.symbol, ()) <= numbers(term)
        previous[term.symbol] = numbers(term)


@pytest.mark.parametrize("name", ["f5", "f6", "f7"])
def test_w_and_u_gather_whole_representations(name):
    """Weyl's dimension formulas for SO(7) and G₂."""
    by_w, by_u = Counter(), Counter()
    for term in irredls.decompose(name):
        by_w[term.S, numbers(term)[:4]] += 2 * term.L + 1
        by_u[term.S, numbers(term)] += 2 * term.L + 1
    for (_, (_, w1, w2, w3)), size in by_w.items():
        a, b, c = 2 * w1 + 5, 2 * w2 + 3, 2 * w3 + 1
        assert size * 46080 == a * b * c * (a * a - b * b) * (a * a - c * c) * (b * b - c * c)
    for (_, (*_, u, v)), size in by_u.items():
        factors = (u + v + 3) * (u + 2) * (2 * u + v + 5) * (u + 2 * v + 4) * (u - v + 1) * (v + 1)
        assert size * 120 == factors


@pytest.mark.parametrize("name", ["d6", "f5", "g4", "g15", "2p2 3d2"])
def test_levels_carry_the_labels_of_the_states(name):
    of_states = {(term.symbol, term.index, term.labels) for term in irredls.decompose(name)}
    assert {
        (level.symbol, level.index, level.labels) for level in irredls.levels(name)
    } == of_states


def test_labels_are_shown_where_they_help_or_are_asked_for(cli):
    for format in "table", "latex":
        assert "v = " not in cli("decompose", "f2", "--format", format).text
        assert cli("decompose", "f2", "--format", format, "--labels").text.count("v = ") == 7
        assert cli("decompose", "f3", "--format", format).text.count("v = ") == 8


@pytest.mark.parametrize(
    "changed",
    [lambda k: k[::-1], lambda k: [[a + b for a, b in zip(row, k[0], strict=True)] for row in k]],
)
def test_no_state_depends_on_the_basis_of_flints_kernel(monkeypatch, changed):
    solver, term = Solver(Subshell(3, 6), "standard"), TermSymbol(3, 2)
    expected = solver(term)
    monkeypatch.setattr("irredls.engine.labelling.left_kernel", lambda m: changed(left_kernel(m)))
    assert solver(term) == expected
