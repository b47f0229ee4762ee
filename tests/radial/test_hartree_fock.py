"""The radial solver, against closed forms, theorems and published limits."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irredls
from irredls.radial.hartree_fock import mesh_for, solved
from irredls.radial.integrals import slater_integral
from irredls.radial.mesh import Mesh, element_ends
from irredls.syntax.configuration import parse_configuration
from irredls.syntax.several import every_electron
from irredls.vocabulary.configuration import Shell

ALPHA = 1 / 137.035999177


def solution(text, is_relativistic=False, degree=None):
    configuration = parse_configuration(text)
    filling, Z = every_electron(configuration, configuration.ion), configuration.ion.atomic_number
    mesh = mesh_for(Z, [filling], is_relativistic)
    if degree:
        mesh = Mesh(element_ends(Z, configuration.ion.charge, 7, is_relativistic), degree)
    return solved(mesh, Z, filling, is_relativistic)


def values(*arguments, **options):
    return {row.parameter: row.value for row in irredls.radial(*arguments, **options)}


@settings(max_examples=15)
@given(
    st.sampled_from([("H", 1), ("He+", 2), ("Fe25+", 26)]), st.integers(1, 20), st.integers(0, 4)
)
def test_one_electron(ion, n, l):
    (name, Z), l = ion, min(l, n - 1)
    [row] = irredls.radial(f"{name} {n}{'spdfg'[l]}1", radial="hf", subshells=True)
    assert row.energy == pytest.approx(-(Z**2) / 2 / n**2, rel=1e-6)
    assert row.r1 == pytest.approx((3 * n**2 - l * (l + 1)) / 2 / Z, rel=1e-5)


def test_zeta_of_one_electron():
    zeta = values("Ne9+ 2p", radial="hf", unit="Eh")["zeta(2p)"]
    assert zeta == pytest.approx(ALPHA**2 * 10**4 / 48, rel=1e-6)


# C. F. Bunge, J. A. Barrientos and A. V. Bunge, At. Data Nucl. Data Tables 53, 113 (1993).
@pytest.mark.parametrize(
    ("atom", "limit"), [("He", -2.861680), ("Ne", -128.547098), ("Xe", -7232.138364)]
)
def test_published_limits(atom, limit):
    assert solution(atom).total == pytest.approx(limit, abs=2e-6)


@pytest.mark.parametrize("text", ["C", "Fe2+", "Na 3d", "Ni2+ 2p5 3d9"])
def test_virial_theorem(text):
    own = solution(text)
    r, curves = own.mesh.curves(np.array(list(own.functions.values())), steps=400)
    kinetic = 0
    for shell, P in zip(own.functions, curves, strict=True):
        middle, between = (r[1:] + r[:-1]) / 2, (P[1:] + P[:-1]) / 2
        density = (np.diff(P) / np.diff(r)) ** 2 + shell.l * (shell.l + 1) * (between / middle) ** 2
        kinetic += own.filling[shell] * density @ np.diff(r) / 2
    assert kinetic == pytest.approx(-own.total, rel=1e-4)


def test_koopmans_theorem():
    """With frozen functions an electron costs −ε, and relaxation can only lower that."""
    helium = solution("He")
    P, mesh = helium.functions[Shell(1, 0)], helium.mesh
    frozen_ion = (helium.total - slater_integral(mesh, 0, P**2, P**2)) / 2
    assert frozen_ion - helium.total == pytest.approx(-helium.energies[Shell(1, 0)], abs=1e-7)
    argon = solution("Ar")
    assert 0.9 < (solution("Ar+").total - argon.total) / -argon.energies[Shell(3, 1)] < 1


@pytest.mark.parametrize("is_relativistic", [False, True])
def test_a_finer_mesh(is_relativistic):
    usual, finer = (solution("Pr3+", is_relativistic, **more) for more in ({}, {"degree": 14}))
    assert len(finer.mesh.r) > len(usual.mesh.r)
    assert finer.total == pytest.approx(usual.total, rel=1e-7)
    assert finer.energies[Shell(4, 3)] == pytest.approx(usual.energies[Shell(4, 3)], rel=1e-5)


def test_cowans_values():
    """Of his program RCN."""
    nickel = values("Ni2+", with_="2p5 3d9", unit="eV")
    assert nickel["F2(3d,3d)@2p6.3d8"] == pytest.approx(12.234, rel=0.005)
    assert nickel["zeta(2p)@2p5.3d9"] == pytest.approx(11.507, rel=0.01)
    assert nickel["Eav@2p5.3d9"] == pytest.approx(860.2, abs=0.5)
    neon = values("Ne 2p5 3p", with_=["2p5 4p", "2p5 3s"], unit="eV")
    assert neon["R2(2p 3p,2p 4p)@2p5.3p@2p5.4p"] == pytest.approx(0.1864, rel=0.005)
    assert neon["R0(2p 2p,3p 4p)@2p5.3p@2p5.4p"] == pytest.approx(0.0707, rel=0.005)
    assert neon["dipole(3p,3s)@2p5.3p@2p5.3s"] == pytest.approx(-4.750, rel=0.005)


@pytest.mark.parametrize("method", ["hf", "hfr"])
@pytest.mark.parametrize(
    "text", ["Li", "Cr", "Pd", "La+", "Gd", "U4+", "Ba 6s 4f", "Cs 20d", "Na 20s"]
)
def test_functions_have_their_nodes_and_norm(text, method):
    result = irredls.radial(text, radial=method)
    for name, P in result.P.items():
        lobes = np.sign(P[np.abs(P) > 3e-3 * np.abs(P).max()])
        assert lobes[0] == 1, name
        assert np.count_nonzero(np.diff(lobes)) == int(name[:-1]) - "spdf".index(name[-1]) - 1, name
        assert (P[1:] ** 2 + P[:-1] ** 2) @ np.diff(result.r) / 2 == pytest.approx(1, abs=2e-3)


def test_an_electron_that_is_not_bound(cli):
    assert "2p" in cli("radial", "O2-").failure(status=1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["radial", "3d8"], "atom or ion"),
        (["radial", "Ni2+ 2p5 3d8"], "26 electrons"),
        (["radial", "Na 21s"], "n = 20"),
        (["energies", "Nd3+", "--radial", "hfr", "--preset", "carnall-1989"], "preset"),
    ],
)
def test_refusals(cli, arguments, cause):
    assert cause in cli(*arguments).failure()


def test_its_table_reads_back(cli, tmp_path):
    job, file = ["O III", "--with", "2p4", "--with", "2s 2p3"], tmp_path / "o.csv"
    assert cli("radial", *job, "--scale", 0.8, "-o", file).status == 0
    for command in "energies", "lines":
        read = cli(command, *job, "--values", file, "--format", "csv", "--strict").rows
        computed = cli(command, *job, "--radial", "hfr", "--scale", 0.8, "--format", "csv").rows
        assert [float(row["energy"]) for row in read] == pytest.approx(
            [float(row["energy"]) for row in computed], abs=0.1
        )


def test_given_values_override_and_are_not_scaled(cli):
    job = "energies", "Co2+", "--radial", "hfr", "--scale", 0.5, "--show-values", "--format", "csv"
    rows = {
        row["parameter"]: (float(row["value"]), row["source"]) for row in cli(*job, "F2=7e4").rows
    }
    assert rows["F2(3d,3d)"] == (70000, "typed")
    assert rows["F4(3d,3d)"] == (pytest.approx(values("Co2+")["F4(3d,3d)"] / 2), "hfr")
    assert not any(row["parameter"][0] == "F" for row in cli(*job, "B=900", "C=4000").rows)
