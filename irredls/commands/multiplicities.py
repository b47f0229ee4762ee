"""`multiplicities`: the number of determinants with each M_L and M_S."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from irredls.commands.options import Job
from irredls.commands.terms import CountReport
from irredls.engine.counting import counts_of
from irredls.output.notation import Notation
from irredls.output.report import Record, Report
from irredls.output.view import Row, View, panels, view_of
from irredls.planning.work import Runner
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import digits, half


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
                    Row(name, [side, *[notation.integer(cell) if cell else "" for cell in cells]])
                    for ml, side in sides.items()
                    if any(cells := [counts(ml, two_ms) for two_ms in panel])
                ]
                yield view_of(grid_headings(notation, panel), None, rows)


def grid_headings(notation: Notation, two_ms_values: list[int]) -> list[str]:
    corner = f"M{notation.lowered('L')}{notation.versus}M{notation.lowered('S')}"
    return [corner, *(notation.fraction(half(two_ms)) for two_ms in two_ms_values)]


@dataclass(frozen=True, kw_only=True)
class MultiplicityTable(Job):
    """The number of determinants for each ML and MS."""

    examples: ClassVar = ["d 3", "d 3 -o grid.tex"]

    def report(self) -> Report:
        return MultiplicitiesReport(self.subject)
