"""`energies` with a crystal field."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from irredls.commands.with_values import ProblemReport
from irredls.couplings.scheme import term_symbol
from irredls.output.notation import Notation
from irredls.output.report import Record, table_view, with_unit
from irredls.output.view import Line, Row, View, numeric
from irredls.planning.work import Runner, serial
from irredls.spectra.problem import Problem
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import half

if TYPE_CHECKING:
    from irredls.spectra.stark import FieldLevel


class FieldSpectrumReport(ProblemReport):
    command = json_list = "energies"
    title = "Levels in a crystal field"
    columns = (
        *("configuration", "symmetry", "order", "degeneracy", "parity", "energy"),
        *("term", "index", "J", "weight", "composition", "eg"),
    )

    def __init__(self, problem: Problem, symmetries: Sequence[str]) -> None:
        super().__init__(problem)
        self.problem, self._plan, self._symmetries = problem, problem.field_plan(), symmetries
        self._chosen = problem.chosen()
        self._levels: list[list[FieldLevel]] = []

    def _solved(self, configuration: Configuration) -> Iterator[list[FieldLevel]]:
        from irredls.spectra.stark import FieldSpectrum

        problem = self.problem
        spectrum = FieldSpectrum(problem.blocks(configuration), problem.named(configuration))
        yield list(spectrum.levels(problem.in_td(configuration)))

    def prepare(self, run: Runner) -> None:
        self._levels = self._levels or list(run(self._solved, self._plan))

    def _is_chosen(self, configuration: Configuration, level: FieldLevel) -> bool:
        (part, number), two_j, _ = level.components[0]
        chosen = self._chosen.get((configuration, part.term))
        levels = chosen.chosen_levels(number) if chosen else []
        is_led = bool(levels) and two_j in (None, *levels)
        return (
            is_led or level.symmetry in self._symmetries or not (self._chosen or self._symmetries)
        )

    def levels(self, run: Runner = serial) -> Iterator[tuple[Configuration, FieldLevel]]:
        self.prepare(run)
        for own, levels in zip(self._plan.blocks, self._levels, strict=True):
            low = (level for level in levels if level.energy <= self.problem.max_energy)
            yield from ((own, level) for level in low if self._is_chosen(own, level))

    def notes(self) -> list[str]:
        notes = self.problem.notes()
        if not any(self.levels()):
            names = " ".join(sorted({level.symmetry for own in self._levels for level in own}))
            found = f"the symmetries are {names}" if names else "the field is not cubic"
            notes.insert(0, f"Nothing matches: no level has that label or leading term; {found}.")

        return notes

    def records(self, run: Runner) -> Iterator[Record]:
        for own, level in self.levels(run):
            (leading, index), two_j, weight = level.components[0]
            composition = " + ".join(
                f"{share:.2f} {part.term.symbol(self.convention)}{str(number) * (part.repeats > 1)}"
                + ("" if j is None else f"_{half(j)}")
                for (part, number), j, share in level.components
            )
            head = str(own), level.symmetry, level.order, level.degeneracy, own.parity, level.energy
            term, J = leading.term.symbol(self.convention), None if two_j is None else half(two_j)
            yield *head, term, index, J, weight, composition, level.eg

    def _symbol(self, notation: Notation, own: Configuration, level: FieldLevel) -> str:
        if level.symmetry:
            return notation.cubic(level.symmetry, None if self.problem.in_td(own) else own.parity)
        return term_symbol(notation, *level.components[0][0], level.components[0][1])

    @property
    def axis(self) -> str:
        if self._levels[0][0].symmetry and self.problem.with_j:
            return "Bethe's Γ"
        return "leading $J$" if self.problem.with_j else "$2S + 1$"

    def lines(self, notation: Notation, run: Runner) -> Iterator[tuple[Configuration, Line]]:
        """The levels that one free-ion level splits into share its label."""
        seen = set()
        for own, level in self.levels(run):
            (repeat, two_j, _), label = level.components[0], self._symbol(notation, own, level)
            column = (-repeat.part.term.two_s, str(repeat.part.term.two_s + 1))
            if two_j is not None:
                column = two_j, str(half(two_j))
            if two_j is not None and level.symmetry:
                column = int(level.symmetry[1]), level.symmetry[1]
                label = term_symbol(notation, *repeat, two_j)
            yield own, Line(column, level.energy, "" if label in seen else label)
            seen |= set() if level.symmetry else {label}

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        rows, levels = [], list(self.levels(run))
        has_eg, has_m = (any(x[i] is not None for _, x in levels) for i in (-1, -2))
        for own, level in levels:
            two_m = "" if level.two_m is None else notation.fraction(half(level.two_m))
            cells = [self._symbol(notation, own, level), *[two_m] * has_m, numeric(level.energy)]
            cells += [str(level.degeneracy), *[numeric(level.eg, 2)] * has_eg]
            shares = (
                (False, f"{x:.2f}", term_symbol(notation, *of, j)) for of, j, x in level.components
            )
            rows.append(
                Row(notation.configuration(own), cells, notation.summands(shares, notation.space))
            )
        headings = [
            "level",
            *["M"] * has_m,
            with_unit(notation, "energy", self.problem.unit),
            "states",
            *["eg"] * has_eg,
            "composition",
        ]
        return [table_view(notation, headings, rows)]
