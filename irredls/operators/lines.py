"""The exact strengths of the lines between two configurations, or within one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, product
from typing import NamedTuple

from irredls.basis.basis import Basis
from irredls.basis.joint import moves
from irredls.basis.pairs import pair_basis
from irredls.engine.wigner import Square, product_of, sum_of
from irredls.operators.moment import ORBITAL, SPIN
from irredls.operators.multipole import RANKS, radial_integrals
from irredls.operators.table import ranks_of, reduced_between
from irredls.operators.tensor import Parameter, level_factor
from irredls.planning.selection import Part, Repeat, repeats_of
from irredls.vocabulary.configuration import Configuration

MULTIPOLES = ("E1", "E2", "M1")
_LETTERS = {"E1": "dipole", "E2": "quadrupole"}


class Channel(NamedTuple):
    """One multipole with one radial integral. M1 has none."""

    multipole: str
    integral: Parameter | None = None

    @property
    def rank(self) -> int:
        return int(self.multipole[1])

    @property
    def parts(self) -> dict[Parameter, int]:
        """The tensors that it is a sum of: Σ Cᵏ, or L + 2S."""
        return {self.integral: 1} if self.integral else {ORBITAL: 1, SPIN: 2}


def channels_of(multipole: str, bra: Configuration, ket: Configuration) -> list[Channel]:
    if multipole == "M1":
        return [Channel(multipole)] if bra == ket else []
    integrals = radial_integrals(_LETTERS[multipole], bra, ket)
    return [Channel(multipole, integral) for integral in integrals]


def why_forbidden(multipole: str, bra: Configuration, ket: Configuration) -> str:
    """The selection rule that leaves no line."""
    gained, lost = moves(bra, ket)
    moved = sorted(gained + lost)
    if (bra.parity != ket.parity) != (multipole == "E1"):
        return "needs " + ("a change of parity" if multipole == "E1" else "the same parity")
    if (jumps := len(gained)) > 1:
        return f"moves one electron, and here {jumps} would have to move"
    if multipole == "M1" and moved:
        return "moves no electron to another subshell"
    if moved and not channels_of(multipole, bra, ket):
        rule = "l changes by 1" if multipole == "E1" else "l changes by 0 or 2, and not from s to s"
        return f"cannot join {moved[0].name} and {moved[1].name}: {rule}"
    if multipole == "M1":
        return "joins only the levels of one multiplet whose J differ by 1, unless terms mix"
    k = RANKS[_LETTERS[multipole]]
    return f"keeps S, and needs |L - L'| <= {k} <= L + L', the same of J, and a common parent"


class End(NamedTuple):
    """A level at one end of a line, as a sum of the LS multiplets with these places."""

    repeat: Repeat
    two_j: int
    overlaps: Sequence[tuple[int, Square]]


def multiplets_in(basis: Basis, coupling: str | None) -> list[list[End]]:
    """The levels of a configuration, in the groups that differ only in J."""
    if coupling is None:
        return [
            [End(repeat, two_j, [(place, (1, 1))]) for two_j in repeat.part.term.two_j_values]
            for place, repeat in enumerate(repeats_of(basis.parts))
        ]
    pairs = pair_basis(basis.parts[0].configuration, coupling)
    overlaps = {label: sums for levels in pairs.by_j.values() for label, sums in levels}
    groups = groupby(
        pairs.levels, lambda label: (label.core, label.outer, label.first, label.second)
    )
    return [
        [End(pairs.as_repeat(label), label.two_j, overlaps[label]) for label in labels]
        for _, labels in groups
    ]


class Line(NamedTuple):
    bra: End
    ket: End
    element: Square  # ⟨a‖T‖b⟩, reduced in J

    @property
    def strength(self) -> Fraction:
        return Fraction(abs(self.element[0]), self.element[1])


class ExactLines:
    """One channel's lines, from its reduced elements between these `pairs` of terms."""

    def __init__(
        self, channel: Channel, bras: Basis, kets: Basis, pairs: Sequence[tuple[Part, Part]]
    ) -> None:
        self._two_k = 2 * channel.rank
        self._bra_terms, self._ket_terms = (
            [repeat.part.term for repeat in repeats_of(basis.parts)] for basis in (bras, kets)
        )
        # By the place of the bra, and then by that of the ket.
        self._reduced: dict[int, dict[int, list[tuple[Parameter, Square]]]] = defaultdict(dict)
        for parameter, factor in channel.parts.items():
            for row, column, (above, below) in reduced_between(parameter, bras, kets, pairs):
                addends = self._reduced[row].setdefault(column, [])
                addends.append((parameter, (factor**2 * above, below)))

    def partners(self, multiplet: Sequence[End]) -> set[int]:
        """The places of the LS multiplets that these levels have elements with."""
        rows = {row for end in multiplet for row, _ in end.overlaps}
        return {column for row in rows for column in self._reduced[row]}

    def line(self, bra: End, ket: End) -> Line | None:
        if not abs(bra.two_j - ket.two_j) <= self._two_k <= bra.two_j + ket.two_j:
            return None
        addends = []
        for (row, left), (column, right) in product(bra.overlaps, ket.overlaps):
            for parameter, reduced in self._reduced[row].get(column, ()):
                terms = self._bra_terms[row], bra.two_j, self._ket_terms[column], ket.two_j
                in_j = level_factor(ranks_of(parameter), *terms)
                addends.append(product_of(left, reduced, in_j, right))
        element = sum_of(addends)
        return Line(bra, ket, element) if element[0] else None

    def multiplets(
        self, bras: Sequence[Sequence[End]], kets: Sequence[Sequence[End]]
    ) -> Iterator[list[Line]]:
        """The lines of each pair of groups. If the two sides are one, each line comes once."""
        groups_with: dict[int, set[int]] = defaultdict(set)
        for number, group in enumerate(kets):
            for end in group:
                for place, _ in end.overlaps:
                    groups_with[place].add(number)
        for number, group in enumerate(bras):
            others = {other for place in self.partners(group) for other in groups_with[place]}
            for other in sorted(others):
                if bras is kets and other > number:
                    continue
                ends = list(product(group, kets[other]))
                if bras is kets and other == number:
                    ends = [(bra, ket) for bra, ket in ends if bra.two_j < ket.two_j]
                if lines := [line for bra, ket in ends if (line := self.line(bra, ket))]:
                    yield lines

    def summed(self, lines: Sequence[Line]) -> Line:
        """One LS multiplet as a whole, with the sign of its element that is reduced in L."""
        total = sum((line.strength for line in lines), Fraction(0))
        [(row, _)], [(column, _)] = lines[0].bra.overlaps, lines[0].ket.overlaps
        _, (above, _) = self._reduced[row][column][0]
        sign = -1 if above < 0 else 1
        return lines[0]._replace(element=(sign * total.numerator, total.denominator))
