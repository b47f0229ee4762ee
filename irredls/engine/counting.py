"""The M_L–M_S table and the terms that it holds. No determinant is listed."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from math import prod
from typing import NamedTuple

from flint import fmpz_poly

from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.term import TermSymbol
from irredls.vocabulary.tree import Node, coupling_tree


class ParentTerms(NamedTuple):
    """So many repeats of one term: what a parent leaves of its run of subshells."""

    term: TermSymbol
    repeats: int

    @property
    def max_L(self) -> int:
        return self.term.L

    @property
    def max_two_s(self) -> int:
        return self.term.two_s

    @property
    def dimension(self) -> int:
        return self.repeats * self.term.dimension


Factor = Subshell | ParentTerms


@lru_cache(maxsize=16)
def _binomials_of(orbitals: int) -> dict[int, fmpz_poly]:
    return {0: fmpz_poly([1])}


def _one_spin(orbitals: int, electrons: int) -> fmpz_poly:
    """Σ q^(max M − M) over the determinants of n electrons in N orbitals of one spin.

    It is the Gaussian binomial, Π (1 − q^(N−k+1))/(1 − q^k) over k = 1 … n.
    """
    known, electrons = _binomials_of(orbitals), min(electrons, orbitals - electrons)
    for k in range(len(known), electrons + 1):
        above = known[k - 1].left_shift(orbitals - k + 1) - known[k - 1]
        known[k] = above // (fmpz_poly([1]).left_shift(k) - 1)
    return known[electrons]


def _factor_column(factor: Factor, two_ms: int) -> fmpz_poly:
    """Σ q^(max L − M_L) over the states with this M_S."""
    if isinstance(factor, ParentTerms):
        return fmpz_poly([factor.repeats] * (2 * factor.max_L + 1))
    if factor.two_j is not None:
        counts = _one_spin(factor.capacity, factor.electrons)
        return fmpz_poly([counts[(factor.max_two_s - two_ms) // 2]])
    up, orbitals = (factor.electrons + two_ms) // 2, 2 * factor.l + 1
    column = _one_spin(orbitals, up) * _one_spin(orbitals, factor.electrons - up)
    return column.left_shift(factor.max_L - column.degree() // 2)


class Multiplicities:
    """T(M_L, M_S), the number of states in each block. Get one from `counts_of`."""

    def __init__(self, factors: tuple[Factor, ...]) -> None:
        self.factors = factors
        self.max_L = sum(factor.max_L for factor in factors)
        self.max_two_s = sum(factor.max_two_s for factor in factors)
        self.ml_values = range(self.max_L, -self.max_L - 1, -1)
        self.two_ms_values = range(self.max_two_s, -self.max_two_s - 1, -2)
        self.cells = (2 * self.max_L + 1) * (self.max_two_s + 1)
        self._columns: Memo[int, list[int]] = Memo(self._column)

    def __call__(self, ml: int, two_ms: int) -> int:
        column = self._columns[abs(two_ms)]
        return column[abs(ml)] if abs(ml) < len(column) else 0

    @property
    def dimension(self) -> int:
        return prod(factor.dimension for factor in self.factors)

    @property
    def central(self) -> int:
        """The largest block. It has one state of each irreducible space."""
        return self(0, self.max_two_s % 2)

    def non_empty(self) -> Iterator[tuple[int, int, int]]:
        """(M_L, 2 M_S, T) for each block that has a determinant, in the order of the grid."""
        for ml in self.ml_values:
            for two_ms in self.two_ms_values:
                if count := self(ml, two_ms):
                    yield ml, two_ms, count

    def repeats(self, term: TermSymbol) -> int:
        """T(L, S) − T(L+1, S) − T(L, S+1) + T(L+1, S+1): Mendl's Algorithm 1 in closed form."""
        L, two_s = term
        return self(L, two_s) - self(L + 1, two_s) - self(L, two_s + 2) + self(L + 1, two_s + 2)

    @cached_property
    def terms(self) -> dict[TermSymbol, int]:
        """Each term that occurs, with its number of repeats, in row order."""
        spins = range(self.max_two_s, -1, -2)
        candidates = (TermSymbol(L, two_s) for L in range(self.max_L, -1, -1) for two_s in spins)
        return {term: count for term in candidates if (count := self.repeats(term))}

    def _column(self, two_ms: int) -> list[int]:
        """T for M_L = 0, 1, …, as far as it is not zero."""
        if two_ms not in self.two_ms_values:
            return []
        if len(self.factors) == 1:
            polynomial = _factor_column(self.factors[0], two_ms)
        else:
            polynomial = self._product_columns[two_ms]
        return list(map(int, polynomial.coeffs()[self.max_L :]))

    @cached_property
    def _product_columns(self) -> dict[int, fmpz_poly]:
        # One product in q alone does for both variables: each M_S gets a stretch of exponents.
        stretch = 2 * self.max_L + 1
        product = fmpz_poly([1])
        for factor in self.factors:
            table = fmpz_poly()
            for two_ms in range(-factor.max_two_s, factor.max_two_s + 1, 2):
                table = table.left_shift(stretch) + _factor_column(factor, two_ms)
            product *= table
        return {
            two_ms: product.right_shift(position * stretch).truncate(stretch)
            for position, two_ms in enumerate(self.two_ms_values)
            if two_ms >= 0
        }


multiplicities_of = lru_cache(maxsize=64)(Multiplicities)


def _factors(node: Node) -> tuple[Factor, ...]:
    if node.term is not None:
        repeats = 1 if node.repeat else node_counts(node.free).repeats(node.term)
        return (ParentTerms(node.term, repeats),)
    return (
        tuple(factor for branch in node.branches for factor in _factors(branch)) or node.subshells
    )


def node_counts(node: Node) -> Multiplicities:
    return multiplicities_of(_factors(node))


def counts_of(configuration: Configuration) -> Multiplicities:
    """The counts of a configuration, narrowed to its parents."""
    return node_counts(coupling_tree(configuration))


@lru_cache(maxsize=4096)
def seniority_counts(subshell: Subshell, term: TermSymbol) -> dict[int, int]:
    """How many repeats have each v: those of l^v that are not a pair added to l^(v−2).

    G. Racah, Phys. Rev. 63, 367 (1943), section 6.
    """
    counts, seen = {}, 0
    lowest = term.two_s if subshell.two_j is None else subshell.electrons % 2
    for v in range(lowest, subshell.unpaired + 1, 2):
        fewer = subshell._replace(electrons=v, principal=None)
        if (repeats := multiplicities_of((fewer,)).repeats(term)) > seen:
            counts[v], seen = repeats - seen, repeats
    return counts
