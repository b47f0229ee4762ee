"""The Hamiltonian in the blocks that its symmetry leaves, for any values of its parameters."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, product
from typing import Any

import numpy as np

from irredls.engine.wigner import phase, three_j_square, to_float
from irredls.operators.operator import Parameter
from irredls.operators.table import ranks_of
from irredls.spectra.model import Model
from irredls.spectra.symmetry import Array, Columns, Field, Spherical, field_of, real_if_near
from irredls.vocabulary.memo import Memo


@lru_cache(maxsize=64)
def _wigner_eckart(two_js: tuple[int, ...], k: int, q: int) -> Array:
    """(−1)^(J−M) (J k J′; −M q M′) among all |J M⟩."""
    starts = dict(zip(two_js, accumulate((j + 1 for j in two_js), initial=0), strict=False))
    matrix = np.zeros((sum(two_js) + len(two_js),) * 2)
    for j, j2 in product(two_js, repeat=2):
        for m in (
            range(max(-j, 2 * q - j2), min(j, 2 * q + j2) + 1, 2) if abs(j - j2) <= 2 * k else ()
        ):
            value = phase((j - m) // 2) * to_float(
                three_j_square(j, 2 * k, j2, -m, 2 * q, m - 2 * q)
            )
            matrix[starts[j] + (j + m) // 2, starts[j2] + (j2 + m) // 2 - q] = value
    return matrix


class Sector:
    """All levels, or without spin–orbit coupling the terms of one spin, with L in place of J."""

    def __init__(self, model: Model, two_s: int | None) -> None:
        self.model, self.two_s = model, two_s
        self.free = [each for each in model.parameters if each.q is None]
        self.places: dict[int, Array] = {}  # of the multiplets with each 2J
        self._free: dict[int, Array] = {}  # each parameter's matrix among those
        operators = [model.hamiltonian({each: 1}) for each in self.free]
        own_terms = [
            (2 * x.L, 2 * x.L + x.two_s, i) for i, x in enumerate(model.terms) if x.two_s == two_s
        ]
        for key, two_j, term in sorted(own_terms) or [(j, j, -1) for j in model.two_j_values]:
            kept = np.flatnonzero((model.term_of[model.places[two_j]] == term) | (two_s is None))
            self.places[key] = model.places[two_j][kept]
            matrices = [of_j(two_j)[np.ix_(kept, kept)] for of_j in operators]
            self._free[key] = np.reshape(matrices, (len(self.free), len(kept) ** 2))
        self.two_js = tuple(self.places)
        self.starts = dict(
            zip(self.two_js, accumulate(map(len, self.places.values()), initial=0), strict=False)
        )
        self.levels = [(two_j, i) for two_j, own in self.places.items() for i in own.tolist()]
        self.reduced: Memo[Parameter, Array] = Memo(self._reduced)

    def _reduced(self, key: Parameter) -> Array:
        """The reduced matrix of one rank of the field, among the `levels`."""
        model, sparse = self.model, self.model.reduced[key]
        if self.two_s is None:
            ranks = ranks_of(key)
            return np.block(
                [[model.projected(ranks, sparse, a, b) for b in self.two_js] for a in self.two_js]
            )
        place, matrix = np.full(len(model.repeats), -1), np.zeros((len(self.levels),) * 2)
        place[[i for _, i in self.levels]] = np.arange(len(self.levels))
        kept = place[sparse.rows] >= 0
        np.add.at(
            matrix, (place[sparse.rows[kept]], place[sparse.columns[kept]]), sparse.values[kept]
        )
        return matrix

    def free_ion(self, two_j: int, values: Array) -> Array:
        size = len(self.places[two_j])
        matrix: Array = (values @ self._free[two_j]).reshape(size, size)
        return matrix


class Block:
    """Its states are each of some `columns`, in each level that has that J."""

    def __init__(self, sector: Sector, columns: Columns) -> None:
        self.sector, self.columns = sector, columns
        self.degeneracy = columns.partners * (1 + (sector.two_s or 0))
        self.has_kramers_pairs = columns.is_own_partner and sector.two_js[0] % 2 == 1
        self.sizes = [len(sector.places[two_j]) for two_j, _ in columns.states]
        self.levels = np.concatenate(
            [
                sector.starts[j] + np.arange(n)
                for (j, _), n in zip(columns.states, self.sizes, strict=True)
            ]
        )
        self._angular: Memo[tuple[int, int], Array] = Memo(self._between_columns)

    def _between_columns(self, component: tuple[int, int]) -> Array:
        two_js, (k, q) = self.sector.two_js, component
        states = np.array(
            [
                np.concatenate([own if j == two_j else np.zeros(j + 1) for j in two_js])
                for two_j, own in self.columns.states
            ]
        )
        table = _wigner_eckart(two_js, k, abs(q))
        if q < 0:  # ⟨J M|T_−q|J′ M′⟩ follows from T_q with bra and ket exchanged.
            signs = np.concatenate([np.full(j + 1, phase(j // 2)) for j in two_js])
            table = phase(q) * np.outer(signs, signs) * table.T
        between: Array = states.conj() @ table @ states.T
        return between

    def matrix(self, values: Mapping[Parameter, Any], field: Field) -> Array:
        """`values` are those of the free ion. The field's part is reduced × angular."""
        matrix, start = np.zeros((len(self.levels),) * 2), 0
        for key, own in field.items():
            k = len(own) // 2
            present = np.flatnonzero(np.abs(own) > 1e-14 * np.abs(own).max()).tolist()
            if present:
                angular = real_if_near(
                    np.sum([own[i] * self._angular[k, i - k] for i in present], 0)
                )
                addend = angular.repeat(self.sizes, 0).repeat(self.sizes, 1)
                addend *= self.sector.reduced[key].take(self.levels, 0).take(self.levels, 1)
                matrix = matrix + addend
        free = np.array([float(values.get(each, 0).real) for each in self.sector.free])
        of_j = {j: self.sector.free_ion(j, free) for j in {j for j, _ in self.columns.states}}
        for (two_j, _), size in zip(self.columns.states, self.sizes, strict=True):
            matrix[start : start + size, start : start + size] += of_j[two_j]
            start += size
        return matrix


class Blocks:
    """`mixes` tells whether spin and orbit are coupled."""

    def __init__(self, model: Model, symmetry: Spherical, mixes: bool) -> None:
        self.model, self.symmetry = model, symmetry
        spins: Sequence[int | None] = (
            [None] if mixes else sorted({x.two_s for x in model.terms})[::-1]
        )
        self.sectors = [Sector(model, two_s) for two_s in spins]
        self.blocks = [Block(x, own) for x in self.sectors for own in symmetry.columns(x.two_js)]

    def matrices(self, values: Mapping[Parameter, Any]) -> Iterator[Array]:
        field = self.symmetry.averaged(field_of(values))
        return (block.matrix(values, field) for block in self.blocks)
