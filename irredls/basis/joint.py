"""The states of two configurations over one list of subshells, for operators that join them."""

from collections.abc import Sequence
from itertools import combinations

from irredls.engine.wigner import phase
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import Vector, orbitals_of


def filling_of(configuration: Configuration) -> dict[Subshell, int]:
    """The number of electrons in each occupied subshell, by the empty subshell."""
    return {s._replace(electrons=0): s.electrons for s in configuration.occupied}


def by_principal(subshell: Subshell) -> tuple[int, int]:
    """The order of `ci`: by n, and then by l."""
    return subshell.principal or 0, subshell.l


def joint_subshells(first: Configuration, second: Configuration) -> list[Subshell]:
    """All but those that are closed in both."""
    fillings = filling_of(first), filling_of(second)
    subshells = sorted(fillings[0].keys() | fillings[1].keys(), key=by_principal)
    return [s for s in subshells if any(filling.get(s) != s.capacity for filling in fillings)]


class Embedding:
    """Takes the determinants of one configuration to those over the `joint` subshells."""

    def __init__(self, configuration: Configuration, joint: Sequence[Subshell]) -> None:
        source, target = orbitals_of(configuration.active), orbitals_of(joint)
        filling = filling_of(configuration)
        self._closed = sum(
            target.mask(place) for place, s in enumerate(joint) if filling.get(s) == s.capacity
        )
        # For each open subshell: its mask, its offset, and its offset among the joint ones.
        self._moves: list[tuple[int, int, int]] = []
        with_odd_filling = []
        for shell, subshell in enumerate(configuration.active):
            if subshell.is_open:
                place = joint.index(subshell._replace(electrons=0))
                self._moves.append(
                    (source.mask(shell), source.offsets[shell], target.offsets[place])
                )
                if subshell.electrons % 2:
                    with_odd_filling.append(place)
        # Two subshells that change places give a sign if both hold an odd number of electrons.
        self._sign = phase(sum(a > b for a, b in combinations(with_odd_filling, 2)))

    def determinant(self, determinant: int) -> int:
        moved = self._closed
        for mask, offset, new_offset in self._moves:
            moved |= (determinant & mask) >> offset << new_offset
        return moved

    def state(self, vector: Vector) -> Vector:
        return {self.determinant(key): self._sign * factor for key, factor in vector.items()}
