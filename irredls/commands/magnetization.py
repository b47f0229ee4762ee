"""`magnetization`: M and M/B in a field."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from irredls.commands.options import option
from irredls.commands.susceptibility import MagneticReport, WithDirection, magnetic_headings
from irredls.output.notation import Notation
from irredls.output.report import Record, Report, table_view
from irredls.output.view import Row, View, numeric, significant
from irredls.planning.sizes import timed_plan
from irredls.planning.work import Runner, serial
from irredls.syntax.temperatures import read_fields, read_temperatures
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import DataRemark, InputError

if TYPE_CHECKING:
    from irredls.observables.magnetization import Magnetometer

_DIGITS = 7
_POWDER_SECONDS = 0.04  # for one field


class Reading(NamedTuple):
    configuration: Configuration
    T: float
    B: float
    M: float
    chi: float
    chiT: float


class MagnetizationReport(MagneticReport):
    command = json_list = "magnetization"
    title, columns = "Magnetisation", Reading._fields

    def __init__(
        self, job: Magnetization, fields: object = "0:7:0.5", temperatures: object = 2
    ) -> None:
        """The last two hold unless the job has its own."""
        super().__init__(job, is_in_field=True)
        problem = self.problem
        self._fields = read_fields(fields if job.fields is None else job.fields)
        self._temperatures = read_temperatures(
            temperatures if job.temperatures is None else job.temperatures
        )
        if magnetic := problem.values.magnetic_names():
            raise InputError(
                f"give the magnetic field by --fields and --direction, not as {magnetic[0]}"
            )
        # Each field is a step of the work, so that a long job can show its progress.
        distinct, solving = list(dict.fromkeys(self._fields)), problem.plan()
        is_powder = self._direction is None
        per_field = _POWDER_SECONDS * (1 + len(self._temperatures) / 50) if is_powder else 0.0
        steps = [(key, field) for key in solving.blocks for field in distinct]
        seconds = [
            per_field + to_solve / len(distinct) for to_solve in solving.seconds for _ in distinct
        ]
        self._plan = timed_plan(self.request, steps, seconds)
        self._mounted: dict[Configuration, Magnetometer] = {}
        self._readings: list[Reading] = []

    def _meter(self, configuration: Configuration) -> Magnetometer:
        from irredls.observables.magnetization import Magnetometer

        if configuration not in self._mounted:
            meter = Magnetometer(self.problem.unit or "", self._temperatures, max(self._fields))
            meter.mount(partial(self.problem.solved, configuration))
            self._mounted = {configuration: meter}
        return self._mounted[configuration]

    def _in_field(self, step: tuple[Configuration, float]) -> Iterator[Reading]:
        (configuration, field), temperatures = step, self._temperatures
        moments, chis = self._meter(configuration).measure(field, temperatures, self._direction)
        for T, M, chi in zip(temperatures, moments.tolist(), chis.tolist(), strict=True):
            numbers = (float(f"{number:.{_DIGITS}g}") for number in (M, chi, chi * T))
            yield Reading(configuration, T, field, *numbers)

    def prepare(self, run: Runner) -> None:
        if not self._readings:
            found = {reading[:3]: reading for reading in run(self._in_field, self._plan)}
            self._mounted = {}
            self._readings = [
                found[key, T, B]
                for key in self.request.configurations
                for T in self._temperatures
                for B in self._fields
            ]

    def readings(self, run: Runner = serial) -> list[Reading]:
        self.prepare(run)
        return self._readings

    def input_notes(self) -> list[str]:
        return [
            *super().input_notes(),
            DataRemark("M is in Bohr magnetons, B in tesla, and chi = M/B in cm3/mol (cgs)."),
        ]

    def records(self, run: Runner) -> Iterator[Record]:
        return ((str(configuration), *numbers) for configuration, *numbers in self.readings(run))

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        rows, previous = [], None
        for configuration, T, B, M, chi, chi_t in self.readings(run):
            cells = (
                numeric(T),
                numeric(B),
                numeric(M, 4),
                notation.decimal(significant(chi, 5)),
                numeric(chi_t, 4),
            )
            rows.append(
                Row(
                    notation.configuration(configuration),
                    cells,
                    apart=previous != T and len(self._fields) > 1,
                )
            )
            previous = T
        headings = magnetic_headings(notation)
        return [table_view(notation, [headings[name] for name in self.columns[1:]], rows)]


@dataclass(frozen=True, kw_only=True)
class Magnetization(WithDirection):
    """The magnetisation in a field, and M/B."""

    examples: ClassVar = [
        "Co2+ B=900 C=4000 Dq=900 Ds=200 zeta=500 --temperatures 2,5",
        "Dy3+ --stevens B20=-2 --fields 0.1 --temperatures 2:300:2 --direction z",
    ]

    fields: Iterable[float] | float | str | None = option(
        None, "In tesla, as 1,5 or as a range.", "TESLA", usual="0:7:0.5"
    )
    temperatures: Iterable[float] | float | str | None = option(
        None, "In kelvin, in the same way.", "KELVIN", usual="2"
    )

    def report(self) -> Report:
        return MagnetizationReport(self)
