"""The tensors. A new one is a module here and a row in this table."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from irredls.basis.basis import Basis
from irredls.operators.casimir import Casimir
from irredls.operators.coulomb import Coulomb
from irredls.operators.field import CrystalField
from irredls.operators.magnetic import Magnetic
from irredls.operators.mixing import MeanEnergy, Mixing
from irredls.operators.moment import Moment
from irredls.operators.multipole import Multipole
from irredls.operators.spin_orbit import SpinOrbit
from irredls.operators.tensor import Between, Parameter, ParameterSet, Ranks, Reduced, Tensor
from irredls.operators.three_body import ThreeBody
from irredls.operators.unit import Unit
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Configuration

MIXING = Mixing()
TENSORS: list[Tensor] = [
    Coulomb(),
    SpinOrbit(),
    Casimir(),
    ThreeBody(),
    Magnetic(),
    CrystalField(),
    Moment(),
    Multipole(),
    Unit(),
    MeanEnergy(),
    MIXING,
]
TENSOR_OF = {letter: operator for operator in TENSORS for letter in operator.letters}


def parameters_of(configuration: Configuration, family: ParameterSet) -> list[Parameter]:
    return [
        parameter
        for operator in TENSORS
        for parameter in operator.parameters(configuration, family)
    ]


def ranks_of(parameter: Parameter) -> Ranks:
    return TENSOR_OF[parameter.letter].ranks(parameter)


def is_time_even(parameter: Parameter) -> bool:
    return TENSOR_OF[parameter.letter].is_time_even


def by_tensor(parameters: Iterable[Parameter]) -> dict[Tensor, list[Parameter]]:
    grouped: dict[Tensor, list[Parameter]] = {}
    for parameter in parameters:
        grouped.setdefault(TENSOR_OF[parameter.letter], []).append(parameter)
    return grouped


def reduced_matrices(
    basis: Basis, parts: Sequence[Part], parameters: Iterable[Parameter], from_average: bool
) -> Iterator[Reduced]:
    for operator, wanted in by_tensor(parameters).items():
        yield from operator.reduced(basis, parts, wanted, from_average)


def reduced_between(
    parameter: Parameter, bras: Basis, kets: Basis, pairs: Sequence[tuple[Part, Part]] | None = None
) -> Iterator[Between]:
    """The rectangular matrix between two configurations, for these pairs of terms or for all."""
    pairs = list(product(bras.parts, kets.parts)) if pairs is None else pairs
    return TENSOR_OF[parameter.letter].between(parameter, bras, kets, pairs)
