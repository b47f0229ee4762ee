"""jK, LK and J1J2 coupling."""

from collections import Counter

import numpy as np
import pytest
import sympy
from sympy.physics.wigner import wigner_9j

import irredls
from irredls.engine.wigner import nine_j, root_of
from tests.brute_force import Atom
from tests.checking.test_false_tables import edited, negate

COUPLINGS = ["jK", "LK", "J1J2"]
ARGON = {"F2(3p,4p)": 4438, "G0(3p,4p)": 693, "G2(3p,4p)": 1041, "zeta(3p)": 921, "zeta(4p)": 24}


@pytest.mark.parametrize(
    "doubled", [(2, 4, 4, 1, 1, 2, 3, 3, 2), (6, 4, 8, 3, 1, 2, 7, 5, 6), (2,) * 9]
)
def test_nine_j_is_sympys(doubled):
    assert root_of(nine_j(*doubled)) == wigner_9j(
        *(sympy.Rational(x, 2) for x in doubled), prec=None
    )


@pytest.mark.parametrize("coupling", COUPLINGS)
@pytest.mark.parametrize("name", ["3d3 4p1", "2p2 3s1 3p1"])
def test_states_overlaps_and_g_agree(name, coupling):
    ls = {
        (t.symbol, t.index, s.J): s.to_numpy()
        for t in irredls.decompose(name, coupling="LSJ")
        for s in t.states
    }
    levels = irredls.decompose(name, coupling=coupling)
    states = {(x.symbol, x.index, x.J): x.states[0].to_numpy() for x in levels}
    assert len(states) == len(ls) == len(levels)
    weights = Counter()
    for row in irredls.recouple(name, coupling=coupling):
        key = row.pair_term, row.pair_index, row.J
        assert ls[row.term, row.index, row.J] @ states[key] == pytest.approx(row.value)
        weights[key] += row.coefficient.square
    assert set(weights.values()) == {1}
    moment = np.diag(Atom(name).vector(1, 2))
    for level in irredls.levels(name, coupling=coupling):
        found = states[level.symbol, level.index, level.J] ** 2 @ moment
        assert found == pytest.approx(float((level.g or 0) * level.J), abs=1e-9)


@pytest.mark.parametrize("coupling", COUPLINGS)
def test_exact_matrices_are_those_of_brute_force(coupling):
    values = ARGON | {"F0(3p,4p)": 0, "F0(3p,3p)": 0, "F2(3p,3p)": 0}
    hamiltonian, levels = (
        Atom("3p5 4p1").hamiltonian(values),
        irredls.decompose("3p5 4p1", coupling=coupling),
    )
    for J, matrix in irredls.energies("3p5 4p1", coupling=coupling).items():
        states = np.array([level.states[0].to_numpy() for level in levels if level.J == J])
        numbers = matrix.subs({sympy.Symbol(name): x for name, x in values.items()})
        assert np.array(numbers, float) == pytest.approx(states @ hamiltonian @ states.T, abs=1e-8)


def test_levels_are_the_same_in_every_coupling_and_best_is_the_clearest():
    rows = {x: irredls.spectrum("3p5 4p1", ARGON, coupling=x) for x in ["LSJ", *COUPLINGS, "best"]}
    assert len({tuple((row.energy, row.J, row.g) for row in found) for found in rows.values()}) == 1
    assert (
        rows["best"] == rows["jK"]
        and "jK 0.847" in rows["best"].notes[0]
        and "LSJ 0.688" in rows["best"].notes[0]
    )
    assert [row.level for row in rows["jK"][:2]] == ["(3/2)2[1/2]_1", "(3/2)2[5/2]_3"]
    assert irredls.spectrum("3p5 4p1", ARGON, term="(3/2)2[5/2]_3") == [rows["jK"][1]]


