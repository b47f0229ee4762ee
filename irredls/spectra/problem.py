"""What `energies`, `transitions` and `plot` share: configurations with their values."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import TYPE_CHECKING

from irredls.basis.basis import Basis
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
from irredls.values.reader import Given, read_values
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError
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


def coulomb_notes(request: Request, family: ParameterSet, from_average: bool) -> list[str]:
    notes, configurations = [], request.configurations
    if from_average:
        notes.append("Energies are measured from the average of the configuration.")
    if any(interacting(each) != each.occupied for each in configurations):
        notes.append("Closed subshells shift all terms alike and are left out.")
    if any(each.parents for each in configurations):
        notes.append("Mixing with the states of other parents is left out.")
    # Books differ on these beyond the f shell and between subshells, so they are spelled out.
    reduced = dict.fromkeys(
        f"{each} = {integral}/{divisor if divisor.denominator == 1 else f'({divisor})'}"
        for configuration in configurations
        for each in in_family(interacting(configuration), family)
        if each.reduced and (divisor := denominator(integral := each._replace(reduced=False))) != 1
    )
    return [*notes, f"Reduced integrals: {', '.join(reduced)}."] if reduced else notes


class Problem:
    """`mixes` tells whether J, and not L and S, is what the energies have."""

    def __init__(
        self,
        request: Request,
        given: Given,
        coupling: str | None,
        zero: str | None,
        takes_field: bool = True,
    ) -> None:
        check_options(coupling, zero)
        # The lowest energy may be that of any term, so picking some saves no work.
        self.request, self.from_average = request._replace(picks=False), zero == "average"
        self._family = given.parameters
        self.settings, self.idle, self.optics, self.unit, notes = read_values(
            request.configurations, given
        )
        self.max_energy, self.group = inf, "Oh"
        self.has_field = any(
            ranks_of(x.parameter).total for own in self.settings.values() for x in own
        )
        if self.has_field and not takes_field:
            notes.append("The crystal field is set aside: these are the free ion's levels.")
            self.has_field = False
            for own in self.settings.values():
                own[:] = [x for x in own if not ranks_of(x.parameter).total]
        mixing = [x for own in self.settings.values() for x in totals(own) if ranks_of(x).spin]
        mixing += [Parameter("zeta", None, ()) for x in self.idle if x.name.letter == "zeta"]
        if mixing and coupling == "LS":
            name = mixing[0].short_name
            raise InputError(f"{name} mixes the terms; use --coupling LSJ, or leave {name} out")
        self.mixes = bool(mixing) or coupling == "LSJ"
        for each, own in self.settings.items():
            notes += checked(each, self._family, own, self.mixes)
        named = {each.parameter.letter for own in self.settings.values() for each in own}
        notes += ["Spin-spin has no effect without M0, M2 or M4."] * (
            given.spin_spin and "M" not in named
        )
        self._notes = list(dict.fromkeys(notes))

    def notes(self) -> list[str]:
        lowest, unit = "level" if self.mixes else "term", self.unit or "the unit of the parameters"
        zero = f"Energies are measured from the lowest {lowest}, in {unit}."
        if self.from_average:
            zero = f"Energies are in {unit}." if self.unit else ""
        coulomb = coulomb_notes(self.request, self._family, self.from_average)
        return [*self.request.notes, *filter(None, [zero]), *coulomb, *self._on_values()]

    def warnings(self) -> list[str]:
        """The notes on the input, which a figure needs too."""
        return [*self.request.notes, *self._on_values()]

    def _on_values(self) -> list[str]:
        idle = ", ".join(
            each.text if each.text.isascii() else each.name.short for each in self.idle
        )
        return [f"No effect here: {idle}."] * bool(idle) + self._notes

    def chosen(self) -> dict[tuple[Configuration, TermSymbol], Part]:
        parts = self.request.parts() if self.request.choices else []
        return {(each.configuration, each.term): each for each in parts}

    def named(self, configuration: Configuration) -> dict[Parameter, Quantity]:
        return totals(self.settings[configuration])

    def values(self, configuration: Configuration) -> dict[Parameter, Quantity]:
        return {each: x for each, x in self.named(configuration).items() if x}

    def in_td(self, configuration: Configuration) -> bool:
        own = (x for x in self.settings[configuration] if x.parameter.letter.endswith("Dq"))
        return self.group == "Td" or any(each.entry.value.real < 0 for each in own)

    def rounding(self, configuration: Configuration) -> dict[Parameter, float]:
        """For each rank of the field. Ballhausen's parameters have their symmetry exactly."""
        found: dict[Parameter, float] = {}
        for entry, parameter, _ in self.settings[configuration]:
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
        return Blocks(model, self._symmetry(configuration), self.mixes)

    def field_plan(self) -> Plan[Configuration]:
        request, seconds = self.request, []
        for own, building in zip(request.configurations, self._building_seconds(), strict=True):
            sectors: dict[int, dict[int, int]] = {}
            for term, count in counts_of(own).terms.items():
                sectors.setdefault(term.two_s, {})[2 * term.L] = count
            blocks, symmetry = [], self._symmetry(own)
            for counts in [level_counts(own)] if self.mixes else sectors.values():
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

        values = {each: float(x.real) for each, x in self.values(configuration).items()}
        return Spectrum(self._model(configuration, values), values)
