"""Values as other programs print them, and several files at once."""

import json

import pytest

import irredls

DY = ("energies", "Dy3+", "--stevens", "--unit", "meV", "--format", "csv")


@pytest.fixture
def saved(tmp_path):
    def write(text, name="values.txt"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("text", "typed"),
    [
        ("k q B\n2 0 -0.3\n4 -3 0.002\n", "B20=-0.3 B4-3=0.002"),
        ("fit 7\nk;q;B (meV);error\n2;0;-0,3;0,1\n;;;\n4;3;0,002;0\n", "B20=-0.3 B43=0.002"),
        ("| k | q | B(k,q) |\n|--|--|--|\n| 2 | 0 | -0.3 |\n", "B20=-0.3"),
        ("k,q,Re,Im\n2,2,0.1,0.05\n", "B22=0.1 B2-2=0.05"),
        ("B20 = -0.3\nB4m3 = 0.002\n", "B20=-0.3 B4-3=0.002"),
        ("B20 = -0.3\nIB43 = 0.002\n", "B20=-0.3 B4-3=0.002"),
        ("B20 = -0.3\nBx = 7 kOe\nBz = 500 G\n", "B20=-0.3 Bx=0.7 Bz=0.05"),
        ("name,value,unit\nB20,-0.3,meV\nBy,40,mT\n", "B20=-0.3 By=0.04"),
        ("B20 = -0.3\nBz (mT) = 40\n", "B20=-0.3 Bz=0.04"),
        ("written by crystal 3.1\nB20 -0.3\n", "B20=-0.3"),
        ("made by hand 2\nB20=-0.3\n", "B20=-0.3"),
    ],
)
def test_a_file_reads_as_what_is_typed(cli, saved, text, typed):
    assert cli(*DY, "--values", saved(text)).text == cli(*DY, *typed.split()).text


@pytest.mark.parametrize(
    ("text", "wavenumber"),
    [
        ("29979.2458 MHz", 1),
        ("29.9792458GHz", 1),
        ("2.99792458 THz", 100),
        ("0.01 a.u.", 2194.7463136),
        ("0.0100 a.u. = 0.272 eV = 2194.7 cm**-1", 2194.7),
    ],
)
def test_units(text, wavenumber):
    rows = irredls.spectrum("p1", f"zeta={text}", unit="cm-1")
    assert rows[1].energy == pytest.approx(1.5 * wavenumber, rel=1e-9)


def test_units_that_disagree_are_refused(cli):
    assert "do not agree" in cli("energies", "p1", "zeta = 0.272 eV = 2400 cm-1").failure()


def test_a_later_file_overrides_an_earlier_one(cli, saved):
    first, second = saved("B=900\nC=4000\n", "a.txt"), saved("B=800\n", "b.txt")
    done = cli("energies", "d2", "--values", first, "--values", second, "--strict")
    assert "overrides B." in done.text and "12000" in done.text
    assert irredls.spectrum("d2", [first, second]) == irredls.spectrum("d2", "B=800 C=4000")


@pytest.mark.parametrize(
    "job", ["Dy3+ --stevens B20=-0.3", "Pr3+ --preset carnall-1989 --spin-spin"]
)
def test_the_json_of_the_values_keeps_their_options(cli, saved, job):
    file = saved(cli("energies", *job.split(), "--show-values", "--format", "json").text, "v.json")
    assert json.loads(file.read_text())
    again = cli("energies", job.split()[0], "--values", file, "--format", "csv", "--strict")
    assert again.text == cli("energies", *job.split(), "--format", "csv").text


def test_mcphases_factors_are_set_aside(cli, saved):
    job = "energies", "Pr3+", "--preset", "carnall-1989", "--format", "csv"
    done = cli(*job, "--values", saved("#!MODULE=so1ion\nALPHA=-0.021\nBETA=-0.0007\n", "pr.sipf"))
    assert "a Stevens factor" in done.err and done.text == cli(*job).text


def test_trigonal_parameters():
    """Dq alone is the same octahedron, and a₁ of t₂g lies near −2Dσ − 6Dτ for a large Dq."""
    trigonal, usual = (irredls.spectrum("d1", text) for text in ("Dq=1000 Dtau=0", "Dq=1000"))
    assert [(r.symmetry, r.energy) for r in trigonal] == [(r.symmetry, r.energy) for r in usual]
    rows = irredls.spectrum("d1", "Dq=1e7 Dσ=30 Dtau=9", zero="average")
    assert (rows[0].degeneracy, rows[0].energy + 4e7) == (2, pytest.approx(-114, abs=0.01))
    with pytest.raises(irredls.InputError, match="four-fold"):
        irredls.spectrum("d1", "Dq=1000 Ds=5 Dtau=1")


def test_a_limit_with_a_unit(cli):
    job = "energies", "Pr3+", "--preset", "carnall-1989", "--max-energy"
    assert cli(*job, "1eV").text == cli(*job, "8066").text
    assert "give --unit" in cli("energies", "p2", "F2=5", "--max-energy", "1eV").failure()


def test_values_that_cannot_be_meant(cli, saved):
    file = saved("F2;73,018\nF4;52,789\nF6;35,757\nzeta;885,3\n")
    assert "far below zeta" in cli("energies", "Nd3+", "--values", file).err


@pytest.mark.parametrize("job", ["Ti3+ Dq=350 Dt=30 --group Td", "Ce3+ zeta=900 --unit K"])
def test_no_warning_of_what_was_meant(cli, job):
    assert cli("energies", *job.split(), "--strict").status == 0
