"""Numeric term energies for given values of the radial parameters."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple, cast

from flint import acb, fmpq_mat

from irredls.basis.basis import Basis
from irredls.basis.precision import PRECISION, high_precision, midpoint
from irredls.engine.rows import identity, trace
from irredls.operators.table import by_tensor
from irredls.operators.tensor import Parameter, Scalar, rational
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.root import SignedRoot


class Energy(NamedTuple):
    part: Part
    order: int  # 1 for the lowest eigenvalue of its term
    energy: Fraction
    inexact: Fraction  # the size of the part of it that was rounded
    share: float = 1.0  # of its configuration in it


def _near(root: SignedRoot) -> Fraction:
    """The root itself, if it is rational."""
    return root.rational or Fraction(int(root * 4**PRECISION), 4**PRECISION)


def eigenvalues(
    basis: Basis,
    from_average: bool,
    values: Mapping[Configuration, Mapping[Parameter, Fraction]],
    part: Part,
) -> Iterator[Energy]:
    """The roots of the exact characteristic polynomial, which are the same on every machine."""
    of_configuration, matrix = values[part.configuration], fmpq_mat(part.repeats, part.repeats)
    for operator, wanted in by_tensor(of_configuration).items():
        assert isinstance(operator, Scalar)
        for parameter, addend in operator.measured(basis, part, wanted, from_average).items():
            matrix += addend * rational(
                of_configuration[parameter] * _near(operator.unit(parameter))
            )
    # Take out the part that all terms share exactly, so that it costs the roots no digits.
    mean = trace(matrix) / part.repeats
    matrix -= identity(part.repeats) * mean
    with high_precision():
        # The stubs of python-flint leave out the multiplicities.
        roots = cast(list[tuple[acb, int]], matrix.charpoly().numer().complex_roots())
        offsets = sorted(midpoint(root.real) for root, times in roots for _ in range(times))
    for order, offset in enumerate(offsets, start=1):
        yield Energy(part, order, Fraction(int(mean.p), int(mean.q)) + offset, abs(offset))


def in_order(energies: Iterable[Energy], from_lowest: bool) -> list[Energy]:
    """One configuration's energies, ascending. Equal ones stay in row order."""
    absolute = list(energies)
    zero = min(eigenvalue.energy for eigenvalue in absolute) if from_lowest else 0
    # Two roots that are equal may differ in their last few bits.
    noise = max(eigenvalue.inexact for eigenvalue in absolute) / 2 ** (PRECISION - 32)
    relative = [
        eigenvalue._replace(
            energy=eigenvalue.energy - zero
            if abs(eigenvalue.energy - zero) > noise
            else Fraction(0)
        )
        for eigenvalue in absolute
    ]
    return sorted(relative, key=lambda eigenvalue: float(eigenvalue.energy))
