"""The levels that a Hamiltonian can mix, whatever its field, and its matrices among them."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from irredls.basis.pairs import pair_basis
from irredls.engine.arrays import Array
from irredls.engine.wigner import to_float
from irredls.hamiltonian.model import Model
from irredls.operators.table import ranks_of
from irredls.operators.tensor import Parameter
from irredls.planning.selection import Repeat
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.tree import coupling_tree


class Recoupled(NamedTuple):
    """The levels of one J in a pair coupling."""

    names: list[Repeat]
    overlaps: Array  # ⟨LSJ level|pair-coupled level⟩


class Sector:
    """The levels of some configurations that interact. Without spin–orbit coupling they are the
    terms of one spin, with L in place of J."""

    def __init__(
        self, model: Model, configurations: Sequence[Configuration], two_s: int | None
    ) -> None:
        self.model, self.configurations, self.two_s = model, configurations, two_s
        self.parity = configurations[0].parity
        momenta = [
            (part.term.two_j_values if two_s is None else [2 * part.term.L])
            if part.configuration in configurations and two_s in (None, part.term.two_s)
            else ()
            for part in model.basis.parts
        ]
        self.two_js = tuple(
            j
            for j in sorted(set[int]().union(*momenta))
            if two_s is not None or j in model.two_j_values
        )
        # For each 2J, the multiplets that have it.
        self.multiplets = {
            two_j: np.flatnonzero(
                np.array([two_j in of_term for of_term in momenta])[model.term_of]
            )
            for two_j in self.two_js
        }
        # Levels are numbered by J, and then by their multiplets.
        self.levels = [(two_j, i) for two_j in self.two_js for i in self.multiplets[two_j].tolist()]
        ends = accumulate(map(len, self.multiplets.values()))
        self.levels_of = {
            two_j: slice(end - len(self.multiplets[two_j]), end)
            for two_j, end in zip(self.two_js, ends, strict=True)
        }
        self.reduced: Memo[Parameter, Array] = Memo(self._reduced)
        self.recoupled = cache(self._recoupled)
        self._scalars = [
            key for key in model.parameters if not ranks_of(key).total and self.feels(key)
        ]
        self._kept: dict[int, Array] = {}

    def feels(self, parameter: Parameter) -> bool:
        return not parameter.at or parameter.at[0] in self.configurations

    def between(self, parameter: Parameter, two_j: int, kets: "Sector", two_j2: int) -> Array:
        """A tensor's reduced matrix between its levels of one J and those of another sector.

        Among terms, only what leaves the spin alone has one.
        """
        rows, columns = self.multiplets[two_j], kets.multiplets[two_j2]
        if self.two_s is None:
            return self.model.between(parameter, (two_j, rows), (two_j2, columns))
        if ranks_of(parameter).spin:
            return np.zeros((len(rows), len(columns)))
        return self.model.among(self.model.reduced(parameter), rows, columns)

    def _reduced(self, key: Parameter) -> Array:
        """The reduced matrix of one tensor of the field, among the `levels`."""
        return np.block([[self.between(key, a, self, b) for b in self.two_js] for a in self.two_js])

    def keep_matrices(self) -> None:
        """Keep each parameter's own, which pays where many sets of values are to come."""
        units = [self.free_ion({parameter: 1}) for parameter in self._scalars]
        for two_j, multiplets in self.multiplets.items():
            shape = len(units), len(multiplets), len(multiplets)
            self._kept[two_j] = np.reshape([unit[two_j] for unit in units], shape)

    def free_ion(self, values: Mapping[Parameter, Any]) -> Mapping[int, Array]:
        """For each 2J, the matrix of the scalar operators among its levels."""
        scalars = {key: float(values.get(key, 0).real) for key in self._scalars}
        if len(self._kept) == len(self.two_js):
            numbers = np.array(list(scalars.values()))
            return {two_j: kept.T @ numbers for two_j, kept in self._kept.items()}
        sums = self.model.by_ranks(scalars)

        def of_j(two_j: int) -> Array:
            multiplets = self.multiplets[two_j]
            matrix, levels = np.zeros((len(multiplets),) * 2), (two_j, multiplets)
            for ranks, reduced in sums.items():
                if self.two_s is None:
                    matrix += self.model.projected(ranks, reduced, levels, levels)
                else:
                    matrix += self.model.among(reduced, multiplets, multiplets)
            return matrix

        return Memo(of_j)

    def _recoupled(self, coupling: str, two_j: int) -> Recoupled:
        """A configuration with one open subshell stays in LSJ coupling, as in NIST's tables."""
        model, multiplets = self.model, self.multiplets[two_j].tolist()
        names, overlaps = [model.repeats[i] for i in multiplets], np.eye(len(multiplets))
        for configuration in self.configurations:
            belongs = model.configuration_of == model.configurations.index(configuration)
            rows = np.flatnonzero(belongs[multiplets]).tolist()
            if rows and coupling_tree(configuration).branches:
                pairs, first = pair_basis(configuration, coupling), int(belongs.argmax())
                row_of = {multiplets[row] - first: row for row in rows}
                for column, (label, sums) in zip(rows, pairs.by_j[two_j], strict=True):
                    names[column], overlaps[column, column] = pairs.as_repeat(label), 0
                    for place, square in sums:
                        overlaps[row_of[place], column] = to_float(square)
        return Recoupled(names, overlaps)
