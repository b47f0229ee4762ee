"""What databases add to a configuration, and notations that are no configuration at all."""

import re
from fractions import Fraction

from irredls.syntax.notes import Notes
from irredls.syntax.parents import PARENT
from irredls.vocabulary.errors import InputError, quoted

_CRYSTAL_FIELD = re.compile(
    r"(?:^|(?<=[\s.,(\d]))(?:t[12][gu]|e[gu]|[ab][12][gu])(?:\)?([0-9]+))?", re.IGNORECASE
)
_RAISED_TERM = re.compile(r"(?:^|\s)\^\{?[0-9]+\}?[A-Z]")
_REMARKS = {
    "the mark of an uncertain label": r"\s*\?",
    "empty brackets": r"\(\s*\)",
    "the J of each subshell": r"\([0-9/]+,[0-9/]+>?\)[*°]?(?:\.?<[0-9/]+>)?",
    "a pair-coupling term": r"(?<=[a-z0-9])\s+[0-9]\[[0-9]+/2\][*°]?$",
    # After a count, a number in brackets cannot be one.
    "a number that tells levels apart": r"(?:(?<=[a-z][0-9])|(?<=[a-z]1[0-9]))\s*\([0-9]+\)",
}
# After numbered subshells in lower case, a capital alone is the L of LK coupling.
_TRAILING_LETTER = re.compile(r"(?<=[0-9][a-z])[0-9]*(?:\([0-9][A-Z][*°]?\))?(\s+[A-Z][*°]?)$")


# NIST's 6p<3/2> at the end, and the (1) of its 1s.2s.(1).2p-.
_TRAILING_J = re.compile(r"(?<=[a-z0-9])\.?<([0-9]+(?:/2)?)>$")
_INNER_J = re.compile(r"([0-9]+[a-z][-+]?)([0-9]*)\.\(([0-9]+(?:/2)?)\)(?=\.)")


def _without_inner_j(match: re.Match[str], notes: Notes) -> str:
    notes.inner_js.append((match[1], int(2 * Fraction(match[3]))))
    return match[1] + match[2]


def refuse_other_notations(typed: str, text: str) -> None:
    if re.search("[0-9]{10}", typed):
        raise InputError(f"{quoted(text)} holds a number of more than nine digits")
    if re.fullmatch(r"x(\s.*)?", typed.lower()):
        raise InputError(
            "'x' on its own is not taken as a subshell: give s, p, d, f, g, … or l as a number "
            "(for l = 18, write '18 2' or 'x2')"
        )
    if re.search(r"(?:^|\s)[0-9]+\*[0-9]+(?:$|\s)", typed):
        raise InputError(
            f"{quoted(text)} names many configurations, as in FAC; `irredls ci` mixes them"
        )
    if re.search(r"(?:[0-9][pd]_?|[pd]_)\{?(?:xy|xz|yz|[xyz])(?![a-w])", typed.lower()):
        raise InputError(
            f"{quoted(text)} names real orbitals, and so a determinant, not a configuration; give "
            'whole subshells, as in `irredls expand` 2p2 --determinant "2px+ 2py+"'
        )
    unscripted = re.sub(r"[\^_{}*]", "", PARENT.sub("", typed))
    if counts := _CRYSTAL_FIELD.findall(unscripted):
        total = sum(int(count or 1) for count in counts)
        raise InputError(
            f"{quoted(text)} names crystal-field orbitals, and only `irredls terms` takes t2g; "
            f"give the whole subshell, such as d{total if total <= 10 else 3}"
        )
    if _RAISED_TERM.search(PARENT.sub("", typed)):
        raise InputError(
            f"{quoted(text)} gives a term, and the configuration alone is needed; use --term"
        )


def without_remarks(typed: str, notes: Notes) -> str:
    """The text without what cannot narrow an LS table, each of which gets a note."""

    if notes.pair_coupling and (outer_j := _TRAILING_J.search(typed)):
        notes.outer_j, typed = int(2 * Fraction(outer_j[1])), typed[: outer_j.start()]
    if re.search("[a-z][-+]", typed) and not notes.pair_coupling:
        typed = _INNER_J.sub(lambda match: _without_inner_j(match, notes), typed)
    for what, pattern in _REMARKS.items():
        parents = [range(*parent.span()) for parent in PARENT.finditer(typed)]
        for match in reversed(list(re.finditer(pattern, typed))):
            if "?" in match[0] or not any(match.start() in parent for parent in parents):
                notes.set_aside(match[0], what)
                typed = f"{typed[: match.start()]} {typed[match.end() :]}".strip()
    if letter := _TRAILING_LETTER.search(typed):
        if notes.pair_coupling:
            notes.letter = letter[1].strip()[0]
        else:
            notes.set_aside(letter[1], "the letter of a term", "--coupling LK keeps it")
        typed = typed[: letter.start(1)]
    return typed
