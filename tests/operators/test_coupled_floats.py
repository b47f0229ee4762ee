"""The floats that 6j symbols give, against the exact matrices over determinants."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irredls
from irredls.basis.basis import Basis
from irredls.commands.spectrum import Spectrum
from irredls.engine.wigner import to_float
from irredls.hamiltonian.model import Model
from irredls.operators.ci_floats import float_states
from irredls.operators.ci_matrix import embedded_states
from irredls.operators.densities import Densities
from irredls.operators.reduced import UnitTensor, elements_among
from irredls.operators.table import TENSOR_OF, reduced_matrices
from irredls.planning.selection import whole
from irredls.syntax.configuration import parse_configuration
from irredls.syntax.reading import Subject


def dense(sparse, size):
    matrix = np.zeros((size, size))
    if sparse is not None:
        np.add.at(matrix, (sparse.rows, sparse.columns), sparse.values)
    return matrix


def compare(name, convention="standard", family="slater", from_average=False):
    [configuration] = Subject(name, convention).read().configurations
    basis = Basis(whole(configuration), convention)
    wanted = [x for key in ("F", "zeta") for x in TENSOR_OF[key].parameters(configuration, family)]
    model = Model(basis, wanted, from_average)
    exact = {each: np.zeros((len(model.repeats),) * 2) for each in wanted}
    for i, j, each, square in reduced_matrices(basis, basis.parts, wanted, from_average):
        (L, two_s), (L2, two_s2) = model.repeats[i].part.term, model.repeats[j].part.term
        exact[each][j, i] = (-1) ** abs(L - L2 + (two_s - two_s2) // 2) * to_float(square)
        exact[each][i, j] = to_float(square)
    for each, theirs in exact.items():
        ours = dense(model.reduced(each), len(model.repeats))
        assert abs(ours - theirs).max() <= 1e-13 * (1 + abs(theirs).max()), each


@pytest.mark.parametrize(
    "name",
    [
        *("4f3 5d1", "3d9 4f12", "5g2 6p1", "2s1 2p2 3d2", "2p1 3p1 3d1 4s1", "1s1 2s1 3s1", "f7"),
        *("3d3(2D2) 4p1", "3d2(3F) 4s1 4p1(3P*)", "3d2 4s1(2F) 4p1", "3d3(4F) 4s1(5F) 4p1"),
    ],
)
def test_every_element_is_the_exact_one(name):
    compare(name)


@pytest.mark.parametrize("convention", ["standard", "paper", "nielson-koster"])
@pytest.mark.parametrize("family", ["condon-shortley", "racah"])
def test_in_every_convention_and_family(convention, family):
    compare("3d7 4f1", convention, family, from_average=True)


@settings(max_examples=15)
@given(st.permutations(["2p", "3s", "3p", "3d"]), st.data(), st.booleans())
def test_any_two_subshells_in_any_order(names, data, from_average):
    counts = [data.draw(st.integers(1, 4 * "spd".index(x[1]) + 1)) for x in names[:2]]
    compare(f"{names[0]}{counts[0]} {names[1]}{counts[1]}", from_average=from_average)


@pytest.mark.parametrize("name", ["s1", "p4", "d5", "f1", "f6", "f13"])
def test_densities_give_every_unit_tensor(name):
    [configuration] = Subject(name).read().configurations
    [subshell], basis = configuration.active, Basis(whole(configuration), "standard")
    densities = Densities(subshell, "standard", [part.term for part in basis.parts])
    for tensor in (UnitTensor(s, k) for s in (0, 1) for k in range(2 * subshell.l + 1)):
        ours = densities.reduced(tensor)
        exact = np.zeros_like(ours)
        for i, j, square in elements_among(basis, tensor):
            exact[i, j] = to_float(square)
        assert abs(np.triu(ours) - exact).max() < 1e-13 * (1 + abs(exact).max()), tensor
        assert np.array_equal(np.triu(ours) != 0, exact != 0), tensor


def test_a_spectrum_is_judged_by_its_matrices():
    def plan(name, *more):
        [configuration] = Subject(name).read().configurations
        wanted = [
            x for key in ("F", "zeta") for x in TENSOR_OF[key].parameters(configuration, "slater")
        ]
        return Spectrum(name, [f"{x}=1" for x in [*wanted, *more]]).report()

    with pytest.raises(irredls.InputError, match="seconds"):
        irredls.energies("4f7 5d1 6s1 6p1")
    plan("4f7 5d1 6s1 6p1")
    plan("4f6 5d1", "Dq")
    with pytest.raises(irredls.InputError, match="levels of one J"):
        plan("4f7 5d4")
    with pytest.raises(irredls.InputError, match="states of one symmetry"):
        plan("4f7 5d1 6s1", "Dq")


@pytest.mark.parametrize("convention", ["standard", "nielson-koster"])
@pytest.mark.parametrize("text", ["1s1 2s1 2p2 3p1", "2s2 2p3 3d3", "1s1 2p5 3s1 3d1 4f1"])
def test_the_floats_of_ci_are_the_exact_states(text, convention):
    configuration = parse_configuration(text)
    joint = sorted(configuration.filling)

    def amplitudes(states):
        rows = np.array(states.rows, float) * np.sqrt(np.array(states.weights, float))
        rows /= np.sqrt(np.array(states.norms, float))[:, None]
        return {
            key: column
            for key, column in zip(states.determinants, rows.T, strict=True)
            if abs(column).max() > 1e-14
        }

    for part in whole(configuration)[::3]:
        exact, floats = (
            amplitudes(build(configuration, part.term, joint, convention))
            for build in (embedded_states, float_states)
        )
        assert exact.keys() == floats.keys()
        assert np.abs([exact[key] - floats[key] for key in exact]).max() < 1e-13
