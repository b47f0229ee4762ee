"""Least squares with an exact Jacobian, and the errors of the result."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from irredls.spectra.arrays import Array
from irredls.vocabulary.errors import SolutionError

MOST_STEPS = 400
_SINGULAR = 1e-7  # of a singular value of the Jacobian, once its columns have length 1

# From the unknowns to the calculated values, and to their derivatives with a column for each.
Calculation = Callable[[Array], tuple[Array, Array]]


class Solution(NamedTuple):
    values: list[float]
    errors: list[float | None]  # `None` where the data give none
    undetermined: list[int]
    calculated: Array
    sigma: float | None


def solved(
    calculate: Calculation, starts: Sequence[Array], observed: Array, weights: Array
) -> Solution:
    """The best of the minima of Σ (weight × residual)² that these starts lead to."""
    from scipy.optimize import least_squares

    latest: dict[bytes, tuple[Array, Array]] = {}

    def at(unknowns: Array) -> tuple[Array, Array]:
        """scipy asks for the values and for their derivatives in two calls."""
        if (key := unknowns.tobytes()) not in latest:
            latest.clear()
            latest[key] = calculate(unknowns)
        return latest[key]

    # scipy's tolerances are absolute, so the residuals are brought to about 1.
    scaled = weights / (np.abs(weights * (observed - at(starts[0])[0])).max() or 1)
    results = [
        least_squares(
            lambda unknowns: scaled * (at(unknowns)[0] - observed),
            start,
            lambda unknowns: scaled[:, None] * at(unknowns)[1],
            method="lm",
            x_scale="jac",
            ftol=1e-10,
            xtol=1e-12,
            gtol=1e-13,
            max_nfev=MOST_STEPS,
        )
        for start in starts
    ]
    if not (converged := [result for result in results if result.status > 0]):
        raise SolutionError(
            f"the fit has not converged in {MOST_STEPS} steps; start nearer, or vary less"
        )
    # Of minima that are equally good, as with the two signs of B22, the first is taken.
    least = min(result.cost for result in converged)
    best = next(result for result in converged if result.cost <= least * (1 + 1e-6) + 1e-18)
    calculated, jacobian = at(best.x)
    freedom = len(observed) - len(best.x)
    sigma = (
        float(np.linalg.norm(weights * (observed - calculated))) / freedom**0.5 if freedom else None
    )
    errors, undetermined = _errors(weights[:, None] * jacobian, sigma)
    return Solution(best.x.tolist(), errors, undetermined, calculated, sigma)


def _errors(jacobian: Array, sigma: float | None) -> tuple[list[float | None], list[int]]:
    """The roots of the diagonal of σ² (JᵀJ)⁻¹, and the unknowns for which that is singular."""
    lengths = np.linalg.norm(jacobian, axis=0)
    lengths[lengths == 0] = 1
    _, singular, directions = np.linalg.svd(jacobian / lengths, full_matrices=False)
    is_flat = singular < _SINGULAR
    is_undetermined = np.linalg.norm(directions[is_flat], axis=0) > 1e-3
    spreads = np.linalg.norm(directions[~is_flat] / singular[~is_flat, None], axis=0) / lengths
    errors = [
        None if sigma is None or is_free else sigma * spread
        for spread, is_free in zip(spreads.tolist(), is_undetermined, strict=True)
    ]
    return errors, np.flatnonzero(is_undetermined).tolist()
