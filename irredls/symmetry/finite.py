"""A finite group of rotations, whose blocks come from the projectors of its characters."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from irredls.engine.arrays import Array, real_if_near
from irredls.operators.table import is_time_even
from irredls.symmetry.angular import AngularState, Columns, partners_under, rotations
from irredls.symmetry.axial import Symmetry
from irredls.symmetry.fields import Field


class Finite(Symmetry, ABC):
    """Its rotations are about the unit vectors `axes`, by the `angles`.

    The first is the identity, or a whole turn.
    """

    def __init__(self, axes: Array, angles: Array) -> None:
        self._angles, self._rotations = angles, cache(partial(rotations, axes=axes, angles=angles))

    @abstractmethod
    def representations(self, two_j: int) -> Sequence[Any]:
        """Those that a J of this kind, whole or half, can hold. The trivial one is the first."""

    @abstractmethod
    def characters(self, representation: Any) -> Array:
        """Of each rotation. They are real, as time reversal joins those that are not."""

    @abstractmethod
    def columns_of(self, representation: Any, two_js: Sequence[int]) -> Columns: ...

    def _projector(self, representation: Any, two_j: int) -> Array:
        """d Σ χ(g) D(g)/Σ χ(g)², for the dimension d."""
        characters = self.characters(representation)
        factors = characters * abs(characters[0]) / (characters @ characters)
        return np.tensordot(factors, self._rotations(two_j), 1)

    def projected(
        self, representation: Any, two_js: Sequence[int], two_m: int, order: int
    ) -> list[AngularState]:
        """Its states whose M is m, apart from multiples of the order of the z axis."""
        states = []
        for two_j in two_js:
            kept = (np.arange(-two_j, two_j + 1, 2) - two_m) % (2 * order) == 0
            projector = self._projector(representation, two_j) * np.outer(kept, kept)
            values, vectors = np.linalg.eigh(real_if_near(projector))
            states += [(two_j, vector) for vector in vectors.T[values > 0.5]]
        return states

    def with_partners(self, representation: Any, states: list[AngularState]) -> Columns:
        count = representation.dimension
        turned = partial(partners_under, self._rotations, states, count)
        return Columns(states, count, turned, representation=representation)

    def columns(self, two_js: Sequence[int]) -> Iterator[Columns]:
        """States are projected before they are mixed, so no crossing can confuse their labels."""
        found = (
            self.columns_of(representation, two_js)
            for representation in self.representations(two_js[0])
        )
        return (columns for columns in found if columns.states)

    def block_sizes(self, levels: Mapping[int, int]) -> list[int]:
        """By characters, which needs no state."""
        sums = sum(
            count * np.cos(np.outer(self._angles, np.arange(-two_j, two_j + 1, 2) / 2)).sum(axis=1)
            for two_j, count in levels.items()
        )
        return [
            round(float(characters @ sums / (characters @ characters)))
            for characters in map(self.characters, self.representations(next(iter(levels))))
        ]

    def averaged(self, field: Field) -> Field:
        return {
            key: self._projector(self.representations(0)[0], len(components) - 1) @ components
            for key, components in field.items()
            if is_time_even(key)
        }
