"""The states of one subshell, against independent operators and the published table."""

from fractions import Fraction
from itertools import combinations
from math import comb, lcm, prod

import pytest
import sympy

import irredls
from tests import oracle
from tests.helpers import SPDF, fillings

# Table 1 of C. B. Mendl, arXiv:1409.6860. Each state is N, then N times its signed squared
# coefficient of every determinant with M_L = L and M_S = S, in order.
TABLE_1 = """
f1 2F 1 : 1
f2 1I 1 : 1
f2 3H 1 : 1
f2 1G 11 : -3 3 5
f2 3F 3 : -1 2
f2 1D 42 : 5 -5 -10 10 12
f2 3P 14 : 3 -5 6
f2 1S 7 : -1 1 1 -1 -1 1 1
f3 2K 1 : 1
f3 2J 8 : 3 5
f3 4I 1 : 1
f3 2I 21 : 9 -2 -2 8
f3 2H 6 : 2 0 -1 0 1 2
f3 2H 273 : -5 -90 40 108 10 20
f3 4G 11 : -5 6
f3 2G 245 : 75 5 -45 -6 6 20 0 40 48
f3 2G 21021 : -1944 2560 10 -3072 -867 -2890 7203 1125 1350
f3 4F 4 : 1 -1 2
f3 2F 6 : 1 1 -1 -1 1 1 0 0 0 0 0 0
f3 2F 132 : 49 -9 -4 9 -1 -4 25 -4 15 -2 -2 8
f3 4D 21 : 10 -6 5 0
f3 2D 168 : 20 -5 -12 -3 10 10 -5 27 -40 20 0 -5 0 5 6
f3 2D 5544 : -980 245 588 -507 -10 250 245 -3 -160 180 -720 45 720 405 486
f3 2P 84 : 0 6 3 -12 -10 -6 3 -10 -6 6 5 0 0 -5 -6 -6
f3 4S 7 : -1 2 2 -1 1
"""


def block(l, n, ml, ms):
    orbitals = [(m, spin) for m in range(l, -l - 1, -1) for spin in "+-"]
    return [
        " ".join(f"{oracle.LETTERS[l]}{m}{spin}" for m, spin in ket)
        for ket in combinations(orbitals, n)
        if sum(m for m, _ in ket) == ml and sum(s == "+" for _, s in ket) == Fraction(n, 2) + ms
    ]


@pytest.mark.parametrize("method", ["kernel", "deflation"])
def test_paper_convention_is_table_1(method):
    lines = []
    for n in (1, 2, 3):
        for term in irredls.decompose(f"f{n}", convention="paper", method=method):
            squares = {k: c.sign * c.square for k, c in term.states[0].coefficients.items()}
            common = lcm(*(square.denominator for square in squares.values()))
            entries = [str(squares.get(ket, 0) * common) for ket in block(3, n, term.L, term.S)]
            lines.append(f"f{n} {term.symbol} {common} : {' '.join(entries)}")
            assert term.labels == ""
    assert lines == TABLE_1.strip().splitlines()


def picked_by_the_rule(space, weights):
    """The paper convention, step by step in sympy. Rows of `space` are on rescaled orbitals."""
    metric, small = sympy.diag(*weights), len(weights) < 16

    def squares(row):
        norm = (row * metric).dot(row)
        return [w * x * abs(x) / norm for w, x in zip(weights, row, strict=True)]

    def common(row):
        return lcm(*(square.q for square in squares(row)))

    while space.rows:
        if small:
            backwards = space[:, ::-1].rref()[0][:, ::-1]
            rows = [backwards.row(i) for i in range(space.rows)]
            pick = min(rows, key=lambda row: max(sympy.primefactors(common(row)), default=1))
        else:
            projector = metric * space.T * (space * metric * space.T).inv() * space
            a = next(projector.row(i) for i in range(len(weights)) if any(projector.row(i)))
            b = space.rref()[0].row(0)
            pick = a if common(a) < common(b) else b
        yield [square for square in squares(pick) if square]
        rest = (pick * metric * space.T).nullspace()
        space = sympy.Matrix([c.T * space for c in rest])


@pytest.mark.parametrize(("l", "n"), [(2, 5), (3, 4), (4, 3)])
@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_paper_convention_beyond_table_1(l, n):
    for symbol in irredls.terms(f"{l} {n}", convention="paper"):
        ours = irredls.decompose(f"{l} {n}", term=symbol, convention="paper")
        L, S = ours[0].L, ours[0].S
        kets = block(l, n, L, S)
        weights = [prod(comb(2 * l, l + int(o[1:-1])) for o in ket.split()) for ket in kets]
        rows = []
        for term in irredls.decompose(f"{l} {n}", term=f"{2 * S + 1}[{L}]"):
            roots = term.states[0].coefficients
            row = [
                roots[ket].to_sympy() / sympy.sqrt(w) if ket in roots else 0
                for ket, w in zip(kets, weights, strict=True)
            ]
            rows.append([x / next(filter(None, row)) for x in row])
        found = [[c.sign * c.square for c in t.states[0].coefficients.values()] for t in ours]
        assert found == list(picked_by_the_rule(sympy.Matrix(rows), weights))


