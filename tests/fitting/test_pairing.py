"""Rows find their levels by their labels, and tables are read as they were meant."""

import random
import re
import warnings
from functools import cache

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

import irredls

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

MODELS = {
    "d4": {"F2": 76000, "F4": 47000, "zeta": 330},
    "f3": {"F2": 73018, "F4": 52789, "F6": 35757, "zeta": 885},
    "f2": {"F2": 68878, "F4": 50347, "F6": 32901, "zeta": 752, "B20": -220, "B40": 740, "B43": 380, "B60": 680},
    "f11": {"F2": 97483, "F4": 67904, "F6": 54010, "zeta": 2376, "B20": -238, "B40": 453, "B66": -500},
}  # fmt: skip
SILICON = {"F2": 60000, "zeta": 900}
LEVELS = [("3P", 0, 0.0), ("3P", 1, 493.85), ("3P", 2, 1364.88), ("1D", 2, 15372.82), ("1S", 0, 36987.7)]  # fmt: skip
# In cm⁻¹, from the defining constants of the SI.
SIZES = {"eV": 8065.543937, "GHz": 1 / 29.9792458, "K": 0.6950348005, "kK": 1000, "cm-1": 1}
spectrum = cache(lambda name: irredls.spectrum(name, MODELS[name]))


@pytest.fixture
def fit(tmp_path):
    def run(table, name="3p2", start="F2=54000 zeta=720", vary="F2 zeta", **options):
        (tmp_path / "table.csv").write_text(table, "utf-8")
        return irredls.fit(name, start, observed=tmp_path / "table.csv", vary=vary, **options)

    return run


def values_of(result):
    return {row.parameter: row.value for row in result if row.start is not None}


def table(heading, line):
    return heading + "\n" + "".join(line(*level) + "\n" for level in LEVELS)


@settings(max_examples=12, phases=[Phase.explicit, Phase.generate])
@given(st.sampled_from(list(MODELS)), st.integers(0, 10**6), st.sampled_from([0.6, 0.8]), st.booleans())  # fmt: skip
@example("f11", 6, 0.6, True)  # ²H_11/2 has more weight in a multiplet that is not listed.
@example("f2", 38, 0.6, True)
@example("f2", 15, 0.6, False)  # At the start, two levels of ¹I₆ are in the wrong order.
def test_a_table_of_the_model_gives_back_its_values(fit, name, seed, share, with_dashes):
    draw, truth = random.Random(seed), MODELS[name]
    rows = [(r, r.energy if draw.random() < share else "-") for r in spectrum(name)[:70]]
    lines = [f"{r.term}_{r.J},{energy}\n" for r, energy in rows if with_dashes or energy != "-"]
    text = "level,energy\n" + "".join(lines)
    start = {key: value * draw.choice([0.9, 1.1]) for key, value in truth.items()}
    with warnings.catch_warnings(action="ignore"):
        found = fit(text, name, start, list(truth))
    assert values_of(found) == pytest.approx(truth, rel=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        table("Level,Term,J,E_exp", lambda t, j, e: f"{LEVELS.index((t, j, e)) + 1},{t},{j},{e}"),
        table("State;Wavenumber (cm-1)", lambda t, j, e: f"{t}{j};{e}".replace(".", ",")),
        table("assignment,Observed,Calc.", lambda t, j, e: f"a {t}_{j},{e}b,{e + 3.5}"),
        table("Term,J,E,unit", lambda t, j, e: f"{t},{j},{e / 1000},kK"),
        "Term,J,energy\n1S,0,36987.7\n3P,2,1364.88\n,1,493.85\n1D,2,15372.82\n",
        "Term,J,energy\n3P,1,493.85\n3P,2,1364.88\n5G,2,15372.82\n1S,0,36987.7\n",
        "J,energy (cm-1),wavelength (Å)\n0,0,\n1,493.85,\n2,1364.88,\n2,,6504.987\n0,36987.7,\n",
        "energy\n36987.7\n-\n1364.88\n493.85\n0\n",
    ],
)
def test_forms_of_a_table(fit, text):
    assert values_of(fit(text, unit="cm-1")) == pytest.approx(SILICON, rel=2e-5)


