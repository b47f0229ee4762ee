"""Configurations and terms as people write them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import irredls
from irredls import InputError
from irredls.syntax.configuration import parse_configuration, parse_configurations
from irredls.syntax.fillings import has_one_reading, read_fillings
from irredls.syntax.notes import Notes
from irredls.syntax.term import parse_term
from irredls.vocabulary.configuration import Configuration, Subshell, core_subshells
from tests.helpers import assert_headings_parse_back

SPELLINGS = {
    "d2": ["d 2", "2 2", "D2", "d^2", "d²", "$d^{2}$", " d  2 ", "'d 2'", "ｄ２", "d\u00a02"],
    "5f4": ["5F4", "5f 4", "5f^4", r"5\mathrm{f}^{4}", r"5{\rm f}^4", "5<i>f</i><sup>4</sup>"],
    "5d1": ["5d", "5D"],
    "12i1": ["12i"],
    "2s2 2p1": [
        "2s22p",
        "2s2.2p",
        "2s^22p",
        "2s²2p¹",
        "2s2; 2p",
        "2s2-2p1",
        "2s( 2)2p( 1)",
        "(2s)^2(2p)^1",
        r"2s^2\,2p",
        "2s 2 2p 1",
    ],
    "3s1 3p2": ["3s3p2", "3s 3p^2"],
    "4f14 5d10 6s1": ["4f145d106s", "4f^{14}5d^{10}6s", "4f^145d^106s"],
    "[Kr] 4d10": ["[kr]4d10", "[KR].4d¹⁰", r"\text{[Kr]}4d^{10}", "[ Kr ] 4d10"],
    "d8 f1": ["d8f", "d^8f^1", "d⁸f¹", "d8 f"],
    "s1 p3": ["sp3", "sp^3"],
    "1s2 2p1": ["1s2 2P", "1S2 2P"],
    "[21]2": ["21 2", "[21] 2", "[21]^2"],
    "22[21]1": ["22[21]"],
    "x2": ["18 2", "x2"],
    "p2": ["np2", "np^2", "np 2"],
    "n2": ["n2", "n 2"],
    "11n2": ["11n2"],
    "3s2 d1": ["3s2.nd", "3s2nd"],
    "s1 p1": ["ns np", "nsnp", "sp"],
    "d5 s1": ["(n-1)d5 ns1", "d^5s"],
    "3d8": ["3d(8)", "3d (8)"],
    "4f14 5p3": ["4f(14,i)5p(3,i)"],
    "[Kr] 4d10 5s2 5p2": ["[Cd].5p2"],
    "[Xe] 4f14 5d10 6s2": ["[Hg]"],
}


@pytest.mark.parametrize(("clean", "typed"), [(c, t) for c in SPELLINGS for t in SPELLINGS[c]])
def test_spellings(clean, typed):
    notes = Notes()
    assert str(parse_configuration(typed, notes)) == clean
    assert notes.printed == [] or typed in ("d8f", "5F4", "5D")


@pytest.mark.parametrize(
    ("typed", "clean", "note"),
    [
        ("5d9.6s.7d?", "5d9 6s1 7d1", "'?'"),
        ("3d5 (3)", "3d5", "'(3)'"),
        ("2s2.2p2.4f D", "2s2 2p2 4f1", "'D'"),
        ("2p5.4f 2[5/2]", "2p5 4f1", "'2[5/2]'"),
        ("d5s", "d5 s1", "Kurucz's files it means nd 5s"),
        ("np n'p", "2p1 3p1", "n'p is written as 3p"),
        ("2p5.np", "2p5 3p1", "np is written as 3p"),
        ("3d4.(a 1D).4p", "3d4(1D) 4p1", "'a'"),
        ("4d6.(a1G).5p", "4d6(1G) 5p1", "'a'"),
        ("2p5.(2P*<3/2>).3s", "2p5(2P*) 3s1", "'<3/2>'"),
        ("2p4(3P2)3s", "2p4(3P) 3s1", "the J of a parent"),
        ("3d6(3F2).4p", "3d6(3F2) 4p1", "for J, write (3F_2)"),
        ("4f13.5p5.(7/2,3/2)<2>.5d", "4f13 5p5 5d1", "the J of each subshell"),
    ],
)
def test_a_second_reading_or_an_omission_gets_a_note(typed, clean, note):
    notes = Notes()
    assert str(parse_configuration(typed, notes)) == clean
    assert note in " ".join(notes.printed)


@pytest.mark.parametrize(
    ("job", "same"),
    [
        ("d6 --term a5D", "5D"),
        ("d6 --term a\u00a05D", "5D"),
        ("f3 --coupling LSJ --term 4I*<9/2>", "4I_9/2"),
        ("f3 --term 4I*<9/2>", "4I"),
        ("f6 --coupling LSJ --term 7F6", "7F_6"),
        ("f3 --coupling LSJ --term 2H2", "2H(2)"),
    ],
)
def test_terms_as_databases_write_them(cli, job, same):
    *command, typed = ("decompose --format csv " + job).split(" ")
    assert cli(*command, typed).text == cli(*command, same).text


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("p", "p1 p2 p3 p4 p5 p6"),
        ("f 0-2", "f0 f1 f2"),
        ("4f 1–2", "4f1 4f2"),
        ("2 9-10", "d9 d10"),
    ],
)
def test_ranges(typed, expected):
    assert " ".join(map(str, parse_configurations(typed))) == expected


@pytest.mark.parametrize(
    ("gas", "electrons"),
    {"He": 2, "Ne": 10, "Ar": 18, "Kr": 36, "Xe": 54, "Rn": 86, "Og": 118}.items(),
)
def test_cores_hold_the_atomic_number(gas, electrons):
    assert sum(subshell.electrons for subshell in core_subshells(gas)) == electrons


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("f 15", "f holds at most 14"),
        ("f -1", "negative; f holds 0 to 14"),
        ("x 2", "not taken as a subshell"),
        ("e 2", "not a subshell letter"),
        ("f 3-1", "backwards"),
        ("f 2.5", "not a subshell"),
        ("2d1", "no 2d subshell"),
        ("0s1", "no 0s subshell"),
        ("3p7", "at most 6"),
        ("3d2 3d1", "3d is named twice"),
        ("p1 2p1", "may be one subshell"),
        ("[Xe] 4d1", "already in the core"),
        ("[Fe] 4p1", "Fe is not a closed core"),
        ("4s1 [Ar]", "core comes first"),
        ("j 2", "skip j"),
        ("3d⁶ ⁵D", "--term 5D"),
        ("d2 3F", "--term 3F"),
        ("Fe2+ 5D", "--term 5D"),
        (
            "t2g3 eg1",
            "crystal-field orbitals, and only `irredls terms` takes t2g; give the whole subshell, such as d4",
        ),
        ("t_{2g}^3", "such as d3"),
        ("eg2", "such as d2"),
        ("3s2.nl", "any subshell"),
        ("np np", "named twice"),
        ("irn", "not an element or a subshell"),
        ("3d6 5D", "could be a term or a subshell"),
        ("2sp3", "only some subshells"),
        ("", "no configuration"),
        ("f " + "9" * 5000, "nine digits"),
    ],
)
def test_refusals_name_the_cause(cli, typed, cause):
    assert cause in cli("decompose", *typed.split(" ")).failure()


@pytest.mark.parametrize(
    "typed", ["2G", "²G°", "^2G", "2Go", "2G*", "2g", r"$^{2}\mathrm{G}^{\circ}$", "2[4]", "2 G"]
)
def test_term_spellings(cli, typed):
    assert (
        cli("decompose", "f3", "--term", typed).text == cli("decompose", "f3", "--term", "2G").text
    )


@pytest.mark.parametrize(
    ("typed", "repeat", "two_j"),
    [
        ("3P_2", None, 4),
        ("³P₂", None, 4),
        ("4I_{9/2}", None, 9),
        ("4I9/2", None, 9),
        ("4I11/2", None, 11),
        ("4I_4.5", None, 9),
        ("2H(2)", 2, None),
        ("2H2_9/2", 2, 9),
        ("²H°₉/₂(2)", 2, 9),
    ],
)
def test_index_and_level(typed, repeat, two_j):
    choice = parse_term(typed, lsj=True)
    assert (choice.repeat, choice.two_j) == (repeat, two_j)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("f 3 --term 3P", "f3 has no term 3P; its terms are 2L 2K 4I"),
        ("f 1-2 --term 4S", "none of f1 to f2"),
        ("f 3 --term 2H3", "1 to 2"),
        ("f 3 --term 2H0", "1 to 2"),
        ("f 2 --term 3Po", "f2 is even"),
        ("f 3 --term 2J", "skip J"),
        ("f 3 --term G", "not a term symbol"),
        ("f 2 --term 3P_2", "--coupling LSJ"),
        ("f 4 --term 3P2 --coupling LSJ", "ambiguous"),
        ("f 2 --term 3P_3 --coupling LSJ", "J runs from 0 to 2"),
    ],
)
def test_term_refusals(cli, arguments, cause):
    assert cause in cli("decompose", *arguments.split()).failure()


@st.composite
def configurations(draw):
    core = draw(st.sampled_from([None, None, "He", "Ar"]))
    names = st.tuples(st.integers(0, 8), st.integers(4, 9)).filter(lambda pair: pair[0] < pair[1])
    pairs = draw(st.lists(names, min_size=1, max_size=4, unique=True))
    subshells = (Subshell(l, draw(st.integers(0, 4 * l + 2)), principal) for l, principal in pairs)
    return Configuration(tuple(subshells), core)


COUNTS = ["{}", "^{}", "^{{{}}}", "<sup>{}</sup>", "({})", "raised"]


@settings(max_examples=500)
@given(
    configurations(),
    st.sampled_from(COUNTS),
    st.sampled_from(["", " ", ".", ", ", r"\,"]),
    st.booleans(),
    st.booleans(),
)
def test_any_spelling_parses_back(configuration, style, separator, drop_ones, capitals):
    words = [f"[{configuration.core}]"] if configuration.core else []
    for subshell in configuration.subshells:
        raised = "".join("⁰¹²³⁴⁵⁶⁷⁸⁹"[int(digit)] for digit in str(subshell.electrons))
        count = raised if style == "raised" else style.format(subshell.electrons)
        words.append(subshell.name + ("" if drop_ones and subshell.electrons == 1 else count))
    typed = separator.join(words)
    assert parse_configuration(typed.upper() if capitals else typed) == configuration
    assert parse_configuration(str(configuration)) == configuration


PIECES = st.sampled_from(
    [
        *"0123spdfjxFG[](){}^_-+./, $\\²₂°*\n٣ß",
        "[Ar]",
        "<sup>",
        "/2",
        "10",
        "(2P)",
        "Fe",
        "n",
        "?",
        "I",
        ":",
    ]
)
ANY_TEXT = st.text(max_size=12) | st.lists(PIECES, max_size=8).map("".join)


@settings(max_examples=1500)
@given(ANY_TEXT)
def test_any_text_is_parsed_or_refused_in_one_line(text):
    try:
        accepted = parse_configurations(text)[:3]
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        for configuration in accepted:
            assert_headings_parse_back(configuration)


@settings(max_examples=200)
@given(
    ANY_TEXT,
    st.sampled_from(
        ["decompose d3 --term", "energies p2 --set", "terms p1 --caption", "terms p1 --label"]
    ),
)
def test_any_option_text_gets_a_result_or_a_clean_refusal(cli, text, command):
    result = cli(*command.split(), text)
    assert result.out if result.status == 0 else result.failure()


@given(st.from_regex(r"[0-9]{0,2}[spdfgh] ?[0-9]{1,2}(-[0-9]{1,2})?", fullmatch=True))
@settings(max_examples=400)
def test_the_short_cut_for_plain_fillings_reads_as_the_whole_parser_does(text):
    def outcome(read):
        try:
            return read(text)
        except InputError as error:
            return str(error)

    notes = Notes()
    assert has_one_reading(text)
    assert outcome(read_fillings) == outcome(lambda text: parse_configurations(text, notes))
    assert not notes.printed and not notes.asides


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("2p^-1", "2p5"),
        ("2p⁻¹ 3d1", "2p5 3d1"),
        ("$3d^{-2}4s$", "3d8 4s1"),
        ("d^-1", "d9"),
        ("3d9_2p5", "3d9 2p5"),
        ("F^-1", "[He] 2s2 2p6"),
    ],
)
def test_holes_and_underscores(cli, typed, clean):
    assert cli("terms", typed, "--format", "csv").rows[0]["configuration"] == clean


def test_a_minus_without_a_caret_stays_relativistic_and_names_the_hole(cli):
    result = cli("levels", "2p-1", "--format", "csv")
    assert [row["J"] for row in result.rows] == ["0.5"] and "2p^-1" in result.err
    assert "2p^-1" in cli("terms", "2p-1").failure()


@pytest.mark.parametrize(
    ("label", "term", "labels"),
    [
        ("2s(2).2p(4)3P2_3P", "3P", "v=2"),
        ("3d(3)2D3_2D", "2D", "v=3"),
        ("2s_2S.2p(3)2D3_3D", "3D", "2s1(2S) 2p3(2D)"),
        ("1s(2).2s_2S.2p_3P.3p_2P", "2P", "2s1(2S) 2p1(2P) (3P) 3p1(2P)"),
    ],
)
def test_a_label_of_grasp_names_one_multiplet(label, term, labels):
    assert [(each.symbol, each.labels) for each in irredls.decompose(label)] == [(term, labels)]


@pytest.mark.parametrize("command", ["levels", "decompose", "recouple"])
def test_a_name_of_fac_gives_its_level(cli, command):
    rows = cli(command, "4d-1(3)3.4f-1(5)8", "--format", "csv").rows
    assert {(row["configuration"], row["J"]) for row in rows} == {("4d-1 4f-1", "4")}
    assert "no level with J = 5" in cli(command, "4d-1(3)3.4f-1(5)10").failure()


@pytest.mark.parametrize(("name", "term"), [("Eu3+", "7F1"), ("p2", "3P1")])
def test_a_digit_after_a_term_without_repeats_is_j(name, term):
    assert [level.J for level in irredls.levels(name, term=term)] == [1]
