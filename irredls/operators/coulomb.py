"""The matrix of Σ 1/r_ij between the repeats of a term."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat

from irredls.engine.counting import counts_of, multiplicities_of
from irredls.engine.interaction import Interaction, scalar_product
from irredls.engine.rows import dense_rows, diagonal, first_independent, identity
from irredls.engine.space import operator_matrix
from irredls.engine.wigner import spherical_reduced
from irredls.operators.integrals import (
    Parameter,
    ParameterSet,
    average_share,
    check_parameter_set,
    slater_integrals,
    substitution,
)
from irredls.planning import limits, sizes
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.planning.work import Plan
from irredls.states.basis import Basis
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import SpinOrbital, Vector, orbitals_of
from irredls.vocabulary.labels import Labels
from irredls.vocabulary.root import SignedRoot, rational_value

# A matrix element, as its non-zero coefficient of each parameter.
Formula = list[tuple[Parameter, SignedRoot]]


class Hamiltonian(NamedTuple):
    """In which parameters energies are given, and whether from the configuration's average."""

    parameter_set: ParameterSet = "slater"
    from_average: bool = False


class Element(NamedTuple):
    repeat: int
    repeat2: int
    labels: Labels
    formula: Formula


class TermMatrices(NamedTuple):
    """For each parameter the rational M with H·xᵢ = Σ Mᵢⱼ xⱼ, on states of these norms."""

    matrices: dict[Parameter, fmpq_mat]
    norms: list[int]
    labels: list[Labels]


def interacting(configuration: Configuration) -> tuple[Subshell, ...]:
    """The open subshells. Closed ones only count when none is open."""
    return configuration.active if configuration.active[0].is_open else configuration.occupied


def coulomb_plan(request: Request, parameter_set: ParameterSet) -> Plan[Part]:
    for configuration in request.configurations:
        check_parameter_set(interacting(configuration) or configuration.active, parameter_set)
    pairs = max(map(_pair_elements, request.configurations))
    request.check(pairs, limits.MAX_PAIR_ELEMENTS, "two-electron matrix elements")
    parts = sizes.solvable_parts(request)
    scattering = 3e-7 * pairs / len(parts)
    return sizes.timed_plan(request, parts, [scattering + _seconds(part) for part in parts])


def _seconds(part: Part) -> float:
    subshells = part.tree.subshells
    block = multiplicities_of(subshells)(*part.term)
    if part.configuration.parents:
        per_integral = 2e-5 * block + 2e-10 * part.repeats * block**2
    else:
        # The states of several subshells have far shorter numbers than as many repeats of one.
        per_product = 2e-9 if part.tree.branches else 2e-8
        per_integral = 1e-4 * (1 + part.repeats) + per_product * part.repeats**2 * block
    whole = part._replace(choices=())
    return sizes.building_seconds(whole) + len(slater_integrals(subshells)) * per_integral


def _pair_elements(configuration: Configuration) -> int:
    """Each pair of spin-orbitals, scattered to each m, for each k."""
    subshells = interacting(configuration)
    if sum(subshell.electrons for subshell in subshells) < 2:
        return 0
    ranks = max(subshell.l for subshell in subshells) + 1
    if counts_of(configuration._replace(parents=())).central == 1:
        return (
            10 * ranks**3
        )  # A lone term needs only the average, and Condon and Shortley's divisors.
    return sum(subshell.capacity for subshell in subshells) ** 2 * ranks**2


@lru_cache(maxsize=1)
def _operators(subshells: tuple[Subshell, ...]) -> dict[Parameter, Interaction]:
    return {integral: _operator(subshells, integral) for integral in slater_integrals(subshells)}


