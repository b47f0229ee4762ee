"""A radial mesh of Gauss–Lobatto elements: Rescigno and McCurdy, Phys. Rev. A 62, 032706 (2000).

A function P is held as c_i = √w_i P(r_i) at the nodes between r = 0 and the end, where it is zero.
Then ∫P Q dr is c·d, and a potential is diagonal. All is in atomic units.
"""

from functools import cache, cached_property
from math import sqrt

import numpy as np
from numpy.polynomial import legendre

from irredls.engine.arrays import Array

DEGREE = 10  # of the polynomials within an element
_GROWTH = 2.4  # from the end of one element to that of the next
_GROWTH_AT_NUCLEUS = 5.0


def _lobatto(degree: int) -> tuple[Array, Array, Array]:
    """On [−1, 1]: the nodes, their weights, and the matrix that differentiates."""
    polynomial = legendre.Legendre.basis(degree)
    nodes = np.r_[-1, np.sort(polynomial.deriv().roots().real), 1]
    values, identity = polynomial(nodes), np.eye(degree + 1)
    slopes = (
        np.divide.outer(values, values) / (np.subtract.outer(nodes, nodes) + identity) - identity
    )
    return nodes, 2 / (degree * (degree + 1) * values**2), slopes - np.diag(slopes.sum(axis=1))


def element_ends(Z: int, charge: int, largest_n: int, is_relativistic: bool) -> list[float]:
    """Far out, the last electron sees the charge z. No element spans more than its wavelength,
    2π √(r/2z). A relativistic s function has a cusp at the nucleus, which needs short ones."""
    z = max(charge + 1, 0.6)
    reach = (2 * largest_n**2 + 12 * largest_n + 12) * (1 + max(largest_n - 3, 0) / 30) / z
    ends = [0.0, (0.001 if is_relativistic else 0.625) / Z]
    while ends[-1] < reach:
        growth = _GROWTH_AT_NUCLEUS if ends[-1] < 0.5 / Z else _GROWTH
        is_allowed = ends[-1] < 2 * largest_n**2 / z  # Beyond that, functions only decay.
        longest = (4 if is_allowed else 9) * sqrt(ends[-1] / z)
        ends.append(ends[-1] + min((growth - 1) * ends[-1], longest))
    return ends


class Mesh:
    def __init__(self, ends: list[float], degree: int = DEGREE) -> None:
        self._ends, (self._unit_nodes, weights, slopes) = np.array(ends), _lobatto(degree)
        halves = np.diff(ends) / 2
        # A point is a node of one element. Neighbouring elements have a node in common.
        self._points = (self._ends[:-1, None] + np.outer(halves, self._unit_nodes + 1)).ravel()
        self._point_weights = np.outer(halves, weights).ravel()
        node_of = (degree * np.arange(len(halves))[:, None] + np.arange(degree + 1)).ravel()
        self._at_points = np.eye(node_of[-1] + 1)[node_of]  # by point and node
        self._slopes = np.kron(np.diag(1 / halves), slopes) @ self._at_points
        self._all_r = self._points[np.unique(node_of, return_index=True)[1]]
        self._all_weights = self._point_weights @ self._at_points
        self.r, self.roots = self._all_r[1:-1], np.sqrt(self._all_weights[1:-1])
        self.coulomb = cache(self._coulomb)

    @cached_property
    def _stiffness(self) -> Array:
        """∫u′v′ dr between the polynomials of all nodes."""
        return np.asarray(self._slopes.T * self._point_weights @ self._slopes)

    def kinetic(self, l: int) -> Array:
        """−½ d²/dr² + l(l+1)/2r²."""
        radial = self._stiffness[1:-1, 1:-1] / np.outer(self.roots, self.roots)
        return np.asarray(radial / 2 + np.diag(l * (l + 1) / (2 * self.r**2)))

    @cached_property
    def _gradient(self) -> Array:
        """From c to P′ − P/r at the points. That is zero at the nucleus, which is left out."""
        at_points = self._slopes[1:] - self._at_points[1:] / self._points[1:, None]
        return np.asarray(at_points[:, 1:-1] / self.roots)

    def kinetic_with_mass(self, mass: Array) -> Array:
        """∫(P′ − P/r)²/2M dr, for an s function and a mass M at each node."""
        at_points = self._at_points[1:, 1:] @ np.append(mass, mass[-1])
        return np.asarray(
            self._gradient.T * (self._point_weights[1:] / at_points / 2) @ self._gradient
        )

    def _coulomb(self, k: int) -> Array:
        """r_<ᵏ/r_>ᵏ⁺¹ between the nodes, from the inverse of Poisson's matrix.

        Y = rV obeys −Y″ + k(k+1)Y/r² = (2k+1)ρ/r, with Y(0) = 0, and Y′ = −kY/r at the end.
        """
        r, weights = self._all_r[1:], self._all_weights[1:]
        poisson = self._stiffness[1:, 1:] + np.diag(k * (k + 1) * weights / r**2)
        poisson[-1, -1] += k / r[-1]
        return np.asarray((2 * k + 1) * np.linalg.inv(poisson)[:-1, :-1] / np.outer(self.r, self.r))

    def derivative(self, function: Array) -> Array:
        """P′, held as P is. Where two elements meet it is their weighted mean."""
        at_points = self._slopes[:, 1:-1] @ (function / self.roots)
        return np.asarray((self._point_weights * at_points) @ self._at_points[:, 1:-1] / self.roots)

    def curves(self, functions: Array, steps: int = 40) -> tuple[Array, Array]:
        """r, and P(r) for each row, at so many even steps within each element."""
        fine, degree = np.linspace(-1, 1, steps + 1)[1:], len(self._unit_nodes) - 1
        coefficients = np.linalg.inv(legendre.legvander(self._unit_nodes, degree))
        at_points = (functions / self.roots) @ self._at_points[:, 1:-1].T
        values = (
            at_points.reshape(len(functions), -1, degree + 1)
            @ (legendre.legvander(fine, degree) @ coefficients).T
        )
        r = self._ends[:-1, None] + np.outer(np.diff(self._ends) / 2, fine + 1)
        return np.r_[0, r.ravel()], np.pad(values.reshape(len(functions), -1), ((0, 0), (1, 0)))
