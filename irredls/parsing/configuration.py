"""Configurations as people type or paste them."""

import re
from collections.abc import Iterator

from irredls.parsing.markup import plain
from irredls.vocabulary.configuration import NOBLE_GASES, Configuration, Subshell, core_subshells
from irredls.vocabulary.errors import InputError, TooLargeError, quoted
from irredls.vocabulary.term import LETTERS

_LETTERS = LETTERS["standard"].lower()
_LETTER = r"(?:[a-z]|\[[0-9]+\])"
_FORMS = "write it like 'f 3', 'f 1-3', '4f3' or '[Xe] 4f7 5d1 6s2'"
_LONGEST_RANGE = 10_000

_CORE = re.compile(r"\[\s*([a-z]+)\s*\]")
_FILLINGS = re.compile(
    rf"(?:(?P<principal>[0-9]*)(?P<letter>{_LETTER})\s*|(?P<l>[0-9]+)(?:\s+|$))"
    r"(?:(?P<first>[0-9]+)(?:\s*(?:-|\.\.)\s*(?P<last>[0-9]+))?)?"
)
_NEGATIVE = re.compile(rf"(?P<name>[0-9]*{_LETTER}|[0-9]+)\s+-[0-9]+")
_RELATIVISTIC = re.compile(rf"{_LETTER}[-+*]|[0-9]/2")
_PARENT_TERM = re.compile(r"\(\s*(?:\^\{?)?[0-9]+\}?[A-Za-z][^()]*\)")
_BRACKETED_SUBSHELL = re.compile(r"\(([0-9]*[a-z])\)(?=\^|[0-9]+(?![0-9a-z]))")
_RAISED_TERM = re.compile(r"(?:^|\s)\^\{?[0-9]+\}?[A-Z]")
_DELIMITED_COUNT = re.compile(r"\s*(?:\^\{([0-9]+)\}|\^?\(\s*([0-9]+)\s*\))")


def parse_configuration(text: str) -> Configuration:
    """One configuration.

    >>> str(parse_configuration("[ar]3d104s"))
    '[Ar] 3d10 4s1'
    """
    first, *others = parse_configurations(text)
    if others:
        raise InputError(f"{quoted(text)} names several fillings; give one, such as '{first}'")
    return first


def parse_configurations(text: str) -> list[Configuration]:
    """A configuration, or each filling of a range.

    >>> [str(configuration) for configuration in parse_configurations("f 1-3")]
    ['f1', 'f2', 'f3']
    """
    typed = _BRACKETED_SUBSHELL.sub(r" \1", plain(text)).strip()
    _refuse_other_notations(typed, text)
    lowered = typed.lower()
    if fillings := _FILLINGS.fullmatch(lowered):
        return [Configuration((subshell,)) for subshell in _fillings(fillings)]
    core = None
    if named := _CORE.match(lowered):
        core, lowered = _core(named[1]), lowered[named.end() :]
    subshells = tuple(s for word in _words(lowered) for s in _run_of_subshells(word, text))
    if not subshells and not core:
        raise InputError(f"no configuration is given; {_FORMS}")
    configuration = Configuration(subshells, core)
    _refuse_repeats(configuration)
    _refuse_trailing_term(configuration, typed)
    return [configuration]


def _refuse_other_notations(typed: str, text: str) -> None:
    lowered = typed.lower()
    if re.search("[0-9]{10}", lowered):
        raise InputError(f"{quoted(text)} holds a number of more than nine digits")
    if re.fullmatch(r"x(\s.*)?", lowered):
        raise InputError(
            "'x' on its own is not taken as a subshell: give s, p, d, f, g, … or l as a number "
            "(for l = 18, write '18 2' or 'x2')"
        )
    if negative := _NEGATIVE.fullmatch(lowered):
        empty = parse_configuration(f"{negative['name']} 0").subshells[0]
        raise InputError(
            f"the number of electrons cannot be negative; {empty.name} holds 0 to {empty.capacity}"
        )
    if _RAISED_TERM.search(typed):
        raise InputError(
            f"{quoted(text)} gives a term, and the configuration alone is needed; use --term"
        )
    if _PARENT_TERM.search(typed):
        raise InputError(
            f"{quoted(text)} gives a parent term, and the configuration alone is needed: "
            "every parent is listed anyway"
        )
    if _RELATIVISTIC.search(lowered):
        raise InputError(
            "relativistic subshells are not supported: add up the electrons of both j, "
            "as in 2p3 for 2p-2 2p1, and use --coupling LSJ for J levels"
        )


