"""`lines` with values: strengths in intermediate coupling, wavelengths and rates."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from irredls.basis.fine_structure import level_counts
from irredls.commands.free_levels import level_symbol
from irredls.commands.with_values import ProblemReport
from irredls.hamiltonian.level import Level, level_name
from irredls.hamiltonian.problem import Problem
from irredls.observables.transition_array import TransitionArray
from irredls.operators.tensor import Parameter
from irredls.output.names import array_name
from irredls.output.notation import Notation
from irredls.output.report import Record, Typeset, table_view
from irredls.output.view import Row, View, numeric, significant
from irredls.planning import limits
from irredls.planning.selection import Repeat
from irredls.planning.work import Runner, serial
from irredls.values.entries import Entry, Given
from irredls.vocabulary.errors import InputError, Remark, quoted
from irredls.vocabulary.numbers import half
from irredls.vocabulary.units import UNITS

_LARGEST = 1e30  # of a wavenumber or a radial integral, so that no rate overflows


class _Line(NamedTuple):
    bra: Level[Repeat]
    ket: Level[Repeat]
    multipole: str
    strength: float | None
    wavelength: float | None = None
    gf: float | None = None
    A: float | None = None


class LineRatesReport(ProblemReport):
    command = json_list = "lines"
    title = "Lines in intermediate coupling"
    columns = (
        *("configuration", "level", "J", "energy", "configuration2", "level2", "J2", "energy2"),
        *("multipole", "strength", "wavelength", "gf", "A"),
    )

    def __init__(self, array: TransitionArray, given: Given) -> None:
        if array.coupling == "LS":
            raise InputError("with values the lines join levels; leave out --coupling LS")
        extras = "dipole", "quadrupole", "separation"
        problem = Problem(array.request, given, takes_field=False, extra_letters=extras)
        problem.with_j, problem.values.unit = True, problem.unit or "cm-1"
        super().__init__(problem)
        self._array, self._is_within_one = array, array.sides[0] == array.sides[1]
        self._separation: float | None = 0.0 if self._is_within_one else None
        self._integrals: dict[Parameter, float] = {}
        for entry in problem.values.extras[array.sides[0]].values():
            self._take(entry)
        counts = [sum(level_counts(side).values()) for side in array.sides]
        self.request.check(counts[0] * counts[1], 10 * limits.MAX_LEVELS, "pairs of levels")
        self._pairs = array.pairs_of_terms(only_picked=False)
        self._plan = array.plan(self._pairs, sum(problem.plan().seconds))
        self._lines: list[_Line] | None = None

    def _take(self, entry: Entry) -> None:
        """A separation or a radial integral."""
        value = float(entry.value.real)
        if abs(value) > _LARGEST:
            raise InputError(f"{entry.place}{entry.text} is too large: the limit is {_LARGEST:g}")
        integrals = [channel.integral for channel in self._array.channels if channel.integral]
        matches = list(filter(entry.name.fits, integrals))
        if len(matches) > 1:
            raise InputError(
                f"{entry.place}{quoted(entry.text)} could be any of "
                f"{' '.join(map(str, matches))}; give the full name"
            )
        if matches:
            if self._integrals.setdefault(matches[0], value) != value:
                raise InputError(f"{entry.place}{matches[0]} is set twice, to different values")
        elif entry.name.letter == "separation" and not self._is_within_one:
            self._separation = value
        else:
            self.problem.values.idle.append(entry)

    def prepare(self, run: Runner) -> None:
        if self._lines is None:
            [self._lines] = run(self._work_out, self._plan)

    def _work_out(self, _: object) -> Iterator[list[_Line]]:
        from irredls.hamiltonian.labelling import free_ion_levels
        from irredls.observables.lines import elements, strengths, wanted_pairs

        array, found = self._array, []
        system = self.problem.solved_side_by_side()
        levels = free_ion_levels(system, array.pair_coupling)
        is_wanted = wanted_pairs(array, levels)
        for multipole in array.multipoles:
            channels = [channel for channel in array.channels if channel.multipole == multipole]
            matrices = {channel: elements(system, channel) for channel in channels}
            for i, j, column, atomic in (
                strengths(matrices, self._integrals, is_wanted) if channels else ()
            ):
                line = _Line(levels[i], levels[j], multipole, column)
                found.append((i, j, self._with_rates(line, atomic)))
        yield [line for _, _, line in sorted(found, key=lambda placed: placed[:2])]

    def _with_rates(self, line: _Line, strength: float | None) -> _Line:
        from irredls.observables.lines import rates

        if self._separation is None:
            return line
        rise = self._separation + line.ket.energy - line.bra.energy
        sigma = abs(rise) * float(UNITS[self.problem.unit or ""])
        if sigma > _LARGEST:
            raise InputError(
                f"the energies are too large for rates: the limit is {_LARGEST:g} cm-1"
            )
        upper = line.ket if rise > 0 else line.bra
        wavelength, gf, A = rates(line.multipole, sigma, strength, upper.two_j)
        return line._replace(wavelength=wavelength, gf=gf, A=A)

    def lines(self, run: Runner = serial) -> list[_Line]:
        self.prepare(run)
        return self._lines or []

    def input_notes(self) -> list[str]:
        return [*self.problem.notes(), *self.problem.values.shared_name_warnings()]

    def notes(self) -> list[str]:
        found = {line.multipole for line in self.lines()}
        notes = [*self.input_notes(), *self._array.notes_on_missing(found)]
        missing = [] if self._separation is not None else ["separation"]
        for channel in self._array.channels:
            if channel.integral and channel.integral not in self._integrals:
                missing.append(str(channel.integral))
        electric = [channel.multipole for channel in self._array.channels if channel.integral]
        if found & set(electric):
            has_several = len(set(electric)) < len(electric)
            unit = "atomic units" if has_several else "units of its radial integral squared"
            notes.append(Remark(f"An electric strength is in {unit}."))
        if missing and found:
            notes.append(Remark(f"The empty cells need {', '.join(missing)}."))
        if not self._is_within_one and found:
            notes.append(Remark("Each configuration's energies are from its own lowest level."))
        return notes

    def subject_names(self, notation: Notation) -> list[str]:
        return [array_name(notation, *self._array.sides)]

    def records(self, run: Runner) -> Iterator[Record]:
        names = [str(side) for side in self._array.sides]
        for bra, ket, *numbers in self.lines(run):
            yield (
                *(names[0], level_name(bra, self.convention), half(bra.two_j), bra.energy),
                *(names[1], level_name(ket, self.convention), half(ket.two_j), ket.energy),
                *numbers,
            )

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        lines, name = self.lines(run), array_name(notation, *self._array.sides)
        self.check_printed_rows(len(lines))

        def shown(value: float | None, digits: int = 3) -> str:
            return "" if value is None else notation.decimal(significant(value, digits))

        has_wavelengths = self._separation is not None
        has_rates = any(line.A is not None for line in lines)
        headings = ["from", "to", "type", "strength"]
        if has_wavelengths:
            headings.append(Typeset(notation.greek("lambda") + notation.words("/nm")))
        else:
            headings += [self.energy_heading(notation)] * 2
        # Forbidden lines are tabulated by A alone.
        has_gf = has_rates and any(line.multipole == "E1" for line in lines)
        if has_gf:
            headings.append(Typeset("gf"))
        if has_rates:
            headings.append(Typeset(f"A/{notation.unit('s-1')}"))
        rows, previous = [], None
        for line in lines:
            cells = [level_symbol(notation, level) for level in (line.bra, line.ket)]
            cells += [notation.words(line.multipole), shown(line.strength)]
            if has_wavelengths:
                cells.append(shown(line.wavelength, 6))
            else:
                cells += [numeric(line.bra.energy), numeric(line.ket.energy)]
            if has_gf:
                cells.append(shown(line.gf))
            if has_rates:
                cells.append(shown(line.A))
            rows.append(Row(name, cells, apart=line.bra is not previous))
            previous = line.bra
        return [table_view(notation, headings, rows)] if rows else []
