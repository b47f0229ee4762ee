"""The names of levels in pair coupling, where a core (L₁, S₁) meets an outer part (L₂, S₂).

    jK    ((L₁ S₁) J₁, L₂) K, S₂      term 2[5/2], which is 2S₂ + 1 and K
    LK    ((L₁ L₂) L, S₁) K, S₂       the same
    J1J2  (L₁ S₁) J₁, (L₂ S₂) J₂      term (7/2,3)

R. D. Cowan, The Theory of Atomic Structure and Spectra (1981).
"""

from typing import NamedTuple

from irredls.vocabulary.labels import Genealogy, Step, step_text
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention, TermSymbol, letter
from irredls.vocabulary.tree import Node

PAIR_COUPLINGS = ("jK", "LK", "J1J2")


class PairLabel(NamedTuple):
    """All that names one level. Momenta are doubled."""

    coupling: str
    core: tuple[Step, ...]  # the term of each of its runs; the last is (L₁, S₁)
    outer: tuple[Step, ...]
    first: int  # J₁, or in LK coupling L
    second: int  # K, or in J1J2 coupling J₂
    two_j: int
    number: int = 1  # its index among the levels of one term and J
    has_twin: bool = False  # whether another of those has the same `first`

    @property
    def term(self) -> str:
        if self.coupling == "J1J2":
            return f"({half(self.first)},{half(self.second)})"
        return f"{self.outer[-1].term.two_s + 1}[{half(self.second)}]"

    @property
    def genealogy(self) -> Genealogy:
        """Its parents, with its J carried as a spin in place of a total term."""
        branches = self.core[-1].node, self.outer[-1].node
        whole = Node(branches[0].subshells + branches[1].subshells, 0, branches)
        return Genealogy((*self.core, *self.outer, Step(whole, TermSymbol.of_j(self.two_j))))

    def prefix(self, convention: Convention) -> str:
        """What the term leaves out: J₁, or the letter of L."""
        if self.coupling == "LK":
            return letter(self.first // 2, convention)
        return str(half(self.first)) if self.coupling == "jK" else ""

    def name(self, convention: Convention) -> str:
        """Such as (3/2)2[5/2], with the index where even that does not tell it apart."""
        prefix = f"({text})" if (text := self.prefix(convention)) else ""
        return prefix + self.term + (f"({self.number})" if self.has_twin else "")

    def steps(self) -> list[tuple[Step, int | None]]:
        """The terms of the core and of the outer part, each with its 2J if it has one."""
        core_j = None if self.coupling == "LK" else self.first
        outer_j = self.second if self.coupling == "J1J2" else None
        return [
            *((step, None) for step in self.core[:-1]),
            (self.core[-1], core_j),
            *((step, None) for step in self.outer[:-1]),
            (self.outer[-1], outer_j),
        ]

    def labels(self, convention: Convention) -> str:
        """The `labels` column: 2p5(2P_3/2) 3p1(2P), or 2p2(3P) 4f1(2F) G."""
        words = [step_text(step, convention, two_j) for step, two_j in self.steps()]
        return " ".join([*words, self.prefix(convention)] if self.coupling == "LK" else words)


class PairChoice(NamedTuple):
    """What a --term, or a configuration's marks, ask for. `None` leaves a momentum open."""

    text: str = ""
    first: int | None = None
    second: int | None = None
    multiplicity: int | None = None  # 2S₂ + 1
    two_j: int | None = None
    number: int | None = None
    parity: str | None = None

    def fits(self, label: PairLabel) -> bool:
        return (
            self.first in (None, label.first)
            and self.second in (None, label.second)
            and self.multiplicity in (None, label.outer[-1].term.two_s + 1)
            and self.two_j in (None, label.two_j)
            and self.number in (None, label.number)
        )
