"""CSV, JSON, the terminal, and the numbers in them."""

import io
import json
import math
import re
import subprocess
import textwrap
from fractions import Fraction

import pandas
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import irredls
from irredls.engine.ladder import Multiplet
from irredls.output.terminal import wrap
from irredls.vocabulary.radicals import nearest_root, split_square
from tests.helpers import ENVIRONMENT, IRREDLS, ROOT

HEADERS = {
    "decompose d3": "configuration,term,index,labels,L,S,parity,ML,MS,determinant,coefficient,value",
    "decompose 2s 2p --coupling LSJ": "configuration,term,index,labels,L,S,parity,J,MJ,determinant,coefficient,value",
    "terms d 2-3": "configuration,term,L,S,parity,count",
    "multiplicities d3": "configuration,ML,MS,count",
    "levels d4": "configuration,term,index,labels,L,S,parity,J,g,ground",
    "energies 2p2 3d1": "configuration,term,index,index2,integral,coefficient,value",
    "energies p2 --set F2=1": "configuration,term,order,L,S,parity,energy",
    "cfp d 0-3": "configuration,term,index,parent_term,parent_index,coefficient,value",
    "estimate p 0-2": "configuration,l,n,dimension,irreps,estimate",
}


def flatten(node, inherited):
    facts = inherited | {k: v for k, v in node.items() if not isinstance(v, list)}
    children = [v for k, v in node.items() if isinstance(v, list) and k != "notes"]
    return [row for child in children[0] for row in flatten(child, facts)] if children else [facts]


@pytest.mark.parametrize("job", HEADERS)
def test_csv_has_its_columns_and_json_the_same_facts(cli, job):
    result = cli(*job.split(), "--format", "csv")
    columns = HEADERS[job].split(",")
    assert result.text.isascii()
    assert list(pandas.read_csv(io.StringIO(result.text)).columns) == columns
    document = json.loads(cli(*job.split(), "--format", "json").text)
    assert (document["format_version"], document["command"]) == (1, job.split()[0])

    def cell(value):
        return value if isinstance(value, str) else "" if value is None else json.dumps(value)

    assert [{c: cell(row[c]) for c in columns} for row in flatten(document, {})] == result.rows


def test_counts_past_2_to_the_53_are_strings_in_json(cli):
    document = json.loads(cli("estimate", "20 41", "--format", "json").text)
    assert document["configurations"][0]["estimates"][0]["dimension"] == str(math.comb(82, 41))


@pytest.mark.parametrize(
    "job", ["decompose f3", "decompose 15 3 --term 2G", "cfp d4", "energies f3"]
)
def test_coefficients_are_in_lowest_terms_beside_their_nearest_double(cli, job):
    for row in cli(*job.split(), "--format", "csv").rows[::7]:
        p, q = re.fullmatch(r"-?sqrt\((\d+)(?:/(\d+))?\)", row["coefficient"]).groups()
        assert q != "1" and math.gcd(int(p), int(q or 1)) == 1
        assert float(row["value"]) == float(
            sympy.sympify(row["coefficient"], evaluate=False).evalf(50)
        )


@settings(max_examples=400)
@given(st.integers(1, 10**30), st.integers(1, 10**30), st.integers(-2100, 600))
def test_nearest_root_lies_within_half_a_step(p, q, exponent):
    square = Fraction(p, q) * Fraction(2) ** exponent
    x = nearest_root(square.numerator, square.denominator)
    below, above = ((Fraction(x) + Fraction(math.nextafter(x, end))) / 2 for end in (0, math.inf))
    assert below**2 <= square <= above**2


@given(st.integers(1, 10**7))
def test_radicals_are_simplified(number):
    outside, inside = split_square(number)
    assert outside**2 * inside == number
    assert all(power == 1 for power in sympy.factorint(inside).values())


def test_radicals_of_huge_numbers_need_no_factoring():
    a, b = 2**4423 - 1, 2**4253 - 1  # Mersenne primes
    assert split_square(12 * a * a) == (2 * a, 3)
    assert split_square(12 * a * b) == (2, 3 * a * b)


def test_integers_past_4300_digits_print_in_every_format(cli, monkeypatch):
    """Real states this long take seconds to build, so one with known digits stands in."""
    monkeypatch.setattr(
        "irredls.basis.coupling.Multiplet",
        lambda orbitals, term, top: Multiplet(
            orbitals, term, {max(top): 10**4400 + 1, min(top): 1}
        ),
    )
    # The weights are 20 and 90, so the first coefficient is x√2/√(2x² + 9).
    x, twice_its_square = "1" + "0" * 4399 + "1", "2" + "0" * 4399 + "4" + "0" * 4399 + "2"
    expected = {"csv": twice_its_square, "json": twice_its_square, "table": x, "latex": x}
    for format, numerator in expected.items():
        text = cli("decompose", "f2", "--term", "3F", "--format", format).text
        assert numerator in re.sub(r"\s|\\irredlsSplit", "", text)
    [term] = irredls.decompose("f2", term="3F")
    assert twice_its_square in repr(term.states[0])


@pytest.mark.parametrize("width", [40, 80, 132])
def test_the_terminal_wraps_and_cuts_nothing(cli, monkeypatch, width):
    command = "decompose", "f7", "--term", "2S"
    monkeypatch.setenv("COLUMNS", "100000")
    unwrapped = cli(*command).text
    monkeypatch.setenv("COLUMNS", str(width))
    wrapped = cli(*command).text
    assert max(map(len, wrapped.splitlines())) <= width
    assert re.sub(r"[\s─]", "", wrapped) == re.sub(r"[\s─]", "", unwrapped)
    assert wrapped.count("⟩") == len(cli(*command, "--format", "csv").rows)


@pytest.mark.parametrize("job", HEADERS)
def test_an_ascii_locale_gets_ascii(job):
    environment = {
        k: v for k, v in ENVIRONMENT.items() if k not in ("PYTHONIOENCODING", "PYTHONUTF8")
    }
    done = subprocess.run(
        [*IRREDLS, *job.split()], env=environment | {"LC_ALL": "C"}, capture_output=True, check=True
    )
    assert done.stdout.isascii() and b"--------" in done.stdout and b"\x1b" not in done.stdout


def test_the_committed_tables_are_current(tmp_path):
    script = ROOT / "scripts" / "regenerate-tables"
    subprocess.run([script, tmp_path], env=ENVIRONMENT | {"IRREDLS": "irredls"}, check=True)
    fresh, committed = (
        {f.name: f.read_bytes() for f in d.iterdir()} for d in (tmp_path, ROOT / "tables")
    )
    assert len(fresh) == 64
    assert [name for name in fresh | committed if fresh.get(name) != committed.get(name)] == [], (
        "run make tables"
    )


@given(
    st.lists(st.text("1√g", min_size=1, max_size=30), min_size=1, max_size=8), st.integers(2, 20)
)
def test_a_long_piece_breaks_where_textwrap_would(words, width):
    text = " ".join(words)
    assert wrap([text], width) == [line.rstrip() for line in textwrap.wrap(text, width)]


@pytest.mark.parametrize("job", ["energies", "transitions"])
def test_the_numbers_of_a_column_have_the_same_decimals(cli, job):
    lines = (
        cli(job, "p2", "--set", "F2=42000", "--set", "zeta=30").text.split("\n\n")[0].splitlines()
    )
    ends = [
        line.index(energy) + len(energy)
        for line, energy in zip(
            lines[:2:-1], ["25230.14", "10110.12", " 45.03", " 15.07"], strict=False
        )
    ]
    assert len(ends) == 4 and len(set(ends)) == 1
