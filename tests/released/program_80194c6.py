"""A user's program against release 80194c6. It calls every function, keyword and command.

With --save, that release wrote the tables, the files of values and the pickles that it reads.
"""

import contextlib
import inspect
import io
import pickle
import runpy
import shlex
import shutil
import sys
import warnings
from pathlib import Path

import irredls
from irredls.cli.main import run

warnings.simplefilter("ignore")
SAVED = Path(shutil.copytree(Path(__file__).parent / "80194c6", "saved"))
USED = set()
RESULTS = {}
SHARED = {"convention": "nielson-koster", "force": True}
VALUES = {"unit": "cm-1", "scale": 0.9, "spin_spin": True, "parameters": "slater", **SHARED}
PRESET = {"preset": "carnall-1989", **VALUES}
CERIUM = "B20=5.6 B40=-0.2 B43=6.2"


def call(name, *arguments, **keywords):
    USED.update((name, keyword) for keyword in keywords)
    RESULTS[f"{name} {len(RESULTS)}"] = result = getattr(irredls, name)(*arguments, **keywords)
    return result


def rounded(value):
    return f"{value:z.6g}" if isinstance(value, float) else value


def show(rows, columns):
    for row in rows[:5]:
        print(*(rounded(row[column]) for column in columns.split()))


def command(line, columns=None):
    """Its status, and the first rows and columns of the CSV that it writes."""
    Path("out.csv").unlink(missing_ok=True)
    with contextlib.redirect_stderr(io.StringIO()):
        status = run(shlex.split(line if " -o " in line else f"{line} -o out.csv"))
    print("$", line, "->", status)
    for text in Path("out.csv").read_text().splitlines()[:6] if columns else ():
        cells = text.split(",")[:columns]
        print(*(rounded(float(x)) if x.lstrip("-")[:1].isdigit() and "." in x[:9] and " " not in x else x for x in cells))  # fmt: skip


if "--save" in sys.argv:
    for line in (
        "decompose d2 --orbitals real --states all -o table-real.csv",
        "decompose '2p5 3s' --coupling jK -o table-jk.json",
        "decompose '2p 3p' --coupling J1J2 -o table-j1j2.csv",
        "decompose '2p 3d' --coupling LK -o table-lk.csv",
        "energies Pr3+ --preset carnall-1989-laf3 --spin-spin --show-values -o values-shown.csv",
        "energies Pr3+ --preset carnall-1989-laf3 B43=5+7j --show-values -o values-shown.json",
        "energies Pr3+ --stevens B20=0.5 B4-3=0.1 --unit meV --show-values -o values-stevens.csv",
        f"fit Pr3+ --preset carnall-1989 --observed {SAVED}/levels.csv --vary zeta -o values-fit.csv",
        f"fit Pr3+ --preset carnall-1989 --observed {SAVED}/levels.csv --vary F2 -o values-fit.json",
    ):
        assert run(shlex.split(line.replace("-o ", f"-o {SAVED}/"))) == 0

# All that the release before it offered is in its program.
if "--complete" in sys.argv:
    sys.argv.remove("--complete")
    with contextlib.redirect_stdout(io.StringIO()):
        USED |= runpy.run_path(str(Path(__file__).with_name("program_4c02da6.py")))["USED"]
    sys.argv.append("--complete")

