"""jj coupling, and its transformation to LS."""

from collections import Counter, defaultdict
from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import sqrt

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy.physics.wigner import clebsch_gordan

import irredls
from irredls import SignedRoot
from irredls.syntax.configuration import parse_configuration
from irredls.syntax.notes import Notes
from tests.helpers import assert_headings_parse_back
from tests.oracle import LETTERS


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "2p-2 2p+1",
            "2p-2 2p1",
            "2p2<1/2>.2p<3/2>",
            "2p-( 2) 2p ( 1)",
            "2p*2 2p1",
            "2p+ 2p-2",
            "2p-22p+1",
        ),
        *("(2p₁/₂)² (2p₃/₂)¹", "2p_{1/2}^2 2p_{3/2}", "2p1/2^2 2p3/2", "2P-2 2P+1", "2p-^2 2p+^1"),
    ],
)
def test_spellings(typed):
    notes = Notes()
    assert str(parse_configuration(typed, notes)) == "2p-2 2p+1" and not notes.printed


@pytest.mark.parametrize(
    ("typed", "read", "note"),
    [
        ("4f13.(2F*<7/2>).6s<1/2>", "4f13(2F*) 6s1", "LS coupling"),
        ("5d9<3/2>.6s.6p<1/2>", "5d9 6s1 6p1", "LS coupling"),
        ("2p5.<3/2>3s<1/2>", "2p5 3s1", "Set aside"),
        ("(2s.2p2<1/2>.2p<3/2>).3p", "2s1 2p3 3p1", "LS coupling"),
        ("2s2.(2p<1/2>.2p2<3/2>).3d<3/2>", "2s2 2p-1 2p+2 3d-1", "left to right"),
        ("2p-1 3d2", "2p-1 3d+2", "GRASP"),
    ],
)
def test_labels_that_need_a_note(typed, read, note):
    notes = Notes()
    assert str(parse_configuration(typed, notes)) == read and note in " ".join(notes.printed)


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ("levels 2p-3", "at most 2"),
        ("levels 2s-1", "j = 1/2"),
        ("levels 2p_{5/2}", "1/2 or 3/2"),
        ("levels 3d-4s", "dash"),
        ("levels 2p+1 3d2", "3d has no j"),
        ("levels 2p-1 2p-1", "twice"),
        ("decompose 2p-1 2p+1 --coupling LS", "plain configuration, 2p2"),
        ("decompose 3d6.(5D).4s --coupling jj", "recouple"),
        ("decompose p2 --coupling jj --term 3P", "LS terms"),
        ("recouple 2p-2 --term 3P_1", "no level"),
        ("decompose k15 --coupling jj", "too large"),
        ("recouple h11", "too large"),
        *(
            (f"{command} 2p-2 2p+1", "plain configuration, 2p3")
            for command in [
                "terms",
                "ground",
                "multiplicities",
                "microstates",
                "energies",
                "cfp",
                "reduced",
                "estimate",
                "transitions",
            ]
        ),
    ],
)
def test_refusals(cli, job, cause):
    assert cause in cli(*job.split()).failure()


@given(
    st.lists(
        st.tuples(st.integers(1, 4), st.integers(0, 8), st.integers(0, 10)), min_size=1, max_size=3
    )
)
def test_relativistic_headings_parse_back(shells):
    words = (
        f"{n}{LETTERS[l]}-{min(a, 2 * l)} {n}{LETTERS[l]}+{min(b, 2 * l + 2)}"
        for n, (l, a, b) in enumerate(shells, start=5)
    )
    assert_headings_parse_back(parse_configuration("[Ne] 3s1 " + " ".join(words)))


def test_seniorities_of_grasp():
    """The levels of (7/2)⁴ and (9/2)³, as GRASP lists them."""

    def found(name):
        return sorted(
            (level.parents[0].seniority, 2 * level.J) for level in irredls.decompose(name)
        )

    assert found("4f+4") == [(0, 0), (2, 4), (2, 8), (2, 12), (4, 4), (4, 8), (4, 10), (4, 16)]
    assert found("5g+3") == [(1, 9), *((3, J) for J in (3, 5, 7, 9, 11, 13, 15, 17, 21))]


def test_labels():
    labels = [row.labels for row in irredls.levels("5g+4") if row.J == 4]
    assert labels == ["5g+4(v=2 J=4)", "5g+4(v=4 J=4 index=2)", "5g+4(v=4 J=4 index=3)"]
    row = irredls.levels("2s1 2p-1 2p+1")[0]
    assert row.labels == "2s1(v=1 J=1/2) 2p-1(v=1 J=1/2) (J=1) 2p+1(v=1 J=3/2)"
    [level] = irredls.decompose("1s2 2p-2 2p+1", states="all")
    assert list(level.states[-1].coefficients) == ["2p-(1/2) 2p-(-1/2) 2p+(-3/2)"]


@pytest.mark.parametrize("name", ["f7", "g5", "2s1 2p3 3d2", "Ne", "[Ar]", "f0", "4f13 6s1"])
def test_jj_has_the_levels_of_ls(name):
    assert Counter(x.J for x in irredls.levels(name, coupling="jj")) == Counter(
        x.J for x in irredls.levels(name)
    )


def test_levels_of_one_splitting_are_counted():
    counts = {row.J: row["count"] for row in irredls.levels("4f-3 4f+4", count=True)}
    assert counts == Counter(row.J for row in irredls.levels("4f-3 4f+4"))


