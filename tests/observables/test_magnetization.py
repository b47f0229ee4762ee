"""The magnetisation, against its limits and the free energy; and fits to it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irredls
from irredls.observables import magnetization
from irredls.operators.moment import BOHR_MAGNETON, G_ELECTRON
from irredls.values.magnetic_data import MagneticData

KELVIN = 0.695034800
NICKEL = {"B": 947, "C": 4108, "Dq": 833, "Dt": 60, "zeta": 500}
COBALT = {"B": 900, "C": 4000, "Dq": 900, "B20": -1500, "B22": 300, "zeta": 500}
ERBIUM = {"B20": -230, "B21": 530 + 350j, "B40": 1300, "B43": -400j, "B64": 270}


def moments(*arguments, **options):
    return [row.M for row in irredls.magnetization(*arguments, **options)]


@pytest.mark.parametrize("direction", ["powder", "z", "1,1,0"])
@pytest.mark.parametrize("values", [COBALT, {"B": 900, "C": 4000, "Dq": 900}])
def test_a_small_field_gives_the_susceptibility(values, direction):
    options = {"temperatures": [2, 300], "direction": direction}
    limits = [row.chi for row in irredls.susceptibility("Co2+", values, **options)]
    for field in 0, 1e-3:
        rows = irredls.magnetization("Co2+", values, fields=field, **options)
        assert [row.chi for row in rows] == pytest.approx(limits, rel=2e-5)
    beside_others = irredls.magnetization("Co2+", values, fields=[0, 7], **options)[::2]
    assert [row.chi for row in beside_others] == pytest.approx(limits, rel=2e-5)


@settings(max_examples=10)
@given(st.floats(0.01, 50), st.floats(0.5, 300))
def test_brillouins_function(field, T):
    x = G_ELECTRON * BOHR_MAGNETON * field / (KELVIN * T)
    expected = G_ELECTRON * (4 / np.tanh(4 * x) - 0.5 / np.tanh(x / 2))
    assert moments("Gd3+", stevens=True, fields=field, temperatures=T) == pytest.approx(
        [expected], rel=1e-5
    )


@pytest.mark.parametrize(
    ("ion", "values", "options"),
    [
        ("Co2+", COBALT, {}),
        ("Er3+", ERBIUM, {"preset": "carnall-1989"}),
        ("Eu3+", {"B20": 300}, {"preset": "carnall-1989"}),
    ],
)
def test_the_moment_is_the_slope_of_the_free_energy(ion, values, options):
    def free_energy(field):
        axes = {"Bx": 0.6 * field, "Bz": 0.8 * field} if ion != "Eu3+" else {"Bz": field}
        rows = irredls.spectrum(ion, values | axes, **options, zero="average")
        energies = np.array([row.energy for row in rows])
        return energies[0] - KELVIN * 4 * np.log(
            np.exp(-(energies - energies[0]) / (KELVIN * 4)).sum()
        )

    slope = (free_energy(29.9) - free_energy(30.1)) / (0.2 * BOHR_MAGNETON)
    direction = "z" if ion == "Eu3+" else (3, 0, 4)
    found = moments(
        ion, values, fields=30, temperatures=4, direction=direction, preset=options.get("preset")
    )
    assert found == pytest.approx([slope], abs=5e-5)


def test_too_few_states_are_noticed(monkeypatch):
    options = {"fields": 60, "temperatures": 1, "direction": "x"}
    expected = moments("Co2+", COBALT, **options)
    monkeypatch.setattr(magnetization, "_REACH", 0.01)
    assert moments("Co2+", COBALT, **options) == pytest.approx(expected, abs=5e-5)
    monkeypatch.setattr(magnetization._LowStates, "error", lambda *_: 0)
    assert moments("Co2+", COBALT, **options) != pytest.approx(expected, abs=5e-5)


def test_a_powder_does_not_feel_a_rotation():
    """3J_x² − J² is (3 O²₂ − O²₀)/2. An Ising doublet has M = μ ∫ x tanh(μBx/kT) dx."""
    along_z, along_x = (
        moments("Dy3+", field, stevens=True, fields=[1, 7], temperatures=1)
        for field in ({"B20": -2e6}, {"B20": 1e6, "B22": -3e6})
    )
    x, size = (np.arange(100_000) + 0.5) / 100_000, 7.5 * (1 + (G_ELECTRON - 1) / 3)
    ising = [np.mean(size * x * np.tanh(size * BOHR_MAGNETON * B * x / KELVIN)) for B in (1, 7)]
    assert along_z == pytest.approx(along_x, abs=5e-5)
    assert along_z == pytest.approx(ising, abs=5e-5)


@pytest.fixture
def curves(tmp_path):
    chi, m = tmp_path / "chiT.csv", tmp_path / "m.csv"
    rows = irredls.magnetization("Ni2+", NICKEL, fields=0.1, temperatures=[2, 5, 20, 100, 300])
    chi.write_text("T,B,chiT\n" + "".join(f"{row.T},{row.B},{row.chiT}\n" for row in rows))
    cold, warm = (moments("Ni2+", NICKEL, fields=[1, 3, 7], temperatures=T) for T in (2, 5))
    m.write_text(
        "Field (Oe),2 K,5 K\n"
        + "".join(f"{B}0000,{a},{b}\n" for B, a, b in zip((1, 3, 7), cold, warm, strict=True))
    )
    return [chi, m]


def test_curves_give_back_their_parameters(curves):
    result = irredls.fit("Ni2+", NICKEL | {"Dt": 48, "zeta": 600}, observed=curves, vary="Dt zeta")
    assert [row.value for row in result[:2]] == pytest.approx([60, 500], rel=1e-3)
    assert result.observations == 11


def test_levels_and_curves_together(curves, tmp_path):
    levels = irredls.spectrum("Ni2+", NICKEL, lowest=9)
    (table := tmp_path / "levels.csv").write_text(
        "energy\n" + "".join(f"{row.energy}\n" for row in levels)
    )
    start = NICKEL | {"Dq": 700, "zeta": 600}
    result = irredls.fit("Ni2+", start, observed=[table, *curves], vary="Dq zeta")
    assert [row.value for row in result[:2]] == pytest.approx([833, 500], rel=1e-4)
    assert (
        len(irredls.fit("Ni2+", start, observed=[table, *curves], vary="Dq zeta", residuals=True))
        == 20
    )


def test_figures_show_the_measured_points(curves):
    for figure, table, count in ("susceptibility", curves[0], 5), ("magnetization", curves[1], 3):
        lines = irredls.plot(figure, "Ni2+", values=NICKEL, observed=table).axes[0].lines
        ours, measured = (np.array(line.get_data()) for line in lines[-2:])
        assert measured.shape == (2, count)
        assert np.interp(measured[0], *ours) == pytest.approx(measured[1], rel=0.01)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Temperature (K),χT / cm³ K mol⁻¹\n2,1.5", ("chiT", 2, 0, 1.5)),
        ("T/K;H/Oe;chi (emu/mol)\n2,5;1000;0,5", ("chi", 2.5, 0.1, 0.5)),
        ("A title\nT\tB (mT)\tM (Nβ)\n2\t500\t1.5", ("M", 2, 0.5, 1.5)),
        ("T,Field (kOe),Moment (emu/mol)\n2,10,5584.939", ("M", 2, 1, 1)),
        ("B (T)\tM AT 2 K\n1\t2", ("M", 2, 1, 2)),
        ("B,M at 1.8 K\n1,2", ("M", 1.8, 1, 2)),
        ("T,chi (m3/mol)\n2,1.256637e-5", ("chi", 2, 0, 1)),
    ],
)
def test_tables_as_they_come(text, expected):
    [point] = MagneticData("table", text.splitlines()).points
    assert point.quantity == expected[0]
    assert (point.T, point.B, point.value) == pytest.approx(expected[1:], rel=1e-6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Temperature (K),Magnetic Field (Oe),Moment (emu)\n2,1000,1e-3", "molar mass"),
        ("T,B,M\n2,-1,1", "negative field"),
        ("T,chi\n0,1", "positive temperature"),
        ("T,H,M\n2,10000,1", "too large for tesla"),
        ("T,M\n2,1", "needs a column B"),
    ],
)
def test_tables_that_are_refused(cli, tmp_path, text, cause):
    (table := tmp_path / "m.csv").write_text(text)
    assert cause in cli("fit", "Ce3+", "zeta=640", "--observed", table, "--vary", "zeta").failure()


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("--fields=-1", "negative"),
        ("--temperatures=0", "positive"),
        ("--direction=0,0,0", "direction"),
        ("Bz=1", "--fields"),
    ],
)
def test_options_that_are_refused(cli, option, cause):
    assert cause in cli("magnetization", "Ce3+", "zeta=640", option).failure()
