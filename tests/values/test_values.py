"""Parameters as papers and other programs print them."""

import io
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import irredls
from irredls.values.numbers import parse_value

RACAH = {"B": 918, "C": 3850}
NEODYMIUM = {"F2": 73018, "F4": 52789, "F6": 35757, "zeta": 885.3}
# Carnall, Goodman, Rajnak and Rana, J. Chem. Phys. 90, 3443 (1989).
THULIUM = "F2=100134 F4=69613 F6=55975 zeta=2636 alpha=17.26 beta=-624.5 gamma=1820"
TABLE = "ion,electrons,F2,F4,F6,zeta\nCe,1,,,,647.3\nPr,2,68878,50347,32901,751.7\nNd,3,73018,52789,35757,885.3\n"


def energies(cli, *arguments):
    return [float(row["energy"]) for row in cli("energies", *arguments, "--format", "csv").rows]


def notes(cli, *arguments):
    result = cli("energies", *arguments, "--format", "csv")
    assert result.rows
    return result.err


@pytest.mark.parametrize(
    "words",
    [
        ["--set", "B=918", "--set", "C=3850"],
        ["--set", "B=918, C=3850"],
        ["B=918", "C=3850"],
        ["B", "=", "918;", "c=3850"],
        ["B=918", "--set", "C=3850", "--set", "B=918.0"],
        ["F_2=1468", "F₄=110"],
        ["F^2=71932", "F⁴=48510"],
        ["F(2)=71932", "F(4)=48510"],
        ["F2dd=71932", "F4_dd=48510", "--parameters", "condon-shortley"],
        ["B=1147.5", "C=4812.5", "--scale", "0.8"],
        ["B=1147.5*0.8", "C=[3850(12)]", "F6=3", "A=1.0D+04"],
    ],
)
def test_ways_of_giving_the_same_values(cli, words):
    """⁴P lies 15 B above ⁴F, and ²G 4 B + 3 C."""
    assert energies(cli, "d3", *words)[:3] == [0, 15 * 918, 4 * 918 + 3 * 3850]


@pytest.mark.parametrize(
    ("text", "value"),
    [("12.234*0.8", "9.7872"), ("73018(19)", 73018), ("[400]", 400), ("1.0D+04", 10000), ("−593", -593),
     ("885,3", "885.3"), ("73 018", 73018), ("1,234.5", "1234.5"), ("2/3", "2/3"), ("1.5×10⁴", 15000), ("21.34 ± 0.14", "21.34")],
)  # fmt: skip
def test_numbers_as_papers_print_them(text, value):
    assert parse_value(text)[0] == Fraction(value)


@given(st.text("0123456789.,+-*/()[]ejdK _", max_size=14))
def test_any_text_is_a_number_or_is_refused(text):
    try:
        assert abs(parse_value(text)[0]) <= 10**150
    except irredls.InputError as error:
        assert "\n" not in str(error)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("F2=73,018", "73018 or 73.018"),
        ("F2=(593)", "593 or -593"),
        ("F2=1e308", "too large"),
        ("F2=1/0", "divides by zero"),
        ("F2=9**9**9", "not a number"),
        ("F2=__import__('os')", "not a number"),
        ("F2=1+2j F4=1", "must be real"),
        ("U=5", "U = F0"),
        ("J=0.9", "(F2 + F4)/14"),
        ("B=900 F4=3", "two families"),
        ("F2=1 F4=1 banana=2", "its parameters are F0 F2 F4 zeta alpha"),
        ("F2=9eV F4=5", "--unit"),
        ("F2=9eV F4=5Ry", "Ry and eV"),
        ("F2=9 F4=5 --unit furlong", "not a unit"),
        ("F2=9 F4=5 --scale -1", "--scale"),
        ("F2=9 F4=5 zeta=1 lambda=1", "set twice"),
    ],
)
def test_values_that_are_refused(cli, words, cause):
    assert cause in cli("energies", "d2", *words.split()).failure()


