"""ground, expand, microstates, counts of levels, single terms and the configuration average."""

import re
from collections import Counter
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import irredls
from irredls.output.formats import FORMATS
from tests.helpers import EVERY_TABLE

SMALL = ["p3", "d3", "d8", "f3", "2s1 2p2", "2p1 3p1 3d1", "2p5 3d2", "s2"]


def weights(*arguments, **options):
    return {row.term: row.weight for row in irredls.expand(*arguments, **options)}


def test_the_weights_of_a_d2_determinant():
    expected = {
        "3P": Fraction(1, 5),
        "1D": Fraction(3, 7),
        "3F": Fraction(3, 10),
        "1G": Fraction(1, 14),
    }
    for typed in "2+ -1-", "d2+ d-1-", "2↑ −1↓", "(2⁺, −1⁻)", "|d₂↑ d₋₁↓⟩", "+2+ -1-", "2↑-1↓":
        assert weights("d2", typed) == expected
    assert weights("[Ar] 3d2", "d2+ 3d-1-") == expected


@given(st.sampled_from(SMALL), st.sampled_from(["standard", "paper", "nielson-koster"]), st.data())
@pytest.mark.filterwarnings("ignore:.* has no effect")
def test_expand_reads_the_states_backwards(name, convention, data):
    determinant = data.draw(st.sampled_from(irredls.determinants(name)))
    rows = irredls.expand(name, determinant, convention=convention)
    assert sum(row.weight for row in rows) == 1
    assert {(row.term, row["index"]): row.coefficient for row in rows} == {
        (term.symbol, term.index): state.coefficients[determinant]
        for term in irredls.decompose(name, states="all", convention=convention)
        for state in term.states
        if determinant in state.coefficients
    }


def test_the_order_of_a_determinant_gives_its_sign():
    [ordered], [swapped] = (irredls.expand("p2", text) for text in ("1+ 0+", "0+ 1+"))
    assert (ordered.coefficient, swapped.coefficient) == (1, -1)
    assert swapped.determinant == "p0+ p1+"
    [closed] = irredls.expand("2s2 2p2", "2s+ 2p1+ 2s- 2p0+")
    assert closed.coefficient == -1


def test_expand_builds_only_the_terms_that_it_needs():
    assert weights("k15", " ".join(f"{m}+" for m in range(-7, 8))) == {"16S": 1}


@pytest.mark.parametrize(
    ("name", "typed", "cause"),
    [
        ("d2", "2+ 2+", "Pauli"),
        ("d2", "2+", "d1"),
        ("d2", "3+ 1+", "-2 to 2"),
        ("d2", "2 1", "spin"),
        ("d2", "p1+ 1+", "subshell"),
        ("2p1 3p1", "p1+ p0+", "2p or 3p"),
        ("2s2 2p1", "2s+ 2p1+", "2s1"),
        ("d 1-2", "1+", "several fillings"),
    ],
)
def test_a_wrong_determinant(cli, name, typed, cause):
    assert cause in cli("expand", name, "--determinant", typed).failure()


@pytest.mark.parametrize("name", SMALL)
def test_microstates_are_the_determinants_by_block(name):
    rows = irredls.microstates(name)
    assert sorted(row.determinant for row in rows) == sorted(irredls.determinants(name))
    assert Counter((row.ML, row.MS) for row in rows) == irredls.multiplicities(name)
    for row in rows:
        assert sum(1 if word[-1] == "+" else -1 for word in row.determinant.split()) == 2 * row.MS


def test_the_textbook_grid(cli):
    text = cli("microstates", "p2").text
    assert text.count("(") == 15 and "(1⁺, 0⁻)" in text
    assert "multiplicities" in cli("microstates", "k15", "--format", "csv").failure()
    assert "3d6 4s1" in cli("microstates", "3d6.(5D).4s").failure()


def level_counts(name, **options):
    return {row.J: row["count"] for row in irredls.levels(name, count=True, **options)}


def test_numbers_of_levels():
    assert level_counts("4f10 6s1 6p1")[9] == 42
    assert level_counts("2p5 3d7 4s1")[Fraction(9, 2)] == 29
    assert sum((2 * J + 1) * n for J, n in level_counts("k15").items()) == sympy.binomial(30, 15)
    for name, term in ("f4", ()), ("f4", ["3H", "3F(2)", "5I_4"]), ("3d6.(5D).4s.4p", ()):
        assert level_counts(name, term=term) == Counter(
            each.J for each in irredls.levels(name, term=term)
        )


@pytest.mark.parametrize("command", ["levels", "energies", "cfp", "reduced", "recouple"])
def test_term_picks_rows(cli, command):
    everything = cli(command, "f3", "--format", "csv").rows
    picked = cli(command, "f3", "--term", "2H", "--term", "4S", "--format", "csv").rows
    assert picked and picked == [row for row in everything if row["term"] in ("2H", "4S")]
    one = cli(command, "f3", "--term", "2H2", "--format", "csv").rows
    assert {(row["term"], row["index"]) for row in one} == {("2H", "2")}
    assert "no term 6S" in cli(command, "f3", "--term", "6S").failure()


def test_a_picked_term_keeps_the_zero_of_all():
    [row] = irredls.spectrum("p2", {"F2": 25}, term="1S")
    assert row.energy == 15


def test_the_lowest_is_named_for_people_only(cli):
    assert [line.split()[0] for line in cli("terms", "d3").text.splitlines() if "Hund" in line] == [
        "⁴F"
    ]
    assert "⁸S°₇/₂" in cli("levels", "4f7").text.splitlines()[1]
    for format in FORMATS:
        assert ("Hund" in cli("terms", "d3", "--format", format).text) == (
            format not in ("csv", "json")
        )


