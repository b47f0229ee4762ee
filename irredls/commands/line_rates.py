"""`lines` with values: strengths in intermediate coupling or in a field, wavelengths and rates."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from irredls.commands.level_names import MixedNames, level_symbol, symmetry_symbol
from irredls.commands.with_values import ProblemReport
from irredls.couplings.scheme import term_symbol
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.level import FreeLevel, SolvedLevel, level_name
from irredls.observables.line_problem import LineProblem
from irredls.observables.polarization import COMPONENTS
from irredls.output.names import array_name
from irredls.output.notation import Notation
from irredls.output.report import Record, Typeset, table_view, with_unit
from irredls.output.view import Row, View, numeric, significant
from irredls.planning import limits
from irredls.planning.work import Runner, serial
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.numbers import half

if TYPE_CHECKING:
    from irredls.values.observed import Observed

_OF_LEVELS = ("configuration", "level", "J", "energy", "configuration2", "level2", "J2", "energy2")
_OF_LINES = ("multipole", "strength", "wavelength", "gf", "A", "photon", "branching", "lifetime")

_Column = tuple[str, list[str]]  # a heading, and its cells


class Wanted(NamedTuple):
    """What the options ask of the table."""

    cut: Cut
    symmetries: Sequence[str]
    temperature: float | None
    observed: Observed | None
    in_air: bool


class _Found(NamedTuple):
    levels: list[SolvedLevel[Any]]
    lines: dict[str, list[Any]]  # by column. `first` and `second` are places among the levels.
    notes: list[str]


class LineRatesReport(ProblemReport):
    command = json_list = "lines"
    title = "Lines in intermediate coupling"
    problem: LineProblem

    def __init__(self, problem: LineProblem, wanted: Wanted) -> None:
        super().__init__(problem)
        self._array, self._wanted = problem.array, wanted
        if wanted.observed and not problem.shares_zero:
            raise InputError("--observed needs the levels on one scale; give Eav or --radial")
        self.request = self._array.request._replace(picks=False)
        self.columns = _OF_LEVELS + _OF_LINES
        if wanted.observed:
            self.columns += ("observed",)
        if problem.has_field or wanted.temperature is not None:
            self.columns += COMPONENTS
        if wanted.temperature is not None:
            self.columns += ("population", "neutron")
        if problem.has_field:
            self.title = "Lines in a field"
            self.columns += ("symmetry", "symmetry2")
        self._plan = problem.lines_plan(counts_lines=wanted.temperature is None)
        self._found: _Found | None = None

    def prepare(self, run: Runner) -> None:
        if self._found is None:
            [self._found] = run(self._work_out, self._plan)

    def _work_out(self, _: object) -> Iterator[_Found]:
        import numpy as np

        from irredls.hamiltonian.labelling import with_m_weights
        from irredls.observables.line_list import LineList
        from irredls.observables.lines import in_air

        cut, symmetries, temperature, observed, is_in_air = self._wanted
        # Populations count every state, whatever is cut.
        listed = LineList(self.problem, cut if temperature is None and not observed else Cut())
        notes = listed.notes
        if observed:
            from irredls.fitting.adopting import adopt_observed

            notes += adopt_observed(listed, observed, self.problem.unit or "")
        lines, levels = listed.table(cut, symmetries, temperature), listed.levels
        if self.problem.has_field:
            levels = with_m_weights(listed.system, levels)
        self.request.check(
            len(lines["A"]),
            5 * limits.MAX_LEVELS,
            "lines",
            "give --max-energy or --temperature, or pass --force",
        )
        if is_in_air:
            vacuum, lines["wavelength"] = lines["wavelength"], in_air(lines["wavelength"])
            if not (lines["wavelength"] < vacuum).any():
                notes.append("--air has no effect: no wavelength is from 200 to 2,000 nm.")
        if not listed.is_partial and listed.is_kept(cut).sum() == listed.is_kept(Cut()).sum():
            notes += cut.idle_notes()
        columns = {
            name: (np.where(np.isnan(c), None, c) if c.dtype == float else c).tolist()  # type: ignore[call-overload]
            for name, c in lines.items()
        }
        pairs = zip(levels, listed.shown.tolist(), strict=True)
        yield _Found([level._replace(energy=energy) for level, energy in pairs], columns, notes)

    def found(self, run: Runner = serial) -> _Found:
        self.prepare(run)
        assert self._found is not None
        return self._found

    def notes(self) -> list[str]:
        problem, found = self.problem, set(self.found().lines["multipole"])
        notes = [*self.input_notes(), *self.found().notes]
        if (
            not self._wanted.symmetries
            and self._wanted.cut == Cut()
            and self._wanted.temperature is None
        ):
            notes += self._array.notes_on_missing(found)
        elif not found:
            notes.append("No line is left to list.")
        electric = [channel.multipole for channel in self._array.channels if channel.integral]
        if found & set(electric):
            has_several = len(set(electric)) < len(electric)
            unit = "atomic units" if has_several else "units of its radial integral squared"
            notes.append(Remark(f"An electric strength is in {unit}."))
        if found and problem.missing():
            notes.append(Remark(f"The empty cells need {', '.join(problem.missing())}."))
        if self._wanted.observed and set(self.found().lines["observed"]) - {"both"}:
            notes.append(
                Remark("Lines of calculated levels are in brackets, or not observed=both.")
            )
        if found and not problem.shares_zero:
            notes.append(Remark("Each configuration's energies are from its own lowest level."))
        return notes

    def subject_names(self, notation: Notation) -> list[str]:
        if self._array.members[2:]:
            return [self.heading(notation, self._array.members[0])]
        return [array_name(notation, *self._array.sides)]

    def _cells(self, level: SolvedLevel[Any]) -> Record:
        if isinstance(level.leading, FreeLevel):
            name, two_j = level.leading.name(self.convention), level.leading.two_j
        else:
            name, two_j = level_name(level, self.convention), level.two_j
        return str(level.configuration), name, None if two_j is None else half(two_j), level.energy

    def records(self, run: Runner) -> Iterator[Record]:
        (levels, lines, _), has_field = self.found(run), self.problem.has_field
        cells = {place: self._cells(levels[place]) for place in {*lines["first"], *lines["second"]}}
        of_lines = [lines[name] for name in self.columns[len(_OF_LEVELS) :] if name in lines]
        for first, second, *numbers in zip(lines["first"], lines["second"], *of_lines, strict=True):
            labels = (levels[first].symmetry, levels[second].symmetry) if has_field else ()
            yield *cells[first], *cells[second], *numbers, *labels

    @cached_property
    def _names(self) -> MixedNames:
        return MixedNames(self._array.members)

    def _symbol(self, notation: Notation, level: SolvedLevel[Any]) -> str:
        if level.symmetry:
            return symmetry_symbol(notation, self.problem, level)
        if isinstance(level.leading, FreeLevel):
            symbol, (two_m, weight) = (
                term_symbol(notation, *level.leading.multiplet, level.leading.two_j),
                level.m_weights[0],
            )
            ket = notation.ket_of_m(two_m, not self.problem.is_magnetic)
            return symbol + notation.space + ket if weight > 0.5 else symbol
        if self._array.members[2:]:
            return self._names.component(notation, level.leading, level.two_j)
        return level_symbol(notation, level)

    def _shown(self, notation: Notation, name: str, digits: int = 3) -> list[str]:
        values = self.found().lines[name]
        return [
            "" if value is None else notation.decimal(significant(value, digits))
            for value in values
        ]

    def _energies(self, notation: Notation, end: str) -> _Column:
        levels, lines, _ = self.found()
        return self.energy_heading(notation), [
            numeric(levels[place].energy) for place in lines[end]
        ]

    def _columns_in_field(self, notation: Notation) -> Iterator[_Column]:
        """A page holds fewer than CSV does. A population tells the lower level's energy."""
        lines, has_temperature = self.found().lines, self._wanted.temperature is not None
        if not has_temperature or not self.problem.has_photons:
            yield self._energies(notation, "first")
        if self.problem.has_photons:
            yield (
                with_unit(notation, "photon", self.problem.unit),
                list(map(numeric, lines["photon"])),
            )
        else:
            yield self._energies(notation, "second")
        is_polarised = None not in lines["z"] and not (
            has_temperature and "M1" in lines["multipole"]
        )
        for name in "xyz" if is_polarised else ["strength"]:
            yield Typeset(name) if is_polarised else name, self._shown(notation, name)

    def _free_columns(self, notation: Notation) -> Iterator[_Column]:
        lines = self.found().lines
        has_rates = any(rate is not None for rate in lines["A"])
        if not (self._array.members[2:] and has_rates):
            yield "strength", self._shown(notation, "strength")
        if not self.problem.has_photons:
            yield from (self._energies(notation, end) for end in ("first", "second"))
            return
        marks = lines["observed"] if self._wanted.observed else ["both"] * len(lines["A"])
        pairs = zip(self._shown(notation, "wavelength", 6), marks, strict=True)
        lengths = [text if mark == "both" or not text else f"({text})" for text, mark in pairs]
        yield Typeset(notation.greek("lambda") + notation.words("/nm")), lengths
        if has_rates and "E1" in lines["multipole"]:  # Forbidden lines are tabulated by A alone.
            yield Typeset("gf"), self._shown(notation, "gf")
        if has_rates:
            yield Typeset(f"A/{notation.unit('s-1')}"), self._shown(notation, "A")

    def _printed_columns(self, notation: Notation) -> Iterator[_Column]:
        (levels, lines, _), has_field = self.found(), self.problem.has_field
        symbols = {
            at: self._symbol(notation, levels[at]) for at in {*lines["first"], *lines["second"]}
        }
        yield "from", [symbols[at] for at in lines["first"]]
        yield "to", [symbols[at] for at in lines["second"]]
        if self._array.multipoles[1:] or not (has_field or self._array.members[2:]):
            yield "type", list(map(notation.words, lines["multipole"]))
        yield from self._columns_in_field(notation) if has_field else self._free_columns(notation)
        if self._wanted.temperature is not None:
            yield "population", self._shown(notation, "population")
            if "M1" in lines["multipole"]:
                yield "neutron", self._shown(notation, "neutron")

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        firsts, [name] = self.found(run).lines["first"], self.subject_names(notation)
        self.check_printed_rows(len(firsts))
        headings, columns = zip(*self._printed_columns(notation), strict=True)
        rows = [
            Row(name, cells, apart=not at or firsts[at] != firsts[at - 1])
            for at, cells in enumerate(zip(*columns, strict=True))
        ]
        return [table_view(notation, headings, rows)] if rows else []
