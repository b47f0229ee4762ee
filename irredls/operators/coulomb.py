"""The matrix of Σ 1/r_ij between the repeats of a term."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations
from typing import TYPE_CHECKING, ClassVar, get_args

from flint import fmpq, fmpq_mat, fmpz_mat

from irredls.basis.basis import Basis
from irredls.engine.counting import counts_of, multiplicities_of
from irredls.engine.interaction import Interaction, scalar_product
from irredls.engine.rows import dense_rows, diagonal, first_independent, identity
from irredls.engine.space import operator_matrix
from irredls.engine.wigner import spherical_reduced
from irredls.operators.integrals import (
    RACAH,
    average_share,
    in_family,
    slater_integrals,
    slater_shares,
)
from irredls.operators.mixing import Mixing
from irredls.operators.tensor import (
    Between,
    Letter,
    Parameter,
    ParameterSet,
    Quantity,
    Scalar,
    rational,
)
from irredls.planning import limits, sizes
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.planning.work import Plan
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import SpinOrbital, Vector, orbitals_of
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.root import rational_value

if TYPE_CHECKING:
    from irredls.operators.coupled import Coupled, Sparse


class Coulomb(Scalar):
    letters: ClassVar = {
        "F": Letter(range(0, 999, 2)),
        "G": Letter(range(999)),
        "E": Letter(range(4)),
        **dict.fromkeys("ABC", Letter()),
    }
    is_optional = False

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        subshells = interacting(configuration)
        if family == "racah" and not any(
            subshell.l in RACAH for subshell in subshells or configuration.active
        ):
            raise InputError(
                "Racah parameters are defined for d and f subshells; use slater or condon-shortley"
            )
        return in_family(subshells, family)

    def alternatives(self, configuration: Configuration, k: int | None) -> list[Parameter]:
        return [
            integral
            for family in get_args(ParameterSet)
            for integral in in_family(interacting(configuration), family)
        ]

    def is_scaled(self, parameter: Parameter) -> bool:
        return parameter[:2] not in (("F", 0), ("E", 0), ("A", None))

    def has_effect(self, configuration: Configuration, parameter: Parameter) -> bool:
        """F⁰ shifts all terms alike, and so do the integrals within one electron or one hole."""
        first, second = map(configuration.subshell, parameter.shells)
        is_constant = not self.is_scaled(parameter) or (first == second and first.unpaired < 2)
        return not is_constant and super().has_effect(configuration, parameter)

    def review(
        self, configuration: Configuration, values: Mapping[Parameter, Quantity]
    ) -> list[str]:
        notes = super().review(configuration, values)
        for a, b in combinations(values, 2):
            is_one_subshell = a.shells == b.shells == a.shells[::-1]
            if (is_one_subshell and _family(a) != _family(b)) or a[:3] == b[:3]:
                raise InputError(f"{a} and {b} are of two families of parameters; give one")
        for f2, value in values.items():
            if f2[:2] == ("F", 2) and value and len(set(f2.shells)) == 1:
                # F⁴/F² is about 0.65, and F₄/F₂ is 0.07 for d and 0.14 for f.
                ratio = (values.get(f2._replace(k=4), 0) / value).real
                if f2.reduced and ratio > 0.3:
                    notes.append(
                        f"F_4/F_2 is {float(ratio):.2f}: if these are F^k, write F^2 and so on."
                    )
                elif not f2.reduced and 0 < ratio < 0.3:
                    notes.append(
                        f"F4/F2 is {float(ratio):.2f}: these look like F_k, which are written F_2."
                    )
                elif not f2.reduced and ratio > 10:
                    notes.append(f"F4/F2 is {float(ratio):.3g}, and should be near 0.65.")
        return notes

    def missing(
        self, configuration: Configuration, family: ParameterSet, given: Collection[Parameter]
    ) -> list[Parameter]:
        """Each pair of subshells in its own family, less what shifts all terms alike."""
        families = {parameter.shells: _family(parameter) for parameter in given}
        named = {parameter[:3] for parameter in given}
        return [
            parameter
            for other_family in get_args(ParameterSet)
            for parameter in in_family(interacting(configuration), other_family)
            if families.get(parameter.shells, family) == other_family and parameter[:3] not in named
            if self.has_effect(configuration, parameter)
        ]

    def average(self, configuration: Configuration, parameter: Parameter) -> fmpq:
        shares, filling = slater_shares(parameter).items(), configuration.filling
        return sum(
            (share * rational(average_share(integral, filling)) for integral, share in shares),
            fmpq(0),
        )

    def matrices(
        self, basis: Basis, part: Part, wanted: Sequence[Parameter]
    ) -> dict[Parameter, fmpq_mat]:
        # A configuration with one term is at its average, and F⁰ is the same in every state.
        is_lone = multiplicities_of(part.tree.subshells).central == 1
        restricted = None if is_lone else _restriction(part, *basis.highest_states(part))
        one = identity(part.repeats)

        @cache
        def of(integral: Parameter) -> fmpq_mat:
            if restricted is None or integral[:2] == ("F", 0):
                return one * rational(average_share(integral, part.configuration.filling))
            return restricted(_operators(part.tree.subshells)[integral])

        return {
            parameter: sum(
                (
                    of(slater_integral) * share
                    for slater_integral, share in slater_shares(parameter).items()
                    if share
                ),
                one * 0,
            )
            for parameter in wanted
        }

    def between(
        self, parameter: Parameter, bras: Basis, kets: Basis, pairs: Sequence[tuple[Part, Part]]
    ) -> Iterator[Between]:
        """A G^k can move two electrons, as from 2s² to 2p²."""
        return Mixing().between(parameter, bras, kets, pairs)

    def approximate(
        self, coupled: "Coupled", wanted: Sequence[Parameter], from_average: bool
    ) -> "dict[Parameter, Sparse] | None":
        if not coupled.basis.parts[0].tree.branches:
            return None
        from irredls.operators.coupled_coulomb import coulomb_floats

        return coulomb_floats(self, coupled, wanted, from_average)


def _family(parameter: Parameter) -> ParameterSet:
    if parameter.letter in "FG":
        return "condon-shortley" if parameter.reduced else "slater"
    return "racah"


def interacting(configuration: Configuration) -> tuple[Subshell, ...]:
    """The open subshells. Closed ones only count when none is open."""
    return configuration.active if configuration.active[0].is_open else configuration.occupied


def coulomb_plan(request: Request) -> Plan[Part]:
    scattering, parts = max(_scattering_seconds(request)), sizes.solvable_parts(request)
    seconds = [scattering / len(parts) + _seconds(part) for part in parts]
    return sizes.timed_plan(request, parts, seconds)


def subshell_seconds(request: Request) -> list[float]:
    """For the floats of each configuration, which need the states of its subshells alone."""
    scattering = _scattering_seconds(request)
    needed = [
        sizes.subshell_parts(request, configuration) for configuration in request.configurations
    ]
    sizes.check_solving(request, [part for parts in needed for part in parts])
    return [
        of_configuration + sum(map(_seconds, parts))
        for of_configuration, parts in zip(scattering, needed, strict=True)
    ]


def _scattering_seconds(request: Request) -> list[float]:
    """For each configuration's two-electron matrix elements, unless they are too many."""
    pairs = list(map(_pair_elements, request.configurations))
    request.check(max(pairs), limits.MAX_PAIR_ELEMENTS, "two-electron matrix elements")
    return [3e-7 * count for count in pairs]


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
        return 10 * ranks**3  # A lone term needs only the average, and the divisors D_k.
    return sum(subshell.capacity for subshell in subshells) ** 2 * ranks**2


