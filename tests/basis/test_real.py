"""States over real orbitals, against PySCF and against the complex ones."""

import subprocess
import sys
from importlib.util import find_spec
from itertools import combinations_with_replacement

import numpy as np
import pytest
import sympy

import irredls
from tests.checking.test_false_tables import edited, negate
from tests.helpers import ROOT, require


def test_the_states_of_p2():
    states = {
        (t.symbol, s.ML, s.MS): s
        for t in irredls.decompose("p2", orbitals="real", states="all")
        for s in t.states
    }
    assert (
        states["3P", 0, 1].coefficients.keys() == {"p_x+ p_y+"}
        and states["3P", 0, 1].irrep == "B1g"
    )
    assert {name: str(x) for name, x in states["1S", 0, 0].coefficients.items()} == {
        f"p_{axis}+ p_{axis}-": "sqrt(1/3)" for axis in "xyz"
    }


def harmonics(l):
    """The spec's real orbitals in columns, over m = l … −l."""
    matrix = np.zeros((2 * l + 1,) * 2, complex)
    for column, m in enumerate([1, -1, 0] if l == 1 else range(-l, l + 1)):
        plus, minus, sign = l - abs(m), l + abs(m), (-1) ** abs(m)
        matrix[[minus, plus], column] = (
            np.array([1, sign] if m > 0 else [1j, -1j * sign]) / 2**0.5 if m else 1
        )
    return matrix


@pytest.mark.parametrize(
    ("name", "ls"), [("d3", [2]), ("2p1 3d1", [1, 2]), ("g2", [4]), ("2s1 2p2", [0, 1])]
)
def test_each_is_its_sum_of_complex_states(name, ls):
    from scipy.linalg import block_diag

    spatial = block_diag(*map(harmonics, ls))
    change = np.hstack([np.kron(spatial, [[1], [0]]), np.kron(spatial, [[0], [1]])])
    complex_terms, real_terms = (
        irredls.decompose(name, states="all", orbitals=x) for x in ("complex", "real")
    )
    for term, real in zip(complex_terms, real_terms, strict=True):
        psi = {(state.ML, state.MS): state.occupations() for state in term.states}
        for state in (x for x in real.states if x.MS == term.S):
            M, sign = abs(state.ML), (-1) ** abs(state.ML)
            share = 1 if not M else (sign if state.ML > 0 else -1j * sign) / 2**0.5
            share /= 1j if (term.L + (term.parity == "odd")) % 2 else 1
            for ket, expected in list(psi[M, term.S].items())[:3]:
                found = sum(
                    float(x) * np.linalg.det(change[np.ix_(ket, d)])
                    for d, x in state.occupations().items()
                )
                assert found == pytest.approx(share * float(expected))


@pytest.mark.parametrize(
    ("name", "ls"), [("2p2", [1]), ("2p3", [1]), ("3d3", [2]), ("4f3", [3]), ("2s1 2p3", [0, 1])]
)
def test_pyscf_finds_the_spin_the_momentum_and_the_energy(name, ls):
    require(find_spec("pyscf"), "pyscf")
    from pyscf import ao2mo, fci, gto

    atom = gto.M(atom="Ne", basis={"Ne": [[l, [1.0, 1.0]] for l in ls]}, verbose=0)
    n, eri = atom.nao, ao2mo.restore(1, atom.intor("int2e"), atom.nao)
    rxp = atom.intor("int1e_cg_irxp")  # i L, which is real and antisymmetric
    values = slater_integrals(name, ls)
    levels = {}
    for term in irredls.decompose(name, orbitals="real", states="all"):
        for state in term.states:
            vector, nelec = state.to_pyscf(), state.nelec
            assert fci.spin_square(vector, n, nelec)[0] == pytest.approx(
                float(term.S * (term.S + 1)), abs=1e-9
            )
            turned = [
                fci.direct_nosym.contract_1e(component, vector, n, nelec) for component in rxp
            ]
            assert sum((x**2).sum() for x in turned) == pytest.approx(
                term.L * (term.L + 1), abs=1e-9
            )
            energy = fci.direct_spin1.energy(np.zeros((n, n)), eri, vector, n, nelec)
            levels.setdefault((term.symbol, term.index), []).append(energy)
    matrices = irredls.energies(name)
    for (symbol, index), energies in levels.items():
        formula = matrices[symbol][index - 1, index - 1]
        expected = float(formula.subs({sympy.Symbol(key): x for key, x in values.items()}))
        assert energies == pytest.approx([expected] * len(energies), abs=1e-6)


