"""Lines among several configurations and in a field, by sum rules and known patterns."""

from collections import Counter, defaultdict
from itertools import permutations
from math import exp, pi

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irredls
from irredls.operators.moment import BOHR_MAGNETON, G_ELECTRON

OXYGEN = {"with_": ["2p4", "2s 2p3"], "radial": "hfr", "scale": 0.8}
EDGE = {"with_": "2p5 3d9", "radial": "hfr", "scale": 0.8, "unit": "eV"}
EDGE_JOB = "Ni2+", "--with", "2p5 3d9", "--radial", "hfr", "--unit", "eV", "10Dq=1.1"


def total(rows, name="strength"):
    return sum(getattr(row, name) for row in rows)


def test_mixing_keeps_the_sum_of_the_strengths():
    rows = irredls.lines(
        "O III", {"dipole(2s,2p)@2s2.2p2@2s.2p3": 2, "dipole(2s,2p)@2p4@2s.2p3": 3}, **OXYGEN
    )
    first, second = (total(irredls.lines(side, with_="2s 2p3")) for side in ("2s2 2p2", "2p4"))
    assert total(rows) == pytest.approx(4 * first + 9 * second)


def test_the_order_of_the_configurations_does_not_matter():
    first, *others = (
        [
            (row.energy, row.energy2, row.A)
            for row in irredls.lines(f"O III {a}", **OXYGEN | {"with_": [b, c]})
        ]
        for a, b, c in permutations(["2s2 2p2", "2s0 2p4", "2s 2p3"])
    )
    for other in others:
        assert np.array(other) == pytest.approx(np.array(first), rel=1e-3, abs=0.2)


def test_lifetimes_count_every_decay_whatever_is_picked():
    rows, rates = irredls.lines("O III", **OXYGEN), defaultdict(float)
    for row in rows:
        rates[row.energy2] += row.A
        assert row.photon == pytest.approx(row.energy2 - row.energy) and row.photon > 0
    for row in irredls.lines("O III", term="1D", **OXYGEN):
        assert row.lifetime == pytest.approx(1 / rates[row.energy2])
        assert row.branching == pytest.approx(row.A / rates[row.energy2])


def test_observed_levels_give_the_sodium_lines(tmp_path):
    """NIST has 589.592 and 588.995 nm in air, and 6.14e7 and 6.16e7 per second."""
    table = tmp_path / "na.csv"
    table.write_text(
        "configuration,term,J,energy\n3s,2S,1/2,0\n3p,2P,1/2,16956.170\n3p,2P,3/2,16973.366\n"
    )
    rows = irredls.lines("Na", with_="3p", radial="hfr", observed=table, air=True)
    assert [row.wavelength for row in rows] == pytest.approx([589.592, 588.995], abs=1e-3)
    assert [row.A for row in rows] == pytest.approx([6.14e7, 6.16e7], rel=0.15)
    assert {row.observed for row in rows} == {"both"}


@pytest.mark.parametrize("other", ["2s 2p3", "2p4"])
def test_separation_overrides_a_computed_mean(other):
    rows = irredls.lines("O III", {"separation": 90000}, with_=other, radial="hfr")
    assert min(
        row.energy2 for row in rows if row.configuration2 != rows[0].configuration
    ) == pytest.approx(90000, abs=1e-3)


def test_magnetic_dipole_rates_have_the_electrons_g():
    [row] = irredls.lines("2p1", {"zeta": 100}, multipole="M1")
    assert row.strength == pytest.approx(4 / 3)
    assert pytest.approx(2.69735e-11 * 150**3 / 3 * (G_ELECTRON - 1) ** 2) == row.A


FIELDS = st.dictionaries(
    st.sampled_from(["Dq", "B20", "B21", "B22", "B43", "Bx", "Bz"]),
    st.sampled_from([0, 0.1, -0.3]),
    min_size=1,
    max_size=3,
)


@pytest.mark.filterwarnings("ignore")
@settings(max_examples=12)
@given(FIELDS)
def test_a_field_keeps_the_total_strength(field):
    rows = irredls.lines("Ni2+", field, **EDGE)
    assert total(rows) == pytest.approx(total(irredls.lines("Ni2+", **EDGE)))
    assert [total(rows, axis) for axis in "xyz"] == pytest.approx([total(rows) / 3] * 3)


def test_a_cubic_field_is_isotropic():
    rows = irredls.lines("Ni2+", {"Dq": 0.11}, **EDGE)
    assert len(rows) > 50
    assert all((row.x, row.y) == pytest.approx((row.z, row.z)) for row in rows)


