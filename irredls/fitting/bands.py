"""Fit Judd and Ofelt's Ω to the oscillator strengths of absorption bands."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from irredls.spectra.fitting import Outcome, Residual, check_count, outliers, weights_of
from irredls.spectra.least_squares import solved
from irredls.spectra.level import level_name
from irredls.spectra.picking import parse_level
from irredls.spectra.problem import Problem
from irredls.spectra.transitions import RANKS, Strengths, absorption_parts
from irredls.values.observed import Observation, Observed
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.numbers import half
from irredls.vocabulary.units import UNITS

_LARGEST_F = 1e-2  # No band within the f shell comes near it.


def _levels_of(
    band: Observation, energy: float, strengths: Strengths, problem: Problem
) -> list[int]:
    """For each J that the band names, the nearest level with that J that it has not yet got."""
    positions: list[int] = []
    for text in re.split(r"\s*[+,&;]\s*", band.label):
        name = parse_level(text, problem.request.convention, None).name
        if name is None or name.two_j is None:
            raise InputError(f"{quoted(text)} is not a level with its J, such as 4F_9/2")
        distances = [
            (abs(level.energy - energy), position)
            for position, level in enumerate(strengths.levels)
            if position and level.two_j == name.two_j and position not in positions
        ]
        if not distances:
            raise InputError(f"the model has no further level with J = {half(name.two_j)}")
        positions.append(min(distances)[1])
    return positions


def fit_bands(
    problem: Problem,
    observed: Observed,
    factor: float,
    optics: Mapping[str, float],
    varied: Sequence[str],
    weighted: bool,
) -> Outcome:
    """`optics` has n, and any Ω that was given. `factor` takes energies to the values' unit."""
    [configuration], convention = problem.request.configurations, problem.request.convention
    bands = [row for row in observed.rows if row.f is not None]
    check_count(len(bands), len(varied))
    weights = weights_of(bands, observed.name, weighted)
    strengths = Strengths(*problem.solved(configuration))
    from_ground, two_j = strengths.of(0), strengths.levels[0].two_j
    parts, names, used = [], [], list[int]()
    for band in bands:
        try:
            if not band.energy or band.energy < 0 or not 0 <= (band.f or 0) < _LARGEST_F:
                raise InputError("a band needs a positive energy, and an f such as 1.3e-6")
            positions = _levels_of(band, factor * band.energy, strengths, problem)
        except InputError as error:
            raise InputError(f"{observed.name}, line {band.line}: {error}") from None
        sigma = factor * band.energy * float(UNITS[problem.unit or "cm-1"])
        parts.append(
            absorption_parts(from_ground[positions].sum(axis=0), sigma, optics["n"], two_j)
        )
        names.append("+".join(level_name(strengths.levels[i], convention) for i in positions))
        used += positions
    table, omegas = np.array(parts), [f"Omega{k}" for k in RANKS]
    fixed = table @ [*(0 if name in varied else optics[name] for name in omegas), 1]
    slopes = table[:, [omegas.index(name) for name in varied]]
    measured = np.array([band.f for band in bands])
    start = np.array([optics.get(name, 1.0) for name in varied])
    solution = solved(
        lambda numbers: (fixed + slopes @ numbers, slopes), [start], measured, weights
    )
    warnings = list(outliers(bands, weights * (measured - solution.calculated), solution.sigma))
    if twice := sorted({position for position in used if used.count(position) > 1}):
        name = level_name(strengths.levels[twice[0]], convention)
        warnings.append(f"{name} is the nearest level to two bands, and counts in both.")
    if negative := [name for name, value in zip(varied, solution.values, strict=True) if value < 0]:
        warnings.append(
            f"{' and '.join(negative)} came out negative, which has no physical meaning."
        )
    residuals = list(map(Residual, names, measured.tolist(), solution.calculated.tolist()))
    return Outcome(
        solution.values,
        solution.errors,
        solution.undetermined,
        solution.sigma,
        len(bands),
        residuals,
        warnings,
    )
