"""The Coulomb matrices of several subshells as floats, with no determinant of the whole."""

from collections.abc import Iterator, Sequence
from functools import cache

from irredls.basis.basis import Basis
from irredls.engine.wigner import phase, six_j, spherical_reduced, to_float
from irredls.operators.coupled import Coupled, Element, Sparse, identity, summed
from irredls.operators.integrals import average_share, slater_shares
from irredls.operators.reduced import UnitTensor
from irredls.operators.tensor import Parameter, Scalar
from irredls.planning.selection import part_of, repeats_of
from irredls.vocabulary.configuration import Configuration


def coulomb_floats(
    coulomb: Scalar, coupled: Coupled, wanted: Sequence[Parameter], from_average: bool
) -> dict[Parameter, Sparse]:
    found: dict[Parameter, Sparse] = {}
    filling = coupled.basis.parts[0].configuration.filling
    for shell in dict.fromkeys(integral.shells[0] for integral in wanted):
        if within := [integral for integral in wanted if integral.shells == (shell, shell)]:
            found |= within_subshell(coulomb, coupled, within, from_average)
    product = cache(coupled.product)
    for parameter in (integral for integral in wanted if integral not in found):
        [(integral, share)] = slater_shares(parameter).items()
        a, b = integral.shells
        # F⁰ is the same in every state, and so equals its average.
        constant = average_share(integral, filling) * ((integral[:2] == ("F", 0)) - from_average)
        addends = [(float(constant), identity(coupled.size))] + [
            (factor, product(a, b, tensor)) for tensor, factor in _in_unit_tensors(integral)
        ]
        found[parameter] = summed(addends).times(int(share.p) / int(share.q))
    return found


def within_subshell(
    operator: Scalar, coupled: Coupled, wanted: Sequence[Parameter], from_average: bool
) -> dict[Parameter, Sparse]:
    """The parameters of one subshell, from its own exact matrices."""
    shell = wanted[0].shells[0]
    subshell = coupled.subshell(shell)
    parts = [part_of(Configuration((subshell,)), term) for term in coupled.terms(shell)]
    names = [(part.term, number) for part, number in repeats_of(parts)]
    listed: dict[Parameter, list[Element]] = {integral: [] for integral in wanted}
    basis = Basis(parts, coupled.basis.convention)
    for i, j, parameter, square in operator.reduced(basis, parts, wanted, from_average):
        listed[parameter] += [(names[a], names[b], square) for a, b in {(i, j), (j, i)}]
    return {integral: coupled.scalar(shell, addends) for integral, addends in listed.items()}


def _in_unit_tensors(integral: Parameter) -> Iterator[tuple[UnitTensor, float]]:
    """The operator of an integral between two subshells, in scalar products of their tensors.

    Fᵏ has ⟨l‖Cᵏ‖l⟩⟨l′‖Cᵏ‖l′⟩ Uᵏ·Uᵏ, and Gᵏ has
    −⟨l‖Cᵏ‖l′⟩² Σ (−1)^r (2r+1) {l l r; l′ l′ k} (½ Uʳ·Uʳ + 2 V¹ʳ·V¹ʳ): G. Racah, Phys. Rev. 62, 438
    (1942).
    """
    k, (l, l2) = integral.k or 0, (subshell.l for subshell in integral.shells)
    if integral.letter == "G":
        size = float(spherical_reduced(k, l, l2).square)
        for r in range(2 * min(l, l2) + 1):
            symbol = to_float(six_j(2 * l, 2 * l, 2 * r, 2 * l2, 2 * l2, 2 * k))
            factor = -size * phase(r) * (2 * r + 1) * symbol
            yield from ((UnitTensor(0, r), factor / 2), (UnitTensor(1, r), 2 * factor))
    elif k:
        yield UnitTensor(0, k), float(spherical_reduced(k, l, l) * spherical_reduced(k, l2, l2))
