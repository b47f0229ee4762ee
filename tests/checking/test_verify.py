"""`verify` accepts what is right, in any dress, and nothing else."""

import csv
import io
import json
import re
from functools import cache

import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.helpers import ROOT, in_process


@pytest.fixture
def verify(cli, tmp_path):
    def run(content):
        path = tmp_path / "saved"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return cli("verify", path)

    return run


@cache
def saved(job, format="csv"):
    done = in_process(["decompose", *job.split(), "--format", format])
    assert done.returncode == 0, done.stderr
    return done.stdout.decode()


def rewritten(text, change, **dialect):
    buffer = io.StringIO()
    csv.writer(buffer, **dialect).writerows(change(list(csv.reader(io.StringIO(text)))))
    return buffer.getvalue()


SMALL = [
    "s 0-2",
    "p",
    "d3",
    "d8",
    "f2",
    "f12",
    "g2",
    "[Ne]",
    "2s1 2p3",
    "3d3 4s1",
    "2s1 2p1 3p1",
    "[He] 2p4",
    "21 1",
]


@given(
    st.sampled_from(SMALL),
    st.sampled_from(["csv", "json"]),
    st.sampled_from(["standard", "paper"]),
    st.sampled_from(["LS", "LSJ"]),
    st.sampled_from(["highest", "all"]),
)
def test_what_decompose_writes_is_accepted(verify, name, format, convention, coupling, states):
    text = saved(
        f"{name} --convention {convention} --coupling {coupling} --states {states}", format
    )
    assert all("right; complete" in line for line in verify(text).text.splitlines())


@pytest.mark.parametrize("name", ["f7.csv", "d5.csv"])
def test_the_committed_tables_are_accepted(cli, name):
    assert "complete" in cli("verify", ROOT / "tables" / name).text


@pytest.mark.parametrize("name", ["format-1.csv", "format-1.json"])
def test_files_of_released_formats_still_open(cli, name):
    assert "complete" in cli("verify", ROOT / "tests" / "released" / name).text


@pytest.mark.parametrize(
    "job",
    [
        "f3 --term 2G",
        "f3 --term 2H2 --states all",
        "d3 --coupling LSJ --term 4F_3/2",
        "k15 --term 16S",
        "4f3 5d1 --term 3M --convention paper",
    ],
)
def test_part_of_a_table_is_reported_as_partial(verify, job):
    assert "right; partial" in verify(saved(job)).text


def test_a_missing_state_makes_a_table_partial(verify):
    text = saved("p1 --states all")
    assert "partial: 5 of 6" in verify(text[: text.rindex("p1,")]).text


@settings(max_examples=300)
@given(
    st.sampled_from(["f3", "d3 --states all", "2s1 2p2 3p1", "p3 --coupling LSJ --states all"]),
    st.data(),
)
def test_one_changed_sign_or_digit_is_rejected(verify, job, data):
    header, *lines = saved(job).splitlines()
    row = data.draw(st.integers(0, len(lines) - 1))
    line = lines[row]
    # A value's last digits may differ, as they do after a spreadsheet.
    places = [
        m.start() for m in re.finditer(r"[-+\d]|(?<!-)s(?=qrt)", line[: line.rindex(",") + 12])
    ]
    place = data.draw(st.sampled_from(places))
    old = line[place]
    others = {
        "+": ["-"],
        "-": ["+" if line[place + 1 :].startswith((" ", ",")) else ""],
        "s": ["-s"],
    }
    new = data.draw(st.sampled_from(others.get(old) or sorted(set("0123456789") - {old})))
    lines[row] = line[:place] + new + line[place + 1 :]
    assert verify("\n".join([header, *lines])).failure(1)


def negated(rows, which):
    def flip(cell):
        return cell[1:] if cell.startswith("-") else "-" + cell

    return [[*row[:-2], *map(flip, row[-2:])] if which(row) else row for row in rows]


def replaced(rows, column, mapping):
    return [
        [*row[:column], mapping.get(row[column], row[column]), *row[column + 1 :]] for row in rows
    ]


