"""Determinants as bit masks, and states as integer vectors of them.

The first spin-orbital has the highest bit, so lexicographic order is descending order of masks.
Within a subshell, bit 2(l+m)+1 is m spin up and the bit below it is m spin down.

Orbitals are rescaled by √C(2l, l−m), which makes the ladder operators integer matrices. A
determinant's weight w is the product of these binomials, and ⟨x|y⟩ = Σ w(D) x_D y_D.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import gcd, prod
from typing import NamedTuple

from flint import fmpz

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.memo import Memo

Vector = dict[int, int]


def bits(determinant: int) -> Iterator[int]:
    """The occupied spin-orbitals, in the order in which the ket lists them."""
    while determinant:
        bit = determinant.bit_length() - 1
        yield bit
        determinant ^= 1 << bit


def primitive(vector: Vector) -> Vector:
    """The same state in the smallest integers."""
    common = gcd(*vector.values())
    return vector if common == 1 else {key: x // common for key, x in vector.items()}


class SpinOrbital(NamedTuple):
    shell: int  # the position of its subshell
    l: int
    m: int
    up: bool
    weight: int


class Orbitals:
    """The spin-orbitals of subshells side by side. Get one from `orbitals_of`, to share caches."""

    def __init__(self, ls: tuple[int, ...]) -> None:
        self.ls = ls
        self.offsets = [sum(4 * l + 2 for l in ls[shell + 1 :]) for shell in range(len(ls))]
        self.width = sum(4 * l + 2 for l in ls)
        self.at: Memo[int, SpinOrbital] = Memo(self._at)
        self.weight: Memo[int, int] = Memo(self._weight)

    def bit(self, shell: int, m: int, up: bool) -> int:
        return self.offsets[shell] + 2 * (self.ls[shell] + m) + up

    def joined(self, others: "Orbitals") -> "Orbitals":
        return orbitals_with(self.ls + others.ls)

    def norm(self, vector: Vector) -> int:
        """⟨x|x⟩."""
        weight = self.weight
        return sum(weight[determinant] * x * x for determinant, x in vector.items())

    def _at(self, bit: int) -> SpinOrbital:
        shell = next(shell for shell, offset in enumerate(self.offsets) if bit >= offset)
        l = self.ls[shell]
        height, up = divmod(bit - self.offsets[shell], 2)
        return SpinOrbital(shell, l, height - l, bool(up), int(fmpz.bin_uiui(2 * l, height)))

    def _weight(self, determinant: int) -> int:
        at = self.at
        return prod([at[bit].weight for bit in bits(determinant)])


orbitals_with = lru_cache(maxsize=16)(Orbitals)


def orbitals_of(subshells: Iterable[Subshell]) -> Orbitals:
    return orbitals_with(tuple(subshell.l for subshell in subshells))
