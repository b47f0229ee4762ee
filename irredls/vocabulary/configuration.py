"""Subshells and the configurations made of them."""

from math import comb
from typing import NamedTuple

from irredls.vocabulary.elements import Ion
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.term import TermSymbol, letter

NOBLE_GASES = ("He", "Ne", "Ar", "Kr", "Xe", "Rn", "Og")


class Shell(NamedTuple):
    """An n and an l, with no occupation. It has n = 0 if none was given."""

    principal: int
    l: int

    @property
    def letter(self) -> str:
        return letter(self.l).lower()

    @property
    def name(self) -> str:
        return f"{self.principal or ''}{self.letter}"

    @property
    def capacity(self) -> int:
        return 4 * self.l + 2

    def holding(self, electrons: int) -> "Subshell":
        return Subshell(self.l, electrons, self.principal or None)


class Subshell(NamedTuple):
    """lⁿ, or with `two_j` the relativistic jⁿ.

    A level of jⁿ has one angular momentum. It is carried as a term with L = 0 and S = J, which
    couples in the same way.
    """

    l: int
    electrons: int
    principal: int | None = None
    two_j: int | None = None
    real: bool = False  # whether its orbitals are the real ones, in the kets of one table

    @property
    def letter(self) -> str:
        return letter(self.l).lower()

    @property
    def shell(self) -> Shell:
        return Shell(self.principal or 0, self.l)

    @property
    def j_sign(self) -> str:
        return "" if self.two_j is None or not self.l else "+" if self.two_j > 2 * self.l else "-"

    @property
    def name(self) -> str:
        return f"{self.principal or ''}{self.letter}{self.j_sign}"

    @property
    def two_l(self) -> int:
        """Twice the angular momentum of its orbitals: l, or j."""
        return 2 * self.l if self.two_j is None else self.two_j

    @property
    def capacity(self) -> int:
        return 4 * self.l + 2 if self.two_j is None else self.two_j + 1

    @property
    def dimension(self) -> int:
        return comb(self.capacity, self.electrons)

    @property
    def is_open(self) -> bool:
        return 0 < self.electrons < self.capacity

    @property
    def has_racah_labels(self) -> bool:
        """Only the f shell has W and U."""
        return self.l == 3 and self.two_j is None

    def split(self, lower: int) -> tuple["Subshell", ...]:
        """Its occupied relativistic subshells, with so many electrons in j = l − ½."""
        both = (lower, 2 * self.l - 1), (self.electrons - lower, 2 * self.l + 1)
        occupied = tuple(self._replace(electrons=n, two_j=two_j) for n, two_j in both if n)
        return occupied or (self._replace(two_j=2 * self.l + 1),)

    @property
    def unpaired(self) -> int:
        """The number of electrons or of holes, whichever is smaller."""
        return min(self.electrons, self.capacity - self.electrons)

    @property
    def max_two_s(self) -> int:
        return self.unpaired * (1 if self.two_j is None else self.capacity - self.unpaired)

    @property
    def max_L(self) -> int:
        counts = ((self.electrons + 1) // 2, self.electrons // 2) if self.two_j is None else ()
        return sum(count * (2 * self.l + 1 - count) for count in counts) // 2

    def __str__(self) -> str:
        return f"{self.name}{self.electrons}"


def core_subshells(gas: str) -> tuple[Subshell, ...]:
    """The closed subshells of a noble gas: the periodic table filled to the end of its period.

    >>> " ".join(map(str, core_subshells("Kr")))
    '1s2 2s2 2p6 3s2 3p6 3d10 4s2 4p6'
    """
    period = NOBLE_GASES.index(gas) + 1
    return tuple(
        Subshell(l, 4 * l + 2, principal)
        for principal in range(1, period + 1)
        for l in range(principal)
        if principal + max(l - 1, 0) <= period
    )


class Parent(NamedTuple):
    """The term that `subshells[start:stop]` must have, and perhaps which of its repeats."""

    start: int
    stop: int
    term: TermSymbol
    repeat: int | None = None


class Configuration(NamedTuple):
    """Subshells in the order in which they were typed, after an optional noble-gas core."""

    subshells: tuple[Subshell, ...]
    core: str | None = None
    parents: tuple[Parent, ...] = ()
    ion: Ion | None = None  # for the heading, if one was named
    lower_j: tuple[int, ...] = ()  # if it is relativistic, each subshell's electrons with j = l − ½
    outer: int = 0  # in pair coupling, where its outer part begins, unless at the last run

    @property
    def plain(self) -> "Configuration":
        return self._replace(lower_j=())

    def written(self, position: int) -> tuple[Subshell, ...]:
        """One of `subshells`, split by j if the configuration is relativistic."""
        subshell = self.subshells[position]
        return subshell.split(self.lower_j[position]) if self.lower_j else (subshell,)

    @property
    def coupled(self) -> tuple[Subshell, ...]:
        """The `active` subshells, split by j if the configuration is relativistic."""
        if not self.lower_j:
            return self.active
        lower = dict(zip(self.subshells, self.lower_j, strict=True))
        return tuple(split for s in self.active for split in s.split(lower.get(s, 2 * s.l)))

    @property
    def occupied(self) -> tuple[Subshell, ...]:
        core = core_subshells(self.core) if self.core else ()
        return tuple(subshell for subshell in core + self.subshells if subshell.electrons)

    @property
    def active(self) -> tuple[Subshell, ...]:
        """The subshells in the kets: the open ones, else the last closed one, else an empty one."""
        open_ones = tuple(subshell for subshell in self.subshells if subshell.is_open)
        return open_ones or self.occupied[-1:] or self.subshells[-1:]

    @property
    def parity(self) -> str:
        total = sum(subshell.l * subshell.electrons for subshell in self.subshells)
        return "odd" if total % 2 else "even"

    @property
    def filling(self) -> dict[Shell, int]:
        """The number of electrons in each occupied shell."""
        return {subshell.shell: subshell.electrons for subshell in self.occupied}

    def subshell(self, shell: Shell) -> Subshell:
        return shell.holding(self.filling.get(shell, 0))

    def only_subshell(self, purpose: str) -> Subshell:
        """The one active subshell, for what is defined on no more."""
        if len(self.active) > 1:
            raise InputError(f"{purpose} takes one open subshell; {self} has {len(self.active)}")
        return self.active[0]

    def free_subshell(self, purpose: str) -> Subshell:
        """The one active subshell, for what concerns all of its states."""
        if self.parents:
            raise InputError(f"{purpose} takes a whole subshell; leave the parent out of {self}")
        return self.only_subshell(purpose)

    def parents_after(self, position: int) -> list[tuple[Parent, str]]:
        """The parents that are written after a subshell, each with the parity of its run."""
        return [
            (parent, Configuration(self.subshells[parent.start : parent.stop]).parity)
            for parent in self.parents
            if parent.stop == position + 1
        ]

    def __str__(self) -> str:
        """The `configuration` column, which parses back to the same subshells and parents."""
        words = [f"[{self.core}]"] if self.core else []
        for position in range(len(self.subshells)):
            parents = (
                f"({parent.term.symbol()}{'*' if parity == 'odd' else ''}{parent.repeat or ''})"
                for parent, parity in self.parents_after(position)
            )
            words.append(" ".join(map(str, self.written(position))) + "".join(parents))
        return " ".join(words)
