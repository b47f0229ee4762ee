"""D. G. Anderson's mixing for a fixed point x = f(x): J. ACM 12, 547 (1965)."""

import numpy as np

from irredls.engine.arrays import Array

_REMEMBERED = 10


class Anderson:
    """The next x is the sum of earlier ones whose residuals cancel best, plus a `share` of that."""

    def __init__(self, share: float) -> None:
        self._share = share
        self._inputs: list[Array] = []
        self._residuals: list[Array] = []

    def next(self, x: Array, residual: Array) -> Array:
        self._inputs = [*self._inputs[-_REMEMBERED:], x]
        self._residuals = [*self._residuals[-_REMEMBERED:], residual]
        steps, changes = np.diff(self._inputs, axis=0), np.diff(self._residuals, axis=0)
        lengths = np.maximum(np.linalg.norm(changes, axis=1, keepdims=True), 1e-300)
        steps, changes = steps / lengths, changes / lengths
        overlaps = changes @ changes.T + 1e-12 * np.eye(len(changes))
        factors = np.linalg.solve(overlaps, changes @ residual)
        return np.asarray(x + self._share * residual - factors @ (steps + self._share * changes))
