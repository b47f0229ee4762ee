import json
from collections import Counter
from functools import cache
from itertools import combinations, product
from math import exp
from random import Random

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import dblquad
from sympy.physics.wigner import gaunt

import irredls

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def random_values(matrices, seed=1):
    symbols = sorted(set().union(*(each.free_symbols for each in matrices.values())), key=str)
    random = Random(seed)
    return {str(each): round(random.uniform(-1, 1), 3) for each in symbols}


@pytest.mark.parametrize(
    ("first", "second", "term", "squares"),
    [
        ("2s2", "2p2", "1S", {"G1(2s,2p)": "1/3"}),
        ("2s2 2p2", "2p4", "3P", {"G1(2s,2p)": "1/9"}),
        ("3s2 3d1", "3s1 3p2", "2D", {"R1(3s 3p,3p 3d)": "2/15"}),
        ("3d2", "3d1 4s1", "1D", {"R2(3d 3d,3d 4s)": "4/35"}),
        ("1s2", "1s1 2s1", "1S", {"I(1s,2s)": "2", "R0(1s 1s,1s 2s)": "2"}),
    ],
)
def test_textbook_elements_between_configurations(cli, first, second, term, squares):
    rows = cli("ci", first, "--with", second, "--term", term, "--format", "csv").rows
    assert {
        row["integral"]: str(sympy.sympify(row["coefficient"]) ** 2)
        for row in rows
        if row["configuration"] != row["configuration2"]
    } == squares


@cache
def c(k, l, m, l2, m2):
    """Condon and Shortley's cᵏ."""
    factor = sympy.sqrt(4 * sympy.pi / (2 * k + 1))
    return (-1) ** m * float(factor * gaunt(l, k, l2, -m, m - m2, m2)) if abs(m - m2) <= k else 0


def over_determinants(subshells, electrons):
    """Random integrals, and all eigenvalues by second quantisation with sympy's Gaunt numbers."""
    l = {name: "spdf".index(name[-1]) for name in subshells}
    orbitals = [(x, m, up) for x in subshells for m in range(-l[x], l[x] + 1) for up in (0, 1)]
    random, values, terms = Random(2), {}, []
    for (i, a), (j, b) in product(enumerate(orbitals), repeat=2):
        if l[a[0]] == l[b[0]] and a[1:] == b[1:]:
            name = "I({},{})".format(*sorted((a[0], b[0])))
            terms.append(((i,), (j,), values.setdefault(name, round(random.random(), 3))))
    for places in product(range(len(orbitals)), repeat=4):
        (a, ma, sa), (b, mb, sb), (e, me, se), (d, md, sd) = (orbitals[i] for i in places)
        for k in range(7) if (sa, sb, ma + mb) == (se, sd, me + md) else ():
            if share := c(k, l[a], ma, l[e], me) * c(k, l[d], md, l[b], mb):
                (r, p), (q, s) = sorted([sorted((a, e)), sorted((b, d))])
                value = values.setdefault(f"R{k}({p} {q},{r} {s})", round(random.random(), 3))
                terms.append((places[1::-1], places[2:], share * value / 2))
    kets = {ket: i for i, ket in enumerate(combinations(range(len(orbitals)), electrons))}
    matrix = np.zeros((len(kets), len(kets)))
    for (created, removed, value), ket in product(terms, kets):
        if set(removed) <= set(ket) and len(set(removed)) == len(removed):
            own, sign = list(ket), 1
            for each in removed:
                sign *= (-1) ** own.index(each)
                own.remove(each)
            for each in created:
                own = sorted([*own, each])
                sign *= (-1) ** own.index(each)
            if tuple(own) in kets:
                matrix[kets[tuple(own)], kets[ket]] += sign * value
    return values, np.linalg.eigvalsh(matrix)


@pytest.mark.parametrize(
    ("reference", "active", "electrons"),
    [("1s2 2s1", "1s 2s 2p", 3), ("2s2 2p2", "2s 2p 3s", 4), ("3s2", "3s 3p 3d", 2)],
)
def test_every_energy_agrees_with_a_matrix_over_determinants(reference, active, electrons):
    values, expected = over_determinants(active.split(), electrons)
    found = [
        row.energy
        for row in irredls.ci(reference, values, active=active)
        for _ in range(int(row.term[0]) * (2 * "SPDFGHI".index(row.term[1]) + 1))
    ]
    assert found == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(("reference", "active"), [("3d2 4s1", "3d 4s"), ("B", "2s 2p 3p")])
