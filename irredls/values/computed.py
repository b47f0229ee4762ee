"""The values that Hartree–Fock functions give to the parameters of some configurations."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, combinations_with_replacement
from typing import TYPE_CHECKING

from irredls.operators.integrals import four_shells
from irredls.operators.mixing import MEAN_ENERGY, integrals_between
from irredls.operators.multipole import RANKS, radial_integrals
from irredls.operators.table import TENSOR_OF
from irredls.operators.tensor import Parameter
from irredls.syntax.several import every_electron
from irredls.vocabulary.configuration import Configuration, Shell
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.units import UNITS

if TYPE_CHECKING:
    from irredls.radial.hartree_fock import Solution

METHODS = ("hfr", "hf")
LARGEST_N = 20
_DIGITS = 7  # that the iteration fixes
_HARTREE = float(UNITS["Eh"])


def significant(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")


@lru_cache(maxsize=4)
def solutions(members: tuple[Configuration, ...], method: str) -> "dict[Configuration, Solution]":
    """Each configuration has functions of its own, on one mesh."""
    from irredls.radial.hartree_fock import mesh_for, solved

    if (ion := members[0].ion) is None:
        raise InputError(
            f"radial functions need an atom or ion, as in 'Fe2+ 3d6', not {members[0]} alone"
        )
    if not ion.electrons:
        raise InputError(f"{ion} has no electron")
    if not all(shell.principal for member in members for shell in member.filling):
        raise InputError("radial functions need the principal number of each subshell")
    fillings = [every_electron(member, ion) for member in members]
    if (n := max(shell.principal for filling in fillings for shell in filling)) > LARGEST_N:
        raise InputError(f"radial functions go up to n = {LARGEST_N}, not {n}")
    Z, is_relativistic = ion.atomic_number, method == "hfr"
    mesh = mesh_for(Z, fillings, is_relativistic)
    pairs = zip(members, fillings, strict=True)
    return {member: solved(mesh, Z, filling, is_relativistic) for member, filling in pairs}


def _parameters(members: Sequence[Configuration]) -> Iterator[Parameter]:
    """All that have an effect in some command."""
    for member in members:
        if members[1:]:
            yield MEAN_ENERGY._replace(at=(member,))
        for tensor in TENSOR_OF["F"], TENSOR_OF["zeta"]:
            for parameter in tensor.parameters(member, "slater"):
                if tensor.has_effect(member, parameter):
                    yield parameter._replace(at=(member,))
    for pair in combinations(members, 2):
        yield from integrals_between(*pair)
    for pair in combinations_with_replacement(members, 2):
        for letter in RANKS:
            yield from radial_integrals(letter, *pair)


def _bra_first(
    shells: Sequence[Shell], bra: Counter[Shell], ket: Counter[Shell]
) -> Sequence[Shell]:
    """The spelling Rᵏ(a b,c d) in which the bra has a and b, and the ket c and d."""
    a, b, c, d = shells
    spellings = (a, b, c, d), (c, d, a, b), (a, d, c, b), (c, b, a, d)
    return next(
        four
        for four in spellings
        if Counter(four[:2]) <= bra and bra - Counter(four[:2]) + Counter(four[2:]) == ket
    )


def _value(parameter: Parameter, solved: "dict[Configuration, Solution]") -> float:
    """Energies are in cm⁻¹. Each electron's density takes one function from each configuration."""
    from irredls.radial.integrals import moment, slater_integral, spin_orbit

    bra, ket = solved[parameter.at[0]], solved[parameter.at[-1]]
    if parameter.letter == "Eav":
        return _HARTREE * (bra.total - next(iter(solved.values())).total)
    if parameter.letter == "zeta":
        return _HARTREE * spin_orbit(bra, parameter.shells[0])
    if parameter.letter in RANKS:
        a, b = parameter.shells
        return moment(bra.mesh, RANKS[parameter.letter], bra.functions[a] * ket.functions[b])
    a, b, c, d = _bra_first(four_shells(parameter), Counter(bra.filling), Counter(ket.filling))
    densities = bra.functions[a] * ket.functions[c], bra.functions[b] * ket.functions[d]
    return _HARTREE * slater_integral(bra.mesh, parameter.k or 0, *densities)


def computed_values(members: Sequence[Configuration], method: str) -> dict[Parameter, float]:
    solved = solutions(tuple(members), method)
    return {parameter: significant(_value(parameter, solved)) for parameter in _parameters(members)}
