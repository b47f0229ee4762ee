"""Racah's unit tensors Uᵏ of one subshell, from which Judd and Ofelt's strengths follow."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from irredls.basis.basis import Basis
from irredls.operators.reduced import UnitTensor, elements_among
from irredls.operators.tensor import Letter, Parameter, ParameterSet, Ranks, Reduced, Tensor
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Configuration


class Unit(Tensor):
    letters: ClassVar = {"U": Letter(is_typed=False)}

    def ranks(self, parameter: Parameter) -> Ranks:
        return Ranks(0, parameter.k or 0, parameter.k or 0)

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        """None is a part of the Hamiltonian."""
        return []

    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        for parameter in wanted:
            for row, column, square in elements_among(basis, UnitTensor(0, parameter.k or 0)):
                yield row, column, parameter, square