def _operator(subshells: tuple[Subshell, ...], integral: Parameter) -> Interaction:
    """The operator that multiplies one Slater integral: Cᵏ·Cᵏ between its two subshells.

    1/r₁₂ = Σ (r_<ᵏ/r_>ᵏ⁺¹) Cᵏ(1)·Cᵏ(2): Condon and Shortley, The Theory of Atomic Spectra,
    chapter 6.
    """
    shells = subshells.index(integral.first), subshells.index(integral.second)
    sources = shells if integral.letter == "F" else shells[::-1]
    k = integral.k or 0

    def element(a: SpinOrbital, b: SpinOrbital, c: SpinOrbital, d: SpinOrbital) -> Fraction:
        if (c.shell, d.shell) != sources:
            return Fraction(0)
        reduced = spherical_reduced(k, a.l, c.l) * spherical_reduced(k, b.l, d.l)
        return rational_value(reduced * scalar_product(k, a, b, c, d))

    return Interaction(orbitals_of(subshells), element, shells)


def term_matrices(basis: Basis, part: Part, hamiltonian: Hamiltonian) -> TermMatrices:
    subshells = interacting(part.configuration)
    built = list(basis.multiplets(part._replace(choices=())))
    states = [multiplet.top for _, _, multiplet in built]
    norms = list(map(orbitals_of(part.tree.subshells).norm, states))
    # A configuration with one term is at its average, and F⁰ is the same in every state.
    is_lone = multiplicities_of(part.tree.subshells).central == 1
    restricted = None if is_lone else _restriction(part, states, norms)
    one = identity(len(states))
    matrices: dict[Parameter, fmpq_mat] = {}
    for integral, shares in substitution(subshells, hamiltonian.parameter_set).items():
        matrix = average = one * fmpq(*average_share(integral).as_integer_ratio())
        if restricted and (integral.letter, integral.k) != ("F", 0):
            matrix = restricted(_operators(subshells)[integral])
        if hamiltonian.from_average:
            matrix = matrix - average
        for parameter, share in shares.items():
            addend = matrix * fmpq(*share.as_integer_ratio())
            matrices[parameter] = matrices[parameter] + addend if parameter in matrices else addend
    return TermMatrices(matrices, norms, [labels for _, labels, _ in built])


def _restriction(
    part: Part, states: list[Vector], norms: list[int]
) -> Callable[[Interaction], fmpq_mat]:
    """From an operator that commutes with L and S to its matrix on a term's states."""
    weight = orbitals_of(part.tree.subshells).weight
    determinants = sorted(set[int]().union(*states))
    if part.configuration.parents:
        # It leads out of the narrowed states, so it is projected back onto them.
        rows = determinants
        to_overlaps = fmpq_mat([[weight[key] * x.get(key, 0) for x in states] for key in rows])
    else:
        # It is known from as many of its rows as there are repeats. Solving for overlaps, and
        # not for coordinates, keeps the norms out of the denominators.
        columns = ([state.get(key, 0) for state in states] for key in determinants)
        pivots = first_independent(columns, len(states))
        rows = [determinants[pivot] for pivot in pivots]
        at_pivots = fmpq_mat(fmpz_mat(list(pivots.values()))).transpose()
        to_overlaps = at_pivots.solve(diagonal(norms))
    basis = fmpz_mat(dense_rows(states, determinants))
    numerators, divisor = to_overlaps.numer_denom()

    def restricted(operator: Interaction) -> fmpq_mat:
        matrix, own = operator_matrix(operator, rows, determinants).numer_denom()
        overlaps = (basis * matrix * numerators).tolist()
        under = [own * divisor * norm for norm in norms]
        return fmpq_mat([list(map(fmpq, row, under)) for row in overlaps])

    return restricted


def elements(basis: Basis, part: Part, hamiltonian: Hamiltonian) -> Iterator[Element]:
    """The diagonal, and what is not zero above it."""
    matrices, norms, labels = term_matrices(basis, part, hamiltonian)
    chosen = [repeat - 1 for repeat in part.chosen_indices]
    for position, i in enumerate(chosen):
        norm = norms[i]
        for j in chosen[position:]:
            formula = [
                (
                    parameter,
                    SignedRoot(Fraction(int(x.p * abs(x.p)) * norms[j], int(x.q**2) * norm)),
                )
                for parameter, matrix in matrices.items()
                if (x := matrix[i, j])
            ]
            if formula or i == j:
                yield Element(i + 1, j + 1, labels[i], formula)
