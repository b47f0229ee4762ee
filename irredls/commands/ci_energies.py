"""`ci` with values or with --radial: the energies of the mixed terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from math import floor, log10
from typing import TYPE_CHECKING, NamedTuple

from irredls.basis.ci_space import TermParity
from irredls.commands.ci_report import CIReport
from irredls.hamiltonian.ci_problem import CIProblem
from irredls.hamiltonian.level import SolvedLevel
from irredls.output.notation import Notation
from irredls.output.report import Record, table_view, with_unit
from irredls.output.view import View, numeric
from irredls.planning.selection import Repeat
from irredls.planning.work import Runner, serial
from irredls.values.entries import Given, Reader
from irredls.values.integrals import CIValues, is_scaled, some
from irredls.values.values import UsedValue
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import DataRemark, InputError, Remark
from irredls.vocabulary.units import UNITS

if TYPE_CHECKING:
    from irredls.hamiltonian.ci_levels import TermLevels

_LARGEST_N = 7  # Beyond it the closed forms cancel too many digits.
_MODEL = Remark(
    "This is a minimal model with hydrogen-like orbitals, not a precise one: Friesecke and "
    "Goddard, arXiv:0905.1236; Mendl and Friesecke, J. Chem. Phys. 133, 184101."
)


class _Row(NamedTuple):
    term: TermLevels
    level: SolvedLevel[Repeat]
    energy: float  # in the unit of the result
    excitation: float

    @property
    def charges(self) -> list[str]:
        return [f"{subshell.name}={charge:.2f}" for subshell, charge in self.term.charges.items()]


class CIEnergiesReport(CIReport):
    title, json_list = "Energies with configuration interaction", "energies"
    columns = (
        *("term", "parity", "order", "energy", "excitation"),
        *("configuration", "index", "weight", "composition", "charges"),
    )

    def __init__(self, problem: CIProblem, given: Given, radial: str | None, Z: int | None) -> None:
        super().__init__(problem)
        if radial and given.unit is None:
            given = given._replace(unit="Eh")
        self._reader, self._radial = Reader(given), radial
        self._terms: list[TermLevels] = []
        self._given: CIValues | None = None
        self.plan = problem.plan(self._seconds, 200 if radial == "screened" else 1)
        if radial is None:
            self._given = CIValues(self._reader, problem.reference, problem.shells, problem.core)
            return
        self._Z = self._nuclear_charge(Z)
        if (n := max(subshell.principal or 0 for subshell in problem.space.subshells)) > _LARGEST_N:
            raise InputError(f"--radial takes principal numbers up to {_LARGEST_N}, not {n}")

    def _seconds(self, states: int, hops: int) -> float:
        """Screening solves again for each set of charges, and has more sets for more subshells."""
        solving = 1e-7 * hops + 2e-10 * states**3
        if self._radial != "screened":
            return 5e-7 * hops + solving
        subshells = len(self.problem.core) + len(self.problem.shells)
        integrals = 1e-3 + 1.5e-5 * subshells**3
        return 5e-7 * hops + (100 + 2.5 * subshells**2) * (solving + integrals)

    def _nuclear_charge(self, Z: int | None) -> int:
        ion, electrons = self.problem.reference.ion, sum(self.problem.space.reference)
        if Z is not None and not (isinstance(Z, int) and 1 <= Z <= 1000):
            raise InputError("--Z must be a whole number from 1 to 1000")
        if ion and Z not in (None, ion.atomic_number):
            raise InputError(
                f"{ion} has Z = {ion.atomic_number}; for another, type the configuration"
            )
        if ion and ion.electrons != electrons:
            raise InputError(
                f"--radial needs all {ion.electrons} electrons of {ion}; type its core too"
            )
        if not ion and Z is None:
            raise InputError("--radial needs an atom or ion, or --Z with every electron typed")
        if self.problem.space.subshells[0].name != "1s":
            self._reader.notes.append("There is no 1s electron: only those that are typed count.")
        return ion.atomic_number if ion else Z or 0

    def _solve(self, symmetry: TermParity) -> Iterator[TermLevels]:
        from irredls.hamiltonian.ci_levels import with_given_integrals, with_model_orbitals

        if self._given:
            yield with_given_integrals(self.problem, symmetry, self._given)
        else:
            yield with_model_orbitals(self.problem, symmetry, self._Z, self._radial == "screened")

    def prepare(self, run: Runner) -> None:
        self._terms = self._terms or list(run(self._solve, self.plan))
        used = dict.fromkeys(integral for term in self._terms for integral in term.integrals)
        if self._given and (
            missing := [str(integral) for integral in used if integral not in self._given.values]
        ):
            raise InputError(f"these integrals also need a value: {some(missing)}")

    def _rows(self, run: Runner) -> list[_Row]:
        """By energy, to the digits that the method fixes."""
        self.prepare(run)
        levels = [(term, level) for term in self._terms for level in term.levels]
        factor = float(UNITS["Eh"] / UNITS[self._reader.unit or ""]) if self._radial else 1.0
        energies = [level.energy * factor for _, level in levels]
        digits = 9 if self._radial == "screened" else 12
        places = digits - 1 - floor(log10(max(map(abs, energies)) or 1))
        lowest = min(energies)
        rows = [
            _Row(term, level, round(energy, places) + 0.0, round(energy - lowest, places) + 0.0)
            for (term, level), energy in zip(levels, energies, strict=True)
        ]
        return sorted(rows, key=lambda row: row.energy)

    def used_values(self) -> dict[Configuration, Iterable[UsedValue]]:
        if not self._given:
            raise InputError("--show-values needs values; --radial has none")
        unit, entries = self._reader.unit or "", self._given.entries
        rows = [
            UsedValue(str(integral), value, unit, entries[integral].source)
            for integral, value in self._given.values.items()
        ]
        return {self.problem.reference: rows}

    def input_notes(self) -> list[str]:
        return [*self.request.notes, *self._reader.notes]

    def notes(self) -> list[str]:
        self.prepare(serial)
        unit = self._reader.unit or "the unit of the integrals"
        zero = DataRemark(
            f"Energies are in {'hartrees' if unit == 'Eh' else unit}, "
            "and excitations are measured from the lowest row."
        )
        more = self._notes_on_values(self._given) if self._given else self._notes_on_model()
        if max(size.states for size in self.problem.sizes.values()) <= (self.problem.lowest or 0):
            more.append("--lowest has no effect: no level is left out.")
        return [*self.input_notes(), zero, *more]

    def _notes_on_values(self, given: CIValues) -> list[str]:
        notes, used = [], [integral for term in self._terms for integral in term.integrals]
        if unused := given.unused(used):
            notes.append(f"No effect here: {some(unused)}.")
        if self._reader.scale != 1 and not any(map(is_scaled, used)):
            notes.append("--scale has no effect: no Gk, and no Fk with k > 0, is used here.")
        if not given.core:
            return notes + self.core_notes()
        names = " ".join(subshell.name for subshell in given.core)
        return [
            *notes,
            f"All integrals of the core, {names}, are given, so its energy and its field are "
            "added; each I is taken as that of the bare nucleus.",
        ]

    def _notes_on_model(self) -> list[str]:
        notes: list[str] = [_MODEL]
        if self._radial != "screened":
            return notes
        if any(len(term.levels) > 1 for term in self._terms):
            notes.append(
                "Only the lowest row of each term has charges of its own, "
                "so the other rows can lie far too high."
            )
        for term in self._terms:
            lower = self.problem.lower_configurations(term.levels[0].leading.part)
            if configuration := next(lower, None):
                notes.append(
                    f"{configuration} has a lower {term.symmetry.term.symbol(self.convention)} and "
                    "is not mixed in, so this one can lie below the exact energy; "
                    "add it with --with."
                )
        return notes[:5]

    def records(self, run: Runner) -> Iterator[Record]:
        spelled = cache(str)  # Thousands of rows name the same few configurations.

        def name(state: Repeat) -> str:
            index = f" ({state.number})" if state.part.repeats > 1 else ""
            return spelled(state.part.configuration) + index

        for row in self._rows(run):
            (term, parity), level = row.term.symmetry, row.level
            leading, weight = level.components[0]
            composition = " + ".join(
                f"{share:.2f} {name(state)}" for state, share in level.components
            )
            yield (
                *(term.symbol(self.convention), parity, level.order, row.energy, row.excitation),
                *(spelled(leading.part.configuration), leading.number, weight, composition),
                " ".join(row.charges),
            )

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        # Total energies are large, and their differences small.
        rows, places = [], 6 if self._reader.unit == "Eh" else None
        for row in self._rows(run):
            note = ""
            if self._radial == "screened" and row.level.order == 1:
                note = notation.space.join(map(notation.words, row.charges))
            pieces = notation.composition(
                (self.state_name(notation, state), weight) for state, weight in row.level.components
            )
            cells = numeric(row.energy, places), numeric(row.excitation, places)
            rows.append(self.row(notation, row.term.symmetry, cells, pieces=pieces, note=note))
        energy = with_unit(notation, "energy", self._reader.unit)
        return [table_view(notation, ("sym", energy, "excitation", "composition"), rows)]
