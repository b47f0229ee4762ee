"""A crystal field Σ B^k_q C^k_q on one subshell, in Wybourne's normalisation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import sqrt
from typing import TYPE_CHECKING, ClassVar

from irredls.basis.basis import Basis
from irredls.engine.wigner import spherical_reduced
from irredls.operators.reduced import UnitTensor
from irredls.operators.tensor import (
    Letter,
    Parameter,
    ParameterSet,
    Quantity,
    Ranks,
    Reduced,
    Tensor,
)
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError

if TYPE_CHECKING:
    from irredls.operators.coupled import Coupled, Sparse

# For d electrons, each as its shares in the B^k_q: C. J. Ballhausen, Introduction to Ligand Field
# Theory (1962).
_BALLHAUSEN: dict[str, dict[tuple[int, int], Fraction | float]] = {
    "Dq": {(4, 0): Fraction(21), (4, 4): 21 * sqrt(5 / 14)},
    "10Dq": {(4, 0): Fraction(21, 10), (4, 4): 2.1 * sqrt(5 / 14)},
    "Ds": {(2, 0): Fraction(-7)},
    "Dt": {(4, 0): Fraction(-21)},
    "Dsigma": {(2, 0): Fraction(-7)},
    "Dtau": {(4, 0): Fraction(-21)},
}
TRIGONAL = ("Dsigma", "Dtau")


def about_three_fold_axis(dq: Parameter) -> dict[Parameter, Fraction | complex]:
    """Beside Dσ or Dτ, B⁴₀ = −14 Dq and B⁴₃ = −2√70 Dq."""
    size, key = Fraction(1, 10 if dq.letter == "10Dq" else 1), dq._replace(letter="Bkq", k=4)
    return {key._replace(q=0): -14 * size, key._replace(q=3): -2 * sqrt(70) * size}


class CrystalField(Tensor):
    """Its reduced matrix is ⟨l‖Cᵏ‖l⟩ Uᵏ, whatever q is."""

    letters: ClassVar = {
        "Bkq": Letter(is_typed=False),
        "10Dq": Letter(aliases=("tenDq",)),
        **dict.fromkeys(("Dq", "Ds", "Dt"), Letter()),
        "Dsigma": Letter(aliases=("Dσ",)),
        "Dtau": Letter(aliases=("Dτ",)),
    }

    def ranks(self, parameter: Parameter) -> Ranks:
        return Ranks(0, parameter.k or 4, parameter.k or 4)

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        """None is listed, since none has a matrix for each J."""
        return []

    def alternatives(self, configuration: Configuration, k: int | None) -> list[Parameter]:
        found = []
        for subshell in configuration.active:
            if subshell.is_open and k is not None and k in range(2, 2 * subshell.l + 1, 2):
                found += [Parameter("Bkq", k, (subshell.shell,), q=q) for q in range(k + 1)]
            elif subshell.is_open and subshell.l == 2:
                found += [Parameter(name, None, (subshell.shell,)) for name in _BALLHAUSEN]
        return found

    def shares(
        self, configuration: Configuration, parameter: Parameter
    ) -> Mapping[Parameter, Fraction | complex]:
        shares = _BALLHAUSEN.get(parameter.letter, {}).items()
        converted = {parameter._replace(letter="Bkq", k=k, q=q): share for (k, q), share in shares}
        return converted or super().shares(configuration, parameter)

    def review(
        self, configuration: Configuration, values: Mapping[Parameter, Quantity]
    ) -> list[str]:
        super().review(
            configuration,
            {parameter: value for parameter, value in values.items() if not parameter.q},
        )
        letters = {parameter.letter for parameter in values}
        is_trigonal = not letters.isdisjoint(TRIGONAL)
        if is_trigonal and letters & {"Ds", "Dt"}:
            raise InputError(
                "Ds and Dt have z on a four-fold axis, Dsigma and Dtau on a three-fold one"
            )
        for cubic in (parameter for parameter in values if parameter.letter.endswith("Dq")):
            parts = (
                about_three_fold_axis(cubic) if is_trigonal else self.shares(configuration, cubic)
            )
            if both := [part.short_name for part in parts if part in values]:
                names = " and ".join(part.short_name for part in parts)
                raise InputError(f"{cubic.letter} stands for {names}; leave out it or {both[0]}")
        return []

    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        raise TypeError("a crystal field has no exact matrix for each J")

    def approximate(
        self, coupled: Coupled, wanted: Sequence[Parameter], from_average: bool
    ) -> dict[Parameter, Sparse]:
        found = {}
        for parameter in wanted:
            [shell], k = parameter.shells, parameter.k or 0
            size = float(spherical_reduced(k, shell.l, shell.l))
            found[parameter] = coupled.tensor(shell, UnitTensor(0, k)).times(size)
        return found