def blocks(name, **options):
    found = defaultdict(lambda: defaultdict(dict))
    for row in irredls.recouple(name, **options):
        found[row.J][row.subshells, row.jj_index][row.term, row["index"]] = row.coefficient
    return found


@pytest.mark.parametrize(
    ("name", "convention"),
    [
        ("g3", "standard"),
        ("d5", "paper"),
        ("f11", "nielson-koster"),
        ("2p2 3d2", "standard"),
        ("2s1 2p5 3d1", "paper"),
    ],
)
@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_blocks_are_orthogonal_and_make_spin_orbit_diagonal(name, convention):
    energies, levels = (
        irredls.energies(name, coupling="LSJ", convention=convention),
        irredls.levels(name),
    )
    symbols = {
        (x.symbol, x.index, x.J): y.symbol
        for x, y in zip(levels, irredls.levels(name, convention=convention), strict=True)
    }
    for J, block in blocks(name, convention=convention).items():
        ls = [(symbols[x.symbol, x.index, J], x.index) for x in levels if x.J == J]
        assert len(block) == len(ls)
        for a, b in combinations_with_replacement(block.values(), 2):
            assert sum(x * b[key] for key, x in a.items() if key in b) == (a is b)
        for zeta in (symbol for symbol in energies[J].free_symbols if "zeta" in symbol.name):
            matrix = energies[J].applyfunc(lambda x, zeta=zeta: x.coeff(zeta))
            rows = [[(j, x) for j, x in enumerate(row) if x] for row in matrix.tolist()]
            shell = zeta.name[5:-1]
            l = LETTERS.index(shell[-1])
            for (subshells, _), state in block.items():
                counts = {
                    word[len(shell)]: int(word[len(shell) + 1 :])
                    for word in subshells.split()
                    if word.startswith(shell)
                }
                eigenvalue = sympy.Rational(
                    l * counts.get("+", 0) - (l + 1) * counts.get("-", 0), 2
                )
                vector = [state.get(key, 0) for key in ls]
                for row, entry in zip(rows, vector, strict=True):
                    assert sympy.Add(*(x * vector[j] for j, x in row)) == eigenvalue * entry


def test_published_overlaps():
    """G. Gaigalas, T. Žalandauskas and Z. Rudzikas, as in GRASP's jj2lsj."""
    weights = {key[0]: state["3P", 1].square for key, state in blocks("p2")[0].items()}
    assert weights == {"p-2": Fraction(2, 3), "p+2": Fraction(1, 3)}
    block = blocks("p3", convention="nielson-koster")[Fraction(3, 2)]
    assert [block[key, 1]["2D", 1].square for key in ("p+3", "p-1 p+2")] == [
        Fraction(5, 18),
        Fraction(4, 9),
    ]


@pytest.mark.parametrize("name", ["d3", "2s1 2p2"])
def test_overlaps_are_those_of_the_printed_states(name):
    """With sympy's Clebsch–Gordan coefficients for the orbitals, and at the lowest M_J."""
    ls = {
        (t.symbol, t.index, s.J): s
        for t in irredls.decompose(name, coupling="LSJ", states="all")
        for s in t.states
    }
    jj = {
        (x.subshells, x.index, x.J): x.states[-1]
        for x in irredls.decompose(name, coupling="jj", states="all")
    }

    def orbital_overlap(a, b):
        if a.subshell != b.subshell.rstrip("+-") or a.m + a.spin != b.m:
            return 0
        return float(clebsch_gordan(*map(sympy.Rational, (a.l, 0.5, b.j, a.m, a.spin, b.m))))

    for row in irredls.recouple(name):
        states = ls[row.term, row["index"], row.J], jj[row.subshells, row.jj_index, row.J]
        pairs = product(
            *(zip(s.determinants, s.coefficients.values(), strict=True) for s in states)
        )
        total = sum(
            float(x * y) * np.linalg.det([[orbital_overlap(a, b) for b in e] for a in d])
            for (d, x), (e, y) in pairs
        )
        assert total == pytest.approx(row.value)


def test_a_relativistic_configuration_picks_the_jj_side():
    picked = [(row.term, row.J, row.coefficient) for row in irredls.recouple("3d-1 3d+2")]
    assert picked == [
        (r.term, r.J, r.coefficient) for r in irredls.recouple("3d3") if r.subshells == "3d-1 3d+2"
    ]


@pytest.mark.parametrize("suffix", ["csv", "json"])
@pytest.mark.parametrize(
    "job", ["f5", "5g+4", "6h+6", "2s1 2p2 3d1 --states all", "p 0-6 --states all", "[Ne]"]
)
def test_verify_proves_jj_states(cli, tmp_path, job, suffix):
    path = tmp_path / f"t.{suffix}"
    assert cli("decompose", *job.split(), "--coupling", "jj", "-o", path).status == 0
    text = cli("verify", path, "--convention", "standard").text
    assert "complete" in text and "partial" not in text and "not checked" not in text


def test_a_jj_state_as_a_vector():
    first, second = (
        level.states[0] for level in irredls.decompose("p2", coupling="jj") if level.J == 0
    )
    names = irredls.determinants("p2", coupling="jj")
    assert first.to_numpy()[names.index("p-(1/2) p-(-1/2)")] == 1 and first.overlap(second) == 0
    assert sorted(second.to_numpy())[-1] == pytest.approx(sqrt(0.5)) and second.overlap(
        second
    ) == SignedRoot(Fraction(1))