@pytest.mark.parametrize("ours", ["cm-1", "eV", "K"])
@pytest.mark.parametrize("theirs", list(SIZES))
def test_every_conversion_of_units(fit, ours, theirs):
    """The errors of 5 cm⁻¹ have a unit of their own, and σ then has none."""
    noisy = lambda t, j, e: f"{t},{j},{(e + 3 * j) / SIZES[theirs]},{5 / SIZES['K']}"  # noqa: E731
    start = {name: 0.9 * value / SIZES[ours] for name, value in SILICON.items()}
    found = fit(table(f"term,J,E ({theirs}),uncertainty (K)", noisy), start=start, unit=ours, weighted=True)  # fmt: skip
    plain = fit(table("term,J,E", lambda t, j, e: f"{t},{j},{e + 3 * j}"))
    assert found.sigma == pytest.approx(plain.sigma / 5, rel=1e-5)
    for row, expected in zip(found, plain, strict=True):
        converted = row.value * SIZES[ours], row.error * SIZES[ours]
        assert converted == pytest.approx((expected.value, expected.error), rel=1e-5)


def test_the_uncertainty_of_a_wavelength(fit):
    bands = {"3T2": 10800, "3T1(F)": 17500, "3T1(P)": 28200}
    options = {"name": "d8", "start": "B=900 C=3900 Dq=850", "vary": "B Dq", "weighted": True}
    in_nm = "".join(f"{name},{1e7 / e},{1e7 * 50 / e**2}\n" for name, e in bands.items())
    in_cm = "".join(f"{name},{e},50\n" for name, e in bands.items())
    found = fit("state,wavelength,uncertainty\n" + in_nm, **options)
    assert found.sigma == pytest.approx(fit("state,energy,uncertainty\n" + in_cm, **options).sigma)


@pytest.mark.parametrize(("ours", "theirs"), [("eV", "cm-1"), ("cm-1", "eV"), ("eV", "K")])
def test_units_in_a_fit_of_strengths(fit, ours, theirs):
    bands = [("4I_13/2", 6550, 1.6), ("4I_11/2", 10230, 0.56), ("4F_9/2", 15300, 1.86), ("4G_11/2", 26450, 8.6)]  # fmt: skip

    def omegas(unit, of_table):
        rows = "".join(f"{name},{e / SIZES[of_table]},{f}e-6,1.5\n" for name, e, f in bands)
        found = fit(f"level,E ({of_table}),f,n\n{rows}", "Er3+", None, (), preset="carnall-1989", unit=unit)  # fmt: skip
        return [row.value for row in found[:3]]

    assert omegas(ours, theirs) == pytest.approx(omegas("cm-1", "cm-1"), rel=1e-7)


def test_a_band_that_was_not_seen(fit):
    """³T₁(P) of d⁸ lies at 15/2 B + 15 Dq + √(225 B² − 180 B Dq + 100 Dq²)/2."""
    upper = 7.5 * 900 + 15 * 1000 + (225 * 900**2 - 180 * 900 * 1000 + 100 * 1000**2) ** 0.5 / 2
    text = f"assignment,energy\n3A2g → 3T2g,10000\n3A2g → 3T1g(P),{upper}\n"
    assert values_of(fit(text, "d8", "B=820 C=4000 Dq=1100", "B Dq")) == pytest.approx({"B": 900, "Dq": 1000})  # fmt: skip


def test_terms_in_pair_coupling(fit):
    truth = {"F2": 2500, "G0": 700, "G2": 600, "zeta(2p)": 510, "zeta(3p)": 6}
    rows = irredls.spectrum("2p5 3p", truth, coupling="jK")
    lines = [f"2p5.(2P*<{r.level[1:4]}>).3p\t{r.term}\t{r.J}\t{r.energy}\n" for r in rows[1:]]
    text = "Configuration\tTerm\tJ\tLevel\n" + "".join(lines)
    start = {name: 1.1 * value for name, value in truth.items()}
    residuals = fit(text, "2p5 3p", start, list(truth), residuals=True)
    assert [row.residual for row in residuals] == pytest.approx([0] * 9, abs=1e-5)
    assert [row.weight for row in residuals] == pytest.approx(
        [row.weight for row in rows[1:]], abs=1e-6
    )


