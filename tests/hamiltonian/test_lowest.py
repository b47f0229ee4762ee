"""The lowest levels by iteration, against the whole solution."""

from functools import cache
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irredls
from irredls.hamiltonian import ci_problem, davidson, ion, lowest

pytestmark = pytest.mark.filterwarnings("ignore:.*has no effect", "ignore:.*as small as Stevens")

FREE_IONS = {
    "Pr3+": {"F2": 68878, "F4": 50347, "F6": 32901, "zeta": 752},
    "Nd3+": {"F2": 73018, "F4": 52789, "F6": 35757, "zeta": 885},
    "Fe2+": {"B": 900, "C": 4000, "zeta": 400},
    "Mn2+": {"B": 860, "C": 3850},
}
FIELDS = {
    "none": {"B20": -233, "B21": 532 + 355j, "B22": 86 - 139j, "B40": 1298, "B43": 400 - 90j},
    "cubic": {"B40": 1000, "B44": 1000 * (5 / 14) ** 0.5},
    "trigonal": {"B20": 300, "B40": -900, "B43": 700},
    "axial": {"B20": 500, "B40": -700},
    "axis along x": {"B20": -250, "B22": 250 * 1.5**0.5},
    "magnetic": {"B20": 300, "B44": 500, "Bx": 30, "Bz": 100},
}
CARBON = {"active": "2s 2p 3s 3p 3d", "term": ["3Pe", "1Se"], "radial": "hydrogenic"}


@pytest.fixture(scope="module", autouse=True)
def iterations():
    """Lets small blocks take the iteration, and collects whether each was solved by it."""
    outcomes = []

    def watched(*arguments):
        outcomes.append(found := lowest.lowest_eigenpairs(*arguments))
        return found

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lowest, "SMALLEST_BLOCK", 1)
        patch.setattr(lowest, "LARGEST_SHARE", 0.7)
        patch.setattr(ci_problem, "SMALLEST_DIRECT", 1)
        patch.setattr(ion, "lowest_eigenpairs", watched)
        yield outcomes


def assert_same(found, expected):
    assert [(row.symmetry, row.order, row.degeneracy) for row in found] == [
        (row.symmetry, row.order, row.degeneracy) for row in expected
    ]
    assert [row.energy for row in found] == pytest.approx(
        [row.energy for row in expected], abs=2e-6
    )


@settings(max_examples=30, deadline=None)
@given(
    st.sampled_from(sorted(FREE_IONS)),
    st.sampled_from(sorted(FIELDS)),
    st.sampled_from([1e-3, 0.3, 1, -1, 3, -8, 25]),
    st.integers(1, 20) | st.none(),
    st.floats(0, 9000) | st.just(inf),
)
def test_the_lowest_levels_are_the_first_of_all(name, symmetry, strength, count, max_energy):
    values = FREE_IONS[name] | {key: strength * value for key, value in FIELDS[symmetry].items()}
    expected = [row for row in irredls.spectrum(name, values) if row.energy <= max_energy][:count]
    assert_same(irredls.spectrum(name, values, lowest=count, max_energy=max_energy), expected)


@pytest.mark.parametrize("dq", [1300, 1700, 1750, 1800, 1850, 2400])
def test_no_level_is_missed_where_the_spin_crosses_over(dq):
    values = {"B": 900, "C": 4000, "zeta": 400, "Dq": dq}
    assert_same(irredls.spectrum("Fe2+", values, lowest=3), irredls.spectrum("Fe2+", values)[:3])


@pytest.mark.parametrize("symmetry", ["none", "cubic", "trigonal", "magnetic"])
def test_the_iteration_is_what_runs(iterations, symmetry):
    values = FREE_IONS["Nd3+"] | FIELDS[symmetry]
    options = {"g_tensor": True, "zero": "average"}
    expected = irredls.spectrum("Nd3+", values, **options)
    iterations.clear()
    found = irredls.spectrum("Nd3+", values, max_energy=expected[6].energy + 0.5, **options)
    assert iterations and None not in iterations
    assert_same(found, expected[:7])
    for column in "weight", "g1", "g3":
        assert [row[column] for row in found] == pytest.approx(
            [row[column] for row in expected[:7]], abs=2e-6
        )


def test_the_bounds_hold_the_field_and_are_reached():
    field = FIELDS["none"]
    problem = irredls.spectrum("Nd3+", FREE_IONS["Nd3+"] | field)._source.report.problem
    [configuration] = problem.request.configurations
    bounds = lowest.field_bounds(problem.symmetry(configuration)[1], [configuration])
    alone = irredls.Hamiltonian("Nd3+", dict.fromkeys(FREE_IONS["Nd3+"], 0) | field).matrix()
    assert bounds == pytest.approx(np.linalg.eigvalsh(alone)[[0, -1]])


def test_an_iteration_that_fails_gives_way_to_the_dense_solver(monkeypatch, iterations):
    monkeypatch.setattr(davidson, "MOST_STEPS", 2)
    values = FREE_IONS["Nd3+"] | FIELDS["none"]
    found = irredls.spectrum("Nd3+", values, lowest=3)
    assert iterations[-1] is None
    assert_same(found, irredls.spectrum("Nd3+", values)[:3])
    rows = irredls.ci("C", lowest=1, **CARBON)
    assert rows[0].energy == pytest.approx(irredls.ci("C", **CARBON)[0].energy, abs=1e-9)


