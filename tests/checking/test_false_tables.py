"""`verify` passes nothing false."""

import csv
import io
import json
import re
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.checking.test_verify import rewritten, saved


@pytest.fixture
def verify(cli, tmp_path):
    def run(text, *options):
        (tmp_path / "saved").write_text(text)
        return cli("verify", tmp_path / "saved", *options)

    return run


def edited(text, change):
    """`change` may alter each row, which it gets as a dict."""
    rows = list(csv.DictReader(io.StringIO(text)))
    for row in rows:
        change(row)
    return rewritten(text, lambda old: [old[0], *(row.values() for row in rows)])


def negate(row):
    for key in "coefficient", "value":
        row[key] = row[key][1:] if row[key].startswith("-") else "-" + row[key]


def test_one_multiplet_is_not_two_repeats(verify):
    text = saved("d3 --term 2D(1) --coupling LSJ")
    assert "fails" in verify(
        edited(text, lambda row: row["J"] == "1.5" and row.update(index="2"))
    ).failure(1)


@pytest.mark.parametrize("job", ["f3 --term 2H1", "d3 --term 2D1", "3d3 4s1 --term 3D1"])
def test_the_index_must_be_the_right_one(verify, job):
    assert "index" in verify(edited(saved(job), lambda row: row.update(index="2"))).failure(1)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("3d3(2D1)", "3d3(2D99)"), ("4s1(2S)", "4s1(2S7)"), ("4s1(2S)", "4s1(2So)")],
)
def test_impossible_parents(verify, right, wrong):
    assert "fails" in verify(saved("3d3 4s1").replace(right, wrong)).failure(1)


@pytest.mark.parametrize("key", ["convention", "coupling", "states"])
def test_unknown_words_in_json(verify, key):
    assert key in verify(json.dumps(json.loads(saved("p2", "json")) | {key: "other"})).failure()


@pytest.mark.parametrize(
    "job", ["d3 --term 4F", "2s1 2p2 --term 2D --states all", "p2 --term 3P --coupling LSJ", "2p+3"]
)
def test_the_overall_sign(verify, job):
    text = edited(saved(job), negate)
    assert "not checked: signs" in verify(text).text
    assert "sign" in verify(text, "--convention", "standard").failure(1)


def test_the_tie_break(verify):
    text = saved("f5 --term 2F(6) --term 2F(7)")
    swapped = edited(text, lambda row: row.update(index=str(13 - int(row["index"]))))
    assert "not checked: signs and ties" in verify(swapped).text
    assert "picks another" in verify(swapped, "--convention", "standard").failure(1)
    theirs = saved("f5 --term 2F(6) --convention nielson-koster", "json")
    assert "picks another" in verify(theirs.replace("nielson-koster", "standard")).failure(1)


def test_joined_tables(verify):
    text = saved("p2") + saved("p2 --coupling LSJ") + saved("p2 --coupling jj")
    assert verify(text).text.count("complete") == 3


def test_tables_with_parents(verify):
    text = saved("3d6.(5D).4s.4p.(3P*)")
    assert "complete" in verify(text, "--convention", "standard").text
    assert "fails" in verify(text.replace("(3P*)", "(1P*)")).failure(1)


def test_a_determinant_of_another_block(verify):
    assert "fails" in verify(saved("p2 --term 3P").replace("p1+ p0+", "p1+ p-1+")).failure(1)


JOBS = [
    *("d3", "f3 --term 2H", "f3 --term 2G2", "p3 --states all", "d2 --term 3F --coupling LSJ"),
    *("2s1 2p2", "3d3 4s1 --term 3D", "2s1 2p1 3p1 --term 2P", "d4 --convention paper"),
    *("d7 --convention nielson-koster", "d3 --coupling jj", "2s1 2p-1 2p+2 --states all"),
]


def changes(cell, column):
    """Other values of the column, and small slips of the pen."""
    found = set(column) | {
        "",
        cell + "1",
        cell[:-1],
        "-" + cell,
        cell.replace("+", "-", 1),
        cell.replace("-", "", 1),
    }
    for digit in re.finditer("[0-9]", cell[:12]):
        found |= {
            cell[: digit.start()] + str((int(digit[0]) + step) % 10) + cell[digit.end() :]
            for step in (1, 9)
        }
    return sorted(found - {cell})


def is_unchecked(name, old, new):
    """The manual's list: the same number in another spelling, and `value` past the digits shown."""
    half_last_digit = Fraction(1, 2) / 10 ** len(new.partition(".")[2])
    try:
        change = abs(Fraction(old) - Fraction(new))
        return change <= (max(half_last_digit, 1e-15) if name == "value" else 0)
    except ValueError:
        # A count of 1 may be left out, and a hyphen may stand before a subshell.
        return name == "configuration" and new in (old.removesuffix("1"), "-" + old)


@settings(max_examples=500)
@given(st.sampled_from(JOBS), st.data())
def test_no_changed_cell_passes(verify, job, data):
    header, *rows = csv.reader(io.StringIO(text := saved(job)))
    row, column = data.draw(st.sampled_from(rows)), data.draw(st.integers(0, len(header) - 1))
    old, row[column] = (
        row[column],
        data.draw(st.sampled_from(changes(row[column], [r[column] for r in rows]))),
    )
    assume(not is_unchecked(header[column], old, row[column]))
    convention = job.partition("--convention ")[2] or "standard"
    result = verify(rewritten(text, lambda _: [header, *rows]), "--convention", convention)
    assert result.status in (1, 2) and result.err.count("\n") == 1, (
        header[column],
        old,
        row[column],
    )


def test_the_tie_break_in_a_large_block(verify, monkeypatch):
    """There the states are not solved for again, and only their order is checked."""
    monkeypatch.setattr("irredls.checking.reference.LARGEST_BLOCK", 0)
    text = saved("f5 --term 2K")
    assert "not checked" not in verify(text, "--convention", "standard").text
    swap = {"4": "5", "5": "4"}
    swapped = edited(text, lambda row: row.update(index=swap.get(row["index"], row["index"])))
    assert "tie-break" in verify(swapped, "--convention", "standard").failure(1)
