"""Levels in pair coupling, as sums of the LSJ levels with the same parents."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import product

from irredls.basis.fine_structure import lande_g, level_counts
from irredls.basis.splittings import check_j
from irredls.engine.genealogy import every_way, pair_levels
from irredls.engine.wigner import Square, nine_j, phase, product_of, six_j
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.planning.selection import Part, Repeat, first_places, whole
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PairChoice, PairLabel
from irredls.vocabulary.term import Convention, TermChoice, TermSymbol, letter, triangle
from irredls.vocabulary.tree import coupling_tree

Overlaps = list[tuple[TermSymbol, Square]]


@lru_cache(maxsize=1 << 15)
def _overlaps(
    coupling: str, core: TermSymbol, outer: TermSymbol, first: int, second: int, J: int
) -> Overlaps:
    """⟨(L₁L₂)L (S₁S₂)S J|level⟩ for each term (L, S). All momenta here are doubled.

    With [x] = 2x + 1, by the recoupling of three and of four momenta (Edmonds, chapter 6):
      LK    (−1)^(L+S₁+S₂+J) √([K][S]) {L S₁ K; S₂ J S}
      jK    that times (−1)^(L₂+S₁+L+J₁) √([L][J₁]) {L₂ L₁ L; S₁ K J₁}
      J1J2  √([L][S][J₁][J₂]) {L₁ L₂ L; S₁ S₂ S; J₁ J₂ J}
    """
    L1, S1, L2, S2 = 2 * core.L, core.two_s, 2 * outer.L, outer.two_s
    overlaps = []
    for L, S in product([first] if coupling == "LK" else triangle(L1, L2), triangle(S1, S2)):
        if J not in triangle(L, S):
            continue
        if coupling == "J1J2":
            size = (L + 1) * (S + 1) * (first + 1) * (second + 1)
            square = product_of((size, 1), nine_j(L1, L2, L, S1, S2, S, first, second, J))
        else:
            size = phase((L + S1 + S2 + J) // 2) * (second + 1) * (S + 1)
            square = product_of((size, 1), six_j(L, S1, second, S2, J, S))
        if coupling == "jK":
            size = phase((L2 + S1 + L + first) // 2) * (L + 1) * (first + 1)
            square = product_of(square, (size, 1), six_j(L2, L1, L, S1, second, first))
        if square[0]:
            overlaps.append((TermSymbol(L // 2, S), square))
    return overlaps


def _coupled_g(
    a: int, g_a: Fraction | None, b: int, g_b: Fraction | None, c: int
) -> Fraction | None:
    """Landé's rule for two momenta with g of their own, all doubled, coupled to c."""
    if not c:
        return None
    share = Fraction(c * (c + 2) + a * (a + 2) - b * (b + 2), 2 * c * (c + 2))
    return share * (g_a or 0) + (1 - share) * (g_b or 0)


@lru_cache(maxsize=1 << 12)
def _g(
    coupling: str, core: TermSymbol, outer: TermSymbol, first: int, second: int, J: int
) -> Fraction | None:
    orbital, spin = Fraction(1), Fraction(2)
    if coupling == "J1J2":
        return _coupled_g(first, lande_g(core, first), second, lande_g(outer, second), J)
    if coupling == "LK":
        g_k = _coupled_g(first, orbital, core.two_s, spin, second)
    else:
        g_k = _coupled_g(first, lande_g(core, first), 2 * outer.L, orbital, second)
    return _coupled_g(second, g_k, outer.two_s, spin, J)


def _numbers(label: PairLabel) -> tuple[str, TermSymbol, TermSymbol, int, int, int]:
    core, outer = label.core[-1].term, label.outer[-1].term
    return label.coupling, core, outer, label.first, label.second, label.two_j


def pair_g(label: PairLabel) -> Fraction | None:
    return _g(*_numbers(label))


def ls_overlaps(label: PairLabel) -> Overlaps:
    return _overlaps(*_numbers(label))