def test_an_offset_can_be_held(fit):
    shifted = table("term,J,E", lambda t, j, e: f"{t},{j},{e + 100}")
    found = fit(shifted, start="F2=54000 zeta=720 offset=100")
    assert values_of(found) == pytest.approx(SILICON, rel=1e-5)
    assert [(row.value, row.error) for row in found if row.parameter == "offset"] == [(100, None)]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (table("J,energy", lambda t, j, e: f"{j},{e / 8065.5}"), "may be in eV"),
        ("J,energy\n0,0\n1,494\n2,1365/1369\n2,15373\n0,36988\n", "two readings"),
        ("J,energy\n0,0\n1,494\n2,1365\n2,1365\n0,36988\n", "Lines 4 and 5 are the same"),
        ("term,J,energy\n3P,0,0\n3P,1,494\n3P,2,1365\n3P,2,15373\n1S,0,36988\n", "less than 10%"),
        ("term,J,energy\n3P,0,1400\n3P,1,900\n3P,2,0\n1D,2,15373\n", "zeta came out negative"),
        ("J,energy,T (K)\n0,0,4.2\n1,494,4.2\n2,1365,4.2\n2,15373,77\n", r"column 'T \(K\)'"),
        ("config,term,J,E\n3p2,3P,0,0\n,,1,494\n,,2,1365\n,1D,2,15373\n\n,,1,50000\n", "no configuration"),
        ("config,term,J,E\n3p2,3P,0,0\n,,1,494\n,,2,1365\n,1D,2,15373\n,5S*,2,33000\n", "no configuration"),
    ],
)  # fmt: skip
def test_warnings(fit, text, warning):
    with warnings.catch_warnings(record=True, action="always") as caught:
        fit(text, unit="cm-1")
    assert any(re.search(warning, str(each.message)) for each in caught)


def test_bands_that_cannot_be_met(fit):
    with warnings.catch_warnings(record=True, action="always") as caught:
        fit("symmetry,energy\n3T2,8500\n3T1,24000\n", "d8", "B=900 C=4000 Dq=850", "Dq C")
    said = " ".join(str(each.message) for each in caught)
    assert "Residuals are left" in said and "more than a tenth" in said


def test_doublets_that_are_listed_twice(fit):
    rows = irredls.spectrum("f1", "zeta=640 B20=300 B40=-500")
    text = "energy\n" + "".join(f"{row.energy}\n" * 2 for row in rows)
    with pytest.warns(UserWarning, match="one Kramers doublet"):
        found = fit(text, "f1", "zeta=600 B20=280 B40=-450", "zeta field")
    assert values_of(found) == pytest.approx({"zeta": 640, "B20": 300, "B40": -500})


@pytest.mark.parametrize("step", [1, -1], ids=["upwards", "downwards"])
@pytest.mark.parametrize("place", range(3))
def test_dashes_give_a_row_its_place_in_its_multiplet(fit, place, step):
    """In an axial field ²F_5/2 has three doublets, and the one row could be any of them."""
    values = {"zeta": 650, "B20": 300}
    levels = [row.energy for row in irredls.spectrum("f1", values)]
    cells = [levels[1] if at == place else "-" for at in range(3)] + levels[3:]
    lines = [f"2F_{5 if at < 3 else 7}/2,{cell}\n" for at, cell in enumerate(cells)]
    text = "level,energy\n" + "".join(lines[::step])
    with warnings.catch_warnings(action="ignore"):
        found = fit(text, "f1", values | {"offset": 0}, "zeta", residuals=True)
    assert min(row.calculated for row in found) == pytest.approx(levels[place], abs=5)


@pytest.mark.parametrize("unseen", [(), (3, 20, 41, 47, 58)])
def test_a_full_list_goes_in_order_though_one_label_covers_two_multiplets(fit, unseen):
    """As printed tables have it where multiplets overlap. The rows without labels are the measure."""
    draw, truth, rows = random.Random(0), MODELS["f11"], spectrum("f11")[:70]
    measured = sorted(round(row.energy + draw.gauss(0, 8)) for row in rows)
    cells = ["" if at in unseen else energy for at, energy in enumerate(measured)]
    labels = [f"{row.term}_{row.J}".replace("4F_3/2", "4F_5/2").replace("2K_15/2", "4G_11/2") for row in rows]  # fmt: skip
    labelled = "level,energy\n" + "".join(f"{a},{b}\n" for a, b in zip(labels, cells, strict=True))
    bare = "energy\n" + "".join(f"{'-' if cell == '' else cell}\n" for cell in cells)
    with warnings.catch_warnings(action="ignore"):
        found, expected = (fit(text, "f11", truth, list(truth)) for text in (labelled, bare))
    assert values_of(found) == pytest.approx(values_of(expected), rel=1e-4) and found.sigma < 10
