"""The determinants of a configuration, numbered as other codes need them."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from math import comb, prod
from typing import NamedTuple

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.frames import orbital_name, real_ms
from irredls.vocabulary.numbers import half

MAX_DETERMINANTS = 20_000_000


class NamedOrbital(NamedTuple):
    """An orbital has `m` and `spin`, or in jj coupling `j` and `m`. A real sine has m < 0."""

    name: str
    subshell: str
    l: int
    m: int | Fraction
    spin: Fraction | None = None
    j: Fraction | None = None


class Kets:
    def __init__(self, subshells: tuple[Subshell, ...], relativistic: bool = False) -> None:
        self.subshells = subshells
        self.relativistic = relativistic
        self.dimension = prod(subshell.dimension for subshell in subshells)

    @property
    def is_real(self) -> bool:
        return self.subshells[0].real

    @cached_property
    def orbitals(self) -> list[NamedOrbital]:
        listed = [orbital for subshell in self.subshells for orbital in self._of(subshell)]
        return sorted(listed, key=lambda orbital: -(orbital.spin or 0)) if self.is_real else listed

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {orbital.name: number for number, orbital in enumerate(self.orbitals)}

    def _of(self, subshell: Subshell) -> Iterator[NamedOrbital]:
        l = subshell.l
        if not self.relativistic:
            for m, up in product(
                real_ms(l) if subshell.real else range(l, -l - 1, -1), (True, False)
            ):
                name = orbital_name(subshell, m, up)
                yield NamedOrbital(name, subshell.name, l, m, spin=half(1 if up else -1))
            return
        for two_j in range(abs(2 * l - 1), 2 * l + 2, 2):
            split = subshell._replace(two_j=two_j)
            for two_m in range(two_j, -two_j - 1, -2):
                name = orbital_name(split, two_m // 2, up=False)
                yield NamedOrbital(name, split.name, l, half(two_m), j=half(two_j))

    def names(self) -> Iterator[str]:
        """In the order of their orbitals' numbers."""
        choices = (
            combinations([orbital.name for orbital in self._of(subshell)], subshell.electrons)
            for subshell in self.subshells
        )
        determinants = (sum(parts, ()) for parts in product(*choices))
        if not self.is_real:
            return map(" ".join, determinants)
        numbered = sorted(sorted(map(self._numbers.__getitem__, names)) for names in determinants)
        return (" ".join(self.orbitals[number].name for number in row) for row in numbered)

    @cached_property
    def _real_positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names())}

    def occupied(self, determinant: str) -> tuple[int, ...]:
        return tuple(self._numbers[name] for name in determinant.split())

    def position(self, determinant: str) -> int:
        """Its place among `names`, which the combinatorial number system counts from the end."""
        if self.is_real:
            return self._real_positions[determinant]
        numbers, position, end = iter(self.occupied(determinant)), 0, 0
        for subshell in self.subshells:
            end += subshell.capacity
            after = sum(comb(end - 1 - next(numbers), k) for k in range(subshell.electrons, 0, -1))
            position = (position + 1) * subshell.dimension - 1 - after
        return position