def test_exact_matrices_give_the_numeric_energies(reference, active):
    matrices = irredls.ci(reference, active=active)
    values = random_values(matrices)
    rows = irredls.ci(reference, values, active=active)
    for key, matrix in matrices.items():
        numbers = matrix.xreplace({sympy.Symbol(name): x for name, x in values.items()})
        assert [row.energy for row in rows if (row.term, row.parity) == key] == pytest.approx(
            np.linalg.eigvalsh(np.array(numbers, float)), abs=1e-9
        )
        assert len(matrices.basis[key]) == matrix.rows


@pytest.mark.parametrize("convention", ["standard", "nielson-koster"])
@pytest.mark.parametrize("configuration", ["3d3", "4f3", "2p2 3d1", "2s1 2p2 3s1"])
def test_one_configuration_has_the_matrices_of_energies(configuration, convention):
    expected = irredls.energies(configuration, convention=convention)
    found = {
        term: matrix.xreplace({x: 0 for x in matrix.free_symbols if x.name.startswith("I")})
        for (term, _), matrix in irredls.ci(configuration, convention=convention).items()
    }
    assert found == dict(expected)


def test_the_order_of_typing_changes_no_energy():
    def energies(first, *others, **options):
        rows = irredls.ci(first, with_=others, radial="hydrogenic", Z=5, **options)
        return [row.energy for row in rows]

    expected = pytest.approx(energies("1s2 2s2 2p1", "2p3", "2s1 2p1 3d1"))
    assert energies("2p3 1s2", "3d1 2p1 2s1", "2p1 2s2") == expected
    assert energies("1s2 2s1", active="3p 2s 2p") == energies("2s1 1s2", active="2s 2p 3p")


@settings(max_examples=15)
@given(
    st.sampled_from(["1s2", "2s1 2p1", "2s2 2p1", "2p2 3d1"]),
    st.sets(st.sampled_from(["1s", "2s", "2p", "3s", "3d"]), max_size=3),
    st.none() | st.integers(0, 2),
)
def test_counts_agree_with_the_listed_configurations(reference, active, excitations):
    options = {"active": sorted(active), "excitations": excitations}
    bases = irredls.ci(reference, **options).basis
    rows = irredls.ci(reference, count=True, **options)
    assert [(row.term, row.parity) for row in rows] == list(bases)
    for row, basis in zip(rows, bases.values(), strict=True):
        repeats = Counter(name for name, _ in basis)
        assert repeats == {name: irredls.terms(name)[row.term] for name in repeats}
        assert (row.configurations, row.states) == (len(repeats), len(basis))


def test_counts_span_all_determinants():
    active = "2s 2p 3s 3p 3d 4s 4p 4d 4f"
    rows = irredls.ci("Ne", active=active, count=True)
    letters = "SPDFGHIKLMNOQRTUVWXYZ"
    total = sum(
        row.states * int(row.term[0]) * (2 * letters.index(row.term[1]) + 1) for row in rows
    )
    assert total == sympy.binomial(58, 8)
    [row] = irredls.ci("C", active="1s 2s 3s 2p 3p 3d", term="3Pe", count=True)
    assert row.states == 1205


def test_excitations_and_the_shells_of_fac():
    def names(*arguments, **options):
        bases = irredls.ci(*arguments, **options).basis.values()
        return {name for basis in bases for name, _ in basis}

    assert names("1*2 2*2") == {"1s2 2s2", "1s2 2s1 2p1", "1s2 2p2"}
    assert names("1*2 2*2", excitations=1) == {"1s2 2s2", "1s2 2s1 2p1"}
    assert names("C", with_="2p4") == {"[He] 2s2 2p2", "[He] 2p4"}
    assert names("F") == {"[He] 2s2 2p5"}


