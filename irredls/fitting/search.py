"""A pairing that looks ahead to the fit, for rows that their labels leave a choice of levels.

Near some values, each level is linear in the unknowns. The rows are then taken one at a time, and
each trial pairing is updated as in a Kalman filter, which gives its likelihood with the unknowns
left free. Only the likeliest trials are carried on: multiple-hypothesis tracking.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from irredls.engine.arrays import Array

_TRIALS, _RETURNED = 300, 6
_UNLIKELY = 8  # in the logarithm of the likelihood, below the best
_WORST_LABEL = np.log(4)  # A row takes no level with under a quarter of its best one's weight.


def _is_likely(label_costs: Array) -> Array:
    """Whether a row's label lets it take a level, by row and level."""
    return np.asarray(label_costs <= label_costs.min(axis=1, keepdims=True) + _WORST_LABEL)


def likeliest_pairings(
    observed: Array,
    calculated: Array,
    slopes: Array,
    label_costs: Array,
    alike: Iterable[Sequence[int]],
    noise: float,
    drift: float,
) -> list[Array]:
    """Each has the level of each row. There is none if the labels leave no choice or no way.

    `slopes` has a row for each level, with its change for a likely change of each unknown. Each
    list of `alike` has the rows of one label, by energy; those do not cross. Beside its own
    `noise`, each shares with them an error of `drift` times their energy, for what is not linear.
    """
    is_likely = _is_likely(label_costs)
    groups = sorted(
        alike, key=lambda rows: (is_likely[rows[0]].sum() / len(rows), observed[rows[0]])
    )
    if all(is_likely[rows[0]].sum() <= len(rows) for rows in groups):
        return []
    slopes = np.column_stack([slopes, drift * np.abs(calculated)])
    # For each trial: the level of each row, the mean and covariance of the unknowns, and its cost.
    levels, costs = np.full((1, len(observed)), -1), np.zeros(1)
    means, covariances = np.zeros((1, slopes.shape[1])), np.eye(slopes.shape[1])[None]
    for rows in groups:
        means[:, -1] = covariances[:, -1] = covariances[:, :, -1] = 0
        covariances[:, -1, -1] = 1
        for position, row in enumerate(rows):
            choices = np.flatnonzero(is_likely[row])
            choices = choices[np.argsort(calculated[choices], kind="stable")]
            if (room := len(choices) - (len(rows) - 1 - position)) > 0 and len(choices) >= len(
                rows
            ):
                choices = choices[:room]  # The higher rows need theirs.
            gains = covariances @ slopes[choices].T  # by trial, unknown and choice
            variances = np.einsum("tuc,cu->tc", gains, slopes[choices]).clip(0) + noise**2
            misses = observed[row] - calculated[choices] - means @ slopes[choices].T
            totals = (misses**2 / variances + np.log(variances)) / 2 + label_costs[row, choices]
            totals += costs[:, None]
            totals[(levels[:, :, None] == choices).any(axis=1)] = np.inf
            if position:
                totals[calculated[levels[:, rows[position - 1]], None] > calculated[choices]] = (
                    np.inf
                )
            best = np.argsort(totals, axis=None, kind="stable")[:_TRIALS]
            best = best[np.isfinite(totals.ravel()[best])]
            if not len(best):
                return []
            trial, choice = np.unravel_index(best, totals.shape)
            gain, variance = gains[trial, :, choice], variances[trial, choice, None]
            means = means[trial] + gain * misses[trial, choice, None] / variance
            covariances = covariances[trial] - gain[:, :, None] * (gain / variance)[:, None]
            levels, costs = levels[trial], totals[trial, choice]
            levels[:, row] = choices[choice]
    return list(levels[costs <= costs[0] + _UNLIKELY][:_RETURNED])


def _moves(places: Array, calculated: Array, is_likely: Array) -> Iterator[Array]:
    """One row takes the next likely level above or below. Any row that had it takes the other."""
    ascending = np.argsort(calculated, kind="stable")
    for row, place in enumerate(places):
        choices = ascending[is_likely[row, ascending] | (ascending == place)]
        at = int(np.argmax(choices == place))
        for neighbour in choices[max(at - 1, 0) : at + 2]:
            if neighbour != place and is_likely[places == neighbour, place].all():
                moved = np.where(places == neighbour, place, places)
                moved[row] = neighbour
                yield moved


def better_pairing(
    observed: Array, calculated: Array, slopes: Array, label_costs: Array, places: Array
) -> Array | None:
    """The move of one row that, by the tangents, lets a fit do best; if that is clearly better.

    Two levels of different symmetry in the wrong order are a minimum that no fit leaves by itself.
    """

    def misfit(pairing: Array) -> float:
        residuals, jacobian = observed - calculated[pairing], slopes[pairing]
        step = np.linalg.lstsq(jacobian, residuals, rcond=None)[0]
        return float(np.linalg.norm(residuals - jacobian @ step))

    is_likely = _is_likely(label_costs)
    best = min(_moves(places, calculated, is_likely), key=misfit, default=None)
    if best is None or misfit(best) > np.exp(-1 / len(observed)) * misfit(places):
        return None
    return best
