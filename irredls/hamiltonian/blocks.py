"""The Hamiltonian in the blocks that its symmetry leaves, for any values of its parameters.

By the Wigner–Eckart theorem a field's matrix is a reduced matrix between levels, which a `Sector`
holds, times an angular one between states |J M⟩, which a `Block` holds.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, groupby, product
from typing import NamedTuple

import numpy as np

from irredls.engine.arrays import Array, real_if_near, real_product
from irredls.hamiltonian.sector import Sector
from irredls.operators.tensor import Parameter
from irredls.symmetry.angular import (
    AngularState,
    Columns,
    time_reversed,
    unit_states,
    wigner_eckart_matrix,
)
from irredls.symmetry.fields import Field
from irredls.vocabulary.memo import Memo


class _Group(NamedTuple):
    """The states of a block that have one J: each angular state, in each level."""

    two_j: int
    angular: slice
    states: slice
    shape: tuple[int, int]  # the numbers of angular states and of levels


class Block:
    """The states that a field can mix: some angular states, in each level that has their J."""

    def __init__(self, sector: Sector, columns: Columns) -> None:
        self.sector, self.columns = sector, columns
        self.stride = 2 if columns.has_pairs else 1  # how often each eigenvalue comes
        self.states_in_level = columns.partners * (2 if columns.is_doubled else 1)
        self.degeneracy = self.states_in_level * (1 + (sector.two_s or 0))
        self.groups: list[_Group] = []
        self.size = angular_count = 0
        for two_j, states in groupby(columns.states, lambda state: state[0]):
            shape = len(list(states)), len(sector.multiplets[two_j])
            angular = slice(angular_count, angular_count := angular_count + shape[0])
            states_of_j = slice(self.size, self.size + shape[0] * shape[1])
            self.groups.append(_Group(two_j, angular, states_of_j, shape))
            self.size = states_of_j.stop
        self._components: Memo[tuple[int, int], Array] = Memo(self._component)

    @cached_property
    def label(self) -> str:
        """Mulliken's with its spin, or Bethe's. It is empty in a field with no known group."""
        irrep, two_s = self.columns.representation, self.sector.two_s
        if irrep is None:
            return ""
        name = irrep.name(with_spin=two_s is None, is_odd=self.sector.parity == "odd")
        return name if two_s is None else f"{two_s + 1}{name}"

    def spread_over_m(self, vectors: Array) -> Iterator[tuple[int, Array]]:
        """For each 2J, the vectors by rotated partner, M, level and vector."""
        for group in self.groups:
            angular = np.array(
                [[state for _, state in states[group.angular]] for states in self._partners]
            )
            by_state = vectors[group.states].reshape(*group.shape, vectors.shape[1])
            yield group.two_j, np.tensordot(real_if_near(angular), by_state, (1, 0))

    def every_state(self, vectors: Array) -> Array:
        """All states of the levels of these vectors, by state of the `whole`, level and partner."""
        whole = whole_block(self.sector)
        states = np.zeros((whole.size, vectors.shape[1], self.states_in_level), complex)
        place_of = {group.two_j: group.states for group in whole.groups}
        for two_j, spread in self.spread_over_m(vectors):
            if self.columns.is_doubled:
                mirrored = time_reversed([two_j], spread.swapaxes(0, 1)).swapaxes(0, 1)
                spread = np.concatenate([spread, mirrored])
            of_j = states[place_of[two_j]]
            of_j[:] = np.moveaxis(spread, 0, -1).reshape(of_j.shape)
        return states

    def overlaps(self, vectors: Array, states: Array) -> Array:
        """⟨i|state⟩ for `every_state` i of these vectors' levels, by level and then partner."""
        place_of = {group.two_j: group.states for group in whole_block(self.sector).groups}
        found = []
        for is_reversed, partner in product(range(1 + self.columns.is_doubled), self._partners):
            of_partner = np.zeros((self.size, states.shape[1]), complex)
            for group in self.groups:
                angular = np.array([state for _, state in partner[group.angular]]).T
                angular = time_reversed([group.two_j], angular) if is_reversed else angular
                by_m = states[place_of[group.two_j]].reshape(group.two_j + 1, -1)
                of_partner[group.states] = (angular.conj().T @ by_m).reshape(
                    of_partner[group.states].shape
                )
            bras = vectors.T if is_reversed else vectors.conj().T
            found.append(
                bras @ of_partner if np.iscomplexobj(bras) else real_product(bras, of_partner)
            )
        return np.stack(found, axis=1).reshape(len(found) * vectors.shape[1], states.shape[1])

    def time_reversed(self, vector: Array) -> Array:
        """In a block that holds both states of each Kramers pair."""
        turn = self.in_all_m.conj() @ time_reversed(self.sector.two_js, self.in_all_m.T)
        return np.concatenate(
            [
                (turn[g.angular, g.angular] @ vector[g.states].reshape(g.shape).conj()).ravel()
                for g in self.groups
            ]
        )

    @cached_property
    def levels(self) -> Array:
        """For each state, the number of its level in the sector."""
        numbers = np.arange(len(self.sector.levels))
        return np.concatenate(
            [np.tile(numbers[self.sector.levels_of[g.two_j]], g.shape[0]) for g in self.groups]
        )

    @cached_property
    def angular_states(self) -> Array:
        """For each state, the number of its angular state."""
        counts = [group.shape[1] for group in self.groups for _ in range(group.shape[0])]
        return np.repeat(np.arange(len(counts)), counts)

    def _over_all_m(self, states: Sequence[AngularState]) -> Array:
        two_js = self.sector.two_js
        first_of = dict(zip(two_js, accumulate((j + 1 for j in two_js), initial=0), strict=False))
        kind = np.result_type(*{state.dtype for _, state in states})
        rows = np.zeros((len(states), sum(two_js) + len(two_js)), kind)
        for row, (two_j, state) in zip(rows, states, strict=True):
            row[first_of[two_j] : first_of[two_j] + two_j + 1] = state
        return rows

    @cached_property
    def in_all_m(self) -> Array:
        """The angular states as rows over all |J M⟩ of the sector."""
        return self._over_all_m(self.columns.states)

    @cached_property
    def _partners(self) -> list[list[AngularState]]:
        return self.columns.turned() if self.columns.turned else [self.columns.states]

    @cached_property
    def partners_in_all_m(self) -> list[Array]:
        """The same for each rotated partner."""
        return list(map(self._over_all_m, self._partners))

    def _component(self, k_and_q: tuple[int, int]) -> Array:
        symbols = wigner_eckart_matrix(self.sector.two_js, *k_and_q)
        matrix: Array = self.in_all_m.conj() @ symbols @ self.in_all_m.T
        return matrix

    def angular(self, field: Field) -> Iterator[tuple[Parameter, Array]]:
        """Σ_q B_q (−1)^(J−M) (J k J′; −M q M′) for each tensor that is not zero."""
        for key, components in field.items():
            k, sizes = len(components) // 2, np.abs(components)
            addends = [
                components[k + q] * self._components[k, q]
                for q in (np.flatnonzero(sizes > 1e-14 * sizes.max()) - k).tolist()
            ]
            if addends and self.sector.feels(key):
                yield key, real_if_near(np.sum(addends, axis=0))

    def matrix(self, free_ion: Mapping[int, Array] | None, field: Field) -> Array:
        """`free_ion` is what its sector gives, if it is to count."""
        tensors = [(self.sector.reduced[key], angular) for key, angular in self.angular(field)]
        matrix = np.zeros((self.size, self.size), np.result_type(float, *(a for _, a in tensors)))
        for group in self.groups:
            rows = matrix[group.states].reshape(*group.shape, self.size)
            for reduced, angular in tensors:
                between_levels = reduced[self.sector.levels_of[group.two_j]].take(self.levels, 1)
                rows += (
                    angular[group.angular].take(self.angular_states, 1)[:, None] * between_levels
                )
            if free_ion is not None:
                count = group.shape[1]
                for start in range(group.states.start, group.states.stop, count):
                    matrix[start : start + count, start : start + count] += free_ion[group.two_j]
        return matrix

    def apply(self, tensors: list[tuple[Array, Array]], vectors: Array) -> Array:
        """A field times columns of states, with no matrix built. Its `tensors` are pairs of a
        reduced and an `angular` matrix."""
        levels_of, count = self.sector.levels_of, vectors.shape[1]
        kind = np.result_type(vectors, *(angular for _, angular in tensors))
        result = np.zeros((self.size, count), kind)
        for (reduced, angular), ket, row in product(tensors, self.groups, self.groups):
            if (between_states := angular[row.angular, ket.angular]).any():
                between_levels = reduced[levels_of[row.two_j], levels_of[ket.two_j]]
                moved = real_product(between_levels, vectors[ket.states].reshape(*ket.shape, count))
                turned = between_states @ moved.reshape(ket.shape[0], row.shape[1] * count)
                result[row.states] += turned.reshape(row.shape[0] * row.shape[1], count)
        return result


@lru_cache(maxsize=8)
def whole_block(sector: Sector) -> Block:
    """The one with every M of every level."""
    highest = max(sector.two_js)
    return Block(sector, Columns(unit_states(sector.two_js, range(-highest, highest + 1, 2))))
