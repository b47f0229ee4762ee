"""The levels that the rows of a table stand for, as functions of the unknowns of a fit."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from irredls.engine.arrays import Array
from irredls.fitting.least_squares import Minimum, solved
from irredls.fitting.outcome import (
    Outcome,
    Residual,
    far_bands,
    poorly_met,
    slight_labels,
    weights_of,
)
from irredls.fitting.pairing import ByLabel, pairing_of
from irredls.fitting.space import Space
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.labelling import field_levels, free_ion_levels
from irredls.hamiltonian.level import level_name
from irredls.syntax.several import short_name
from irredls.values.observed import Observed

_NO_SLOPE = 1e-10  # A derivative below this is rounding.


class PairedLevels:
    """`factor` takes the file's energies to the unit of the values. An `offset` is held."""

    def __init__(
        self,
        space: Space,
        observed: Observed,
        factor: float,
        weighted: bool,
        offset: float | None,
    ) -> None:
        self._space, self._problem = space, (problem := space.problem)
        [self._configuration], hamiltonian = problem.request.configurations, space.hamiltonian
        self._pairing = pairing = pairing_of(observed, hamiltonian, factor)
        self._offset = offset or 0.0
        self.fits_offset = offset is None and not pairing.table.are_bands
        # A level at 0 with no offset only says that the ground level is listed.
        self._counted = np.flatnonzero((pairing.energies != 0) | (self.fits_offset or bool(offset)))
        self._rows = [pairing.seen[place] for place in self._counted]
        self._lines = [row.observation.line for row in self._rows]
        self.observed, self.weights = pairing.energies[self._counted], np.ones(len(self._rows))
        if weighted:
            errors = [row.observation.uncertainty for row in self._rows]
            self.weights = weights_of(errors, self._lines, observed.name) / factor
        self._cut = pairing.cut

    def starts(self) -> Iterator[Array]:
        spacing = float(np.median(np.abs(np.diff(self.observed, prepend=0))))
        for start in self._space.starts(spacing):
            yield np.append(start, 0) if self.fits_offset else start

    def _system(self, numbers: Array) -> Eigensystem:
        return self._space.system(numbers, self._cut)

    def _solve_for_all_levels(self) -> None:
        self._cut = Cut()

    def _paired(self, numbers: Array) -> tuple[Eigensystem, Array]:
        """With the level of each row that counts."""
        while (places := self._pairing.places(system := self._system(numbers))) is None:
            self._solve_for_all_levels()
        return system, places[self._counted]

    def _of_all_levels(self, system: Eigensystem, numbers: Array) -> tuple[Array, Array]:
        """Their energies, and their derivatives by the unknowns."""
        slopes = system.gradient(self._space.directions)
        slopes[np.abs(slopes) < _NO_SLOPE] = 0
        if not self.fits_offset:
            return system.unrounded() + self._offset, slopes
        return system.unrounded() + numbers[-1], np.column_stack([slopes, np.ones(len(slopes))])

    def calculate(self, numbers: Array) -> tuple[Array, Array]:
        system, places = self._paired(numbers)
        energies, slopes = self._of_all_levels(system, numbers)
        return energies[places], slopes[places]

    def _with_best_offset(self, start: Array) -> Array:
        if not self.fits_offset:
            return start
        system, places = self._paired(start)
        return np.append(start[:-1], np.mean(self.observed - system.unrounded()[places]))

    def _fitted(self, start: Array, is_trial: bool = False) -> Minimum:
        """With the pairing as it stands."""
        start = self._with_best_offset(start)
        return solved(self.calculate, start, self.observed, self.weights, is_trial)

    def paired_at_start(self, start: Array) -> Array:
        """Take the pairing that is best there. The offset then begins where it is best."""
        if isinstance(pairing := self._pairing, ByLabel):
            system = self._system(start)
            shifts = pairing.first_shifts(system)
            pairing.take(system, pairing.assigned(system, shifts, pairing.first_width))
        return self._with_best_offset(start)

    def pair_again(self, solution: Minimum) -> bool:
        """Whether a solution, whose first rows are the levels, calls for another pairing."""
        if not isinstance(pairing := self._pairing, ByLabel):
            return False
        system, _ = self._paired(np.array(solution.values))
        offset = solution.values[-1] if self.fits_offset else self._offset
        return pairing.take(system, pairing.assigned(system, offset, 3 * self._rms(solution)))

    def _rms(self, solution: Minimum) -> float:
        residuals = self.observed - solution.calculated[: len(self.observed)]
        span = float(np.abs(self._pairing.energies).max()) or 1.0
        return max(float(np.sqrt(np.mean(residuals**2))), 1e-9 * span)

    @property
    def pairs(self) -> Any:
        """The block and place of each row's level, unless the rows go by their order."""
        return self._pairing.levels

    @pairs.setter
    def pairs(self, levels: Any) -> None:
        self._pairing.levels = levels

    def outcome_of(self, solution: Minimum, row_weights: Array) -> Outcome:
        pairing = self._pairing
        system, places = self._paired(np.array(solution.values))
        names, weights = self._names(system), pairing.weights(system)[self._counted, places]
        residuals = [
            Residual(
                names[place],
                observed,
                calculated,
                row.text,
                round(weight, 10) if row.text else None,
            )
            for row, place, observed, calculated, weight in zip(
                self._rows,
                places.tolist(),
                self.observed.tolist(),
                solution.calculated.tolist(),
                weights.tolist(),
                strict=True,
            )
        ]
        compared = self._lines, self.observed, solution.calculated
        notes = [*pairing.notes, *poorly_met(*compared, row_weights, solution.sigma)]
        if pairing.table.are_bands:
            notes += far_bands(*compared)
        notes += slight_labels(self._lines, weights)
        return Outcome(solution, residuals, notes)

    def _names(self, system: Eigensystem) -> dict[int, str]:
        """Of each level by its place: the symmetry, or else the leading component."""
        problem, convention = self._problem, self._problem.request.convention
        if problem.has_field or not problem.with_j:
            levels = field_levels(system)
            by_energy = [level.symmetry or level.leading.name(convention) for level in levels]
            owners = [level.configuration for level in levels]
        else:
            free = free_ion_levels(system, problem.request.pair_coupling)
            by_energy = [level_name(level, convention) for level in free]
            owners = [level.configuration for level in free]
        if members := problem.values.members:
            pairs = zip(owners, by_energy, strict=True)
            by_energy = [f"{short_name(owner, members)} {name}" for owner, name in pairs]
        return dict(zip(system.order.tolist(), by_energy, strict=True))
