"""Which terms, repeats and levels a job covers."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from irredls.engine.counting import counts_of
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.term import Convention, TermChoice, TermSymbol
from irredls.vocabulary.tree import Node, coupling_tree

_MOST_LISTED = 24


class Part(NamedTuple):
    """One term of one configuration: the unit of work. No `choices` means the whole term."""

    configuration: Configuration
    term: TermSymbol
    repeats: int
    tree: Node  # over the subshells of its kets
    choices: tuple[TermChoice, ...] = ()
    pair: PairLabel | None = None  # if it is one level in pair coupling

    def symbol(self, convention: Convention) -> str:
        """The `term` column."""
        return self.pair.term if self.pair else self.term.symbol(convention)

    @property
    def chosen_repeats(self) -> set[int] | None:
        """The indices asked for, or `None` for all."""
        chosen = [choice.repeat for choice in self.choices if choice.repeat is not None]
        return set(chosen) if chosen and len(chosen) == len(self.choices) else None

    @property
    def chosen_indices(self) -> list[int]:
        return sorted(self.chosen_repeats or range(1, self.repeats + 1))

    @property
    def chosen_count(self) -> int:
        return len(self.chosen_repeats or ()) or self.repeats

    def only(self, *repeats: int) -> "Part":
        choices = self.choices or (TermChoice(self.term, None, None, None),)
        narrowed = (c._replace(repeat=i) for i in repeats for c in choices if c.repeat in (None, i))
        return self._replace(choices=tuple(narrowed))

    def slices(self, most: int) -> list["Part"]:
        """The same repeats in order, in at most so many parts."""
        repeats = self.chosen_indices
        step = -(-len(repeats) // most)
        return [self.only(*repeats[i : i + step]) for i in range(0, len(repeats), step)]

    def chosen_levels(self, repeat: int | None = None) -> list[int]:
        """The doubled J asked for, of one repeat or of any."""
        asked = {c.two_j for c in self.choices if repeat is None or c.repeat in (None, repeat)}
        return [j for j in self.term.two_j_values if not self.choices or asked & {None, j}]


def part_of(configuration: Configuration, term: TermSymbol) -> Part:
    repeats = counts_of(configuration).repeats(term)
    return Part(configuration, term, repeats, coupling_tree(configuration))


def whole(configuration: Configuration) -> list[Part]:
    terms, tree = counts_of(configuration).terms, coupling_tree(configuration)
    return [Part(configuration, term, repeats, tree) for term, repeats in terms.items()]


def chosen(
    configurations: Sequence[Configuration], choices: Sequence[TermChoice], convention: Convention
) -> list[Part]:
    """The parts that `--term` picks. Each choice must be met by some configuration."""
    parts, met = [], set()
    choices = [_decided(configurations, choice, convention) for choice in choices]
    for configuration in configurations:
        for term in sorted({choice.term for choice in choices}, reverse=True):
            part = part_of(configuration, term)
            of_term = [c for c in choices if c.term == term and not _objection(part, c, convention)]
            if part.repeats and of_term:
                parts.append(part._replace(choices=tuple(of_term)))
                met.update(of_term)
    for choice in choices:
        if choice not in met:
            raise InputError(_why_not(configurations, choice, convention))
    return parts


def _decided(
    configurations: Sequence[Configuration], choice: TermChoice, convention: Convention
) -> TermChoice:
    """Read the digit of 7F6 as J or as the index, whichever exists."""
    if not choice.repeat_or_j or choice.repeat is None:
        return choice
    number, symbol = choice.repeat, choice.term.symbol(convention)
    repeats = max(counts_of(configuration).repeats(choice.term) for configuration in configurations)
    is_level = 2 * number in choice.term.two_j_values
    if is_level and 1 <= number <= repeats and repeats > 1:
        raise InputError(
            f"'{symbol}{number}' is ambiguous: write {symbol}_{number} for J = {number}, "
            f"or {symbol}({number}) for the repeat"
        )
    as_level = choice._replace(repeat=None, two_j=2 * number)
    return (as_level if is_level else choice)._replace(repeat_or_j=False)


def terms_by_tree(parts: Sequence[Part]) -> dict[Node, list[TermSymbol]]:
    wanted: dict[Node, list[TermSymbol]] = {}
    for part in parts:
        wanted.setdefault(part.tree, []).append(part.term)
    return wanted


def _objection(part: Part, choice: TermChoice, convention: Convention) -> str | None:
    symbol, configuration = part.term.symbol(convention), part.configuration
    if choice.parity not in (None, configuration.parity):
        return f"{configuration} is {configuration.parity}, but {symbol} is marked {choice.parity}"
    if choice.repeat is not None and not 1 <= choice.repeat <= part.repeats:
        allowed = "1" if part.repeats == 1 else f"1 to {part.repeats}"
        return (
            f"{configuration} has no {symbol}({choice.repeat}); the index of {symbol} is {allowed}"
        )
    levels = part.term.two_j_values
    if choice.two_j is not None and choice.two_j not in levels:
        return (
            f"{symbol} has no level J = {half(choice.two_j)}; "
            f"J runs from {half(levels[0])} to {half(levels[-1])}"
        )
    return None


def _why_not(
    configurations: Sequence[Configuration], choice: TermChoice, convention: Convention
) -> str:
    for configuration in configurations:
        if (part := part_of(configuration, choice.term)).repeats:
            return str(_objection(part, choice, convention))
    symbol, first = choice.term.symbol(convention), configurations[0]
    hint = "`irredls terms` lists those that occur"
    if len(configurations) > 1:
        return f"none of {first} to {configurations[-1]} has a term {symbol}; {hint}"
    terms = counts_of(first).terms
    if len(terms) <= _MOST_LISTED:
        hint = "its terms are " + " ".join(term.symbol(convention) for term in terms)
    return f"{first} has no term {symbol}; {hint}"


class Repeat(NamedTuple):
    """One multiplet of a configuration."""

    part: Part
    number: int

    def name(self, convention: Convention) -> str:
        """As CSV spells it: 2H2, or 4I for a term that does not repeat."""
        if self.part.pair:
            return self.part.pair.name(convention)
        symbol = self.part.term.symbol(convention)
        return f"{symbol}{self.number}" if self.part.repeats > 1 else symbol


def repeats_of(parts: Sequence[Part]) -> list[Repeat]:
    """The chosen multiplets, in row order."""
    return [Repeat(part, number) for part in parts for number in part.chosen_indices]


def first_places(parts: Sequence[Part]) -> dict[Part, int]:
    """The place of each term's first multiplet among all."""
    starts = accumulate((part.repeats for part in parts), initial=0)
    return dict(zip(parts, starts, strict=False))


def is_among(
    picked: Mapping[tuple[Configuration, TermSymbol], Part], multiplet: Repeat, two_j: int | None
) -> bool:
    """Whether the `picked` parts ask for this level of a multiplet, or with no J for any."""
    part = picked.get((multiplet.part.configuration, multiplet.part.term))
    two_js = part.chosen_levels(multiplet.number) if part else []
    return bool(two_js) if two_j is None else two_j in two_js
