"""Fit parameters to magnetic curves, alone or together with levels."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from irredls.engine.arrays import Array
from irredls.fitting.least_squares import Minimum, best_of, solved
from irredls.fitting.levels import PairedLevels
from irredls.fitting.outcome import Outcome, Residual, check_count, poorly_met, weights_of
from irredls.fitting.space import Space
from irredls.observables.magnetization import Magnetometer
from irredls.syntax.direction import Direction
from irredls.values.magnetic_data import MagneticData

_STEP = 1e-5  # of an unknown, for its derivative
_MOST_ROUNDS = 4
_SETTLED = 1e-4  # of the rms of a table


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2))) or 1.0


class CurveFit:
    """The rows of any `levels` come first. Among several tables, each counts by its own rms."""

    def __init__(
        self,
        space: Space,
        tables: Sequence[MagneticData],
        levels: PairedLevels | None,
        weighted: bool,
    ) -> None:
        self._space, self._tables, self._levels = space, tables, levels
        self._points = points = [point for table in tables for point in table.points]
        self._in_field: dict[tuple[float, Direction], list[int]] = defaultdict(list)
        for place, point in enumerate(points):
            self._in_field[point.B, point.direction].append(place)
        fields, unit = [point.B for point in points], space.problem.unit or "cm-1"
        self._meter = Magnetometer(unit, [point.T for point in points], max(fields))
        values = [np.array([point.value for point in table.points]) for table in tables]
        weights = [
            weights_of([p.uncertainty for p in t.points], [p.line for p in t.points], t.name)
            if weighted
            else np.ones(len(t.points))
            for t in tables
        ]
        if levels:
            values, weights = [levels.observed, *values], [levels.weights, *weights]
        self._sizes = np.concatenate([np.full(len(curve), _rms(curve)) for curve in values])
        self._observed, self._weights = np.concatenate(values), np.concatenate(weights)
        if values[1:] and not weighted:
            self._weights = 1 / self._sizes
        self._has_offset = bool(levels and levels.fits_offset)
        check_count(len(self._observed), len(space.start) + self._has_offset, self._has_offset)

    def _curves(self, numbers: Array) -> Array:
        self._meter.mount(lambda cut: self._space.system(numbers, cut))
        found = np.zeros(len(self._points))
        for (field, direction), places in self._in_field.items():
            points = [self._points[place] for place in places]
            moments, chis = self._meter.measure(field, [point.T for point in points], direction)
            for place, point, M, chi in zip(places, points, moments, chis, strict=True):
                found[place] = {"M": M, "chi": chi, "chiT": chi * point.T}[point.quantity]
        return found

    def _checked_curves(self, numbers: Array) -> Array:
        """Until the next such call, states and directions are held, so the curves are smooth."""
        self._meter.holds = False
        curves = self._curves(numbers)
        self._meter.holds = True
        return curves

    def _calculate(self, numbers: Array, sizes: Array) -> tuple[Array, Array]:
        of_levels = self._levels.calculate(numbers) if self._levels else None
        curves, slopes = self._curves(numbers), np.zeros((len(self._points), len(numbers)))
        for place in range(len(self._space.start)):
            step = _STEP * (max(abs(numbers[place]), sizes[place]) or self._space.problem.kelvin)
            change = self._curves(numbers + step * np.eye(len(numbers))[place]) - curves
            if np.abs(change).max() > 1e-12 * np.abs(curves).max():  # Less is rounding.
                slopes[:, place] = change / step
        if of_levels is None:
            return curves, slopes
        return np.concatenate([of_levels[0], curves]), np.vstack([of_levels[1], slopes])

    def _fitted(self, start: Array) -> tuple[Minimum, object]:
        """Fit, check the curves and pair the levels anew, until nothing changes."""
        numbers, count = (
            self._levels.paired_at_start(start) if self._levels else start,
            len(self._points),
        )
        self._checked_curves(numbers)
        for _ in range(_MOST_ROUNDS):
            solution = solved(
                lambda x: self._calculate(x, np.abs(start)),
                numbers,
                self._observed,
                self._weights,
                tolerance=1e-7,
            )
            numbers = np.array(solution.values)
            change = np.abs(self._checked_curves(numbers) - solution.calculated[-count:])
            is_paired_anew = self._levels and self._levels.pair_again(solution)
            if (change <= _SETTLED * self._sizes[-count:]).all() and not is_paired_anew:
                break
        return solution, self._levels and self._levels.pairs

    def outcome(self) -> Outcome:
        spacing = self._space.problem.kelvin * max(point.T for point in self._points)
        starts = self._levels.starts() if self._levels else self._space.starts(spacing)
        solution, pairs = best_of(self._fitted, starts, lambda found: found[0].log_rms)
        residuals, notes, first = (
            list[Residual](),
            list[str](),
            len(self._observed) - len(self._points),
        )
        if self._levels:
            self._levels.pairs = pairs
            of_levels = solution._replace(calculated=solution.calculated[:first])
            _, residuals, notes = self._levels.outcome_of(of_levels, self._weights[:first])
        for table in self._tables:
            rows = slice(first, first := first + len(table.points))
            compared = self._observed[rows], solution.calculated[rows], self._weights[rows]
            lines = [point.line for point in table.points]
            notes += (
                f"{table.name}: {note}" for note in poorly_met(lines, *compared, solution.sigma)
            )
            residuals += (
                Residual(
                    f"{point.quantity}({point.T:g} K, {point.B:g} T)",
                    point.value,
                    value,
                    is_level=False,
                )
                for point, value in zip(table.points, compared[1].tolist(), strict=True)
            )
        return Outcome(solution, residuals, notes)
