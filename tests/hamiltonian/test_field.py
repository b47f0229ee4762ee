"""Crystal fields, cubic terms, Tanabe–Sugano diagrams and fits."""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm

import irredls
from tests.brute_force import Atom, gaunt

RACAH = {"B": 860, "C": 3801}
SLATER = {"F2": 68878, "F4": 50347, "F6": 32901}


def every_state(rows):
    return [row.energy for row in rows for _ in range(row.degeneracy)]


def facts(rows):
    return [(row.symmetry, row.degeneracy, pytest.approx(row.energy, abs=1e-5)) for row in rows]


def turned(field, angles):
    """The B^k_q after a rotation by Euler's angles."""
    found = {}
    for k in {k for k, _ in field}:
        q = np.arange(-k, k + 1)
        up = np.diag(np.sqrt(k * (k + 1) - q[:-1] * q[1:]), -1)
        a, b, c = angles
        matrix = np.exp(-1j * a * q)[:, None] * expm(-b * (up - up.T) / 2) * np.exp(-1j * c * q)
        own = [
            field.get((k, x), 0) if x >= 0 else (-1) ** -x * np.conj(field.get((k, -x), 0))
            for x in q.tolist()
        ]
        for x, value in enumerate((matrix @ own)[k:]):
            found[f"B{k}{x}"] = complex(value if x else value.real) if abs(value) > 1e-9 else 0
    return found


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("3d3", {"F2(3d,3d)": 7, "F4(3d,3d)": 4, "zeta(3d)": 0.3, "B20": 1, "B43": 2 + 1j, "B40": -3}),
        ("3d4", {"F2(3d,3d)": 7, "F4(3d,3d)": 4, "B21": 1, "B42": 2}),
        ("5g2", {**{f"F{k}(5g,5g)": 9 - k for k in (2, 4, 6, 8)}, "zeta(5g)": 0.2, "B86": 1, "B20": 0.5}),
        ("2p5 3d2", {"F2(3d,3d)": 7, "F4(3d,3d)": 4, "F2(2p,3d)": 5, "G1(2p,3d)": 3, "G3(2p,3d)": 2, "zeta(2p)": 4, "zeta(3d)": 0.1, "B44(3d)": 2, "B20(2p)": 1}),
        ("4f1 5d1", {"F2(4f,5d)": 5, "F4(4f,5d)": 2, "G1(4f,5d)": 3, "G3(4f,5d)": 2, "G5(4f,5d)": 1, "B63(4f)": 1, "B40(5d)": 9}),
    ],
)  # fmt: skip
def test_levels_are_those_of_brute_force(name, values):
    atom = Atom(name)
    matrix = atom.hamiltonian(values).astype(complex)
    for key, value in ((key, x) for key, x in values.items() if key[0] == "B"):
        k, q, shell = int(key[1]), int(key[2]), key[4:6] or name[:2]
        one = atom.operator(
            lambda a, b, k=k, q=q, shell=shell: (
                gaunt(k, *a[1:3], *b[1:3])
                if (a[0], b[0], a[3], a[2]) == (shell, shell, b[3], b[2] + q)
                else 0
            )
        )
        matrix += value * one + (np.conj(value) * one.T if q else 0)
    expected = np.linalg.eigvalsh(matrix)
    rows = irredls.spectrum(name, values)
    assert every_state(rows) == pytest.approx(expected - expected[0], abs=1e-8)
    assert len(rows) == len(set(expected.round(7)))


@settings(max_examples=12)
@given(
    st.tuples(*[st.floats(0.2, 2.9)] * 3),
    st.sampled_from([{}, {"zeta": 700}]),
    st.sampled_from(["f2", "f3"]),
)
def test_a_turned_field_has_the_same_levels(angles, zeta, name):
    field = {(2, 0): 300, (4, 0): -800, (4, 3): 500, (6, 6): 400}
    plain, other = (
        irredls.spectrum(name, SLATER | zeta | turned(field, x)) for x in ((0, 0, 0), angles)
    )
    assert facts(other) == [(x.symmetry, x.degeneracy, x.energy) for x in plain]


