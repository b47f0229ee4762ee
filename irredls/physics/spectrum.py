"""Numeric term energies for given values of the radial parameters."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple, cast

from flint import acb, ctx, fmpq, fmpq_mat

from irredls.engine.space import identity
from irredls.physics.basis import Basis
from irredls.physics.coulomb import term_matrices
from irredls.physics.integrals import Parameter, ParameterSet
from irredls.physics.precision import PRECISION, midpoint
from irredls.physics.selection import Part


class Energy(NamedTuple):
    part: Part
    order: int  # 1 for the lowest eigenvalue of its term
    energy: Fraction
    inexact: Fraction  # the size of the part of it that was rounded


def eigenvalues(
    basis: Basis, parameter_set: ParameterSet, values: Mapping[Parameter, Fraction], part: Part
) -> Iterator[Energy]:
    """The roots of the exact characteristic polynomial, which are the same on every machine."""
    matrix = fmpq_mat(part.repeats, part.repeats)
    for parameter, coefficients in term_matrices(basis, part, parameter_set).matrices.items():
        matrix += coefficients * fmpq(*values.get(parameter, 0).as_integer_ratio())
    # Take out the part that all terms share exactly, so that it costs the roots no digits.
    mean = sum((matrix[i, i] for i in range(part.repeats)), fmpq(0)) / part.repeats
    matrix -= fmpq_mat(identity(part.repeats)) * mean
    with ctx.workprec(PRECISION):
        # The stubs of python-flint leave out the multiplicities.
        roots = cast(list[tuple[acb, int]], matrix.charpoly().numer().complex_roots())
    offsets = sorted(midpoint(root.real) for root, times in roots for _ in range(times))
    for order, offset in enumerate(offsets, start=1):
        yield Energy(part, order, Fraction(int(mean.p), int(mean.q)) + offset, abs(offset))


def from_lowest(energies: Iterable[Energy]) -> list[Energy]:
    """One configuration's energies, measured from the lowest. Equal ones stay in row order."""
    absolute = list(energies)
    lowest = min(each.energy for each in absolute)
    # Two roots that are equal may differ in their last few bits.
    noise = max(each.inexact for each in absolute) / 2 ** (PRECISION - 32)
    relative = [
        each._replace(energy=each.energy - lowest if each.energy - lowest > noise else Fraction(0))
        for each in absolute
    ]
    return sorted(relative, key=lambda each: float(each.energy))
