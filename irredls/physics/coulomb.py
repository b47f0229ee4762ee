"""The matrix of Σ 1/r_ij between the repeats of a term."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat

from irredls.engine.interaction import Interaction, scalar_product
from irredls.engine.space import columns, independent_columns, operator_matrix
from irredls.engine.wigner import spherical_reduced
from irredls.physics import limits
from irredls.physics.decomposition import Decomposition, Settings
from irredls.physics.integrals import (
    Parameter,
    Scheme,
    check_scheme,
    slater_integrals,
    substitution,
)
from irredls.physics.selection import Part
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import SpinOrbital, orbitals_of
from irredls.vocabulary.labels import Labels
from irredls.vocabulary.root import SignedRoot, rational_value
from irredls.vocabulary.term import Convention


class Element(NamedTuple):
    """One matrix element, as its non-zero coefficient of each parameter."""

    part: Part
    repeat: int
    repeat2: int
    labels: Labels
    formula: list[tuple[Parameter, SignedRoot]]


class TermMatrices(NamedTuple):
    """For each parameter the rational M with H·xᵢ = Σ Mᵢⱼ xⱼ, on states of these norms."""

    matrices: dict[Parameter, fmpq_mat]
    norms: list[int]
    labels: list[Labels]


def interacting(configuration: Configuration) -> tuple[Subshell, ...]:
    """The open subshells. Closed ones only count when none is open."""
    return configuration.active if configuration.active[0].is_open else configuration.occupied


def energies_job(
    configurations: Sequence[Configuration], convention: Convention, scheme: Scheme, force: bool
) -> Decomposition:
    for configuration in configurations:
        check_scheme(interacting(configuration) or configuration.active, scheme)
    job = Decomposition(configurations, Settings(convention), force=force, hint=limits.COUNT)
    if not force:
        elements = max(map(_pair_elements, configurations))
        limits.check(
            configurations,
            elements,
            limits.MAX_PAIR_ELEMENTS,
            "two-electron matrix elements",
            limits.SMALLER,
        )
    return job


def _pair_elements(configuration: Configuration) -> int:
    """Each pair of spin-orbitals, scattered to each m, for each k."""
    subshells = interacting(configuration)
    if sum(subshell.electrons for subshell in subshells) < 2:
        return 0
    orbitals = sum(subshell.capacity for subshell in subshells)
    return orbitals**2 * (max(subshell.l for subshell in subshells) + 1) ** 2


@lru_cache(maxsize=1)
def _operators(subshells: tuple[Subshell, ...]) -> dict[Parameter, Interaction]:
    return {integral: _operator(subshells, integral) for integral in slater_integrals(subshells)}


def _operator(subshells: tuple[Subshell, ...], integral: Parameter) -> Interaction:
    """The operator that multiplies one Slater integral: Cᵏ·Cᵏ between its two subshells."""
    shells = subshells.index(integral.first), subshells.index(integral.second)
    sources = shells if integral.letter == "F" else shells[::-1]
    k = integral.k or 0

    def element(a: SpinOrbital, b: SpinOrbital, c: SpinOrbital, d: SpinOrbital) -> Fraction:
        if (c.shell, d.shell) != sources:
            return Fraction(0)
        reduced = spherical_reduced(k, a.l, c.l) * spherical_reduced(k, b.l, d.l)
        return rational_value(reduced * scalar_product(k, a, b, c, d))

    return Interaction(orbitals_of(subshells), element, shells)


def term_matrices(job: Decomposition, part: Part, scheme: Scheme) -> TermMatrices:
    subshells = interacting(part.configuration)
    orbitals = orbitals_of(subshells)
    built = list(job.multiplets(part))
    states = [multiplet.top for _, _, multiplet in built]
    if subshells != part.configuration.active:
        states = [{(1 << orbitals.width) - 1: 1}]  # every closed subshell, not just the ket's
    norms = list(map(orbitals.norm, states))
    determinants = sorted({determinant for state in states for determinant in state})
    basis = fmpz_mat([[state.get(key, 0) for key in determinants] for state in states])
    if part.configuration.parents:
        # H leads out of the narrowed states, so it is projected back onto them.
        at_pivots = determinants
        to_coordinates = fmpq_mat(
            [
                [
                    fmpq(orbitals.weight[key] * x.get(key, 0), n)
                    for x, n in zip(states, norms, strict=True)
                ]
                for key in determinants
            ]
        )
    else:
        # H commutes with L and S, so it is known from as many of its rows as there are repeats.
        pivots = independent_columns(basis)
        at_pivots = [determinants[pivot] for pivot in pivots]
        to_coordinates = fmpq_mat(columns(basis, pivots)).inv()
    rational_basis = fmpq_mat(basis)
    operators = _operators(subshells)
    matrices: dict[Parameter, fmpq_mat] = {}
    for integral, shares in substitution(subshells, scheme).items():
        rows = operator_matrix(operators[integral], at_pivots, determinants)
        matrix = rational_basis * rows * to_coordinates
        for parameter, share in shares.items():
            addend = matrix * fmpq(*share.as_integer_ratio())
            matrices[parameter] = matrices[parameter] + addend if parameter in matrices else addend
    return TermMatrices(matrices, norms, [labels for _, labels, _ in built])


def elements(job: Decomposition, part: Part, scheme: Scheme) -> Iterator[Element]:
    """The diagonal, and what is not zero above it."""
    matrices, norms, labels = term_matrices(job, part, scheme)
    for i, norm in enumerate(norms):
        for j in range(i, len(norms)):
            formula = [
                (
                    parameter,
                    SignedRoot(Fraction(int(x.p * abs(x.p)) * norms[j], int(x.q**2) * norm)),
                )
                for parameter, matrix in matrices.items()
                if (x := matrix[i, j])
            ]
            if formula or i == j:
                yield Element(part, i + 1, j + 1, labels[i], formula)
