"""Fit parameters to observed levels, and find the pairing of rows with levels that does best."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np

from irredls.engine.arrays import Array
from irredls.fitting.least_squares import Minimum, best_of
from irredls.fitting.levels import PairedLevels
from irredls.fitting.outcome import Outcome, check_count
from irredls.fitting.pairing import LEAST_WEIGHT, ByLabel
from irredls.fitting.search import better_pairing, likeliest_pairings
from irredls.symmetry.fields import field_of
from irredls.vocabulary.errors import Remark, SolutionError

_MOST_ROUNDS = 4  # of pairing and fitting
_MOST_MOVES = 6  # of single rows, after the search
_HOPELESS = 3  # A pairing that misses by so many times as much as the best one is not fitted.
_DRIFT = 3e-3  # of a level from its tangent, beside its energy, if the values are a tenth off


class _Trial(NamedTuple):
    """A fit with one pairing. Its `cost` is N log(rms) − Σ log(weight)."""

    solution: Minimum
    levels: list[tuple[int, int]]
    cost: float
    rms: float


def _cost(trial: _Trial) -> float:
    return trial.cost


class LevelFit(PairedLevels):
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
        if self.fits_offset:
            of_field.append(False)
        if any(of_field):
            near = np.where(of_field, start, min(trials, key=_cost).solution.values)
            yield from new_trials(near, spacing / 30, 0)
        for share in (0.5, 0.1) if any(of_field) else (0.5,):
            best = min(trials, key=_cost)
            yield from new_trials(np.array(best.solution.values), share * best.rms, 0)
        for _ in range(_MOST_MOVES if any(of_field) else 0):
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
        return best

    def _finished(self, pairing: ByLabel, start: Array, best: _Trial) -> _Trial:
        """A trial, fitted to the end."""
        pairing.levels, found = best.levels, np.array(best.solution.values)
        # The way to it may have turned a sign that makes no difference, as that of B43.
        turned = np.where(found * start < 0, -found, found)
        if np.allclose(self.calculate(turned)[0], best.solution.calculated, rtol=1e-9):
            found = turned
        return self._trial(pairing, found, is_trial=False)

    def _best_in_order(self) -> Minimum:
        """Where rows take levels by their order, there is no pairing to search for."""
        return best_of(self._fitted, self.starts(), lambda found: found.log_rms)

    def _in_order_instead(self, by_label: ByLabel, best: _Trial) -> Minimum | None:
        """The fit with the table as a full list of levels, if that is the likelier reading.

        Printed tables often have one label over several multiplets that overlap.
        """
        full_list, numbers = by_label.as_full_list(), np.array(best.solution.values)
        by_label.levels = best.levels
        system, places = self._paired(numbers)
        if full_list is None or (in_order := full_list.places(system)) is None:
            return None
        in_order = in_order[self._counted]
        spread = np.std(self.observed - system.unrounded()[in_order])
        if np.array_equal(in_order, places) or spread > _HOPELESS * best.rms:
            return None
        cut, self._pairing, self._cut = self._cut, full_list, full_list.cut
        with suppress(SolutionError):
            solution = self._best_in_order()
            system, places = self._paired(np.array(solution.values))
            label_cost = by_label.label_costs(system)[self._counted, places].sum()
            rms, has_dashes = self._rms(solution), len(by_label.table.rows) > len(by_label.seen)
            # Dashes say that the list is full. Rows that may choose their levels always fit better.
            is_meant = has_dashes and np.isfinite(label_cost) and rms < 2 * best.rms
            if is_meant or len(places) * np.log(rms) + label_cost < best.cost:
                full_list.notes.append(
                    Remark("The table lists every level, so it is read in order.")
                )
                return solution
        self._pairing, self._cut = by_label, cut
        return None

    def _best_by_label(self, pairing: ByLabel) -> Minimum:
        tried = [(start, self._best_trial(pairing, start)) for start in self.starts()]
        if in_order := self._in_order_instead(pairing, min((t for _, t in tried), key=_cost)):
            return in_order
        best = best_of(lambda pair: self._finished(pairing, *pair), tried, _cost)
        pairing.levels = best.levels
        return best.solution

    def outcome(self) -> Outcome:
        pairing = self._pairing
        check_count(len(self._rows), len(self._space.start) + self.fits_offset, self.fits_offset)
        if isinstance(pairing, ByLabel):
            solution = self._best_by_label(pairing)
        else:
            solution = self._best_in_order()
        return self.outcome_of(solution, self.weights)
