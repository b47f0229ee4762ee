"""One subshell with a count or a range of counts, which is what most people type."""

import re

from irredls.syntax.subshells import LETTER, checked_subshell, momentum
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.errors import InputError, TooLargeError

_LONGEST_RANGE = 10_000

_FILLINGS = re.compile(
    rf"(?:(?P<principal>[0-9]*|n)(?P<letter>{LETTER})\s*|(?P<l>[0-9]+)(?:\s+|$))"
    r"(?:(?P<first>[0-9]+)(?:\s*(?:-|\.\.)\s*(?P<last>[0-9]+))?)?"
)


def has_one_reading(text: str) -> bool:
    """Whether it is as plain as 'f 3' or '4f1-3', and so needs none of the other readers."""
    return bool(re.fullmatch("[0-9]{0,2}[spdfgh] ?[0-9]{1,2}(-[0-9]{1,2})?", text))


def read_fillings(text: str) -> list[Configuration]:
    """Each filling that the text names, or none if it has another form."""
    match = _FILLINGS.fullmatch(text)
    return [Configuration((subshell,)) for subshell in _fillings(match)] if match else []


def _fillings(match: re.Match[str]) -> list[Subshell]:
    l = int(match["l"]) if match["l"] else momentum(match["letter"])
    if match["first"]:
        first, last = int(match["first"]), int(match["last"] or match["first"])
    else:
        first, last = 1, 1 if match["principal"] else 4 * l + 2
    if first > last:
        raise InputError(f"the range {first}-{last} runs backwards; write {last}-{first}")
    highest = checked_subshell((match["principal"] or "").strip("n"), l, last)
    if last - first >= _LONGEST_RANGE:
        raise TooLargeError(
            f"{last - first + 1:,} fillings are too many for one range (limit {_LONGEST_RANGE:,})"
        )
    return [highest._replace(electrons=electrons) for electrons in range(first, last + 1)]
