"""Determinants as bit masks, and states as integer vectors of them.

The first spin-orbital has the highest bit, so lexicographic order is descending order of masks.
Within a subshell, bit 2(l+m)+1 is m spin up and the bit below it is m spin down.

A relativistic subshell has j in place of l, and uses only the spin-down bits.

Orbitals are rescaled by √C(2l, l−m), which makes the ladder operators integer matrices. A
determinant's weight w is the product of these binomials, and ⟨x|y⟩ = Σ w(D) x_D y_D.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from math import gcd, prod
from operator import mul
from typing import NamedTuple

from flint import fmpz

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.frames import real_ms
from irredls.vocabulary.memo import Memo, Value

Vector = dict[int, int]

# An exclusive or with one of these, shifted to the lower bit, moves an electron.
ORBITAL_HOP = 0b101  # between m and m − 1, at the same spin
SPIN_FLIP = 0b11  # between up and down, at the same m


def bits(determinant: int) -> Iterator[int]:
    """The occupied spin-orbitals, in the order in which the ket lists them."""
    while determinant:
        bit = determinant.bit_length() - 1
        yield bit
        determinant ^= 1 << bit


def between(a: int, b: int) -> int:
    """The mask of the spin-orbitals strictly between two different ones."""
    return (1 << a) - (2 << b) if a > b else (1 << b) - (2 << a)


def below(bit: int) -> int:
    """The mask of the spin-orbitals that a ket lists after this one."""
    return (1 << bit) - 1


def fermion_sign(passed: int) -> int:
    """The sign of moving an operator past these electrons."""
    return -1 if passed.bit_count() % 2 else 1


def down_spins(orbitals: int) -> int:
    """The mask 0b…0101 of the spin-down bits of so many orbitals."""
    return below(2 * orbitals) // 3


def free_to_drop(determinant: int, steps: int) -> int:
    """The electrons with a hole `steps` bits below them."""
    return determinant & ~(determinant << steps)


def primitive(vector: Vector) -> Vector:
    """The same state in the smallest integers."""
    common = gcd(*vector.values())
    return (
        vector if common == 1 else {key: amplitude // common for key, amplitude in vector.items()}
    )


class SpinOrbital(NamedTuple):
    """In a relativistic subshell, `l` and `m` are j and m less one half."""

    shell: int  # the position of its subshell
    l: int
    m: int
    up: bool
    weight: int
    height: int  # l + m
    depth: int  # l − m


class Orbitals:
    """The spin-orbitals of subshells side by side. Get one from `orbitals_of`, to share caches."""

    def __init__(self, two_ls: tuple[int, ...]) -> None:
        self.two_ls = two_ls
        self.relativistic = two_ls[0] % 2 == 1
        widths = [2 * two_l + 2 for two_l in two_ls]
        self.offsets = [sum(widths[shell + 1 :]) for shell in range(len(widths))]
        self.width = sum(widths)
        self.at: Memo[int, SpinOrbital] = Memo(self._at)
        self.weight = self.by_halves(
            lambda occupied: prod([self.at[bit].weight for bit in occupied]), mul
        )

    def bit(self, shell: int, m: int, up: bool) -> int:
        return self.offsets[shell] + self.two_ls[shell] + 2 * m + up

    def mask(self, shell: int) -> int:
        return below(2 * self.two_ls[shell] + 2) << self.offsets[shell]

    def joined(self, others: "Orbitals") -> "Orbitals":
        return orbitals_with(self.two_ls + others.two_ls)

    def norm(self, vector: Vector) -> int:
        """⟨x|x⟩."""
        weight = self.weight
        return sum(
            weight[determinant] * amplitude * amplitude for determinant, amplitude in vector.items()
        )

    def _at(self, bit: int) -> SpinOrbital:
        shell = next(shell for shell, offset in enumerate(self.offsets) if bit >= offset)
        two_l = self.two_ls[shell]
        height, up = divmod(bit - self.offsets[shell], 2)
        m, weight = height - (two_l + 1) // 2, int(fmpz.bin_uiui(two_l, height))
        return SpinOrbital(shell, two_l // 2, m, bool(up), weight, height, two_l - height)

    def by_halves(
        self, of_bits: Callable[[Iterator[int]], Value], join: Callable[[Value, Value], Value]
    ) -> Memo[int, Value]:
        """A function of a determinant, joined from that of its halves, which recur far more."""
        halves: Memo[int, Value] = Memo(lambda half: of_bits(bits(half)))
        lower = below(self.width // 2)

        def of_determinant(determinant: int) -> Value:
            last = determinant & lower
            if last and last != determinant:
                return join(halves[determinant ^ last], halves[last])
            return of_bits(bits(determinant))

        return Memo(of_determinant)

    def spelled(self, name: Callable[[SpinOrbital], str], separator: str) -> Memo[int, str]:
        """Each determinant as the names of its orbitals."""
        names: Memo[int, str] = Memo(lambda bit: name(self.at[bit]))
        return self.by_halves(
            lambda occupied: separator.join([names[bit] for bit in occupied]),
            lambda a, b: a + separator + b,
        )


orbitals_with = lru_cache(maxsize=64)(Orbitals)


class RealOrbitals(Orbitals):
    """All spin-up orbitals, then all spin-down ones. m is +|m| for a cosine and −|m| for a sine.

    A cosine or a sine takes its complex orbitals without their 1/√2, which is the same as to give
    m = 0 twice the weight.
    """

    def __init__(self, two_ls: tuple[int, ...]) -> None:
        super().__init__(two_ls)
        in_order = [(shell, m) for shell, two_l in enumerate(two_ls) for m in real_ms(two_l // 2)]
        self._spatial = in_order[::-1]  # by their bits
        self._bits = {orbital: bit for bit, orbital in enumerate(self._spatial)}

    def bit(self, shell: int, m: int, up: bool) -> int:
        return self._bits[shell, m] + up * len(self._spatial)

    def _at(self, bit: int) -> SpinOrbital:
        up, place = divmod(bit, len(self._spatial))
        shell, m = self._spatial[place]
        l = self.two_ls[shell] // 2
        weight = int(fmpz.bin_uiui(2 * l, l + m)) * (1 if m else 2)
        return SpinOrbital(shell, l, m, bool(up), weight, l + m, l - m)


_real_orbitals_with = lru_cache(maxsize=16)(RealOrbitals)


def orbitals_of(subshells: Iterable[Subshell]) -> Orbitals:
    listed = list(subshells)
    two_ls = tuple(subshell.two_l for subshell in listed)
    return _real_orbitals_with(two_ls) if listed[0].real else orbitals_with(two_ls)
