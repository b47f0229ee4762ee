"""The mean over all directions, of a function that is the same for n and −n."""

from collections.abc import Callable
from functools import cache
from itertools import pairwise

import numpy as np

from irredls.engine.arrays import Array
from irredls.vocabulary.errors import SolutionError

Rule = tuple[int, int]  # the numbers of values of cos θ and of φ
OfDirections = Callable[[Array], Array]  # from unit vectors in rows to values in rows

_POLAR = (4, 6, 9, 14, 21, 32, 48, 72, 108, 162, 243, 364)
# Primes, so that no symmetry of a site can make two of them agree by chance.
_AZIMUTHAL = (3, 5, 7, 11, 17, 23, 37, 53, 79, 127, 191)


@cache
def _points(rule: Rule) -> tuple[Array, Array]:
    """Gauss's points in cos θ from 0 to 1, which crowd at the pole and at the equator."""
    nodes, weights = np.polynomial.legendre.leggauss(rule[0])
    z, phi = np.meshgrid((nodes + 1) / 2, 2 * np.pi * (np.arange(rule[1]) + 0.3) / rule[1])
    radius = np.sqrt(1 - z**2)
    vectors = np.stack([radius * np.cos(phi), radius * np.sin(phi), z], axis=-1).reshape(-1, 3)
    return vectors, np.tile(weights / 2 / rule[1], rule[1])


def mean(function: OfDirections, rule: Rule) -> Array:
    vectors, weights = _points(rule)
    return np.asarray(weights @ function(vectors))


def converged(function: OfDirections, tolerance: Array) -> tuple[Array, Rule]:
    """The mean, and the coarsest rule that finer ones in θ and in φ confirm."""
    of = cache(lambda rule: mean(function, rule))

    def first_confirmed(rules: list[Rule]) -> tuple[Rule, Array]:
        for coarse, fine in pairwise(rules):
            if (np.abs(gain := of(fine) - of(coarse)) <= tolerance).all():
                return coarse, gain
        raise SolutionError("the mean over directions has not converged; raise the temperature")

    (polar, _), polar_gain = first_confirmed([(count, _AZIMUTHAL[0]) for count in _POLAR])
    rule, gain = first_confirmed([(polar, count) for count in _AZIMUTHAL])
    return of(rule) + gain + polar_gain, rule
