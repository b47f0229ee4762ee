"""A basis of ker L₊ in one block: each L↑ multiplet coupled with each L↓ multiplet to L.

A state's entry is a product: a Clebsch–Gordan coefficient, an entry of the spin-up multiplet and
one of the spin-down multiplet. Only those factors are kept, since the products are far more.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import comb, gcd
from typing import NamedTuple

from flint import fmpz, fmpz_mat

from irredls.engine.blocks import down_strings, max_ml, spin_counts
from irredls.engine.ladder import clebsch_gordan
from irredls.engine.one_spin import OneSpinMultiplets, down_multiplets
from irredls.engine.packing import Packing
from irredls.engine.rows import Rows, primitive_row
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import below, bits, fermion_sign, orbitals_of
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.term import TermSymbol


class _Side:
    """The states of one spin and one M_L that are in use, as rows over their strings."""

    def __init__(self, strings: list[int]) -> None:
        self.strings = strings
        self.rows: Rows = []
        self.largest = 0
        self._first: dict[int, int] = {}

    def first_row(self, multiplets: OneSpinMultiplets, steps: int) -> int:
        """Where the states of these multiplets begin, which are added if they are new."""
        if multiplets.L not in self._first:
            self._first[multiplets.L] = len(self.rows)
            for member in multiplets.lowered(steps):
                self.rows.append(member.entries)
                self.largest = max(self.largest, member.largest)
        return self._first[multiplets.L]


class _Sector(NamedTuple):
    """The determinants that share M_L↑. A state that has any is a factor times two rows there."""

    ups: _Side
    downs: _Side
    shares: list[tuple[int, int, int, int]]  # the state, its factor, and its row on each side


class CoupledSpins:
    """The `Generators` of ker L₊."""

    def __init__(self, subshell: Subshell, term: TermSymbol) -> None:
        self.orbitals = orbitals_of([subshell])
        self._L = L = term.L
        l, (up, down) = subshell.l, spin_counts(subshell, term.two_s)
        top_up, top_down = max_ml(l, up), max_ml(l, down)
        self._sectors = {
            ml: _Sector(_Side(down_strings(l, up, ml)), _Side(down_strings(l, down, L - ml)), [])
            for ml in range(max(-top_up, L - top_down), min(top_up, L + top_down) + 1)
        }
        self._pairs = [
            (ups, downs)
            for L_up in range(max(0, L - top_down), min(top_up, L + top_down) + 1)
            if (ups := down_multiplets(l, up, L_up)).count
            for L_down in range(abs(L - L_up), min(top_down, L + L_up) + 1)
            if (downs := down_multiplets(l, down, L_down)).count
        ]
        self._divisors: list[int] = []  # by which each state was reduced
        for pair in self._pairs:
            self._couple(*pair)
        self.count = len(self._divisors)
        self._places = dict(self._determinants())
        self.determinants = sorted(self._places, reverse=True)
        self._columns = Memo(self._column)

    def _couple(self, ups: OneSpinMultiplets, downs: OneSpinMultiplets) -> None:
        terms = []
        for i, j, factor in clebsch_gordan(2 * ups.L, 2 * downs.L, 2 * self._L):
            up_side, down_side, shares = self._sectors[ups.L - i]
            rows = up_side.first_row(ups, i), down_side.first_row(downs, j)
            terms.append((factor, ups.lowered(i), downs.lowered(j), shares, *rows))
        for a, b in product(range(ups.count), range(downs.count)):
            factors = [c * first[a].factor * second[b].factor for c, first, second, *_ in terms]
            state, common = len(self._divisors), gcd(*factors)
            self._divisors.append(common)
            for factor, (_, _, _, shares, up_row, down_row) in zip(factors, terms, strict=True):
                shares.append((state, factor // common, up_row + a, down_row + b))

    def _determinants(self) -> Iterator[tuple[int, tuple[_Sector, int, int, int]]]:
        """Each with its sector, its string on each side, and the sign of interleaving those."""
        for sector in self._sectors.values():
            for i, string in enumerate(sector.ups.strings):
                ups, passed = string << 1, _passed_oddly(string << 1)
                for j, downs in enumerate(sector.downs.strings):
                    yield ups | downs, (sector, i, j, fermion_sign(downs & passed))

    def column(self, determinant: int) -> Sequence[int]:
        return self._columns[determinant]

    def _column(self, determinant: int) -> list[int]:
        sector, i, j, sign = self._places[determinant]
        ups = [sign * row[i] for row in sector.ups.rows]
        downs = [row[j] for row in sector.downs.rows]
        column = [0] * self.count
        for state, factor, a, b in sector.shares:
            column[state] = factor * ups[a] * downs[b]
        return column

    def overlaps(self) -> fmpz_mat:
        """‖L₋ⁱψ/i!‖² = C(2L, i)‖ψ‖², and states of different L↑ or L↓ are orthogonal."""
        matrix, first, divisors = fmpz_mat(self.count, self.count), 0, self._divisors
        for ups, downs in self._pairs:
            scale = sum(
                factor * factor * comb(2 * ups.L, i) * comb(2 * downs.L, j)
                for i, j, factor in clebsch_gordan(2 * ups.L, 2 * downs.L, 2 * self._L)
            )
            states = list(enumerate(product(range(ups.count), range(downs.count)), start=first))
            for (i, (a, b)), (j, (c, d)) in product(states, repeat=2):
                overlap = scale * ups.overlaps[a][c] * downs.overlaps[b][d]
                matrix[i, j] = overlap // (divisors[i] * divisors[j])
            first += len(states)
        return matrix

    def combined(self, combinations: Rows) -> Rows:
        if self.count == 1:
            return [[self._column(determinant)[0] for determinant in self.determinants]]
        largest = max(
            ups.largest * downs.largest * max((abs(share[1]) for share in shares), default=0)
            for ups, downs, shares in self._sectors.values()
        )
        packing = Packing((sum(map(abs, row)) * largest).bit_length() for row in combinations)
        packed = [fmpz(packing.pack(column)) for column in zip(*combinations, strict=True)]
        entries = [entry for sector in self._sectors.values() for entry in _sum(sector, packed)]
        signed = {
            determinant: int(amplitude) if place[-1] > 0 else -int(amplitude)
            for (determinant, place), amplitude in zip(self._places.items(), entries, strict=True)
        }
        return list(map(primitive_row, packing.rows(map(signed.pop, self.determinants))))


def _sum(sector: _Sector, coefficients: list[fmpz]) -> list[fmpz]:
    """Σ coefficient·state within a sector, as the matrix product (up rows)ᵀ·X·(down rows)."""
    ups, downs, shares = sector
    if not shares:
        return [fmpz(0)] * (len(ups.strings) * len(downs.strings))
    middle = fmpz_mat(len(ups.rows), len(downs.rows))
    for state, factor, a, b in shares:
        middle[a, b] = coefficients[state] * factor
    return (fmpz_mat(ups.rows).transpose() * (middle * fmpz_mat(downs.rows))).entries()


def _passed_oddly(ups: int) -> int:
    """The places at which an electron is passed by an odd number of these, moving to the front."""
    mask = 0
    for bit in bits(ups):
        mask ^= ~below(bit + 1)
    return mask
