"""Fits, against levels that were computed from known values, and against linear algebra."""

import json
import pickle

import numpy as np
import pytest

import irredls
from irredls.fitting import least_squares

PR = {"F2": 68878, "F4": 50347, "F6": 32901, "zeta": 752, "B20": -218, "B22": -120, "B40": 738}
NICKEL = "symmetry,energy\n3T2,10800\n3T1,17500\n3T1,28200\n"
# As the site of NIST's Atomic Spectra Database exports it. The marks are added here.
NIST = '''\
Configuration,Term,J,Prefix,Level (cm-1),Suffix,Uncertainty (cm-1),Reference
"=""2s2.2p2""","=""3P""","=""0""","=""""","=""0.0""","=""""","=""""","=""L1""",
"=""2s2.2p2""","=""3P""","=""1""","=""[""","=""113.178""","=""]""","=""0.1""","=""""",
"=""2s2.2p2""","=""3P""","=""2""","=""""","=""306.174""","=""?""","=""0.1""","=""""",
"=""2s2.2p2""","=""1D""","=""2?""","=""""","=""[20273.27]""","=""""","=""0.1""","=""""",
"=""2s2.2p2""","=""1S""","=""0""","=""""","=""43185.74?""","=""""","=""0.1""","=""""",
"=""2s.2p3""","=""5S*""","=""2""","=""""","=""60324.79""","=""""","=""0.1""","=""""",
"=""O IV (2s2.2p 2P*<1/2>)""","=""Limit""","=""---""","=""""","=""443085""","=""""","=""2""","=""""",
'''
OXYGEN = "J,energy\n0,0\n1,113.178\n2,306.174\n2,20273.27\n0,43185.74\n"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        file = tmp_path / "observed.csv"
        file.write_text(text, encoding="utf-8")
        return file

    return save


def levels_of(ion, values, shift=0, **options):
    rows = irredls.spectrum(ion, values, **options)
    return "energy\n" + "".join(f"{row.energy + shift}\n" for row in rows)


def by_name(rows):
    return {row.parameter: row.value for row in rows}


@pytest.mark.parametrize("factor", [0.9, 1.1])
def test_known_values_come_back(saved, factor):
    file = saved(levels_of("Pr3+", PR, shift=205))
    start = {name: factor * value for name, value in PR.items()}
    found = irredls.fit("Pr3+", start, observed=file, vary="F2 F4 F6 zeta field")
    assert by_name(found) == pytest.approx(PR | {"offset": 205}, abs=1e-3)


@pytest.mark.parametrize("name", ["B20", "B40", "B22"])
def test_a_field_parameter_can_start_from_zero(saved, name):
    file = saved(levels_of("Pr3+", PR))
    found = irredls.fit("Pr3+", PR | {name: 0}, observed=file, vary=["zeta", name])
    # A quarter turn about z changes the sign of B22 alone, and no level.
    assert found[1].value == pytest.approx(abs(PR[name]) if name == "B22" else PR[name], abs=1e-3)


def test_a_whole_field_can_start_from_nothing(saved):
    file = saved(levels_of("Ce3+", "zeta=640 B20=-400"))
    found = irredls.fit("Ce3+", "zeta=600", observed=file, vary="zeta B20")
    assert by_name(found) == pytest.approx({"zeta": 640, "B20": -400, "offset": 0}, abs=1e-4)


def test_imaginary_parts_and_stevens_parameters(saved):
    field = {"zeta": 2900, "B20": 500, "B22": 300, "B42": 400 + 250j, "B60": 300}
    file = saved(levels_of("Yb3+", field))
    found = by_name(irredls.fit("Yb3+", field | {"B42": 400 + 200j}, observed=file, vary="B42S"))
    assert (found["B42S"], found["B42"]) == pytest.approx((250, 400))
    file = saved(levels_of("Er3+", "B20=0.3 B40=0.002 B44=0.01 B4-4=0.004 B64=1e-4", stevens=True))
    start = "B20=0.33 B40=0.002 B44=0.01 B4-4=0.0036 B64=1e-4"
    found = irredls.fit("Er3+", start, stevens=True, observed=file, vary="B20 B4-4")
    assert [row.value for row in found[:2]] == pytest.approx([0.3, 0.004])


