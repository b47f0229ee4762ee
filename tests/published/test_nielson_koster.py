"""Nielson and Koster's convention, and reduced matrix elements in any."""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import product
from math import comb, sqrt

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy.physics.wigner import wigner_3j, wigner_6j

import irredls
from irredls import SignedRoot
from irredls.engine.wigner import root_of, six_j, three_j
from tests import oracle

THEIRS = {"convention": "nielson-koster"}
HALF = sympy.Rational(1, 2)


def momenta(symbol):
    return oracle.LETTERS.index(symbol[-1].lower()), Fraction(int(symbol[:-1]) - 1, 2)


@cache
def reduced(name, operator=(), convention="nielson-koster"):
    rows = irredls.reduced(name, operator=operator, convention=convention)
    return {(r.operator, (r.term, r["index"]), (r.term2, r.index2)): r.coefficient for r in rows}


@cache
def float_six_j(*arguments):
    return float(wigner_6j(*map(sympy.Rational, arguments)))


@given(st.lists(st.integers(0, 9), min_size=2, max_size=2), st.data())
def test_three_j_is_sympys(sides, data):
    a, b = sides
    c = data.draw(st.sampled_from(range(abs(a - b), a + b + 1, 2)))
    ma, mb = (data.draw(st.sampled_from(range(-j, j + 1, 2))) for j in sides)
    doubled = a, b, c, ma, mb, -ma - mb
    assert three_j(*doubled) == wigner_3j(*(x * HALF for x in doubled))


def test_six_j_is_sympys():
    for a, b, d, e in product((0, 1, 2, 5), repeat=4):
        for c, f in product(range((a + b) % 2, 6, 2), range((a + e) % 2, 6, 2)):
            if (a + b + d + e) % 2 == 0:
                assert root_of(six_j(a, b, c, d, e, f)) == wigner_6j(
                    *(x * HALF for x in (a, b, c, d, e, f))
                )


def test_published_values():
    """Nielson and Koster (1963), as in D. Velkov's and H. M. Crosswhite's tables."""
    assert irredls.cfp("p2", **THEIRS) == {(term, 1): {("2P", 1): 1} for term in ("3P", "1D", "1S")}
    assert str(irredls.cfp("f3", **THEIRS)["2L", 1]["3H", 1]) == "-sqrt(1/2)"
    assert str(reduced("p2")["U2", ("1D", 1), ("1S", 1)]) == "sqrt(4/3)"
    assert str(reduced("f3")["V11", ("4I", 1), ("4I", 1)]) == "sqrt(65/6)"
    assert str(reduced("f3")["V11", ("4S", 1), ("2P", 1)]) == "sqrt(6/7)"


