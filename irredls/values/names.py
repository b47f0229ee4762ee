"""The names of parameters, as papers and other programs spell them."""

import re
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from irredls.operators.table import TENSORS
from irredls.operators.tensor import Letter, Parameter
from irredls.vocabulary.configuration import Shell

OMEGA_UNIT = "1e-20 cm2"
_LETTERS = {name: letter for operator in TENSORS for name, letter in operator.letters.items()}
# The values that multiply no operator of that table: for rates.
_LETTERS |= {
    "Omega": Letter((2, 4, 6), ("Ω",), most_subshells=0, unit=OMEGA_UNIT),
    "n": Letter(most_subshells=0, unit=""),
    "separation": Letter(most_subshells=0),
}
_SPELLINGS = {
    spelling.lower(): name
    for name, letter in _LETTERS.items()
    for spelling in (name, *letter.aliases)
    if letter.is_typed
}

_FIELD = re.compile(
    r"(?P<part>im?(?=b))?(?P<letter>[bcls])(?:"
    r"\^?(?P<k>[0-9]{1,4})[,_](?P<q>-?[0-9]{1,4})"  # B^4_3, B4,3
    r"|_(?P<low_q>-?[0-9]{1,4})\^(?P<high_k>-?[0-9]{1,4})"  # B_3^4
    r"|\((?P<first_k>[0-9]{1,4}),(?P<second_q>-?[0-9]{1,4})\)"  # B(4,3)
    r"|_?(?P<short_k>[1-9]?[0-9])(?P<short_q>[-m]?[0-9])"  # B43, B4m3
    r")(?P<sine>[s'′])?(?![0-9a-z])"
)
_PYCF_NAMES = {"mtot": ("M", 0), "ptot": ("P", 2)}
_SUBSHELL = r"([0-9]{0,9})([a-z]|\[[0-9]{1,9}\])"


class Name(NamedTuple):
    """What a name says."""

    letter: str
    k: int | None = None
    mark: str = ""  # ^ or _, if it tells F^k from F_k
    subshells: tuple[tuple[str, str], ...] = ()  # each with a principal number, or without
    q: int | None = None
    imaginary: bool = False  # it names only that part of a crystal field's B^k_q
    program: str = ""  # "pycf" or "mcphase", if only that program spells it so; or "stevens"

    @property
    def fixed_unit(self) -> str | None:
        """The unit that it always has, or `None` for an energy."""
        return _LETTERS[self.letter].unit

    @property
    def is_energy(self) -> bool:
        return self.fixed_unit is None

    @property
    def short(self) -> str:
        if self.q is not None:
            name = Parameter(self.letter, self.k, (), q=self.q).short_name
            return f"{name}S" if self.imaginary else name
        return f"{self.letter}{'' if self.k is None else self.k}"

    def fits(self, parameter: Parameter) -> bool:
        if (self.letter, self.k, self.q) != (parameter.letter, parameter.k, parameter.q):
            return False
        if self.letter in "FG" and self.mark and parameter.reduced != (self.mark == "_"):
            return False
        if not self.subshells:
            return True
        # One subshell stands for the pair of it with itself.
        named = self.subshells * (2 if len(self.subshells) == 1 else 1)
        actual = parameter.shells * (2 if len(parameter.shells) == 1 else 1)
        return len(named) == len(actual) and any(
            all(map(is_named, actual, order)) for order in permutations(named)
        )


def is_named(shell: Shell, name: tuple[str, str]) -> bool:
    principal, letter = name
    if letter != shell.letter:
        return False
    return not principal or not shell.principal or int(principal) == shell.principal


@lru_cache(maxsize=1 << 12)
def read_name(text: str) -> Name | None:
    """`None` if no configuration has such a parameter. What follows an @ is not read here.

    >>> read_name("G1_dp")[:4], read_name("B_0^2").short, read_name("S22").short
    (('G', 1, '^', (('', 'd'), ('', 'p'))), 'B20', 'B22S')
    """
    key = re.sub(r"[\s{}\\]", "", text.partition("@")[0].lower())
    if key in _PYCF_NAMES:
        return Name(*_PYCF_NAMES[key], program="pycf")
    if name := _field_name(key):
        return name
    for spelling, letter in _SPELLINGS.items():
        if key.startswith(spelling) and (name := _after_letter(letter, key[len(spelling) :])):
            return name
    return None


def _field_name(key: str) -> Name | None:
    match = _FIELD.match(key)
    if not match or not (name := _after_letter("Bkq", key[match.end() :])):
        return None
    k = int(match["k"] or match["high_k"] or match["first_k"] or match["short_k"])
    q = int(match["q"] or match["low_q"] or match["second_q"] or match["short_q"].replace("m", "-"))
    if match["letter"] != "b" and (k % 2 or not 0 <= q <= k or not k):
        return None  # C60 may be a parameter, but C70 is something else.
    imaginary = bool(match["sine"] or match["part"]) or match["letter"] == "s"
    program = "mcphase" if match["letter"] == "l" else ""
    return name._replace(k=k, q=q, imaginary=imaginary, program=program)


def _after_letter(name: str, rest: str) -> Name | None:
    """The name, if `rest` is the k and the subshells that its letter takes."""
    letter, k, mark = _LETTERS[name], None, ""
    if letter.ks:
        match = re.match(r"([\^_]?)([0-9]{1,3})|\^?\(([0-9]{1,3})\)", rest)
        if not match or (k := int(match[2] or match[3])) not in letter.ks:
            return None
        mark, rest = "^" if match[3] else match[1], rest[match.end() :]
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
    if where and not mark and "(" not in rest:
        mark = "^"  # ORCA, Quanty and edrixs write F2dd, and mean Slater's.
    return Name(name, k, mark, tuple(re.findall(_SUBSHELL, where)))
