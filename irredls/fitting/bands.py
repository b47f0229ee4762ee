"""Fit Judd and Ofelt's Ω to the oscillator strengths of absorption bands."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from irredls.fitting.least_squares import solved
from irredls.fitting.outcome import (
    Outcome,
    Residual,
    check_count,
    far_bands,
    poorly_met,
    unit_hint,
    weights_of,
)
from irredls.hamiltonian.level import level_name
from irredls.hamiltonian.problem import Problem
from irredls.observables.judd_ofelt import RANKS, SquaredElements, absorption_parts
from irredls.observables.picking import parse_level
from irredls.values.observed import Observation, Observed
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.numbers import half
from irredls.vocabulary.units import UNITS

_LARGEST_F = 1e-2  # No band within the f shell comes near it.


def _levels_of(
    band: Observation, energy: float, strengths: SquaredElements, problem: Problem
) -> list[int]:
    """For each J that the band names, the nearest level with that J that it has not yet got."""
    positions: list[int] = []
    label = re.split("→|->", band.label)[-1] + (f"_{band.j}" if band.j else "")
    for text in re.split(r"\s*[+,&;]\s*", label.strip()):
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
    """`optics` has any n and Ω that was given. `factor` takes energies to the values' unit."""
    [configuration], convention = problem.request.configurations, problem.request.convention
    bands = [row for row in observed.rows if row.f is not None]
    check_count(len(bands), len(varied))
    lines, errors = [band.line for band in bands], [band.uncertainty for band in bands]
    weights = weights_of(errors, lines, observed.name) if weighted else np.ones(len(bands))
    strengths = SquaredElements(problem.solved(configuration))
    from_ground, two_j = strengths.of(0), strengths.levels[0].two_j
    parts, names, used, centres = [], [], list[int](), []
    for band in bands:
        try:
            if not band.energy or band.energy < 0 or not 0 <= (band.f or 0) < _LARGEST_F:
                raise InputError("a band needs a positive energy, and an f such as 1.3e-6")
            if not 1 <= (n := band.n or optics.get("n", 0)) <= 1e9:
                raise InputError("a band needs its refractive index n, from 1 to 1e9")
            positions = _levels_of(band, factor * band.energy, strengths, problem)
        except InputError as error:
            raise InputError(f"{observed.name}, line {band.line}: {error}") from None
        sigma = factor * band.energy * float(UNITS[problem.unit or "cm-1"])
        parts.append(absorption_parts(from_ground[positions].sum(axis=0), sigma, n, two_j))
        names.append("+".join(level_name(strengths.levels[i], convention) for i in positions))
        used += positions
        centres.append(np.mean([strengths.levels[i].energy for i in positions]))
    table, omegas = np.array(parts), [f"Omega{k}" for k in RANKS]
    fixed = table @ [*(0 if name in varied else optics[name] for name in omegas), 1]
    slopes = table[:, [omegas.index(name) for name in varied]]
    measured = np.array([band.f for band in bands])
    start = np.array([optics.get(name, 1.0) for name in varied])
    solution = solved(lambda numbers: (fixed + slopes @ numbers, slopes), start, measured, weights)
    warnings = list(poorly_met(lines, measured, solution.calculated, weights, solution.sigma))
    energies = factor * np.array([band.energy for band in bands])
    warnings += far_bands(lines, energies, np.array(centres))
    warnings += unit_hint(np.median(centres / energies), problem.unit) if warnings else ()
    if twice := sorted({position for position in used if used.count(position) > 1}):
        name = level_name(strengths.levels[twice[0]], convention)
        warnings.append(f"{name} is the nearest level to two bands, and counts in both.")
    if negative := [name for name, value in zip(varied, solution.values, strict=True) if value < 0]:
        warnings.append(
            f"{' and '.join(negative)} came out negative, which has no physical meaning."
        )
    columns = names, measured.tolist(), solution.calculated.tolist(), [b.label for b in bands]
    return Outcome(solution, list(map(Residual, *columns)), warnings)