@pytest.mark.parametrize(
    ("name", "free"), [("d3", RACAH), ("d4", RACAH | {"zeta": 300}), ("f3", SLATER | {"zeta": 800})]
)
@pytest.mark.parametrize(
    "angles",
    [(0.3, 0, 0), (0, np.arccos(3**-0.5), np.pi / 4), (1.1, np.arccos(3**-0.5), np.pi / 4)],
)
def test_a_cubic_field_has_the_same_labels_about_its_three_fold_axis(name, free, angles):
    field = {(4, 0): 21000, (4, 4): 21000 * (5 / 14) ** 0.5} | (
        {(6, 0): 900, (6, 4): -900 * 3.5**0.5} if name == "f3" else {}
    )
    plain, other = (irredls.spectrum(name, free | turned(field, x)) for x in ((0, 0, 0), angles))
    assert all(x.symmetry for x in plain) and facts(other) == [
        (x.symmetry, x.degeneracy, x.energy) for x in plain
    ]
    assert name == "f3" or [x.eg for x in other] == pytest.approx([x.eg for x in plain], abs=1e-6)


def test_a_field_is_cubic_within_the_rounding_of_its_digits():
    assert {x.symmetry for x in irredls.spectrum("d1", {"B40": 1000, "B44": 598})} == {"2T2", "2E"}
    assert {x.symmetry for x in irredls.spectrum("d1", {"B40": 1000, "B44": 601})} == {""}


def test_textbook_energies_of_d3():
    """Tanabe and Sugano (1954): ⁴T₂ lies 10Dq above ⁴A₂, with one e_g electron."""
    rows = irredls.spectrum("d3", {"B": 640, "C": 3250, "10Dq": 18100}, term=["4A2g", "⁴T₂"])
    assert [(x.symmetry, x.degeneracy, x.energy, x.eg, x.term, x.J) for x in rows] == [
        ("4A2", 4, 0, 0, "4F", None),
        ("4T2", 12, 18100, 1, "4F", None),
    ]


def test_labels_hold_at_a_crossing_and_without_a_field():
    rows = irredls.spectrum("d2", RACAH | {"Dq": 0})
    assert {(x.term, x.symmetry) for x in rows} == set(irredls.terms("d2", group="Oh"))
    assert {x.symmetry for x in rows if x.term == "1G"} == {"1A1", "1E", "1T1", "1T2"}
    # ³T₂ is at 2Dq − 8B, and ¹T₁ at 2Dq + 4B + 2C, so with C = −6B they cross.
    crossing = irredls.spectrum("d2", {"B": 100, "C": -600, "Dq": 700}, term=["3T2", "1T1"])
    assert (
        sorted((x.symmetry, x.degeneracy) for x in crossing) == [("1T1", 3), ("3T2", 9)]
        and crossing[0].energy == crossing[1].energy
    )


def test_an_accidental_degeneracy_is_not_merged():
    """d_z² and d_xy cross at Ds = 2.5Dq, with Dt = 0."""
    assert [x.degeneracy for x in irredls.spectrum("d1", {"Dq": 400, "Ds": 1000})] == [4, 2, 2, 2]


def test_tetrahedral_labels(cli):
    assert irredls.terms("p1", group="Td") == {("2P", "2T2"): 1} and irredls.terms(
        "p1", group="Oh"
    ) == {("2P", "2T1"): 1}
    assert [x.symmetry for x in irredls.spectrum("p1", {"zeta": 1, "B20": 0}, group="Td")] == [
        "G7",
        "G8",
    ]
    assert "⁴A₂ " in cli("energies", "d7", "B=700", "C=3000", "Dq=-400").text.splitlines()[3]
    assert irredls.terms("e2 t2^3") == irredls.terms("t2g3 eg2")


@pytest.mark.parametrize("n", range(11))
def test_strong_field_terms_add_up_to_the_free_ions(n):
    strong, weak = Counter(), Counter()
    for t2 in range(max(0, n - 4), min(n, 6) + 1):
        strong.update(irredls.terms(f"t2g{t2} eg{n - t2}"))
    for (_, symmetry), count in irredls.terms(f"d{n}", group="Oh").items():
        weak[symmetry] += count
    assert strong == weak != Counter()
    assert irredls.terms("t2g3") == {"4A2": 1, "2E": 1, "2T1": 1, "2T2": 1}