def test_a_tie_is_kept(saved):
    rows = irredls.spectrum("Cr3+", "B=700 C=3150 Dq=1750")[1:6]
    file = saved("symmetry,energy\n" + "".join(f"{row.symmetry},{row.energy}\n" for row in rows))
    found = irredls.fit("Cr3+", "B=640 C=4.5*B Dq=1650", observed=file, vary="B Dq")
    assert by_name(found) == pytest.approx({"B": 700, "C": 3150, "Dq": 1750})


def test_a_band_with_the_ground_levels_label_is_the_upper_one(saved):
    energy = {
        (r.symmetry, r.order): r.energy for r in irredls.spectrum("V3+", "B=620 C=2900 Dq=1860")
    }
    bands = f"symmetry,energy\n³T₂g,{energy['3T2', 1]}\n³T₁g,{energy['3T1', 2]}\n"
    for text in bands, bands + "3T1,0\n":
        found = irredls.fit("V3+", "B=700 C=2900 Dq=1700", observed=saved(text), vary="B Dq")
        assert [row.value for row in found[:2]] == pytest.approx([620, 1860])
        assert (found.sigma, found[0].error, found.observations) == (None, None, 2)


@pytest.mark.parametrize("weighted", [False, True])
def test_errors_are_those_of_a_straight_line(saved, weighted):
    """The terms of p² lie at 0, 6/25 and 15/25 of F²."""
    x, y, uncertainty = np.array([0, 6, 15]) / 25, np.array([3, 610, 1490]), np.array([1, 2, 5])
    rows = "".join(f"{a},{b}\n" for a, b in zip(y, uncertainty, strict=True))
    file = saved(f"energy,uncertainty\n{rows}")
    found = irredls.fit("p2", "F2=2000", observed=file, vary="F2", weighted=weighted)
    values, covariance = np.polyfit(x, y, 1, w=1 / uncertainty if weighted else None, cov=True)
    assert [row.value for row in found] == pytest.approx(values)
    assert [row.error for row in found] == pytest.approx(np.sqrt(np.diag(covariance)))


@pytest.mark.parametrize(
    "text",
    [
        NIST,
        OXYGEN.replace(",", ";").replace(".", ","),
        OXYGEN.replace(",", "   "),
        "J\tE (cm⁻¹)\n2\t20 273.27\n0\t43 185.74\n0\t0\n1\t113.178\n2\t306.174\n",
        "| J | Level |\n|---|---|\n"
        + "".join(f"| {r} |\n" for r in OXYGEN.replace(",", " | ").split("\n")[1:-1]),
        "level,energy\na,0\nb,113.178\nc,306.174\nd,20273.27\ne,43185.74\n,\n",
        "Level\n0e0\n1.13178e2\n3.06174E+02\n2.027327e4\n4.318574e4\n",
        "E/kK\n0\n0.113178\n0.306174\n20.27327\n43.18574\n",
    ],
)
@pytest.mark.filterwarnings("ignore:zeta has gone from 200 to 632")
def test_tables_as_people_save_them(saved, text):
    def fitted(table):
        return irredls.fit(
            "O III", "F2=80000 zeta=200", unit="cm-1", observed=saved(table), vary="F2 zeta"
        )

    assert by_name(fitted(text)) == pytest.approx(by_name(fitted(OXYGEN)), rel=1e-5)


def test_a_level_that_was_not_seen_keeps_its_place(saved):
    rows = levels_of("Ce3+", "zeta=640 B20=-400").split("\n")
    rows[2] = rows[5] = "-"
    found = irredls.fit(
        "Ce3+", "zeta=600 B20=-300", observed=saved("\n".join(rows)), vary="zeta B20"
    )
    assert (found.observations, found[1].value) == (5, pytest.approx(-400))


