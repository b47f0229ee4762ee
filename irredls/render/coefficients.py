"""Determinants and coefficients as CSV and JSON spell them. Most of a long run is spent here."""

from collections.abc import Sequence
from functools import lru_cache
from math import gcd

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import SpinOrbital, bits, orbitals_of
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.numbers import digits
from irredls.vocabulary.radicals import nearest_root, root_text


def orbital_name(subshell: Subshell, orbital: SpinOrbital) -> str:
    if subshell.two_j:
        return f"{subshell.name}({2 * orbital.m + 1}/2)"
    return f"{subshell.name}{orbital.m}{'+' if orbital.up else '-'}"


@lru_cache(maxsize=2)
def determinant_names(subshells: tuple[Subshell, ...]) -> Memo[int, str]:
    """
    >>> determinant_names((Subshell(1, 2, 2),))[0b100001]
    '2p1+ 2p-1-'
    """
    at = orbitals_of(subshells).at

    names: Memo[int, str] = Memo(lambda bit: orbital_name(subshells[at[bit].shell], at[bit]))
    return Memo(lambda determinant: " ".join([names[bit] for bit in bits(determinant)]))


def coefficient_texts(squares: Sequence[int], norm: int, between: str) -> list[str]:
    """For each sign(p)·√(|p|/norm): its exact text, `between`, and its nearest double.

    >>> coefficient_texts([-2, 6], 8, ",")
    ['-sqrt(1/4),-0.5', 'sqrt(3/4),0.8660254037844386']
    """
    distinct = set(map(abs, squares))
    # A gcd of long numbers costs several products. So first find the short part of the norm that
    # any numerator shares.
    shared = norm
    if norm.bit_length() > 256:
        product = 1
        for p in distinct:
            product = product * p % norm
        shared = gcd(product, norm)
    denominators: Memo[int, str] = Memo(lambda common: digits(norm // common))
    texts = {}
    for p in distinct:
        common = gcd(p, shared)
        exact = root_text(digits(p // common), denominators[common])
        value = repr(nearest_root(p, norm))
        texts[p] = f"{exact}{between}{value}"
        texts[-p] = f"-{exact}{between}-{value}"
    return [texts[p] for p in squares]
