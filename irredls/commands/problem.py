"""What `energies`, `transitions` and `plot` share: configurations with their values."""

from __future__ import annotations

from typing import TYPE_CHECKING

from irredls.engine.counting import counts_of
from irredls.model.assignment import checked, totals
from irredls.operators.coulomb import coulomb_plan, interacting
from irredls.operators.integrals import denominator, in_family
from irredls.operators.operator import Parameter, ParameterSet, Quantity
from irredls.operators.table import ranks_of
from irredls.parsing.reading import check_choice
from irredls.parsing.values import Given, read_values
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.planning.selection import whole
from irredls.planning.work import Plan
from irredls.states.basis import Basis
from irredls.states.levels import level_counts
from irredls.states.splittings import check_j
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError

if TYPE_CHECKING:
    from irredls.model.intermediate import Spectrum

_MOST_MULTIPLETS = 8_000


def check_options(coupling: str | None, zero: str | None) -> None:
    check_choice("coupling", "LS" if coupling is None else coupling, ("LS", "LSJ"))
    check_choice("zero", "lowest" if zero is None else zero, ("lowest", "average"))


def check_matrix_size(request: Request) -> None:
    largest = max(max(level_counts(each).values()) for each in request.configurations)
    request.check(largest, limits.MAX_MATRIX, "levels of one J")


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
        self, request: Request, given: Given, coupling: str | None, zero: str | None
    ) -> None:
        check_options(coupling, zero)
        # The lowest energy may be that of any term, so picking some saves no work.
        self.request, self.from_average = request._replace(picks=False), zero == "average"
        self._family = given.parameters
        self.settings, self.idle, self.optics, self.unit, notes = read_values(
            request.configurations, given
        )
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
        """The notes that a figure needs too."""
        return [*self.request.notes, *self._on_values()]

    def _on_values(self) -> list[str]:
        idle = ", ".join(
            each.text if each.text.isascii() else each.name.short for each in self.idle
        )
        return [f"No effect here: {idle}."] * bool(idle) + self._notes

    def values(self, configuration: Configuration) -> dict[Parameter, Quantity]:
        return {each: x for each, x in totals(self.settings[configuration]).items() if x}

    def level_plan(self) -> Plan[Configuration]:
        request = self.request._replace(choices=())
        check_j(request)
        check_matrix_size(request)
        multiplets = {each: counts_of(each).central for each in request.configurations}
        request.check(max(multiplets.values()), _MOST_MULTIPLETS, "terms to mix")
        seconds = {each: 4e-6 * count**2 for each, count in multiplets.items()}
        for part, own in zip(*coulomb_plan(request)[:2], strict=True):
            seconds[part.configuration] += own
        return Plan(request.configurations, list(seconds.values()))

    def spectrum(self, configuration: Configuration) -> Spectrum:
        from irredls.model.intermediate import Spectrum
        from irredls.model.model import Model

        values = {each: float(x.real) for each, x in self.values(configuration).items()}
        basis = Basis(whole(configuration), self.request.convention)
        return Spectrum(Model(basis, values, self.from_average), values)
