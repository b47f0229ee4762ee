"""Numeric term energies for given values of the radial parameters."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, cast

from flint import acb, ctx, fmpq, fmpq_mat

from irredls.engine.blocks import block
from irredls.engine.counting import multiplicities_of
from irredls.engine.labelling import g2_casimir, r7_casimir
from irredls.engine.rows import dense_rows, identity
from irredls.engine.solver import solved
from irredls.operators.coulomb import Hamiltonian, term_matrices
from irredls.operators.integrals import Parameter, casimir_parameters
from irredls.planning.selection import Part, whole
from irredls.states.basis import Basis
from irredls.states.precision import PRECISION, midpoint
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.term import Convention


class Energy(NamedTuple):
    part: Part
    order: int  # 1 for the lowest eigenvalue of its term
    energy: Fraction
    inexact: Fraction  # the size of the part of it that was rounded


def _casimir_matrix(part: Part, name: str, convention: Convention) -> fmpq_mat:
    """L(L+1), G(G₂) or G(R₇) on the repeats of a term."""
    [subshell], term = part.tree.subshells, part.term
    matrix = identity(multiplicities_of((subshell,)).repeats(term))
    if name == "alpha":
        return matrix * (term.L * (term.L + 1))
    labelled = solved(subshell, term, "standard")
    for i, (labels, _) in enumerate(labelled):
        assert labels
        matrix[i, i] = g2_casimir(labels.U) if name == "beta" else r7_casimir(labels.W)
    if convention != "paper":
        return matrix
    # The paper's states have no labels, so they are written in those that have.
    own, standard = (
        fmpq_mat(dense_rows((x for _, x in states), block(subshell, term)))
        for states in (solved(subshell, term, convention), labelled)
    )
    change = own * standard.transpose() * (standard * standard.transpose()).inv()
    return change * matrix * change.inv()


@lru_cache(maxsize=16)
def _casimir_average(subshell: Subshell, name: str) -> fmpq:
    parts = whole(Configuration((subshell,)))
    traces = (_trace(_casimir_matrix(p, name, "standard")) * p.term.dimension for p in parts)
    return sum(traces, fmpq(0)) / subshell.dimension


def _trace(matrix: fmpq_mat) -> fmpq:
    return sum((matrix[i, i] for i in range(matrix.nrows())), fmpq(0))


def term_energy(
    basis: Basis, hamiltonian: Hamiltonian, values: Mapping[Parameter, Fraction], part: Part
) -> tuple[fmpq_mat, list[int]]:
    """The exact M with H·xᵢ = Σ Mᵢⱼ xⱼ for these values, and the norms of the states."""
    matrices, norms, _ = term_matrices(basis, part, hamiltonian)
    for parameter in casimir_parameters(part.tree.subshells):
        if values.get(parameter):
            casimir = _casimir_matrix(part, parameter.letter, basis.convention)
            if repeat := part.tree.repeat:
                casimir = fmpq_mat([[casimir[repeat - 1, repeat - 1]]])
            if hamiltonian.from_average:
                casimir -= identity(part.repeats) * _casimir_average(
                    parameter.first, parameter.letter
                )
            matrices[parameter] = casimir
    total = fmpq_mat(part.repeats, part.repeats)
    for parameter, matrix in matrices.items():
        total += matrix * fmpq(*values.get(parameter, 0).as_integer_ratio())
    return total, norms


def eigenvalues(
    basis: Basis, hamiltonian: Hamiltonian, values: Mapping[Parameter, Fraction], part: Part
) -> Iterator[Energy]:
    """The roots of the exact characteristic polynomial, which are the same on every machine."""
    matrix, _ = term_energy(basis, hamiltonian, values, part)
    # Take out the part that all terms share exactly, so that it costs the roots no digits.
    mean = _trace(matrix) / part.repeats
    matrix -= identity(part.repeats) * mean
    with ctx.workprec(PRECISION):
        # The stubs of python-flint leave out the multiplicities.
        roots = cast(list[tuple[acb, int]], matrix.charpoly().numer().complex_roots())
    offsets = sorted(midpoint(root.real) for root, times in roots for _ in range(times))
    for order, offset in enumerate(offsets, start=1):
        yield Energy(part, order, Fraction(int(mean.p), int(mean.q)) + offset, abs(offset))


def in_order(energies: Iterable[Energy], from_lowest: bool) -> list[Energy]:
    """One configuration's energies, ascending. Equal ones stay in row order."""
    absolute = list(energies)
    zero = min(each.energy for each in absolute) if from_lowest else 0
    # Two roots that are equal may differ in their last few bits.
    noise = max(each.inexact for each in absolute) / 2 ** (PRECISION - 32)
    relative = [
        each._replace(energy=each.energy - zero if abs(each.energy - zero) > noise else Fraction(0))
        for each in absolute
    ]
    return sorted(relative, key=lambda each: float(each.energy))
