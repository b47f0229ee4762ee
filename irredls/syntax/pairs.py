"""Terms in pair coupling, such as 2[5/2] and (7/2,3), and the coupling that they imply."""

import re
from collections.abc import Sequence
from fractions import Fraction

from irredls.syntax.markup import plain
from irredls.syntax.notes import Notes
from irredls.syntax.term import term_letter
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PairChoice
from irredls.vocabulary.term import Convention

_J = r"[0-9]{1,6}(?:/2|\.5)?"
_PAIR_TERM = re.compile(
    rf"(?:(?:\((?P<prefix>{_J}|[A-Z])\))?(?P<multiplicity>[0-9]{{1,6}})\[(?P<K>{_J})\]"
    rf"|\((?P<J1>{_J}),(?P<J2>{_J})\))"
    rf"(?P<parity>[oe°*])?(?:\((?P<number>[0-9]{{1,9}})\))?(?:[_<]?(?P<J>{_J})>?)?(?P<late>[oe°*])?"
)
_PARENT_WITH_J = re.compile(r"[A-Z][^()A-Z]*[<_]\{?[0-9/]+[>}]?[*°]?\)")
_LETTER_OF_L = re.compile(r"[0-9][a-z]\S*\s+[A-Z][*°]?$")


def doubled(text: str | None) -> int | None:
    return None if text is None else int(2 * Fraction(text))


def _match(text: str) -> re.Match[str] | None:
    return _PAIR_TERM.fullmatch(re.sub(r"[\^{}\s]", "", plain(text)))


def implied_coupling(configuration: str, terms: Sequence[str]) -> str | None:
    """That of the first term in pair coupling. 2[3] is one only beside a label with its marks."""
    label = plain(configuration)
    has_letter = bool(_LETTER_OF_L.search(label))
    for match in filter(None, map(_match, terms)):
        if match["J1"]:
            return "J1J2"
        if has_letter or (match["prefix"] or "").isalpha():
            return "LK"
        if match["prefix"] or not match["K"].isdigit() or _PARENT_WITH_J.search(label):
            return "jK"
    return None


def parse_pair_term(text: str, coupling: str, convention: Convention) -> PairChoice | None:
    """`None` for any other text.

    >>> parse_pair_term("2[5/2]*_3", "jK", "standard")[1:]
    (None, 5, 2, 6, None, 'odd')
    """
    if not (match := _match(text)):
        return None
    prefix = match["prefix"]
    if bool(match["J1"]) != (coupling == "J1J2") or (
        prefix and prefix.isalpha() != (coupling == "LK")
    ):
        example = {"jK": "2[5/2] or (3/2)2[5/2]", "LK": "2[5] or (G)2[5]", "J1J2": "(7/2,3)"}
        raise InputError(
            f"{quoted(text)} is no {coupling} term; those are like {example[coupling]}"
        )
    if prefix and coupling == "LK":
        prefix = str(term_letter(prefix, convention))
    mark = match["parity"] or match["late"]
    return PairChoice(
        text,
        first=doubled(prefix or match["J1"]),
        second=doubled(match["K"] or match["J2"]),
        multiplicity=int(match["multiplicity"]) if match["multiplicity"] else None,
        two_j=doubled(match["J"]),
        number=int(match["number"]) if match["number"] else None,
        parity=("even" if mark == "e" else "odd") if mark else None,
    )


def marks_of(notes: Notes, coupling: str, convention: Convention) -> PairChoice:
    """What the configuration's J₁, J₂ or letter ask for. Those that do not apply are set aside."""
    first = second = None
    if coupling != "LK":
        first = notes.core_j
    elif notes.core_j is not None:
        notes.set_aside(str(half(notes.core_j)), "the J of a parent, which LK coupling has not")
    if coupling == "J1J2":
        second = notes.outer_j
    elif notes.outer_j is not None:
        notes.set_aside(str(half(notes.outer_j)), "the J of the outer part, which needs J1J2")
    if notes.letter and coupling == "LK":
        first = 2 * term_letter(notes.letter, convention)
    elif notes.letter:
        notes.set_aside(notes.letter, "the letter of L, which needs LK coupling")
    return PairChoice("" if second is None else f"with J2 = {half(second)}", first, second)
