"""From sticks to a curve."""

from collections.abc import Sequence
from math import ceil, inf, log, pi, sqrt
from typing import NamedTuple

import numpy as np

from irredls.engine.arrays import Array
from irredls.vocabulary.errors import InputError

_MOST_POINTS = 1_000_000
_AT_ONCE = 1_000_000  # values of a profile
_REACH = 10  # widths beyond the outer lines


class Widths(NamedTuple):
    """Full widths at half height. Each Lorentzian holds from a photon energy on, ascending."""

    lorentzians: Sequence[tuple[float, float]]
    gaussian: float

    def lorentzian_of(self, photons: Array) -> Array:
        starts, widths = zip((-inf, 0.0), *self.lorentzians, strict=True)
        found = np.array(widths)[np.searchsorted(starts, photons, "right") - 1]
        if not self.gaussian and not found.all():
            raise InputError(f"the line at {photons.min():.6g} has no width; give one with no @")
        return np.asarray(found)


def voigt(x: Array, lorentzian: float, gaussian: float) -> Array:
    """Of area 1: Re w((x + iγ)/σ√2)/σ√(2π), for full widths 2γ and σ√(8 ln 2)."""
    gamma, sigma = lorentzian / 2, gaussian / sqrt(8 * log(2))
    if not sigma:
        return np.asarray(gamma / pi / (x * x + gamma**2))
    if not gamma:
        return np.asarray(np.exp(-0.5 * (x / sigma) ** 2) / (sigma * sqrt(2 * pi)))
    from scipy.special import voigt_profile

    return np.asarray(voigt_profile(x, sigma, gamma))


def broadened(photons: Array, weights: Array, widths: Widths) -> tuple[Array, Array]:
    """An even grid, and on it a curve for each row of weights."""
    lorentzians, gaussian = widths.lorentzian_of(photons), widths.gaussian
    narrowest = min(width for width in (*lorentzians.tolist(), gaussian) if width)
    whole = max(lorentzians.min(), gaussian)
    step = min(whole / 10, max(narrowest / 5, whole / 100))
    reach = _REACH * (lorentzians.max() + gaussian)
    if (points := (np.ptp(photons) + 2 * reach) / step) > _MOST_POINTS:
        raise InputError(
            f"so narrow a width needs {points:.2g} points; widen it, or pick lines with --term"
        )
    grid = step * (np.floor((photons.min() - reach) / step) + np.arange(ceil(points) + 2))
    curves, count = np.zeros((len(weights), len(grid))), max(_AT_ONCE // len(grid), 1)
    for width in sorted(set(lorentzians.tolist())):
        of_width = np.flatnonzero(lorentzians == width)
        for some in np.split(of_width, range(count, len(of_width), count)):
            curves += weights[:, some] @ voigt(grid - photons[some, None], width, gaussian)
    return grid, curves
