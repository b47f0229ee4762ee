"""Hydrogen-like orbitals with a charge of their own, and their integrals in closed form.

P_nl = r^(l+1) p(r) exp(−Z_nl r/n), where the polynomial p makes it orthogonal to those of lower n:
G. Friesecke and B. Goddard, arXiv:0905.1236. Every array has a first axis for several sets of
charges, which may be complex so that a tiny imaginary step gives a derivative.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import factorial

import numpy as np

from irredls.engine.arrays import Array
from irredls.operators.core import core_energy, with_core
from irredls.operators.integrals import four_shells
from irredls.operators.tensor import Parameter
from irredls.vocabulary.configuration import Shell

_FACTORIALS = np.array([float(factorial(n)) for n in range(100)])

# The coefficients of r⁰, r¹, …, and the α of exp(−αr).
_Function = tuple[Array, Array]


def _product(a: _Function, b: _Function) -> _Function:
    size = a[0].shape[-1]
    coefficients = np.zeros((*a[0].shape[:-1], size + b[0].shape[-1] - 1), a[0].dtype)
    for power in range(b[0].shape[-1]):
        coefficients[..., power : power + size] += a[0] * b[0][..., power, None]
    return coefficients, a[1] + b[1]


def _moment(f: _Function, power: int = 0) -> Array:
    """∫ r^power f dr, by ∫ rᵖ exp(−αr) dr = p!/α^(p+1). Powers that would diverge are absent."""
    p = np.maximum(np.arange(f[0].shape[-1]) + power, 0)
    total: Array = np.sum(f[0] * _FACTORIALS[p] / f[1][..., None] ** (p + 1), axis=-1)
    return total


def _derivative(f: _Function) -> _Function:
    return np.roll(f[0] * np.arange(f[0].shape[-1]), -1, -1) - f[1][..., None] * f[0], f[1]


def _ordered(outer: _Function, inner: _Function, k: Array) -> Array:
    """∫∫ outer(r) inner(s) sᵏ/rᵏ⁺¹ over s < r.

    For rᵖ exp(−αr) and s^q exp(−βs) it is Σ p!/(t! α^(p−t+1)) · (q+t)!/(α+β)^(q+t+1) over t ≤ p.
    """
    (c, alpha), (d, beta), powers = outer, inner, np.arange(outer[0].shape[-1])
    padded = np.concatenate([c, np.zeros_like(c)], axis=-1)
    tail = np.take_along_axis(padded, (powers + k[:, None] + 1)[None], axis=-1)
    above = np.zeros_like(alpha)
    for t in powers[::-1]:
        above = tail[..., t] = (tail[..., t] + (t + 1) * above) / alpha
    scale = (alpha + beta)[..., None] ** -powers
    table = _FACTORIALS[k[:, None, None] + powers[:, None] + powers]
    terms = (tail * scale)[..., None, :] @ table * (d * scale)[..., None, :]
    total: Array = np.sum(terms, axis=(-2, -1)) / (alpha + beta) ** (k + 1)
    return total


class Hydrogenic:
    """Some `integrals` with the field of a closed `core` in each I, and last the core's energy."""

    def __init__(
        self,
        integrals: Sequence[Parameter],
        core: Sequence[Shell],
        free: Sequence[Shell],
        Z: int,
    ) -> None:
        rows = [with_core(integral, core) for integral in integrals] + [core_energy(core)]
        bare = list({integral: None for row in rows for integral in row})
        bare.sort(key=lambda integral: integral.letter != "I")
        self._sums = np.array([[row.get(integral, 0.0) for integral in bare] for row in rows])
        used = {subshell for integral in bare for subshell in integral.shells}
        self._built = sorted({Shell(n, l) for top, l in used for n in range(l + 1, top + 1)})
        self.Z, self.subshells = Z, [subshell for subshell in self._built if subshell in free]
        # One that no configuration has takes the charge of the next above it.
        self._charge_of = [
            next(
                i
                for i, subshell in enumerate(self.subshells)
                if subshell.l == built.l and subshell >= built
            )
            for built in self._built
        ]
        place = self._built.index
        pairs: dict[tuple[int, int], int] = defaultdict(lambda: len(pairs))
        self._one = [
            pairs[place(integral.shells[0]), place(integral.shells[1])]
            for integral in bare
            if integral.letter == "I"
        ]
        two = [
            (pairs[a, c], pairs[b, d], integral.k)
            for integral in bare[len(self._one) :]
            for a, b, c, d in [map(place, four_shells(integral))]
        ]
        self._two, self._pairs = np.array(two, np.intp).reshape(-1, 3).T, np.array(list(pairs)).T

    def _orbitals(self, charges: Array) -> _Function:
        size = max(subshell.principal for subshell in self._built) + 1
        alphas = charges[:, self._charge_of] / [subshell.principal for subshell in self._built]
        coefficients = np.zeros((*alphas.shape, size), alphas.dtype)
        for i, (n, l) in enumerate(self._built):
            polynomial, lower = coefficients[:, i], [j for j in range(i) if self._built[j].l == l]
            polynomial[:, l + 1] = 1
            if lower:
                others = coefficients[:, lower], alphas[:, lower] + alphas[:, i, None]
                moments = np.stack([_moment(others, l + 1 + p) for p in range(len(lower) + 1)], -1)
                higher = np.linalg.solve(moments[..., 1:], -moments[..., :1])
                polynomial[:, l + 2 : n + 1] = higher[..., 0]
            polynomial /= np.sqrt(
                _moment(_product((polynomial, alphas[:, i]), (polynomial, alphas[:, i])))
            )[:, None]
        return coefficients, alphas

    def integrals(self, charges: Array) -> Array:
        """I(a,b) = ∫ ½ P_a′ P_b′ + (l(l+1)/2r² − Z/r) P_a P_b dr, and the R^k, in hartrees."""
        coefficients, alphas = self._orbitals(charges)
        a, b = ((coefficients[:, side], alphas[:, side]) for side in self._pairs)
        density, l = _product(a, b), np.array([self._built[i].l for i in self._pairs[0]])
        kinetic = _moment(_product(_derivative(a), _derivative(b)))
        kinetic += l * (l + 1) * _moment(density, -2)
        one = (kinetic / 2 - self.Z * _moment(density, -1))[:, self._one]
        *places, k = self._two
        first, second = ((density[0][:, place], density[1][:, place]) for place in places)
        two = _ordered(first, second, k) + _ordered(second, first, k)
        sums: Array = np.concatenate([one, two], axis=1) @ self._sums.T
        return sums
