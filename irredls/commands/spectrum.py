"""`energies` with values: the energies of terms, or levels in intermediate coupling."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import groupby
from numbers import Real
from typing import TYPE_CHECKING, Any

from irredls.basis.basis import Basis
from irredls.commands.stark import FieldSpectrumReport
from irredls.commands.with_values import ProblemReport
from irredls.couplings.scheme import term_symbol
from irredls.operators.coulomb import coulomb_plan
from irredls.output.notation import Notation
from irredls.output.report import Record, table_view, with_unit
from irredls.output.view import Line, Row, View, numeric
from irredls.planning.work import Runner, serial
from irredls.spectra.problem import Problem
from irredls.spectra.terms import Energy, eigenvalues, in_order
from irredls.syntax.cubic import read_symmetry
from irredls.syntax.reading import Subject, Texts, texts
from irredls.values.entries import Given
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import TermSymbol

if TYPE_CHECKING:
    from irredls.spectra.intermediate import MixedLevel


def spectrum_report(
    subject: Subject,
    term: Texts = (),
    coupling: str | None = None,
    zero: str | None = None,
    max_energy: float | None = None,
    group: str | None = None,
    takes_field: bool = True,
    **given: Any,
) -> TermSpectrumReport | LevelSpectrumReport | FieldSpectrumReport:
    problem = Problem(subject.read(()), Given(**given), coupling, zero, takes_field, group)
    if max_energy is not None:
        if not isinstance(max_energy, Real) or not (max_energy >= 0 or problem.from_average):
            raise InputError("--max-energy must be a number from 0 up, as the lowest level is at 0")
        problem.max_energy = float(max_energy)
    picked = {x: read_symmetry(x) if problem.has_field else None for x in texts("term", term)}
    # Only the values tell whether --term may name a level.
    terms = [text for text, symmetry in picked.items() if not symmetry]
    problem.request = subject.read(terms, with_j=problem.with_j)._replace(picks=False)
    if problem.has_field:
        return FieldSpectrumReport(problem, list(filter(None, picked.values())))
    return LevelSpectrumReport(problem) if problem.with_j else TermSpectrumReport(problem)


class TermSpectrumReport(ProblemReport):
    command = json_list = "energies"
    title = "Term energies"
    axis = "$2S + 1$"
    columns = ("configuration", "term", "order", "L", "S", "parity", "energy")

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        request = problem.request
        if any(choice.repeat for choice in request.choices):
            raise InputError(
                "with values the repeats of a term mix; give the term without an index"
            )
        self.problem, self._chosen = problem, problem.chosen()
        self._plan = coulomb_plan(request if problem.from_average else request._replace(choices=()))

    def energies(self, run: Runner) -> Iterator[Energy]:
        basis, problem = Basis(self._plan.blocks, self.convention), self.problem
        values = {
            each: {p: Fraction(x.real) for p, x in problem.non_zero(each).items()}
            for each in self.request.configurations
        }
        energies = run(partial(eigenvalues, basis, problem.from_average, values), self._plan)
        for configuration, own in groupby(energies, lambda each: each.part.configuration):
            for each in in_order(own, from_lowest=not problem.from_average):
                is_chosen = not self._chosen or (configuration, each.part.term) in self._chosen
                if is_chosen and each.energy <= problem.max_energy:
                    yield each

    def notes(self) -> list[str]:
        return self.problem.notes()

    def records(self, run: Runner) -> Iterator[Record]:
        for (configuration, term, *_), order, energy, _ in self.energies(run):
            head = str(configuration), term.symbol(self.convention), order
            yield *head, term.L, half(term.two_s), configuration.parity, float(energy)

    def lines(self, notation: Notation, run: Runner) -> Iterator[tuple[Configuration, Line]]:
        for part, order, energy, _ in self.energies(run):
            size, symbol = part.term.two_s + 1, term_symbol(notation, part)
            yield (
                part.configuration,
                Line((-size, str(size)), float(energy), notation.primed(symbol, order - 1)),
            )

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        rows = (
            Row(
                notation.configuration(part.configuration),
                [term_symbol(notation, part), str(order) * (part.repeats > 1), numeric(float(x))],
            )
            for part, order, x, _ in self.energies(run)
        )
        return [
            table_view(
                notation, ("sym", "order", with_unit(notation, "energy", self.problem.unit)), rows
            )
        ]


def level_symbol(notation: Notation, level: MixedLevel) -> str:
    """A level goes by the name of its leading component."""
    return notation.primed(
        term_symbol(notation, *level.components[0][0], level.two_j), level.primes
    )


class LevelSpectrumReport(ProblemReport):
    command = json_list = "energies"
    title = "Levels in intermediate coupling"
    axis = "$J$"
    columns = (
        *("configuration", "J", "order", "parity", "energy", "g"),
        *("term", "index", "weight", "composition", "level"),
    )

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.problem, self._plan = problem, problem.level_plan()
        self._chosen = problem.chosen()
        self._levels: list[list[MixedLevel]] = []

    def _solved(self, configuration: Configuration) -> Iterator[list[MixedLevel]]:
        yield self.problem.spectrum(configuration).levels

    def prepare(self, run: Runner) -> None:
        self._levels = self._levels or list(run(self._solved, self._plan))

    def _every(self, run: Runner) -> Iterator[tuple[Configuration, MixedLevel]]:
        self.prepare(run)
        pairs = zip(self._plan.blocks, self._levels, strict=True)
        return (
            (configuration, level)
            for configuration, own in pairs
            for level in own
            if level.energy <= self.problem.max_energy
        )

    def _is_chosen(self, configuration: Configuration, level: MixedLevel) -> bool:
        (part, number), _ = level.components[0]
        chosen = self._chosen.get((configuration, part.term))
        return not self._chosen or bool(chosen and level.two_j in chosen.chosen_levels(number))

    def levels(self, run: Runner = serial) -> Iterator[tuple[Configuration, MixedLevel]]:
        """Those whose leading component was asked for."""
        return (pair for pair in self._every(run) if self._is_chosen(*pair))

    def notes(self) -> list[str]:
        nothing = "Nothing matches: no level in range has that term as its leading component."
        near = [
            f"{level.name(self.convention)} at {level.energy:.6g}"
            for own, level in self._every(serial)
            if not self._is_chosen(own, level)
            for term in level.major
            if (part := self._chosen.get((own, term))) and level.two_j in part.chosen_levels()
        ]
        names = ", ".join(dict.fromkeys(near))
        others = f"Left out, with 15% or more of the term, and often called by it: {names}."
        return [nothing] * (not any(self.levels())) + [others] * bool(near) + self.problem.notes()

    def records(self, run: Runner) -> Iterator[Record]:
        symbols: Memo[TermSymbol, str] = Memo(lambda term: term.symbol(self.convention))
        for own, level in self.levels(run):
            (leading, index), weight = level.components[0]
            composition = " + ".join(
                f"{share:.2f} {symbols[part.term]}{number if part.repeats > 1 else ''}"
                for (part, number), share in level.components
            )
            head = str(own), half(level.two_j), level.order, own.parity, level.energy, level.g
            yield (
                *head,
                symbols[leading.term],
                index,
                weight,
                composition,
                level.name(self.convention),
            )

    def lines(self, notation: Notation, run: Runner) -> Iterator[tuple[Configuration, Line]]:
        for own, level in self.levels(run):
            column = level.two_j, str(half(level.two_j))
            yield own, Line(column, level.energy, level_symbol(notation, level))

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        rows = []
        for own, level in self.levels(run):
            shares = ((False, f"{x:.2f}", term_symbol(notation, *of)) for of, x in level.components)
            cells = level_symbol(notation, level), numeric(level.energy), numeric(level.g, 4)
            pieces = notation.summands(shares, notation.space)
            rows.append(Row(notation.configuration(own), cells, pieces))
        return [
            table_view(
                notation,
                ("level", with_unit(notation, "energy", self.problem.unit), "g", "composition"),
                rows,
            )
        ]
