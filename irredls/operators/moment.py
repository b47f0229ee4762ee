"""The magnetic moment −μ_B (L + g_e S), and its energy in a magnetic field."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from irredls.basis.basis import Basis
from irredls.operators.operator import Letter, Operator, Parameter, ParameterSet, Ranks, Reduced
from irredls.planning.selection import Part, repeats_of
from irredls.vocabulary.configuration import Configuration

G_ELECTRON = 2.00231930436092  # CODATA 2022

# The two parts of the moment, as the parameters with q = 0 that multiply them.
ORBITAL, SPIN = Parameter("mu_L", 1, (), q=0), Parameter("mu_S", 1, (), q=0)


class Moment(Operator):
    """Its parts are the vectors L and S, with ⟨j‖j‖j⟩ = √(j(j+1)(2j+1)): Edmonds, eq. 5.4.3."""

    letters: ClassVar = {"mu_L": Letter(is_typed=False), "mu_S": Letter(is_typed=False)}
    is_time_even = False

    def ranks(self, parameter: Parameter) -> Ranks:
        return Ranks(1, 0, 1) if parameter.letter == SPIN.letter else Ranks(0, 1, 1)

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        return []

    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        for place, (part, _) in enumerate(repeats_of(parts)):
            for parameter in wanted:
                two_j = part.term.two_s if parameter.letter == SPIN.letter else 2 * part.term.L
                yield place, place, parameter, (two_j * (two_j + 1) * (two_j + 2), 4)
