"""Slater integrals, and the parameters that books put in their place."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations_with_replacement
from math import gcd, lcm
from typing import Literal, NamedTuple

from flint import fmpq, fmpq_mat

from irredls.engine.wigner import spherical_reduced, three_j, unit_tensor
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.root import rational_value

ParameterSet = Literal["slater", "condon-shortley", "racah"]


class Parameter(NamedTuple):
    """F² is ("F", 2), the reduced F₂ is ("F", 2, reduced), Racah's B is ("B", None)."""

    first: Subshell
    second: Subshell
    letter: str
    k: int | None
    reduced: bool = False

    @property
    def short_name(self) -> str:
        return f"{self.letter}{'_' if self.reduced else ''}{'' if self.k is None else self.k}"

    @property
    def subshell_names(self) -> tuple[str, ...]:
        """Coulomb parameters belong to a pair of subshells, and those named in Greek to one."""
        return (self.first.name, self.second.name)[: 2 if len(self.letter) == 1 else 1]

    def __str__(self) -> str:
        return f"{self.short_name}({','.join(self.subshell_names)})"


# Each Slater integral as a combination of a scheme's parameters.
Substitution = dict[Parameter, dict[Parameter, Fraction]]

# Racah's definitions: each parameter in the reduced F₀, F₂, …, as (letter, k, numerators, divisor).
_RACAH: dict[int, list[tuple[str, int | None, tuple[int, ...], int]]] = {
    2: [("A", None, (1, 0, -49), 1), ("B", None, (0, 1, -5), 1), ("C", None, (0, 0, 35), 1)],
    3: [
        ("E", 0, (1, -10, -33, -286), 1),
        ("E", 1, (0, 70, 231, 2002), 9),
        ("E", 2, (0, 1, -3, 7), 9),
        ("E", 3, (0, 5, 6, -91), 3),
    ],
}


def slater_integrals(subshells: Sequence[Subshell]) -> list[Parameter]:
    """The F^k and G^k that the subshells' electrons have between them."""
    integrals = []
    for a, b in combinations_with_replacement(subshells, 2):
        if a != b or a.electrons > 1:
            integrals += [Parameter(a, b, "F", k) for k in range(0, 2 * min(a.l, b.l) + 1, 2)]
        if a != b:
            integrals += [Parameter(a, b, "G", k) for k in range(abs(a.l - b.l), a.l + b.l + 1, 2)]
    return integrals


def average_share(integral: Parameter) -> Fraction:
    """The integral's coefficient in the average energy of all states of the configuration.

    Each pair of electrons has F⁰, less (2l+1)/(4l+1) (l k l; 0 0 0)² Fᵏ within a subshell, or less
    ½ (l k l′; 0 0 0)² Gᵏ between two: R. D. Cowan, The Theory of Atomic Structure and Spectra
    (1981), section 6-2.
    """
    a, b, k = integral.first, integral.second, integral.k or 0
    pairs = a.electrons * (a.electrons - 1) // 2 if a == b else a.electrons * b.electrons
    if integral.letter == "F" and (k == 0 or a != b):
        return Fraction(0 if k else pairs)
    share = Fraction(2 * a.l + 1, 4 * a.l + 1) if a == b else Fraction(1, 2)
    return -pairs * share * three_j(2 * a.l, 2 * k, 2 * b.l, 0, 0, 0).square


def spin_orbit_integrals(subshells: Sequence[Subshell]) -> list[Parameter]:
    """An s electron has no spin–orbit energy, and nor has a closed subshell."""
    return [Parameter(each, each, "zeta", None) for each in subshells if each.l and each.is_open]


def casimir_parameters(subshells: Sequence[Subshell]) -> list[Parameter]:
    """α, and for f electrons β and γ, if just one subshell is open."""
    first = subshells[0] if len(subshells) == 1 and subshells[0].is_open else None
    names = ("alpha", "beta", "gamma")[: 3 if first and first.has_racah_labels else 1]
    return [Parameter(first, first, name, None) for name in names] if first else []


@lru_cache(maxsize=1024)
def denominator(integral: Parameter) -> Fraction:
    """Condon and Shortley's D_k, the common denominator of the integral's diagonal coefficients.

    Their tables also absorb a common factor if that leaves D_k a finite decimal, as in 7361.64.
    """
    k, l, l2 = integral.k or 0, integral.first.l, integral.second.l
    pairs = [(m, m2) for m in range(l + 1) for m2 in range(-l2, l2 + 1)]
    if integral.letter == "G":
        values = [
            (spherical_reduced(k, l, l2) * unit_tensor(k, l, m, l2, m2)).square for m, m2 in pairs
        ]
    else:
        firsts, seconds = (
            [
                rational_value(spherical_reduced(k, j, j) * unit_tensor(k, j, m, j, m))
                for m in range(j + 1)
            ]
            for j in (l, l2)
        )
        values = [a * b for a in firsts for b in seconds]
    common = gcd(*(value.numerator for value in values))
    return Fraction(
        lcm(*(value.denominator for value in values)), gcd(common, 10 ** common.bit_length())
    )


def check_parameter_set(subshells: Sequence[Subshell], parameter_set: ParameterSet) -> None:
    if parameter_set == "racah" and not any(subshell.l in _RACAH for subshell in subshells):
        raise InputError(
            "Racah parameters are defined for d and f subshells; use slater or condon-shortley"
        )


def is_racah(integral: Parameter, parameter_set: ParameterSet) -> bool:
    return (
        parameter_set == "racah"
        and integral.first == integral.second
        and integral.first.l in _RACAH
    )


@lru_cache(maxsize=1)
def substitution(subshells: tuple[Subshell, ...], parameter_set: ParameterSet) -> Substitution:
    """Integrals for which Racah defines nothing stay Condon and Shortley's in his scheme."""
    result: Substitution = {}
    for integral in slater_integrals(subshells):
        a = integral.first
        if parameter_set == "slater":
            result[integral] = {integral: Fraction(1)}
        elif is_racah(integral, parameter_set):
            definitions = _RACAH[a.l]
            inverse = fmpq_mat(
                [[fmpq(x, over) for x in row] for *_, row, over in definitions]
            ).inv()
            shares = inverse.tolist()[(integral.k or 0) // 2]
            result[integral] = {
                Parameter(a, a, letter, k): denominator(integral) * Fraction(int(x.p), int(x.q))
                for (letter, k, *_), x in zip(definitions, shares, strict=True)
            }
        else:
            result[integral] = {integral._replace(reduced=True): denominator(integral)}
    return result
