"""`susceptibility`: χ, χT and the effective moment against temperature."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import ClassVar

from irredls.commands.options import option
from irredls.commands.value_options import WithField
from irredls.commands.with_values import ProblemReport
from irredls.hamiltonian.problem import Problem
from irredls.output.notation import Notation
from irredls.output.report import Record, Report, Typeset, table_view
from irredls.output.view import Row, View, numeric, significant
from irredls.planning.work import Runner, serial
from irredls.syntax.direction import read_direction
from irredls.syntax.temperatures import USUAL, read_temperatures
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import DataRemark, InputError, Remark

_DIGITS = 8  # The states that count as populated are chosen for so many.


class MagneticReport(ProblemReport):
    """What χ and M share: values in a known unit, a direction, and the notes on them.

    χ is the limit of zero field. M `is_in_field`, which mixes spin and orbit even with no ζ.
    """

    def __init__(self, job: "WithDirection", is_in_field: bool) -> None:
        if not (job.given.has_values or job.stevens):
            raise InputError(f"{self.command} needs values, such as zeta=640, or a preset")
        given = job.given._replace(default_unit="cm-1")
        problem = Problem(
            job.subject.read(),
            given,
            group=job.group,
            needs_j=is_in_field,
            takes_magnetic_field=is_in_field,
        )
        super().__init__(problem)
        self._direction = read_direction(job.direction)

    def input_notes(self) -> list[str]:
        notes = [note for note in self.problem.notes() if not isinstance(note, DataRemark)]
        if self.convention != "standard":
            notes.append(f"--convention {self.convention} has no effect on this table.")
        if not self.problem.couples_spin:
            notes.append(Remark("With no zeta, spin-orbit coupling is left out."))
        return notes


class SusceptibilityReport(MagneticReport):
    command = json_list = "susceptibility"
    title = "Magnetic susceptibility"
    columns = ("configuration", "T", "chi", "chiT", "moment")

    def __init__(self, job: "Susceptibility", usual: str) -> None:
        super().__init__(job, is_in_field=False)
        problem, temperatures = self.problem, job.temperatures
        self._temperatures = read_temperatures(usual if temperatures is None else temperatures)
        self._plan = problem.plan()
        self._records: list[tuple[Configuration, float, float, float, float]] = []

    def prepare(self, run: Runner) -> None:
        self._records = self._records or list(run(self._work_out, self._plan))

    def _work_out(
        self, configuration: Configuration
    ) -> Iterator[tuple[Configuration, float, float, float, float]]:
        from irredls.observables.susceptibility import (
            along,
            chi_t_tensors,
            effective_moment,
            needed_levels,
        )

        kts = [self.problem.kelvin * T for T in self._temperatures]
        levels = self.problem.solved(configuration, needed_levels(kts))
        products = along(chi_t_tensors(levels, kts), self._direction).tolist()
        for T, product in zip(self._temperatures, products, strict=True):
            numbers = product / T, product, effective_moment(product)
            chi, chi_t, moment = (float(f"{number:.{_DIGITS}g}") for number in numbers)
            yield configuration, T, chi, chi_t, moment

    def curves(self, run: Runner = serial) -> dict[Configuration, list[tuple[float, float]]]:
        """χT against T."""
        self.prepare(run)
        curves: dict[Configuration, list[tuple[float, float]]] = {}
        for configuration, T, _, chi_t, _ in sorted(self._records, key=lambda record: record[1]):
            curves.setdefault(configuration, []).append((T, chi_t))
        return curves

    def input_notes(self) -> list[str]:
        units = "chi is in cm3/mol (cgs), T in K, and the moment in Bohr magnetons."
        return [*super().input_notes(), DataRemark(units)]

    def records(self, run: Runner) -> Iterator[Record]:
        self.prepare(run)
        return ((str(configuration), *numbers) for configuration, *numbers in self._records)

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        self.prepare(run)
        rows = []
        for configuration, T, chi, chi_t, moment in self._records:
            cells = numeric(T), notation.decimal(significant(chi, 5)), numeric(chi_t, 4)
            rows.append(Row(notation.configuration(configuration), [*cells, numeric(moment, 4)]))
        headings = magnetic_headings(notation)
        return [table_view(notation, [headings[name] for name in self.columns[1:]], rows)]


def magnetic_headings(notation: Notation) -> dict[str, Typeset]:
    """By the names of the columns."""
    chi, space = notation.greek("chi"), notation.space
    volume, per_mole = notation.unit("cm3"), notation.unit("mol-1")
    magneton = notation.greek("mu") + notation.lowered(notation.upright("B"))
    return {
        "T": Typeset(f"T/{notation.unit('K')}"),
        "B": Typeset(f"B/{notation.unit('T')}"),
        "M": Typeset(f"M/{magneton}"),
        "chi": Typeset(f"{chi}/{volume}{space}{per_mole}"),
        "chiT": Typeset(f"{chi}T/{volume}{space}{notation.unit('K')}{space}{per_mole}"),
        "moment": Typeset(f"{notation.words('moment')}/{magneton}"),
    }


@dataclass(frozen=True, kw_only=True)
class WithDirection(WithField):
    direction: Iterable[float] | str = option(
        "powder", "Or x, y, z, or a vector such as 1,1,0.", "AXIS"
    )


@dataclass(frozen=True, kw_only=True)
class Susceptibility(WithDirection):
    """The magnetic susceptibility at zero field against T."""

    examples: ClassVar = [
        "Co2+ B=900 C=4000 Dq=900 zeta=500",
        'Dy3+ --preset carnall-1989 --temperatures "2,10,50,300"',
    ]

    temperatures: Iterable[float] | float | str | None = option(
        None,
        'In kelvin, as "2,10,300", or 2:300:2 for every second one.',
        "KELVIN",
        usual="2 to 300",
    )

    def report(self) -> Report:
        return SusceptibilityReport(self, USUAL)
