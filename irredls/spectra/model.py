"""A configuration's operators as floats: one reduced matrix for each parameter."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from irredls.basis.basis import Basis
from irredls.engine.few_body import Places
from irredls.engine.wigner import to_float
from irredls.operators.coupled import Coupled, Sparse, identity, summed
from irredls.operators.densities import Floats
from irredls.operators.operator import Parameter, Ranks, Reduced, level_factor
from irredls.operators.table import by_operator, ranks_of
from irredls.planning.selection import repeats_of
from irredls.vocabulary.memo import Memo


class Model:
    """`basis` holds every term of one configuration."""

    def __init__(self, basis: Basis, parameters: Iterable[Parameter], from_average: bool) -> None:
        self.basis, self.from_average = basis, from_average
        self.configuration, self.repeats = basis.parts[0].configuration, repeats_of(basis.parts)
        self.terms = [part.term for part in basis.parts]
        self.term_of = np.repeat(np.arange(len(self.terms)), [x.repeats for x in basis.parts])
        self.two_j_values = sorted({two_j for term in self.terms for two_j in term.two_j_values})
        self.places: Memo[int, Places] = Memo(  # of the multiplets that have a J
            lambda two_j: np.flatnonzero(
                np.array([two_j in term.two_j_values for term in self.terms])[self.term_of]
            )
        )
        # The components of a field's rank share one reduced matrix.
        self.parameters = list(dict.fromkeys(x._replace(q=0) if x.q else x for x in parameters))
        self.reduced: dict[Parameter, Sparse] = {}
        coupled = Coupled(basis)
        for operator, own in by_operator(self.parameters).items():
            self.reduced |= operator.approximate(coupled, own, from_average) or self.floats(
                operator.reduced(basis, basis.parts, own, from_average)
            )

    def floats(self, exact: Iterable[Reduced]) -> dict[Parameter, Sparse]:
        """Both triangles, by ⟨j‖T‖i⟩ = (−1)^(L−L′+S−S′) ⟨i‖T‖j⟩."""
        listed = defaultdict(list)
        for i, j, parameter, square in exact:
            listed[parameter].append((i, j, to_float(square)))
        sums = np.array([term.L + term.two_s // 2 for term in self.terms])[self.term_of]
        found = {}
        for parameter, elements in listed.items():
            rows, columns, values = map(np.array, zip(*elements, strict=True))
            mirrored = values * (rows != columns) * (-1.0) ** (sums[rows] - sums[columns])
            found[parameter] = Sparse(
                np.r_[rows, columns], np.r_[columns, rows], np.r_[values, mirrored]
            )
        return found

    def projected(self, ranks: Ranks, reduced: Sparse, two_j: int, two_j2: int) -> Floats:
        """The matrix between the levels of two J."""
        bras, kets, count = self.places[two_j], self.places[two_j2], len(self.terms)
        if not abs(two_j - two_j2) <= 2 * ranks.total <= two_j + two_j2:
            return np.zeros((len(bras), len(kets)))
        row, column = np.full((2, len(self.repeats)), -1)
        row[bras], column[kets] = np.arange(len(bras)), np.arange(len(kets))
        kept = (row[reduced.rows] >= 0) & (column[reduced.columns] >= 0)
        i, j, values = (each[kept] for each in reduced)
        pairs, factors = self.term_of[i] * count + self.term_of[j], np.zeros(count * count)
        for pair in np.flatnonzero(np.bincount(pairs)).tolist():
            bra, ket = self.terms[pair // count], self.terms[pair % count]
            factors[pair] = to_float(level_factor(ranks, bra, two_j, ket, two_j2))
        flat = np.bincount(
            row[i] * len(kets) + column[j], values * factors[pairs], len(bras) * len(kets)
        )
        return flat.astype(float).reshape(len(bras), len(kets))

    def _measured(self, parameter: Parameter) -> Sparse:
        """What shifts all levels alike cancels here exactly, and so costs them no digits."""
        reduced = self.reduced[parameter]
        if self.from_average or any(ranks_of(parameter)):
            return reduced
        first = reduced.values[(reduced.rows == 0) & (reduced.columns == 0)].sum()
        return summed([(1, reduced), (-first, identity(len(self.repeats)))])

    def hamiltonian(self, values: Mapping[Parameter, float]) -> Callable[[int], Floats]:
        """From 2J to the matrix among its levels."""
        addends = defaultdict(list)
        for parameter in (each for each in values if each in self.reduced):
            addends[ranks_of(parameter)].append((values[parameter], self._measured(parameter)))
        sums = {ranks: summed(own) for ranks, own in addends.items()}
        return lambda two_j: sum(
            (self.projected(ranks, own, two_j, two_j) for ranks, own in sums.items()),
            np.zeros((len(self.places[two_j]),) * 2),
        )
