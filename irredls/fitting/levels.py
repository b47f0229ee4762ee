"""Fit parameters to observed levels."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from irredls.engine.arrays import Array
from irredls.fitting.least_squares import Minimum, best_of, solved
from irredls.fitting.outcome import (
    Outcome,
    Residual,
    check_count,
    far_bands,
    in_lines,
    poorly_met,
    weights_of,
)
from irredls.fitting.pairing import LEAST_WEIGHT, ByLabel, pairing_of
from irredls.fitting.search import better_pairing, likeliest_pairings
from irredls.fitting.space import Space
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.labelling import field_levels, free_ion_levels
from irredls.hamiltonian.level import level_name
from irredls.symmetry.fields import field_of
from irredls.syntax.several import short_name
from irredls.values.observed import Observed

_NO_SLOPE = 1e-10  # A derivative below this is rounding.
_MOST_ROUNDS = 4  # of pairing and fitting
_MOST_MOVES = 6  # of single rows, after the search
_SMALL_WEIGHT = 0.1
_DRIFT = 3e-3  # of a level from its tangent, beside its energy, if the values are a tenth off


class _Trial(NamedTuple):
    """A fit with one pairing. Its `cost` is N log(rms) − Σ log(weight)."""

    solution: Minimum
    levels: list[tuple[int, int]]
    cost: float
    rms: float


def _cost(trial: _Trial) -> float:
    return trial.cost


class LevelFit:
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
        return (np.append(start, [0] * self.fits_offset) for start in self._space.starts(spacing))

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

    def _trial(self, pairing: ByLabel, start: Array, is_trial: bool = True) -> _Trial:
        """Fit and pair again, until nothing changes."""
        for _ in range(_MOST_ROUNDS):
            solution, levels = self._fitted(start, is_trial), pairing.levels
            system, places = self._paired(start := np.array(solution.values))
            rms, weights = self._rms(solution), pairing.weights(system)[self._counted, places]
            cost = len(places) * np.log(rms) - np.log(weights + LEAST_WEIGHT).sum()
            if not self.pair_again(solution):
                break
        return _Trial(solution, levels, float(cost), rms)

    def paired_at_start(self, start: Array) -> Array:
        """Take the pairing that is best there. The offset then begins where it is best."""
        if isinstance(pairing := self._pairing, ByLabel):
            system, width = self._system(start), float(np.ptp(pairing.energies) or 1) / 10
            pairing.take(system, pairing.assigned(system, pairing.first_shifts(system), width))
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

    def _searched(
        self, pairing: ByLabel, start: Array, near: Array, noise: float, drift: float
    ) -> Iterator[None]:
        """Takes in turn the likeliest pairings, for unknowns about a tenth from the `start`, by the
        tangents at `near`."""
        system = self._system(near)
        energies, slopes = self._of_all_levels(system, near)
        likely = np.where(start, np.abs(start) / 10, 100 * noise)
        if self.fits_offset:
            likely[-1] = np.ptp(pairing.energies) / 10
        costs, alike = pairing.label_costs(system), pairing.rows_by_label().values()
        expected = energies + slopes @ (start - near)
        for places in likeliest_pairings(
            pairing.energies, expected, slopes * likely, costs, alike, noise, drift
        ):
            pairing.take(system, places)
            yield

    def _trials(self, pairing: ByLabel, start: Array) -> Iterator[_Trial]:
        """A wrong pairing can be a minimum of its own, so several are fitted."""
        if pairing.weights(self._system(start)).sum(axis=1).min() < 0.9:
            self._solve_for_all_levels()
        spacing = float(np.median(np.diff(np.unique([0, *self._system(start).unrounded(), 1]))))
        trials, tried = list[_Trial](), list[object]()

        def new_trials(near: Array, noise: float, drift: float) -> Iterator[_Trial]:
            for _ in self._searched(pairing, start, near, noise, drift):
                if pairing.levels not in tried:
                    tried.append(pairing.levels)
                    trials.append(self._trial(pairing, near))
                    yield trials[-1]

        yield from islice(new_trials(start, spacing / 10, _DRIFT), 1)
        trials.append(self._trial(pairing, self.paired_at_start(start)))
        yield trials[-1]
        # Any pairing of the right multiplets tells the free ion's values, but not the field's.
        of_field = [bool(field_of(direction)) for direction in self._space.directions]
        of_field += [False] * self.fits_offset
        if any(of_field):
            near = np.where(of_field, start, min(trials, key=_cost).solution.values)
            yield from new_trials(near, spacing / 30, 0)
        for share in (0.5, 0.1) if any(of_field) else (0.5,):
            best = min(trials, key=_cost)
            yield from new_trials(np.array(best.solution.values), share * best.rms, 0)
        for _ in range(_MOST_MOVES * any(of_field)):
            best = min(trials, key=_cost)
            if not self._takes_better_pairing(pairing, best) or pairing.levels in tried:
                return
            tried.append(pairing.levels)
            trials.append(self._trial(pairing, np.array(best.solution.values)))
            yield trials[-1]

    def _takes_better_pairing(self, pairing: ByLabel, trial: _Trial) -> bool:
        pairing.levels, numbers = trial.levels, np.array(trial.solution.values)
        system, _ = self._paired(numbers)
        places = pairing.places(system)
        assert places is not None  # `_paired` has solved for enough levels.
        energies, slopes = self._of_all_levels(system, numbers)
        better = better_pairing(
            pairing.energies, energies, slopes, pairing.label_costs(system), places
        )
        return better is not None and pairing.take(system, better)

    def _best_trial(self, pairing: ByLabel, start: Array) -> _Trial:
        best = None
        for trial in self._trials(pairing, start):
            best = trial if best is None or trial.cost < best.cost - 1 else best
            if best.rms < 1e-7 * np.abs(self.observed).max():
                break
        assert best is not None
        pairing.levels, found = best.levels, np.array(best.solution.values)
        # The way to it may have turned a sign that makes no difference, as that of B43.
        turned = np.where(found * start < 0, -found, found)
        if np.allclose(self.calculate(turned)[0], best.solution.calculated, rtol=1e-9):
            found = turned
        return self._trial(pairing, found, is_trial=False)

    def outcome(self) -> Outcome:
        pairing = self._pairing
        check_count(len(self._rows), len(self._space.start) + self.fits_offset, self.fits_offset)
        if isinstance(pairing, ByLabel):
            trials = best_of(
                lambda start: self._best_trial(pairing, start),
                self.starts(),
                _cost,
            )
            solution, pairing.levels = trials.solution, trials.levels
        else:
            solution = best_of(self._fitted, self.starts(), lambda found: found.log_rms)
        return self.outcome_of(solution, self.weights)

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
        if slight := in_lines(self._lines, weights < _SMALL_WEIGHT):
            notes.append(f"The level for {slight} holds less than 10% of its label.")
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
