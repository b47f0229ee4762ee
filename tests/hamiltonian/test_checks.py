"""Each route to an energy is broken on purpose, and its check must notice."""

import numpy as np
import pytest

import irredls
from irredls.hamiltonian import ci_lowest, ci_problem, ion, lowest
from irredls.hamiltonian.blocks import Block, whole_block
from irredls.operators import ci_matrix
from irredls.symmetry import axial, hidden
from tests.helpers import ROOT

NICKEL = {"B": 900, "C": 3900, "zeta": 600, "Dq": 850, "Ds": 200}
CARBON = {"active": "2s 2p 3s 3p 3d", "term": "1Se", "radial": "hydrogenic"}


def states(rows):
    return [row.energy for row in rows for _ in range(row.degeneracy)]


def break_blocks(monkeypatch, is_broken):
    matrix = Block.matrix

    def wrong(block, free_ion, field):
        found = matrix(block, free_ion, field)
        found[-1, -1] += 0.01 * is_broken(block)
        return found

    monkeypatch.setattr(Block, "matrix", wrong)


def is_part(block):
    return block.size < whole_block(block.sector).size


def test_a_wrong_block_is_solved_again_without_symmetry(monkeypatch):
    expected = states(irredls.spectrum("d8", NICKEL))
    break_blocks(monkeypatch, is_part)
    with pytest.warns(UserWarning, match="failed its check"):
        assert states(irredls.spectrum("d8", NICKEL)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("fault", ["a block is lost", "partners are miscounted"])
def test_wrong_columns_are_noticed(monkeypatch, fault):
    expected, columns = states(irredls.spectrum("d8", NICKEL)), axial.Axial.columns

    def wrong(symmetry, two_js):
        found = list(columns(symmetry, two_js))
        if symmetry.is_time_even and fault == "a block is lost":
            return found[1:]
        return [each._replace(is_doubled=False) for each in found]

    monkeypatch.setattr(axial.Axial, "columns", wrong)
    with pytest.warns(UserWarning, match="failed its check"):
        assert states(irredls.spectrum("d8", NICKEL)) == pytest.approx(expected, abs=1e-6)


def test_a_subspace_that_is_not_invariant_is_noticed(monkeypatch):
    along_x = {"F2": 70000, "B20": -500, "B22": 500 * 1.5**0.5}
    expected, partners = states(irredls.spectrum("p2", along_x)), hidden._partners

    def wrong(copies, two_js):
        return [[(j, np.roll(state, 1)) for j, state in own] for own in partners(copies, two_js)]

    monkeypatch.setattr(hidden, "_partners", wrong)
    with pytest.warns(UserWarning, match="failed its check"):
        assert states(irredls.spectrum("p2", along_x)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    "job",
    [
        "energies d8 B=900 C=3900 zeta=600",
        "energies d8 B=900 C=3900 Dq=850",
        "susceptibility d8 B=900 C=3900 Dq=850",
        "lines 2p2 F2=83600 zeta=205",
        "transitions 2p2 F2=83600 zeta=205",
        "plot tanabe-sugano d2 --format csv",
        f"fit d8 B=900 C=3900 Dq=850 --vary Dq --observed {ROOT}/examples/nickel.csv",
    ],
)
def test_a_fault_that_stays_ends_in_one_line(cli, monkeypatch, job):
    break_blocks(monkeypatch, lambda block: True)
    assert "fails its check" in cli(*job.split()).failure(1)


@pytest.mark.parametrize("method", ["energies", "gradient"])
def test_a_hamiltonian_checks_every_call(monkeypatch, method):
    hamiltonian = irredls.Hamiltonian("d8", NICKEL)
    break_blocks(monkeypatch, is_part)
    with pytest.raises(RuntimeError, match="fails its check"):
        getattr(hamiltonian, method)({"Dq": 900})


def test_wrong_lowest_levels_are_solved_again_whole(monkeypatch):
    expected, calls = irredls.spectrum("d8", NICKEL, lowest=3), []

    def wrong(*arguments):
        calls.append(found := lowest.lowest_eigenpairs(*arguments))
        found[0][0].values[:] += 0.01
        return found

    monkeypatch.setattr(lowest, "SMALLEST_BLOCK", 1)
    monkeypatch.setattr(lowest, "LARGEST_SHARE", 1)
    monkeypatch.setattr(ion, "lowest_eigenpairs", wrong)
    assert irredls.spectrum("d8", NICKEL, lowest=3) == expected and calls


@pytest.mark.parametrize("count", [None, 1])
def test_ci_notices_states_that_are_not_of_their_term(monkeypatch, count):
    of_shape = ci_matrix._of_shape

    def wrong(*arguments):
        found = of_shape(*arguments)
        return found._replace(rows=[[-row[0], *row[1:]] for row in found.rows])

    monkeypatch.setattr(ci_problem, "SMALLEST_DIRECT", 1)
    monkeypatch.setattr(ci_matrix, "_of_shape", wrong)
    with pytest.raises(RuntimeError, match="fails its check"):
        irredls.ci("C", lowest=count, **CARBON)


def test_ci_solves_the_whole_matrix_if_the_iteration_is_wrong(monkeypatch):
    expected, calls = irredls.ci("C", **CARBON)[0].energy, []

    def unconverged(operator, space, *arguments):
        calls.append(space)
        return space

    monkeypatch.setattr(ci_problem, "SMALLEST_DIRECT", 1)
    monkeypatch.setattr(ci_lowest, "converged", unconverged)
    assert irredls.ci("C", lowest=1, **CARBON)[0].energy == pytest.approx(expected, abs=1e-9)
    assert calls
