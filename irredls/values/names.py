"""The names of parameters, as papers and other programs spell them."""

import re
from itertools import permutations
from typing import NamedTuple

from irredls.operators.operator import Letter, Parameter
from irredls.operators.table import OPERATORS
from irredls.vocabulary.configuration import Subshell

_LETTERS = {name: letter for each in OPERATORS for name, letter in each.letters.items()}
_LETTERS |= {"Omega": Letter((2, 4, 6), ("Ω",), 0), "n": Letter(most_subshells=0)}
_LETTERS |= {"I": Letter(), "R": Letter(range(999), most_subshells=4)}
_SPELLINGS = {
    spelling.lower(): name
    for name, letter in _LETTERS.items()
    for spelling in (name, *letter.aliases)
}
_FIELD = re.compile(r"b(?:\^?([0-9]{1,4})[,_](-?[0-9]{1,4})|_?([1-9]?[0-9])(-?[0-9]))(?![0-9a-z])")
_SUBSHELL = r"([0-9]{0,9})([a-z]|\[[0-9]{1,9}\])"


class Name(NamedTuple):
    """What a name says. Its `mark` is ^ or _ if it tells F^k from F_k."""

    letter: str
    k: int | None = None
    mark: str = ""
    subshells: tuple[tuple[str, str], ...] = ()  # each with a principal number, or without
    q: int | None = None

    @property
    def is_energy(self) -> bool:
        return self.letter not in ("Omega", "n")

    @property
    def short(self) -> str:
        if self.q is not None:
            return Parameter(self.letter, self.k, (), q=self.q).short_name
        return f"{self.letter}{'' if self.k is None else self.k}"

    def fits(self, parameter: Parameter) -> bool:
        if (self.letter, self.k, self.q) != (*parameter[:2], parameter.q):
            return False
        if self.letter in "FG" and self.mark and parameter.reduced != (self.mark == "_"):
            return False
        # One subshell stands for the pair of it with itself.
        given = self.subshells * (2 if len(self.subshells) == 1 else 1)
        own = parameter.subshells * (2 if len(parameter.subshells) == 1 else 1)
        return not given or (
            len(given) == len(own) and any(all(map(is_named, own, x)) for x in permutations(given))
        )


def is_named(subshell: Subshell, name: tuple[str, str]) -> bool:
    principal, letter = name
    is_open = not principal or not subshell.principal
    return letter == subshell.letter and (is_open or int(principal) == subshell.principal)


def read_name(text: str) -> Name | None:
    """`None` if no configuration has such a parameter.

    >>> read_name("G1_dp")
    Name(letter='G', k=1, mark='^', subshells=(('', 'd'), ('', 'p')), q=None)
    """
    key = re.sub(r"[\s{}\\]", "", text.lower())
    if (field := _FIELD.match(key)) and (
        found := _after_letter("Bkq", Letter(), key[field.end() :])
    ):
        k, q = (int(each) for each in field.groups() if each)
        return found._replace(k=k, q=q)
    for spelling in (each for each in _SPELLINGS if key.startswith(each) and each != "bkq"):
        name = _SPELLINGS[spelling]
        if found := _after_letter(name, _LETTERS[name], key[len(spelling) :]):
            return found
    return None


def _after_letter(name: str, letter: Letter, rest: str) -> Name | None:
    k, mark = None, ""
    if letter.ks:
        match = re.match(r"([\^_]?)([0-9]{1,3})|\^?\(([0-9]{1,3})\)", rest)
        if not match or (k := int(match[2] or match[3])) not in letter.ks:
            return None
        mark, rest = match[1] or "^" * bool(match[3]), rest[match.end() :]
        # Books divide P^k and E^k by factors of their own to get P_k and E_k.
        if mark == "_" and name in "PE":
            return None
    where = re.sub(r"[_(),]", "", rest)
    # After a letter alone, bare letters would make any word a name.
    is_marked = letter.ks or len(name) > 1 or rest[:1] in "(_" or rest[0].isdigit()
    if not is_marked or not re.fullmatch(f"(?:{_SUBSHELL}){{0,{letter.most_subshells}}}", where):
        return None
    if re.search("(?<![0-9])[abcej]", where):
        return None
    # ORCA, Quanty and edrixs write F2dd, and mean Slater's.
    mark = mark or "^" * bool(where and "(" not in rest)
    return Name(name, k, mark, tuple(re.findall(_SUBSHELL, where)))
