"""`levels` and `ground`: J levels, Landé factors and Hund's ground level."""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction

from irredls.commands.schemes.ls import LS
from irredls.commands.schemes.scheme import term_symbol
from irredls.engine.counting import counts_of
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, table_view
from irredls.output.view import Row, View, numeric
from irredls.parsing.ground_states import observed_level
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.planning.work import Plan, Runner
from irredls.states.levels import (
    TermLevel,
    hund_level,
    lande_g,
    level_counts,
    magnetic_moment,
    term_levels,
)
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import half


def hund_notes(request: Request) -> list[str]:
    if any(each.parents for each in request.configurations):
        return ["Hund's rules are applied to the states of these parents, as a rule of thumb."]
    if any(len(each.active) > 1 for each in request.configurations):
        return ["With several open subshells, Hund's ground level is only a rule of thumb."]
    return []


def _observed(notation: Notation, configuration: Configuration) -> str | None:
    level = observed_level(configuration)
    return notation.term(level[0], configuration.parity, two_j=level[1]) if level else None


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
            count = sum(sum(level_counts(each).values()) for each in request.configurations)
            request.check(count, limits.MAX_LEVELS, "levels", hint)
        parts = request.parts()
        counts = [part.chosen_count * len(part.chosen_levels()) for part in parts]
        request.check(sum(counts), limits.MAX_LEVELS, "levels", hint)
        self.plan = Plan(parts, [2e-5 * count for count in counts])

    def notes(self) -> list[str]:
        observed = [
            f"NIST's ground level of {each.ion} is {level[0].symbol()}_{half(level[1])}."
            for each in self.request.configurations
            if (level := observed_level(each))
        ]
        return [*super().notes(), *hund_notes(self.request), *observed]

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
        seconds = [2e-6 * counts_of(each).cells for each in request.configurations]
        self.plan = Plan(request.configurations, seconds)

    def _counts(self, configuration: Configuration) -> list[tuple[int, int]]:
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


class GroundReport(BlockReport[Configuration]):
    command = json_list = "ground"
    title = "Ground level"
    columns = ("configuration", "term", "L", "S", "parity", "J", "g", "moment", "observed")
    headings = ("quantity", "value")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.plan = Plan(request.configurations, [0.0] * len(request.configurations))

    def notes(self) -> list[str]:
        return [*super().notes(), *hund_notes(self.request)]

    def records_of(self, block: Configuration) -> Iterator[Record]:
        (term, two_j), observed = hund_level(block), observed_level(block)
        yield (
            *(str(block), term.symbol(self.convention), term.L, half(term.two_s), block.parity),
            *(half(two_j), lande_g(term, two_j), magnetic_moment(term, two_j)),
            f"{observed[0].symbol(self.convention)}_{half(observed[1])}" if observed else "",
        )

    def views(self, notation: Notation, width: int, run: Runner) -> Iterable[View]:
        """A range is one table, with a row for each filling."""
        if len(self.plan.blocks) == 1:
            return super().views(notation, width, run)
        name, rows = notation.words(" to ").join(self.subject_names(notation)), []
        for each in self.plan.blocks:
            term, two_j = hund_level(each)
            g, moment = lande_g(term, two_j), magnetic_moment(term, two_j)
            names = notation.configuration(each), notation.term(term, each.parity, two_j=two_j)
            spin, factor = (
                "" if x is None else notation.fraction(x) for x in (half(term.two_s), g)
            )
            numbers = str(term.L), spin, factor, numeric(float(moment), places=4)
            rows.append(
                Row(name, [*names, *numbers], lead=notation.words("Moments in Bohr magnetons"))
            )
        return [table_view(notation, ("config", "level", "L", "S", "g", "moment"), rows)]

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        term, two_j = hund_level(block)
        g, moment = lande_g(term, two_j), magnetic_moment(term, two_j)

        def with_decimal(exact: str, value: float) -> list[str]:
            return [exact] if value.is_integer() else [exact, notation.approximately(value)]

        observed = _observed(notation, block)
        quantities = {
            "ground level (Hund)": [notation.term(term, block.parity, two_j=two_j)],
            "g": with_decimal(notation.fraction(g), float(g)) if isinstance(g, Fraction) else [],
            "moment (Bohr magnetons)": with_decimal(notation.root(moment), float(moment)),
            "observed (NIST)": [observed] if observed else [],
        }
        for name, pieces in quantities.items():
            if pieces:
                yield Row(notation.configuration(block), [notation.words(name)], pieces)
