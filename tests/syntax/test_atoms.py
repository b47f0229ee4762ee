"""Atoms and ions by name."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from irredls import InputError
from irredls.data.ground_states import ground_configuration
from irredls.syntax.atoms import roman
from irredls.syntax.configuration import parse_configuration, parse_configurations
from irredls.syntax.notes import Notes
from irredls.vocabulary.elements import ATOMIC_NUMBERS, Ion
from tests.helpers import assert_headings_parse_back

# NIST ASD 5.12 (A. Kramida, Yu. Ralchenko, J. Reader and the NIST ASD Team).
GROUND = {
    "H": "1s1",
    "carbon": "[He] 2s2 2p2",
    "Ni": "[Ar] 3d8 4s2",
    "Cr": "[Ar] 3d5 4s1",
    "Pd": "[Kr] 4d10",
    "Gd": "[Xe] 4f7 5d1 6s2",
    "Np": "[Rn] 5f4 6d1 7s2",
    "Lr": "[Rn] 5f14 7s2 7p1",
    "Hs": "[Rn] 5f14 6d6 7s2",
    "F I": "[He] 2s2 2p5",
    "Co+": "[Ar] 3d8",
    "Fe II": "[Ar] 3d6 4s1",
    "Ce+": "[Xe] 4f1 5d2",
    "Gd2+": "[Xe] 4f7 5d1",
    "Eu³⁺": "[Xe] 4f6",
    "Sm15+": "[Kr] 4d10 4f1",
    "W14+": "[Kr] 4d10 4f12 5s2",
    "U91+": "1s1",
}


@pytest.mark.parametrize("name", GROUND)
def test_nists_ground_configurations(name):
    assert str(parse_configuration(name)) == GROUND[name]


def test_every_ion_holds_its_electrons():
    for number in range(1, 104):
        for charge in range(number + 1):
            subshells = ground_configuration(Ion(number, charge)).occupied
            assert sum(subshell.electrons for subshell in subshells) == number - charge
            assert all(subshell.electrons <= subshell.capacity for subshell in subshells)


@pytest.mark.parametrize(
    "typed",
    [
        "Fe2+",
        "Fe+2",
        "Fe²⁺",
        "Fe^{2+}",
        "Fe++",
        "fe2+",
        "Fe III",
        "Fe(II)",
        "iron(II)",
        "FeIII",
        "[Fe III]",
        "Fe 2+",
        "$\\mathrm{Fe}^{2+}$",
        "Fe<sup>2+</sup>",
        "Fe2+ [Ar] 3d6",
    ],
)
def test_spellings_of_an_ion(typed):
    notes = Notes()
    assert parse_configuration(typed, notes) == ground_configuration(Ion(26, 2))
    assert notes.printed == []


@pytest.mark.parametrize("word", ATOMIC_NUMBERS)
def test_no_element_is_misread_in_silence(word):
    for typed in word, word.title(), word.upper():
        notes = Notes()
        try:
            first = parse_configurations(typed, notes)[0]
        except InputError:
            assert ATOMIC_NUMBERS[word] > 108
        else:
            said = " ".join(notes.printed + notes.asides)
            assert (
                first.ion == Ion(ATOMIC_NUMBERS[word]) or Ion(ATOMIC_NUMBERS[word]).element in said
            )


@pytest.mark.parametrize(
    ("typed", "clean", "note"),
    [
        ("O2-", "[He] 2s2 2p6", "neon"),
        ("F-", "[He] 2s2 2p6", "neon"),
        ("F", "f1", "fluorine"),
        ("pd", "p1 d1", "palladium"),
        ("NI", "[Ar] 3d8 4s2", "N I"),
        ("O2", "o2", "O2+"),
    ],
)
def test_the_other_reading_is_named(typed, clean, note):
    notes = Notes()
    assert str(parse_configurations(typed, notes)[0]) == clean
    assert note in notes.printed[0]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("Mn2", "Mn2+ or Mn II"),
        ("Nd3", "Nd3+ or Nd III"),
        ("Fe 3", "Fe3+ or Fe III"),
        ("He3+", "helium has 2 electrons"),
        ("Og", "no ground configuration"),
        ("Rf+", "no ground configuration"),
        ("Fe2+ [Ar] 3d5", "24 electrons"),
    ],
)
def test_refusals(cli, typed, cause):
    assert cause in cli("terms", typed).failure()


@settings(max_examples=300)
@given(st.integers(1, 103), st.data())
def test_the_heading_of_an_ion_parses_back(number, data):
    ion = Ion(number, data.draw(st.integers(0, number - 1)))
    configuration = parse_configuration(f"{ion.symbol} {roman(ion.charge + 1)}")
    assert configuration.ion == ion
    assert_headings_parse_back(configuration)


def test_the_ground_levels_of_a_range_are_one_table(cli):
    heading, _, _, _, *rows = cli("ground", "4f 1-13").text.splitlines()
    assert heading == "4f¹ to 4f¹³" and len(rows) == 13
    assert rows[2].split()[:5] == ["4f³", "⁴I°₉/₂", "8/11", "3.6181", "−7/1089"]
    chromium = cli("ground", "3d 1-9").text.splitlines()[6]
    assert chromium.split() == ["3d³", "⁴F₃/₂", "3", "3/2", "2/5", "0.7746", "3.8730"]


@pytest.mark.parametrize(
    ("anion", "outer", "term"),
    [
        ("V-", "3d4 4s2", "5D"),
        ("Ni-", "3d9 4s2", "2D"),
        ("Zr-", "4d3 5s2", "4F"),
        ("Pd-", "4d10 5s1", "2S"),
        ("Ir-", "5d8 6s2", "3F"),
        ("Cu-", "3d10 4s2", "1S"),
    ],
)
def test_anions_of_the_transition_metals(cli, anion, outer, term):
    result = cli("ground", anion, "--format", "csv")
    [row] = result.rows
    assert row["configuration"].endswith(outer) and row["term"] == term
    assert "rule of thumb" in result.err
