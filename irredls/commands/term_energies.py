"""`energies` with values but no spin–orbit coupling or field: the energies of the terms."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import groupby

from irredls.basis.basis import Basis
from irredls.basis.joint import distinguishing_subshells
from irredls.commands.with_values import SpectrumReport
from irredls.couplings.scheme import term_symbol
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.problem import Problem
from irredls.hamiltonian.terms import Energy, eigenvalues, in_order
from irredls.operators.coulomb import coulomb_plan
from irredls.output.notation import Notation
from irredls.output.report import Record, table_view
from irredls.output.view import DiagramLine, Row, View, numeric
from irredls.planning.request import Request
from irredls.planning.selection import part_of
from irredls.planning.work import Runner
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half


class TermEnergiesReport(SpectrumReport[Energy]):
    title = "Term energies"
    axis = "$2S + 1$"
    columns: tuple[str, ...] = ("configuration", "term", "order", "L", "S", "parity", "energy")

    def __init__(self, problem: Problem, picks: Request, cut: Cut) -> None:
        super().__init__(problem, picks, cut)
        request = self.request
        if any(choice.repeat for choice in request.choices):
            raise InputError("with values the repeats of a term mix; give it without an index")
        if problem.is_mixed:
            self.columns += ("configuration_weight",)
            self._job = problem.plan()
            return
        # The lowest term may be any, so all are needed unless the zero is the average.
        self._plan = coulomb_plan(request if problem.from_average else request._replace(choices=()))

    def solve(self, run: Runner) -> Iterator[tuple[Configuration, list[Energy]]]:
        if self.problem.is_mixed:
            yield from run(self._solve_mixed, self._job)
            return
        basis, problem = Basis(self._plan.blocks, self.convention), self.problem
        values = {
            configuration: {
                parameter: Fraction(value.real)
                for parameter, value in problem.totals(configuration).items()
                if value
            }
            for configuration in self.request.configurations
        }
        energies = run(partial(eigenvalues, basis, problem.from_average, values), self._plan)
        for configuration, found in groupby(energies, lambda energy: energy.part.configuration):
            yield configuration, in_order(found, from_lowest=not problem.from_average)

    def _solve_mixed(self, first: Configuration) -> Iterator[tuple[Configuration, list[Energy]]]:
        from irredls.hamiltonian.labelling import field_levels

        found, counts = [], Counter[object]()
        for level in field_levels(self.problem.solved(first)):
            (member, share), term = level.share, level.leading.multiplet.part.term
            counts[term, member.parity] += 1
            order, energy = counts[term, member.parity], Fraction(level.energy)
            found.append(Energy(part_of(member, term), order, energy, Fraction(0), share))
        yield first, found

    def is_picked(self, configuration: Configuration, level: Energy) -> bool:
        return not self.picked or (level.part.configuration, level.part.term) in self.picked

    def records(self, run: Runner) -> Iterator[Record]:
        for _, (part, order, energy, _, share) in self.levels(run):
            term, configuration = part.term, part.configuration
            head = str(configuration), term.symbol(self.convention), order
            yield (
                *head,
                term.L,
                half(term.two_s),
                configuration.parity,
                float(energy),
                *([share] if self.problem.is_mixed else []),
            )

    def lines(self, notation: Notation, run: Runner) -> Iterator[tuple[Configuration, DiagramLine]]:
        for configuration, (part, order, energy, *_) in self.levels(run):
            multiplicity = part.term.two_s + 1
            label = notation.primed(term_symbol(notation, part), order - 1)
            column = -multiplicity, str(multiplicity)
            if self.problem.is_mixed:
                column = self.column_of(part.configuration)
            yield configuration, DiagramLine(column, float(energy), label)

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        if self.problem.is_mixed:
            return [self._mixed_view(notation, run)]
        rows = []
        for configuration, (part, order, energy, *_) in self.levels(run):
            shown_order = str(order) if part.repeats > 1 else ""
            cells = term_symbol(notation, part), shown_order, numeric(float(energy))
            rows.append(Row(notation.configuration(configuration), cells))
        return [table_view(notation, ("sym", "order", self.energy_heading(notation)), rows)]

    def _mixed_view(self, notation: Notation, run: Runner) -> View:
        rows, members = [], self.problem.values.members
        for first, (part, _, energy, _, share) in self.levels(run):
            name = notation.subshells(distinguishing_subshells(part.configuration, members))
            cells = name, term_symbol(notation, part), numeric(float(energy)), numeric(share, 2)
            rows.append(Row(self.heading(notation, first), cells))
        headings = "configuration", "sym", self.energy_heading(notation), "weight"
        return table_view(notation, headings, rows)
