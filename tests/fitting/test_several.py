"""Fits of several configurations, and their exact matrices."""

import numpy as np
import pytest

import irredls

OTHERS = ["2p4", "2s 2p3"]
START = {"with_": OTHERS, "radial": "hfr"}


def table_of(rows, file):
    lines = (
        f"{row.configuration},{row.term}{'*' * (row.parity == 'odd')},{row.J},{row.energy}\n"
        for row in rows
    )
    file.write_text("configuration,term,J,energy\n" + "".join(lines))
    return file


def by_name(rows):
    return {row.parameter: row.value for row in rows}


def test_common_factors_are_found_and_the_result_reads_back(cli, tmp_path):
    true = irredls.spectrum("O III", {"Eav@2p4": 3e5}, scale=0.7, **START)
    table, output = table_of(true, tmp_path / "o.csv"), tmp_path / "fit.csv"
    job = "O III", "--with", OTHERS[0], "--with", OTHERS[1]
    assert (
        cli(
            "fit", *job, "--observed", table, "--vary", "Eav F2 G1 interaction", "-o", output
        ).status
        == 0
    )
    again = cli("energies", *job, "--values", output, "--format", "csv", "--strict").rows
    assert [float(row["energy"]) for row in again] == pytest.approx(
        [row.energy for row in true], abs=0.05
    )


def test_each_frees_the_values_separately(tmp_path):
    table = table_of(irredls.spectrum("O III", {"F2@2p4": 7e4}, **START), tmp_path / "o.csv")
    together, each, one = (
        irredls.fit("O III", observed=table, vary=vary, **START)
        for vary in ("F2", "F2@each", "F2@2p4")
    )
    assert together.sigma > 100 and each.sigma < 0.01 and one.sigma < 0.01
    assert by_name(each)["F2(2p,2p)@2p4"] == pytest.approx(7e4)
    assert [sum(row.start is not None for row in own) for own in (together, each, one)] == [3, 3, 1]


def test_a_named_ion_needs_no_start(tmp_path):
    values = {"F2": 6e4, "F4": 4e4, "zeta": 300, "alpha": 50}
    table = table_of(irredls.spectrum("Cr III", values), tmp_path / "cr.csv")
    found = by_name(irredls.fit("Cr III", observed=table, vary="F2 F4 zeta alpha"))
    assert [
        found[name] for name in ("F2(3d,3d)", "F4(3d,3d)", "zeta(3d)", "alpha(3d)")
    ] == pytest.approx(list(values.values()))
    assert sum(row.start is not None for row in irredls.fit("Cr III", observed=table)) == 3


def test_a_fits_table_stands_beside_a_bare_separation(cli, tmp_path):
    (file := tmp_path / "fit.csv").write_text("parameter,value,unit\nzeta(3p),11.5,cm-1\n")
    rows = cli(
        "lines", "Na", "--with", "3p", "--values", file, "separation=16956", "--format", "csv"
    ).rows
    assert float(rows[0]["photon"]) == 16956


@pytest.mark.parametrize("coupling", ["LSJ", "jK"])
def test_exact_matrices_have_the_numeric_levels(coupling):
    others = ["2p5 4p", "2p6"]
    values = by_name(irredls.radial("Ne 2p5 3p", with_=others))
    found = []
    for matrix in irredls.energies("2p5 3p", with_=others, coupling=coupling).values():
        numbers = matrix.subs({symbol: values[symbol.name] for symbol in matrix.free_symbols})
        found += np.linalg.eigvalsh(np.array(numbers, float)).tolist()
    rows = irredls.spectrum("Ne 2p5 3p", with_=others, radial="hfr", zero="average")
    assert sorted(found) == pytest.approx([row.energy for row in rows], abs=1e-4)


def test_the_two_by_two_matrix_of_beryllium():
    """⟨2s² ¹S|H|2p² ¹S⟩ is G¹/√3 in size: Condon and Shortley, chapter 15."""
    matrix = irredls.energies("2s2", with_="2p2")["1S", "even"]
    assert str(matrix[0, 1] ** 2) == "G1(2s,2p)@2s2@2p2**2/3"


def test_without_zeta_the_terms_are_those_of_ci():
    """With F⁰ = 0, each pair has the mean −2F²/25 within 2p, and −G¹/6 between 2s and 2p."""
    F2, G1, s, p = 0.24, 0.33, -1.0, -0.6
    given = {"I(2s,2s)": s, "I(2p,2p)": p, "F2(2p,2p)": F2, "G1(2s,2p)": G1}
    given |= dict.fromkeys(("F0(2s,2s)", "F0(2s,2p)", "F0(2p,2p)"), 0)
    expected = [
        row.energy
        for term in ("3Pe", "1De", "1Se")
        for row in irredls.ci("2s2 2p2", given, active="2s 2p", term=term)
    ]
    means = {
        "Eav@2s2.2p2": 2 * s + 2 * p - 2 * F2 / 25 - 4 * G1 / 6,
        "Eav@2p4": 4 * p - 12 * F2 / 25,
    }
    rows = irredls.spectrum("2s2 2p2", {"F2": F2, "G1": G1} | means, with_="2p4", zero="average")
    assert [float(row.energy) for row in rows] == pytest.approx(sorted(expected))
