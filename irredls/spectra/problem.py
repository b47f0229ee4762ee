"""What `energies`, `transitions` and `plot` share: configurations with their values."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from math import inf
from typing import TYPE_CHECKING

from irredls.basis.basis import Basis
from irredls.basis.cubic import GROUPS
from irredls.basis.fine_structure import level_counts
from irredls.basis.splittings import check_j
from irredls.engine.counting import counts_of
from irredls.operators.coulomb import interacting, subshell_seconds
from irredls.operators.integrals import denominator, in_family
from irredls.operators.operator import Parameter, ParameterSet, Quantity
from irredls.operators.table import ranks_of
from irredls.planning import limits, sizes
from irredls.planning.request import Request
from irredls.planning.selection import Part, whole
from irredls.planning.work import Plan
from irredls.syntax.reading import check_choice
from irredls.values.assignment import checked, totals
from irredls.values.entries import Given
from irredls.values.values import Values
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import DataRemark, InputError, Remark
from irredls.vocabulary.term import TermSymbol

if TYPE_CHECKING:
    from irredls.spectra.blocks import Blocks
    from irredls.spectra.intermediate import Spectrum
    from irredls.spectra.model import Model
    from irredls.spectra.symmetry import Spherical

_MOST_MOMENTA = 1_000


def check_options(coupling: str | None, zero: str | None) -> None:
    check_choice("coupling", "LS" if coupling is None else coupling, ("LS", "LSJ"))
    check_choice("zero", "lowest" if zero is None else zero, ("lowest", "average"))


def check_matrix_size(request: Request) -> None:
    largest = max(max(level_counts(each).values()) for each in request.configurations)
    request.check(largest, limits.MAX_MATRIX, "levels of one J")


def _solving_seconds(size: int) -> float:
    """For all eigenvectors of one matrix, and their lines of output."""
    return 1e-4 * size + 2e-10 * size**3


def coulomb_notes(
    request: Request, family: ParameterSet, from_average: bool, shifts_show: bool = True
) -> list[str]:
    """The remarks on the energies. A common shift shows only in an exact matrix."""
    notes, configurations = list[str](), request.configurations
    if from_average:
        notes.append(Remark("Energies are measured from the average of the configuration."))
    if shifts_show and any(interacting(each) != each.occupied for each in configurations):
        notes.append(Remark("Closed subshells shift all terms alike and are left out."))
    if any(each.parents for each in configurations):
        notes.append(Remark("Mixing with the states of other parents is left out."))
    # Books differ on these beyond the f shell and between subshells, so they are spelled out.
    reduced = dict.fromkeys(
        f"{each} = {integral}/{divisor if divisor.denominator == 1 else f'({divisor})'}"
        for configuration in configurations
        for each in in_family(interacting(configuration), family)
        if each.reduced and (divisor := denominator(integral := each._replace(reduced=False))) != 1
    )
    return [*notes, Remark(f"Reduced integrals: {', '.join(reduced)}.")] if reduced else notes


class Problem:
    """`with_j` tells whether J, and not L and S, is what the free ion's energies have."""

    def __init__(
        self,
        request: Request,
        given: Given,
        coupling: str | None = None,
        zero: str | None = None,
        takes_field: bool = True,
        group: str | None = None,
        extra_letters: Collection[str] = (),
    ) -> None:
        check_options(coupling, zero)
        # The lowest energy may be that of any term, so picking some saves no work.
        self.request, self.from_average = request._replace(picks=False), zero == "average"
        self.values = Values(request.configurations, given, extra_letters, group)
        self.settings, self.group = self.values.settings, group
        self.max_energy, self._notes = inf, list[str]()
        self.has_field = any(setting.is_field for setting in self.values.all_settings())
        if self.has_field and not takes_field:
            self._notes.append("The crystal field is set aside: these are the free ion's levels.")
            self.has_field = False
            for settings in self.settings.values():
                settings[:] = [setting for setting in settings if not setting.is_field]
        if group is not None:
            check_choice("group", group, GROUPS)
            if not self.has_field:
                raise InputError(
                    "--group names the levels in a crystal field; give one, such as Dq"
                )
        self.with_j = self._needs_j(coupling)
        for configuration, settings in self.settings.items():
            self._notes += checked(configuration, given.parameters, settings, self.with_j)

    def _needs_j(self, coupling: str | None) -> bool:
        names = [
            parameter.short_name
            for parameter in totals(self.values.all_settings())
            if ranks_of(parameter).spin
        ]
        names += [entry.name.short for entry in self.values.idle if entry.name.letter == "zeta"]
        if names and coupling == "LS":
            raise InputError(
                f"{names[0]} mixes the terms; use --coupling LSJ, or leave {names[0]} out"
            )
        return bool(names) or coupling not in (None, "LS")

    @property
    def unit(self) -> str | None:
        return self.values.unit

    def notes(self) -> list[str]:
        notes = list(self.request.notes)
        unit = self.unit or "the unit of the parameters"
        if self.from_average:
            notes.append(DataRemark(f"Energies are in {unit}."))
        else:
            lowest = "level" if self.with_j else "term"
            notes.append(DataRemark(f"Energies are measured from the lowest {lowest}, in {unit}."))
        family = self.values.given.parameters
        notes += coulomb_notes(self.request, family, self.from_average, shifts_show=False)
        return list(dict.fromkeys([*notes, *self.values.notes(), *self._notes]))

    def chosen(self) -> dict[tuple[Configuration, TermSymbol], Part]:
        parts = self.request.parts() if self.request.choices else []
        return {(each.configuration, each.term): each for each in parts}

    def named(self, configuration: Configuration) -> dict[Parameter, Quantity]:
        return totals(self.settings[configuration])

    def non_zero(self, configuration: Configuration) -> dict[Parameter, Quantity]:
        return {each: x for each, x in self.named(configuration).items() if x}

    def in_td(self, configuration: Configuration) -> bool:
        own = (x for x in self.settings[configuration] if x.parameter.letter.endswith("Dq"))
        return self.group == "Td" if self.group else any(each.value.real < 0 for each in own)

    def rounding(self, configuration: Configuration) -> dict[Parameter, float]:
        """For each rank of the field. Ballhausen's parameters have their symmetry exactly."""
        found: dict[Parameter, float] = {}
        for entry, parameter, *_ in self.settings[configuration]:
            if parameter.q is not None and entry.value:
                key = parameter._replace(q=0)
                found[key] = max(found.get(key, 0), entry.rounding)
        return found

    def _symmetry(self, configuration: Configuration) -> Spherical:
        from irredls.spectra.symmetry import field_of, symmetry_of

        return symmetry_of(field_of(self.named(configuration)), self.rounding(configuration))

    def _model(self, configuration: Configuration, parameters: Iterable[Parameter]) -> Model:
        from irredls.spectra.model import Model

        basis = Basis(whole(configuration), self.request.convention)
        return Model(basis, parameters, self.from_average)

    def blocks(self, configuration: Configuration) -> Blocks:
        from irredls.spectra.blocks import Blocks

        model = self._model(configuration, self.named(configuration))
        return Blocks(model, self._symmetry(configuration), self.with_j)

    def field_plan(self) -> Plan[Configuration]:
        request, seconds = self.request, []
        for own, building in zip(request.configurations, self._building_seconds(), strict=True):
            sectors: dict[int, dict[int, int]] = {}
            for term, count in counts_of(own).terms.items():
                sectors.setdefault(term.two_s, {})[2 * term.L] = count
            blocks, symmetry = [], self._symmetry(own)
            for counts in [level_counts(own)] if self.with_j else sectors.values():
                request.check(sum(counts) + len(counts), _MOST_MOMENTA, "pairs of J and M")
                columns = symmetry.columns(sorted(counts))
                blocks += [sum(counts[two_j] for two_j, _ in each.states) for each in columns]
            request.check(max(blocks), limits.MAX_FIELD_MATRIX, "states of one symmetry")
            seconds.append(building + sum(map(_solving_seconds, blocks)))
        return sizes.timed_plan(request, request.configurations, seconds)

    def level_plan(self) -> Plan[Configuration]:
        configurations = self.request.configurations
        seconds = [
            building + sum(map(_solving_seconds, level_counts(own).values()))
            for own, building in zip(configurations, self._building_seconds(), strict=True)
        ]
        return sizes.timed_plan(self.request, configurations, seconds)

    def _building_seconds(self) -> list[float]:
        """A job is judged by its matrices, and never by the determinants of several subshells."""
        request = self.request._replace(choices=())
        check_j(request)
        check_matrix_size(request)
        return [
            solving + sum(1e-7 * size**2 for size in level_counts(own).values())
            for own, solving in zip(request.configurations, subshell_seconds(request), strict=True)
        ]

    def spectrum(self, configuration: Configuration) -> Spectrum:
        from irredls.spectra.intermediate import Spectrum

        values = {each: float(x.real) for each, x in self.non_zero(configuration).items()}
        return Spectrum(self._model(configuration, values), values)
