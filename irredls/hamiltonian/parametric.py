"""Energies and their derivatives for many sets of values, from matrices that are built once."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from irredls.engine.arrays import Array, block_diagonal
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.hamiltonian.level import FreeLevel
from irredls.operators.tensor import Parameter
from irredls.symmetry.fields import field_of
from irredls.values.assignment import Setting
from irredls.vocabulary.errors import FAILED_CHECK, InputError, SolutionError


def direction_of(leader: Setting, settings: Sequence[Setting]) -> dict[Parameter, complex]:
    """What one unit of a setting adds to the parameters with matrices, through its ties too."""
    direction = {parameter: complex(share) for parameter, share in leader.shares.items()}
    for setting in settings:
        if setting.leader and (setting.leader.entry, setting.at) == (leader.entry, leader.at):
            for parameter, share in direction_of(setting, settings).items():
                direction[parameter] = direction.get(parameter, 0) + setting.entry.value * share
    return direction


class Parametric:
    """Values are one number for each of the `free` settings, those that are tied to no other.

    Levels are listed block by block, and within a block by energy. So each keeps its place when
    it crosses a level of another symmetry.
    """

    def __init__(
        self,
        hamiltonian: IonHamiltonian,
        settings: Sequence[Setting],
        rounding: Mapping[Parameter, float],
    ) -> None:
        self.hamiltonian, self._rounding = hamiltonian, rounding
        self.free = [setting for setting in settings if not setting.leader]
        self._directions = [direction_of(setting, settings) for setting in self.free]
        self.defaults = [complex(setting.value) for setting in self.free]
        self.at_defaults = hamiltonian.solve(self.totals(self.defaults))
        hamiltonian.keep_for_many_values()

    def totals(self, values: Sequence[complex]) -> dict[Parameter, complex]:
        totals: dict[Parameter, complex] = {}
        for setting, value, direction in zip(self.free, values, self._directions, strict=True):
            if value.imag and not setting.parameter.q:
                raise InputError(f"{setting.parameter.short_name} must be real")
            for parameter, share in direction.items():
                totals[parameter] = totals.get(parameter, 0) + value * share
        return totals

    def solve(self, values: Sequence[complex], with_vectors: bool = True) -> Eigensystem:
        totals = self.totals(values)
        if not self.hamiltonian.symmetry.keeps(field_of(totals), self._rounding):
            raise InputError(
                "these values lower the symmetry of the defaults; make a Hamiltonian with them"
            )
        # Each level has its place in the result, so the blocks cannot be given up here.
        if system := self.hamiltonian.solve_in_blocks(totals, with_vectors):
            return system
        raise SolutionError(FAILED_CHECK)

    def gradient(self, system: Eigensystem) -> Array:
        """By the real part of each free setting."""
        return system.gradient(self._directions)

    def ascending(self, system: Eigensystem) -> Array:
        """The places of its levels by energy. This is quicker than their rounded order."""
        return np.argsort(system.unrounded(), kind="stable")

    def matrix(self, values: Sequence[complex]) -> Array:
        totals = self.totals(values)
        return block_diagonal(
            [
                block.matrix(block.sector.free_ion(totals), field_of(totals))
                for block in self.hamiltonian.whole_blocks()
            ]
        )

    def states(self) -> Iterator[tuple[FreeLevel, int]]:
        """The rows of the `matrix`, each with its 2M."""
        for block in self.hamiltonian.whole_blocks():
            sector = block.sector
            for two_j, state in block.columns.states:
                for multiplet in sector.multiplets[two_j].tolist():
                    level = sector.model.repeats[multiplet], two_j if sector.two_s is None else None
                    yield FreeLevel(*level), 2 * int(state.argmax()) - two_j