def test_racahs_family_covers_its_own_subshell_alone():
    outer = {"F2(2p,3d)": 6.5, "G1pd": 4.8, "G3_dp": 2.7, "zeta_2p": 5.7, "xi3d": 0.05}
    slater = irredls.spectrum(
        "2p5 3d2", {"F2dd": 49 * (0.1 + 0.5 / 7), "F4dd": 12.6 * 0.5, **outer}
    )
    racah = irredls.spectrum("2p5 3d2", {"B": 0.1, "C": 0.5, **outer})
    assert [x.energy for x in racah] == pytest.approx([x.energy for x in slater], abs=1e-9)


def test_racahs_parameters_of_f_and_greek_names(cli):
    assert energies(cli, "f2", "E^1=1", "E2=0", "E3=0", "α=0", "β=0", "γ=0")[-1] == 9
    assert energies(cli, "C", "--set", "F2=42000", "ζ=30") == energies(
        cli, "2p2 F2=42000 zeta2p=30"
    )


def test_units(cli):
    """CODATA 2022: 1 eV is 8065.543937 cm⁻¹ and 11604.51812 K, and 1 Eh is 27.211386246 eV."""
    for value, unit, expected in [
        ("1eV", "cm-1", 8065.543937),
        ("1 eV", "K", 11604.51812),
        ("1Eh", "meV", 27211.386246),
        ("2Ry", "hartree", 1),
    ]:
        assert energies(cli, "p2", f"F2={value}", "--unit", unit)[1] == pytest.approx(
            0.24 * expected, rel=1e-9
        )
    assert "in eV" in notes(cli, "p2", "F2=12.2eV") and "kelvin" in notes(cli, "p2", "F2=3K")


def test_lambda_is_that_of_hunds_term(cli):
    assert energies(cli, "Co2+", "B=971", "C=4366", "lambda=-178") == energies(
        cli, "Co2+", "B=971", "C=4366", "zeta=534"
    )
    assert "= -3 lambda" in notes(cli, "Co2+", "B=971", "C=4366", "λ=-178")
    assert "no lambda" in cli("energies", "d5", "B=1", "C=4", "lambda=1").failure()


@pytest.mark.parametrize(
    ("job", "note"),
    [
        ("Ce3+ F2=0 zeta=647", "No effect here: F2"),
        ("2p5 3d10 F2(2p,3d)=6 zeta=5", "No effect here: F2(2p,3d)"),
        ("Pr3+ F2=305.4 F4=46.28 F6=4.435 zeta=729.5", "look like F_k"),
        ("Pr3+ F_2=68878 F_4=50347 F_6=32901", "if these are F^k"),
        ("Co2+ B=971 C=4366 zeta=-178", "give lambda"),
    ],
)
def test_likely_slips_get_a_note(cli, job, note):
    assert note in notes(cli, *job.split())


def test_levels_of_one_name_are_told_apart_and_pointed_to(cli):
    names = [row["level"] for row in cli("energies", "Tm3+", THULIUM, "--format", "csv").rows]
    assert len(set(names)) == 13 and {"3P_2", "3P_2'"} < set(names)
    assert "³P₂′" in cli("energies", "Tm3+", THULIUM).text
    empty = cli("energies", "Tm3+", THULIUM, "--term", "1D2", "--format", "csv")
    assert not empty.rows and "3P_2 at" in empty.err and "3P_2' at" in empty.err
    lines = cli("transitions", "Tm3+", THULIUM, "--format", "csv").rows
    assert [lines[0]["level"]] + [row["level2"] for row in lines] == names


