"""The checked levels of an atom or ion, and the elements of any tensor between them."""

from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from irredls.engine.arrays import Array, real_product
from irredls.hamiltonian.blocks import Block, whole_block
from irredls.hamiltonian.eigenpairs import BlockSolution, Eigenpairs
from irredls.hamiltonian.lowest import BlockOperator, solved_outside
from irredls.hamiltonian.sector import Sector
from irredls.operators.table import ranks_of
from irredls.operators.tensor import Parameter
from irredls.symmetry.angular import wigner_eckart_matrix
from irredls.symmetry.axial import Symmetry

Totals = Mapping[Parameter, Any]  # the value of each parameter that has a matrix
TensorSum = Mapping[Parameter, float]  # tensors of one rank with their factors, as L + g_e S

# The coefficients of V₋₁, V₀ and V₁ in V_x, V_y and V_z.
_CARTESIAN = np.array([[1, 0, -1], [1j, 0, 1j], [0, np.sqrt(2), 0]]) / np.sqrt(2)


def cartesian(spherical: Array) -> Array:
    """The first axis goes from q = −1, 0, 1 to x, y, z."""
    return np.tensordot(_CARTESIAN, spherical, 1)


class SolvedHamiltonian(Protocol):
    """What an `Eigensystem` needs of its Hamiltonian."""

    blocks: list[Block]
    symmetry: Symmetry
    from_lowest: bool

    def derivative(self, direction: Totals) -> Iterable[Any]: ...

    def on_whole(self, sector: Sector, values: Totals) -> BlockOperator: ...


class States(NamedTuple):
    """Every state of some levels of one sector."""

    sector: Sector
    columns: Array  # by state |J M⟩ of a free level, and by eigenstate
    levels: Array  # the number of the level of each

    def only(self, is_kept: Array) -> "States":
        return States(self.sector, self.columns[:, is_kept], self.levels[is_kept])


