"""Labels in the point groups, against characters, subgroups and selection rules."""

from collections import Counter

import numpy as np
import pytest

import irredls
from irredls.basis.point_groups import AxialGroup

GROUPS = [
    *("C1", "Cs", "Ci", "Cinfv", "Dinfh"),
    *(f"{a}{n}{b}" for n in range(2, 9) for a, b in ("C ", "Cv", "Ch", "D ", "Dh", "Dd")),
    *(f"S{2 * n}" for n in range(2, 9)),
]
GROUPS = [name.strip() for name in GROUPS]
PRASEODYMIUM = {"F2": 68878, "F4": 50347, "F6": 32901, "zeta": 751.7}
AXIAL = {"B20": 420, "B40": -940, "B60": -50}


def labels(configuration, group):
    counts = irredls.terms(configuration, group=group)
    return [symmetry for (_, symmetry), count in counts.items() for _ in range(count)]


@pytest.mark.parametrize("name", GROUPS)
@pytest.mark.parametrize(
    ("ion", "two_j", "is_odd"), [("Pr3+", 8, False), ("Er3+", 15, True), ("Nd3+", 9, True)]
)
def test_the_labels_of_a_level_add_up_to_its_characters(name, ion, two_j, is_odd):
    rows = irredls.spectrum(ion, {"B20": 1, "B40": 0.013}, stevens=True, group=name)
    group = AxialGroup(name, 9)
    named = {own.name(True, is_odd): own for own in group.representations(two_j)}
    for operation in group.operations:
        angle = np.pi if operation.is_flip else 2 * np.pi * float(operation.turns)
        expected = np.cos(np.arange(-two_j, two_j + 1, 2) / 2 * angle).sum()
        assert sum(named[row.symmetry].character(operation) for row in rows) == pytest.approx(
            expected, abs=1e-9
        )


# z, and x and y, as the character tables of F. A. Cotton's Chemical Applications of Group Theory.
VECTORS = {
    "C2v": "A1 B1 B2", "C3v": "A1 E", "C4v": "A1 E", "C6v": "A1 E1", "D2": "B1 B2 B3", "D3": "A2 E",
    "D2d": "B2 E", "D3d": "A2 E", "D4d": "B2 E1", "D6d": "B2 E1", "D3h": "A2'' E'", "D5h": "A2'' E1'",
    "C3h": "A'' E'", "Cs": "A' A' A''", "S4": "B E", "S6": "A E", "S8": "B E1", "C2h": "A B B",
    "D4h": "A2 E", "Cinfv": "A1 E1", "Dinfh": "A2 E1",
}  # fmt: skip


@pytest.mark.parametrize("name", VECTORS)
def test_the_labels_of_a_vector(name):
    assert labels("p1", name) == ["2" + label for label in VECTORS[name].split()]


def test_the_axes_of_the_rhombic_groups():
    """B²₂ > 0 raises p_x above p_y, and B²₀ < 0 puts p_z lowest."""
    for name, expected in ("C2v", "2A1 2B2 2B1"), ("D2", "2B1 2B2 2B3"):
        rows = irredls.spectrum("p1", {"B20": -100, "B22": 10}, group=name)
        assert [row.symmetry for row in rows] == expected.split()


@pytest.mark.parametrize("name", GROUPS)
def test_counted_labels_are_those_of_the_levels_and_a_subgroup_keeps_the_energies(name):
    rows, linear = (irredls.spectrum("f1", AXIAL, group=own) for own in (name, "Dinfh"))
    assert Counter(row.symmetry for row in rows) == Counter(labels("f1", name))
    every = ([row.energy for row in own for _ in range(row.degeneracy)] for own in (rows, linear))
    assert next(every) == pytest.approx(next(every))


@pytest.mark.parametrize(
    ("field", "chain"),
    [
        ({"B44": -1180, "B64": -1090}, "D4h D2d C4v S4 D2 C2v C2 Cs C1"),
        ({"B43": 380, "B66": -510}, "D3d D3 C3v S6 C3 Ci"),
    ],
)
@pytest.mark.parametrize("ion", ["4f2", "4f11"])
def test_descent_keeps_the_energies(ion, field, chain):
    def energies(group):
        rows = irredls.spectrum(ion, PRASEODYMIUM | AXIAL | field, group=group)
        return [row.energy for row in rows for _ in range(row.degeneracy)]

    unlabelled = energies(None)
    for name in chain.split():
        assert energies(name) == pytest.approx(unlabelled, abs=1e-5)