FILES = {
    "lines.txt": "# Nd in LaF3\nF2 = 73018  # cm-1\nF4=52789\n\nF6: 35757\nζ = 885.3\n",
    "flat.json": '{"F2": 73018, "F4": "52789", "F6": 35757, "zeta": 885.3, "source": "a paper"}',
    "ions.json": '{"Pr3+": {"F2": 1}, "Nd3+": {"F2": 73018, "F4": 52789, "F6": 35757, "zeta": 885.3}}',
    "records.json": '[{"ion": "Ce", "zeta": 1}, {"ion": "Nd", "F2": 73018, "F4": 52789, "F6": 35757, "zeta": 885.3}]',
    "ions.toml": 'F2 = 73_018\n["Nd3+"]\nF4 = 52789\nF6 = 35757\nzeta = 885.3\n[Ce]\nzeta = 1\n',
    "rows.csv": TABLE,
    "excel.csv": "My table;;\r\n;;\r\n" + TABLE.replace(",", ";").replace(".", ",").upper(),
    "columns.tsv": "\tPr³⁺\tNd³⁺\nF² (cm-1)\t1\t73018\nF⁴ (cm-1)\t\t52789\nF⁶ (cm-1)\t\t35757\nζ (cm-1)\t2\t885,3\n",
    "two.csv": "name,value,error\nF2(4f,4f),73018,19\nF4,52789,94\nF6,35757,42\nzeta,885.3,1\n",
    "spaces.dat": "F2   73018\nF4   52789\nF6   35757\nzeta 885.3\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", FILES)
@pytest.mark.filterwarnings("ignore:Set aside", "ignore:The file's")
def test_a_file_reads_like_the_clean_values(tmp_path, name, encoding):
    (tmp_path / name).write_text(FILES[name], encoding)
    assert irredls.spectrum("Nd3+", tmp_path / name) == irredls.spectrum("Nd3+", NEODYMIUM)


def test_a_file_is_overridden_and_its_other_entries_are_named(cli, tmp_path):
    (path := tmp_path / "t.csv").write_text(TABLE)
    assert energies(cli, "Ce3+", "--values", path, "zeta=2") == [0, 7]
    assert all(
        x in notes(cli, "Ce3+", "--values", path) for x in ("names no charge", "'electrons'")
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("F2 = 1\nF4 = 2\nF2 = 3", "line 3: F2 is set twice"),
        ('{"F2": 1, "F2": 3}', "set twice"),
        ("F2 = 1\nF4 = abc", "line 2: F4 = 'abc' is not a number"),
        ("F2 = 1\nF4 7", "line 2"),
        ("F2\t73,018\nF4\t52,789", "73018 or 73.018"),
        ("F2;73.018\nzeta;885,3", "decimal commas"),
        ("ion,F2,zeta\nNd,1,885,3", "line 2 has more cells"),
        ("F2,F4\n1,2\n3,4", "line 3 has a second set"),
        ("ion,F2\nPr3+,1\nNd2+,2", "no values for Nd3+"),
        ('{"F2": 1', "damaged at line 1"),
        ("", "empty"),
        ("just words", "no parameter"),
        pytest.param("F2 = 1\n" * 200_000, "1 MB", id="large"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(cli, tmp_path, text, cause):
    (path := tmp_path / "v.txt").write_text(text)
    assert cause in cli("energies", "Nd3+", "--values", path).failure()


def test_values_from_stdin(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"B = 918\nC = 3850\n")))
    assert energies(cli, "d3", "--values", "-") == [x.energy for x in irredls.spectrum("d3", RACAH)]


def test_a_diagram_of_terms_in_a_journals_column():
    figure = irredls.plot("levels", "d3", values=RACAH, unit="cm-1", size="8.6x7cm")
    [axes] = figure.axes
    assert len(axes.texts) == 8 and "cm$^{-1}$" in axes.get_ylabel()
    assert figure.get_size_inches() * 2.54 == pytest.approx([8.6, 7])
    assert irredls.plot("scaling", max_l=4, size=3).get_size_inches()[0] == 3


def test_python_warns_of_a_slip_and_not_of_a_source(recwarn):
    irredls.spectrum("Ce3+", preset="carnall-1989-laf3")
    assert not recwarn
    with pytest.warns(UserWarning, match="look like F_k"):
        irredls.spectrum("f2", {"F2": 305.4, "F4": 46.28, "F6": 4.435})
