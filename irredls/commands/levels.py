"""`levels`: J levels, Landé factors and Hund's ground level."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from irredls.basis.fine_structure import (
    TermLevel,
    hund_level,
    level_counts,
    term_levels,
)
from irredls.basis.pairs import chosen_levels, pair_g
from irredls.basis.splittings import refuse_ls_choices
from irredls.commands.options import WithCoupling, option
from irredls.couplings.jj import JJ
from irredls.couplings.ls import LS
from irredls.couplings.scheme import term_symbol
from irredls.couplings.table import in_scheme
from irredls.data.ground_states import observed_level
from irredls.engine.counting import counts_of
from irredls.engine.genealogy import genealogies
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report
from irredls.output.view import Row
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.planning.work import Plan
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import Remark
from irredls.vocabulary.labels import Genealogy
from irredls.vocabulary.numbers import half


def hund_notes(request: Request) -> list[str]:
    if any(configuration.parents for configuration in request.configurations):
        return [
            Remark("Hund's rules are applied to the states of these parents, as a rule of thumb.")
        ]
    if any(len(configuration.active) > 1 for configuration in request.configurations):
        return [Remark("With several open subshells, Hund's ground level is only a rule of thumb.")]
    return []


class LevelsReport(BlockReport[Part]):
    command = json_list = "levels"
    title = "Levels"
    columns = (*LS.columns, "J", "g", "ground")
    headings = ("level", "J", "g", "remarks")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        hint = request.hint
        if not request.choices:
            # Known without listing the terms, which alone can take a second.
            count = sum(
                sum(level_counts(configuration).values())
                for configuration in request.configurations
            )
            request.check(count, limits.MAX_LEVELS, "levels", hint)
        parts = request.parts()
        counts = [part.chosen_count * len(part.chosen_levels()) for part in parts]
        request.check(sum(counts), limits.MAX_LEVELS, "levels", hint)
        self.plan = Plan(parts, [2e-5 * count for count in counts])

    def notes(self) -> list[str]:
        observed = [
            Remark(
                f"NIST's ground level of {configuration.ion} "
                f"is {level[0].symbol()}_{half(level[1])}."
            )
            for configuration in self.request.configurations
            if (level := observed_level(configuration))
        ]
        return [*super().notes(), *hund_notes(self.request), *observed]

    def depends_on_convention(self) -> bool:
        """Nielson and Koster's signs do not show here."""
        return self.convention == "paper"

    def levels_of(self, part: Part) -> Iterator[TermLevel]:
        return term_levels(part, self.convention)

    def records_of(self, block: Part) -> Iterator[Record]:
        for level in self.levels_of(block):
            head = LS().values(block, level.repeat, level.labels, self.convention)
            yield *head, half(level.two_j), level.g, level.ground

    def rows_of(self, notation: Notation, block: Part) -> Iterator[Row]:
        name = notation.configuration(block.configuration)
        term, two_j = hund_level(block.configuration)
        ground = notation.term(term, block.configuration.parity, two_j=two_j)
        for level in self.levels_of(block):
            yield Row(
                configuration=name,
                lead=notation.words("Hund's ground level: ") + ground,
                cells=[
                    term_symbol(notation, block, level.repeat, level.two_j),
                    notation.fraction(half(level.two_j)),
                    "" if level.g is None else notation.fraction(level.g),
                ],
                pieces=[notation.words("ground level (Hund)")] if level.ground else [],
                note=notation.labels(level.labels) if block.repeats > 1 else "",
            )


