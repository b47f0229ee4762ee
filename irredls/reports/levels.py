"""`levels`: J levels, Landé factors and Hund's ground level."""

from collections.abc import Iterator, Sequence

from irredls.physics.levels import Level, check_levels, levels
from irredls.render.data import Cell, number
from irredls.render.notation import Notation
from irredls.render.view import Row, View, view_of
from irredls.reports.report import TERM_COLUMNS, RecordReport, term_cells, term_symbol
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention


class LevelsReport(RecordReport):
    command = json_list = "levels"
    columns = (*TERM_COLUMNS, "J", "g", "ground")

    def __init__(
        self, configurations: Sequence[Configuration], convention: Convention, force: bool
    ) -> None:
        super().__init__(convention)
        if not force:
            check_levels(configurations)
        self._configurations = configurations

    def _levels(self) -> Iterator[Level]:
        for configuration in self._configurations:
            yield from levels(configuration, self.convention)

    def notes(self) -> list[str]:
        if any(len(configuration.active) > 1 for configuration in self._configurations):
            return ["With several open subshells, Hund's ground level is only a rule of thumb."]
        return []

    def records(self) -> Iterator[Sequence[Cell]]:
        for part, repeat, labels, two_j, g, ground in self._levels():
            head = term_cells(part, repeat, labels, self.convention)
            yield *head, number(two_j), None if g is None else float(g), ground

    def views(self, notation: Notation, width: int) -> list[View]:
        rows = [
            Row(
                configuration=notation.configuration(part.configuration),
                cells=[
                    term_symbol(notation, part, repeat, two_j),
                    notation.fraction(half(two_j)),
                    "" if g is None else notation.fraction(g),
                ],
                pieces=[notation.words("ground level (Hund)")] if ground else [],
                note=notation.labels(labels) if part.repeats > 1 else "",
            )
            for part, repeat, labels, two_j, g, ground in self._levels()
        ]
        return [view_of([notation.words("level"), "J", "g"], notation.words("remarks"), rows)]
