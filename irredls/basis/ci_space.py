"""The configurations that are mixed, and their numbers of states, which need no list of them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from itertools import product
from operator import or_
from typing import NamedTuple

from flint import fmpz_poly

from irredls.engine.counting import multiplicities_of
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import bits
from irredls.vocabulary.term import TermSymbol, triangle

Occupation = tuple[int, ...]  # the electrons of each of a space's subshells
# Some subshells, by their places, and the electrons that they share.
Group = tuple[tuple[int, ...], int]
# The terms that a configuration has: for each 2S, a bit for each L.
_Terms = tuple[tuple[int, int], ...]


class TermParity(NamedTuple):
    term: TermSymbol
    parity: str

    def __str__(self) -> str:
        return f"{self.term.symbol()} {self.parity}"


class Size(NamedTuple):
    states: int
    determinants: int  # with M_L = L and M_S = S


class CISpace(NamedTuple):
    """Every way to share out the electrons of each of `groups`, and some `others`."""

    subshells: tuple[Subshell, ...]  # empty, by n and then l
    reference: Occupation
    groups: Sequence[Group]
    others: Sequence[Occupation] = ()
    excitations: int | None = None

    def filled(self, occupation: Occupation) -> tuple[Subshell, ...]:
        pairs = zip(self.subshells, occupation, strict=True)
        return tuple(subshell._replace(electrons=count) for subshell, count in pairs if count)

    def parity(self, occupation: Occupation) -> str:
        return ("even", "odd")[
            sum(subshell.l * subshell.electrons for subshell in self.filled(occupation)) % 2
        ]

    def _families(self) -> Iterator[Sequence[Group]]:
        yield self.groups
        for other in sorted(set(self.others), reverse=True):
            if any(sum(other[i] for i in places) != count for places, count in self.groups):
                yield [((i,), count) for i, count in enumerate(other)]

    def _steps(self, groups: Sequence[Group]) -> Iterator["_Step"]:
        total = 0
        for places, count in groups:
            total += count
            for position, place in enumerate(places, start=1):
                room = sum(self.subshells[later].capacity for later in places[position:])
                yield _Step(self, place, total - room, total)

    def occupations(self) -> list[Occupation]:
        """The reference first, and then the fullest inner subshells first."""
        found = []
        for groups in self._families():
            partial: list[tuple[dict[int, int], _Progress]] = [({}, _Progress())]
            for step in self._steps(groups):
                partial = [
                    ({**filling, step.place: subshell.electrons}, after)
                    for filling, before in partial
                    for subshell, after in step.choices(before)
                ]
            found += [
                tuple(filling[i] for i in range(len(self.subshells))) for filling, _ in partial
            ]
        return sorted(
            found, key=lambda occupation: (occupation == self.reference, occupation), reverse=True
        )

    def configuration_count(self) -> int:
        return sum(
            int(polynomial[0]) for polynomial in self._summed(lambda _: fmpz_poly([1])).values()
        )

    def _summed(self, weight: Callable[[Subshell], fmpz_poly]) -> dict[str, fmpz_poly]:
        """For each parity, the sum over configurations of their subshells' weights multiplied."""
        totals: dict[str, fmpz_poly] = defaultdict(fmpz_poly)
        for groups in self._families():
            partial = {_Progress(): fmpz_poly([1])}
            for step in self._steps(groups):
                earlier, partial = partial, defaultdict(fmpz_poly)
                for before, so_far in earlier.items():
                    for subshell, after in step.choices(before):
                        partial[after] += so_far * weight(subshell)
            for progress, so_far in partial.items():
                totals[("even", "odd")[progress.is_odd]] += so_far
        return totals

    def sizes(self) -> dict[TermParity, Size]:
        """The reference's parity first. One exponent holds the number of ups, and M_L."""
        n, l = sum(self.reference), max(subshell.l for subshell in self.subshells)
        stretch, found = 2 * l * n + 2, {}

        @cache
        def table(subshell: Subshell) -> fmpz_poly:
            electrons, polynomial = subshell.electrons, fmpz_poly()
            for ml, two_ms, count in multiplicities_of((subshell,)).non_empty():
                polynomial[(electrons + two_ms) // 2 * stretch + ml + electrons * l] = count
            return polynomial

        totals = self._summed(table)
        for parity in sorted(totals, key=lambda name: name != self.parity(self.reference)):
            for L, ups in product(range(l * n, -1, -1), range(n, (n - 1) // 2, -1)):
                places = (ups * stretch + L + n * l + step for step in (0, 1, stretch, stretch + 1))
                central, above, upper, both = (int(totals[parity][exponent]) for exponent in places)
                if states := central - above - upper + both:
                    found[TermParity(TermSymbol(L, 2 * ups - n), parity)] = Size(states, central)
        return found

    def configurations_by_term(self, check: Callable[[int], None]) -> Counter[TermParity]:
        """Configurations with the same terms are counted together. `check` sees how many kinds."""
        found: Counter[TermParity] = Counter()
        for groups in self._families():
            partial: dict[tuple[_Progress, _Terms], int] = {(_Progress(), ((0, 1),)): 1}
            for step in self._steps(groups):
                earlier, partial = partial, Counter()
                check(len(earlier))
                for (before, terms), count in earlier.items():
                    for subshell, after in step.choices(before):
                        partial[after, _coupled(terms, subshell.l, subshell.unpaired)] += count
            for (progress, terms), count in partial.items():
                parity = ("even", "odd")[progress.is_odd]
                for two_s, mask in terms:
                    found.update(
                        {TermParity(TermSymbol(L, two_s), parity): count for L in bits(mask)}
                    )
        return found


class _Progress(NamedTuple):
    electrons: int = 0
    moved: int = 0
    is_odd: bool = False


class _Step(NamedTuple):
    """One subshell, after which between `least` and `most` electrons are placed."""

    space: CISpace
    place: int
    least: int
    most: int

    def choices(self, before: _Progress) -> Iterator[tuple[Subshell, _Progress]]:
        space, placed = self.space, before.electrons
        empty, at_first = space.subshells[self.place], space.reference[self.place]
        for n in range(max(0, self.least - placed), min(empty.capacity, self.most - placed) + 1):
            moved = 0 if space.excitations is None else before.moved + max(0, n - at_first)
            if moved <= (space.excitations or 0):
                is_odd = before.is_odd != bool(n * empty.l % 2)
                yield Subshell(empty.l, n), _Progress(placed + n, moved, is_odd)


@cache
def _coupled(terms: _Terms, l: int, electrons: int) -> _Terms:
    masks: dict[int, int] = defaultdict(int)
    for (two_s, mask), (L, spin) in product(
        terms, multiplicities_of((Subshell(l, electrons),)).terms
    ):
        for total in triangle(two_s, spin):
            masks[total] |= _reached(mask, L)
    return tuple(sorted(masks.items()))


@cache
def _reached(mask: int, L: int) -> int:
    return reduce(
        or_, ((2 << earlier_L + L) - (1 << abs(earlier_L - L)) for earlier_L in bits(mask))
    )
