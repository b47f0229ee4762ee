"""The symbols that a printed table has for parameters, units, levels and transition arrays."""

import re
from collections.abc import Sequence

from irredls.basis.joint import distinguishing_subshells
from irredls.output.notation import Notation
from irredls.syntax.configuration import parse_configuration
from irredls.syntax.notes import Notes
from irredls.values.names import OMEGA_UNIT, read_name
from irredls.vocabulary.configuration import Configuration


def unit_symbol(notation: Notation, unit: str) -> str:
    if unit == OMEGA_UNIT:
        return "10" + notation.raised(-20) + notation.space + notation.unit("cm2")
    return notation.unit(unit) if unit else ""


def _place(notation: Notation, text: str) -> tuple[str, str]:
    """A configuration as it follows an @, and its parity."""
    configuration = parse_configuration(text, Notes())
    return notation.subshells(configuration.subshells), configuration.parity


def parameter_symbol(notation: Notation, text: str) -> str:
    """A parameter as books write it."""
    text, *places = text.split("@")
    if places:
        where = notation.words(", ").join(_place(notation, place)[0] for place in places)
        return parameter_symbol(notation, text) + notation.words(" of ") + where
    name = read_name(text)
    if name is None:
        return notation.words(text)
    if name.letter == "Eav":
        return "E" + notation.lowered(notation.upright("av"))
    if name.letter in ("dipole", "quadrupole"):
        return notation.words(text)
    letter = text[0] if name.q is not None else name.letter
    is_greek = letter in ("zeta", "lambda", "alpha", "beta", "gamma", "Omega")
    symbol = notation.greek(letter) if is_greek else letter
    if name.k is not None:
        is_lowered = name.mark == "_" or letter == "Omega"
        symbol += (notation.lowered if is_lowered else notation.raised)(str(name.k))
    if name.q is not None:
        symbol += notation.lowered(str(name.q))
    if name.imaginary:
        symbol += notation.space + notation.words("(S)")
    return symbol + (notation.words(text[text.index("(") :]) if "(" in text else "")


def level_named(notation: Notation, text: str, parity: str) -> str:
    """From a name such as 2H2_9/2', 3T1 or 6F_9/2+6H_7/2, perhaps after its configuration."""
    if " " in text:
        place, text = text.split(" ", 1)
        subshells, parity = _place(notation, place)
        return subshells + notation.space + level_named(notation, text, parity)
    if "+" in text:
        return "+".join(level_named(notation, part, parity) for part in text.split("+"))
    if re.fullmatch("G[1-8]", text) or re.fullmatch("[0-9]+T[12]|[0-9]*[ABE][0-9/]*'*", text):
        return notation.cubic(text, None)
    match = re.fullmatch(r"([0-9]+)([A-Z])([0-9]*)(?:_([0-9/]+))?('*)", text)
    if not match:
        return notation.words(text)
    multiplicity, letter, index, j, primes = match.groups()
    symbol = notation.symbol(int(multiplicity), letter, parity == "odd")
    symbol += (notation.lowered(j) if j else "") + (f"({index})" if index else "")
    return notation.primed(symbol, len(primes))


def array_name(notation: Notation, first: Configuration, second: Configuration) -> str:
    """The two configurations of a transition array, or the one."""
    if first == second:
        return notation.configuration(first)
    names = notation.configuration(first), notation.configuration(second._replace(ion=None))
    if first.core and not second.core:  # A hole in the core would spell all of it out.
        names = names[0], notation.subshells(distinguishing_subshells(second, (first, second)))
    return notation.words(" to ").join(names)


def names_of(notation: Notation, members: Sequence[Configuration]) -> str:
    """The first in full, and the others by what they do not share with it."""
    others = (
        notation.subshells(distinguishing_subshells(member, members)) for member in members[1:]
    )
    return f"{notation.space}+{notation.space}".join([notation.configuration(members[0]), *others])