@pytest.mark.filterwarnings("ignore:The crystal field is set aside")
def test_praseodymium_in_lanthanum_fluoride():
    """The calculated levels of Carnall, Goodman, Rajnak and Rana (1989)."""
    rows = irredls.spectrum("Pr3+", preset="carnall-1989-laf3", max_energy=600)
    assert [x.energy for x in rows] == pytest.approx(
        [0.2, 71.0, 95.0, 138.0, 183.0, 221.0, 333.0, 444.0, 463.0], abs=1.3
    )
    assert "set aside" in " ".join(irredls.transitions("Ce3+", preset="carnall-1989-laf3").notes)


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ("energies d1 B23=1", "q runs from 0 to k"),
        ("energies d1 B2,-2=1", "q runs from 0 to k"),
        ("energies f1 B30=1", "odd k"),
        ("energies d1 B20=1+2j", "must be real"),
        ("energies d1 Dq=1 B40=2", "Dq stands for"),
        ("energies 4f1 5d1 B40=1", "B40(4f) B40(5d)"),
        ("energies g8 F2=1 F4=1 F6=1 F8=1 zeta=1 B21=1", "states of one symmetry"),
        ("energies t2g3", "whole subshell"),
        ("terms t2g7", "at most 6"),
        ("plot tanabe-sugano f3", "d1 to d9"),
        ("plot tanabe-sugano d3 Dq=5", "units of B"),
    ],
)
def test_what_is_refused(cli, job, cause):
    assert cause in cli(*job.split()).failure()


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("d3", RACAH),
        ("d2", RACAH | {"lambda": 100, "alpha": 30}),
        ("d3", RACAH | {"Dq": 1800, "zeta": 200}),
        ("d3", RACAH | {"Dq": 1800, "Ds": 200, "Dt": 50}),
        ("f3", SLATER | {"zeta": 880, "M0": 2, "T2": 300, "B20": 200, "B43": 500 + 90j}),
    ],
)
def test_a_hamiltonian_gives_the_spectrum_and_its_finite_differences(name, values):
    hamiltonian = irredls.Hamiltonian(name, values)
    other = {key: x * (1.05 + 0.01 * i) for i, (key, x) in enumerate(values.items())}
    assert hamiltonian.parameters == list(values)
    assert hamiltonian.energies(other) == pytest.approx(
        [x.energy for x in irredls.spectrum(name, other)], abs=1e-5
    )
    differences = [
        (hamiltonian.energies({key: x + 1e-3}) - hamiltonian.energies({key: x - 1e-3})) / 2e-3
        for key, x in values.items()
    ]
    assert hamiltonian.gradient() == pytest.approx(np.transpose(differences), abs=1e-4)
    whole = np.linalg.eigvalsh(hamiltonian.matrix(list(other.values())))
    assert len(whole) == len(set(hamiltonian.basis))
    assert (
        np.abs(np.subtract.outer(whole - whole[0], hamiltonian.energies(other))).min(axis=1).max()
        < 1e-6
    )


def test_a_hamiltonian_keeps_its_symmetry_and_its_parameters():
    hamiltonian = irredls.Hamiltonian("d3", RACAH | {"Dq": 1800, "Ds": 0}, term="4F")
    assert hamiltonian.energies({"Dq": 1000})[0] == 0 and len(hamiltonian.energies()) == 3
    with pytest.raises(irredls.InputError, match="lower the symmetry"):
        hamiltonian.energies({"Ds": 10})
    with pytest.raises(irredls.InputError, match="none of"):
        hamiltonian.energies({"zeta": 10})


def test_the_curves_are_the_energies(cli):
    result = cli("plot", "tanabe-sugano", "d6", "--format", "csv")
    at_20 = sorted(
        (row["symmetry"], float(row["E/B"])) for row in result.rows if row["10Dq/B"] == "20.0"
    )
    expected = sorted(
        (x.symmetry, x.energy) for x in irredls.spectrum("d6", {"B": 1, "C": 4.5, "Dq": 2})
    )
    assert (
        at_20 == [(name, pytest.approx(x, abs=1e-8)) for name, x in expected]
        and "4.5" in result.err
    )


@pytest.mark.parametrize("n", range(1, 10))
@pytest.mark.filterwarnings("ignore:No effect here")
def test_the_labels_of_a_diagram_do_not_collide(n):
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    figure = irredls.plot("tanabe-sugano", f"d{n}", values={"B": 860, "C": 3850, "Dq": 900})
    renderer = FigureCanvasAgg(figure).get_renderer()
    boxes = [text.get_window_extent(renderer) for text in figure.axes[0].texts]
    assert len(boxes) >= 3 and not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    legend = " ".join(text.get_text() for text in figure.legends[0].texts)
    assert ("crossover" in legend) == (4 <= n <= 7) and "10.5" in legend
