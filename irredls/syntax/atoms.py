"""Atoms and ions as people name them: Ni, nickel, Fe2+, Fe III, iron(II)."""

import re

from irredls.syntax.notes import Notes
from irredls.vocabulary.elements import ATOMIC_NUMBERS, Ion
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.term import LETTERS

_SUBSHELL_LETTERS = set(LETTERS["standard"].lower())
# Unless they are written as symbols are, these are likelier to be subshells than elements.
_LIKELY_SUBSHELLS = {"pd", "ds", "sg", "np", "nd", "nh"}

_NUMERALS = {"C": 100, "XC": 90, "L": 50, "XL": 40, "X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1}
_NAME = r"(?P<name>[A-Za-z]+)"
_CHARGE = re.compile(
    _NAME + r"\s*\^?[{(]?\s*"
    r"(?:(?P<size>[0-9]{1,3})\s*(?P<after>[-+])|(?P<before>[-+])\s*(?P<late>[0-9]{1,3})"
    r"|(?P<signs>\++|-+)|(?<=[\^{(])0)\s*[})]?"
)
_OXIDATION = re.compile(_NAME + r"\s*\(\s*(?P<sign>[-+]?)(?P<numeral>[CILVXcilvx]+)\s*\)")
_SPECTRUM = re.compile(
    r"(?P<name>[A-Za-z]+)[\s_]+(?P<numeral>[CILVXcilvx]+)"
    r"|(?P<symbol>[A-Z][a-z]?)(?P<joined>[CILVX]+)"
)
_BARE_NUMBER = re.compile(_NAME + r"[\s_]*(?P<raised>\^)?\{?(?P<number>[0-9]{1,3})\}?")


def roman(number: int) -> str:
    """
    >>> roman(49)
    'XLIX'
    """
    text = ""
    for numeral, value in _NUMERALS.items():
        times, number = divmod(number, value)
        text += numeral * times
    return text


def _from_roman(numeral: str) -> int | None:
    return next((n for n in range(1, 200) if roman(n) == numeral.upper()), None)


def _is_subshells(word: str) -> bool:
    return set(word.lower()) <= _SUBSHELL_LETTERS


def read_ion(text: str, notes: Notes, certain: bool = False) -> Ion | None:
    """The atom or ion that the whole text names, or `None` if it is to be read as subshells.

    With `certain`, as before the colon of a heading, subshells are not a possible reading.
    """
    if forbidden_line := re.fullmatch(r"\[\s*([A-Z][a-z]?\s*[CILVX]+)\s*\]", text):
        text = forbidden_line[1]
    if number := ATOMIC_NUMBERS.get(text.lower()):
        return Ion(number) if certain else _bare_element(text, Ion(number), notes)
    for pattern, read in (
        (_CHARGE, _with_charge),
        (_OXIDATION, _with_oxidation_state),
        (_SPECTRUM, _with_spectrum),
        (_BARE_NUMBER, _with_bare_number),
    ):
        if match := pattern.fullmatch(text):
            name = match["name"] or match["symbol"]
            if number := ATOMIC_NUMBERS.get(name.lower()):
                return read(match, Ion(number), notes)
    return None


def _bare_element(text: str, atom: Ion, notes: Notes) -> Ion | None:
    as_subshells = f"'{text}' is read as subshells; for the element, write {atom.element}."
    if len(text) == 1 and _is_subshells(text):
        if text.islower() or text in "SPF":
            note = as_subshells.replace("subshells", "a subshell")
            (notes.aside if text.islower() else notes.add)(note)
            return None
        notes.aside(f"'{text}' is read as {atom.element}; for the subshell, write {text.lower()}.")
    elif len(text) == 2 and not text.istitle():
        if text.lower() in _LIKELY_SUBSHELLS:
            notes.add(as_subshells)
            return None
        if text.isupper() and text[0].lower() in ATOMIC_NUMBERS and text[1] in "IVX":
            notes.add(
                f"'{text}' is read as {atom.element}; for the spectrum, write {' '.join(text)}."
            )
        elif _is_subshells(text):
            both = " ".join(f"{letter}1" for letter in text.lower())
            notes.add(f"'{text}' is read as {atom.element}; for two subshells, write {both}.")
    return atom


def _with_charge(match: re.Match[str], atom: Ion, notes: Notes) -> Ion | None:
    sign = match["after"] or match["before"] or match["signs"] or "+"
    size = int(match["size"] or match["late"] or len(match["signs"] or ""))
    ion = atom._replace(charge=size if sign[0] == "+" else -size)
    name = match["name"]
    if len(name) == 1 and _is_subshells(name):
        if size == 0 or re.fullmatch(r".\s+-[0-9]+", match[0]):
            return None  # f^0 is an empty subshell, and f -1 a wrong count.
        if name != "s" and re.fullmatch("[a-z][-+][0-9]*", match[0]):
            notes.aside(f"'{match[0]}' is read as a relativistic subshell; the ion is {ion}.")
            return None
    elif size == 0 and name in _LIKELY_SUBSHELLS:
        return None
    return ion


def _with_oxidation_state(match: re.Match[str], atom: Ion, notes: Notes) -> Ion | None:
    if size := _from_roman(match["numeral"]):
        return atom._replace(charge=-size if match["sign"] == "-" else size)
    raise InputError(f"{match['numeral'][:20]} is not a Roman numeral of an ion")


def _with_spectrum(match: re.Match[str], atom: Ion, notes: Notes) -> Ion | None:
    name, numeral = match["name"] or match["symbol"], match["numeral"] or match["joined"]
    if not (spectrum := _from_roman(numeral)):
        return None
    ion = atom._replace(charge=spectrum - 1)
    if len(name + numeral) == 2 and _is_subshells(name + numeral):
        if match[0].islower():
            notes.add(f"'{match[0]}' is read as subshells; the spectrum is {match[0].upper()}.")
            return None
        if match["joined"]:
            both = f"{name}1 {numeral}1".lower()
            notes.add(f"'{match[0]}' is read as {name} {numeral}; for two subshells, write {both}.")
    return ion


def _with_bare_number(match: re.Match[str], atom: Ion, notes: Notes) -> Ion | None:
    name, number = match["name"], int(match["number"])
    if len(name) == 1 and _is_subshells(name):
        if name.isupper() and name not in "SPF":
            ion = atom._replace(charge=number)
            notes.add(f"'{name}' is read as a subshell; an ion needs its sign, as in {ion}.")
        return None
    if name.lower() in _LIKELY_SUBSHELLS and not name.istitle():
        return None
    if number == 0:
        return atom
    raise InputError(
        f"{match[0]} could be {atom._replace(charge=number)} or {atom.symbol} {roman(number)}, "
        f"which has charge {number - 1}; write one of them"
    )
