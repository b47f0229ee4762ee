"""Spin–orbit matrices, levels in intermediate coupling, and transition strengths."""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest
import sympy

import irredls
from tests.brute_force import Atom

# Aquo ions in cm⁻¹: W. T. Carnall, P. R. Fields and K. Rajnak, J. Chem. Phys. 49, 4424 (1968).
PRASEODYMIUM = {"E1": 4548.2, "E2": 21.937, "E3": 466.73, "zeta": 740.75}
PRASEODYMIUM |= {"alpha": 21.255, "beta": -799.94, "gamma": 1342.9}
SLATER = {"F2": 73018, "F4": 52789, "F6": 35757}


def some_values(name):
    matrices = irredls.energies(name, coupling="LSJ").values()
    names = sorted({str(symbol) for matrix in matrices for symbol in matrix.free_symbols})
    return {each: 1 + (7 * i % 11) * 1.37 for i, each in enumerate(names)}


def with_degeneracy(levels):
    return sorted(energy for J, energy in levels for _ in range(int(2 * J + 1)))


@pytest.mark.parametrize(
    "name", ["p2", "d3", "f3", "d8", "g2", "2p5 3d1", "2s1 2p2", "2p1 3p1 3d1", "2p2 3s1 3d9"]
)
@pytest.mark.filterwarnings("ignore:No effect here")
def test_levels_are_those_of_a_brute_force_diagonalisation(name):
    values, atom = some_values(name), Atom(name)
    energies, vectors = np.linalg.eigh(atom.hamiltonian(values))
    levels = irredls.spectrum(name, values)
    assert with_degeneracy((x.J, x.energy) for x in levels) == pytest.approx(
        energies - energies[0], abs=1e-8
    )
    centred = irredls.spectrum(name, values, zero="average")
    assert centred[0].energy == pytest.approx(energies[0] - energies.mean())
    exact = irredls.energies(name, coupling="LSJ")
    numbers = {sympy.Symbol(key): value for key, value in values.items()}
    from_exact = [
        (J, x)
        for J, m in exact.items()
        for x in np.linalg.eigvalsh(np.array(m.xreplace(numbers), float))
    ]
    assert with_degeneracy(from_exact) == pytest.approx(energies)
    moment = vectors.T @ atom.vector(1, 2) @ vectors
    for level in (level for level in levels if level.J):
        own = abs(energies - energies[0] - level.energy) < 1e-7
        assert np.linalg.eigvalsh(moment[np.ix_(own, own)])[-1] == pytest.approx(
            abs(level.g) * level.J, abs=1e-6
        )


def test_parents_couple_in_their_own_order():
    """All parents of one run together are the whole configuration, so the traces add up."""

    def trace(name):
        return sympy.expand(
            sum(
                m.trace() * int(2 * J + 1) * J
                for J, m in irredls.energies(name, coupling="LSJ").items()
            )
        )

    assert trace("3d2(3F) 4s1 4p1(3P*)") + trace("3d2(3F) 4s1 4p1(1P*)") == trace("3d2(3F) 4s1 4p1")


@pytest.mark.parametrize("name", ["f2", "d3"])
@pytest.mark.filterwarnings("ignore:No effect here")
def test_strengths_are_those_of_brute_force(name):
    values, atom = some_values(name), Atom(name)
    energies, vectors = np.linalg.eigh(atom.hamiltonian(values))
    squares = {
        f"U{k}": sum((vectors.T @ atom.tensor(k, q) @ vectors) ** 2 for q in range(-k, k + 1))
        for k in (2, 4, 6)
    }
    squares["M1"] = 3 * (vectors.T @ atom.vector(1, 2) @ vectors) ** 2
    rows = irredls.transitions(name, values, all=True)
    levels = [(level.J, level.order) for level in irredls.spectrum(name, values)]
    assert [((r.J, r.order), (r.J2, r.order2)) for r in rows] == list(combinations(levels, 2))
    assert irredls.transitions(name, values) == rows[: len(levels) - 1]
    for row in rows:
        block = np.ix_(
            *(abs(energies - energies[0] - each) < 1e-7 for each in (row.energy, row.energy2))
        )
        assert {key: row[key] for key in squares} == pytest.approx(
            {k: x[block].sum() for k, x in squares.items()}, abs=1e-8
        )


