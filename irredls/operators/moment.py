"""The magnetic moment −μ_B (L + g_e S), and its energy in a magnetic field."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import sqrt
from typing import Any, ClassVar

from irredls.basis.basis import Basis
from irredls.operators.tensor import (
    Between,
    Letter,
    Parameter,
    ParameterSet,
    Ranks,
    Reduced,
    Tensor,
)
from irredls.planning.selection import Part, first_places, repeats_of
from irredls.vocabulary.configuration import Configuration

G_ELECTRON = 2.00231930436092  # CODATA 2022

# The two parts of the moment, as the parameters with q = 0 that multiply them.
ORBITAL, SPIN = Parameter("mu_L", 1, (), q=0), Parameter("mu_S", 1, (), q=0)

MOMENT = {ORBITAL: 1.0, SPIN: G_ELECTRON}  # m = L + g_e S
BOHR_MAGNETON = 0.46686447719  # in cm⁻¹ for each tesla, CODATA 2022
MOLAR_MOMENT = 5584.93941  # N μ_B in cm³ G/mol, CODATA 2022
# The q of each direction of a field, and its share: B·V has (−B_x + i B_y)/√2 for V₁.
_DIRECTIONS: dict[str, tuple[int, complex]] = {
    "Bx": (1, -sqrt(0.5)),
    "By": (1, 1j * sqrt(0.5)),
    "Bz": (0, 1.0),
}


class Moment(Tensor):
    """Its parts are the vectors L and S, with ⟨j‖j‖j⟩ = √(j(j+1)(2j+1)): Edmonds, eq. 5.4.3."""

    letters: ClassVar = {
        **dict.fromkeys(("mu_L", "mu_S"), Letter(is_typed=False)),
        **dict.fromkeys(_DIRECTIONS, Letter(most_subshells=0, unit="T")),
    }
    is_time_even = False

    def ranks(self, parameter: Parameter) -> Ranks:
        return Ranks(1, 0, 1) if parameter.letter == SPIN.letter else Ranks(0, 1, 1)

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        return []

    def alternatives(self, configuration: Configuration, k: int | None) -> list[Parameter]:
        return [Parameter(name, None, ()) for name in _DIRECTIONS]

    def shares(
        self, configuration: Configuration, parameter: Parameter
    ) -> Mapping[Parameter, Fraction | complex]:
        """Zeeman's energy is μ_B B·(L + g_e S), here in cm⁻¹."""
        if parameter.letter not in _DIRECTIONS:
            return super().shares(configuration, parameter)
        q, share = _DIRECTIONS[parameter.letter]
        energy = BOHR_MAGNETON * share
        return {ORBITAL._replace(q=q): energy, SPIN._replace(q=q): G_ELECTRON * energy}

    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        for place, (part, _) in enumerate(repeats_of(parts)):
            for parameter in wanted:
                two_j = part.term.two_s if parameter.letter == SPIN.letter else 2 * part.term.L
                yield place, place, parameter, (two_j * (two_j + 1) * (two_j + 2), 4)

    def between(
        self, parameter: Parameter, bras: Basis, kets: Basis, pairs: Sequence[tuple[Part, Part]]
    ) -> Iterator[Between]:
        """L and S take no state out of its multiplet."""
        first_place = first_places(bras.parts)
        for bra, ket in pairs:
            for place, _, _, square in (
                self.reduced(bras, [bra], [parameter], False) if bra == ket else ()
            ):
                yield first_place[bra] + place, first_place[bra] + place, square


def molar_chi(moment: Any, tesla: float) -> Any:
    """χ = M/B in cm³/mol (cgs), for one or several moments in Bohr magnetons. 1 T is 10⁴ G."""
    return MOLAR_MOMENT * moment / (1e4 * tesla)
