"""`energies` with values and spin–orbit coupling: the levels in intermediate coupling."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from irredls.basis.pairs import chosen_levels
from irredls.commands.level_names import level_symbol
from irredls.commands.with_values import SpectrumReport
from irredls.couplings.scheme import term_symbol
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.level import SolvedLevel, level_name
from irredls.hamiltonian.problem import Problem
from irredls.output.notation import Notation
from irredls.output.report import Record, table_view
from irredls.output.view import DiagramLine, Row, View, numeric
from irredls.planning.request import Request
from irredls.planning.selection import Repeat, is_among
from irredls.planning.work import Runner
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PAIR_COUPLINGS


class FreeLevelsReport(SpectrumReport[SolvedLevel[Repeat]]):
    title = "Levels in intermediate coupling"
    axis = "$J$"
    columns: tuple[str, ...] = (
        *("configuration", "J", "order", "parity", "energy", "g"),
        *("term", "index", "weight", "composition", "level"),
    )

    def __init__(
        self, problem: Problem, picks: Request, cut: Cut, coupling: str | None = None
    ) -> None:
        """A `coupling` is a pair coupling, or "best"."""
        super().__init__(problem, picks, cut)
        self._plan, self._coupling = problem.plan(), coupling
        self._means: dict[str, float] = {}  # the mean leading weight in each coupling
        self._picked_pairs: set[tuple[str, int, int]] | None = None
        if problem.is_mixed:
            self.columns += ("configuration_weight",)
            if coupling and not any(len(member.active) > 1 for member in problem.values.members):
                raise InputError(
                    f"{coupling} coupling needs a configuration with two open subshells"
                )
        elif coupling:
            basis, chosen = chosen_levels(self.request)
            if len(chosen) < len(basis.levels):
                self._picked_pairs = {(level.term, level.two_j, level.number) for level in chosen}

    def solve(self, run: Runner) -> Iterator[tuple[Configuration, list[SolvedLevel[Repeat]]]]:
        for configuration, levels, means in run(self._solve_one, self._plan):
            self._means = means
            yield configuration, levels

    def _solve_one(
        self, configuration: Configuration
    ) -> Iterator[tuple[Configuration, list[SolvedLevel[Repeat]], dict[str, float]]]:
        from irredls.hamiltonian.labelling import free_ion_levels, mean_leading_weight

        system, coupling, means = self.problem.solved(configuration), self._coupling, {}
        if coupling == "best":
            means = {
                name or "LSJ": mean_leading_weight(system, name) for name in (None, *PAIR_COUPLINGS)
            }
            best = max(means, key=means.__getitem__)
            coupling = None if best == "LSJ" else best
        yield configuration, free_ion_levels(system, coupling), means

    def is_picked(self, configuration: Configuration, level: SolvedLevel[Repeat]) -> bool:
        part, number = level.leading
        if part.pair and self._picked_pairs is not None:
            return (part.pair.term, level.two_j, number) in self._picked_pairs
        if self.problem.is_mixed and (choices := self.request.pair_choices):
            parities = None, part.configuration.parity
            return any(part.pair and c.fits(part.pair) and c.parity in parities for c in choices)
        return not self.picked or is_among(self.picked, level.leading, level.two_j)

    def _often_called_so(self) -> Iterator[str]:
        """The levels that hold much of a picked term, and are led by another."""
        for configuration, levels in self.solution.items():
            for level in levels if self.picked else ():
                parts = (self.picked.get((level.configuration, term)) for term in level.major)
                if (
                    level.energy <= self.cut.max_energy
                    and not self.is_picked(configuration, level)
                    and any(part and level.two_j in part.chosen_levels() for part in parts)
                ):
                    yield f"{level_name(level, self.convention)} at {level.energy:.6g}"

    def notes(self) -> list[str]:
        notes: list[str] = []
        if not any(self.levels()):
            notes.append(
                "Nothing matches: no level in range has that term as its leading component."
            )
        if names := ", ".join(dict.fromkeys(self._often_called_so())):
            notes.append(
                f"Left out, with 15% or more of the term, and often called by it: {names}."
            )
        if self._means:
            ranked = sorted(self._means.items(), key=lambda pair: -pair[1])
            means = ", ".join(f"{name} {mean:.3f}" for name, mean in ranked)
            notes.append(Remark(f"{ranked[0][0]} coupling is best. Mean leading weights: {means}."))
        return notes + super().notes()

    def records(self, run: Runner) -> Iterator[Record]:
        name_of = cache(str)
        for _, level in self.levels(run):
            ((part, index), weight), configuration = level.components[0], level.configuration
            components = (
                (multiplet.part.configuration, multiplet.name(self.convention), share)
                for multiplet, share in level.components
            )
            yield (
                *(name_of(configuration), half(level.two_j), level.order, configuration.parity),
                *(level.energy, level.g, part.symbol(self.convention), index, weight),
                *(
                    self.names.composition(components, configuration),
                    level_name(level, self.convention),
                ),
                *([level.share[1]] if self.problem.is_mixed else []),
            )

    def lines(self, notation: Notation, run: Runner) -> Iterator[tuple[Configuration, DiagramLine]]:
        for configuration, level in self.levels(run):
            column = level.two_j, str(half(level.two_j))
            if self.problem.is_mixed:
                column = self.column_of(level.configuration)
            yield configuration, DiagramLine(column, level.energy, level_symbol(notation, level))

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        if self.problem.is_mixed:
            return [self._mixed_view(notation, run)]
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

    def _mixed_view(self, notation: Notation, run: Runner) -> View:
        """With the two leading components, as NIST's tables have them."""
        rows = []
        for configuration, level in self.levels(run):
            cells = notation.fraction(half(level.two_j)), numeric(level.energy), numeric(level.g, 3)
            pieces = notation.composition(
                (self.names.component(notation, multiplet), weight)
                for multiplet, weight in level.components[:2]
            )
            rows.append(Row(self.heading(notation, configuration), cells, pieces))
        headings = "J", self.energy_heading(notation), "g", "leading components"
        return table_view(notation, headings, rows)
