"""The determinants of a subshell that share M_L and M_S: the paper's W(M_L, M_S)."""

from collections.abc import Iterator
from functools import lru_cache

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import down_spins
from irredls.vocabulary.term import TermSymbol


def max_ml(l: int, electrons: int) -> int:
    """The largest M_L of so many electrons of one spin."""
    return electrons * (2 * l + 1 - electrons) // 2


def spin_counts(subshell: Subshell, two_ms: int) -> tuple[int, int]:
    """The numbers of spin-up and spin-down electrons."""
    up = (subshell.electrons + two_ms) // 2
    return up, subshell.electrons - up


def _subsets(limit: int, size: int, total: int) -> Iterator[int]:
    """The masks Σ 4^h over `size` distinct heights h < `limit` that add up to `total`."""
    if size == 0:
        if total == 0:
            yield 0
        return
    least_rest = (size - 1) * (size - 2) // 2
    lowest_top = -(-(total + size * (size - 1) // 2) // size)
    for top in range(min(limit - 1, total - least_rest), max(lowest_top, size - 1) - 1, -1):
        for rest in _subsets(top, size - 1, total - top):
            yield 1 << 2 * top | rest


@lru_cache(maxsize=4096)
def strings_of(orbitals: int, electrons: int, heights: int) -> list[int]:
    """The spin-down determinants whose l + m add up to `heights`, in order."""
    if not 0 <= electrons <= orbitals:
        return []
    if 2 * electrons <= orbitals:
        return list(_subsets(orbitals, electrons, heights))
    of_holes = strings_of(orbitals, orbitals - electrons, orbitals * (orbitals - 1) // 2 - heights)
    return [down_spins(orbitals) ^ holes for holes in reversed(of_holes)]


def down_strings(l: int, electrons: int, ml: int) -> list[int]:
    """The determinants with every spin down. Shifted left by one, every spin is up."""
    return strings_of(2 * l + 1, electrons, ml + l * electrons)


def block(subshell: Subshell, term: TermSymbol) -> list[int]:
    """The determinants with M_L = L and M_S = S, in lexicographic order."""
    l = subshell.l
    up, down = spin_counts(subshell, term.two_s)
    if down < 0:
        return []
    top_up, top_down = max_ml(l, up), max_ml(l, down)
    determinants = [
        up_string << 1 | down_string
        for ml in range(max(-top_up, term.L - top_down), min(top_up, term.L + top_down) + 1)
        for up_string in down_strings(l, up, ml)
        for down_string in down_strings(l, down, term.L - ml)
    ]
    return sorted(determinants, reverse=True)