class Eigensystem(BlockSolution):
    """Levels are numbered block by block. Each stands for all the states that symmetry joins."""

    def __init__(
        self,
        hamiltonian: SolvedHamiltonian,
        totals: Totals,
        solutions: Iterable[Eigenpairs],
        scale: float,
    ) -> None:
        self.blocks, self.symmetry = hamiltonian.blocks, hamiltonian.symmetry
        strides = [block.stride for block in self.blocks]
        super().__init__(solutions, strides, hamiltonian.from_lowest, scale=scale)
        self.sectors = list(dict.fromkeys(block.sector for block in self.blocks))
        self.model = self.sectors[0].model
        self.first_numbers = np.cumsum([0, *map(len, self.values)])  # of the levels of each block
        self._hamiltonian, self._totals = hamiltonian, totals
        self._between = cache(Sector.between)

    @cached_property
    def level_energies(self) -> Array:
        """By the numbers of the levels."""
        return np.concatenate(self.energies)

    def gradient(self, directions: Iterable[Totals]) -> Array:
        """The derivative of each level along each direction in the space of values."""
        return self.slopes(map(self._hamiltonian.derivative, directions))

    def _reduced(
        self, tensor: TensorSum, bras: Sector, two_j: int, kets: Sector, two_j2: int
    ) -> Array:
        addends = (
            factor * self._between(bras, parameter, two_j, kets, two_j2)
            for parameter, factor in tensor.items()
        )
        return np.asarray(sum(addends))

    def reduced_elements(self, tensor: TensorSum, bra: int, ket: int) -> Array:
        """⟨a‖T‖b⟩ between the levels of two blocks of a free ion."""
        sides = [(self.blocks[at].sector, self.blocks[at].groups[0].two_j) for at in (bra, ket)]
        if abs(sides[0][1] - sides[1][1]) > 2 * rank_of(tensor):
            return np.zeros((len(self.values[bra]), len(self.values[ket])))
        matrix = self._reduced(tensor, *sides[0], *sides[1])
        return np.asarray(self.vectors[bra].T @ matrix @ self.vectors[ket])

    def _blocks_of(self, sector: Sector) -> list[int]:
        return [number for number, block in enumerate(self.blocks) if block.sector is sector]

    def states(self, sector: Sector, is_wanted: Array | None = None) -> States:
        """Of its levels, or of those that are wanted."""
        columns, levels = [], []
        for number in self._blocks_of(sector):
            numbers = np.arange(*self.first_numbers[number : number + 2])
            kept = np.ones(len(numbers), bool) if is_wanted is None else is_wanted[numbers]
            every = self.blocks[number].every_state(self.vectors[number][:, kept])
            columns.append(every.reshape(len(every), every.shape[1] * every.shape[2]))
            levels.append(np.repeat(numbers[kept], every.shape[2]))
        return States(sector, np.hstack(columns), np.concatenate(levels))

    def applied(self, tensor: TensorSum, kets: States, bras: Sector) -> Array:
        """T_q|ket⟩ by the Wigner–Eckart theorem: by q from −k up, state of `bras`, and ket."""
        k, count = rank_of(tensor), len(kets.levels)
        images = np.zeros((2 * k + 1, whole_block(bras).size, count), complex)
        for row in whole_block(bras).groups:
            for group in whole_block(kets.sector).groups:
                if abs(row.two_j - group.two_j) > 2 * k or not kets.columns[group.states].any():
                    continue
                reduced = self._reduced(tensor, bras, row.two_j, kets.sector, group.two_j)
                moved = real_product(
                    reduced, kets.columns[group.states].reshape(*group.shape, count)
                )
                turned = _symbols(row.two_j, k, group.two_j) @ moved.reshape(len(moved), -1)
                images[:, row.states] += turned.reshape(images[:, row.states].shape)
        return images

    def elements(
        self, tensor: TensorSum, kets: States, bras: Sector | None = None
    ) -> tuple[Array, Array]:
        """⟨i|T_q|ket⟩ by q, i and ket, for every state i of a sector; and the level of each i."""
        images = self.applied(tensor, kets, bras or kets.sector)
        found, levels = [], []
        for number in self._blocks_of(bras or kets.sector):
            block = self.blocks[number]
            found.append([block.overlaps(self.vectors[number], image) for image in images])
            numbers = np.arange(*self.first_numbers[number : number + 2])
            levels.append(np.repeat(numbers, block.states_in_level))
        return np.concatenate(found, axis=1), np.concatenate(levels)

    def elements_in_pairs(self, tensor: TensorSum, states: States) -> Array:
        """⟨i|T_q|j⟩ within each two states that follow each other, by q, pair, i and j."""
        pairs = states.columns.reshape(len(states.columns), -1, 2)
        images = self.applied(tensor, states, states.sector).reshape(-1, *pairs.shape)
        return np.asarray(np.einsum("spi,qspj->qpij", pairs.conj(), images))

    def whole_operator(self, sector: Sector) -> BlockOperator:
        """H on the columns of `States`. Its energies are not measured from the `zero`."""
        return self._hamiltonian.on_whole(sector, self._totals)

    def responses(self, images: Array, kets: States, least_gap: float) -> Array:
        """Σ |j⟩⟨j|image⟩/(E_j − E_ket) over the states j that were not solved for.

        `images` is as `applied` gives it. No such state lies within `least_gap` of a ket.
        """
        blocks = self._blocks_of(kets.sector)
        if all(
            len(self.values[at]) * self.blocks[at].stride >= self.blocks[at].size for at in blocks
        ):
            return np.zeros_like(images)
        operator = self.whole_operator(kets.sector)
        energies = np.tile(np.concatenate(self.values)[kets.levels], len(images))
        known = self.states(kets.sector).columns
        found = solved_outside(operator, known, np.hstack(list(images)), energies, least_gap)
        return np.array(np.hsplit(found, len(images)))


def rank_of(tensor: TensorSum) -> int:
    return ranks_of(next(iter(tensor))).total


@cache
def _symbols(two_j: int, k: int, two_j2: int) -> Array:
    """(−1)^(J−M) (J k J′; −M q M′) by q, M and M′."""
    two_js = tuple(sorted({two_j, two_j2}))
    rows = slice(two_j + 1) if two_j <= two_j2 else slice(two_j2 + 1, None)
    columns = slice(two_j2 + 1) if two_j2 <= two_j else slice(two_j + 1, None)
    return np.array([wigner_eckart_matrix(two_js, k, q)[rows, columns] for q in range(-k, k + 1)])
