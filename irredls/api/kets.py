"""The determinants of a configuration, numbered as other codes need them."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from math import comb, prod
from typing import NamedTuple

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.numbers import half

MAX_DETERMINANTS = 20_000_000


class NamedOrbital(NamedTuple):
    """An orbital has `m` and `spin`, or in jj coupling `j` and `m`."""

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

    @cached_property
    def orbitals(self) -> list[NamedOrbital]:
        return [orbital for subshell in self.subshells for orbital in self._of(subshell)]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {orbital.name: number for number, orbital in enumerate(self.orbitals)}

    def _of(self, subshell: Subshell) -> Iterator[NamedOrbital]:
        l, name = subshell.l, subshell.name
        if not self.relativistic:
            for m, (sign, two_ms) in product(range(l, -l - 1, -1), (("+", 1), ("-", -1))):
                yield NamedOrbital(f"{name}{m}{sign}", name, l, m, spin=half(two_ms))
            return
        for two_j in range(abs(2 * l - 1), 2 * l + 2, 2):
            name = subshell._replace(two_j=two_j).name
            for two_m in range(two_j, -two_j - 1, -2):
                yield NamedOrbital(f"{name}({half(two_m)})", name, l, half(two_m), j=half(two_j))

    def names(self) -> Iterator[str]:
        choices = (
            combinations([orbital.name for orbital in self._of(subshell)], subshell.electrons)
            for subshell in self.subshells
        )
        return (" ".join(sum(parts, ())) for parts in product(*choices))

    def occupied(self, determinant: str) -> tuple[int, ...]:
        return tuple(self._numbers[name] for name in determinant.split())

    def position(self, determinant: str) -> int:
        """Its place among `names`, which the combinatorial number system counts from the end."""
        numbers, position, end = iter(self.occupied(determinant)), 0, 0
        for subshell in self.subshells:
            end += subshell.capacity
            after = sum(comb(end - 1 - next(numbers), k) for k in range(subshell.electrons, 0, -1))
            position = (position + 1) * subshell.dimension - 1 - after
        return position
