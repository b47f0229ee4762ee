"""Several subshells, and J levels."""

import re
from collections import defaultdict
from fractions import Fraction
from itertools import combinations
from math import comb, prod

import pytest
import sympy
from sympy.physics.wigner import clebsch_gordan

import irredls
from tests import oracle

ATOMS = ["1s1 2s1", "2p1 3p1", "2s1 2p3", "2p2 3d1", "3d5 4s1", "4f2 5d1", "2s1 2p2 3d1"]


@pytest.mark.parametrize("coupling", ["LS", "LSJ"])
@pytest.mark.parametrize("name", ATOMS)
@pytest.mark.slow
def test_eigenvalues_orthonormality_and_completeness(name, coupling):
    blocks = defaultdict(list)
    for term in irredls.decompose(name, states="all", coupling=coupling):
        for each in term.states:
            state = oracle.load(each, name)
            totals = {"L": term.L, "S": term.S} | ({"J": each.J} if coupling == "LSJ" else {})
            projections = {"J": each.MJ} if coupling == "LSJ" else {"L": each.ML, "S": each.MS}
            for kind, j in totals.items():
                assert oracle.squared(kind, state) == oracle.times(j * (j + 1), state)
            for kind, m in projections.items():
                assert oracle.z(kind, state) == oracle.times(m, state)
            blocks[*totals.values(), *projections.values()].append(state)
    for states in blocks.values():
        assert all(oracle.overlap(a, b) == {} for a, b in combinations(states, 2))
    sizes = (comb(4 * oracle.LETTERS.index(s[1]) + 2, int(s[2:])) for s in name.split())
    assert sum(map(len, blocks.values())) == prod(sizes)


def amplitudes(state):
    return {ket: root.to_sympy() for ket, root in state.coefficients.items()}


def coupled(left, right, L, S):
    """Every state of a total term, from {(ML, MS): amplitudes} of its parts, by sympy."""
    (L1, S1), (L2, S2) = max(left), max(right)
    states = defaultdict(dict)
    for (m1, s1), first in left.items():
        for (m2, s2), second in right.items():
            spins = map(sympy.Rational, (S1, S2, S, s1, s2, s1 + s2))
            if factor := clebsch_gordan(L1, L2, L, m1, m2, m1 + m2) * clebsch_gordan(*spins):
                states[m1 + m2, s1 + s2] |= {
                    f"{a} {b}": factor * x * y for a, x in first.items() for b, y in second.items()
                }
    return states


def by_projection(term):
    return {(state.ML, state.MS): amplitudes(state) for state in term.states}


@pytest.mark.parametrize("name", ["2p1 3p1", "2p2 3d1", "3d1 2p2", "3d3 4s1", "2s1 2p2 3p1"])
@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_states_are_their_parents_coupled_with_sympys_coefficients(name):
    for term in irredls.decompose(name, states="all"):
        so_far = None
        for subshell, symbol in re.findall(r"(\w*)\((\w+)\)", f"{term.labels} ({term.symbol})"):
            if subshell:
                own = by_projection(irredls.decompose(subshell, term=symbol, states="all")[0])
                so_far = so_far or own
            else:
                L, S = oracle.LETTERS.index(symbol[1].lower()), Fraction(int(symbol[0]) - 1, 2)
                so_far = coupled(so_far, own, L, S)
        assert by_projection(term) == so_far


@pytest.mark.parametrize("name", ["p1", "p3", "d2", "2s1 2p2"])
def test_levels_couple_l_then_s_with_sympys_coefficients(name):
    both = (irredls.decompose(name, states="all", coupling=c) for c in ("LS", "LSJ"))
    for ls, lsj in zip(*both, strict=True):
        for level in lsj.states:
            expected = {}
            for state in ls.states:
                arguments = ls.L, ls.S, level.J, state.ML, state.MS, level.MJ
                if factor := clebsch_gordan(*map(sympy.Rational, arguments)):
                    expected |= {ket: factor * x for ket, x in amplitudes(state).items()}
            assert amplitudes(level) == expected


def test_genealogies_go_by_their_parents_rows():
    assert [term.labels for term in irredls.decompose("3d3 4s1", term="3D")] == [
        "3d3(2D1) 4s1(2S)",
        "3d3(2D2) 4s1(2S)",
    ]
    assert [term.labels for term in irredls.decompose("2s1 2p2 3d1", term="3F")] == [
        "2s1(2S) 2p2(1D) (2D) 3d1(2D)",
        "2s1(2S) 2p2(3P) (4P) 3d1(2D)",
        "2s1(2S) 2p2(3P) (2P) 3d1(2D)",
    ]


def test_closed_subshells_stay_out_of_the_kets():
    [term] = irredls.decompose("[Xe] 4f7 5d1 6s2", term="9D")
    assert (term.labels, term.parity) == ("4f7(8S) 5d1(2D)", "odd")
    assert list(term.states[0].coefficients) == ["4f3+ 4f2+ 4f1+ 4f0+ 4f-1+ 4f-2+ 4f-3+ 5d2+"]


def test_picking_levels():
    picked = irredls.decompose("f3", coupling="LSJ", term=["4I_9/2", "2H(2)_11/2", "2H(1)"])
    found = [(t.symbol, t.index, [str(state.J) for state in t.states]) for t in picked]
    assert found == [("4I", 1, ["9/2"]), ("2H", 1, ["9/2", "11/2"]), ("2H", 2, ["11/2"])]


@pytest.mark.parametrize(
    "case",
    [
        "2p2=3P 0",
        "2p4=3P 2",
        "3d6=5D 4",
        "4f3=4I 9/2",
        "4f6=7F 0",
        "4f11=4I 15/2",
        "2p3=4S 3/2",
        "[Ne]=1S 0",
        "4f7 5d1=9D 2",
        "3d5 4s1=7S 3",
        "4d4 5s1=6D 1/2",
        "5d9 6s1=3D 3",
    ],
)
def test_hunds_ground_level(case):
    name, expected = case.split("=")
    assert [f"{x.symbol} {x.J}" for x in irredls.levels(name) if x.ground] == [expected]


def test_lande_g_is_the_magnetic_moment_of_the_state():
    states = [state for term in irredls.decompose("d4", coupling="LSJ") for state in term.states]
    for level, state in zip(irredls.levels("d4"), states, strict=True):
        spin = sum(
            root.square * Fraction(sum(1 if o[-1] == "+" else -1 for o in ket.split()), 2)
            for ket, root in state.coefficients.items()
        )
        assert level.g == ((state.J + spin) / state.J if state.J else None)


def test_the_rule_of_thumb_is_named(cli):
    assert "rule of thumb" in cli("levels", "2s1 2p3").text
    assert "rule of thumb" in cli("levels", "2s1 2p3", "--format", "csv").err
    assert "rule of thumb" not in cli("levels", "2s2 2p3").text
