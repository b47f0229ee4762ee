"""A configuration's operators as floats: one reduced matrix for each parameter."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from irredls.basis.basis import Basis
from irredls.engine.arrays import Array
from irredls.engine.few_body import Places
from irredls.engine.wigner import to_float
from irredls.operators.coupled import Coupled, Sparse, identity, summed
from irredls.operators.table import by_tensor, ranks_of
from irredls.operators.tensor import Parameter, Ranks, Reduced, level_factor
from irredls.planning.selection import repeats_of
from irredls.vocabulary.memo import Memo


class Multiplets:
    """The multiplets of one configuration, numbered in the order of the rows."""

    def __init__(self, basis: Basis) -> None:
        self.basis, self.configuration = basis, basis.parts[0].configuration
        self.configurations = [self.configuration]
        self.repeats = repeats_of(basis.parts)
        self.terms = [part.term for part in basis.parts]
        # For each multiplet, the place of its term.
        self.term_of = np.repeat(np.arange(len(self.terms)), [part.repeats for part in basis.parts])
        self.two_j_values = sorted({two_j for term in self.terms for two_j in term.two_j_values})
        self.with_j: Memo[int, Places] = Memo(self._with_j)

    def _with_j(self, two_j: int) -> Places:
        """The multiplets that have a level with this J."""
        has_level = np.array([two_j in term.two_j_values for term in self.terms])
        return np.flatnonzero(has_level[self.term_of])

    def projected(
        self,
        ranks: Ranks,
        reduced: Sparse,
        two_j: int,
        two_j2: int,
        kets: "Multiplets | None" = None,
    ) -> Array:
        """From a reduced matrix between multiplets to that between their levels of two J.

        The second J may be that of the `kets` of another configuration.
        """
        kets = kets or self
        rows, columns = self.with_j[two_j], kets.with_j[two_j2]
        if not abs(two_j - two_j2) <= 2 * ranks.total <= two_j + two_j2:
            return np.zeros((len(rows), len(columns)))
        row_of, column_of = np.full(len(self.repeats), -1), np.full(len(kets.repeats), -1)
        row_of[rows], column_of[columns] = np.arange(len(rows)), np.arange(len(columns))
        kept = (row_of[reduced.rows] >= 0) & (column_of[reduced.columns] >= 0)
        bra, ket, values = reduced.rows[kept], reduced.columns[kept], reduced.values[kept]
        # The 6j symbol is worked out once for each pair of terms.
        width = len(kets.terms)
        pairs = self.term_of[bra] * width + kets.term_of[ket]
        factors = np.zeros(len(self.terms) * width)
        for pair in np.flatnonzero(np.bincount(pairs)).tolist():
            bra_term, ket_term = self.terms[pair // width], kets.terms[pair % width]
            factors[pair] = to_float(level_factor(ranks, bra_term, two_j, ket_term, two_j2))
        places = row_of[bra] * len(columns) + column_of[ket]
        flat = np.bincount(places, values * factors[pairs], len(rows) * len(columns))
        return flat.astype(float).reshape(len(rows), len(columns))


class Model(Multiplets):
    def __init__(self, basis: Basis, parameters: Iterable[Parameter], from_average: bool) -> None:
        super().__init__(basis)
        self.from_average = from_average
        self.parameters = list(dict.fromkeys(parameter.without_q for parameter in parameters))
        self.reduced = self._reduced_matrices()

    def _reduced_matrices(self) -> dict[Parameter, Sparse]:
        basis, coupled, matrices = self.basis, Coupled(self.basis), dict[Parameter, Sparse]()
        for operator, wanted in by_tensor(self.parameters).items():
            matrices |= operator.approximate(coupled, wanted, self.from_average) or self.floats(
                operator.reduced(basis, basis.parts, wanted, self.from_average)
            )
        return matrices

    def floats(self, exact: Iterable[Reduced]) -> dict[Parameter, Sparse]:
        """Both triangles, by ⟨j‖T‖i⟩ = (−1)^(L−L′+S−S′) ⟨i‖T‖j⟩."""
        listed = defaultdict(list)
        for row, column, parameter, square in exact:
            listed[parameter].append((row, column, to_float(square)))
        L_plus_S = np.array([term.L + term.two_s // 2 for term in self.terms])[self.term_of]
        matrices = {}
        for parameter, elements in listed.items():
            rows, columns, values = map(np.array, zip(*elements, strict=True))
            signs = (-1.0) ** (L_plus_S[rows] - L_plus_S[columns])
            mirrored = np.where(rows == columns, 0, signs * values)
            matrices[parameter] = Sparse(
                np.r_[rows, columns], np.r_[columns, rows], np.r_[values, mirrored]
            )
        return matrices

    def between(self, parameter: Parameter, two_j: int, two_j2: int) -> Array:
        """One parameter's matrix between the levels of two J."""
        if parameter not in self.reduced:
            return np.zeros((len(self.with_j[two_j]), len(self.with_j[two_j2])))
        return self.projected(ranks_of(parameter), self.reduced[parameter], two_j, two_j2)

    def _without_shift(self, parameter: Parameter) -> Sparse:
        """What shifts all levels alike cancels here exactly, and so costs them no digits."""
        reduced = self.reduced[parameter]
        if self.from_average or any(ranks_of(parameter)):
            return reduced
        first = reduced.values[(reduced.rows == 0) & (reduced.columns == 0)].sum()
        return summed([(1, reduced), (-first, identity(len(self.repeats)))])

    def by_ranks(self, values: Mapping[Parameter, float]) -> dict[Ranks, Sparse]:
        """Σ value × reduced matrix, for each set of ranks."""
        addends = defaultdict(list)
        for parameter, value in values.items():
            if value and parameter in self.reduced:
                addends[ranks_of(parameter)].append((value, self._without_shift(parameter)))
        return {ranks: summed(matrices) for ranks, matrices in addends.items()}
