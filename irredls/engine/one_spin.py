"""The multiplets of electrons with one angular momentum: l at one spin, or j."""

from functools import lru_cache
from itertools import pairwise
from math import perm, prod

from flint import fmpz_mat

from irredls.engine.blocks import strings_of
from irredls.engine.ladder import Multiplet
from irredls.engine.space import Rows, left_kernel, primitive_row, rows_of
from irredls.vocabulary.determinant import ORBITAL_HOP, bits, free_to_drop, orbitals_with
from irredls.vocabulary.term import TermSymbol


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


@lru_cache(maxsize=1024)
def down_multiplets(l: int, electrons: int, L: int) -> list[Multiplet]:
    """A basis of the multiplets with this L."""
    block = 2 * l + 1, electrons, L + l * electrons
    tops = (zip(strings_of(*block), row, strict=True) for row in top_rows(*block))
    orbitals, term = orbitals_with((2 * l,)), TermSymbol(L, electrons)
    return [Multiplet(orbitals, term, {key: x for key, x in top if x}) for top in tops]


def _unit_scales(strings: list[int]) -> list[int]:
    """Π (l+m)!, up to a common factor: from the scaling of `_unit_kernel` back to the usual one."""
    heights = sorted({bit // 2 for string in strings for bit in bits(string)})
    scale = {heights[0]: 1}
    for below, height in pairwise(heights):
        scale[height] = scale[below] * perm(height, height - below)
    return primitive_row(prod(scale[bit // 2] for bit in bits(string)) for string in strings)
