"""`energies` with values and spin–orbit coupling: the levels in intermediate coupling."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from irredls.commands.with_values import SpectrumReport
from irredls.couplings.scheme import term_symbol
from irredls.output.notation import Notation
from irredls.output.report import Record, table_view
from irredls.output.view import Line, Row, View, numeric
from irredls.planning.selection import Repeat
from irredls.planning.work import Runner
from irredls.spectra.level import Level, level_name
from irredls.spectra.problem import Problem
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import half


def level_symbol(notation: Notation, level: Level[Repeat]) -> str:
    """A level goes by the name of its leading component."""
    return notation.primed(term_symbol(notation, *level.leading, level.two_j), level.primes)


class FreeLevelsReport(SpectrumReport[Level[Repeat]]):
    title = "Levels in intermediate coupling"
    axis = "$J$"
    columns = (
        *("configuration", "J", "order", "parity", "energy", "g"),
        *("term", "index", "weight", "composition", "level"),
    )

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._plan = problem.plan()

    def solve(self, run: Runner) -> Iterator[tuple[Configuration, list[Level[Repeat]]]]:
        return run(self._solve_one, self._plan)

    def _solve_one(
        self, configuration: Configuration
    ) -> Iterator[tuple[Configuration, list[Level[Repeat]]]]:
        from irredls.spectra.labelling import free_ion_levels

        yield configuration, free_ion_levels(*self.problem.solved(configuration))

    def is_picked(self, configuration: Configuration, level: Level[Repeat]) -> bool:
        if not self.picked:
            return True
        part = self.picked.get((configuration, level.leading.part.term))
        return bool(part and level.two_j in part.chosen_levels(level.leading.number))

    def _often_called_so(self) -> Iterator[str]:
        """The levels that hold much of a picked term, and are led by another."""
        for configuration, levels in self.solution.items():
            for level in levels if self.picked else ():
                parts = (self.picked.get((configuration, term)) for term in level.major)
                if (
                    level.energy <= self.problem.cut.max_energy
                    and not self.is_picked(configuration, level)
                    and any(part and level.two_j in part.chosen_levels() for part in parts)
                ):
                    yield f"{level_name(level, self.convention)} at {level.energy:.6g}"

    def notes(self) -> list[str]:
        notes = []
        if not any(self.levels()):
            notes.append(
                "Nothing matches: no level in range has that term as its leading component."
            )
        if names := ", ".join(dict.fromkeys(self._often_called_so())):
            notes.append(
                f"Left out, with 15% or more of the term, and often called by it: {names}."
            )
        return notes + super().notes()

    def records(self, run: Runner) -> Iterator[Record]:
        name_of = cache(str)
        for configuration, level in self.levels(run):
            (part, index), weight = level.components[0]
            composition = " + ".join(
                f"{share:.2f} {multiplet.name(self.convention)}"
                for multiplet, share in level.components
            )
            yield (
                *(name_of(configuration), half(level.two_j), level.order, configuration.parity),
                *(level.energy, level.g, part.term.symbol(self.convention), index, weight),
                *(composition, level_name(level, self.convention)),
            )

    def lines(self, notation: Notation, run: Runner) -> Iterator[tuple[Configuration, Line]]:
        for configuration, level in self.levels(run):
            column = level.two_j, str(half(level.two_j))
            yield configuration, Line(column, level.energy, level_symbol(notation, level))

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        rows = []
        for configuration, level in self.levels(run):
            cells = level_symbol(notation, level), numeric(level.energy), numeric(level.g, 4)
            pieces = notation.composition(
                (term_symbol(notation, *multiplet), weight)
                for multiplet, weight in level.components
            )
            rows.append(Row(notation.configuration(configuration), cells, pieces))
        headings = "level", self.energy_heading(notation), "g", "composition"
        return [table_view(notation, headings, rows)]