def test_what_the_labels_forbid_has_no_strength():
    """In D₂d, L_z is A₂ and (L_x, L_y) is E."""
    rows = irredls.lines("4f2", PRASEODYMIUM | AXIAL | {"B44": -1180}, group="D2d", multipole="M1")
    along_z = {frozenset((row.symmetry, row.symmetry2)) for row in rows if row.z}
    assert along_z == {frozenset(pair.split()) for pair in ("A1 A2", "B1 B2", "E")}
    assert all([row.symmetry, row.symmetry2].count("E") == 1 for row in rows if row.x)


def test_a_field_that_breaks_the_group_is_refused(cli):
    assert "B43 breaks" in cli("energies", "f1", "B20=1", "B43=2", "--group", "C4v").failure()
    assert "--group takes" in cli("terms", "f1", "--group", "C9v").failure()


def test_the_weights_of_m():
    """The Γ₇ of J = 5/2 is √(1/6) |5/2⟩ − √(5/6) |−3/2⟩."""
    doublet, _ = irredls.spectrum("Ce3+", {"B40": 1}, stevens=True, group="Oh")
    assert doublet.M_composition == "0.83 M=3/2 + 0.17 M=5/2"
    assert irredls.spectrum("Ce3+", {"Bz": 1}, stevens=True)[0].M_composition == "1.00 M=-5/2"


def test_the_pseudo_doublet_of_terbium():
    lower, upper = irredls.spectrum(
        "Tb3+", {"B20": -5, "B44": 0.05}, stevens=True, g_tensor=True, lowest=2
    )
    assert (lower.g1, lower.g3) == (upper.g1, upper.g3) == pytest.approx((0, 18), abs=0.05)
    assert lower.gap == upper.gap == pytest.approx(upper.energy) and lower.gap > 0


def test_stevens_operators_of_a_d_ion():
    """O²₀ is 3M² − L(L + 1), and with λ alone Landé's intervals hold."""
    assert [
        row.energy for row in irredls.spectrum("Co2+", {"B20": 1}, stevens=True)
    ] == pytest.approx([0, 3, 12, 27])
    rows = irredls.spectrum("Ni2+", {"lambda": -100, "B20": 0}, stevens=True)
    assert sorted({round(row.energy, 6) for row in rows}) == [0, 400, 700]
    with pytest.raises(irredls.InputError, match="L, which is 0"):
        irredls.spectrum("Mn2+", {"B20": 1}, stevens=True)


def test_a_fit_frees_what_the_group_allows(tmp_path):
    true = AXIAL | {"B44": -1180, "B64": -1090 + 320j}
    rows = irredls.spectrum("4f2", PRASEODYMIUM | true, group="S4")
    (table := tmp_path / "pr.csv").write_text(
        "symmetry,energy\n" + "".join(f"{r.symmetry},{r.energy}\n" for r in rows)
    )
    start = {"B20": 400, "B40": -900, "B44": -1100, "B64": -1000}
    result = irredls.fit("4f2", PRASEODYMIUM | start, group="S4", observed=table, vary="field")
    varied = {row.parameter: abs(row.value) for row in result if row.start is not None}
    assert varied == pytest.approx(
        {"B20": 420, "B40": 940, "B44": 1180, "B60": 50, "B64": 1090, "B64S": 320}, abs=0.01
    )


def test_primes_serve_term_and_fit(tmp_path):
    values = PRASEODYMIUM | AXIAL | {"B66": 500}
    rows = irredls.spectrum("4f2", values, group="D3h", term=["A1''", "E′"])
    assert {row.symmetry for row in rows} == {"A1''", "E'"}
    (table := tmp_path / "pr.csv").write_text(
        "symmetry,energy\n" + "".join(f"{r.symmetry},{r.energy}\n" for r in rows)
    )
    assert irredls.fit("4f2", values | {"B66": 450}, group="D3h", observed=table, vary="B66")[
        0
    ].value == pytest.approx(500)