def test_wavelengths(saved):
    bands = "".join(
        f"{label},{1e7 / energy}\n" for label, energy in (("3T2", 10800), ("3T1", 17500))
    )
    found = irredls.fit(
        "Ni2+", "B=900 C=3900 Dq=850", observed=saved(f"symmetry,λ/nm\n{bands}"), vary="B Dq"
    )
    assert found[1].value == pytest.approx(1080)


def test_omegas_come_back_from_the_strengths_that_they_give(saved, cli, tmp_path):
    omegas = {"Omega2": 2.9, "Omega4": 1.5, "Omega6": 1.2}
    rows = irredls.transitions("Er3+", omegas | {"n": 1.5}, preset="carnall-1989")[:9]
    file = saved("level,energy,f\n" + "".join(f"{r.level2},{r.energy2},{r.f}\n" for r in rows))
    result = tmp_path / "omegas.csv"
    cli(
        "fit",
        "Er3+",
        "--preset",
        "carnall-1989",
        "n=1.5",
        "--observed",
        str(file),
        "-o",
        str(result),
    )
    again = irredls.transitions("Er3+", result)[:9]
    assert [row.f for row in again] == pytest.approx([row.f for row in rows], rel=1e-6)
    file = saved("level,energy,f\n4I13/2,6500,1e-6\n4I11/2,10200,1e-8\n4I9/2,12400,3e-7\n")
    with pytest.warns(UserWarning, match="negative"):
        irredls.fit("Er3+", "n=1.5", preset="carnall-1989", observed=file)


def test_the_result_is_a_file_of_values(saved, cli, tmp_path):
    job = (
        "fit",
        "O III",
        "F2=80000",
        "zeta=200",
        "--observed",
        str(saved(OXYGEN)),
        "--vary",
        "F2,zeta",
    )
    cli(*job, "-o", str(tmp_path / "fitted.csv"))
    residuals = json.loads(cli(*job, "--residuals", "--format", "json").out)
    document = json.loads(cli(*job, "--format", "json").out)
    offset = document["parameters"][2]["value"]
    levels = [row.energy + offset for row in irredls.spectrum("O III", tmp_path / "fitted.csv")]
    assert levels == pytest.approx([row["calculated"] for row in residuals["residuals"]])
    squares = sum(row["residual"] ** 2 for row in residuals["residuals"])
    assert (document["observations"], document["sigma"]) == (5, pytest.approx((squares / 2) ** 0.5))


def test_a_result_outlives_its_file(saved):
    file = saved(NICKEL)
    found = irredls.fit("Ni2+", "B=900 C=3900 Dq=850", observed=file, vary="B Dq")
    file.unlink()
    again = pickle.loads(pickle.dumps(found))
    assert (again.sigma, again.to_latex()) == (found.sigma, found.to_latex())


@pytest.mark.filterwarnings("ignore:Residuals are left")
def test_what_the_data_leave_open_gets_a_warning(saved):
    with pytest.warns(UserWarning, match="do not determine C;"):
        found = irredls.fit("Ni2+", "B=900 C=3900 Dq=850", observed=saved(NICKEL), vary="B C Dq")
    assert found[1].value == pytest.approx(3900)


def test_a_level_that_is_far_out_gets_a_warning(saved):
    rows = levels_of("Pr3+", PR).split("\n")
    rows[-2] = str(float(rows[-2]) + 300)
    with pytest.warns(UserWarning, match=f"4 sigma, in line {len(rows) - 1};"):
        irredls.fit("Pr3+", PR, observed=saved("\n".join(rows)), vary="B20")