class PairBasis:
    """The `levels` are in the order of the rows: by their parents, and then by their momenta."""

    def __init__(self, configuration: Configuration, coupling: str) -> None:
        self.configuration, self.coupling = configuration, coupling
        self.tree = coupling_tree(configuration)
        if not self.tree.branches:
            raise InputError(
                f"{configuration} has one open subshell, and {coupling} coupling needs a core "
                "and an outer part; its couplings are LS, LSJ and jj"
            )
        if self.tree.term:
            raise InputError(
                f"the whole of {configuration} has an LS term, which a level in {coupling} "
                "coupling has not; leave the last term out"
            )
        core, outer = self.tree.branches
        self._parents = list(product(every_way(core), every_way(outer)))

    @cached_property
    def _listed(self) -> list[tuple[int, PairLabel]]:
        """Each level, after the number of its parents."""
        return pair_levels(self._parents, self.coupling)

    @cached_property
    def levels(self) -> list[PairLabel]:
        return [label for _, label in self._listed]

    def as_repeat(self, label: PairLabel) -> Repeat:
        """The level where a multiplet would stand."""
        term = TermSymbol.of_j(label.two_j)
        choice = TermChoice(term, label.number, None, None)
        part = Part(self.configuration, term, label.number, self.tree, (choice,), label)
        return Repeat(part, label.number)

    @cached_property
    def _multiplet_places(self) -> dict[tuple[int, TermSymbol], int]:
        """For each set of parents and total term, the number of that multiplet among all."""
        firsts = first_places(whole(self.configuration))
        places, next_place = {}, {part.term: first for part, first in firsts.items()}
        for position, (core, outer) in enumerate(self._parents):
            (L1, S1), (L2, S2) = core[-1].term, outer[-1].term
            for L, two_s in product(range(abs(L1 - L2), L1 + L2 + 1), triangle(S1, S2)):
                term = TermSymbol(L, two_s)
                places[position, term] = next_place[term]
                next_place[term] += 1
        return places

    @cached_property
    def by_j(self) -> dict[int, list[tuple[PairLabel, list[tuple[int, Square]]]]]:
        """For each 2J, its levels as sums over the numbers of the LS multiplets."""
        found: dict[int, list[tuple[PairLabel, list[tuple[int, Square]]]]] = {}
        places = self._multiplet_places
        for position, label in self._listed:
            overlaps = [(places[position, term], square) for term, square in ls_overlaps(label)]
            found.setdefault(label.two_j, []).append((label, overlaps))
        return dict(sorted(found.items()))

    def chosen(self, request: Request) -> list[PairLabel]:
        """Those that the configuration's marks and --term ask for. Each must be met."""
        levels = self._narrowed(self.levels, request.pair_marks, request.convention)
        for choice in request.pair_choices:
            self._narrowed(levels, choice, request.convention)
        choices = request.pair_choices
        return [
            level
            for level in levels
            if not choices or any(wanted.fits(level) for wanted in choices)
        ]

    def _narrowed(
        self, levels: Sequence[PairLabel], choice: PairChoice, convention: Convention
    ) -> list[PairLabel]:
        configuration = self.configuration
        if choice.parity not in (None, configuration.parity):
            raise InputError(
                f"{configuration} is {configuration.parity}, "
                f"but {quoted(choice.text)} is {choice.parity}"
            )
        if found := list(filter(choice.fits, levels)):
            return found
        if of_term := list(filter(choice._replace(two_j=None, number=None).fits, levels)):
            js = " ".join(map(str, map(half, sorted({level.two_j for level in of_term}))))
            most = max(level.number for level in of_term)
            raise InputError(
                f"{configuration} has no level {quoted(choice.text)}; that term has J = {js}, "
                f"and an index up to {most}"
            )
        firsts = sorted({level.first for level in levels})
        if choice.first is not None and choice.first not in firsts:
            if self.coupling == "LK":
                wanted, *possible = (letter(L // 2, convention) for L in (choice.first, *firsts))
            else:
                wanted, *possible = (str(half(two_j)) for two_j in (choice.first, *firsts))
            name = "L" if self.coupling == "LK" else "J1"
            raise InputError(f"{configuration} has no {name} = {wanted}, only {' '.join(possible)}")
        terms = list(
            dict.fromkeys(level.term for level in levels if choice.first in (None, level.first))
        )
        raise InputError(
            f"{configuration} has no {self.coupling} term {quoted(choice.text)}; "
            f"its terms are {' '.join(terms[:40])}"
        )


pair_basis = lru_cache(maxsize=4)(PairBasis)


def chosen_levels(request: Request) -> tuple[PairBasis, list[PairLabel]]:
    """Unless they are too many to list."""
    first = request.configurations[0]
    check_j(request)
    request.check(sum(level_counts(first).values()), limits.MAX_LEVELS, "levels")
    basis = pair_basis(first, request.pair_coupling or "jK")
    return basis, basis.chosen(request)
