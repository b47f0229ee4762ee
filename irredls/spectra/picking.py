"""A level as `--from` and `--to` name it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from irredls.syntax.term import parse_term
from irredls.values.numbers import parse_value
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.term import Convention, TermChoice
from irredls.vocabulary.units import UNITS

if TYPE_CHECKING:
    from irredls.spectra.intermediate import MixedLevel


class LevelChoice(NamedTuple):
    text: str
    name: TermChoice | None
    primes: int = 0
    energy: float = 0.0

    def place(self, levels: Sequence[MixedLevel], convention: Convention) -> int:
        """That of the lowest level that fits the name, or of the one nearest the energy."""
        if (name := self.name) is None:
            return min(range(len(levels)), key=lambda i: abs(levels[i].energy - self.energy))
        with_j = [(i, x) for i, x in enumerate(levels) if name.two_j in (None, x.two_j)]
        for i, level in with_j:
            (part, number), _ = level.components[0]
            is_named = part.term == name.term and name.repeat in (None, number)
            if is_named and level.primes == self.primes:
                return i
        near = " ".join(x.name(convention) for _, x in with_j if name.term in x.major)
        advice = f"those with much of that term are {near}" if near else "give its energy"
        raise InputError(f"no level is named {quoted(self.text)}; {advice}")


def parse_level(text: str, convention: Convention, unit: str | None) -> LevelChoice:
    """A trailing digit is J. A name comes before a number, so 5D0 is not Fortran's 5."""
    stem = text.strip().rstrip("'′’")
    with suppress(InputError):
        name = parse_term(stem, convention, lsj=True)
        if name.repeat_or_j and name.repeat is not None:
            name = name._replace(repeat=None, two_j=2 * name.repeat)
        return LevelChoice(text, name, primes=len(text.strip()) - len(stem))
    try:
        value, own, _ = parse_value(text)
    except InputError:
        raise InputError(f"{quoted(text)} is not a level such as 5D0, or an energy") from None
    if own and not unit:
        raise InputError(f"{quoted(text)} has a unit and the values have none; give --unit")
    return LevelChoice(
        text, None, 0, float(value.real * (UNITS[own] / UNITS[unit] if own and unit else 1))
    )
