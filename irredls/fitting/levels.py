"""Fit parameters to observed levels."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from irredls.engine.arrays import Array
from irredls.fitting.least_squares import Solution, best_of, solved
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
from irredls.fitting.search import likeliest_pairings
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.hamiltonian.labelling import field_levels, free_ion_levels, symmetry_label
from irredls.hamiltonian.level import level_name
from irredls.hamiltonian.parametric import direction_of
from irredls.hamiltonian.problem import Problem
from irredls.operators.tensor import Parameter
from irredls.symmetry.fields import field_of, strength_of
from irredls.symmetry.finding import symmetry_of
from irredls.values.observed import Observed
from irredls.values.unknowns import Unknown

_NO_SLOPE = 1e-10  # A derivative below this is rounding.
_MOST_ROUNDS = 4  # of pairing and fitting
_SMALL_WEIGHT = 0.1
_DRIFT = 3e-3  # of a level from its tangent, beside its energy, if the values are a tenth off


class _Trial(NamedTuple):
    """A fit with one pairing. Its `cost` is N log(rms) − Σ log(weight)."""

    solution: Solution
    levels: list[tuple[int, int]]
    cost: float
    rms: float


def _cost(trial: _Trial) -> float:
    return trial.cost


class LevelFit:
    """`factor` takes the file's energies to the unit of the values. An `offset` is held."""

    def __init__(
        self,
        problem: Problem,
        unknowns: Sequence[Unknown],
        observed: Observed,
        factor: float,
        weighted: bool,
        offset: float | None,
    ) -> None:
        [self._configuration] = problem.request.configurations
        self._problem, self._unknowns = problem, unknowns
        self._settings = problem.settings[self._configuration]
        self._directions = [
            {key: part * share for key, share in direction_of(setting, self._settings).items()}
            for setting, part in unknowns
        ]
        self._hamiltonian = hamiltonian = self._hamiltonian_for_all_values()
        self._fixed = self._values_without_unknowns()
        in_td = problem.in_td(self._configuration)
        self._pairing = pairing = pairing_of(
            observed, hamiltonian, lambda block: symmetry_label(block, in_td), factor
        )
        self._offset = offset or 0.0
        self._fits_offset = offset is None and not pairing.table.are_bands
        # A level at 0 with no offset only says that the ground level is listed.
        self._counted = np.flatnonzero(
            (pairing.energies != 0) | (self._fits_offset or bool(offset))
        )
        self._rows = [pairing.seen[place] for place in self._counted]
        self._lines = [row.observation.line for row in self._rows]
        check_count(len(self._rows), len(unknowns) + self._fits_offset, self._fits_offset)
        self._observed, self._weights = pairing.energies[self._counted], np.ones(len(self._rows))
        if weighted:
            errors = [row.observation.uncertainty for row in self._rows]
            self._weights = weights_of(errors, self._lines, observed.name) / factor
        self._latest: tuple[bytes, Eigensystem] | None = None
        self._cut = pairing.cut

    def _hamiltonian_for_all_values(self) -> IonHamiltonian:
        """Its symmetry is that of a field in which each unknown has moved by some odd amount."""
        problem, configuration = self._problem, self._configuration
        values = {key: complex(value) for key, value in problem.totals(configuration).items()}
        size = strength_of(field_of(values)) or 1.0
        for number, direction in enumerate(self._directions):
            step = (
                size * (0.3 + 0.1 * (number + 2) ** 0.5) / (strength_of(field_of(direction)) or 1)
            )
            for key, share in direction.items():
                values[key] += step * share
        field = field_of(values)
        symmetry = symmetry_of(field, problem.rounding(configuration))
        model = problem.model(configuration, values)
        hamiltonian = IonHamiltonian(model, symmetry, field, problem.with_j)
        hamiltonian.keep_for_many_values()
        return hamiltonian

    def _values_without_unknowns(self) -> dict[Parameter, complex]:
        values = {
            key: complex(value) for key, value in self._problem.totals(self._configuration).items()
        }
        for unknown, direction in zip(self._unknowns, self._directions, strict=True):
            for key, share in direction.items():
                values[key] -= unknown.start * share
        return values

    def _starts(self) -> Iterator[Array]:
        """At zero a field parameter often has no slope, so it starts a little to either side."""
        start = np.array([unknown.start for unknown in self._unknowns] + [0] * self._fits_offset)
        sizes = [strength_of(field_of(direction)) for direction in self._directions]
        at_zero = [place for place, size in enumerate(sizes) if size and not start[place]]
        strength = strength_of(field_of(self._problem.totals(self._configuration)))
        nudge = 0.05 * (strength or float(np.median(np.abs(np.diff(self._observed, prepend=0)))))
        for signs in product((1, -1), repeat=min(len(at_zero), 3)):
            for count, place in enumerate(at_zero):
                start[place] = signs[count % 3] * nudge / sizes[place]
            yield start.astype(float)

    def _system(self, numbers: Array) -> Eigensystem:
        key = numbers[: len(self._unknowns)].tobytes()
        if self._latest is None or self._latest[0] != key:
            values = self._fixed.copy()
            for direction, number in zip(self._directions, numbers.tolist(), strict=False):
                for parameter, share in direction.items():
                    values[parameter] += number * share
            self._latest = key, self._hamiltonian.solve_lowest(values, self._cut)
        return self._latest[1]

    def _solve_for_all_levels(self) -> None:
        self._cut, self._latest = Cut(), None

    def _paired(self, numbers: Array) -> tuple[Eigensystem, Array]:
        """With the level of each row that counts."""
        while (places := self._pairing.places(system := self._system(numbers))) is None:
            self._solve_for_all_levels()
        return system, places[self._counted]

    def _of_all_levels(self, system: Eigensystem, numbers: Array) -> tuple[Array, Array]:
        """Their energies, and their derivatives by the unknowns."""
        slopes = system.gradient(self._directions)
        slopes[np.abs(slopes) < _NO_SLOPE] = 0
        if not self._fits_offset:
            return system.unrounded() + self._offset, slopes
        return system.unrounded() + numbers[-1], np.column_stack([slopes, np.ones(len(slopes))])

    def _calculate(self, numbers: Array) -> tuple[Array, Array]:
        system, places = self._paired(numbers)
        energies, slopes = self._of_all_levels(system, numbers)
        return energies[places], slopes[places]

    def _fitted(self, start: Array, is_trial: bool = False) -> Solution:
        """With the pairing as it stands, and the offset begun where it is best."""
        if self._fits_offset:
            system, places = self._paired(start)
            start = np.append(start[:-1], np.mean(self._observed - system.unrounded()[places]))
        return solved(self._calculate, start, self._observed, self._weights, is_trial)

    def _trial(self, pairing: ByLabel, start: Array, is_trial: bool = True) -> _Trial:
        """Fit and pair again, until nothing changes."""
        span = float(np.abs(pairing.energies).max()) or 1.0
        for _ in range(_MOST_ROUNDS):
            solution, levels = self._fitted(start, is_trial), pairing.levels
            system, places = self._paired(start := np.array(solution.values))
            rms = max(
                float(np.sqrt(np.mean((self._observed - solution.calculated) ** 2))), 1e-9 * span
            )
            weights = pairing.weights(system)[self._counted, places]
            cost = len(places) * np.log(rms) - np.log(weights + LEAST_WEIGHT).sum()
            offset = start[-1] if self._fits_offset else self._offset
            if not pairing.take(system, pairing.assigned(system, offset, 3 * rms)):
                break
        return _Trial(solution, levels, float(cost), rms)

    def _nearest(self, pairing: ByLabel, start: Array) -> _Trial:
        """From the pairing that is best at the start."""
        system, width = self._system(start), float(np.ptp(pairing.energies) or 1) / 10
        pairing.take(system, pairing.assigned(system, pairing.first_shifts(system), width))
        return self._trial(pairing, start)

    def _searched(
        self, pairing: ByLabel, start: Array, near: Array, noise: float, drift: float
    ) -> Iterator[None]:
        """Takes in turn the likeliest pairings, for unknowns about a tenth from the `start`, by the
        tangents at `near`."""
        system = self._system(near)
        energies, slopes = self._of_all_levels(system, near)
        likely = np.where(start, np.abs(start) / 10, 100 * noise)
        if self._fits_offset:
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
        trials.append(self._nearest(pairing, start))
        yield trials[-1]
        # Any pairing of the right multiplets tells the free ion's values, but not the field's.
        of_field = [bool(field_of(direction)) for direction in self._directions]
        of_field += [False] * self._fits_offset
        if any(of_field):
            near = np.where(of_field, start, min(trials, key=_cost).solution.values)
            yield from new_trials(near, spacing / 30, 0)
        for share in (0.5, 0.1) if any(of_field) else (0.5,):
            best = min(trials, key=_cost)
            yield from new_trials(np.array(best.solution.values), share * best.rms, 0)

    def _best_trial(self, pairing: ByLabel, start: Array) -> _Trial:
        best = None
        for trial in self._trials(pairing, start):
            best = trial if best is None or trial.cost < best.cost - 1 else best
            if best.rms < 1e-7 * np.abs(self._observed).max():
                break
        assert best is not None
        pairing.levels, found = best.levels, np.array(best.solution.values)
        # The way to it may have turned a sign that makes no difference, as that of B43.
        turned = np.where(found * start < 0, -found, found)
        if np.allclose(self._calculate(turned)[0], best.solution.calculated, rtol=1e-9):
            found = turned
        return self._trial(pairing, found, is_trial=False)

    def outcome(self) -> Outcome:
        pairing = self._pairing
        if isinstance(pairing, ByLabel):
            trials = best_of(
                lambda start: self._best_trial(pairing, start),
                self._starts(),
                _cost,
            )
            solution, pairing.levels = trials.solution, trials.levels
        else:
            solution = best_of(self._fitted, self._starts(), lambda found: found.log_rms)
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
                self._observed.tolist(),
                solution.calculated.tolist(),
                weights.tolist(),
                strict=True,
            )
        ]
        compared = self._lines, self._observed, solution.calculated
        notes = [*pairing.notes, *poorly_met(*compared, self._weights, solution.sigma)]
        if pairing.table.are_bands:
            notes += far_bands(*compared)
        if slight := in_lines(self._lines, weights < _SMALL_WEIGHT):
            notes.append(f"The level for {slight} holds less than 10% of its label.")
        return Outcome(solution, residuals, notes)

    def _names(self, system: Eigensystem) -> dict[int, str]:
        """Of each level by its place: the symmetry, or else the leading component."""
        problem, convention = self._problem, self._problem.request.convention
        if problem.has_field or not problem.with_j:
            levels = field_levels(system, problem.in_td(self._configuration))
            by_energy = [level.symmetry or level.leading.name(convention) for level in levels]
        else:
            by_energy = [level_name(level, convention) for level in free_ion_levels(system)]
        return dict(zip(system.order.tolist(), by_energy, strict=True))