class LevelCountsReport(BlockReport[Configuration]):
    command, json_list = "levels", "counts"
    title = "Numbers of levels"
    columns = ("configuration", "parity", "J", "count")
    headings = ("J", "levels")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self._parts = request.parts() if request.choices else []
        seconds = [
            2e-6 * counts_of(configuration).cells for configuration in request.configurations
        ]
        self.plan = Plan(request.configurations, seconds)

    def depends_on_convention(self) -> bool:
        return bool(self.request.choices)

    def _counts(self, configuration: Configuration) -> list[tuple[int, int]]:
        if self.request.pair_coupling:
            return sorted(Counter(level.two_j for level in chosen_levels(self.request)[1]).items())
        if self.request.inner_js:
            counted = Counter[int]()
            for part in JJ().listed(self.request):
                counted[part.term.two_s] += part.chosen_count
            return sorted(counted.items())
        if not self._parts:
            pairs = level_counts(configuration).items()
            return [pair for pair in pairs if self.request.two_j in (None, pair[0])]
        counts: Counter[int] = Counter()
        for part in (part for part in self._parts if part.configuration == configuration):
            for two_j in part.chosen_levels():
                repeats = {c.repeat for c in part.choices if c.two_j in (None, two_j)}
                counts[two_j] += part.repeats if None in repeats else len(repeats)
        return sorted(counts.items())

    def records_of(self, block: Configuration) -> Iterator[Record]:
        name, parity = str(block), block.parity
        return ((name, parity, half(two_j), count) for two_j, count in self._counts(block))

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        name, counts = notation.configuration(block), self._counts(block)
        total = notation.integer(sum(count for _, count in counts))
        for two_j, count in counts:
            cells, pieces = [notation.fraction(half(two_j))], [notation.integer(count)]
            yield Row(name, cells, pieces, lead=notation.words("Levels in all: ") + total)


class JJLevelsReport(BlockReport[Part]):
    command = json_list = "levels"
    title = "Levels in jj coupling"
    columns = (*JJ.columns, "J")
    headings = ("subshells", "J", "labels")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        parts = JJ().listed(request)
        self.plan = Plan(parts, [4e-5 * part.repeats for part in parts])

    def depends_on_convention(self) -> bool:
        return False

    def _levels(self, part: Part) -> Iterator[tuple[int, Genealogy]]:
        chosen = part.chosen_repeats
        for repeat, labels in enumerate(genealogies(part.tree, part.term), start=1):
            if chosen is None or repeat in chosen:
                yield repeat, labels

    def records_of(self, block: Part) -> Iterator[Record]:
        for repeat, labels in self._levels(block):
            yield *JJ().values(block, repeat, labels, self.convention), half(block.term.two_s)

    def rows_of(self, notation: Notation, block: Part) -> Iterator[Row]:
        name, [top] = notation.configuration(block.configuration), JJ().tops(block)
        for repeat, labels in self._levels(block):
            cells = JJ().symbol(notation, block, repeat, top), notation.fraction(half(top[0]))
            yield Row(name, cells, note=notation.labels(labels))


class PairLevelsReport(BlockReport[Configuration]):
    command = json_list = "levels"
    columns = ("configuration", "term", "index", "labels", "parity", "J", "g")
    headings = ("level", "g", "parents")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.title = f"Levels in {request.pair_coupling} coupling"
        _, self.levels = chosen_levels(request)
        self.plan = Plan(request.configurations, [2e-5 * len(self.levels)])

    def depends_on_convention(self) -> bool:
        return self.convention == "paper"

    def records_of(self, block: Configuration) -> Iterator[Record]:
        name, parity = str(block), block.parity
        for level in self.levels:
            labels = level.labels(self.convention)
            yield name, level.term, level.number, labels, parity, half(level.two_j), pair_g(level)

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        name, previous = notation.configuration(block), None
        for level in self.levels:
            g, parents = pair_g(level), notation.pair_parents(level)
            symbol = notation.pair_level(level, block.parity, with_j=True, in_full=False)
            cells = symbol, "" if g is None else notation.fraction(g)
            yield Row(
                name, cells, note=parents if parents != previous else "", apart=parents != previous
            )
            previous = parents


@dataclass(frozen=True, kw_only=True)
class Levels(WithCoupling):
    """J levels, Lande g, and Hund's ground level."""

    examples: ClassVar = ["2p2", "4f10 6s1 6p1 --count", "2p3 --coupling jj"]

    count: bool = option(False, "Only count the levels of each J.")

    def report(self) -> Report:
        request, scheme = in_scheme(self.subject, self.coupling, self.term, with_j=True)
        if scheme.relativistic:
            refuse_ls_choices(request)
        if self.count:
            is_narrowed = request.pair_choices or any(
                mark is not None for mark in request.pair_marks[1:]
            )
            if self.coupling and not is_narrowed and not request.configurations[0].lower_j:
                note = (
                    "--coupling has no effect on --count: each J has as many levels in every one."
                )
                request = request._replace(notes=[*request.notes, note])
            return LevelCountsReport(request)
        if request.pair_coupling:
            return PairLevelsReport(request)
        return JJLevelsReport(request) if scheme.relativistic else LevelsReport(request)
