"""Fit parameters to observed levels."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from irredls.operators.operator import Parameter
from irredls.spectra.arrays import Array
from irredls.spectra.cut import Cut
from irredls.spectra.eigensystem import Eigensystem
from irredls.spectra.finding import symmetry_of
from irredls.spectra.ion import IonHamiltonian
from irredls.spectra.labelling import field_levels, free_ion_levels
from irredls.spectra.least_squares import solved
from irredls.spectra.level import level_name
from irredls.spectra.matching import Matching
from irredls.spectra.parametric import direction_of
from irredls.spectra.problem import Problem
from irredls.spectra.symmetry import field_of, strength_of
from irredls.values.observed import Observation, Observed
from irredls.values.unknowns import Unknown
from irredls.vocabulary.errors import InputError

_NO_SLOPE = 1e-10  # A derivative below this is rounding.
_OUTLIER = 4  # in units of σ


class Residual(NamedTuple):
    level: str
    observed: float
    calculated: float


class Outcome(NamedTuple):
    """A number for each unknown. If an offset was fitted, it comes last."""

    values: list[float]
    errors: list[float | None]
    undetermined: list[int]
    sigma: float | None
    observations: int
    residuals: list[Residual]
    warnings: list[str]


def check_count(observations: int, unknowns: int, has_offset: bool = False) -> None:
    if observations < unknowns:
        offset = ", with the offset" if has_offset else ""
        raise InputError(
            f"{observations} observations cannot give {unknowns} unknowns{offset}; vary fewer"
        )


def weights_of(rows: Sequence[Observation], file: str, weighted: bool) -> Array:
    for row in rows if weighted else ():
        if not row.uncertainty or row.uncertainty < 1e-100:
            raise InputError(f"{file}, line {row.line}: --weighted needs a positive uncertainty")
    return np.array([1 / (row.uncertainty or 1) if weighted else 1.0 for row in rows])


def outliers(
    rows: Sequence[Observation], weighted_residuals: Array, sigma: float | None
) -> Iterator[str]:
    is_far = np.abs(weighted_residuals) > _OUTLIER * (sigma or np.inf)
    if lines := ", ".join(str(rows[place].line) for place in np.flatnonzero(is_far).tolist()):
        yield f"A residual is beyond {_OUTLIER} sigma, in line {lines}; is it assigned rightly?"


class LevelFit:
    """`factor` takes the file's energies to the unit of the values."""

    def __init__(
        self, problem: Problem, unknowns: Sequence[Unknown], observed: Observed, factor: float
    ) -> None:
        [self._configuration] = problem.request.configurations
        self._problem, self._unknowns, self._observed = problem, unknowns, observed
        self._settings, self._factor = problem.settings[self._configuration], factor
        self._directions = [
            {key: part * share for key, share in direction_of(setting, self._settings).items()}
            for setting, part in unknowns
        ]
        self._hamiltonian = self._hamiltonian_for_all_values()
        self._matching = Matching(observed, self._hamiltonian, problem.in_td(self._configuration))
        self._has_offset = observed.layout != "symmetry"
        self._fixed = self._values_without_unknowns()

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
        return IonHamiltonian(problem.model(configuration, values), symmetry, field, problem.with_j)

    def _starts(self, energies: Array) -> Iterator[Array]:
        """At zero a field parameter often has no slope, so it starts a little to either side."""
        start = np.array([unknown.start for unknown in self._unknowns])
        sizes = [strength_of(field_of(direction)) for direction in self._directions]
        at_zero = [place for place, size in enumerate(sizes) if size and not start[place]]
        strength = strength_of(field_of(self._problem.totals(self._configuration)))
        nudge = 0.05 * (strength or float(np.median(np.abs(np.diff(energies, prepend=0)))))
        for signs in product((1, -1), repeat=min(len(at_zero), 3)):
            for count, place in enumerate(at_zero):
                start[place] = signs[count % 3] * nudge / sizes[place]
            yield start.copy()

    def _system(self, numbers: Array) -> Eigensystem:
        values = self._fixed.copy()
        for direction, number in zip(self._directions, numbers.tolist(), strict=False):
            for key, share in direction.items():
                values[key] += number * share
        return self._hamiltonian.solve_lowest(values, Cut(lowest=self._matching.lowest_needed))

    def _calculate(self, numbers: Array, counted: Array) -> tuple[Array, Array]:
        system = self._system(numbers)
        places = self._matching.places(system)[counted]
        slopes = self._hamiltonian.gradient(system, self._directions)[places]
        slopes[np.abs(slopes) < _NO_SLOPE] = 0
        if not self._has_offset:
            return system.unrounded()[places], slopes
        return system.unrounded()[places] + numbers[-1], np.column_stack(
            [slopes, np.ones(len(places))]
        )

    def outcome(self, weighted: bool) -> Outcome:
        seen = self._matching.seen
        energies = self._factor * np.array([row.energy for row in seen], float)
        # A band at 0 only says that the ground level is listed, and measures nothing.
        counted = np.flatnonzero((energies != 0) | self._has_offset)
        rows, observed = [seen[place] for place in counted], energies[counted]
        check_count(len(rows), len(self._unknowns) + self._has_offset, self._has_offset)
        weights = weights_of(rows, self._observed.name, weighted) / (
            self._factor if weighted else 1
        )
        for sector in self._hamiltonian.sectors:
            sector.keep_matrices()
        starts = list(self._starts(observed))
        if self._has_offset:
            starts = [np.append(start, 0) for start in starts]
            for start in starts:
                start[-1] = np.mean(observed - self._calculate(start, counted)[0])
        solution = solved(
            lambda numbers: self._calculate(numbers, counted), starts, observed, weights
        )
        names = self._names(self._system(np.array(solution.values)))
        residuals = list(
            map(
                Residual,
                [names[place] for place in counted],
                observed.tolist(),
                solution.calculated.tolist(),
            )
        )
        warnings = list(self._matching.warnings)
        if (solution.sigma or 0) > 1e-9 * np.abs(weights * observed).max():
            warnings += outliers(rows, weights * (observed - solution.calculated), solution.sigma)
        return Outcome(
            solution.values,
            solution.errors,
            solution.undetermined,
            solution.sigma,
            len(rows),
            residuals,
            warnings,
        )

    def _values_without_unknowns(self) -> dict[Parameter, complex]:
        values = {
            key: complex(value) for key, value in self._problem.totals(self._configuration).items()
        }
        for unknown, direction in zip(self._unknowns, self._directions, strict=True):
            for key, share in direction.items():
                values[key] -= unknown.start * share
        return values

    def _names(self, system: Eigensystem) -> list[str]:
        """Of the matched levels: the symmetry, or else the leading component."""
        problem, convention = self._problem, self._problem.request.convention
        if problem.has_field or not problem.with_j:
            levels = field_levels(self._hamiltonian, system, problem.in_td(self._configuration))
            by_energy = [level.symmetry or level.leading.name(convention) for level in levels]
        else:
            by_energy = [
                level_name(level, convention)
                for level in free_ion_levels(self._hamiltonian, system)
            ]
        name_at = dict(zip(system.order.tolist(), by_energy, strict=True))
        return [name_at[place] for place in self._matching.places(system).tolist()]