@pytest.mark.parametrize("convention", ["standard", "paper"])
@pytest.mark.parametrize("name", [*SPDF, *fillings("g", 1, 4), "g16", "h3", "n2"])
def test_highest_weight_states_are_orthonormal_and_complete(name, convention):
    terms = irredls.decompose(name, convention=convention)
    states = [oracle.load(term.states[0], name) for term in terms]
    for term, state in zip(terms, states, strict=True):
        assert oracle.ladder("L", +1, state) == oracle.ladder("S", +1, state) == {}
        assert oracle.z("L", state) == oracle.times(term.L, state)
        assert oracle.z("S", state) == oracle.times(term.S, state)
    for (a, x), (b, y) in combinations(zip(terms, states, strict=True), 2):
        assert a.symbol != b.symbol or oracle.overlap(x, y) == {}
    dimension = comb(4 * oracle.LETTERS.index(name[0]) + 2, int(name[1:]))
    assert sum((2 * term.L + 1) * (2 * term.S + 1) for term in terms) == dimension
    order = [(-term.L, -term.S, term.index) for term in terms]
    assert order == sorted(set(order))


@pytest.mark.parametrize("name", ["s1", *fillings("p"), "d2", "d3", "d5", "d7", "f2", "f3", "g2"])
@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_every_state_has_its_eigenvalues_and_follows_by_lowering(name):
    count = 0
    for term in irredls.decompose(name, states="all"):
        L, S = term.L, term.S
        states = {(state.ML, state.MS): oracle.load(state, name) for state in term.states}
        assert list(states) == [
            (L - i, S - j) for i in range(2 * L + 1) for j in range(int(2 * S) + 1)
        ]
        for (ml, ms), state in states.items():
            assert oracle.squared("L", state) == oracle.times(L * (L + 1), state)
            assert oracle.squared("S", state) == oracle.times(S * (S + 1), state)
            assert oracle.z("L", state) == oracle.times(ml, state)
            assert oracle.z("S", state) == oracle.times(ms, state)
            for kind, below in ("L", (ml - 1, ms)), ("S", (ml, ms - 1)):
                if below in states:
                    [factor] = oracle.overlap(
                        oracle.ladder(kind, -1, state), states[below]
                    ).values()
                    assert factor > 0
        count += len(states)
    assert count == comb(4 * oracle.LETTERS.index(name[0]) + 2, int(name[1:]))


@pytest.mark.parametrize("name", ["f5", "f7", "g3", "g4", "h3"])
def test_ties_are_broken_by_the_first_determinant_and_the_last_sign(name):
    """If each state starts later than the one before, it is the projection of its first ket."""
    starts, ties = {}, 0
    for term in irredls.decompose(name):
        kets = [oracle.determinant(ket, [name[0]]) for ket in term.states[0].coefficients]
        assert kets == sorted(kets)
        assert list(term.states[0].coefficients.values())[-1].sign == 1
        if (term.symbol, term.labels) in starts:
            assert starts[term.symbol, term.labels] < kets[0]
            ties += 1
        starts[term.symbol, term.labels] = kets[0]
    assert ties


@pytest.mark.parametrize(
    "job",
    [
        "d",
        "f 0-7",
        "f 12",
        "g 3",
        "f 4 --convention paper",
        "d 4 --states all",
        "f 6 --term 3P",
        "2p2 3d3",
        "4f3 5p1 --term 3G",
    ],
)
def test_both_methods_print_the_same_bytes(cli, job):
    command = ["decompose", *job.split(), "--format", "csv"]
    assert cli(*command, "--method", "deflation").text == cli(*command).text


def test_term_picks_from_the_full_table():
    everything = irredls.decompose("f3")
    picked = irredls.decompose("f3", term=["4S", "2H2", "2G", "2G1"])
    assert [(term.symbol, term.index) for term in picked] == [
        ("2H", 2),
        ("2G", 1),
        ("2G", 2),
        ("4S", 1),
    ]
    assert all(term in everything for term in picked)


@pytest.mark.parametrize(
    ("name", "ket"), [("f0", ""), ("1s2 2s2", "2s0+ 2s0-"), ("[He] 2p0", "1s0+ 1s0-")]
)
def test_with_no_open_subshell_the_ket_is_the_last_closed_one(name, ket):
    [term] = irredls.decompose(name)
    assert (term.symbol, list(term.states[0].coefficients)) == ("1S", [ket])


def test_to_sympy_is_exact():
    from sympy.physics.quantum import Ket

    [[state]] = [term.to_sympy() for term in irredls.decompose("f2", term="3F")]
    first, second = Ket(sympy.Symbol("f3+ f0+")), Ket(sympy.Symbol("f2+ f1+"))
    assert state == -sympy.sqrt(3) / 3 * first + sympy.sqrt(6) / 3 * second


@pytest.mark.parametrize("keyword", ["states", "coupling", "convention", "method"])
def test_the_api_refuses_unknown_values(keyword):
    with pytest.raises(irredls.InputError, match=f"{keyword} must be"):
        irredls.decompose("p2", **{keyword: "other"})
