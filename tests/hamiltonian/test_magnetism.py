"""Stevens's operators, Zeeman levels, g and χ, against polynomials in J and textbook limits."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import constants
from scipy.spatial.transform import Rotation

import irredls
from irredls.observables.susceptibility import CURIE
from irredls.operators.moment import BOHR_MAGNETON, G_ELECTRON

CERIUM = "B20=5.6 B40=-0.2 B43=6.2"  # KCeO₂ in meV, from the examples of PyCrystalField
LOW = {"zeta": 2900, "B20": -230, "B21": 530 + 350j, "B22": 85 - 140j, "B40": 1300, "B43": 400j}
KELVIN = constants.k / constants.h / constants.c / 100


def energies(*arguments, **options):
    rows = irredls.spectrum(*arguments, **options)
    return np.repeat([row.energy for row in rows], [row.degeneracy for row in rows])


def momenta(j):
    m = np.arange(-j, j + 1)
    return np.diag(np.sqrt(j * (j + 1) - m[:-1] * m[1:]), -1), np.diag(m)


def stevens_operator(k, q, j):
    """As in the table of M. T. Hutchings, Solid State Phys. 16, 227 (1964). A negative q is a sine."""
    up, z = momenta(j)
    z, x = np.diag(z), j * (j + 1)
    polynomial = {
        (2, 0): 3 * z**2 - x,
        (2, 1): z,
        (4, 0): 35 * z**4 - (30 * x - 25) * z**2 + 3 * x**2 - 6 * x,
        (4, 1): 7 * z**3 - (3 * x + 1) * z,
        (4, 2): 7 * z**2 - x - 5,
        (4, 3): z,
        (6, 0): 231 * z**6 - (315 * x - 735) * z**4 + (105 * x**2 - 525 * x + 294) * z**2
        - 5 * x**3 + 40 * x**2 - 60 * x,
        (6, 1): 33 * z**5 - (30 * x - 15) * z**3 + (5 * x**2 - 10 * x + 12) * z,
        (6, 2): 33 * z**4 - (18 * x + 123) * z**2 + x**2 + 10 * x + 102,
        (6, 3): 11 * z**3 - (3 * x + 59) * z,
        (6, 4): 11 * z**2 - x - 38,
        (6, 5): z,
    }.get((k, abs(q)), z**0)  # fmt: skip
    if not q:
        return np.diag(polynomial)
    power = np.linalg.matrix_power(up, abs(q))
    ladder = power + power.T if q > 0 else (power - power.T) / 1j
    return (np.diag(polynomial) @ ladder + ladder @ np.diag(polynomial)) / 4


@pytest.mark.parametrize(("k", "q"), [(k, q) for k in (2, 4, 6) for q in range(-k, k + 1)])
def test_stevens_operators_are_their_polynomials(k, q):
    for ion, j in ("Dy3+", 7.5), ("Gd3+", 3.5):
        matrix = irredls.Hamiltonian(ion, {f"B{k}{q}": 1}, stevens=True).matrix()
        assert matrix == pytest.approx(stevens_operator(k, q, j), abs=1e-6)
    # With the free ion's values they are still what the field is within Hund's level.
    free_ion = {"F2": 0, "F4": 0, "F6": 0, "zeta": 0}
    whole = irredls.Hamiltonian("Tm3+", free_ion | {f"B{k}{q}": 1}, stevens=True)
    inside = [name.startswith("3H_6 ") for name in whole.basis]
    block = whole.matrix()[np.ix_(inside, inside)]
    assert block == pytest.approx(stevens_operator(k, q, 6), abs=1e-6)


def test_a_magnetic_field_is_that_of_the_polynomials_too():
    up, z = momenta(3.5)
    matrix = irredls.Hamiltonian("Gd3+", {"Bx": 1, "By": 2, "Bz": 3}, stevens=True).matrix()
    along_field = (up + up.T) / 2 + 2 * (up - up.T) / 2j + 3 * z
    assert matrix == pytest.approx(G_ELECTRON * BOHR_MAGNETON * along_field)


def test_stevens_factors_are_those_of_the_books():
    """A. Abragam and B. Bleaney, Electron Paramagnetic Resonance of Transition Ions (1970)."""
    published = {
        "Ce3+": "-2/35 2/315 0",
        "Pr3+": "-52/2475 -4/5445 272/4459455",
        "Dy3+": "-2/315 -8/135135 4/3864861",
        "Yb3+": "2/63 -2/1155 4/27027",
    }
    for ion, factors in published.items():
        [row] = irredls.ground(ion)
        assert [row.theta2, row.theta4, row.theta6] == list(map(Fraction, factors.split()))
    assert irredls.ground("Cr3+")[0].theta2 is None
    assert float(irredls.ground("Cr3+")[0].spin_only) == pytest.approx(3.873, abs=1e-3)


def test_the_cerium_compound_has_its_authors_levels():
    rows = irredls.spectrum("Ce3+", CERIUM, stevens=True, unit="meV")
    assert [round(row.energy) for row in rows] == [0, 119, 163]
    with pytest.warns(UserWarning, match="pass stevens=True"):
        irredls.spectrum("Ce3+", CERIUM, unit="meV")


def test_a_group_completes_a_cubic_field_of_stevens():
    typed = energies("Er3+", "B40=0.01 B44=0.05 B60=1e-4 B64=-21e-4", stevens=True)
    assert energies("Er3+", "B40=0.01 B60=1e-4", stevens=True, group="Oh") == pytest.approx(typed)


def test_the_constants_are_codatas():
    magneton = constants.value("Bohr magneton")
    assert magneton / constants.h / constants.c / 100 == pytest.approx(BOHR_MAGNETON, rel=1e-8)
    assert constants.N_A * magneton**2 / (3 * constants.k) / 10 == pytest.approx(CURIE, rel=1e-7)


def test_zeeman_levels_with_and_without_zeta():
    steps = energies("2p1", "Bz=2T") / (2 * BOHR_MAGNETON)
    expected = sorted(m + G_ELECTRON * s for m in (-1, 0, 1) for s in (-0.5, 0.5))
    assert steps == pytest.approx(np.subtract(expected, expected[0]))
    in_ev = energies("2p1", "zeta=1eV Bx=0.01")
    assert in_ev[1] == pytest.approx((4 - G_ELECTRON) / 3 * 0.01 * 5.78838e-5, rel=1e-4)


def test_turning_both_fields_together_changes_no_level():
    """The field of rank 2 is r·Qr for a traceless Q, which turns as a matrix."""

    def levels(q, field):
        values = {"zeta": 2900, "B20": q[2, 2], "B21": (-q[0, 2] + 1j * q[1, 2]) * (2 / 3) ** 0.5}
        values["B22"] = (q[0, 0] - q[1, 1] - 2j * q[0, 1]) / 6**0.5
        return energies("Yb3+", values | dict(zip(("Bx", "By", "Bz"), field, strict=True)))

    q, field = np.array([[300.0, 120, -80], [120, -700, 45], [-80, 45, 400]]), np.array([3, -20, 9])
    turn = Rotation.from_rotvec([0.3, -1.1, 0.7]).as_matrix()
    assert levels(turn @ q @ turn.T, turn @ field) == pytest.approx(levels(q, field), abs=1e-6)
    assert levels(q, turn @ field) != pytest.approx(levels(q, field), abs=0.1)


@pytest.mark.parametrize(
    ("ion", "values"),
    [
        ("Yb3+", LOW),
        ("Co2+", {"B": 900, "C": 4000, "Dq": 900, "zeta": 500}),
        ("Pr3+", {"F2": 68878, "F4": 50347, "F6": 32901, "zeta": 752, "B20": 400, "B43": 900}),
        ("Fe2+", {"B": 900, "C": 4000, "Dq": 1000, "zeta": 400}),
        ("Cu2+", {"Dq": 1200, "Ds": 900, "Dt": 300}),
        ("V3+", {"B": 860, "C": 3800, "zeta": 200, "B20": 2500, "B22": -2500 * 1.5**0.5}),
    ],
)
def test_g_gives_the_splitting_in_a_weak_field(ion, values):
    rows = irredls.spectrum(ion, values, g_tensor=True)
    place = next(place for place, row in enumerate(rows) if row.degeneracy == 2)
    doublet, first = rows[place], sum(row.degeneracy for row in rows[:place])
    assert all((row.g3 is None) == (row.degeneracy != 2 and not row.gap) for row in rows)

    def g_along(direction):
        field = dict(zip(("Bx", "By", "Bz"), 0.002 * direction, strict=True))
        low, high = energies(ion, values | field)[first : first + 2]
        return (high - low) / (0.002 * BOHR_MAGNETON)

    theta, phi = np.radians([doublet.theta, doublet.phi])
    axis = np.array([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
    assert g_along(axis) == pytest.approx(doublet.g3, abs=2e-3)
    squares = doublet.g1**2 + doublet.g2**2 + doublet.g3**2
    assert sum(g_along(unit) ** 2 for unit in np.eye(3)) == pytest.approx(squares, abs=0.03)
    assert 0 <= doublet.theta <= 90


def test_curies_law_holds_at_high_temperature():
    [row] = irredls.susceptibility("Dy3+", "B20=-2 B43=0.01", stevens=True, temperatures=1e7)
    assert row.moment == pytest.approx((2 + G_ELECTRON) / 3 * (7.5 * 8.5) ** 0.5, rel=1e-6)
    for values in LOW, {"B20": 500}:
        [row] = irredls.susceptibility("Yb3+", values, temperatures=1e11)
        assert row.moment**2 == pytest.approx(12 + 0.75 * G_ELECTRON**2, rel=1e-6)


@pytest.mark.parametrize(
    ("ion", "values"),
    [
        ("Yb3+", LOW),
        ("Co2+", {"B": 900, "C": 4000, "Dq": 900, "zeta": 500}),
        ("V3+", {"B": 860, "C": 3800, "Dq": 1800}),
        ("Pr3+", {"F2": 68878, "F4": 50347, "F6": 32901, "zeta": 752}),
    ],
)
def test_chi_is_the_curvature_of_the_free_energy(ion, values):
    """That needs the Zeeman levels alone, and holds all terms of second order."""

    def free_energy(field, kt):
        hamiltonian = irredls.Hamiltonian(ion, values | {"Bx": 1, "By": 1, "Bz": 1})
        levels = np.linalg.eigvalsh(hamiltonian.matrix({"Bx": 0, "By": 0, "Bz": 0} | field))
        return levels[0] - kt * np.log(np.exp((levels[0] - levels) / kt).sum())

    for row in irredls.susceptibility(ion, values, temperatures=[10, 300]):
        kt, step = KELVIN * row["T"], 0.05
        drops = [free_energy({}, kt) - free_energy({name: step}, kt) for name in ("Bx", "By", "Bz")]
        square = 2 * kt * sum(drops) / (step * BOHR_MAGNETON) ** 2
        assert row.moment**2 == pytest.approx(square, rel=2e-4)
        assert row.chiT == pytest.approx(row.chi * row["T"]) == pytest.approx(CURIE * row.moment**2)


def test_shown_values_read_back(cli, tmp_path):
    job = "energies Er3+ --preset carnall-1989-laf3 --stevens B20=0.5 B4-3=0.01 By=2 --lowest 5"
    file = tmp_path / "values.csv"
    file.write_text(cli(*job.split(), "--show-values", "--format", "csv").out)
    again = cli("energies", "Er3+", "--values", str(file), "--lowest", "5", "--format", "csv")
    assert again.out == cli(*job.split(), "--format", "csv").out != ""


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ("susceptibility Ce3+ zeta=640 --temperatures 0", "must be positive"),
        ("susceptibility Ce3+ zeta=640 --temperatures 2,-5", "must be positive"),
        ("susceptibility Ce3+ zeta=640 --temperatures 2-300", "2:300:2"),
        ("susceptibility Ce3+", "needs values"),
        ("energies 2p2 --stevens B20=1", "f subshell"),
        ("energies Ce3+ zeta=640 Bz=1meV", "tesla"),
        ("energies Ce3+ --stevens B60=1", "J is 5/2"),
        ("energies Gd3+ --stevens --preset carnall-1989 B20=1", "theta2 of 4f7 is 0"),
        ("energies Ce3+ zeta=640 B4-3=1", "needs --stevens"),
        ("energies Ce3+ zeta=640 --g-tensor", "needs a crystal field"),
        ("energies Ce3+ --stevens B20=1 --coupling LS", "one J"),
        ("energies Ce3+ Bz=1+2j", "must be real"),
    ],
)
def test_what_is_refused(cli, job, cause):
    result = cli(*job.split())
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert cause in result.err


def test_a_file_cannot_give_the_field_in_another_unit(tmp_path):
    file = tmp_path / "field.csv"
    file.write_text("parameter,value,unit\nBz,5,meV\n")
    with pytest.raises(irredls.InputError, match="tesla"):
        irredls.spectrum("2p1", file)


def test_a_wybourne_parameter_can_stand_beside_stevens():
    """Within Hund's level B20 = θ₂ C20/2."""
    as_stevens = energies("Dy3+", {"B20": -2 / 315 * 630 / 2, "B43": 0.01}, stevens=True)
    assert energies("Dy3+", "C20=630 B43=0.01", stevens=True) == pytest.approx(as_stevens)


def test_a_tiny_sixth_rank_alone_looks_like_stevens():
    with pytest.warns(UserWarning, match="as small as"):
        irredls.spectrum("Yb3+", "zeta=2900 B20=3 B66=0.001")


def test_an_axis_in_the_plane_points_to_the_upper_half():
    """The field is an axial one along the direction φ = 120°, which is also 300°."""
    turned = 1.5**0.5 * np.exp(-2j * np.radians(120))
    rows = irredls.spectrum(
        "Yb3+", {"zeta": 2900, "B20": 200, "B22": -400 * turned / 2}, g_tensor=True
    )
    assert (rows[0].theta, rows[0].phi) == (90, pytest.approx(120))


def test_the_figure_draws_the_table():
    job = {"values": "zeta=640 B20=500", "temperatures": [2, 50, 300]}
    [curve] = irredls.plot("susceptibility", "Ce3+", **job).axes[0].lines
    assert curve.get_xydata().tolist() == [
        [row["T"], row.chiT] for row in irredls.susceptibility("Ce3+", **job)
    ]
