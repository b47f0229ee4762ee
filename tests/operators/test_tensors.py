"""Every tensor of the table, between all states |J M⟩, against angular momentum itself."""

from functools import cache
from itertools import combinations
from typing import ClassVar

import numpy as np
import pytest
from scipy.sparse import csr_array

import irredls
from irredls.basis.basis import Basis
from irredls.hamiltonian.blocks import whole_block
from irredls.hamiltonian.model import Model
from irredls.hamiltonian.sector import Sector
from irredls.operators.mixing import MEAN_ENERGY, integrals_between
from irredls.operators.moment import ORBITAL, SPIN
from irredls.operators.multipole import radial_integrals
from irredls.operators.table import TENSOR_OF, TENSORS, ranks_of
from irredls.operators.tensor import Letter, Parameter, Ranks, Tensor, with_spin_spin
from irredls.planning.selection import repeats_of
from irredls.syntax.configuration import parse_configuration
from irredls.values import names
from tests.brute_force import Atom, gaunt

# The first has every operator of one subshell, and the second every kind between configurations.
WORLDS = {"4f3": ["4f3"], "three": ["2s2 2p1", "2s1 2p2", "2p3", "2s2 3p1", "2s1 2p1 3s1"]}


def parameters_in(world):
    configurations = list(map(parse_configuration, WORLDS[world]))
    listed = [ORBITAL, SPIN]
    if world == "4f3":
        [configuration] = configurations
        listed += [Parameter("U", k, ()) for k in (1, 2, 6)]
        listed += radial_integrals("quadrupole", configuration, configuration)
        for tensor in TENSORS:
            listed += tensor.parameters(configuration, "slater")
            listed += [x for k in (2, 6) for x in tensor.alternatives(configuration, k) if x.q == 0]
    else:
        listed.append(MEAN_ENERGY._replace(at=(configurations[1],)))
        for bra, ket in combinations(configurations, 2):
            listed += integrals_between(bra, ket)
            listed += [
                x for name in ("dipole", "quadrupole") for x in radial_integrals(name, bra, ket)
            ]
    return [part for parameter in listed for part in with_spin_spin(parameter)]


@cache
def built(world):
    """Brute force's L and S, and the LSJ states as columns over its determinants."""
    atom, columns = Atom(*WORLDS[world]), {}
    for number, name in enumerate(WORLDS[world]):
        for term in irredls.decompose(name, coupling="LSJ", states="all"):
            for state in term.states:
                column = np.zeros(len(atom.kets))
                column[atom.rows_of[number]] = state.to_numpy()
                columns[state.J, state.MJ, number, -term.L, -term.S, term.index] = column
    states = np.column_stack([columns[key] for key in sorted(columns)])

    def vector(raising, z):
        up = atom.operator(raising)
        return np.array([(up + up.T) / 2, (up - up.T) / 2j, z])

    L = vector(
        lambda a, b: (
            np.sqrt(abs(a[1] * (a[1] + 1) - a[2] * b[2])) * (a == (*b[:2], b[2] + 1, b[3]))
        ),
        atom.vector(1, 0),
    )
    S = vector(lambda a, b: a == (*b[:3], b[3] + 1), atom.vector(0, 1))
    # Time reversal is a half turn about y, and complex conjugation.
    values, axes = np.linalg.eigh(L[1] + S[1])
    turn = (axes * np.exp(-1j * np.pi * values)) @ axes.conj().T
    basis = Basis.of(list(map(parse_configuration, WORLDS[world])), "standard")
    model = Model(basis, parameters_in(world), True)
    return atom, states, L, S, turn, Sector(model, model.configurations, None)


EVERY = [(world, parameter) for world in WORLDS for parameter in parameters_in(world)]


def test_no_tensor_is_left_out():
    assert {TENSOR_OF[parameter.letter] for _, parameter in EVERY} == set(TENSORS)


@pytest.mark.parametrize(("world", "parameter"), EVERY, ids=str)
def test_hermiticity_ranks_and_time_reversal(world, parameter):
    atom, states, L, S, turn, sector = built(world)
    ranks = ranks_of(parameter)
    field = {parameter: np.eye(2 * ranks.total + 1)[ranks.total]} if ranks.total else {}
    matrix = states @ whole_block(sector).matrix(sector.free_ion({parameter: 1}), field) @ states.T
    if not matrix.any():  # F⁰ is its own average, and Brillouin's rule leaves nothing of some R.
        assert parameter[:2] == ("F", 0) or parameter.letter == "R"
        return
    matrix /= (size := np.abs(matrix).max())
    assert np.allclose(matrix, matrix.conj().T)
    # Σ [J_a, [J_a, T]] = k(k+1) T for a tensor of rank k.
    for momentum, k in (S, ranks.spin), (L, ranks.orbit), (L + S, ranks.total):
        axes, tensor = (
            list(map(csr_array, momentum)),
            csr_array(np.where(abs(matrix) > 1e-14, matrix, 0)),
        )
        inners = [axis @ tensor - tensor @ axis for axis in axes]
        outer = sum(axis @ inner - inner @ axis for axis, inner in zip(axes, inners, strict=True))
        assert np.allclose(outer.toarray(), k * (k + 1) * matrix)
    sign = 1 if TENSOR_OF[parameter.letter].is_time_even else -1
    sign *= (
        (-1) ** ranks.total if parameter.letter in ("U", "dipole") else 1
    )  # Θ here has no parity.
    assert np.allclose(turn @ matrix.conj() @ turn.conj().T, sign * matrix)
    if parameter.letter == "Bkq":
        expected = atom.operator(lambda a, b: gaunt(parameter.k, *a[1:3], *b[1:3]) * (a == b))
        assert np.allclose(size * matrix, expected)
    elif parameter.letter == "U":
        assert np.allclose(size * matrix, atom.tensor(parameter.k, 0))
    elif parameter.letter in ("dipole", "quadrupole"):
        shells = {shell.name for shell in parameter.shells}
        moved = atom.operator(
            lambda a, b: (
                gaunt(ranks.total, *a[1:3], *b[1:3]) * ({a[0], b[0]} == shells and a[2:] == b[2:])
            )
        )
        sides = [atom.rows_of[sector.configurations.index(side)] for side in parameter.at]
        block = np.ix_(sides[0], sides[-1])
        assert np.allclose(size * matrix[block], moved[block])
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
