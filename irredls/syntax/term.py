"""Term symbols as `--term` takes them."""

import re
from fractions import Fraction

from irredls.syntax.markup import plain
from irredls.syntax.notes import Notes
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.term import LETTERS, Convention, TermChoice, TermSymbol

_TERM = re.compile(
    r"""(?P<prefix>[a-z])? (?P<multiplicity>\d{1,9}) (?P<letter>[a-z]|\[\d{1,9}\])
    (?P<parity>[oe°*])?
    (?: \((?P<bracketed>\d{1,9})\) | (?P<bare>\d{1,9}) )?
    (?P<late_parity>[oe°*])?
    (?: [_<](?P<j>\d{1,9}(?:/2|\.[05])?)>? | (?<=[^\d])(?P<half_j>\d{1,9}/2) )?
    (?P<last_parity>[oe°*])?
    (?(bracketed)| (?(bare)| (?: \((?P<late_index>\d{1,9})\) )? ))""",
    re.VERBOSE | re.ASCII,
)


class LevelError(InputError):
    """A level was named where there are only terms."""


def parse_term(
    text: str, convention: Convention = "standard", lsj: bool = False, notes: Notes | None = None
) -> TermChoice:
    """A term, perhaps with its index and J. Under LSJ a bare digit may be either.

    >>> tuple(parse_term("²H°(2)"))
    (TermSymbol(L=5, two_s=1), 2, None, 'odd', False)
    >>> parse_term("4I_9/2", lsj=True).two_j
    9
    """
    shown = quoted(text)
    match = _TERM.fullmatch(re.sub(r"[\^{}\s]", "", plain(text).lower()))
    marks = match.group("parity", "late_parity", "last_parity") if match else ()
    parities = {"even" if mark == "e" else "odd" for mark in marks if mark}
    if not match or len(parities) > 1 or int(match["multiplicity"]) == 0:
        raise InputError(f"{shown} is not a term symbol; write it like 2G, 2H2, 2H(2) or 4I_9/2")
    term = TermSymbol(term_letter(match["letter"], convention), int(match["multiplicity"]) - 1)
    j = match["j"] or match["half_j"]
    repeat = match["bracketed"] or match["bare"] or match["late_index"]
    notes = notes or Notes()
    if match["prefix"]:
        notes.set_aside(match["prefix"], "the letter that ranks a term by energy")
    if j and not lsj:
        if "<" not in text:
            raise LevelError(
                f"{shown} names a J level; write {term.symbol(convention)} for its term"
            )
        notes.set_aside(j, "the J of a term, which needs LSJ coupling")
        j = None
    return TermChoice(
        term=term,
        repeat=int(repeat) if repeat else None,
        two_j=int(2 * Fraction(j)) if j else None,
        parity=parities.pop() if parities else None,
        repeat_or_j=bool(match["bare"] and lsj and not j),
    )


def term_letter(letter: str, convention: Convention) -> int:
    if letter.startswith("["):
        return int(letter[1:-1])
    if letter.upper() in LETTERS[convention]:
        return LETTERS[convention].index(letter.upper())
    if letter == "j":
        raise InputError("term letters skip J, and L = 7 is K; only --convention paper has a J")
    raise InputError(
        f"{letter.upper()} is not a term letter; they are {' '.join(LETTERS[convention])}"
    )