[term] = call("decompose", "p2", term="1D", orbitals="real", states="all")
print(term.states[1], term.states[1].irrep, term.states[1].nelec, term.states[1].to_pyscf().shape)
print(term.states[0].overlap(term.states[1]), call("determinants", "p1", orbitals="real"))
print([(level.symbol, str(level.J)) for level in call("decompose", "2p5 3s", coupling="jK")])
print(call("levels", "2p5 3s", coupling="J1J2"))
show(call("recouple", "2p 3p", coupling="LK"), "J term pair_term coefficient")
print(call("energies", "2p5 3s", coupling="jK"))
show(call("ground", "Dy3+"), "spin_only theta2 theta4 theta6")
doublets = call("spectrum", "Ce3+", CERIUM, stevens=True, g_tensor=True, lowest=2, unit="meV")
show(doublets, "energy degeneracy g1 g2 g3 theta phi")
show(call("spectrum", "2p5 3s", {"G1": 2230, "zeta": 517}, coupling="best"), "level energy g")
show(call("spectrum", "Pr3+", SAVED / "values-lines.txt"), "level energy")
show(call("lines", "2p2", with_="2p 3s", term="3P", coupling="LS"), "term term2 coefficient")
rates = call("lines", "Pr3+", {"quadrupole": 1.1}, multipole="E2", term="3P", **PRESET)
show(rates, "level energy level2 energy2 multipole strength wavelength gf A")
show(call("lines", "1s", {"separation": 82303, "dipole": 1.29}, with_="2p"), "J2 wavelength gf A")
chi = call("susceptibility", "Pr3+", {"B40": 500}, temperatures=[2, 300], group="Oh", **PRESET)
show(chi, "T chi chiT moment")
show(call("susceptibility", "Ce3+", CERIUM, stevens=True, temperatures="5:15:5"), "T chiT")
fitted = call("fit", "Pr3+", observed=SAVED / "levels.csv", vary="zeta F2", weighted=True, **PRESET)
show(fitted[:3], "parameter value unit error start")
print(rounded(fitted.sigma), fitted.observations)
options = {"residuals": True, "group": "Oh", "stevens": False, "vary": ["B", "Dq"]}
bands = call("fit", "Ni2+", "B=900 C=3900 Dq=850", observed=SAVED / "bands.csv", **options)
show(bands, "level observed calculated residual")
show(call("ci", "Be", with_="2p2", radial="hydrogenic", lowest=1), "term energy configuration")
curves = call("tanabe_sugano", "d3", "B=900 C=4000", term="4T2", max_energy=50, unit="K", scale=1)
show(curves[-2:], "symmetry order 10Dq/B E/B")
RESULTS["Hamiltonian"] = irredls.Hamiltonian("d8", SAVED / "nickel.txt", term=["3T2", "3T1"])
print(RESULTS["Hamiltonian"].energies({"Dq": 900}).round(4).tolist())
print(chi.notes[-1], chi.to_markdown(caption="x").count("\n"), "<table" in chi.to_html())
print(len(irredls.plot("susceptibility", "Ce3+", values={"zeta": 640}, temperatures=[5, 9]).axes))

for table in sorted(SAVED.glob("table-*")):
    print(table.name, *irredls.verify(table, convention="standard"))
for file in sorted(SAVED.glob("values-*")):
    print(file.name, rounded(irredls.spectrum("Pr3+", file, unit="cm-1")[-1].energy))

if "--save" in sys.argv:
    (SAVED / "results.pickle").write_bytes(pickle.dumps(RESULTS))
for name, saved in pickle.loads((SAVED / "results.pickle").read_bytes()).items():
    if name == "Hamiltonian":
        print(name, saved.parameters, saved.energies().round(4).tolist())
    elif hasattr(saved, "to_pandas"):  # Its table is made again from the call that it holds.
        print(name, len(saved), len(saved.to_pandas()), "tab:x" in saved.to_latex(label="tab:x"))

for line, columns in {
    "decompose p2 --orbitals real --states all": 12,
    "expand 2p2 --determinant 2px+,2py+": 9,
    "levels '2p5 3p' --coupling jK": 7,
    "recouple '2p 3p' --coupling J1J2 --term 3P": 9,
    "energies Ce3+ --stevens B20=5.6 B43=6.2 --unit meV --g-tensor --lowest 2 --strict": 6,
    "energies Ce3+ zeta=640 Bx=1 By=2 Bz=3 --quiet": 6,
    "energies Pr3+ --preset carnall-1989 --show-values": 5,
    "lines Na --with 3p --multipole E1 --coupling LSJ --term 2P": 13,
    "lines Pr3+ quadrupole=1 --preset carnall-1989 --scale 0.9 --unit eV --multipole E2": 13,
    "lines 2p2 --set F_2=3300 zeta=200 --parameters condon-shortley --spin-spin --show-values": 5,
    f"susceptibility Ni2+ --values {SAVED}/nickel.txt --temperatures 2,300 --group Oh": 5,
    "susceptibility Gd3+ --stevens --temperatures 300 --jobs 1 --force": 5,
    "transitions Pr3+ --preset carnall-1989 --show-values": 5,
    f"fit Pr3+ --preset carnall-1989 --observed {SAVED}/levels.csv --vary zeta --weighted": 3,
    f"fit d8 B=900 C=3900 Dq=850 --observed {SAVED}/bands.csv --vary Dq --residuals --group Oh": 4,
    "ci Be --with 2p2 --radial hydrogenic --lowest 1 --unit eV": 5,
    "ci 2p2 'I(2p,2p)=-1' F0=0.5 F2=0.25 --show-values": 2,
    "plot susceptibility Ce3+ zeta=640 --temperatures 2,9 --size 3in --strict --quiet -o x.svg": 0,
    "plot levels Ce3+ --stevens B40=1 --group Oh --lowest 2 --jobs 1 -o y.svg": 0,
}.items():
    command(line, columns)

if "--complete" in sys.argv:  # Only the release itself has no further keywords.
    for name in irredls.__all__:
        if inspect.isfunction(function := getattr(irredls, name)):
            for keyword in inspect.signature(function).parameters.values():
                assert keyword.kind != keyword.KEYWORD_ONLY or (name, keyword.name) in USED, keyword
