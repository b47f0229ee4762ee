"""Subshells and their counts, with or without anything between them."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from irredls.syntax.notes import Notes
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.term import LETTERS

LETTER = r"(?:[a-z]|\[[0-9]+\])"
FORMS = "write it like 'f 3', 'f 1-3', '4f3', '[Xe] 4f7 5d1 6s2' or 'Fe2+'"

_LETTERS = LETTERS["standard"].lower()
_DELIMITED_COUNT = re.compile(r"\s*(?:\^\{([0-9]+)\}|\^?\(\s*([0-9]+)\s*(?:,\s*[ic*]\s*)?\))")
# n, n' or (n-1) before a letter stands for a principal number.
_ANY_N = re.compile(r"(?:n['\"′]*|\(\s*n\s*[-+]\s*[0-9]\s*\))(?=[a-z])")


class TypedSubshell(NamedTuple):
    subshell: Subshell
    any_n: str = ""  # what stood for its principal number
    j_mark: str = ""  # the sign or the j that it was written with


def read_subshells(lowered: str, text: str, notes: Notes) -> Iterator[TypedSubshell]:
    """The subshells of a stretch of `text` that holds nothing else."""
    marks = ["", *_ANY_N.findall(lowered)]
    for mark, stretch in zip(marks, _ANY_N.split(lowered), strict=True):
        if mark and stretch.startswith("l"):
            raise InputError("nl stands for any subshell; name one, such as np or 4d")
        for word in _words(stretch):
            for subshell in _run_of_subshells(word, text, notes):
                yield TypedSubshell(subshell, mark)
                mark = ""


def numbered(
    typed: Sequence[TypedSubshell], core: Sequence[Subshell], notes: Notes
) -> list[Subshell]:
    """n needs a number only beside another subshell of the same l. It gets the next free one."""
    subshells = [subshell for subshell, *_ in typed]
    for position, (subshell, mark, _) in enumerate(typed):
        alike = [item for item in typed if item.subshell.l == subshell.l]
        if mark and len(alike) > 1:
            if sum(item.any_n == mark for item in alike) > 1:
                raise InputError(f"{mark}{subshell.letter} is named twice; write n' for another n")
            taken = [s.principal or 0 for s in (*core, *subshells) if s.l == subshell.l]
            principal = next(n for n in count(subshell.l + 1) if n > max(taken))
            subshells[position] = subshell._replace(principal=principal)
            shown = re.sub('["′]', "'", mark) + subshell.letter
            notes.add(f"{shown} is written as {subshells[position].name}; any n gives the same.")
    return subshells


def momentum(letter: str) -> int:
    if letter.startswith("["):
        return int(letter[1:-1])
    if letter == "j":
        raise InputError("subshell letters skip j, and l = 7 is k")
    if letter not in _LETTERS:
        raise InputError(f"{letter!r} is not a subshell letter; they are {' '.join(_LETTERS)}")
    return _LETTERS.index(letter)


def checked_subshell(principal: str | None, l: int, electrons: int) -> Subshell:
    subshell = Subshell(l, electrons, int(principal) if principal else None)
    if subshell.principal is not None and subshell.principal <= l:
        raise InputError(
            f"there is no {subshell.principal}{subshell.letter} subshell: "
            f"the principal number of {subshell.letter} is at least {l + 1}"
        )
    if electrons > subshell.capacity:
        raise InputError(
            f"{subshell.letter} holds at most {subshell.capacity} electrons, not {electrons}"
        )
    return subshell


def _words(lowered: str) -> list[str]:
    """Split at separators, keeping each count with its subshell.

    >>> _words("2s^2p^3"), _words("3d(10).4s^{2}"), _words("f 3")
    (['2s2', 'p3'], ['3d10', '4s2'], ['f3'])
    """
    text = _DELIMITED_COUNT.sub(lambda count: f"{count[1] or count[2]} ", lowered)
    # In 2s^2p the digit is a count, while in 2s2p it is a principal number.
    text = re.sub(r"\s*\^\s*([0-9])(?=[a-z\[])", r"\1 ", text)
    text = re.sub(r"\s*\^\s*(?=[0-9])", "", text)
    text = re.sub(r"(?<=[a-z\]])\s+([0-9]+)(?![0-9a-z\[])", r"\1", text)
    return re.sub(rf"[.,;·⋅]|-(?=\s*[0-9]+{LETTER})", " ", text).split()


def _run_of_subshells(word: str, text: str, notes: Notes) -> Iterator[Subshell]:
    """The subshells of one word. If it begins with a principal number, every subshell has one:
    the last digit before its letter. A missing count is 1.

    >>> [list(map(str, _run_of_subshells(word, word, Notes()))) for word in ("3d104s", "d9f1")]
    [['3d10', '4s1'], ['d9', 'f1']]
    """
    if re.search(r"\[[a-z]+\]", word):
        raise InputError(f"a core comes first, and only once: {quoted(text)}")
    if not re.fullmatch(rf"[0-9]*(?:{LETTER}[0-9]*)+", word):
        raise InputError(f"{quoted(word)} in {quoted(text)} is not a subshell; {FORMS}")
    if re.fullmatch("[a-z]{3,}", word) and not re.fullmatch("[spdfgh]+", word):
        raise InputError(f"{quoted(word)} is not an element or a subshell; {FORMS}")
    principal, *rest = re.split(f"({LETTER})", word)
    has_principals = bool(principal)
    for i in range(0, len(rest), 2):
        digits, next_principal = rest[i + 1], ""
        if has_principals and i + 2 < len(rest):
            digits, next_principal = digits[:-1], digits[-1:]
            if not next_principal:
                raise InputError(
                    f"in {quoted(word)} only some subshells have a principal number; {FORMS}"
                )
        subshell = checked_subshell(principal, momentum(rest[i]), int(digits or 1))
        is_before_bare = not has_principals and rest[i + 3 : i + 4] == [""]
        if is_before_bare and len(digits) == 1 and int(digits) > momentum(rest[i + 2]):
            first, second = rest[i], rest[i + 2]
            notes.add(
                f"{first}{digits}{second} is read as {subshell} {second}1; "
                f"in Kurucz's files it means n{first} {digits}{second}."
            )
        yield subshell
        principal = next_principal
