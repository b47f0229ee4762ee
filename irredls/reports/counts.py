"""`terms` and `multiplicities`: what the counts alone tell."""

from collections.abc import Iterator, Sequence

from irredls.engine.counting import counts_of
from irredls.physics import limits
from irredls.render.data import Cell, number
from irredls.render.notation import Notation
from irredls.render.view import Row, View, view_of
from irredls.reports.report import RecordReport
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import digits, half
from irredls.vocabulary.term import Convention


class CountReport(RecordReport):
    def __init__(
        self, configurations: Sequence[Configuration], convention: Convention, force: bool
    ) -> None:
        super().__init__(convention)
        if not force:
            limits.check_counting(configurations)
        self.configurations = configurations


class TermsReport(CountReport):
    command = json_list = "terms"
    columns = ("configuration", "term", "L", "S", "parity", "count")

    def records(self) -> Iterator[Sequence[Cell]]:
        for configuration in self.configurations:
            name, parity = str(configuration), configuration.parity
            for term, count in counts_of(configuration).terms.items():
                yield (
                    name,
                    term.symbol(self.convention),
                    term.L,
                    number(term.two_s),
                    parity,
                    digits(count),
                )

    def views(self, notation: Notation, width: int) -> list[View]:
        rows = []
        for configuration in self.configurations:
            name, parity = notation.configuration(configuration), configuration.parity
            counts = counts_of(configuration)
            spins = {two_s: notation.fraction(half(two_s)) for two_s in counts.two_ms_values}
            for term, count in counts.terms.items():
                cells = notation.term(term, parity), str(term.L), spins[term.two_s]
                rows.append(Row(name, cells, [notation.integer(count)]))
        return [view_of([notation.words("sym"), "L", "S"], notation.words("count"), rows)]


class MultiplicitiesReport(CountReport):
    command = json_list = "multiplicities"
    columns = ("configuration", "ML", "MS", "count")

    def records(self) -> Iterator[Sequence[Cell]]:
        for configuration in self.configurations:
            name = str(configuration)
            for ml, two_ms, count in counts_of(configuration).non_empty():
                yield name, ml, number(two_ms), digits(count)

    def views(self, notation: Notation, width: int) -> Iterator[View]:
        """The textbook grid, M_L down and M_S across, cut into panels that fit."""
        corner = f"M{notation.lowered('L')}{notation.versus}M{notation.lowered('S')}"
        for configuration in self.configurations:
            name, counts = (
                notation.configuration(configuration),
                counts_of(configuration),
            )
            sides = {ml: notation.decimal(str(ml)) for ml in counts.ml_values}
            room = width - max(len("M_L \\ M_S"), len(str(-counts.max_L)))
            panels: list[list[int]] = []
            left = 0
            for two_ms in counts.two_ms_values:
                needed = 2 + max(len(digits(counts(0, two_ms))), len(str(half(two_ms))))
                if needed > left:
                    panels.append([])
                    left = room
                panels[-1].append(two_ms)
                left -= needed
            for panel in panels:
                rows = [
                    Row(name, [side, *[notation.integer(x) if x else "" for x in cells]])
                    for ml, side in sides.items()
                    if any(cells := [counts(ml, two_ms) for two_ms in panel])
                ]
                yield view_of([corner, *(notation.fraction(half(x)) for x in panel)], None, rows)
