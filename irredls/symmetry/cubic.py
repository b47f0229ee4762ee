"""The symmetry of a cube."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from math import pi, sqrt

import numpy as np

from irredls.basis.cubic import CLASSES, REPRESENTATIONS, Representation
from irredls.engine.arrays import Array, real_if_near
from irredls.operators.table import is_time_even
from irredls.operators.tensor import Parameter
from irredls.symmetry.angular import Columns, partners_under, rotations
from irredls.symmetry.axial import Symmetry
from irredls.symmetry.fields import Field

# Rows are the axes of a cube that stands on a corner, in one that stands on a face.
_ON_A_CORNER = np.array([[1, 1, -2], [-sqrt(3), sqrt(3), 0], [sqrt(2)] * 3]) / sqrt(6)


class Cubic(Symmetry):
    """The group O with an axis of this `order` along z, turned about z by `angle`."""

    def __init__(self, order: int, angle: float) -> None:
        self.order = order
        cosine, sine = np.cos(angle), np.sin(angle)
        turn = np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
        self._frame = turn @ _ON_A_CORNER if order == 3 else turn
        self._rotations = cache(self._rotations_of)

    def _axes(self, axes: Sequence[Sequence[int]]) -> Array:
        turned: Array = np.array(axes) @ self._frame.T / np.linalg.norm(axes[0])
        return turned

    def _rotations_of(self, two_j: int) -> Array:
        """D(g) for the 24 rotations g of the cube, class by class."""
        return np.concatenate(
            [rotations(two_j, self._axes(axes), 2 * pi / order) for order, _, axes in CLASSES]
        )

    def _projector(self, representation: Representation, two_j: int) -> Array:
        """(d/24) Σ χ(g) D(g)."""
        characters = np.repeat(_characters(representation), [len(axes) for *_, axes in CLASSES])
        return np.tensordot(characters * representation.dimension / 24, self._rotations(two_j), 1)

    def columns(self, two_js: Sequence[int]) -> Iterator[Columns]:
        """States are projected before they are mixed, so no crossing can confuse their labels."""
        for representation in _representations(two_js[0]):
            states = []
            for two_j in two_js:
                # Just one partner has an M of this class.
                offsets = np.arange(-two_j, two_j + 1, 2) - representation.two_m[self.order - 3]
                kept = offsets % (2 * self.order) == 0
                projector = self._projector(representation, two_j) * np.outer(kept, kept)
                values, vectors = np.linalg.eigh(real_if_near(projector))
                states += [(two_j, vector) for vector in vectors.T[values > 0.5]]
            if states:
                count = representation.dimension
                turned = partial(partners_under, self._rotations, states, count)
                yield Columns(states, count, turned, representation=representation)

    def block_sizes(self, levels: Mapping[int, int]) -> list[int]:
        """By characters, which needs no state."""
        sums = [
            len(axes) * sum(n * _character(2 * pi / order, two_j) for two_j, n in levels.items())
            for order, _, axes in CLASSES
        ]
        representations = _representations(next(iter(levels)))
        return [
            round(float(_characters(representation) @ sums) / 24)
            for representation in representations
        ]

    def averaged(self, field: Field) -> Field:
        return {
            key: self._projector(REPRESENTATIONS[0], len(components) - 1) @ components
            for key, components in field.items()
            if is_time_even(key)
        }

    def of_one_dq(self, key: Parameter) -> Field:
        """B⁴₀ is 21 Dq about a four-fold axis, and −14 Dq about a three-fold one."""
        components = self.averaged({key: np.eye(9)[4]})[key]
        return {key: components / components[4] * (21 if self.order == 4 else -14)}


def _representations(two_j: int) -> list[Representation]:
    """The single-valued ones for a whole J, and else the double-valued ones."""
    return [
        representation
        for representation in REPRESENTATIONS
        if representation.two_m[0] % 2 == two_j % 2
    ]


def _character(angle: float, two_j: int) -> float:
    return float(np.cos(np.arange(-two_j, two_j + 1, 2) / 2 * angle).sum())


def _characters(representation: Representation) -> Array:
    return np.array(
        [
            representation.character(sign, partial(_character, 2 * pi / order))
            for order, sign, _ in CLASSES
        ]
    )
