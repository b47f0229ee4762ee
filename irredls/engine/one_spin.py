"""The multiplets of electrons with one angular momentum: l at one spin, or j."""

from functools import cached_property, lru_cache, partial
from itertools import pairwise
from math import gcd, perm, prod
from typing import NamedTuple

from flint import fmpz_mat

from irredls.engine.blocks import down_strings, strings_of
from irredls.engine.generators import WrittenOut
from irredls.engine.ladder import lowering_of
from irredls.engine.rows import Rows, integer_rows, left_kernel, primitive_row, rows_of
from irredls.vocabulary.determinant import ORBITAL_HOP, bits, free_to_drop, orbitals_with


def _sources(determinant: int) -> list[int]:
    """The determinants that L₊ takes to this one."""
    movable = bits(free_to_drop(determinant, 2))
    return [determinant ^ (ORBITAL_HOP << (bit - 2)) for bit in movable if bit]


def _last_electron(determinant: int) -> int:
    return determinant & -determinant


def _unit_kernel(strings: list[int], targets: list[int]) -> list[list[int]]:
    """The kernel of L₊ on orbitals scaled so that all its elements are 1.

    Each target gives an equation Σ y(source) = 0. Unless its last electron has m = −l, that
    equation is solved for the source in which the last electron is lower. What remains is a small
    system in the unknowns that no equation was solved for.
    """
    solvable = {
        target: sources for target in targets if not target & 1 and (sources := _sources(target))
    }
    solved = {sources[-1] for sources in solvable.values()}
    free = [string for string in strings if string not in solved]
    value = {string: [int(string == other) for other in free] for string in free}

    def total(sources: list[int]) -> list[int]:
        return list(map(sum, zip([0] * len(free), *(value[s] for s in sources), strict=True)))

    for target in sorted(solvable, key=_last_electron, reverse=True):
        *known, unknown = solvable[target]
        value[unknown] = [-y for y in total(known)]
    remaining = [total(_sources(target)) for target in targets if target not in solvable]
    kernel = left_kernel(fmpz_mat(remaining or [[0] * len(free)]).transpose()) if free else []
    if not kernel:
        return []
    return rows_of(fmpz_mat(kernel) * fmpz_mat([value[string] for string in strings]).transpose())


def top_rows(orbitals: int, electrons: int, heights: int) -> Rows:
    """A basis of ker L₊ over `strings_of` the same arguments. It need not be orthogonal."""
    strings, targets = (strings_of(orbitals, electrons, heights + step) for step in (0, 1))
    if len(strings) == len(targets):
        return []
    scales = [1] if len(strings) == 1 else _unit_scales(strings)
    return [
        primitive_row(y * scale for y, scale in zip(row, scales, strict=True))
        for row in _unit_kernel(strings, targets)
    ]


class Member(NamedTuple):
    """A state, as a factor times its smallest entries over `down_strings`."""

    factor: int
    entries: list[int]
    largest: int  # in magnitude


def _member(entries: list[int], factor: int = 1, divisor: int = 1) -> Member:
    smallest = primitive_row(entries)
    return Member(factor * gcd(*entries) // divisor, smallest, max(map(abs, smallest)))


class OneSpinMultiplets:
    """A basis of the multiplets of spin-down electrons with one L."""

    def __init__(self, l: int, electrons: int, L: int) -> None:
        self.L, self._strings = L, partial(down_strings, l, electrons)
        self._orbitals = orbitals_with((2 * l,))
        self._tops = top_rows(2 * l + 1, electrons, L + l * electrons)
        self.count = len(self._tops)
        self._lowered = [list(map(_member, self._tops))]

    def lowered(self, i: int) -> list[Member]:
        """L₋ⁱψ/i! for each highest-weight state ψ."""
        while (step := len(self._lowered)) <= i:
            moves = lowering_of(self._orbitals).L
            sources, targets = self._strings(self.L - step + 1), self._strings(self.L - step)
            place = {string: j for j, string in enumerate(targets)}
            hops = [
                (j, place[to], factor)
                for j, source_ket in enumerate(sources)
                for to, factor in moves[source_ket]
            ]
            members = []
            for factor, entries, _ in self._lowered[-1]:
                image = [0] * len(targets)
                for source, target, element in hops:
                    image[target] += element * entries[source]
                members.append(_member(image, factor, step))
            self._lowered.append(members)
        return self._lowered[i]

    @cached_property
    def overlaps(self) -> Rows:
        """The scalar products of the highest-weight states."""
        tops = WrittenOut(self._orbitals, self._strings(self.L), self._tops)
        return integer_rows(tops.overlaps())


down_multiplets = lru_cache(maxsize=1024)(OneSpinMultiplets)


def _unit_scales(strings: list[int]) -> list[int]:
    """Π (l+m)!, up to a common factor: from the scaling of `_unit_kernel` back to the usual one."""
    heights = sorted({bit // 2 for string in strings for bit in bits(string)})
    scale = {heights[0]: 1}
    for below, height in pairwise(heights):
        scale[height] = scale[below] * perm(height, height - below)
    return primitive_row(prod(scale[bit // 2] for bit in bits(string)) for string in strings)
