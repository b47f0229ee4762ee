"""The M_L–M_S table and the terms that it holds (Algorithm 1). No determinant is listed."""

from collections.abc import Iterator
from functools import cached_property, lru_cache

from flint import fmpz_poly

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.term import Term


@lru_cache(maxsize=256)
def _one_spin(l: int, electrons: int) -> fmpz_poly:
    """Σ q^(max M_L − M_L) over the determinants of one spin: a Gaussian binomial."""
    orbitals = 2 * l + 1
    if 2 * electrons > orbitals:
        return _one_spin(l, orbitals - electrons)
    if electrons == 0:
        return fmpz_poly([1])
    fewer = _one_spin(l, electrons - 1)
    above = fewer.left_shift(orbitals - electrons + 1) - fewer
    return above // (fmpz_poly([1]).left_shift(electrons) - 1)


def _subshell_column(subshell: Subshell, two_ms: int) -> fmpz_poly:
    """Σ q^(max L − M_L) over a subshell's determinants with this M_S."""
    up = (subshell.electrons + two_ms) // 2
    column = _one_spin(subshell.l, up) * _one_spin(subshell.l, subshell.electrons - up)
    return column.left_shift(subshell.max_L - column.degree() // 2)


class Multiplicities:
    """T(M_L, M_S), the number of determinants in each block. Get one from `multiplicities_of`."""

    def __init__(self, subshells: tuple[Subshell, ...]) -> None:
        self._subshells = subshells
        self.max_L = sum(subshell.max_L for subshell in subshells)
        self.max_two_s = sum(subshell.max_two_s for subshell in subshells)
        self.ml_values = range(self.max_L, -self.max_L - 1, -1)
        self.two_ms_values = range(self.max_two_s, -self.max_two_s - 1, -2)
        self.cells = (2 * self.max_L + 1) * (self.max_two_s + 1)
        self._columns: Memo[int, list[int]] = Memo(self._column)

    def __call__(self, ml: int, two_ms: int) -> int:
        column = self._columns[abs(two_ms)]
        return column[abs(ml)] if abs(ml) < len(column) else 0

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

    def repeats(self, term: Term) -> int:
        """How often a term occurs: Algorithm 1 in closed form."""
        L, two_s = term
        return self(L, two_s) - self(L + 1, two_s) - self(L, two_s + 2) + self(L + 1, two_s + 2)

    @cached_property
    def terms(self) -> dict[Term, int]:
        """Each term that occurs, with its number of repeats, in row order."""
        spins = range(self.max_two_s, -1, -2)
        candidates = (Term(L, two_s) for L in range(self.max_L, -1, -1) for two_s in spins)
        return {term: count for term in candidates if (count := self.repeats(term))}

    def _column(self, two_ms: int) -> list[int]:
        """T for M_L = 0, 1, …, as far as it is not zero."""
        if two_ms not in self.two_ms_values:
            return []
        if len(self._subshells) == 1:
            polynomial = _subshell_column(self._subshells[0], two_ms)
        else:
            polynomial = self._product_columns[two_ms]
        return list(map(int, polynomial.coeffs()[self.max_L :]))

    @cached_property
    def _product_columns(self) -> dict[int, fmpz_poly]:
        # One product in q alone does for both variables: each M_S gets a stretch of exponents.
        stretch = 2 * self.max_L + 1
        product = fmpz_poly([1])
        for subshell in self._subshells:
            factor = fmpz_poly()
            for two_ms in range(-subshell.max_two_s, subshell.max_two_s + 1, 2):
                factor = factor.left_shift(stretch) + _subshell_column(subshell, two_ms)
            product *= factor
        return {
            two_ms: product.right_shift(position * stretch).truncate(stretch)
            for position, two_ms in enumerate(self.two_ms_values)
            if two_ms >= 0
        }


multiplicities_of = lru_cache(maxsize=32)(Multiplicities)


def algorithm_1(multiplicities: Multiplicities) -> Iterator[tuple[Term, int]]:
    """Algorithm 1 as the paper states it, except that the repeats of a term go in one step.

    >>> p2 = multiplicities_of((Subshell(l=1, electrons=2),))
    >>> [term.symbol() for term, _ in algorithm_1(p2)]
    ['1D', '3P', '1S']
    """
    table = {
        (ml, two_ms): multiplicities(ml, two_ms)
        for ml in multiplicities.ml_values
        for two_ms in multiplicities.two_ms_values
    }
    for L, two_s in sorted(table, reverse=True):
        if repeats := table[L, two_s]:
            for ml in range(-L, L + 1):
                for two_ms in range(-two_s, two_s + 1, 2):
                    table[ml, two_ms] -= repeats
            yield Term(L, two_s), repeats
