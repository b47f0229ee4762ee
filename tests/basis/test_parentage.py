"""Coefficients of fractional parentage."""

from collections import defaultdict
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest
import sympy
from sympy.physics.wigner import clebsch_gordan

import irredls
from tests import oracle
from tests.helpers import fillings

# D. Velkov's tables (2000), as kept in zia-lab/qdef: signed squares.
PUBLISHED = {
    "p3": """2P1: 3P1 -1/2, 1S1 2/9, 1D1 -5/18
             2D1: 3P1 1/2, 1D1 -1/2""",
    "d3": """4P1: 3P1 -8/15, 3F1 -7/15
             4F1: 3P1 -1/5, 3F1 4/5
             2P1: 3P1 7/30, 3F1 -4/15, 1D1 1/2
             2D1: 3P1 -3/20, 3F1 -7/20, 1S1 4/15, 1D1 -1/12, 1G1 -3/20
             2D2: 3P1 -7/20, 3F1 3/20, 1D1 9/28, 1G1 -5/28
             2F1: 3P1 2/5, 3F1 1/10, 1D1 -1/7, 1G1 -5/14
             2G1: 3F1 1/2, 1D1 -5/21, 1G1 11/42""",
    "f3": """4I1: 3F1 -2/9, 3H1 7/9
             2H1: 3F1 -1/2, 1D1 10/189, 1G1 65/462, 1I1 -91/297
             2H2: 3H1 -1/2, 1D1 13/54, 1G1 -8/33, 1I1 -5/297
             2G1: 3P1 -11/294, 3F1 -7/18, 3H1 65/882, 1D1 55/294, 1G1 -125/1078, 1I1 13/66
             2K1: 3H1 -1/2, 1G1 8/33, 1I1 -17/66""",
}


def key(text):
    return text[:2], int(text[2:])


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_values_up_to_one_sign_for_each_state(name):
    ours, flips = irredls.cfp(name), {}
    for line in PUBLISHED[name].splitlines():
        term, entries = line.strip().split(": ")
        expected = {key(p): Fraction(x) for p, x in map(str.split, entries.split(", "))}
        assert {p: x.square for p, x in ours[key(term)].items()} == {
            p: abs(x) for p, x in expected.items()
        }
        for parent, x in expected.items():
            flips[term, parent] = ours[key(term)][parent].sign * (1 if x > 0 else -1)
    # Signs for the states exist if and only if the flips can be spread without a contradiction.
    signs = {next(iter(flips))[0]: 1}
    for _ in flips:
        for (term, parent), flip in flips.items():
            for known, other in (term, parent), (parent, term):
                if known in signs:
                    assert signs.setdefault(other, signs[known] * flip) == signs[known] * flip
    assert len(signs) == len({state for pair in flips for state in pair})


@pytest.mark.parametrize(
    "name", fillings("p") + fillings("d") + fillings("f") + fillings("g", 1, 4)
)
def test_each_terms_coefficients_are_orthonormal(name):
    table, by_term = irredls.cfp(name), defaultdict(list)
    assert len(table) == sum(irredls.terms(name).values())
    for (symbol, _), row in table.items():
        by_term[symbol].append(row)
    for rows in by_term.values():
        for a, b in combinations_with_replacement(rows, 2):
            # A sum of roots is rational in units of any one of them, or it cannot vanish.
            products = [a[parent] * b[parent] for parent in a if parent in b]
            unit = products[0].square if products else 1
            surds = [oracle.surd(x.sign * x.square / unit) for x in products]
            assert all(radicand == 1 for _, radicand in surds)
            total = sum(outside for outside, _ in surds)
            assert total**2 * oracle.rational(unit) == (1 if a is b else 0)


@pytest.mark.parametrize("name", fillings("d", 2) + fillings("f", 2))
def test_racahs_sum_rule_over_the_children_of_a_parent(name):
    """Each parent has 4l+3−n empty spin-orbitals for the next electron."""

    def size(symbol):
        return int(symbol[0]) * (2 * oracle.LETTERS.index(symbol[1].lower()) + 1)

    l, n = oracle.LETTERS.index(name[0]), int(name[1:])
    totals = defaultdict(Fraction)
    for (symbol, _), row in irredls.cfp(name).items():
        for parent, root in row.items():
            totals[parent] += n * size(symbol) * root.square / size(parent[0])
    assert set(totals.values()) == {4 * l + 3 - n}


@pytest.mark.parametrize("convention", ["standard", "paper"])
@pytest.mark.parametrize("name", ["p1", "p3", "p6", "d4", "f3", "g2"])
@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_the_parents_rebuild_the_state(name, convention):
    """With the last electron in a given orbital, both sides of Racah's expansion are equal."""
    l, n = oracle.LETTERS.index(name[0]), int(name[1:])
    fewer, half = f"{name[0]}{n - 1}", sympy.Rational(1, 2)
    parents = {
        (t.symbol, t.index): t
        for t in irredls.decompose(fewer, states="all", convention=convention)
    }
    table = irredls.cfp(name, convention=convention)
    for term in irredls.decompose(name, convention=convention):
        pieces = defaultdict(list)
        for parent_key, coefficient in table[term.symbol, term.index].items():
            parent = parents[parent_key]
            for state in parent.states:
                m, spin = term.L - state.ML, term.S - state.MS
                if abs(m) <= l and abs(spin) == half:
                    spins = map(sympy.Rational, (parent.S, half, term.S, state.MS, spin, term.S))
                    factor = clebsch_gordan(
                        parent.L, l, term.L, state.ML, m, term.L
                    ) * clebsch_gordan(*spins)
                    outside, radicand = oracle.from_sympy(
                        factor * coefficient.to_sympy() * sympy.sqrt(n)
                    )
                    loaded = oracle.load(state, fewer, normalised=True)
                    pieces[0, -m, spin < 0, l].append(oracle.times(outside, loaded, radicand))
        whole = oracle.load(term.states[0], name, normalised=True)
        for orbital in {orbital for ket, _ in whole for orbital in ket} | set(pieces):
            without = oracle.times((-1) ** (n - 1), oracle.annihilate(orbital, whole))
            assert oracle.add(*pieces[orbital]) == without
