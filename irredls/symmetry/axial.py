"""What a symmetry must tell, and those of a sphere and of the z axis."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from irredls.operators.table import is_time_even
from irredls.operators.tensor import Parameter
from irredls.symmetry.angular import AngularState, Columns, unit_states
from irredls.symmetry.fields import NEGLIGIBLE, Field, strength_of


class Symmetry:
    """That of a free ion, of which M = J stands for all M."""

    is_time_even = True
    name: str | None = None  # of a point group with one main axis

    def columns(self, two_js: Sequence[int]) -> Iterator[Columns]:
        def every_m(two_j: int) -> list[list[AngularState]]:
            return [unit_states([two_j], [two_m]) for two_m in range(two_j, -two_j - 1, -2)]

        for two_j in two_js:
            yield Columns(unit_states([two_j], [two_j]), two_j + 1, partial(every_m, two_j))

    def block_sizes(self, levels: Mapping[int, int]) -> list[int]:
        """For so many levels of each 2J."""
        return [
            sum(levels[two_j] for two_j, _ in columns.states)
            for columns in self.columns(sorted(levels))
        ]

    def averaged(self, field: Field) -> Field:
        """The part of a field that has this symmetry."""
        return {}

    def keeps(self, field: Field, rounding: Mapping[Parameter, float]) -> bool:
        """Whether a field has the symmetry, if each rank may be out by its `rounding`, up to 1%."""
        averaged, negligible = self.averaged(field), NEGLIGIBLE * strength_of(field)
        for key, components in field.items():
            allowed = min(2 * rounding.get(key, 0), np.abs(components).max() / 100)
            if np.abs(components - averaged.get(key, 0)).max() > max(allowed, negligible):
                return False
        return True


class Axial(Symmetry):
    """The field couples only M that differ by a multiple of `step`, and with 0 none."""

    def __init__(self, step: int, is_time_even: bool = True) -> None:
        self.step, self.is_time_even = step, is_time_even

    def columns(self, two_js: Sequence[int]) -> Iterator[Columns]:
        """Time reversal takes M to −M. Where it holds, one of each such pair of blocks will do."""
        highest = max(two_js)
        period = 2 * self.step or 4 * highest + 2
        classes: dict[int, list[int]] = {}
        for two_m in range(-highest, highest + 1, 2):
            classes.setdefault(two_m % period, []).append(two_m)
        for remainder, two_ms in sorted(classes.items()):
            reversed_remainder = -remainder % period
            states, is_kramers = unit_states(two_js, two_ms), highest % 2 == 1
            if not self.is_time_even:
                yield Columns(states)
            elif remainder == reversed_remainder:
                yield Columns(states, is_doubled=is_kramers, has_pairs=is_kramers)
            elif remainder < reversed_remainder:
                yield Columns(states, is_doubled=True)

    def averaged(self, field: Field) -> Field:
        kept = {}
        for key, components in field.items():
            if is_time_even(key) or not self.is_time_even:
                k = len(components) // 2
                kept[key] = components * (np.arange(-k, k + 1) % (self.step or k + 1) == 0)
        return kept
