"""A point group with one main axis, as `--group` names it."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import pi

import numpy as np

from irredls.basis.point_groups import AxialGroup, AxialIrrep
from irredls.engine.arrays import Array
from irredls.symmetry.angular import Columns, unit_states
from irredls.symmetry.axial import Axial
from irredls.symmetry.fields import Field
from irredls.symmetry.finite import Finite


class Site(Finite):
    """Its first flip is about the axis that is so many turns from x."""

    def __init__(self, group: AxialGroup, first_flip: Fraction) -> None:
        self.group, self.name, axes, angles = group, group.name, [], []
        for turns, is_flip, _ in group.operations:
            azimuth = 2 * pi * (first_flip + turns)
            axes.append((np.cos(azimuth), np.sin(azimuth), 0) if is_flip else (0, 0, 1))
            angles.append(pi if is_flip else 2 * pi * turns)
        super().__init__(np.array(axes), np.array(angles))
        self._characters = cache(
            lambda representation: np.array(list(map(representation.character, group.operations)))
        )

    def representations(self, two_j: int) -> list[AxialIrrep]:
        return self.group.representations(two_j)

    def characters(self, representation: AxialIrrep) -> Array:
        return self._characters(representation)

    def columns_of(self, representation: AxialIrrep, two_js: Sequence[int]) -> Columns:
        two_m, order = representation.two_m, self.group.order
        if representation.sign:
            return Columns(
                self.projected(representation, two_js, two_m, order), representation=representation
            )
        # The states with m are one partner, and time reversal gives those with −m.
        two_ms = [
            doubled
            for doubled in range(-max(two_js), max(two_js) + 1)
            if (doubled - two_m) % (2 * order) == 0
        ]
        has_pairs = two_m == order
        return Columns(
            unit_states(two_js, two_ms),
            is_doubled=True,
            has_pairs=has_pairs,
            representation=representation,
        )

    def averaged(self, field: Field) -> Field:
        """What the rotations about z forbid is then exactly zero."""
        return Axial(self.group.order).averaged(super().averaged(field))


def settings_of(group: AxialGroup) -> list[Site]:
    """The usual one, and that in which x and y have changed places."""
    turns = (0, Fraction(1, 4)) if group.has_flips and group.order % 2 else (0,)
    return [Site(group, group.first_flip + turn) for turn in turns]
