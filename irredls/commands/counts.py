"""`terms` and `multiplicities`: what the counts alone tell."""

from collections.abc import Iterator

from irredls.engine.counting import counts_of
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record
from irredls.output.view import Row, View, panels, view_of
from irredls.planning.request import Request
from irredls.planning.work import Plan, Runner
from irredls.states.levels import hund_level
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import digits, half


class CountReport(BlockReport[Configuration]):
    def __init__(self, request: Request) -> None:
        super().__init__(request)
        configurations = request.configurations
        self.plan = Plan(configurations, [2e-6 * counts_of(each).cells for each in configurations])


class TermsReport(CountReport):
    command = json_list = "terms"
    title = "LS terms"
    columns = ("configuration", "term", "L", "S", "parity", "count")
    headings = ("sym", "L", "S", "count")

    def records_of(self, block: Configuration) -> Iterator[Record]:
        name, parity = str(block), block.parity
        for term, count in counts_of(block).terms.items():
            yield name, term.symbol(self.convention), term.L, half(term.two_s), parity, count

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        name, parity, counts = notation.configuration(block), block.parity, counts_of(block)
        spins = {two_s: notation.fraction(half(two_s)) for two_s in counts.two_ms_values}
        hund, _ = hund_level(block)
        for term, count in counts.terms.items():
            cells = notation.term(term, parity), str(term.L), spins[term.two_s]
            mark = [notation.aside("(Hund's ground term)")] if term == hund else []
            yield Row(name, cells, [notation.integer(count), *mark])


class MultiplicitiesReport(CountReport):
    command = json_list = "multiplicities"
    title = "Multiplicities"
    columns = ("configuration", "ML", "MS", "count")

    def records_of(self, block: Configuration) -> Iterator[Record]:
        name = str(block)
        for ml, two_ms, count in counts_of(block).non_empty():
            yield name, ml, half(two_ms), count

    def views(self, notation: Notation, width: int, run: Runner) -> Iterator[View]:
        """The textbook grid, M_L down and M_S across, cut into panels that fit."""
        for configuration in self.request.configurations:
            name, counts = notation.configuration(configuration), counts_of(configuration)
            sides = {ml: notation.decimal(str(ml)) for ml in counts.ml_values}
            widths = {
                two_ms: max(len(digits(counts(0, two_ms))), len(str(half(two_ms))))
                for two_ms in counts.two_ms_values
            }
            for panel in panels(widths, width - max(len("M_L \\ M_S"), len(str(-counts.max_L)))):
                rows = [
                    Row(name, [side, *[notation.integer(x) if x else "" for x in cells]])
                    for ml, side in sides.items()
                    if any(cells := [counts(ml, two_ms) for two_ms in panel])
                ]
                yield view_of(grid_headings(notation, panel), None, rows)


def grid_headings(notation: Notation, two_ms_values: list[int]) -> list[str]:
    corner = f"M{notation.lowered('L')}{notation.versus}M{notation.lowered('S')}"
    return [corner, *(notation.fraction(half(two_ms)) for two_ms in two_ms_values)]