def slater_integrals(name, ls):
    """Those of P = r^(l+1) exp(−r²), by quadrature."""
    from scipy.integrate import cumulative_simpson, simpson

    r = np.linspace(1e-9, 7, 4001)
    radial = {
        word[:2]: r ** (l + 1) * np.exp(-r * r) for word, l in zip(name.split(), ls, strict=True)
    }
    radial = {key: P / np.sqrt(simpson(P * P, x=r)) for key, P in radial.items()}

    def R(k, first, second):
        inside = (cumulative_simpson(rho * r**k, x=r, initial=0) for rho in (second, first))
        return sum(
            simpson(rho * x / np.maximum(r, 1e-2) ** (k + 1), x=r)
            for rho, x in zip((first, second), inside, strict=True)
        )

    values = {}
    for (a, P), (b, Q) in combinations_with_replacement(radial.items(), 2):
        for k in range(7):
            values |= {f"F{k}({a},{b})": R(k, P * P, Q * Q), f"G{k}({a},{b})": R(k, P * Q, P * Q)}
    return values


def test_the_example_starts_a_casci():
    require(find_spec("pyscf"), "pyscf")
    lines = subprocess.check_output(
        [sys.executable, ROOT / "examples" / "pyscf_start.py"], text=True
    ).splitlines()
    singlet_d, triplet_p, singlet_s = (float(line.split()[4]) for line in lines)
    assert all(line.endswith("1.000000") for line in lines)
    assert (singlet_s - singlet_d) / (singlet_d - triplet_p) == pytest.approx(1.5, abs=1e-4)


@pytest.mark.parametrize(
    "job",
    ["d3 --states all", "f4", "2s1 2p2 3d1 --states all --format json", "g2 --convention paper"],
)
def test_verify_accepts_real_tables(cli, tmp_path, job):
    assert (
        cli("decompose", *job.split(), "--orbitals", "real", "-o", tmp_path / "t.csv").status == 0
    )
    convention = "paper" if "paper" in job else "standard"
    assert irredls.verify(tmp_path / "t.csv", convention=convention)[0].complete


@pytest.mark.parametrize(
    "change",
    [
        lambda row: row["ML"] == "-1" and negate(row),
        lambda row: row.update(ML=str(-int(row["ML"]))),
        lambda row: row["irrep"] == "B2g" and row.update(irrep="B3g"),
        lambda row: "d_z2+" in row["determinant"] and negate(row),
    ],
)
def test_verify_rejects_false_ones(cli, tmp_path, change):
    text = cli("decompose", "d2", "--orbitals", "real", "--states", "all", "--format", "csv").text
    (tmp_path / "t.csv").write_text(edited(text, change))
    assert "fails" in cli("verify", tmp_path / "t.csv").failure(1)


def test_expand_takes_real_orbitals():
    assert [(row.term, row.ML, row.weight) for row in irredls.expand("2p2", "2px+ 2py+")] == [
        ("3P", 0, 1)
    ]
    rows = irredls.expand("3d3", "3d_{x²−y²}↓ dxy+ dz2+")
    states = {
        (t.symbol, t.index, s.ML, s.MS): s
        for t in irredls.decompose("3d3", orbitals="real", states="all")
        for s in t.states
    }
    assert sum(row.weight for row in rows) == 1
    for row in rows:
        assert (
            row.coefficient
            == states[row.term, row.index, row.ML, row.MS].coefficients["3d_xy+ 3d_z2+ 3d_x2y2-"]
        )


def test_real_states_are_orthonormal_vectors():
    states = [
        s for t in irredls.decompose("2s1 2p2", orbitals="real", states="all") for s in t.states
    ]
    matrix, names = (
        np.array([s.to_numpy() for s in states]),
        irredls.determinants("2s1 2p2", orbitals="real"),
    )
    assert matrix @ matrix.T == pytest.approx(np.eye(30))
    assert {names[i] for i in np.flatnonzero(matrix[7])} == set(states[7].coefficients)


def test_what_is_refused(cli):
    assert (
        "LS states" in cli("decompose", "p2", "--orbitals", "real", "--coupling", "LSJ").failure()
    )
    assert "irredls expand" in cli("terms", "2px1 2py1").failure()
    assert "too large" in cli("decompose", "h7", "--orbitals", "real").failure()
