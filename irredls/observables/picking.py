"""A level as `--from` and `--to` name it."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from irredls.hamiltonian.level import SolvedLevel, level_name
from irredls.planning.selection import Repeat
from irredls.syntax.term import parse_term
from irredls.values.numbers import parse_value
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.term import Convention, TermChoice
from irredls.vocabulary.units import UNITS

Levels = Sequence[SolvedLevel[Repeat]]


class LevelChoice(NamedTuple):
    """A name, or else an energy."""

    text: str
    name: TermChoice | None
    primes: int = 0
    energy: float = 0.0

    def position(self, levels: Levels, convention: Convention) -> int:
        """That of the lowest level that fits the name, or of the one nearest the energy."""
        if (name := self.name) is None:
            return min(range(len(levels)), key=lambda i: abs(levels[i].energy - self.energy))
        for position, level in enumerate(levels):
            part, number = level.leading
            is_named = part.term == name.term and name.repeat in (None, number)
            if is_named and name.two_j in (None, level.two_j) and level.primes == self.primes:
                return position
        near = " ".join(level_name(level, convention) for level in self._rich_in_term(levels))
        advice = f"those with much of that term are {near}" if near else "give its energy"
        raise InputError(f"no level is named {quoted(self.text)}; {advice}")

    def _rich_in_term(self, levels: Levels) -> list[SolvedLevel[Repeat]]:
        name = self.name
        return [
            level
            for level in levels
            if name and name.two_j in (None, level.two_j) and name.term in level.major
        ]

    def warnings(self, levels: Levels, convention: Convention) -> list[str]:
        """Of lower levels that the literature may call by this name."""
        chosen = levels[self.position(levels, convention)]
        lower = [
            f"{level_name(level, convention)} at {level.energy:.6g}"
            for level in self._rich_in_term(levels)
            if level.energy < chosen.energy and level.leading.part.term != chosen.leading.part.term
        ]
        if not lower:
            return []
        return [
            f"{level_name(chosen, convention)} is the level at {chosen.energy:.6g}. "
            f"With 15% or more of the term, and often called by it: {', '.join(lower)}."
        ]


def parse_level(text: str, convention: Convention, unit: str | None) -> LevelChoice:
    """A trailing digit is J. A name comes before a number, so 5D0 is not Fortran's 5."""
    stem = text.strip().rstrip("'′’")
    with suppress(InputError):
        name = parse_term(stem, convention, lsj=True)
        if name.repeat_or_j and name.repeat is not None:
            name = name._replace(repeat=None, two_j=2 * name.repeat)
        return LevelChoice(text, name, primes=len(text.strip()) - len(stem))
    try:
        value, its_unit, _ = parse_value(text)
    except InputError:
        raise InputError(f"{quoted(text)} is not a level such as 5D0, or an energy") from None
    if its_unit and not unit:
        raise InputError(f"{quoted(text)} has a unit and the values have none; give --unit")
    factor = UNITS[its_unit] / UNITS[unit] if its_unit and unit else 1
    return LevelChoice(text, None, energy=float(value.real * factor))
