"""Every tensor of the table, between all states |J M⟩, against angular momentum itself."""

from typing import ClassVar

import numpy as np
import pytest

import irredls
from irredls.basis.basis import Basis
from irredls.hamiltonian.blocks import Sector
from irredls.hamiltonian.model import Model
from irredls.operators.moment import ORBITAL, SPIN
from irredls.operators.multipole import radial_integrals
from irredls.operators.table import TENSOR_OF, TENSORS, ranks_of
from irredls.operators.tensor import Letter, Parameter, Ranks, Tensor, with_spin_spin
from irredls.planning.selection import repeats_of, whole
from irredls.syntax.configuration import parse_configuration
from irredls.values import names
from tests.brute_force import Atom, gaunt

CONFIGURATION = parse_configuration("4f3")


def parameters_of(operator):
    listed = operator.parameters(CONFIGURATION, "slater")
    listed += [x for k in (2, 6) for x in operator.alternatives(CONFIGURATION, k) if x.q == 0]
    listed += [x for x in (ORBITAL, SPIN) if x.letter in operator.letters]
    if "quadrupole" in operator.letters:
        listed += radial_integrals("quadrupole", CONFIGURATION, CONFIGURATION)
    return [part for parameter in listed for part in with_spin_spin(parameter)]


@pytest.fixture(scope="module")
def world():
    """Brute force's L and S, and the LSJ states as columns over its determinants."""
    atom, columns, order = Atom("4f3"), {}, irredls.determinants("4f3")
    assert len(order) == len(atom.kets)
    for term in irredls.decompose("4f3", coupling="LSJ", states="all"):
        for state in term.states:
            columns[state.J, state.MJ, -term.L, -term.S, term.index] = state.to_numpy()
    states = np.column_stack([columns[key] for key in sorted(columns)])

    def vector(raising, z):
        up = atom.operator(raising)
        return np.array([(up + up.T) / 2, (up - up.T) / 2j, z])

    L = vector(
        lambda a, b: np.sqrt(12 - a[2] * b[2]) * (a[2:] == (b[2] + 1, b[3])), atom.vector(1, 0)
    )
    S = vector(lambda a, b: a[2:] == (b[2], b[3] + 1), atom.vector(0, 1))
    # Time reversal is a half turn about y, and complex conjugation.
    values, axes = np.linalg.eigh(L[1] + S[1])
    turn = (axes * np.exp(-1j * np.pi * values)) @ axes.conj().T
    every = [x for operator in TENSORS for x in parameters_of(operator)]
    sector = Sector(Model(Basis(whole(CONFIGURATION), "standard"), every, True), None)
    return atom, states, L, S, turn, sector


def test_no_operator_is_left_out():
    assert all(map(parameters_of, TENSORS))


@pytest.mark.parametrize("parameter", [x for each in TENSORS for x in parameters_of(each)], ids=str)
def test_hermiticity_ranks_and_time_reversal(world, parameter):
    atom, states, L, S, turn, sector = world
    ranks = ranks_of(parameter)
    field = {parameter: np.eye(2 * ranks.total + 1)[ranks.total]} if ranks.total else {}
    matrix = states @ sector.whole.matrix(sector.free_ion({parameter: 1}), field) @ states.T
    if parameter[:2] == ("F", 0):  # It is its own average.
        assert not matrix.any()
        return
    matrix /= (size := np.abs(matrix).max())
    assert np.allclose(matrix, matrix.conj().T)
    # Σ [J_a, [J_a, T]] = k(k+1) T for a tensor of rank k.
    for momentum, k in (S, ranks.spin), (L, ranks.orbit), (L + S, ranks.total):
        inner = momentum @ matrix - matrix @ momentum
        assert np.allclose((momentum @ inner - inner @ momentum).sum(axis=0), k * (k + 1) * matrix)
    sign = 1 if TENSOR_OF[parameter.letter].is_time_even else -1
    assert np.allclose(turn @ matrix.conj() @ turn.conj().T, sign * matrix)
    if parameter.letter == "Bkq":
        expected = atom.operator(lambda a, b: gaunt(parameter.k, *a[1:3], *b[1:3]) * (a == b))
        assert np.allclose(size * matrix, expected)
    elif parameter in (ORBITAL, SPIN):
        assert np.allclose(size * matrix, (L if parameter == ORBITAL else S)[2])


class OrbitalMomentum(Tensor):
    """A trial of what a new operator needs: this class, and a row in the table."""

    letters: ClassVar = {"Lz": Letter()}
    is_time_even = False

    def ranks(self, parameter):
        return Ranks(0, 1, 1)

    def parameters(self, configuration, family):
        return [Parameter("Lz", None, ())]

    def reduced(self, basis, parts, wanted, from_average):
        for place, (part, _) in enumerate(repeats_of(parts)):
            L = part.term.L
            yield place, place, wanted[0], (L * (L + 1) * (2 * L + 1), 1)


def test_a_new_operator_needs_only_its_row(monkeypatch):
    # These are made from the table of operators when it is imported.
    monkeypatch.setitem(TENSOR_OF, "Lz", OrbitalMomentum())
    monkeypatch.setitem(names._LETTERS, "Lz", Letter())
    monkeypatch.setitem(names._SPELLINGS, "lz", "Lz")
    rows = irredls.spectrum("p1", {"Lz": 1})
    assert [(row.energy, row.degeneracy) for row in rows] == [(0, 2), (1, 2), (2, 2)]
