"""LS terms and the letters that name them."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

Convention = Literal["standard", "paper", "nielson-koster"]

LETTERS: dict[Convention, str] = {
    "standard": "SPDFGHIKLMNOQRTUVWXYZ",
    "paper": "SPDFGHIJKLMNOQRTUVWXYZ",
    "nielson-koster": "SPDFGHIKLMNOQRTUVWXYZ",
}


def letter(L: int, convention: Convention = "standard") -> str:
    """
    >>> letter(7), letter(7, "paper"), letter(21)
    ('K', 'J', '[21]')
    """
    letters = LETTERS[convention]
    return letters[L] if len(letters) > L else f"[{L}]"


class TermSymbol(NamedTuple):
    """L and 2S. Sorted in reverse, terms are in the order of a table's rows."""

    L: int
    two_s: int

    @classmethod
    def of_j(cls, two_j: int) -> "TermSymbol":
        """A level that has only a J. It couples and counts as an S term with that spin does."""
        return cls(0, two_j)

    @property
    def two_j(self) -> int:
        """Of a level that `of_j` stands for."""
        assert self.L == 0
        return self.two_s

    def symbol(self, convention: Convention = "standard") -> str:
        return f"{self.two_s + 1}{letter(self.L, convention)}"

    @property
    def dimension(self) -> int:
        return (2 * self.L + 1) * (self.two_s + 1)

    @property
    def two_j_values(self) -> range:
        return triangle(2 * self.L, self.two_s)

    def covers(self, other: "TermSymbol") -> bool:
        """Whether this term has a state with M_L and M_S equal to the other's L and S."""
        return self.L >= other.L and self.two_s >= other.two_s


def triangle(two_a: int, two_b: int) -> range:
    """The doubled angular momenta to which two doubled ones couple, ascending."""
    return range(abs(two_a - two_b), two_a + two_b + 1, 2)


def couple_to(a: TermSymbol, b: TermSymbol, total: TermSymbol) -> bool:
    return abs(a.L - b.L) <= total.L <= a.L + b.L and total.two_s in triangle(a.two_s, b.two_s)


def coupled_terms(
    a: TermSymbol, b: TermSymbol, among: Iterable[TermSymbol]
) -> Iterator[TermSymbol]:
    """Those of the given terms to which two terms couple."""
    low, high, spins = abs(a.L - b.L), a.L + b.L, triangle(a.two_s, b.two_s)
    return (term for term in among if low <= term.L <= high and term.two_s in spins)


class TermChoice(NamedTuple):
    """What one `--term` asks for. `None` leaves a quantum number open."""

    term: TermSymbol
    repeat: int | None
    two_j: int | None
    parity: str | None
    repeat_or_j: bool = False  # the 6 of 7F6, until the configuration decides
