"""The tensors among the multiplets of one or several configurations, as floats."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

import numpy as np

from irredls.basis.basis import Basis
from irredls.engine.arrays import Array
from irredls.engine.few_body import Places
from irredls.engine.wigner import Square, to_float
from irredls.operators.coupled import Coupled, Sparse, identity, summed
from irredls.operators.table import by_tensor, ranks_of, reduced_between
from irredls.operators.tensor import Parameter, Ranks, level_factor
from irredls.planning.selection import repeats_of
from irredls.vocabulary.configuration import Configuration

_NOTHING = Sparse(np.zeros(0, int), np.zeros(0, int), np.zeros(0))

# The levels of one J: its double, and the numbers of their multiplets.
LevelsOfJ = tuple[int, Places]


class Model:
    """Multiplets are numbered in the order of the `basis`. `parameters` are the Hamiltonian's.

    A parameter with no `at` acts in every configuration that has its shells open.
    """

    def __init__(self, basis: Basis, parameters: Iterable[Parameter], from_average: bool) -> None:
        self.basis, self.from_average = basis, from_average
        self._bases = basis.by_configuration()
        self.configurations = list(self._bases)
        self.repeats = repeats_of(basis.parts)
        self.terms = [part.term for part in basis.parts]
        # For each multiplet: the place of its term, and that of its configuration.
        self.term_of = np.repeat(np.arange(len(self.terms)), [part.repeats for part in basis.parts])
        counts = [len(repeats_of(of_member.parts)) for of_member in self._bases.values()]
        self.configuration_of = np.repeat(np.arange(len(counts)), counts)
        self._first = dict(zip(self._bases, np.cumsum([0, *counts]).tolist(), strict=False))
        self.two_j_values = sorted({two_j for term in self.terms for two_j in term.two_j_values})
        self.parameters = list(dict.fromkeys(parameter.without_q for parameter in parameters))
        self._coupled = cache(lambda configuration: Coupled(self._bases[configuration]))
        self._reduced: dict[Parameter, Sparse] = {}
        self._build(self.parameters)

    def interacting(self) -> list[list[Configuration]]:
        """The configurations, in the groups that the Hamiltonian joins."""
        groups = [[configuration] for configuration in self.configurations]
        for parameter in self.parameters:
            first, *others = [g for g in groups if not set(g).isdisjoint(parameter.at)] or [[]]
            for other in others:
                first += other
                groups.remove(other)
        return [sorted(group, key=self.configurations.index) for group in groups]

    def reduced(self, parameter: Parameter) -> Sparse:
        """Of any tensor of the table, between the multiplets. It is built on first use."""
        if parameter not in self._reduced:
            self._build([parameter])
        return self._reduced[parameter]

    def _build(self, parameters: Sequence[Parameter]) -> None:
        pieces = defaultdict(list)
        for configuration, first in self._first.items():
            shells = {subshell.shell for subshell in configuration.active}
            acting = [
                parameter
                for parameter in parameters
                if parameter.at in ((), (configuration,)) and shells.issuperset(parameter.shells)
            ]
            within = self._within(configuration, {p._replace(at=()): None for p in acting})
            for parameter in acting:
                rows, columns, values = within.get(parameter._replace(at=()), _NOTHING)
                pieces[parameter].append(Sparse(first + rows, first + columns, values))
        for parameter in parameters:
            if len(parameter.at) == 2:
                bra, ket = parameter.at
                row, column = self._first[bra], self._first[ket]
                elements = reduced_between(parameter, self._bases[bra], self._bases[ket])
                shifted = [(row + i, column + j, square) for i, j, square in elements]
                pieces[parameter].append(self._with_mirror(shifted))
            columns_of = zip(_NOTHING, *pieces[parameter], strict=True)
            self._reduced[parameter] = Sparse(*map(np.concatenate, columns_of))

    def _within(
        self, configuration: Configuration, parameters: Iterable[Parameter]
    ) -> dict[Parameter, Sparse]:
        """By the places of the multiplets within their configuration."""
        basis, matrices = self._bases[configuration], dict[Parameter, Sparse]()
        for tensor, wanted in by_tensor(parameters).items():
            if floats := tensor.approximate(
                self._coupled(configuration), wanted, self.from_average
            ):
                matrices |= floats
                continue
            listed = defaultdict(list)
            for i, j, parameter, square in tensor.reduced(
                basis, basis.parts, wanted, self.from_average
            ):
                listed[parameter].append((i, j, square))
            first = self._first[configuration]
            matrices |= {key: self._with_mirror(upper, first) for key, upper in listed.items()}
        return matrices

    def _with_mirror(self, elements: Sequence[tuple[int, int, Square]], first: int = 0) -> Sparse:
        """Both triangles, by ⟨j‖T‖i⟩ = (−1)^(L−L′+S−S′) ⟨i‖T‖j⟩. Places count from `first`."""
        rows, columns = (np.array([entry[side] for entry in elements], int) for side in (0, 1))
        values = np.array([to_float(square) for _, _, square in elements])
        L_plus_S = np.array([term.L + term.two_s // 2 for term in self.terms])[self.term_of[first:]]
        mirrored = np.where(rows == columns, 0, (-1.0) ** (L_plus_S[rows] - L_plus_S[columns]))
        return Sparse(np.r_[rows, columns], np.r_[columns, rows], np.r_[values, mirrored * values])

    def among(self, reduced: Sparse, bras: Places, kets: Places) -> Array:
        """The dense matrix between some multiplets."""
        row_of, column_of = np.full((2, len(self.repeats)), -1)
        row_of[bras], column_of[kets] = np.arange(len(bras)), np.arange(len(kets))
        rows, columns = row_of[reduced.rows], column_of[reduced.columns]
        kept = (rows >= 0) & (columns >= 0)
        flat = np.bincount(
            rows[kept] * len(kets) + columns[kept], reduced.values[kept], len(bras) * len(kets)
        )
        return flat.astype(float).reshape(len(bras), len(kets))

    def projected(self, ranks: Ranks, reduced: Sparse, bras: LevelsOfJ, kets: LevelsOfJ) -> Array:
        """From a reduced matrix between multiplets to that between their levels of two J."""
        (two_j, rows), (two_j2, columns) = bras, kets
        if not abs(two_j - two_j2) <= 2 * ranks.total <= two_j + two_j2:
            return np.zeros((len(rows), len(columns)))
        matrix = self.among(reduced, rows, columns)
        i, j = np.nonzero(matrix)
        # The 6j symbol is worked out once for each pair of terms.
        width = len(self.terms)
        pairs = self.term_of[rows[i]] * width + self.term_of[columns[j]]
        factors = np.zeros(width**2)
        for pair in np.flatnonzero(np.bincount(pairs)).tolist():
            bra_term, ket_term = self.terms[pair // width], self.terms[pair % width]
            factors[pair] = to_float(level_factor(ranks, bra_term, two_j, ket_term, two_j2))
        matrix[i, j] *= factors[pairs]
        return matrix

    def between(self, parameter: Parameter, bras: LevelsOfJ, kets: LevelsOfJ) -> Array:
        return self.projected(ranks_of(parameter), self.reduced(parameter), bras, kets)

    def _without_shift(self, parameter: Parameter) -> Sparse:
        """What shifts all levels alike cancels here exactly, and so costs them no digits."""
        reduced = self.reduced(parameter)
        if self.from_average or any(ranks_of(parameter)):
            return reduced
        first = reduced.values[(reduced.rows == 0) & (reduced.columns == 0)].sum()
        return summed([(1, reduced), (-first, identity(len(self.repeats)))])

    def by_ranks(self, values: Mapping[Parameter, float]) -> dict[Ranks, Sparse]:
        """Σ value × reduced matrix, for each set of ranks."""
        addends = defaultdict(list)
        for parameter, value in values.items():
            if value:
                addends[ranks_of(parameter)].append((value, self._without_shift(parameter)))
        return {ranks: summed(matrices) for ranks, matrices in addends.items()}
