"""Slater integrals, and the parameters that books put in their place."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations_with_replacement
from math import gcd, lcm

from flint import fmpq, fmpq_mat

from irredls.engine.wigner import spherical_reduced, three_j, unit_tensor
from irredls.operators.tensor import Parameter, ParameterSet, rational
from irredls.vocabulary.configuration import Shell, Subshell
from irredls.vocabulary.root import rational_value

# Racah's definitions: each parameter in the reduced F₀, F₂, …, as (letter, k, numerators, divisor).
# G. Racah, Phys. Rev. 62, 438 (1942) for d, and Phys. Rev. 76, 1352 (1949) for f.
RACAH: dict[int, list[tuple[str, int | None, tuple[int, ...], int]]] = {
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
        shells = a.shell, b.shell
        if a != b or a.electrons > 1:
            integrals += [Parameter("F", k, shells) for k in range(0, 2 * min(a.l, b.l) + 1, 2)]
        if a != b:
            integrals += [
                Parameter("G", k, shells) for k in range(abs(a.l - b.l), a.l + b.l + 1, 2)
            ]
    return integrals


def average_share(integral: Parameter, filling: Mapping[Shell, int]) -> Fraction:
    """The integral's coefficient in the average energy of all states of the configuration.

    Each pair of electrons has F⁰, less (2l+1)/(4l+1) (l k l; 0 0 0)² Fᵏ within a subshell, or less
    ½ (l k l′; 0 0 0)² Gᵏ between two: R. D. Cowan, The Theory of Atomic Structure and Spectra
    (1981).
    """
    (a, b), k = integral.shells, integral.k or 0
    first, second = filling.get(a, 0), filling.get(b, 0)
    pairs = first * (first - 1) // 2 if a == b else first * second
    if integral.letter == "F" and (k == 0 or a != b):
        return Fraction(0 if k else pairs)
    share = Fraction(2 * a.l + 1, 4 * a.l + 1) if a == b else Fraction(1, 2)
    return -pairs * share * three_j(2 * a.l, 2 * k, 2 * b.l, 0, 0, 0).square


@lru_cache(maxsize=1024)
def denominator(integral: Parameter) -> Fraction:
    """Condon and Shortley's D_k, the common denominator of the integral's diagonal coefficients.

    Their tables also absorb a common factor if that leaves D_k a finite decimal, as in 7361.64.
    """
    k, (l, l2) = integral.k or 0, (subshell.l for subshell in integral.shells)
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


def in_family(subshells: Sequence[Subshell], family: ParameterSet) -> list[Parameter]:
    """Integrals for which Racah defines nothing stay Condon and Shortley's in his scheme."""
    found = []
    for integral in slater_integrals(subshells):
        a, b = integral.shells
        if family == "racah" and a == b and a.l in RACAH:
            letter, k, *_ = RACAH[a.l][(integral.k or 0) // 2]
            found.append(Parameter(letter, k, (a, a)))
        else:
            found.append(integral._replace(reduced=family != "slater"))
    return found


@lru_cache(maxsize=1024)
def slater_shares(parameter: Parameter) -> dict[Parameter, fmpq]:
    """The Slater integrals that one unit of a parameter stands for."""
    if parameter.letter in "FG":
        integral = parameter._replace(reduced=False)
        return {integral: rational(denominator(integral) if parameter.reduced else 1)}
    definitions = RACAH[parameter.shells[0].l]
    inverse = fmpq_mat(
        [[fmpq(entry, over) for entry in row] for *_, row, over in definitions]
    ).inv()
    column = [definition[:2] for definition in definitions].index(parameter[:2])
    integrals = [Parameter("F", 2 * i, parameter.shells) for i in range(len(definitions))]
    return {
        integral: inverse[i, column] * rational(denominator(integral))
        for i, integral in enumerate(integrals)
    }


@lru_cache(maxsize=1 << 16)
def radial_integral(k: int, a: Shell, b: Shell, c: Shell, d: Shell) -> Parameter:
    """Rᵏ(a b,c d), in which the first electron has a and c, in the one spelling that is printed."""
    (a, c), (b, d) = sorted([sorted((a, c)), sorted((b, d))])
    if (a, b) == (c, d):
        return Parameter("F", k, (a, b))
    return Parameter("G", k, (a, c)) if (a, c) == (b, d) else Parameter("R", k, (a, b, c, d))


def racah_b_and_c(values: Mapping[Parameter, float]) -> tuple[float, float]:
    """B = F²/49 − 5F⁴/441 and C = 35F⁴/441 of a d subshell, from the values of any family."""
    slater = {0: 0.0, 2: 0.0, 4: 0.0}
    for parameter, value in values.items():
        if parameter.letter in "ABCF":
            for integral, share in slater_shares(parameter).items():
                slater[integral.k or 0] += value * int(share.p) / int(share.q)
    return slater[2] / 49 - 5 * slater[4] / 441, 35 * slater[4] / 441


def four_shells(integral: Parameter) -> tuple[Shell, ...]:
    """The a, b, c and d of an Fᵏ, Gᵏ or Rᵏ as Rᵏ(a b,c d)."""
    shells = integral.shells
    return shells + {"F": shells, "G": shells[::-1], "R": ()}[integral.letter]
