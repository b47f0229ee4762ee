"""A fit as it was asked for: values to start from, the unknowns, and the observations."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from irredls.basis.cubic import GROUPS
from irredls.basis.point_groups import group_named
from irredls.hamiltonian.problem import Problem
from irredls.operators.tensor import Parameter
from irredls.planning.request import Request
from irredls.planning.sizes import timed_plan
from irredls.values.assignment import Setting
from irredls.values.entries import Given
from irredls.values.magnetic_data import MagneticData
from irredls.values.names import OMEGA_UNIT
from irredls.values.numbers import Quantity, energy_in, settings_in
from irredls.values.observed import Observed
from irredls.values.unknowns import missing_starts, unknowns_of, usual_names
from irredls.values.values import Values
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark, quoted
from irredls.vocabulary.units import UNITS

if TYPE_CHECKING:
    from irredls.fitting.outcome import Outcome

_OMEGAS = ("Omega2", "Omega4", "Omega6")
_USUAL_STEPS = 12
_USUAL_SCALE = 0.85


class Fitted(NamedTuple):
    """One row of the result. A parameter that was fixed has no error and no start."""

    parameter: str
    value: Quantity | float | bool
    unit: str
    error: float | None = None
    start: float | None = None


def _without_offset(given: Given) -> tuple[Given, str | None]:
    """A typed offset is held. One in a file is the result of an earlier fit, and is passed over."""
    pairs = [pair for text in given.values for pair in settings_in(text)]
    offsets = [value for name, value in pairs if name.lower() == "offset"]
    others = [f"{name}={value}" for name, value in pairs if name.lower() != "offset"]
    if len(set(offsets)) > 1:
        raise InputError("offset is set twice, to different values")
    return given._replace(values=others), next(iter(offsets), None)


def _offset_in(unit: str | None, text: str) -> float:
    try:
        return energy_in(unit, text)
    except InputError as error:
        raise InputError(f"offset = {quoted(text)} {error}") from None


class FitProblem:
    def __init__(
        self,
        request: Request,
        given: Given,
        observed: Observed | None,
        curves: Sequence[MagneticData],
        names: Sequence[str],
        group: str | None,
        coupling: str | None = None,
        others: Sequence[Configuration] = (),
    ) -> None:
        [self._configuration], self.observed = request.configurations, observed
        self.is_of_bands, self.curves = bool(observed and observed.has_strengths), curves
        self.warnings = [note for table in (observed, *curves) if table for note in table.notes]
        given, offset = _without_offset(given)
        unit = observed.unit if observed else None
        given = given._replace(
            default_unit=unit or ("cm-1" if self.is_of_bands or curves else None)
        )
        if self.is_of_bands:
            if others or curves or coupling not in (None, "LSJ"):
                raise InputError(
                    "a fit of oscillator strengths takes no --with, --coupling or curve"
                )
            self._configuration.only_subshell("a fit of oscillator strengths")
            self.problem = Problem(request, given, "LSJ", None, False, group, ("Omega", "n"))
            self._read_optics(names)
        else:
            make = partial(
                Problem,
                request,
                coupling=coupling,
                group=group,
                others=others,
                needs_j=bool(curves),
            )
            self._read_unknowns(make, self._with_start(given), names, others, group)
        values = self.problem.values
        if unit and not values.reader.unit and unit != "cm-1":
            self.warnings.append(f"The values are taken to be in {unit}, as the file is.")
        self._factor = float(UNITS[unit] / UNITS[values.unit]) if unit and values.unit else 1.0
        if curves:
            self._check_for_curves(others)
        self._offset = None if offset is None else _offset_in(values.unit, offset)
        if offset and (self.is_of_bands or not observed):
            self.warnings.append("No effect here: offset.")
        steps = 1 if self.is_of_bands else _USUAL_STEPS
        self.plan = timed_plan(
            self.problem.request, [self._configuration], [steps * sum(self.problem.plan().seconds)]
        )

    def _check_for_curves(self, others: Sequence[Configuration]) -> None:
        if others:
            raise InputError("magnetic curves are those of one configuration; leave out --with")
        if magnetic := self.problem.values.magnetic_names():
            raise InputError(f"the table gives the magnetic field; leave out {magnetic[0]}")
        if not self.problem.couples_spin and self.observed:
            raise InputError("a fit of levels and magnetic curves needs a value for zeta")

    def _with_start(self, given: Given) -> Given:
        """A named ion needs no values."""
        if given.has_values or given.stevens or not self._configuration.ion:
            return given
        scale = _USUAL_SCALE if given.scale is None else given.scale
        self.warnings.append(Remark(f"The fit starts from --radial hfr --scale {scale}."))
        return given._replace(radial="hfr", scale=scale)

    def _read_unknowns(
        self,
        make: Callable[[Given], Problem],
        given: Given,
        names: Sequence[str],
        others: Sequence[Configuration],
        group: str | None,
    ) -> None:
        members = [self._configuration, *others]
        values = Values(members, given, together=bool(others))
        if not (names or given.has_values):
            raise InputError(
                "a fit needs values to start from, or the name of an ion, as in 'Fe III'"
            )
        zeros, held = list(missing_starts(values, names)), None
        if "field" in names and group and group_named(group) not in GROUPS:
            allowed, held = self._allowed_field(values, group_named(group))
            zeros += [f"{name}=0" for name in allowed]
        self.problem = make(given._replace(values=[*given.values, *zeros]))
        if not names and self.observed:
            names = usual_names(self.problem.values)
            self.warnings.append(Remark(f"With no --vary, these vary: {' '.join(names)}."))
            if any(s.l in (2, 3) and s.unpaired > 1 for member in members for s in member.active):
                self.warnings.append(
                    Remark("In d and f subshells it pays to vary alpha and beta too.")
                )
        if "Eav" in names and not others:
            self.warnings.append(Remark("The offset stands for Eav."))
        self._unknowns = unknowns_of(self.problem.values, names, held)
        if not self._unknowns:
            raise InputError('name the parameters to fit, as in --vary "F2 zeta"')

    def _allowed_field(self, values: Values, group: str) -> tuple[list[str], Parameter | None]:
        from irredls.hamiltonian.site_group import free_parameters, site_for, sites_of

        settings = values.all_settings()
        shells = [s.parameter.shells[0] for s in settings if s.is_field and not s.is_magnetic]
        shell = shells[0] if shells else self._configuration.only_subshell("--vary field").shell
        site = site_for(sites_of(group, list(values.settings)), settings)
        return free_parameters(site, settings, shell)

    def _read_optics(self, names: Sequence[str]) -> None:
        values = self.problem.values
        self._optics = {
            name.short: float(entry.value.real)
            for name, entry in values.extras[self._configuration].items()
        }
        self._varied = list(
            dict.fromkeys(values.reader.name(name, "--vary: ").short for name in names)
        ) or list(_OMEGAS)
        if other := [name for name in self._varied if name not in _OMEGAS]:
            raise InputError(
                f"--vary: oscillator strengths give only {' '.join(_OMEGAS)}, "
                f"not {quoted(other[0])}"
            )
        known = {*self._optics, *self._varied}
        rows = self.observed.rows if self.observed else []
        if any(row.n for row in rows):
            if "n" in known and all(row.n for row in rows if row.f is not None):
                self.warnings.append("The table's n counts for each band, and not the given one.")
            known.add("n")
        if missing := [name for name in (*_OMEGAS, "n") if name not in known]:
            raise InputError(f"this fit also needs {' '.join(missing)}; n is the refractive index")
        if not 1 <= self._optics.get("n", 1) <= 1e9:
            raise InputError("n must be a real number from 1 to 1e9")

    def outcome(self, weighted: bool) -> Outcome:
        if self.is_of_bands and self.observed:
            from irredls.fitting.bands import fit_bands

            return fit_bands(
                self.problem, self.observed, self._factor, self._optics, self._varied, weighted
            )
        from irredls.fitting.level_fit import LevelFit
        from irredls.fitting.space import Space

        space = Space(self.problem, self._unknowns)
        levels = None
        if self.observed:
            levels = LevelFit(space, self.observed, self._factor, weighted, self._offset)
        if levels and not self.curves:
            return levels.outcome()
        from irredls.fitting.curves import CurveFit

        return CurveFit(space, self.curves, levels, weighted).outcome()

    def doubts(self, outcome: Outcome) -> Iterator[str]:
        """Warnings of integrals that have ended where none should."""
        if self.is_of_bands:
            return
        from irredls.fitting.outcome import unit_hint

        ratios = []
        for unknown, row in zip(self._unknowns, self.leading_rows(outcome), strict=False):
            value, start = float(row.value.real), row.start or 0
            setting = unknown.values[0].setting
            if self.curves and setting.is_field and (row.error or 0) > abs(value):
                yield f"The error of {row.parameter} is larger than its value."
            if setting.at[1:] or setting.parameter.letter not in ("F", "G", "B", "C", "E", "zeta"):
                continue
            if value < 0:
                yield f"{row.parameter} came out negative."
            elif start > 0 and not start / 3 <= value <= 3 * start:
                ratios.append(start / (value or 1e-300))
                yield f"{row.parameter} has gone from {start:.6g} to {value:.6g}."
            elif (row.error or 0) > value:
                yield f"The error of {row.parameter} is larger than its value."
        if ratios and self.observed and not self.observed.unit:
            yield from unit_hint(ratios[0], self.problem.unit)

    def _varied_rows(self, outcome: Outcome) -> list[list[Fitted]]:
        """Those of each unknown, and then of any offset."""
        values, numbers = self.problem.values, outcome.solution.values
        results = list(zip(numbers, outcome.solution.errors, strict=True))
        if self.is_of_bands:
            return [
                [Fitted(name, value, OMEGA_UNIT, error, self._optics.get(name))]
                for name, (value, error) in zip(self._varied, results, strict=True)
            ]
        rows: list[list[Fitted]] = []
        for unknown, (value, error) in zip(self._unknowns, results, strict=False):
            rows.append([])
            for moved, ratio in unknown.ratios():
                factor, unit = (
                    float(values.factor_of(moved.setting)),
                    values.unit_of(moved.setting.entry.name),
                )
                scaled_error = error and abs(factor * ratio) * error
                rows[-1].append(
                    Fitted(
                        self._name(*moved),
                        factor * ratio * value,
                        unit,
                        scaled_error,
                        factor * moved.start,
                    )
                )
        offsets = results[len(rows) :]
        return rows + [
            [Fitted("offset", value, values.unit or "", error)] for value, error in offsets
        ]

    def leading_rows(self, outcome: Outcome) -> list[Fitted]:
        """One for each number of the solution."""
        return [rows[0] for rows in self._varied_rows(outcome)]

    def table(self, outcome: Outcome) -> tuple[list[Fitted], list[Fitted]]:
        """The varied parameters with any offset, and the fixed ones."""
        values, configuration = self.problem.values, self._configuration
        varied = [row for rows in self._varied_rows(outcome) for row in rows]
        if not self.is_of_bands:
            return varied, list(self._fixed(outcome))
        extras = values.extras[configuration].items()
        started = [entry.shown for name, entry in extras if name.short in self._varied]
        used = values.used(configuration)
        return varied, [Fitted(*row[:3]) for row in used if row.name not in started]

    def _name(self, setting: Setting, part: complex) -> str:
        if part == 1j:
            entry = setting.entry._replace(name=setting.entry.name._replace(imaginary=True))
            setting = setting._replace(entry=entry)
        return self.problem.values.name_of(self._configuration, setting)

    def _value_after(self, setting: Setting, outcome: Outcome) -> Quantity:
        """A tied one follows its leader."""
        if setting.leader:
            return setting.entry.value * self._value_after(setting.leader, outcome)
        value: Quantity = setting.value
        for unknown, number in zip(self._unknowns, outcome.solution.values, strict=False):
            for (varied, part), ratio in unknown.ratios():
                if (varied.entry, varied.at, varied.parameter) == (
                    setting.entry,
                    setting.at,
                    setting.parameter,
                ):
                    moved = ratio * number
                    value = complex(moved, value.imag) if part == 1 else complex(value.real, moved)
        return value

    def _fixed(self, outcome: Outcome) -> Iterator[Fitted]:
        values, settings = self.problem.values, self.problem.settings[self._configuration]
        for setting in settings:
            value = self._value_after(setting, outcome) * values.factor_of(setting)
            unit = values.unit_of(setting.entry.name)
            parts = [part for u in self._unknowns for varied, part in u.values if varied == setting]
            if not parts:
                yield Fitted(self._name(setting, 1), value, unit)
            elif setting.value.imag and len(parts) == 1:
                other = 1j if parts == [1] else 1
                yield Fitted(self._name(setting, other), (complex(value) / other).real, unit)
        if self._offset is not None:
            yield Fitted("offset", self._offset, values.unit or "")
        yield from (Fitted(*row[:3]) for row in values.options(self._configuration))
