"""The symmetry of a cube."""

from collections.abc import Sequence
from functools import cache, partial
from math import pi, sqrt

import numpy as np

from irredls.basis.cubic import CLASSES, CubicGroup, CubicIrrep
from irredls.engine.arrays import Array
from irredls.operators.tensor import Parameter
from irredls.symmetry.angular import Columns
from irredls.symmetry.fields import Field
from irredls.symmetry.finite import Finite

# Rows are the axes of a cube that stands on a corner, in one that stands on a face.
_ON_A_CORNER = np.array([[1, 1, -2], [-sqrt(3), sqrt(3), 0], [sqrt(2)] * 3]) / sqrt(6)


class Cubic(Finite):
    """The rotations of a cube with an axis of this `order` along z, turned about z by `angle`."""

    def __init__(self, order: int, angle: float, group: CubicGroup) -> None:
        self.order, self.group = order, group
        cosine, sine = np.cos(angle), np.sin(angle)
        turn = np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
        frame = turn @ _ON_A_CORNER if order == 3 else turn
        axes = np.array([axis for *_, of_class in CLASSES for axis in of_class]) @ frame.T
        angles = np.array([2 * pi / order for order, _, of_class in CLASSES for _ in of_class])
        super().__init__(axes / np.linalg.norm(axes, axis=1, keepdims=True), angles)

    def representations(self, two_j: int) -> list[CubicIrrep]:
        return self.group.representations(two_j)

    def characters(self, representation: CubicIrrep) -> Array:
        return _characters(representation)

    def columns_of(self, representation: CubicIrrep, two_js: Sequence[int]) -> Columns:
        two_m = representation.two_m[self.order - 3]  # Just one partner has an M of this class.
        states = self.projected(representation, two_js, two_m, self.order)
        return self.with_partners(representation, states)

    def of_one_dq(self, key: Parameter) -> Field:
        """B⁴₀ is 21 Dq about a four-fold axis, and −14 Dq about a three-fold one."""
        components = self.averaged({key: np.eye(9)[4]})[key]
        return {key: components / components[4] * (21 if self.order == 4 else -14)}


def _character(angle: float, two_j: int) -> float:
    return float(np.cos(np.arange(-two_j, two_j + 1, 2) / 2 * angle).sum())


@cache
def _characters(representation: CubicIrrep) -> Array:
    of_classes = [
        representation.character(sign, partial(_character, 2 * pi / order))
        for order, sign, _ in CLASSES
    ]
    return np.repeat(of_classes, [len(axes) for *_, axes in CLASSES])