@pytest.mark.parametrize("convention", ["standard", "paper", "nielson-koster"])
@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_carnalls_praseodymium(convention):
    """His lowest level lies at 245 cm⁻¹."""
    first, second, *_ = irredls.transitions(
        "Pr3+", PRASEODYMIUM, parameters="racah", convention=convention
    )
    assert (first.J2, second.J2) == (5, 6)
    assert [first.energy2 + 245, second.energy2 + 245] == pytest.approx([2322, 4496], abs=1.5)
    assert pytest.approx([0.1095, 0.2017, 0.6109], abs=5e-4) == [first.U2, first.U4, first.U6]
    assert pytest.approx([0.0001, 0.033, 0.1395], abs=5e-4) == [second.U2, second.U4, second.U6]


@pytest.mark.parametrize("zero", ["lowest", "average"])
@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_no_energy_depends_on_the_convention(zero):
    standard, *others = (
        [
            x.energy
            for x in irredls.spectrum(
                "f5", PRASEODYMIUM, parameters="racah", convention=each, zero=zero
            )
        ]
        for each in ("standard", "paper", "nielson-koster")
    )
    assert others == [pytest.approx(standard, abs=1e-6)] * 2


@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_alpha_beta_and_gamma_multiply_the_casimir_operators():
    """¹G of f² has W = (200) and U = (20), and ¹S has zeros."""
    for name, expected in {"alpha": 20, "beta": 7 / 6, "gamma": 7 / 5}.items():
        [row] = irredls.spectrum("f2", {"F2": 0, "F4": 0, "F6": 0, name: 1}, term="1G")
        assert row.energy == pytest.approx(expected)
    levels = irredls.spectrum("f3", PRASEODYMIUM, parameters="racah", zero="average")
    assert np.mean(with_degeneracy((x.J, x.energy) for x in levels)) == pytest.approx(0, abs=1e-6)


def test_the_l_edge_of_edrixs():
    values = {"F2(p,d)": 6.5, "G1": 4.8, "G3": 2.7, "zeta(2p)": 5.7, "ζ(3d)": 0.05}
    levels = [(level.J, round(level.energy, 6)) for level in irredls.spectrum("2p5 3d1", values)]
    assert len(levels) == 12 and [*levels[:2], levels[-1]] == [
        (0, 0),
        (1, 0.444660),
        (1, 12.610986),
    ]


def test_without_spin_orbit_the_levels_are_the_terms():
    terms = {(row.term, round(row.energy, 4)) for row in irredls.spectrum("f4", SLATER)}
    levels = irredls.spectrum("f4", {**SLATER, "zeta": 0})
    assert {(row.term, round(row.energy, 4)) for row in levels} == terms
    assert [row.J for row in levels[:5]] == [4, 5, 6, 7, 8] and {
        row.energy for row in levels[:5]
    } == {0}


def test_without_repulsion_the_levels_are_jj_configurations():
    values = {"F2": 0, "F4": 0, "F6": 0, "zeta": 2}
    levels = irredls.spectrum("f3", values)
    upper = {"f-3": 0, "f-2 f+1": 1, "f-1 f+2": 2, "f+3": 3}
    expected = Counter(
        (row.J, 7 * upper[row.subshells]) for row in irredls.levels("f3", coupling="jj")
    )
    assert Counter((row.J, row.energy) for row in levels) == expected
    # A change at the size of rounding errors must not turn the degenerate states.
    nudged = irredls.spectrum("f3", {**values, "F2": 1e-14, "F4": -3e-14})
    assert [row.composition for row in nudged] == [row.composition for row in levels]


