"""The Hamiltonian as a function of the unknowns of a fit."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.hamiltonian.parametric import direction_of
from irredls.hamiltonian.problem import Problem
from irredls.operators.tensor import Parameter
from irredls.symmetry.fields import field_of, strength_of
from irredls.values.unknowns import Unknown

Totals = dict[Parameter, complex]


class Space:
    """`directions` are what one unit of each unknown adds to the parameters that have matrices."""

    def __init__(self, problem: Problem, unknowns: Sequence[Unknown]) -> None:
        [self._configuration], self.problem = problem.request.configurations, problem
        self.start = np.array([unknown.start for unknown in unknowns])
        self.directions = list(map(self._direction, unknowns))
        self._at_start = {key: complex(v) for key, v in problem.totals(self._configuration).items()}
        # The strength of the field that one unit of each adds.
        self.field_sizes = [strength_of(field_of(direction)) for direction in self.directions]
        self.hamiltonian = self._hamiltonian_for_all_values()
        self._latest: tuple[object, Eigensystem] | None = None

    def _direction(self, unknown: Unknown) -> Totals:
        settings, direction = self.problem.settings[self._configuration], Totals()
        for (setting, part), ratio in unknown.ratios():
            for key, share in direction_of(setting, settings).items():
                direction[key] = direction.get(key, 0) + ratio * part * share
        return direction

    def _totals(self, numbers: Array) -> Totals:
        values = self._at_start.copy()
        for direction, start, number in zip(
            self.directions, self.start.tolist(), numbers.tolist(), strict=False
        ):
            for parameter, share in direction.items():
                values[parameter] = values[parameter] - start * share + number * share
        return values

    def _hamiltonian_for_all_values(self) -> IonHamiltonian:
        """Its symmetry is that of a field in which each unknown has moved by some odd amount."""
        problem, size = self.problem, strength_of(field_of(self._at_start)) or 1.0
        steps = [
            (0.3 + 0.1 * (at + 2) ** 0.5) / (per_unit or 1)
            for at, per_unit in enumerate(self.field_sizes)
        ]
        field = field_of(values := self._totals(self.start + size * np.array(steps)))
        symmetry = problem.symmetry_of(self._configuration, field)
        model = problem.model(self._configuration, values)
        hamiltonian = IonHamiltonian(model, symmetry, field, problem.with_j)
        hamiltonian.keep_for_many_values()
        return hamiltonian

    def starts(self, spacing: float) -> Iterator[Array]:
        """At zero a field parameter often has no slope, so it starts a little to either side."""
        start, sizes = self.start.astype(float), self.field_sizes
        at_zero = [place for place, size in enumerate(sizes) if size and not start[place]]
        nudge = 0.05 * (strength_of(field_of(self._at_start)) or spacing)
        for signs in product((1, -1), repeat=min(len(at_zero), 3)):
            for count, place in enumerate(at_zero):
                start[place] = signs[count % 3] * nudge / sizes[place]
            yield start.copy()

    def system(self, numbers: Array, cut: Cut) -> Eigensystem:
        """Any numbers beyond the unknowns are passed over."""
        key = numbers[: len(self.start)].tobytes(), cut
        if self._latest is None or self._latest[0] != key:
            self._latest = key, self.hamiltonian.solve_lowest(self._totals(numbers), cut)
        return self._latest[1]
