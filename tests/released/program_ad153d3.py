"""A user's program against release ad153d3: every function, flag, column and key.

It and its results, in program_ad153d3.txt, are frozen. Run it in an empty directory.
"""

import csv
import io
import json
import pickle
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import sympy

import irredls


def run(line, stdin=None, status=0):
    done = subprocess.run(
        [sys.executable, "-m", "irredls", *line.split()], input=stdin, capture_output=True
    )
    assert done.returncode == status, (line, done.stderr)
    return done.stdout


def library():
    assert isinstance(irredls.__version__, str)
    for keywords in (
        {},
        {"term": "2D2", "states": "all", "force": True},
        {"term": ["4F_3/2", "2P"], "coupling": "LSJ"},
        {"term": "2D", "convention": "paper", "method": "deflation"},
    ):
        terms = irredls.decompose("d3", **keywords)
        assert isinstance(terms, list) and pickle.loads(pickle.dumps(terms)) == terms
        for term in terms:
            assert isinstance(term, irredls.Term) and isinstance(term.states[0], irredls.State)
            print(repr(term), term.symbol, term.index, term.labels, term.L, term.S, term.parity)
            state = term.states[-1]
            print(state.ML, state.MS, state.J, state.MJ, state.coefficients, state.to_sympy())
            assert term.to_sympy()[-1] == state.to_sympy()
    [term] = irredls.decompose("p1")
    one = irredls.SignedRoot(Fraction(1))
    state = irredls.State(ML=1, MS=Fraction(1, 2), coefficients={"p1+": one})
    facts = {"symbol": "2P", "index": 1, "labels": "v=1"}
    assert term == irredls.Term(**facts, L=1, S=Fraction(1, 2), parity="odd", states=(state,))
    level = irredls.Level(**facts, J=Fraction(1, 2), g=Fraction(2, 3), ground=True)
    assert irredls.levels("p1")[0] == level
    x = irredls.SignedRoot(Fraction(-5, 11))
    print(x, repr(x), x.sign, x.square, x.signed_square, float(x), x.to_sympy(), bool(x), -x)
    print(x * x, (x * x).square, 2 * x, x * Fraction(1, 3), len({x, -x, x}))
    for convention in "standard", "paper":
        print(irredls.terms("f3", convention=convention, force=True))
        for level in irredls.levels("2s1 2p2", convention=convention, force=True):
            print(level.symbol, level.index, level.labels, level.J, level.g, level.ground)
        print(irredls.cfp("d3", convention=convention, force=True))
        for parameters in "slater", "condon-shortley", "racah":
            matrices = irredls.energies(
                "d3", parameters=parameters, convention=convention, force=True
            )
            assert isinstance(matrices, dict) and isinstance(matrices["2D"], sympy.Matrix)
            print(list(matrices), matrices["2D"])
    print(irredls.multiplicities("p3", force=True))
    try:
        irredls.terms("f15")
    except irredls.InputError as error:
        print(isinstance(error, ValueError))


STATE = "configuration term index labels L S parity {} determinant coefficient value"
TABLES = {
    "decompose d 2 --jobs 1 --labels --force": ("", STATE.format("ML MS")),
    "decompose f 3 --term 2G --convention paper --method deflation": ("", STATE.format("ML MS")),
    "decompose 2s1 2p1 --coupling LSJ --states all --term 3P_1": ("", STATE.format("J MJ")),
    "terms [Ar] 3d2 4s1": ("terms", "configuration term L S parity count"),
    "multiplicities p 1-2": ("multiplicities", "configuration ML MS count"),
    "levels 2p4": ("levels", "configuration term index labels L S parity J g ground"),
    "energies 2p1 3d1 --parameters condon-shortley": (
        "elements",
        "configuration term index index2 integral coefficient value",
    ),
    "energies d 3 --parameters racah --set B=918 --set C=3850": (
        "energies",
        "configuration term order L S parity energy",
    ),
    "cfp p": (
        "coefficients",
        "configuration term index parent_term parent_index coefficient value",
    ),
    "estimate 3 0-2": ("estimates", "configuration l n dimension irreps estimate"),
}


def tables():
    for line, (key, columns) in TABLES.items():
        print("$", line)
        columns = columns.split()
        for row in csv.DictReader(io.StringIO(run(f"{line} --format csv").decode())):
            print(*(row[column] for column in columns), sep=",")
        document = json.loads(run(f"{line} --format json"))
        print(document["format_version"], document["command"], document["convention"])
        for each in document["configurations"]:
            print(each["configuration"])
            if key:
                assert isinstance(document["notes"], list)
                print([[row[column] for column in columns[1:]] for row in each[key]])
                continue
            print(document["coupling"], document["states"])
            for term in each["terms"]:
                print([term[column] for column in columns[1:7]])
                for state in term["states"]:
                    print([state[column] for column in columns[7:9]])
                    print(
                        [[row[column] for column in columns[9:]] for row in state["determinants"]]
                    )


def files():
    assert run("--version").startswith(b"irredls ") and run("--help") == run("-h")
    assert run("terms p2 --format table")
    run("terms f15", status=2)
    run("decompose p2 --output a.csv")
    run("decompose p2 --standalone --caption Words --label tab:a -o a.tex")
    source = Path("a.tex").read_text()
    assert all(part in source for part in (r"\documentclass", "Words", r"\label{tab:a}"))
    assert b"complete" in run("verify a.csv --force")
    assert b"complete" in run("verify -", stdin=Path("a.csv").read_bytes())
    run("verify -", stdin=Path("a.csv").read_bytes().replace(b"sqrt(1/3)", b"sqrt(2/3)"), status=1)
    Path("mine.j2").write_text(
        "{{ standalone }} {{ caption }} {{ label }}\n"
        "{% for s in states %}{{ s.term }} {{ s.index }} {{ s.S }} {{ s.determinants }}\n"
        "{% endfor %}{% for row in tables[0].rows %}"
        "{{ row.configuration }} {{ row.cells|join(';') }} {{ row.pieces|join }} {{ row.note }}\n"
        "{% endfor %}"
    )
    print(run("decompose p2 --template mine.j2 --labels --label x --format latex").decode())
    run("tables all --format json --format table --convention paper")
    print(sorted(path.name for path in Path("all").iterdir()))
    run("plot rectangles d 3 --convention paper --force -o a.svg")
    run("plot histogram 8 4 --force --output a.png")
    run("plot scaling --electrons 2 --electrons 3 --max-l 9")
    print([Path(name).read_bytes()[:4] for name in ("a.svg", "a.png", "scaling.pdf")])


library()
tables()
files()
