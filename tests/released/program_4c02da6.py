"""A user's program against release 4c02da6. It calls every function, keyword and command."""

import inspect
import json
import subprocess
import sys
import warnings
from pathlib import Path

import irredls

warnings.simplefilter("ignore")
SAVED = Path(__file__).parent / "4c02da6"
USED = set()


def call(name, *arguments, **keywords):
    USED.update((name, keyword) for keyword in keywords)
    return getattr(irredls, name)(*arguments, **keywords)


def rounded(value):
    return round(value, 4) + 0.0 if isinstance(value, float) else value


def show(rows, *columns):
    for row in rows[:6]:
        print(*(rounded(row[column]) for column in columns))


def command(line, columns=None):
    done = subprocess.run(
        [sys.executable, "-m", "irredls", *line.split()], capture_output=True, encoding="utf-8"
    )
    print("$", line.replace(str(SAVED), "."), "->", done.returncode)
    for text in done.stdout.splitlines()[:8]:
        cells = text.split(",")[:columns]
        print(*(f"{float(x):.4f}" if x.replace(".", "", 1).isdigit() else x for x in cells))


SHARED = {"convention": "nielson-koster", "force": True}
RUBY = {"B": 640, "C": 3250, "Dq": 1810}

show(call("ground", "Nd3+", **SHARED), "configuration", "term", "L", "S", "J", "g", "moment")
print(call("terms", "d2", group="Td", **SHARED), call("terms", "t2g2"))
print(call("multiplicities", "p2", force=True))
show(call("microstates", "p2", force=True), "ML", "MS", "determinant")
print(call("levels", "d2", term="3F", coupling="LSJ", **SHARED))
show(call("levels", "d2", count=True), "J", "count")
show(call("estimate", "f7", force=True), "l", "n", "dimension", "irreps", "estimate")
[term] = call(
    "decompose", "d3", term="2D2", states="all", coupling="LS", method="deflation", **SHARED
)
print(
    term.symbol, term.index, term.labels, term.seniority, term.states[3], term.states[0].to_sympy()
)
print(term.states[0].occupations(), term.states[0].to_numpy().shape, term.states[0].determinants[0])
print([(level.subshells, str(level.J)) for level in call("decompose", "p2", coupling="jj")])
print(call("determinants", "p1", coupling="jj", force=True))
show(call("expand", "d2", "2+ -1-", term="3F", **SHARED), "term", "ML", "coefficient", "weight")
show(call("recouple", "p2", term="3P", **SHARED), "J", "subshells", "coefficient")
print(call("cfp", "d3", term="4F", **SHARED))
show(call("reduced", "d2", operator="U2", term="3F", **SHARED), "term2", "coefficient")
print(
    call(
        "energies",
        "d2",
        parameters="racah",
        term="3F",
        coupling="LSJ",
        zero="average",
        operator="M0",
        spin_spin=True,
        **SHARED,
    )
)
levels = call(
    "spectrum",
    "Nd3+",
    {"zeta": 880},
    unit="meV",
    scale=0.9,
    preset="carnall-1989",
    spin_spin=True,
    parameters="slater",
    term="4I",
    coupling="LSJ",
    zero="lowest",
    max_energy=900,
    **SHARED,
)
show(levels, "J", "order", "energy", "g", "term", "index", "weight", "composition", "level")
print(list(levels.to_pandas().columns)[:11], "tabular" in levels.to_latex(style="booktabs"))
show(call("spectrum", "d3", RUBY, group="Oh"), "symmetry", "order", "degeneracy", "energy", "eg")
lines = call(
    "transitions",
    "Er3+",
    {"Omega2": 2.9, "Omega4": 1.5, "Omega6": 1.2, "n": 1.5},
    unit="cm-1",
    scale=1,
    preset="carnall-1989",
    spin_spin=False,
    from_="4S_3/2",
    to="4I_15/2",
    all=False,
    parameters="slater",
    **SHARED,
)
show(lines, "level", "level2", "U2", "U4", "U6", "M1", "wavelength", "A_ED", "branching")
print(call("ci", "2s2", with_="2p2", term="1S", **SHARED))
show(call("ci", "C", active="2s 2p 3s", excitations=2, count=True), "term", "parity", "states")
show(call("ci", "1s2 2s2", with_="2p2", radial="hydrogenic", Z=4, unit="eV"), "term", "energy")
show(call("ci", "2p2", "I(2p,2p)=-1 F0=0.5 F2=0.25", scale=0.5), "term", "energy", "excitation")
hamiltonian = irredls.Hamiltonian("d3", RUBY, convention="standard", force=True)
print(hamiltonian.parameters, hamiltonian.energies({"Dq": 1700})[:4].round(4).tolist())
print(
    hamiltonian.gradient()[1].round(4).tolist(), hamiltonian.matrix().shape, hamiltonian.basis[:3]
)
print(len(call("tables", "written", format="csv", convention="paper", book=False)))
figure = call("plot", "levels", "d3", output="d3.svg", size="8.6cm", values=RUBY, **SHARED)
print(round(figure.get_size_inches()[0], 3), Path("d3.svg").exists())
for name in "rectangles", "histogram", "tanabe-sugano":
    print(name, len(irredls.plot(name, "d2").axes) > 0)