def _core(name: str) -> str:
    if name.title() not in NOBLE_GASES:
        raise InputError(
            f"{name.title()[:20]} is not a noble-gas core; the cores are {', '.join(NOBLE_GASES)}"
        )
    return name.title()


def _fillings(match: re.Match[str]) -> list[Subshell]:
    l = int(match["l"]) if match["l"] else _momentum(match["letter"])
    if match["first"]:
        first, last = int(match["first"]), int(match["last"] or match["first"])
    else:
        first, last = 1, 1 if match["principal"] else 4 * l + 2
    if first > last:
        raise InputError(f"the range {first}-{last} runs backwards; write {last}-{first}")
    highest = _subshell(match["principal"], l, last)
    if last - first >= _LONGEST_RANGE:
        raise TooLargeError(
            f"{last - first + 1:,} fillings are too many for one range (limit {_LONGEST_RANGE:,})"
        )
    return [highest._replace(electrons=electrons) for electrons in range(first, last + 1)]


def _words(lowered: str) -> list[str]:
    """Split at separators, keeping each count with its subshell."""
    text = _DELIMITED_COUNT.sub(lambda count: f"{count[1] or count[2]} ", lowered)
    # In 2s^2p the digit is a count, while in 2s2p it is a principal number.
    text = re.sub(r"\s*\^\s*([0-9])(?=[a-z\[])", r"\1 ", text)
    text = re.sub(r"\s*\^\s*(?=[0-9])", "", text)
    text = re.sub(r"(?<=[a-z\]])\s+([0-9]+)(?![0-9a-z\[])", r"\1", text)
    return re.sub(rf"[.,;·⋅]|-(?=\s*[0-9]+{_LETTER})", " ", text).split()


def _run_of_subshells(word: str, text: str) -> Iterator[Subshell]:
    """The subshells of a word such as 3d104s2 or d9f1."""
    if _CORE.search(word):
        raise InputError(f"a core comes first, and only once: {quoted(text)}")
    if not re.fullmatch(rf"[0-9]*(?:{_LETTER}[0-9]*)+", word):
        raise InputError(f"{quoted(word)} in {quoted(text)} is not a subshell; {_FORMS}")
    principal, *rest = re.split(f"({_LETTER})", word)
    numbered = bool(principal)
    for i in range(0, len(rest), 2):
        count, next_principal = rest[i + 1], ""
        if numbered and i + 2 < len(rest):
            count, next_principal = count[:-1], count[-1:]
            if not next_principal:
                raise InputError(
                    f"in {quoted(word)} only some subshells have a principal number; {_FORMS}"
                )
        yield _subshell(principal, _momentum(rest[i]), int(count or 1))
        principal = next_principal


def _momentum(letter: str) -> int:
    if letter.startswith("["):
        return int(letter[1:-1])
    if letter == "j":
        raise InputError("subshell letters skip j, and l = 7 is k")
    if letter not in _LETTERS:
        raise InputError(f"{letter!r} is not a subshell letter; they are {' '.join(_LETTERS)}")
    return _LETTERS.index(letter)


def _subshell(principal: str | None, l: int, electrons: int) -> Subshell:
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


def _refuse_repeats(configuration: Configuration) -> None:
    core = {s.name for s in core_subshells(configuration.core)} if configuration.core else set()
    seen = set()
    for subshell in configuration.subshells:
        if subshell.name in core:
            raise InputError(f"{subshell.name} is already in the core [{configuration.core}]")
        if subshell.name in seen:
            raise InputError(f"{subshell.name} is named twice; give each subshell once")
        seen.add(subshell.name)
    for subshell in configuration.subshells:
        if subshell.principal and subshell.letter in seen:
            raise InputError(
                f"{subshell.letter} and {subshell.name} may be one subshell; "
                "give both a principal number"
            )


def _refuse_trailing_term(configuration: Configuration, typed: str) -> None:
    """In '3d6 5D' the capital marks a term, though 5d is a subshell too."""
    capital = re.search(r"[\s.,;]([0-9]+)[A-Z]$", typed)
    before = configuration.subshells[:-1]
    if not capital or not re.search("[0-9][a-z]", typed[: capital.start()]):
        return
    last, two_s = configuration.subshells[-1], int(capital[1]) - 1
    spins = range(sum(s.max_two_s for s in before), -1, -2)
    if two_s in spins and last.l <= sum(s.max_L for s in before):
        symbol = last.name.upper()
        raise InputError(
            f"{symbol} could be a term or a subshell; write {last} for the subshell, "
            f"or pick the term with --term {symbol}"
        )
