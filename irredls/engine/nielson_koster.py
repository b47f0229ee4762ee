"""Nielson and Koster's states, made from the standard ones."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from irredls.data.nielson_koster import hole_sign, mixture
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import Vector, below, orbitals_of, primitive
from irredls.vocabulary.root import SignedRoot, rational_value
from irredls.vocabulary.term import TermSymbol


def from_standard(subshell: Subshell, term: TermSymbol, standard: Sequence[Vector]) -> list[Vector]:
    """`standard` are the states of the electrons or of the holes, whichever are fewer."""
    fewer = subshell._replace(electrons=subshell.unpaired)
    states = [
        _mixed(
            fewer,
            {
                standard_repeat - 1: share
                for standard_repeat, share in mixture(fewer, term, repeat).items()
            },
            standard,
        )
        for repeat in range(1, len(standard) + 1)
    ]
    return states if fewer == subshell else [_mirrored(subshell, term, state) for state in states]


def _mixed(subshell: Subshell, shares: dict[int, int], states: Sequence[Vector]) -> Vector:
    """Σ sign(x_i) √|x_i| ψ_i/‖ψ_i‖ over the `shares` x_i, in its smallest integers.

    The roots √(|x_i|/‖ψ_i‖²) of one tied pair have a rational ratio, so the sum stays exact.
    """
    if len(shares) == 1:
        [(i, sign)] = shares.items()
        return {key: sign * amplitude for key, amplitude in states[i].items()}
    norm = orbitals_of([subshell]).norm
    roots = {i: SignedRoot(Fraction(share, norm(states[i]))) for i, share in shares.items()}
    factors = {i: rational_value(root / abs(roots[min(roots)])) for i, root in roots.items()}
    scale, total = lcm(*(factor.denominator for factor in factors.values())), Vector()
    for i, factor in factors.items():
        for key, in_state in states[i].items():
            total[key] = total.get(key, 0) + int(factor * scale) * in_state
    return primitive({key: amplitude for key, amplitude in total.items() if amplitude})


def _mirrored(subshell: Subshell, term: TermSymbol, holes: Vector) -> Vector:
    """± Σ c_D |D̃⟩ for the holes' state Σ c_D |D⟩. D̃ has (m, m_s) where D lacks (−m, −m_s).

    An amplitude x stands for the coefficient c = x√w. The weight of D̃ is a constant over w, so
    its amplitude is x·w, up to a factor that all share.
    """
    width, weight = subshell.capacity, orbitals_of([subshell]).weight
    sign = hole_sign(subshell, term)

    def mirror(determinant: int) -> int:
        return int(f"{determinant:0{width}b}"[::-1], 2) ^ below(width)

    return primitive(
        {mirror(key): sign * weight[key] * amplitude for key, amplitude in holes.items()}
    )