def test_a_fit_that_does_not_converge_fails(saved, cli, monkeypatch):
    monkeypatch.setattr(least_squares, "MOST_STEPS", 1)
    result = cli(
        "fit", "Ni2+", "B=90", "C=390", "Dq=85", "--observed", str(saved(NICKEL)), "--vary", "B Dq"
    )
    assert (result.status, result.out) == (1, "")
    assert "not converged" in result.err


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (NICKEL, {"vary": "B C Dq alpha"}, "3 observations cannot give 4"),
        (NICKEL + "3T1,30000\n", {}, "3 bands of 3T1, but the model has 2"),
        (NICKEL + "2E,30000\n", {}, "has 2E, but the model has only"),
        (NICKEL, {"vary": "B Ds"}, "stays cubic"),
        (NICKEL, {"vary": "Q7"}, "unknown parameter 'Q7'"),
        (NICKEL, {"vary": "F2"}, "no value to start from"),
        (NICKEL, {"weighted": True}, "uncertainty"),
        ("symmetry,energy,uncertainty\n3T2,1,-1\n3T1,2,1\n", {"weighted": True}, "line 2"),
        ("symmetry,position\n3T2,10800\n", {}, "no column of energies"),
        ("symmetry,energy (kJ/mol)\n3T2,10800\n", {}, "kJ/mol"),
        ("symmetry,energy\n3T2,10,800\n", {}, "more cells"),
        ("symmetry,energy\n3T2,10800-11000\n", {}, "line 2"),
        ("energy,E\n1,2\n", {}, "two columns"),
        ("J,energy\n4,0\n3,1000\n2,2000\n", {}, "need a value for zeta"),
    ],
)
def test_what_is_refused(saved, text, options, cause):
    with pytest.raises(irredls.InputError, match=cause):
        irredls.fit(
            "Ni2+", "B=900 C=3900 Dq=850", observed=saved(text), **{"vary": "B Dq"} | options
        )


def test_uncertainties_of_wavelengths_become_those_of_energies(saved):
    bands = [("3T2", 900, 5), ("3T1", 570, 2), ("3T1", 355, 4)]
    in_nm = "".join(f"{label},{nm},{error}\n" for label, nm, error in bands)
    in_cm = "".join(f"{label},{1e7 / nm},{1e7 * error / nm**2}\n" for label, nm, error in bands)
    first, second = (
        irredls.fit("Ni2+", "B=900 C=3900 Dq=850", observed=saved(text), vary="B Dq", weighted=True)
        for text in (
            f"symmetry,wavelength,uncertainty\n{in_nm}",
            f"symmetry,E,uncertainty\n{in_cm}",
        )
    )
    assert (first.sigma, first[0].value) == pytest.approx((second.sigma, second[0].value))


def test_a_blend_is_the_sum_of_its_lines(saved):
    omegas = {"Omega2": 2.9, "Omega4": 1.5, "Omega6": 1.2}
    rows = irredls.transitions("Er3+", omegas | {"n": 1.5}, preset="carnall-1989")
    text = "level,energy,f\n" + "".join(f"{r.level2},{r.energy2},{r.f}\n" for r in rows[:4])
    energy = (rows[4].energy2 + rows[5].energy2) / 2
    f = sum(row.f * energy / row.energy2 for row in rows[4:6])
    file = saved(f"{text}4S3/2 + 2H11/2,{energy},{f}\n")
    found = irredls.fit("Er3+", "n=1.5", preset="carnall-1989", observed=file)
    assert [row.value for row in found[:3]] == pytest.approx(list(omegas.values()))


def test_in_a_field_j_is_that_of_the_largest_weight(saved):
    rows = [row for row in irredls.spectrum("Ce3+", "zeta=640 B20=-400") if row.J > 3]
    file = saved("J,energy\n" + "".join(f"7/2,{row.energy}\n" for row in rows))
    found = irredls.fit("Ce3+", "zeta=640 B20=-300", observed=file, vary="B20")
    assert [row.value for row in found[:2]] == pytest.approx([-400, 0], abs=1e-4)


def test_a_scale_is_part_of_the_result(saved):
    plain = irredls.fit("O III", "F2=80000 zeta=200", observed=saved(OXYGEN), vary="F2")
    scaled = irredls.fit(
        "O III", "F2=160000 zeta=200", scale=0.5, observed=saved(OXYGEN), vary="F2"
    )
    for column in "value", "error", "start":
        assert scaled[0][column] == pytest.approx(plain[0][column])
