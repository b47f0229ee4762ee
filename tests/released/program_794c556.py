"""A user's program against release 794c556: every function, keyword, command, column and key.

It and its results, in program_794c556.txt, are frozen. Run it in an empty directory.
"""

import csv
import io
import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import irredls

COMMON = {"convention": "nielson-koster", "force": True}
VALUES = {"F2": 1400, "F4": Fraction(901, 2), "zeta": 61.5, "alpha": 3}


def run(line, status=0):
    done = subprocess.run([sys.executable, "-m", "irredls", *line.split()], capture_output=True)
    assert done.returncode == status, (line, done.stderr)
    return done.stdout.decode()


def steady(value):
    """The last digits of a level may differ between machines."""
    try:
        return round(float(value), 6) + 0.0 if isinstance(value, float | str) else value
    except ValueError:
        return value


def show(rows, columns):
    assert isinstance(rows, list) and all(isinstance(row, dict) for row in rows)
    for row in rows:
        print(*(steady(getattr(row, column)) for column in columns.split()))


def states():
    for term in irredls.decompose("d3", term="2D", states="highest", method="kernel", **COMMON):
        state = term.states[0]
        print(term.seniority, term.W, term.U, term.parents, state, state.occupations())
        print(state.determinants[0], state.overlap(state), state.to_numpy().round(6).tolist()[:40])
        assert "sym" in str(term)
    for level in irredls.decompose("2p2 3s1", coupling="jj")[:3]:
        print(level.subshells, level.index, level.labels, level.J, level.parity, level.parents)
        print(level.states[0].J, level.states[0].MJ, level.to_sympy())
    print(irredls.determinants("p1"), irredls.determinants("p1", coupling="jj", force=True))
    x = irredls.SignedRoot(Fraction(-5, 11))
    print(x + x, x - 1, x / 2, x**2, x < 0, abs(x), round(x, 2), f"{x:.3f}", x.rational)
    show(irredls.expand("d2", "2+ -1-", term=["1D", "3F"], **COMMON), EXPAND)
    show(irredls.recouple("p2", term="3P_2", **COMMON), RECOUPLE)


def counts():
    show(irredls.ground("Ce", **COMMON), GROUND)
    show(irredls.microstates("s1", force=True), "configuration ML MS determinant")
    show(irredls.estimate("f3", force=True), "configuration l n dimension irreps estimate")
    show(irredls.levels("p2", count=True, term="3P"), "configuration parity J count")
    show(irredls.levels("p2", coupling="jj"), "configuration subshells index labels parity J")
    print([(x.J, x.seniority, x.W, x.U) for x in irredls.levels("f2", term="3P", coupling="LSJ")])
    result = irredls.terms("Fe2+")
    print(result, result.notes, list(result.to_pandas().columns))
    assert "<table>" in result.to_html(caption="c", standalone=True) + result._repr_html_()
    assert "|" in result.to_markdown(caption="c") and "Words" in result.to_latex(caption="Words")
    for style in "longtable", "tabular", "booktabs", "equation":
        assert "$x$" in result.to_latex(
            style=style, latex_caption="$x$", label="a", standalone=True
        )


def operators():
    print(irredls.energies("d2", term="3P", coupling="LSJ", zero="average", **COMMON))
    print(irredls.cfp("d3", term="2D2", **COMMON))
    show(irredls.reduced("d2", operator=["U2", "V11"], term="3P", **COMMON), REDUCED)
    options = {"parameters": "racah", "term": ["2D", "4P"], "coupling": "LS", "zero": "average"}
    show(irredls.spectrum("d3", {"B": 918, "C": 3850}, **options, **COMMON), TERMS)
    show(irredls.spectrum("d2", VALUES, parameters="condon-shortley", zero="lowest"), LEVELS)
    show(irredls.transitions("d2", VALUES, all=True, parameters="slater", **COMMON)[:12], LINES)


EXPAND = "configuration determinant term index ML MS coefficient value weight"
RECOUPLE = "configuration J term index subshells jj_index jj_labels coefficient value"
GROUND = "configuration term L S parity J g moment observed"
REDUCED = "configuration operator term index term2 index2 coefficient value"
TERMS = "configuration term order L S parity energy"
LEVELS = "configuration J order parity energy g term index weight composition"
LINES = "configuration J order energy J2 order2 energy2 U2 U4 U6 M1"
TABLES = {
    "ground 4f 1-3": ("ground", GROUND),
    "microstates 2s1 3s1": ("microstates", "configuration ML MS determinant"),
    "expand d2 --determinant 2+,-1- --term 1G": ("states", EXPAND),
    "recouple p2 --term 1S --convention nielson-koster": ("overlaps", RECOUPLE),
    "levels 2p-1 2p+1": ("levels", "configuration subshells index labels parity J"),
    "levels d2 --count --coupling LSJ --term 3F": ("counts", "configuration parity J count"),
    "reduced p2 --operator V11 --term 3P --force": ("elements", REDUCED),
    "cfp d3 --term 4P": ("coefficients", "configuration term index parent_term coefficient"),
    "energies 3d2(3F) 4p1 --coupling LSJ --term 4G_5/2 --zero average": (
        "elements",
        "configuration J term index term2 index2 integral coefficient value",
    ),
    "energies 2p1 3d1 --set F2=6 --set G1=4 --set G3=2 --set zeta(2p)=5 --set zeta_3d=1": (
        "energies",
        LEVELS,
    ),
    "energies f2 --set F2=7 --set F4=5 --set F6=3 --set beta=1 --set gamma=2": ("energies", TERMS),
    "transitions p2 --parameters condon-shortley --set F_2=9 --set zeta=2 --all": (
        "transitions",
        LINES,
    ),
}


def tables():
    for line, (key, columns) in TABLES.items():
        print("$", line)
        rows = csv.DictReader(io.StringIO(run(f"{line} --format csv")))
        for row in rows:
            print(*(steady(row[column]) for column in columns.split()), sep=",")
        document = json.loads(run(f"{line} --format json"))
        print(document["format_version"], document["command"], document["convention"])
        for each in document["configurations"]:
            print([[steady(row[column]) for column in columns.split()[1:]] for row in each[key]])
    print(run("decompose p2 --coupling jj --states all --format csv"))


def files():
    run("terms p2 --style booktabs --latex-caption $x$ -o a.tex")
    run("terms p2 --caption Words -o a.md")
    run("terms p2 --standalone --format html -o a.html")
    run("decompose d3 --convention nielson-koster -o a.json")
    assert "complete" in run("verify a.json --convention nielson-koster")
    for verdict in irredls.verify("a.json", convention="nielson-koster", force=True):
        print(verdict.configuration, verdict.coupling, verdict.states, verdict.complete)
    try:
        irredls.verify("missing.csv")
    except FileNotFoundError as error:
        print(error.filename)
    run("tables book --book --format csv")
    written = irredls.tables("again", format="csv", convention=None, book=True)
    print(len(written), all(x.read_bytes() == Path("book", x.name).read_bytes() for x in written))
    run(
        "plot levels p2 --parameters slater --set F2=9 --set zeta=1 --max-energy 4 --force -o a.svg"
    )
    options = {"values": {"F2": 9, "zeta": 1}, "parameters": "slater", "max_energy": 4}
    figures = [
        irredls.plot("levels", "p2", output="b.svg", **options, **COMMON),
        irredls.plot("rectangles", "p2"),
        irredls.plot("histogram", "f3"),
        irredls.plot("scaling", electrons=[2], max_l=5),
    ]
    print([type(figure).__name__ for figure in figures], Path("b.svg").read_bytes()[:4])


states()
counts()
operators()
tables()
files()
