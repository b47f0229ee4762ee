"""What `energies`, `transitions` and `plot` share: configurations with their values."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING

from irredls.basis.basis import Basis
from irredls.basis.cubic import GROUPS, CubicGroup
from irredls.basis.fine_structure import hund_level, level_counts
from irredls.basis.point_groups import group_named
from irredls.basis.splittings import check_j
from irredls.engine.counting import counts_of
from irredls.hamiltonian.cut import Cut
from irredls.operators.coulomb import interacting, subshell_seconds
from irredls.operators.integrals import denominator, in_family
from irredls.operators.stevens import one_f_subshell
from irredls.operators.table import ranks_of
from irredls.operators.tensor import Parameter, ParameterSet, Quantity
from irredls.planning import limits, sizes
from irredls.planning.request import Request
from irredls.planning.selection import part_of
from irredls.planning.work import Plan
from irredls.values.assignment import Setting, checked, reviewed, totals
from irredls.values.entries import Given
from irredls.values.values import Values
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import DataRemark, InputError, Remark
from irredls.vocabulary.units import UNITS

if TYPE_CHECKING:
    from irredls.hamiltonian.eigensystem import Eigensystem
    from irredls.hamiltonian.ion import IonHamiltonian
    from irredls.hamiltonian.model import Model
    from irredls.symmetry.axial import Symmetry
    from irredls.symmetry.fields import Field
    from irredls.symmetry.site import Site

_MOST_MOMENTA = 1_000


def check_matrix_size(request: Request) -> None:
    largest = max(
        max(level_counts(configuration).values()) for configuration in request.configurations
    )
    request.check(largest, limits.MAX_MATRIX, "levels of one J")


def coulomb_notes(
    request: Request, family: ParameterSet, from_average: bool, shifts_show: bool = True
) -> list[str]:
    """The remarks on the energies. A common shift shows only in an exact matrix."""
    notes, configurations = list[str](), request.configurations
    if from_average:
        notes.append(Remark("Energies are measured from the average of the configuration."))
    if shifts_show and any(
        interacting(configuration) != configuration.occupied for configuration in configurations
    ):
        notes.append(Remark("Closed subshells shift all terms alike and are left out."))
    if any(configuration.parents for configuration in configurations):
        notes.append(Remark("Mixing with the states of other parents is left out."))
    # Books differ on these beyond the f shell and between subshells, so they are spelled out.
    reduced = dict.fromkeys(
        f"{parameter} = {integral}/{divisor if divisor.denominator == 1 else f'({divisor})'}"
        for configuration in configurations
        for parameter in in_family(interacting(configuration), family)
        if parameter.reduced
        and (divisor := denominator(integral := parameter._replace(reduced=False))) != 1
    )
    return [*notes, Remark(f"Reduced integrals: {', '.join(reduced)}.")] if reduced else notes


def joining_seconds(
    request: Request, pairs_of_configurations: Iterable[Sequence[Configuration]]
) -> float:
    """The elements between two configurations come from their determinants."""
    seconds = 0.0
    for pair in pairs_of_configurations:
        terms = counts_of(pair[0]).terms.keys() & counts_of(pair[1]).terms.keys()
        for term in terms:
            bra, ket = parts = [part_of(member, term) for member in pair]
            sizes.check_solving(request, parts)
            pairs = counts_of(pair[0])(*term) * counts_of(pair[1])(*term)
            request.check(pairs, 10**8, "pairs of determinants")
            seconds += sum(map(sizes.building_seconds, parts)) + 2e-7 * pairs
            seconds += 2e-8 * pairs * min(bra.repeats, ket.repeats)
    return seconds


class Problem:
    """Each configuration of the request is a job, and the key of its `settings`. `others` join the
    first in its job. If two `may_stand_apart` and have no Eav, each has its own zero.
    A job that `needs_j` has J as a quantum number even if no value `couples_spin` and orbit.
    """

    def __init__(
        self,
        request: Request,
        given: Given,
        coupling: str | None = None,
        zero: str | None = None,
        takes_field: bool = True,
        group: str | None = None,
        extra_letters: Collection[str] = (),
        others: Sequence[Configuration] = (),
        may_stand_apart: bool = False,
        needs_j: bool = False,
        takes_magnetic_field: bool = True,
    ) -> None:
        # The lowest energy may be that of any term, so picking some saves no work.
        self.request, self.from_average = request._replace(picks=False), zero == "average"
        self._others, self.group = list(others), group and group_named(group)
        group = self.group
        members = [*request.configurations, *others]
        self.values = Values(members, given, extra_letters, group, bool(others), coupling != "LS")
        self.shares_zero = not (may_stand_apart and len(others) == 1) or self.values.has_mean_energy
        if others and self.shares_zero:
            self.values.let_interact()
        self._notes: list[str] = []
        self.has_field = any(setting.is_field for setting in self.values.all_settings())
        self.has_field |= any(self.values.in_hunds_level.values())
        if self.has_field and not takes_field:
            if any(self.values.in_hunds_level.values()):
                raise InputError(
                    "this needs the free ion's values; give them, or leave out --stevens"
                )
            kind = "magnetic" if self.values.magnetic_names() else "crystal"
            self._notes.append(f"The {kind} field is set aside: these are the free ion's levels.")
            self.has_field = False
            self.values.set_aside(lambda setting: setting.is_field)
        if group is not None and not self.has_field:
            raise InputError("--group names the levels in a crystal field; give one, such as Dq")
        with_zeta = self._needs_zeta(coupling)
        magnetic = self.values.magnetic_names()
        if magnetic and coupling == "LS":
            raise InputError(
                f"{magnetic[0]} acts on spin and orbit together; leave out --coupling LS"
            )
        in_one_j = any(
            one_f_subshell(key) for key, is_cut in self.values.in_hunds_level.items() if is_cut
        )
        if coupling == "LS" and in_one_j:
            raise InputError("Stevens's operators act on one J; leave out --coupling LS")
        self.couples_spin, self._needs_j = with_zeta or bool(magnetic) or in_one_j, needs_j
        for configuration, settings in self.values.settings.items():
            if self.values.in_hunds_level[configuration]:
                self._notes += reviewed(configuration, settings)
            else:
                self._notes += checked(configuration, given.parameters, settings, with_zeta)

        self._notes += self.values.shared_name_warnings() if others else ()
        if magnetic and not takes_magnetic_field:
            self._notes.append("The magnetic field is set aside: this is the limit of zero field.")
            self.values.set_aside(lambda setting: setting.is_magnetic)
        self._sites: list[Site] = []
        if group and group not in GROUPS:
            from irredls.hamiltonian.site_group import site_for, sites_of

            self._sites = sites_of(group, members)
            for settings in self.settings.values():
                site_for(self._sites, settings)

    def members(self, configuration: Configuration) -> list[Configuration]:
        """The configurations of its job."""
        return [configuration, *self._others]

    @property
    def with_j(self) -> bool:
        """Whether the states are built from levels J, and not from terms with their spin apart."""
        return self.couples_spin or self._needs_j

    @property
    def is_magnetic(self) -> bool:
        return any(setting.is_magnetic and setting.value for setting in self.values.all_settings())

    @property
    def is_mixed(self) -> bool:
        return bool(self._others)

    @property
    def settings(self) -> dict[Configuration, list[Setting]]:
        if self._others:
            return {self.request.configurations[0]: self.values.all_settings()}
        return self.values.settings

    def _needs_zeta(self, coupling: str | None) -> bool:
        names = [
            parameter.short_name
            for parameter in totals(self.values.all_settings())
            if ranks_of(parameter).spin and not ranks_of(parameter).total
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

    @property
    def kelvin(self) -> float:
        """Boltzmann's k, in the unit of the energies."""
        return float(UNITS["K"] / UNITS[self.unit or "cm-1"])

    def notes(self) -> list[str]:
        notes = list(self.request.notes)
        unit = self.unit or "the unit of the parameters"
        if self.from_average and self._others:
            notes.append(DataRemark(f"Energies are in {unit}, from the zero of Eav."))
        elif self.from_average:
            notes.append(DataRemark(f"Energies are in {unit}."))
        else:
            lowest = "level" if self.with_j else "term"
            notes.append(DataRemark(f"Energies are measured from the lowest {lowest}, in {unit}."))
        family = self.values.given.parameters
        notes += coulomb_notes(
            self._with_all, family, self.from_average and not self._others, shifts_show=False
        )
        return list(dict.fromkeys([*notes, *self.values.notes(), *self._notes]))

    def totals(self, configuration: Configuration) -> dict[Parameter, Quantity]:
        return totals(self.settings[configuration])

    def _dq_values(self, configuration: Configuration) -> list[Quantity]:
        settings = self.settings[configuration]
        return [setting.value for setting in settings if setting.parameter.letter.endswith("Dq")]

    def _cubic_group(self, configuration: Configuration) -> CubicGroup:
        """That of a field which turns out to be cubic. A negative Dq is a tetrahedron's."""
        if self.group:
            return CubicGroup("Td" if self.group == "Td" else "Oh")
        is_negative = any(value.real < 0 for value in self._dq_values(configuration))
        return CubicGroup("Td" if is_negative else "Oh")

    def has_inversion(self, configuration: Configuration) -> bool:
        group = self._sites[0].group if self._sites else self._cubic_group(configuration)
        return group.has_inversion

    def job_of(self, member: Configuration) -> Configuration:
        return self.request.configurations[0] if self._others else member

    def rounding(self, configuration: Configuration) -> dict[Parameter, float]:
        """For each rank of the field. Ballhausen's parameters have their symmetry exactly."""
        largest: dict[Parameter, float] = {}
        for setting in self.settings[configuration]:
            if setting.parameter.q is not None and setting.value and not setting.leader:
                key = setting.key_in_shares.without_q
                share = abs(complex(setting.shares[setting.key_in_shares]))
                largest[key] = max(largest.get(key, 0), float(setting.entry.rounding * share))
        return largest

    def symmetry(self, configuration: Configuration) -> tuple[Symmetry, Field]:
        """With a field that has it. One of zeros has the symmetry that its names stand for."""
        from irredls.symmetry.fields import field_of, strength_of

        values = self.totals(configuration)
        field = field_of(values)
        if not strength_of(field) and not (self.group or self._dq_values(configuration)):
            field = field_of(dict.fromkeys(values, 1))
        return self.symmetry_of(configuration, field), field

    def symmetry_of(self, configuration: Configuration, field: Field) -> Symmetry:
        from irredls.symmetry.finding import symmetry_of

        kept = (site for site in self._sites if site.keeps(field, {}))
        return next(kept, None) or symmetry_of(
            field, self.rounding(configuration), self._cubic_group(configuration)
        )

    def model(self, configuration: Configuration, parameters: Iterable[Parameter]) -> Model:
        from irredls.hamiltonian.model import Model

        if self.values.in_hunds_level[configuration] and not one_f_subshell(configuration):
            term = part_of(configuration, hund_level(configuration)[0])
            return Model(Basis([term], self.request.convention), parameters, self.from_average)
        if self.values.in_hunds_level[configuration]:
            from irredls.hamiltonian.hunds_level import HundsLevel

            return HundsLevel(configuration, self.request.convention, parameters, self.from_average)
        basis = Basis.of(self.members(configuration), self.request.convention)
        return Model(basis, parameters, self.from_average or self.is_mixed)

    def hamiltonian(self, configuration: Configuration) -> IonHamiltonian:
        from irredls.hamiltonian.ion import IonHamiltonian

        model, symmetry = (
            self.model(configuration, self.totals(configuration)),
            self.symmetry(configuration),
        )
        return IonHamiltonian(model, *symmetry, self.with_j, not self.from_average)

    def solved(self, configuration: Configuration, wanted: Cut = Cut()) -> Eigensystem:
        """At least the wanted levels."""
        return self.hamiltonian(configuration).solve_lowest(self.totals(configuration), wanted)

    @property
    def _with_all(self) -> Request:
        return self.request._replace(configurations=[*self.request.configurations, *self._others])

    def plan(self) -> Plan[Configuration]:
        """A job is judged by its matrices, and never by the determinants of several subshells."""
        request = self._with_all._replace(choices=())
        check_j(request)
        check_matrix_size(request)
        building = dict(zip(request.configurations, subshell_seconds(request), strict=True))
        seconds = []
        for configuration in self.request.configurations:
            members = self.members(configuration)
            joined = {setting.at for setting in self.settings[configuration] if setting.at[1:]}
            total = sum(map(building.__getitem__, members)) + joining_seconds(self.request, joined)
            for parity in {member.parity for member in members}:
                mixed = [member for member in members if member.parity == parity]
                total += self._solving_seconds(configuration, mixed)
            seconds.append(total)
        return sizes.timed_plan(self.request, self.request.configurations, seconds)

    def _solving_seconds(
        self, configuration: Configuration, mixed: Sequence[Configuration]
    ) -> float:
        """For all eigenvectors of each block, and their lines of output."""
        if self.values.in_hunds_level[configuration]:
            return 0.0
        of_j = sum((Counter(level_counts(member)) for member in mixed), Counter[int]())
        self.request.check(max(of_j.values()), limits.MAX_MATRIX, "levels of one J")
        sectors, seconds = [of_j], sum(1e-7 * size**2 for size in of_j.values())
        if not self.with_j:
            by_spin: dict[int, Counter[int]] = defaultdict(Counter)
            for member in mixed:
                for term, count in counts_of(member).terms.items():
                    by_spin[term.two_s][2 * term.L] += count
            sectors = list(by_spin.values())
        blocks: list[int] = []
        for levels in sectors:
            if not self.has_field:
                blocks += levels.values()
                continue
            self.request.check(sum(levels) + len(levels), _MOST_MOMENTA, "pairs of J and M")
            blocks += self.symmetry(configuration)[0].block_sizes(levels)
            seconds += sum(2e-8 * two_j**3 for two_j in levels)  # for the angular states
            self.request.check(max(blocks), limits.MAX_FIELD_MATRIX, "states of one symmetry")
        return seconds + sum(1e-4 * size + 2e-10 * size**3 for size in blocks)
