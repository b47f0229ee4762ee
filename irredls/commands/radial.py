"""`radial`: the integrals of Hartree–Fock functions, or the subshells' energies and sizes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, ClassVar

from irredls.commands.options import option
from irredls.commands.show_values import ValuesReport, as_cell
from irredls.commands.value_options import WithOthers
from irredls.output.names import names_of, parameter_symbol
from irredls.output.notation import Notation
from irredls.output.report import Record, RecordReport, Report, Typeset, table_view, with_unit
from irredls.output.view import Row, View
from irredls.output.view import significant as shown
from irredls.planning.work import Runner
from irredls.syntax.several import after_name, full_name
from irredls.values.computed import METHODS, significant, solutions
from irredls.values.entries import Given, Reader
from irredls.values.layers import UNSCALED, computed_entries
from irredls.vocabulary.configuration import Configuration, Shell
from irredls.vocabulary.errors import DataRemark, Remark
from irredls.vocabulary.units import UNITS

if TYPE_CHECKING:
    from irredls.engine.arrays import Array

_POWERS = (-3, -1, 1, 2, 4, 6)


class RadialReport(RecordReport):
    command = "radial"

    def __init__(self, job: Radial) -> None:
        request, others = job.joined(job.subject._replace(single=True).read())
        super().__init__(request)
        self.members, self._job = (*request.configurations, *others), job
        self._reader = Reader(Given(unit=job.unit, scale=job.scale, radial=job.radial), "")

    def prepare(self, run: Runner) -> None:
        solutions(self.members, self._job.radial)

    def depends_on_convention(self) -> bool:
        return False

    def subject_names(self, notation: Notation) -> list[str]:
        return [names_of(notation, self.members)]

    def spelled(self, name: str, *at: Configuration) -> str:
        return name + after_name(at, self.members)

    def curves(self) -> tuple[Array, dict[tuple[Configuration, Shell], Array]]:
        """r in bohr, and P(r) of every subshell."""
        import numpy as np

        solved = solutions(self.members, self._job.radial)
        keys = [(member, shell) for member in solved for shell in solved[member].functions]
        functions = np.array([solved[member].functions[shell] for member, shell in keys])
        r, values = solved[self.members[0]].mesh.curves(functions)
        return r, dict(zip(keys, values, strict=True))


class IntegralsReport(RadialReport):
    title, json_list, columns = "Radial integrals", "values", ValuesReport.columns
    cells_are_ready = True

    def notes(self) -> list[str]:
        if not self._values:
            return [*super().notes(), Remark("No integral moves a level here; see --subshells.")]
        has_integrals = any(name[0] in "FGR" for _, name, _, _ in self._values)
        if not has_integrals and self._job.scale is not None:
            return [*super().notes(), "--scale has no effect: there is no Coulomb integral here."]
        if has_integrals and self._job.scale is None:
            return [*super().notes(), UNSCALED]
        return super().notes()

    @cached_property
    def _values(self) -> list[tuple[Configuration, str, float, str]]:
        return list(self._integrals())

    def _integrals(self) -> Iterator[tuple[Configuration, str, float, str]]:
        unit = self._reader.given.unit or "cm-1"
        for entry in computed_entries(
            self._reader, self.members, partial(full_name, members=self.members)
        ):
            value = significant(float(entry.value.real) / float(UNITS[unit] if entry.unit else 1))
            yield entry.at[0], entry.text, value, unit if entry.unit else "a.u."

    def records(self, run: Runner) -> Iterator[Record]:
        for member, name, value, unit in self._values:
            yield str(member), name, as_cell(value), unit, self._job.radial

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        [heading], rows, previous = self.subject_names(notation), [], None
        for member, name, value, unit in self._values:
            cells = parameter_symbol(notation, name), notation.decimal(shown(value, 5))
            rows.append(Row(heading, [*cells, notation.unit(unit)], apart=member != previous))
            previous = member
        return [table_view(notation, ["parameter", "value", "unit"], rows)] if rows else []


class SubshellsReport(RadialReport):
    title, json_list = "Subshells", "subshells"
    columns = (
        "configuration",
        "subshell",
        "occupation",
        "energy",
        *(f"r{k}" for k in _POWERS),
        "total",
    )

    @property
    def _unit(self) -> str:
        return self._reader.given.unit or "Eh"

    def notes(self) -> list[str]:
        idle = [] if self._job.scale is None else ["--scale has no effect on the subshells."]
        units = DataRemark(f"Energies are in {self._unit}, and lengths in bohr.")
        return [*super().notes(), *idle, units]

    @cached_property
    def _rows(self) -> list[tuple[Any, ...]]:
        return list(self._subshells())

    def _subshells(self) -> Iterator[tuple[Any, ...]]:
        from irredls.radial.integrals import moment

        hartree = float(UNITS["Eh"] / UNITS[self._unit])
        for member, solution in solutions(self.members, self._job.radial).items():
            for shell, function in solution.functions.items():
                mesh, electrons = solution.mesh, solution.filling[shell]
                means = (
                    significant(moment(mesh, k, function**2)) if shell.l or k > -3 else None
                    for k in _POWERS
                )
                energy = significant(hartree * solution.energies[shell])
                total = float(f"{hartree * solution.total:.11g}")
                yield member, shell.name, electrons, energy, *means, total

    def records(self, run: Runner) -> Iterator[Record]:
        return ((str(member), *cells) for member, *cells in self._rows)

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        """A page has no room for r⁻¹ and r⁶, which CSV has."""
        rows, printed = [], (-3, 1, 2, 4)
        for member, name, count, energy, *means, _ in self._rows:
            numbers = energy, *(means[_POWERS.index(k)] for k in printed)
            cells = ["" if n is None else notation.decimal(shown(n, 4)) for n in numbers]
            rows.append(
                Row(
                    notation.configuration(member),
                    [notation.words(name), notation.integer(count), *cells],
                )
            )
        powers = (Typeset("r" + notation.raised(k)) for k in printed)
        return [
            table_view(
                notation,
                ["subshell", Typeset("q"), with_unit(notation, "energy", self._unit), *powers],
                rows,
            )
        ]

    def remarks(self) -> list[str]:
        totals = {row[0]: row[-1] for row in self._rows}
        return [
            *super().remarks(),
            *(
                Remark(f"The total energy of {key} is {total:.10g} {self._unit}.")
                for key, total in totals.items()
            ),
        ]


class FunctionsReport(RadialReport):
    """P(r) of the open subshells; or if there is none, of the outermost."""

    title = json_list = "curves"

    def __init__(self, job: Radial) -> None:
        super().__init__(job)
        self.r, every = self.curves()
        self.shown = {}
        for member in self.members:
            shells = [s.shell for s in member.subshells if s.is_open]
            for shell in shells or [max(shell for holder, shell in every if holder == member)]:
                self.shown[member, shell] = every[member, shell]
        self.columns = ("r", *(self.spelled(shell.name, member) for member, shell in self.shown))

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        """Its printed form is the figure."""
        return []

    def records(self, run: Runner) -> Iterator[Record]:
        for r, *values in zip(
            self.r.tolist(), *(p.tolist() for p in self.shown.values()), strict=True
        ):
            yield significant(r), *(round(value, 7) + 0.0 for value in values)


@dataclass(frozen=True, kw_only=True)
class WithMethod(WithOthers):
    radial: str = option("hfr", "Hartree-Fock with relativity, or without.", among=METHODS)


@dataclass(frozen=True, kw_only=True)
class Radial(WithMethod):
    """Slater integrals, zeta and dipoles, by Hartree-Fock.

    Its CSV can be given to other commands as --values. They also take --radial themselves.
    """

    examples: ClassVar = [
        "Ni2+",
        '"Ni2+ 2p5 3d9" --unit eV',
        "Na --with 3p",
        "Ne --subshells --radial hf",
    ]

    unit: str | None = option(None, "Such as cm-1, eV or Eh.", usual="cm-1, and for subshells Eh")
    scale: float | str | None = option(None, "Multiply each F^k, G^k and R^k.", "X")
    subshells: bool = option(False, "Give each subshell's energy and means of r^k.")

    def report(self) -> Report:
        return SubshellsReport(self) if self.subshells else IntegralsReport(self)
