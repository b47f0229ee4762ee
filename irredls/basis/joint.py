"""The states of two configurations over one list of subshells, for operators that join them."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from typing import Any

from irredls.engine.wigner import phase
from irredls.vocabulary.configuration import Configuration, Shell, Subshell
from irredls.vocabulary.determinant import Orbitals, Vector, orbitals_of


def joint_shells(*configurations: Configuration) -> list[Shell]:
    """All but those that are closed in each, by n and then by l."""
    fillings = [configuration.filling for configuration in configurations]
    shells = sorted(set[Shell]().union(*fillings))
    return [s for s in shells if any(filling.get(s) != s.capacity for filling in fillings)]


def distinguishing_subshells(
    member: Configuration, members: Sequence[Configuration]
) -> list[Subshell]:
    """Those of one configuration that are not closed in all."""
    joint = joint_shells(*members)
    return [subshell for subshell in member.occupied if subshell.shell in joint] or [*member.active]


def moves(bra: Configuration, ket: Configuration) -> tuple[list[Shell], list[Shell]]:
    """The shell of each electron that the bra has and the ket has not, and the reverse."""
    after, before = Counter(bra.filling), Counter(ket.filling)
    return sorted((after - before).elements()), sorted((before - after).elements())


def joint_orbitals(joint: Sequence[Shell]) -> Orbitals:
    return orbitals_of([shell.holding(0) for shell in joint])


class Embedding:
    """Takes the determinants of one configuration to those over the `joint` subshells."""

    def __init__(self, configuration: Configuration, joint: Sequence[Shell]) -> None:
        source, target = orbitals_of(configuration.active), joint_orbitals(joint)
        filling = configuration.filling
        self.closed = sum(
            target.mask(place) for place, s in enumerate(joint) if filling.get(s) == s.capacity
        )
        # For each open subshell: its mask, its offset, and its offset among the joint ones.
        self._moves: list[tuple[int, int, int]] = []
        with_odd_filling = []
        for shell, subshell in enumerate(configuration.active):
            if subshell.is_open:
                place = joint.index(subshell.shell)
                self._moves.append(
                    (source.mask(shell), source.offsets[shell], target.offsets[place])
                )
                if subshell.electrons % 2:
                    with_odd_filling.append(place)
        # Two subshells that change places give a sign if both hold an odd number of electrons.
        self.sign = phase(sum(a > b for a, b in combinations(with_odd_filling, 2)))

    def determinant(self, determinant: Any) -> Any:
        """One, or an array of them."""
        moved = self.closed + 0 * determinant
        for mask, offset, new_offset in self._moves:
            moved |= (determinant & mask) >> offset << new_offset
        return moved

    def state(self, vector: Vector) -> Vector:
        return {self.determinant(key): self.sign * factor for key, factor in vector.items()}
