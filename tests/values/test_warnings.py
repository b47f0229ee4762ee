"""Warnings and remarks, and the names and options that once passed in silence."""

import json
import shlex

import pytest

import irredls


def run(cli, job):
    return cli(*shlex.split(job))


def energies(cli, job):
    return [float(row["energy"]) for row in run(cli, f"energies {job} --format csv").rows]


@pytest.mark.parametrize(
    ("job", "warning"),
    [
        ("levels 4F", "could be a term"),
        ("levels 3D1", "could be a term"),
        ("energies d3 A=5 B=900 C=4000", "No effect here: A."),
        ("energies d9 F2=5 zeta=800", "No effect here: F2."),
        ("energies f1 alpha=5 zeta=800", "No effect here: alpha."),
        ("energies Tm3+ --preset carnall-1989 T3=40", "No effect here: T3."),
        ("energies d1 zeta=5 --scale 0.8", "--scale has no effect"),
        ("energies d2 B=1 C=4 --parameters racah", "--parameters has no effect"),
        ("energies d2 B=1 C=4 --spin-spin", "Spin-spin has no effect"),
        ("energies d2 --spin-spin", "Spin-spin has no effect"),
        ("energies s1 --parameters condon-shortley", "--parameters has no effect"),
        ("transitions Ce3+ zeta=640 n=1.5", "No effect here: n"),
        ("terms d2 --convention paper", "--convention paper has no effect"),
        ("ground Fe --convention nielson-koster", "has no effect"),
        ("microstates p2 --convention paper", "has no effect"),
        ("decompose p2 --coupling jj --convention paper", "has no effect"),
        ("decompose s2 --states all", "--states all has no effect"),
        ("decompose p2 --labels --format csv", "--labels has no effect"),
        ("levels p2 --count --coupling jj", "--coupling has no effect"),
        ("plot tanabe-sugano d2 --format csv --size 3in", "--size has no effect"),
    ],
)
def test_a_warning_comes_last_on_stderr_and_strict_refuses(cli, job, warning):
    result = run(cli, job)
    assert warning not in result.text
    assert result.err.splitlines()[-1].startswith("irredls: warning: ") and warning in result.err
    assert warning in run(cli, f"{job} --strict").failure()


def test_strict_leaves_the_output_file_alone(cli, tmp_path):
    (path := tmp_path / "t.tex").write_text("old")
    cli("levels", "4F", "--strict", "-o", path).failure()
    assert path.read_text() == "old"


def test_remarks_stand_under_the_table_and_the_unit_in_its_heading(cli):
    job = "energies Nd3+ --preset carnall-1989-laf3 --max-energy 600 --strict"
    table, remarks = run(cli, job).text.split("\n\n")
    assert "energy/cm⁻¹" in table and "Carnall" in remarks and remarks.count("\n") <= 3
    assert run(cli, f"{job} --quiet").text == table + "\n"
    assert run(cli, f"{job} --quiet --format csv").err == ""
    notes = json.loads(run(cli, "energies Ce3+ --preset carnall-1989 G1=1 --format json").text)[
        "notes"
    ]
    assert all(any(text in note for note in notes) for text in ("Carnall", "No effect", "cm-1"))


FIELD = "f3 F2=73018 F4=52789 F6=35757 zeta=885"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (f"{FIELD} B₀²=300 B_0^4=200 B(4,3)=90", f"{FIELD} B20=300 B40=200 B43=90"),
        (f"{FIELD} B43=9 B22=70 S22=30", f"{FIELD} B43=9 B22=70+30j"),
        (f"""{FIELD} B43=9 "B22'=30" B21S=5""", f"{FIELD} B43=9 B22=30j B21=5j"),
        (f"{FIELD} C20=300 C21=70+30j", f"{FIELD} B20=300 B21=70+30j"),
        (f"{FIELD} L21=70 L21S=30 L22S=50 L43=8", f"{FIELD} B21=-70+30j B22=-50j B43=-8"),
        (f"{FIELD} MTOT=2 PTOT=200", f"{FIELD} M0=2 M4=0.62 P2=200"),
        ("d3 B=700 C=4.5*B", "d3 B=700 C=3150"),
        ("d3 B=700 C/B=4.5", "d3 B=700 C=3150"),
        ("3p5 4p F2=4438 G0=693 G2=1041", "3p5 4p F2(3p,4p)=4438 G0=693 G2=1041"),
        ("d7 B=730 C=3300 Dq=320 --group Td", "d7 B=730 C=3300 Dq=-320"),
        ("d7 B=730 C=3300 Dq=-320 --group Oh", "d7 B=730 C=3300 Dq=-320"),
    ],
)
def test_other_spellings(cli, typed, meant):
    assert energies(cli, f"{typed} --strict") == pytest.approx(energies(cli, meant), abs=1e-6)


