"""Parents narrow a table and set the order of coupling."""

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

import irredls
from irredls.syntax.configuration import parse_configuration
from tests import oracle
from tests.helpers import assert_headings_parse_back
from tests.operators.test_energies import brute_force

NARROWED = {
    "3d6.(5D).4s": "6D 4D",
    "2s.2p2.(4P).3s": "5P 3P",
    "3d6.(5D).4s.(6D).4d": "7S 7P 7D 7F 7G 5S 5P 5D 5F 5G",
    "3d6.(5D).4s.4p.(3P*)": "7P 7D 7F 5P 5D 5F 3P 3D 3F",
    "3d3.(2D1).4p": "3P 3D 3F 1P 1D 1F",
    "3s23p63d7(4F)": "4F",
    "3d3(2D2)": "2D",
    "2s.2p4.(1D)": "2D",
    "4f⁷(⁸S°)5d": "9D 7D",
    "1s2.(1S).2p": "2P",
    "3p5.(2P*).3d2.(1S).4s.(2S)": "3P 1P",
    "4f.(2F*) .5d2.(1S).6s (2S) (1F*)": "1F",
}


@pytest.mark.parametrize("typed", NARROWED)
def test_terms_levels_and_states_are_narrowed_alike(typed):
    expected = NARROWED[typed].split()
    assert irredls.terms(typed) == dict.fromkeys(expected, 1)
    assert sorted(term.symbol for term in irredls.decompose(typed)) == sorted(expected)
    assert {level.symbol for level in irredls.levels(typed)} == set(expected)
    assert sum(level.ground for level in irredls.levels(typed)) == 1
    assert_headings_parse_back(parse_configuration(typed))


def test_a_later_run_couples_first():
    for term in irredls.decompose("3d6.(5D).4s.4p.(3P*)"):
        assert term.labels == "3d6(5D) 4s1(2S) 4p1(2P) (3P)"
        state = oracle.load(term.states[0], "3d6 4s1 4p1")
        for shells, L, S in ([0], 2, 2), ([1, 2], 1, 1), (None, term.L, term.S):
            assert oracle.squared("L", state, shells) == oracle.times(L * (L + 1), state)
            assert oracle.squared("S", state, shells) == oracle.times(S * (S + 1), state)


@given(st.sampled_from(["3d3 4p1", "2s1 2p2 3d1", "2p1 3p1 4p1 5s1"]), st.data())
def test_a_genealogy_typed_as_parents_gives_its_own_state(name, data):
    term = data.draw(st.sampled_from(irredls.decompose(name)))
    [narrowed] = irredls.decompose(term.labels, term=term.symbol)
    assert (narrowed.labels, narrowed.states) == (term.labels, term.states)


@pytest.mark.parametrize("typed", ["2p2(3P) 3d1", "2p2(1D) 3s1 3p1(3P*)"])
def test_energies_are_the_hamiltonian_between_the_narrowed_states(typed):
    name = str(parse_configuration(typed)._replace(parents=()))
    matrices = irredls.energies(typed)
    symbols = sorted({s for matrix in matrices.values() for s in matrix.free_symbols}, key=str)
    values = {symbol: 3 + 5 * i * i % 17 for i, symbol in enumerate(symbols)}
    kets, hamiltonian = brute_force(name, {str(k): v for k, v in values.items()})
    for term in irredls.decompose(typed):
        vector = numpy.zeros(len(kets))
        for ket, root in term.states[0].coefficients.items():
            vector[kets[oracle.determinant(ket, [w[:2] for w in name.split()])]] = float(root)
        ours = matrices[term.symbol][term.index - 1, term.index - 1].subs(values)
        assert float(ours) == pytest.approx(vector @ hamiltonian @ vector)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("3d6.(6D).4s", "3d6 has no 6D"),
        ("3d6.(5D*).4s", "no odd 5D"),
        ("3d3(2D3) 4s", "1 to 2"),
        ("(5D).4s", "must follow"),
        ("3d6(5d)4s", "could be a subshell or a parent term"),
        ("3d6(5D xyz)4s", "not a parent term"),
    ],
)
def test_impossible_parents_are_refused(cli, typed, cause):
    assert cause in cli("terms", typed).failure()