def test_lowest_counts_the_rows_that_term_leaves():
    values = FREE_IONS["Nd3+"] | FIELDS["trigonal"]
    expected = irredls.spectrum("Nd3+", values, term="4F")[:3]
    assert_same(irredls.spectrum("Nd3+", values, term="4F", lowest=3), expected)


@pytest.mark.parametrize("symmetry", ["none", "trigonal"])
def test_chi_has_all_terms_of_second_order(monkeypatch, iterations, symmetry):
    values = FREE_IONS["Nd3+"] | FIELDS[symmetry]
    found = irredls.susceptibility("Nd3+", values, temperatures=[2, 40])
    assert iterations[-1] is not None
    monkeypatch.setattr(lowest, "SMALLEST_BLOCK", 10**6)
    expected = irredls.susceptibility("Nd3+", values, temperatures=[2, 40, 10**5])
    assert [row.chi for row in found] == pytest.approx([row.chi for row in expected[:2]], rel=2e-7)


def test_a_fit_to_few_levels(tmp_path, iterations):
    values, file = FREE_IONS["Nd3+"] | FIELDS["none"], tmp_path / "levels.csv"
    file.write_text(
        "E\n" + "\n".join(str(row.energy) for row in irredls.spectrum("Nd3+", values)[:11])
    )
    iterations.clear()
    found = irredls.fit("Nd3+", values | {"B20": -200, "zeta": 850}, observed=file, vary="B20 zeta")
    assert [row.value for row in found[:2]] == pytest.approx([-233, 885])
    assert iterations and None not in iterations


@pytest.mark.parametrize(
    ("atom", "count", "options"),
    [
        ("C", 1, CARBON),
        ("C", 2, CARBON),
        ("Li", 2, {"active": "1s 2s 3s 4s 2p 3p 3d 4f", "term": "2Po", "radial": "hydrogenic"}),
        ("Be", 1, {"active": "1s 2s 3s 2p 3p", "term": "1Se", "radial": "screened"}),
    ],
)
@pytest.mark.filterwarnings("ignore:Only the lowest row of each term has charges of its own")
def test_the_lowest_of_configuration_interaction(atom, count, options):
    found = irredls.ci(atom, lowest=count, **options)
    problem = found._source.report.problem
    assert all(map(problem.is_direct, problem.sizes))
    expected = [row for row in irredls.ci(atom, **options) if row.order <= count]
    assert [row.energy for row in found] == pytest.approx(
        [row.energy for row in expected], abs=1e-7
    )
    assert [row.composition for row in found] == [row.composition for row in expected]


@settings(max_examples=15, deadline=None)
@given(st.integers(0, 2**32), st.sampled_from([0, 0.02, 1]), st.integers(1, 2))
def test_given_integrals_that_leave_states_apart_or_degenerate(seed, share, count):
    """With few integrals that are not zero, the lowest state can lie far from the lowest diagonal."""
    space, random = {"active": "2s 2p 3s 3p", "term": "3Pe"}, np.random.default_rng(seed)
    names = sorted({str(symbol) for symbol in integrals_of_carbon()})
    values = {name: int(random.integers(-9, 10)) * (random.random() < share) for name in names}
    values |= {"I(2s,2s)": -1, "I(3p,3p)": 1}
    expected = [row.energy for row in irredls.ci("2s2 2p2", values, **space)[:count]]
    found = [row.energy for row in irredls.ci("2s2 2p2", values, lowest=count, **space)]
    assert found == pytest.approx(expected, abs=1e-7)


@cache
def integrals_of_carbon():
    return irredls.ci("2s2 2p2", active="2s 2p 3s 3p", term="3Pe")["3P", "even"].free_symbols


def test_a_level_that_the_field_pushes_below_the_limit_is_found():
    """Within the start alone each of these would lie above it."""
    values = FREE_IONS["Nd3+"] | {name: 2 * value for name, value in FIELDS["none"].items()}
    expected = irredls.spectrum("Nd3+", values, zero="average")
    for count in 1, 3, 5:
        limit = expected[count - 1].energy + 1e-3
        found = irredls.spectrum("Nd3+", values, zero="average", max_energy=limit)
        assert_same(found, expected[:count])


def test_the_bounds_hold_a_magnetic_field():
    values = FREE_IONS["Nd3+"] | {"Bx": 3, "Bz": 4}
    problem = irredls.spectrum("Nd3+", values)._source.report.problem
    [configuration] = problem.request.configurations
    low, high = lowest.field_bounds(problem.symmetry(configuration)[1], [configuration])
    alone = irredls.Hamiltonian("Nd3+", values).matrix(dict.fromkeys(FREE_IONS["Nd3+"], 0))
    energies = np.linalg.eigvalsh(alone)
    assert low <= energies[0] < 0 < energies[-1] <= high