@pytest.mark.filterwarnings("ignore:No effect here")
def test_energies_from_the_average():
    F2 = sympy.Symbol("F2(p,p)")
    assert irredls.energies("p2", zero="average")["3P"][0] == -3 * F2 / 25
    assert irredls.energies("p3", zero="average")["4S"][0] == -9 * F2 / 25
    assert [row.energy for row in irredls.spectrum("p2", {"F2": 25, "F0": 7}, zero="average")] == [
        -3,
        3,
        12,
    ]


@pytest.mark.parametrize("name", [*SMALL, "1s2 2s2 2p6"])
@pytest.mark.parametrize("parameters", ["slater", "condon-shortley"])
def test_energies_from_the_average_have_no_trace(name, parameters):
    matrices = irredls.energies(name, zero="average", parameters=parameters)
    sizes = {
        term.symbol: (2 * term.L + 1) * int(2 * term.S + 1) for term in irredls.decompose(name)
    }
    assert (
        sympy.expand(sum(sizes[symbol] * matrix.trace() for symbol, matrix in matrices.items()))
        == 0
    )


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("job", EVERY_TABLE)
def test_every_table_in_every_format(cli, job, format):
    assert cli(*job.split(), "--format", format).text.count("\n") >= 2


@pytest.mark.parametrize("job", EVERY_TABLE)
def test_every_table_in_ascii(cli, monkeypatch, job):
    monkeypatch.setattr("irredls.cli.printing._shows_unicode", lambda: False)
    assert cli(*job.split()).text.isascii()


@pytest.mark.parametrize(
    ("ion", "expected"),
    [
        ("Ni", "[Ar] 3d8 4s2,3F,3,1,even,4,1.25,5.5901699437494745,"),
        ("H", "1s1,2S,0,0.5,even,0.5,2.0,1.7320508075688772,"),
        ("Eu3+", "[Xe] 4f6,7F,3,3,even,0,,0.0,"),
        ("Ce", "[Xe] 4f1 5d1 6s2,3H,5,1,odd,4,0.8,3.5777087639996634,1G_4"),
    ],
)
def test_ground(cli, ion, expected):
    header, row = cli("ground", ion, "--format", "csv").text.splitlines()
    assert (
        header == "configuration,term,L,S,parity,J,g,moment,observed,spin_only,theta2,theta4,theta6"
    )
    assert row.startswith(expected + ",")


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("decompose d2 3F", "--term 3F"),
        ("energies d2 --set B=860", "needs a value for C"),
        ("p2", "irredls terms p2"),
        ("hund", "irredls ground"),
        ("help", "irredls --help"),
        ("term p2", "irredls terms"),
        ("energies p2 --zero lowest", "needs values"),
        ("energies d3 --set F2=1 --set F4=1 --term 2D1", "without an index"),
    ],
)
def test_people_are_pointed_onward(cli, typed, advice):
    assert advice in cli(*typed.split()).failure()


def test_a_note_goes_with_the_table_or_to_stderr(cli):
    for format in FORMATS:
        result = cli("terms", "3d5 (3)", "--format", format)
        assert "Set aside" in result.err and ("Set aside" in result.text) == (format == "json")
    with pytest.warns(UserWarning, match="Set aside"):
        assert irredls.terms("3d5 (3)") == irredls.terms("d5")


def test_a_part_of_a_level_is_not_shown_as_the_whole(cli):
    lines = cli("recouple", "2p-1 2p+1").text.splitlines()
    assert [line.split()[0] for line in lines if line.endswith("+ …")] == ["¹D₂", "³P₂"]
    assert "Only the part" in "".join(lines) and "…" not in cli("recouple", "2p2").text


@pytest.mark.parametrize(
    ("job", "why"),
    [
        ("expand d2 --determinant 2+,1+ --term 1S", "ML = 3 and MS = 1"),
        ("expand d2 --determinant 0+,0- --term 3F", "orthogonal"),
        (
            "energies f12 --set F2=100134 --set F4=69613 --set F6=55975 --set zeta=2636 --set alpha=17.26 --set beta=-624.5 --set gamma=1820 --term 1D2",
            "leading",
        ),
    ],
)
def test_an_empty_table_says_why(cli, job, why):
    text = " ".join(cli(*job.split()).err.split())
    assert "Nothing matches" in text and why in text


@pytest.mark.parametrize(
    "arguments",
    [
        ["d3", "--term", "4F_3/2"],
        ["3d6 5D"],
        ["^3P"],
        ["k15"],
        ["2p-1"],
        ["4f7 5f7 6f7"],
        ["g3", "--convention", "nielson-koster"],
    ],
)
@pytest.mark.parametrize(
    "command", sorted({job.split()[0] for job in EVERY_TABLE} - {"terms", "multiplicities"})
)
def test_advice_names_only_options_that_the_command_has(cli, command, arguments):
    extra = {"expand": ["--determinant", "2+ 1+ 0+"], "transitions": ["--set", "zeta=1"]}
    result = cli(command, *arguments, *extra.get(command, []), "--format", "csv")
    advice = re.findall(r"(?:`irredls (\w+)` )?(--[a-z-]+)", result.err.partition("No such")[0])
    assert result.status in (0, 2)
    assert [
        flag for other, flag in advice if flag not in cli(other or command, "--help").text
    ] == []


@pytest.mark.parametrize("command", ["cfp", "reduced", "decompose", "energies"])
def test_the_advice_for_a_level_works(cli, command):
    message = cli(command, "d3", "--term", "4F_3/2").failure()
    assert "write 4F" in message and cli(command, "d3", "--term", "4F").text
    assert ("LSJ" in message) == (
        not cli(command, "d3", "--term", "4F_3/2", "--coupling", "LSJ").status
    )