WRONG = {
    "eigenstate of L^2": ("f2 --term 3F", lambda rows: negated(rows, lambda r: r[9] == "f3+ f0+")),
    "eigenstate of S^2": (
        "1s 2s --term 1S",
        lambda rows: negated(rows, lambda r: r[9] == "1s0+ 2s0-"),
    ),
    "eigenstate of J^2": ("p1 --coupling LSJ", lambda rows: negated(rows, lambda r: r[9] == "p0+")),
    "not normalised": ("f2 --term 3F", lambda rows: rows[:-1]),
    "listed twice": ("p1", lambda rows: rows + rows[1:]),
    "not orthogonal to index 1": (
        "d3 --term 2D1",
        lambda rows: rows + replaced(rows[1:], 2, {"1": "2"}),
    ),
    "not L- of the state above": (
        "p1 --states all",
        lambda rows: negated(rows, lambda r: r[7] == "0"),
    ),
    "not in step": ("p1 --coupling LSJ", lambda rows: negated(rows, lambda r: r[7] == "1.5")),
    "seniority is not 3": ("d3 --term 2D1", lambda rows: replaced(rows, 3, {"v=1": "v=3"})),
    "U is not (21)": (
        "f3 --term 2H1",
        lambda rows: replaced(rows, 3, {"v=3 W=(210) U=(11)": "v=3 W=(210) U=(21)"}),
    ),
    "out of order": ("d3 --term 2D", lambda rows: replaced(rows, 2, {"1": "2", "2": "1"})),
    "has the parents 2s1(2S) 2p2(3P)": (
        "2s 2p2 --term 2P",
        lambda rows: replaced(rows, 3, {"2s1(2S) 2p2(3P)": "2s1(2S) 2p2(1D)"}),
    ),
    "the value '0.57'": ("p2", lambda rows: replaced(rows, 11, {"0.5773502691896257": "0.57"})),
    "radical": (
        "f2 --term 3F",
        lambda rows: [rows[0], *([*row[:10], "sqrt(1/2)", "0.707"] for row in rows[1:])],
    ),
    "in order": ("p2 --term 3P", lambda rows: replaced(rows, 9, {"p1+ p0+": "p0+ p1+"})),
    "not the symbol": ("p2", lambda rows: replaced(rows, 1, {"1D": "1G"})),
    "parity is even": ("p2", lambda rows: replaced(rows, 6, {"even": "odd"})),
}


@pytest.mark.parametrize("cause", WRONG)
def test_each_check_can_fail(verify, cause):
    job, change = WRONG[cause]
    assert cause in verify(rewritten(saved(job), change)).failure(1)


def test_the_first_failing_state_is_named(verify):
    text = rewritten(
        saved("f3"),
        lambda rows: negated(rows, lambda r: r[9] in ("f3+ f3- f-2+", "f3+ f0+ f-3+")),
    )
    assert "f3 2G(1) ML=4 MS=0.5 fails" in verify(text).failure(1)


def with_values(text, style):
    return rewritten(
        text, lambda rows: [rows[0], *([*r[:-1], style.format(float(r[-1]))] for r in rows[1:])]
    )


DRESSES = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "decimal commas": lambda text: "sep=;\n" + text.replace(",", ";").replace(".", ","),
    "quoted": lambda text: rewritten(text, lambda rows: rows, quoting=csv.QUOTE_ALL),
    "rounded": lambda text: with_values(text, "{:.3f}"),
    "scientific": lambda text: with_values(text, "{:.2E}").replace(",0.5,", ",5E-01,"),
    "title in a code page": lambda text: ("États de d³,,\n\n" + text).encode("cp1252"),
    "blank rows": lambda text: text.replace("\n", "\n,,,\n\n"),
    "headers": lambda text: rewritten(
        text, lambda rows: [[c.upper() for c in rows[0]][::-1], *(r[::-1] for r in rows[1:])]
    ),
    "sorted": lambda text: rewritten(
        text, lambda rows: [rows[0], *sorted(rows[1:], key=lambda r: r[-1])]
    ),
    "padded": lambda text: text.replace(",", " , "),
    "formula": lambda text: text.replace("-sqrt", "=-SQRT"),
    "pandas": lambda text: pandas.read_csv(io.StringIO(text)).to_csv(),
}


@pytest.mark.parametrize("dress", DRESSES)
def test_files_back_from_a_spreadsheet(verify, dress):
    text = saved("d 3-4")
    assert sorted(verify(DRESSES[dress](text)).text.splitlines()) == verify(text).text.splitlines()


def test_a_cell_is_never_evaluated(verify, tmp_path):
    marker = tmp_path / "ran"
    text = saved("p1").replace("sqrt(1)", f"__import__('pathlib').Path('{marker}').touch()")
    assert "is not sqrt(p/q)" in verify(text).failure(1)
    assert not marker.exists()


def test_other_files_are_refused(cli, verify):
    document = json.loads(saved("p1", "json"))
    for content, cause in [
        ("", "empty"),
        (b"PK\x03\x04", "workbook"),
        ("some words", "no header"),
        (saved("p1").splitlines()[0], "no state"),
        (saved("p2")[:-40], "cells"),
        (saved("p2", "json")[:-40], "damaged"),
        ("[" * 100_000, "nested"),
        (cli("terms", "p1", "--format", "csv").text, "no column index"),
        (cli("terms", "p1", "--format", "json").text, "not of `terms`"),
        (json.dumps(document | {"format_version": 2}), "newer"),
        (json.dumps(document | {"configurations": [1]}), "wrong type"),
    ]:
        assert cause in verify(content).failure()


def test_a_huge_file_is_refused(cli, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(301 * 10**6)
    assert "300 MB" in cli("verify", tmp_path / "huge.csv").failure()


@settings(max_examples=200)
@given(
    st.sampled_from(["csv", "json"]),
    st.integers(0, 10**6),
    st.integers(0, 6),
    st.binary(max_size=4),
)
def test_any_damage_gets_a_verdict_or_a_clean_refusal(verify, format, place, length, noise):
    data = saved("2s1 2p2", format).encode()
    place %= len(data)
    result = verify(data[:place] + noise + data[place + length :])
    assert "right" in result.out if result.status == 0 else result.failure(result.status)
