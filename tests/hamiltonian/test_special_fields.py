"""Fields of few parameters have symmetries that generic ones lack. Brute force knows of none."""

from functools import cache

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.linalg import expm

import irredls
from tests.brute_force import Ion

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

COULOMB = {"p": {"F2": 70000}, "d": {"F2": 67200, "F4": 41580}, "f": {"F2": 73018, "F4": 52789, "F6": 35757}}  # fmt: skip
SHELLS = ["p1", "p2", "p3", "d1", "d2", "d3", "d5", "d8", "f1", "f2", "f13"]
ion = cache(Ion)


@st.composite
def sparse_values(draw):
    shell = draw(st.sampled_from(SHELLS))
    names = [f"B{k}{q}" for k in range(2, 2 * "spdf".index(shell[0]) + 1, 2) for q in range(k + 1)]
    values = COULOMB[shell[0]] | draw(st.sampled_from([{}, {"zeta": 0}, {"zeta": 400}, {"zeta": 400}]))  # fmt: skip
    for name in draw(st.lists(st.sampled_from(names), min_size=1, max_size=3, unique=True)):
        size = draw(st.sampled_from([0, 400, 400, -400, 5000, -7937, 20000]))
        values[name] = size * (1 if name.endswith("0") else draw(st.sampled_from([1, 1, 1j])))
    return shell, values


def states(rows):
    return [row.energy for row in rows for _ in range(row.degeneracy)]


def rotated(values, angles=(0.4, 1.1, -0.7)):
    """The coefficients of rank k turn as the state Σ B_q |k q⟩ does."""
    result = {name: value for name, value in values.items() if name[0] != "B"}
    for k in {int(name[1]) for name in values if name[0] == "B"}:
        m = np.arange(-k, k + 1)
        up = np.diag(np.sqrt(k * (k + 1) - m[:-1] * m[1:]), -1)
        turn = expm(-1j * np.tensordot(angles, [(up + up.T) / 2, (up - up.T) / 2j, np.diag(m)], 1))
        given = [values.get(f"B{k}{abs(q)}", 0) for q in m]
        turned = turn @ np.where(m < 0, (-1.0) ** m * np.conj(given), given)
        result |= {f"B{k}{q}": complex(turned[k + q]) for q in range(1, k + 1)}
        result[f"B{k}0"] = float(turned[k].real)
    return result


@given(sparse_values(), st.sampled_from([{}, {}, {}, {"Bx": 5}, {"By": 5}, {"Bz": 5}]))
@example(("p3", {"F2": 70000, "zeta": 400, "B20": 20000}), {})
@example(("d5", {"F2": 67200, "F4": 41580, "zeta": 300, "B20": -7000}), {})
@example(("d5", {"F2": 67200, "F4": 41580, "B22": 5000}), {})
def test_levels_meet_brute_force(case, magnetic):
    shell, values = case[0], case[1] | magnetic
    expected = ion(shell).energies(values)
    rows = irredls.spectrum(shell, values)
    assert states(rows) == pytest.approx(expected, abs=1e-5)
    assert irredls.Hamiltonian(shell, values).energies() == pytest.approx([row.energy for row in rows], abs=1e-5)  # fmt: skip
    assert irredls.spectrum(shell, values, lowest=3) == rows[:3]
    picked = irredls.spectrum(shell, values, term=rows[-1].term)
    assert picked == [row for row in rows if row.term == rows[-1].term]


@settings(max_examples=40)
@given(sparse_values())
@example(("d2", {"F2": 67200, "F4": 41580, "B40": 2100, "B44": 2100 * (5 / 14) ** 0.5}))
@example(("f3", COULOMB["f"] | {"zeta": 885, "B40": 2100, "B44": 2100 * (5 / 14) ** 0.5}))
@example(("f2", COULOMB["f"] | {"zeta": 750, "B60": 1100, "B65": 1100 * (7 / 11) ** 0.5}))
@example(("f2", COULOMB["f"] | {"zeta": 750, "B62": 1100, "B66": -1100 * (5 / 11) ** 0.5}))
def test_rows_g_and_chi_meet_brute_force_however_the_field_is_turned(case):
    shell, values = case
    if not all(value for name, value in values.items() if name[0] == "B"):
        values = {name: value or 300 for name, value in values.items()}
    chi = ion(shell).chi_t(values, [3, 300])
    upright, askew = (irredls.spectrum(shell, v, g_tensor=True) for v in (values, rotated(values)))
    pairs = [sorted((round(r.energy, 3), r.degeneracy) for r in rows) for rows in (upright, askew)]
    assert np.array(pairs[0]) == pytest.approx(np.array(pairs[1]), abs=2e-3)
    for rows, field in (upright, values), (askew, rotated(values)):
        found = irredls.susceptibility(shell, field, temperatures=[3, 300])
        assert [row.chiT for row in found] == pytest.approx(chi, rel=1e-6, abs=1e-9)
        energies = np.array(states(rows))
        for row in rows[:8]:
            if row.degeneracy == 2 == np.sum(np.abs(energies - row.energy) < 1e-3):
                expected = ion(shell).g_values(values, row.energy)
                assert [row.g1, row.g2, row.g3] == pytest.approx(expected, abs=1e-4)


def test_a_pair_that_splits_only_in_high_order():
    """Brute force over the 3,003 determinants gives 5227.44 for both."""
    values = {"B20": 500, "B22": 100}
    rows = irredls.spectrum("Eu3+", values, preset="carnall-1989", term="7F_6", max_energy=20000)
    assert [row.energy for row in rows[-2:]] == pytest.approx([5227.44] * 2, abs=0.01)


def test_kramers_pairs_of_one_energy_are_still_pairs():
    """With ζ = 0 the spin is free, and ⁴A has two pairs. Their states must be all four."""
    values = COULOMB["d"] | {"zeta": 0, "B21": 900, "B43": 9000j}
    system = irredls.Hamiltonian("d3", values)._parametric
    [block], [vectors] = system.hamiltonian.blocks, system.at_defaults.vectors
    every = block.every_state(vectors).reshape(120, 120)
    assert np.allclose(every.conj().T @ every, np.eye(120))
