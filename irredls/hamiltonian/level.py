"""The one record of a numeric level."""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from irredls.planning.selection import Repeat
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention, TermSymbol

State = TypeVar("State")


class FreeLevel(NamedTuple):
    """A level of one multiplet, or without spin–orbit coupling the multiplet itself."""

    multiplet: Repeat
    two_j: int | None

    def name(self, convention: Convention) -> str:
        name = self.multiplet.name(convention)
        return name if self.two_j is None else f"{name}_{half(self.two_j)}"


class GTensor(NamedTuple):
    """The principal values, ascending, and the axis of the largest in degrees."""

    g1: float
    g2: float
    g3: float
    theta: float
    phi: float


class SolvedLevel(NamedTuple, Generic[State]):
    """A set of states that symmetry makes degenerate."""

    energy: float
    block: int
    place: int  # among the eigenvalues of its block
    order: int  # 1 for the lowest with its label
    components: list[tuple[State, float]]  # the leading one, then the others of 1% or more
    degeneracy: int = 1
    # Of a free ion:
    two_j: int = 0
    g: float | None = None
    primes: int = 0  # how many lower levels have its leading component and J
    major: Sequence[TermSymbol] = ()  # the terms of which it holds 15% or more
    # In a field:
    symmetry: str = ""
    m_weights: Sequence[tuple[int, float]] = ()  # as the `components`, by 2M
    eg: float | None = None
    g_tensor: GTensor | None = None
    gap: float | None = None  # within the doublet that has that g
    # The configuration with the largest share in it, and that share. `ci` leaves it out.
    share: tuple[Configuration, float] = (Configuration(()), 1.0)

    @property
    def configuration(self) -> Configuration:
        return self.share[0]

    @property
    def leading(self) -> State:
        return self.components[0][0]


def level_name(level: SolvedLevel[Repeat], convention: Convention) -> str:
    """That of its leading component, with a prime for each lower level of that name."""
    return FreeLevel(level.leading, level.two_j).name(convention) + "'" * level.primes