def test_a_group_makes_the_field_cubic(cli):
    cobalt = irredls.spectrum("Co2+", "B=730 C=3300 Dq=320", group="Td")
    assert [(row.symmetry, row.energy) for row in cobalt[:2]] == [("4A2", 0), ("4T2", 3200)]
    erbium = irredls.spectrum("Er3+", "B40=-1900 B60=650", preset="carnall-1989", group="Oh")
    assert [(row.symmetry, round(row.energy, 1)) for row in erbium[:5]] == [
        ("G7", 0), ("G8", 92.6), ("G6", 102.0), ("G8", 564.7), ("G8", 639.6)
    ]  # fmt: skip
    assert "⁴A₂g" in run(cli, "energies d7 B=730 C=3300 Dq=-320 --group Oh").text


@pytest.mark.parametrize(
    "job",
    [
        "Nd3+ --preset carnall-1989-laf3 --spin-spin --scale 0.9 L21=50 L21S=20 B43=1+2j",
        "d3 F2=1400 F4=110 lambda=90 Dq=900 --group Td --parameters condon-shortley",
        "2p5 3d1 F2=5eV G1=4eV G3=0.5*G1 zeta_2p=4eV zeta_3d=30meV --unit eV",
    ],
)
def test_shown_values_read_back(cli, tmp_path, job):
    assert run(cli, f"energies {job} --show-values -o {tmp_path}/v.csv").status == 0
    configuration = " ".join(word for word in job.split()[:2] if not set(word) & set("=-"))
    again = energies(cli, f"{configuration} --values {tmp_path}/v.csv --strict")
    assert again == pytest.approx(energies(cli, job), abs=1e-6)


def test_shown_values_name_their_sources(cli, tmp_path):
    (path := tmp_path / "v.txt").write_text("# Nd\nzeta = 0.11 eV\n")
    job = f"energies Nd3+ --preset carnall-1989 --values {path} M0=2 --show-values --format csv"
    rows = {row["parameter"]: (float(row["value"]), row["source"]) for row in run(cli, job).rows}
    assert rows["zeta"] == (pytest.approx(887.2098), f"{path}, line 2")
    assert [rows[name] for name in ("F2", "M0", "M2")] == [
        (73018, "carnall-1989"), (2, "typed"), (1.12, "tied")
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("job", "warning"),
    [
        ("energies d2 B=1 C=4 --max-energy 1e9", "--max-energy has no effect"),
        ("energies d1 B20=100 --group Oh", "this field is not cubic"),
        ("transitions Er3+ --preset carnall-1989 --from 2H9/2", "at 24503"),
        ("transitions 'O III' F2=83600 zeta=205 Omega2=0 Omega4=0 Omega6=0 n=1", "no quadrupole"),
        ("ci Be --active 2p", '--active "2s 2p"'),
        ("ci '1s(2,i)2s(2,*)' --active '1s 2s 2p' --count", '--active "2s 2p"'),
        ("ci Be --with 2p2 --excitations 1", "drops what --with adds: 1s2 2p2"),
        ("ci Be --with 2p2 --excitations 2", "--excitations has no effect"),
        ("ci Be --with 2p2 --active '2s 2p'", "--with has no effect"),
        ("ci 2p2 I(2p,2p)=1 F0=1 F2=1 --term 3P G1=1", "No effect here: G1"),
        ("ci Li --with 3s --radial screened", "charges of its own"),
        ("ci '1s 2s' --Z 2 --radial screened", "1s2 has a lower 1S"),
    ],
)
def test_more_is_said_than_the_table_shows(cli, job, warning):
    assert warning in run(cli, job).err and warning in run(cli, f"{job} --strict").failure()


def test_the_core_counts_where_all_its_integrals_are_given():
    """For 1s² 2s, E = 2 I(1s) + F⁰(1s,1s) + I(2s) + 2 F⁰(1s,2s) − G⁰(1s,2s)."""
    core = {"I(1s,1s)": -4, "F0(1s,1s)": 1.5, "F0(1s,2s)": 0.25, "G0(1s,2s)": 0.125}
    with pytest.warns(UserWarning, match="its energy and its field are added"):
        assert irredls.ci("Li", core | {"I(2s,2s)": -1})[0].energy == -8 + 1.5 - 1 + 0.5 - 0.125
    with pytest.warns(UserWarning, match=r"No effect here: I\(1s,1s\)"):
        assert irredls.ci("Li", {"I(1s,1s)": -4, "I(2s,2s)": -1})[0].energy == -1