@lru_cache(maxsize=1)
def _operators(subshells: tuple[Subshell, ...]) -> dict[Parameter, Interaction]:
    return {integral: _operator(subshells, integral) for integral in slater_integrals(subshells)}


def _operator(subshells: tuple[Subshell, ...], integral: Parameter) -> Interaction:
    """The operator that multiplies one Slater integral: Cᵏ·Cᵏ between its two subshells.

    1/r₁₂ = Σ (r_<ᵏ/r_>ᵏ⁺¹) Cᵏ(1)·Cᵏ(2): Condon and Shortley, The Theory of Atomic Spectra,
    chapter 6.
    """
    place_of = {subshell.shell: place for place, subshell in enumerate(subshells)}
    shells = place_of[integral.shells[0]], place_of[integral.shells[1]]
    sources = shells if integral.letter == "F" else shells[::-1]
    k = integral.k or 0

    def element(a: SpinOrbital, b: SpinOrbital, c: SpinOrbital, d: SpinOrbital) -> Fraction:
        if (c.shell, d.shell) != sources:
            return Fraction(0)
        reduced = spherical_reduced(k, a.l, c.l) * spherical_reduced(k, b.l, d.l)
        return rational_value(reduced * scalar_product(k, a, b, c, d))

    return Interaction(orbitals_of(subshells), element, shells)


def _restriction(
    part: Part, states: list[Vector], norms: list[int]
) -> Callable[[Interaction], fmpq_mat]:
    """From an operator that commutes with L and S to its matrix on a term's states."""
    weight = orbitals_of(part.tree.subshells).weight
    determinants = sorted(set[int]().union(*states))
    if part.configuration.parents:
        # It leads out of the narrowed states, so it is projected back onto them.
        rows = determinants
        to_overlaps = fmpq_mat(
            [[weight[key] * state.get(key, 0) for state in states] for key in rows]
        )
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
        matrix, denominator = operator_matrix(operator, rows, determinants).numer_denom()
        overlaps = (basis * matrix * numerators).tolist()
        under = [denominator * divisor * norm for norm in norms]
        return fmpq_mat([list(map(fmpq, row, under)) for row in overlaps])

    return restricted