@pytest.mark.parametrize(
    ("label", "term", "expected"),
    [
        # Levels of NIST's Atomic Spectra Database.
        ("3p5.(2P*<1/2>).4p", "2[3/2]", [1, 2]),
        ("5p2.(3P<0>).6f", "2[3]*", [2.5, 3.5]),
        ("2s2.2p2.(3P).4f G", "2[5]*_9/2", [4.5]),
        ("4f13.(2F*<7/2>).5d.6p.(3F*<3>)", "(7/2,3)_1/2", [0.5]),
        ("4f12.(3H<5>).6p<1/2>", "(5,1/2)*_11/2", [5.5]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_nists_labels(label, term, expected):
    assert [level.J for level in irredls.levels(label, term=term)] == expected


def test_marks_narrow_the_table_and_keep_its_numbers(cli):
    narrowed, whole = (irredls.levels(x, coupling="jK") for x in ("3p5.(2P*<1/2>).4p", "3p5 4p"))
    assert (
        narrowed == whole[6:]
        and narrowed[0].labels == "3p5(2P_1/2) 4p1(2P)"
        and narrowed[0].index == 2
    )
    released = cli("levels", "3p5.(2P*<1/2>).4p", "--format", "csv")
    assert len(released.rows) == 10 and "--coupling jK" in released.err
    assert irredls.levels("2p1 3d1", term="3[3]")[0].symbol == "3F"


def test_all_that_follows_a_parent_with_a_j_is_the_outer_part():
    assert {x.symbol[0] for x in irredls.levels("2p5.(2P*<3/2>).3s.3p", coupling="jK")} == {
        "1",
        "3",
    }
    assert {x.symbol[0] for x in irredls.levels("2p5.3s.3p", coupling="jK")} == {"2"}


@pytest.mark.filterwarnings("ignore:2p-1 is read as relativistic")
def test_an_intermediate_j_in_jj_coupling():
    rows = irredls.levels("1s.2s.(1).2p-")
    assert [(row.J, row["index"]) for row in rows] == [(0.5, 1), (1.5, 1)] and "(J=1)" in rows[
        0
    ].labels
    assert [level.J for level in irredls.decompose("1s.2s.(0).2p-")] == [0.5]


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ("levels f3 --coupling jK", "LS, LSJ and jj"),
        ("levels 2p5.3p --term 2[9/2]", "2[1/2] 2[3/2] 2[5/2]"),
        ("levels 2p5.(2P<5/2>).3p --coupling jK", "no J1 = 5/2, only 1/2 3/2"),
        ("levels 2p5.3p --term 2[5/2]_1", "J = 2 3"),
        ("levels 2p5.3p --term (3/2,1/2) --coupling jK", "no jK term"),
        ("levels 2p5.3p --term 3P --coupling jK", "not LS terms"),
        ("levels 1s.2s.(2).2p-", "no J = 2, only 0 1"),
        ("energies 2p5.3p --coupling best", "needs values"),
    ],
)
def test_what_cannot_be_is_refused_with_what_can(cli, job, cause):
    assert cause in cli(*job.split()).failure()


@pytest.mark.parametrize("coupling", COUPLINGS)
@pytest.mark.parametrize("name", ["3d3.4s", "2p5.(2P<3/2>).3s.3p"])
def test_verify(cli, tmp_path, name, coupling):
    path = tmp_path / "t"
    for format in "json", "csv":
        text = cli(
            "decompose", name, "--coupling", coupling, "--states", "all", "--format", format
        ).text
        path.write_text(text)
        [verdict] = irredls.verify(path, convention="standard")
        assert verdict.coupling == coupling and (verdict.complete or "<" in name)
    path.write_text(edited(text, lambda row: row["index"] == "1" and negate(row)))
    assert "its sign" in cli("verify", path, "--convention", "standard").failure(1)


def test_verify_rejects_the_state_of_another_k(cli, tmp_path):
    text = cli("decompose", "2p5.3d", "--term", "2[7/2]_3", "--format", "csv").text
    (tmp_path / "t").write_text(text.replace("2[7/2]", "2[5/2]"))
    assert "its K is not 5/2" in cli("verify", tmp_path / "t").failure(1)