@pytest.mark.parametrize(("l", "n"), [(l, n) for l in range(4) for n in range(2 * l + 1)])
def test_racahs_relation_between_electrons_and_holes(l, n):
    fewer, more = (f"{'spdf'[l]}{count}" for count in (n + 1, 4 * l + 2 - n))
    seniority = {(t.symbol, t.index): t.seniority for t in irredls.decompose(fewer)}
    expected = defaultdict(dict)
    for child, parents in irredls.cfp(fewer, **THEIRS).items():
        for parent, x in parents.items():
            (L, S), (L2, S2) = momenta(parent[0]), momenta(child[0])
            exponent = (
                S
                + S2
                + L
                + L2
                - l
                - Fraction(1, 2)
                + ((seniority[child] - 1) // 2 if n == 2 * l else 0)
            )
            size = (
                (n + 1)
                * (2 * S2 + 1)
                * (2 * L2 + 1)
                / ((4 * l + 2 - n) * (2 * S + 1) * (2 * L + 1))
            )
            expected[parent][child] = x * SignedRoot(size) * (-1) ** int(exponent % 2)
    assert irredls.cfp(more, **THEIRS) == expected


@pytest.mark.parametrize(
    ("fewer", "more"), [("p2", "p4"), ("d4", "d6"), ("f1", "f13"), ("f5", "f9"), ("f6", "f8")]
)
def test_holes_have_minus_the_elements_of_electrons(fewer, more):
    assert reduced(more) == {key: -x for key, x in reduced(fewer).items()}


@pytest.mark.parametrize(
    ("letter", "n", "convention"),
    [("d", 5, "paper"), ("f", 5, "nielson-koster"), ("d", 7, "standard"), ("g", 3, "standard")],
)
def test_unit_tensors_are_racahs_sums_over_parents(letter, n, convention):
    l, name = oracle.LETTERS.index(letter), f"{letter}{n}"
    parents = irredls.cfp(name, convention=convention)
    for k in 1, 2, 4:
        found = reduced(name, f"U{k}", convention)
        for a, b in product(parents, repeat=2):
            (L, S), (L2, S2) = momenta(a[0]), momenta(b[0])
            total = sum(
                float(parents[a][p] * parents[b][p])
                * (-1) ** (Lp + l + L + k)
                * float_six_j(l, L, Lp, L2, l, k)
                for p in parents[a].keys() & parents[b].keys()
                if S == S2
                for Lp in momenta(p[0])[:1]
            )
            expected = n * sqrt((2 * L + 1) * (2 * L2 + 1)) * total
            assert float(found.get((f"U{k}", a, b), 0)) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(("letter", "n"), [("f", 7), ("g", 4), ("h", 2), ("d", 8)])
def test_sum_rules(letter, n):
    """The trace of T·T† over all states is C(4l, n − 1) times that of one electron."""
    l = oracle.LETTERS.index(letter)
    totals = defaultdict(Fraction)
    for (operator, bra, _), x in reduced(
        f"{letter}{n}", ("U1", "U2", "U4", "V11", "V12", "V10"), "standard"
    ).items():
        totals[operator] += x.square * (2 * momenta(bra[0])[1] + 1 if operator[0] == "U" else 1)
    assert len(totals) == 6
    assert totals == {
        key: comb(4 * l, n - 1) * (2 if key[0] == "U" else Fraction(3, 2)) for key in totals
    }


@pytest.mark.parametrize(
    ("name", "spin", "k"), [("d3", 0, 2), ("d3", 1, 1), ("p3", 1, 2), ("f12", 0, 3)]
)
def test_the_oracle_builds_the_same_elements(name, spin, k):
    """At M_L = 0 and the lowest M_S ≥ 0 of the bra, where irredls does not look."""
    operator, terms = f"{'V1' if spin else 'U'}{k}", irredls.decompose(name, states="all", **THEIRS)
    found, checked = reduced(name, operator), 0

    def element(orbital):
        shell, minus_m, down, l = orbital
        m = -minus_m - 1
        value = (-1) ** abs(l - m) * wigner_3j(l, k, l, -m, -1, m + 1) if m >= -l else 0
        value *= (-HALF if down else HALF) if spin else 1
        return ((shell, -m, down, l), oracle.from_sympy(value)) if value else None

    for bra, ket in product(terms, [term for term in terms if term.L]):
        ms = bra.S % 1
        [left], [right] = (
            [s for s in t.states if (ml, ms) == (s.ML, s.MS)] for t, ml in ((bra, 0), (ket, 1))
        )
        image = oracle.one_body(element, oracle.load(right, name, True))
        overlap = oracle.overlap(oracle.load(left, name, True), image)
        value = sum(sympy.Rational(str(x)) * sympy.sqrt(r) for r, x in overlap.items())
        S, S2, ms = map(sympy.Rational, (bra.S, ket.S, ms))
        factor = (-1) ** bra.L * wigner_3j(bra.L, k, ket.L, 0, -1, 1)
        factor *= (-1) ** (S - ms) * wigner_3j(S, 1, S2, -ms, 0, ms) if spin else int(S == S2)
        assert value == factor * found.get(
            (operator, (bra.symbol, bra.index), (ket.symbol, ket.index)), 0
        )
        checked += value != 0
    assert checked > 1


@pytest.mark.parametrize("job", ["f5", "f9", "d 0-10", "4f2 5d9", "p4 --coupling LSJ --states all"])
def test_verify_knows_their_signs(cli, tmp_path, job):
    path = tmp_path / "t.csv"
    assert cli("decompose", *job.split(), "--convention", "nielson-koster", "-o", path).status == 0
    assert "not checked" not in cli("verify", path, "--convention", "nielson-koster").text
    assert "standard convention" in cli("verify", path, "--convention", "standard").failure(1)


def test_deflation_gives_their_states_too():
    assert irredls.decompose("d7", method="deflation", **THEIRS) == irredls.decompose(
        "d7", **THEIRS
    )


def test_what_is_refused_or_empty(cli):
    assert "f shell" in cli("terms", "g2", "--convention", "nielson-koster").failure()
    assert "one open subshell" in cli("reduced", "2p1 3d1").failure()
    assert "U2 or V11" in cli("reduced", "p2", "--operator", "W2").failure()
    assert "zero for U4 of p2" in cli("reduced", "p2", "--operator", "U4").err
    assert "too large" in cli("reduced", "499999", "1").failure()


def test_one_command_makes_the_book(cli, tmp_path):
    assert cli("tables", tmp_path, "--book", "--format", "csv").status == 0
    for command, *options in ["cfp"], ["reduced"], ["energies", "--parameters", "racah"]:
        expected = cli(
            command, "f9", *options, "--convention", "nielson-koster", "--format", "csv"
        ).text
        assert (tmp_path / f"f9-{command}.csv").read_text() == expected
    assert len(list(tmp_path.iterdir())) == 32 + 30 + 30 + 27