print(len(irredls.plot("scaling", electrons=[2], max_l=4).axes))

for table in sorted(SAVED.glob("table-*")):
    print(table.name, *call("verify", table, convention="standard", force=True))
for file in sorted(SAVED.glob("values-*")):
    print(file.name, rounded(irredls.spectrum("Pr3+", file, unit="cm-1")[-1].energy))

for line, columns in {
    "ground Fe2+": 9,
    "terms d2 --group Oh": 4,
    "levels 2p3 --coupling jj": 6,
    "levels d2 --count --jobs 1 --force": 4,
    "microstates p2": 4,
    "multiplicities p2": 4,
    "decompose d3 --term 2D1 --states all --coupling LSJ --method kernel --labels": 12,
    "expand d2 --determinant 2+,-1- --term 1D": 9,
    "recouple p2 --term 3P --convention paper": 9,
    "energies d2 --parameters racah --zero average --operator alpha": 7,
    f"energies Pr3+ --values {SAVED}/values-lines.txt --set zeta=700 --scale 0.9 --unit cm-1": 11,
    "energies Ce3+ --preset carnall-1989-laf3 --max-energy 600": 12,
    "energies Cr3+ B=640 C=3250 Dq=-900 --group Td --term 4T2": 12,
    "transitions Pr3+ --preset carnall-1989 --spin-spin --all": 13,
    "transitions Pr3+ --preset carnall-1989 --from 3P0 --to 3H4": 13,
    "ci 1s2.2s2 --active 2s,2p --excitations 2 --radial screened --Z 4 --term 3Po": 3,
    "ci 2s2 --with 2p2 --count": 5,
    "cfp p3 --term 2D": 7,
    "reduced p2 --operator V11": 8,
    "estimate f3": 6,
    "plot tanabe-sugano d2 B=860 C=3801": 5,
}.items():
    command(f"{line} --format csv", columns)
for line in (
    "terms p2 -o t.json",
    "terms p2 -o t.md --caption Terms",
    "terms p2 -o t.html --standalone",
    "terms p2 -o t.tex --style tabular --latex-caption $p^2$ --label tab:p",
    f"decompose p2 -o p.tex --template {SAVED}/template.tex.j2",
    "tables book --format csv --convention standard --jobs 1",
    f"verify {SAVED}/table-ls.csv --convention standard --jobs 1 --force",
    "plot levels d2 B=860 C=3801 --max-energy 20000 --size 3in -o l.png",
    "plot rectangles p2 -o r.pdf",
    "plot histogram 4 2 -o h.svg",
    "plot scaling --electrons 2 --max-l 5 -o s.pdf",
):
    command(line)
print(json.loads(Path("t.json").read_text())["configurations"])
print(Path("p.tex").read_text().count("\\ket"))

if "--complete" in sys.argv:  # Only the release itself has no further keywords.
    for name in irredls.__all__:
        if inspect.isfunction(function := getattr(irredls, name)):
            for keyword in inspect.signature(function).parameters.values():
                assert keyword.kind != keyword.KEYWORD_ONLY or (name, keyword.name) in USED