@pytest.mark.parametrize("zeta", [{}, {"zeta": 0.1}])
@pytest.mark.filterwarnings("ignore:No effect here")
def test_a_large_shift_costs_no_digits(zeta):
    assert irredls.spectrum("p2", {"F2": 1, "F0": 1e60, **zeta}) == irredls.spectrum(
        "p2", {"F2": 1, **zeta}
    )


def test_columns_and_composition(cli):
    options = [
        word
        for name, value in {**SLATER, "zeta": 885.3}.items()
        for word in ("--set", f"{name}={value}")
    ]
    first = cli("energies", "Nd3+", *options, "--format", "csv").rows[0]
    assert (
        ",".join(first)
        == "configuration,J,order,parity,energy,g,term,index,weight,composition,level"
    )
    assert (first["J"], first["energy"], first["composition"]) == (
        "4.5",
        "0.0",
        "0.97 4I + 0.03 2H2",
    )
    picked = cli("energies", "Nd3+", *options, "--term", "4F_3/2", "--format", "csv").rows
    assert [round(float(row["energy"])) for row in picked] == [11414]


@pytest.mark.parametrize("command", ["energies --coupling LSJ", "transitions", "plot levels"])
@pytest.mark.parametrize("setting", ["zeta=1", "F2=1", "Q2=300"])
def test_a_wrong_parameter_gets_the_list(cli, command, setting):
    message = cli(*command.split(), "Nd3+", "--set", setting).failure()
    assert "F0 F2 F4 F6 zeta alpha beta gamma" in message


def test_what_has_no_meaning_is_refused(cli):
    assert "one open subshell" in cli("transitions", "2p1 3d1").failure()
    assert "LSJ" in cli("energies", "p1", "--set", "zeta=1", "--coupling", "LS").failure()
    assert "zeta(2p) zeta(3d)" in cli("energies", "2p1 3d1", "--set", "zeta=1").failure()
    assert (
        "--max-energy"
        in cli("plot", "levels", "p1", "--set", "zeta=1", "--max-energy", "nan").failure()
    )


@pytest.mark.parametrize(
    ("ion", "top", "count"), [("Gd3+", None, 327), ("Nd3+", 10_000, 4), ("Nd3+", 0, 1)]
)
def test_the_labels_of_a_diagram_do_not_collide(ion, top, count):
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    figure = irredls.plot("levels", ion, values={**SLATER, "zeta": 885.3}, max_energy=top)
    renderer = FigureCanvasAgg(figure).get_renderer()
    boxes = [text.get_window_extent(renderer) for text in figure.axes[0].texts]
    assert len(boxes) == count and not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(figure.bbox.contains(box.x1, box.y1) for box in boxes)


@pytest.mark.parametrize("convention", ["standard", "paper"])
def test_alpha_beta_and_gamma_have_exact_matrices(convention):
    """The two ²H of f³ have W = (210), and U = (11) and (21)."""
    names = ["alpha", "β", "gamma"]
    plain, matrix = (
        irredls.energies("f3", term="2H", operator=each, convention=convention)["2H"]
        for each in ((), names)
    )
    alpha, beta, gamma = (sympy.Symbol(f"{name}(f)") for name in ("alpha", "beta", "gamma"))
    expected = {
        30 * alpha + x * beta + sympy.Rational(9, 5) * gamma for x in (1, sympy.Rational(7, 4))
    }
    assert set(map(sympy.expand, (matrix - plain).eigenvals())) == expected


def test_a_level_with_much_of_the_term_is_named_in_a_warning():
    """The literature's ²H₉/₂ of Er³⁺ is led by ⁴F."""
    with pytest.warns(UserWarning, match=r"15% or more.* 4F_9/2' at 245"):
        irredls.spectrum("Er3+", preset="carnall-1989", term="2H_9/2")