@pytest.mark.parametrize(
    ("atom", "active", "term", "hydrogenic", "screened"),
    [
        # The model of Friesecke and Goddard, arXiv:0905.1236, diagonalised over determinants.
        ("Li", "2s 2p", "2Se", -7.056584, -7.41385),
        ("Be", "2s 2p", "1Se", -13.762903, -14.57946),
        ("C", "2s 2p", "3Pe", -34.446811, -37.56889),
        ("N", "2s 2p", "2Po", -48.819529, -54.00748),
        ("Ne", "2s 2p", "1Se", -112.291702, -127.56948),
        ("Cr", "3d 4s", "5De", -920.998573, -1039.04094),
        # −Z² + 5Z/8, and −(Z − 5/16)².
        ("He", "1s", "1Se", -2.75, -((27 / 16) ** 2)),
    ],
)
def test_the_radial_models(atom, active, term, hydrogenic, screened):
    for radial, energy in ("hydrogenic", hydrogenic), ("screened", screened):
        rows = irredls.ci(atom, active=active, term=term, radial=radial)
        assert rows[0].energy == pytest.approx(energy, abs=1e-5)


def test_screening_leaves_the_plateau_where_a_subshell_does_not_mix():
    alone = irredls.ci("Ca", radial="screened")[0].energy
    mixed = irredls.ci("Ca", active="3d 4s", term="1Se", radial="screened")[0]
    assert alone == pytest.approx(-674.24425, abs=1e-5)
    assert mixed.energy < alone - 0.008 and "3d=2.40" in mixed.charges


def test_an_exchange_integral_agrees_with_quadrature():
    def density(r):
        return 2 * r * exp(-r) * r**2 * exp(-r / 2) / 24**0.5

    half, _ = dblquad(lambda s, r: density(r) * density(s) * s / r**2, 0, 60, 0, lambda r: r)
    triplet, singlet = irredls.ci("1s1 2p1", radial="hydrogenic", Z=1)
    assert singlet.energy - triplet.energy == pytest.approx(2 / 3 * 2 * half)


def test_hydrogen_does_not_mix():
    rows = irredls.ci("H", active="1s 2s 3s 3d 6p 7s 7i", radial="hydrogenic", unit="Ry")
    assert [row.energy for row in rows] == pytest.approx(
        [-1 / n**2 for n in (1, 2, 3, 3, 6, 7, 7)], abs=1e-10
    )


def test_screened_digits_do_not_depend_on_the_workers(cli, monkeypatch):
    monkeypatch.setattr("irredls.cli.runner._LONG_JOB_SECONDS", 0)
    job = "ci", "Ti", "--active", "3d 4s", "--radial", "screened", "--format", "csv"
    job += "--term", "3F", "--term", "5F", "--term", "1G"
    first = cli(*job, "--jobs", "1")
    assert first.text == cli(*job).text and "minimal model" in first.err


def test_integrals_come_from_a_file_in_any_spelling(cli, tmp_path):
    path = tmp_path / "integrals.csv"
    path.write_text(
        'name,value\n"I(2s,2s)",0\n"I(2p,2p)",0\n"R0(2s 2s,2s 2s)",0\n"F0(2p,2p)",0\n'
        '"R2(2p 2p,2p 2p)",0\n"R1(2p 2p,2s 2s)",3\n'
    )
    job = "ci", "2s2", "--with", "2p2", "--term", "1S", "--values", str(path)
    [own] = json.loads(cli(*job, "--format", "json").text)["configurations"]
    assert [row["energy"] for row in own["energies"]] == pytest.approx([-(3**0.5), 3**0.5])
    path.write_text(path.read_text() + '"G1(2s,2p)",4\n')
    assert "twice" in cli(*job).failure()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("2s2|--with|2p3", ["3 electrons", "same number"]),
        ("s2|--with|p2", ["principal number"]),
        ("C|--active|s p", ["2s 2p"]),
        ("Fe|--active|3d 4s 4p 4d 4f", ["109,979", "--term", "--excitations", "--count"]),
        ("2s2|--with|2p2|G1=3", ["I(2p,2p)", "F0(2s,2s)"]),
        ("2s2|zeta=3", ["no radial integral"]),
        ("2s2|--radial|screened", ["--Z"]),
        ("C|--radial|screened|--Z|7", ["Z = 6"]),
        ("C|--radial|screened|--count", ["only one"]),
        ("8s1|--radial|hydrogenic|--Z|1", ["up to 7"]),
        ("C|--term|3Po", ["odd 3P"]),
        ("C|--excitations|-1", ["--excitations"]),
        ("1*3", ["at most 2"]),
    ],
)
def test_refusals_name_their_cause(cli, arguments, words):
    message = cli("ci", *arguments.split("|")).failure()
    assert [word for word in words if word not in message] == []


def test_other_commands_point_to_ci(cli):
    assert "irredls ci" in cli("terms", "1*2 2*2").failure()