def test_the_dichroism_gives_the_orbital_moment():
    """Thole, Carra, Sette and van der Laan, Phys. Rev. Lett. 68, 1943 (1992). ⟨L_z⟩ is −3 in ³F₄."""
    values = {"Bz": 1e-3, "zeta(3d)": 1e-4}
    rows = irredls.lines("Ni2+", values, temperature=0, **EDGE)
    holes, l = 2, 2
    assert (total(rows, "plus") - total(rows, "minus")) / total(rows) == pytest.approx(
        3 / (l * holes), abs=1e-3
    )


def test_the_zeeman_pattern_of_sodium():
    rows = irredls.lines("Na", {"Bz": 0.01}, with_="3p", radial="hfr")
    assert Counter(str(row.J2) for row in rows) == {"1/2": 4, "3/2": 6}
    d2 = np.array(sorted(row.photon for row in rows[:] if row.J2 == 1.5))
    assert (d2 - d2.mean()) / (0.01 * BOHR_MAGNETON) * 3 == pytest.approx(
        [-5, -3, -1, 1, 3, 5], abs=0.01
    )


def test_populations_and_neutrons():
    """Within J = 5/2, ⟨±3/2|J|±1/2⟩ sums to 8, and g is about 6/7."""
    first, second = irredls.lines(
        "Ce3+", {"B20": 1}, stevens=True, unit="K", temperature=10, multipole="M1"
    )
    partition = 2 * (1 + exp(-0.6) + exp(-1.8))
    assert (first.population, second.population) == pytest.approx(
        (1 / partition, exp(-0.6) / partition)
    )
    assert first.neutron == pytest.approx(72.65 * 2 / 3 / partition * 8 * (6 / 7) ** 2, rel=2e-3)


def test_without_zeta_the_lines_join_terms():
    [row] = irredls.lines("3d1", {"Dq": 1000}, multipole="M1")
    assert (row.symmetry, row.symmetry2, row.J, row.strength) == (
        "2T2",
        "2E",
        None,
        pytest.approx(24),
    )


@pytest.mark.parametrize(("lorentzian", "gaussian"), [(0.4, 0), (0, 0.3), (0.2, 0.3)])
def test_the_curves_area_is_the_sum_of_its_sticks(cli, lorentzian, gaussian):
    widths = [
        word
        for flag, width in (("--lorentzian", lorentzian), ("--gaussian", gaussian))
        if width
        for word in (flag, width)
    ]
    job = *EDGE_JOB, "--temperature", 300, "--format", "csv"
    x, y = np.array(
        [(row["photon"], row["isotropic"]) for row in cli("plot", "spectrum", *job, *widths).rows],
        float,
    ).T
    area = 0
    for row in cli("lines", *job).rows:
        ends = (x[[0, -1]] - float(row["photon"])) / (lorentzian / 2 or 1e-12)
        area += float(row["population"]) * float(row["strength"]) * np.ptp(np.arctan(ends)) / pi
    assert y.sum() * (x[1] - x[0]) == pytest.approx(area, rel=1e-4)


def test_a_second_width_holds_from_its_energy_on(cli):
    def peaks(*more):
        rows = cli(
            "plot", "spectrum", *EDGE_JOB, "--lorentzian", 0.02, *more, "--format", "csv"
        ).rows
        x, y = np.array([(row["photon"], row["isotropic"]) for row in rows], float).T
        return y[x < 865].max(), y[x > 865].max()

    assert np.divide(peaks("--lorentzian", "0.04@865"), peaks()) == pytest.approx(
        [1, 0.5], abs=0.02
    )


def test_the_figure_has_the_measured_curve(tmp_path):
    (table := tmp_path / "edge.txt").write_text("E (meV);counts\n853000;0,5\n854000;3,5\n")
    figure = irredls.plot("spectrum", "Ni2+", **EDGE, lorentzian=0.4, shift=-2, observed=table)
    ours, measured = figure.axes[0].lines[-2:]
    assert measured.get_xdata() == pytest.approx([853, 854])
    assert measured.get_ydata().max() == pytest.approx(ours.get_ydata().max())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["plot", "spectrum", *EDGE_JOB], "needs a width"),
        (["plot", "spectrum", *EDGE_JOB, "--gaussian", "0"], "positive width"),
        (["lines", *EDGE_JOB, "--temperature", "-1"], "from 0 up"),
        (["lines", "Na", "--with", "3p", "--radial", "hfr", "Dq=1"], "no open subshell"),
        (["lines", *EDGE_JOB, "Eav@2p5.3d9=850", "separation=850"], "give one of them"),
        (["energies", "O III", "--with", "2p5", "--radial", "hfr"], "electrons"),
        (["energies", "O III", "--with", "2p4", "--with", "2p4", "--radial", "hfr"], "twice"),
        (["energies", "O III", "--with", "2p4", "--radial", "hfr", "F2@2p.3p=1"], "@"),
    ],
)
def test_refusals(cli, arguments, cause):
    assert cause in cli(*arguments).failure()
