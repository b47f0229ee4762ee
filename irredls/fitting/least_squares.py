"""Least squares with an exact Jacobian, and the errors of the result."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

import numpy as np

from irredls.engine.arrays import Array
from irredls.vocabulary.errors import SolutionError

MOST_STEPS, _TRIAL_STEPS = 400, 8
_SINGULAR = 1e-7  # of a singular value of the Jacobian, once its columns have length 1

# From the unknowns to the calculated values, and to their derivatives with a column for each.
Calculation = Callable[[Array], tuple[Array, Array]]
Start = TypeVar("Start")
Result = TypeVar("Result")


class Minimum(NamedTuple):
    values: list[float]
    errors: list[float | None]  # `None` where the data give none
    undetermined: list[int]
    calculated: Array
    sigma: float | None
    log_rms: float  # of the weighted residuals, to compare fits by


def best_of(
    fit: Callable[[Start], Result], starts: Iterable[Start], cost: Callable[[Result], float]
) -> Result:
    """Of minima that are equally good, as with the two signs of B22, the first is taken."""
    results, failures = [], []
    for start in starts:
        try:
            results.append(fit(start))
        except SolutionError as failure:
            failures.append(failure)
    if not results:
        raise failures[0]
    least = min(map(cost, results))
    return next(result for result in results if cost(result) <= least + 1e-5)


def solved(
    calculate: Calculation,
    start: Array,
    observed: Array,
    weights: Array,
    is_trial: bool = False,
    tolerance: float = 1e-10,
) -> Minimum:
    """The minimum of Σ (weight × residual)² that the start leads to. A trial may stop short."""
    from scipy.optimize import least_squares

    latest: dict[bytes, tuple[Array, Array]] = {}

    def at(unknowns: Array) -> tuple[Array, Array]:
        """scipy asks for the values and for their derivatives in two calls."""
        if (key := unknowns.tobytes()) not in latest:
            latest.clear()
            latest[key] = calculate(unknowns)
        return latest[key]

    # Residuals of about 1 keep their squares within the range of a float, in any unit.
    scaled = weights / (np.abs(weights * (observed - at(start)[0])).max() or 1)
    best = least_squares(
        lambda unknowns: scaled * (at(unknowns)[0] - observed),
        start,
        lambda unknowns: scaled[:, None] * at(unknowns)[1],
        method="lm",
        x_scale="jac",
        ftol=tolerance,
        xtol=tolerance / 100,
        gtol=1e-13,
        max_nfev=_TRIAL_STEPS if is_trial else MOST_STEPS,
    )
    if best.status <= 0 and not is_trial:
        raise SolutionError(
            f"the fit has not converged in {MOST_STEPS} steps; start nearer, or vary less"
        )
    calculated, jacobian = at(best.x)
    freedom = len(observed) - len(best.x)
    length = float(np.linalg.norm(weights * (observed - calculated)))
    sigma = length / freedom**0.5 if freedom else None
    errors, undetermined = _errors(weights[:, None] * jacobian, sigma)
    rounding = 1e-9 * float(np.linalg.norm(weights * observed)) or 1e-300
    log_rms = float(np.log(max(length, rounding) / len(observed) ** 0.5))
    return Minimum(best.x.tolist(), errors, undetermined, calculated, sigma, log_rms)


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
