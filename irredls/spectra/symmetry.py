"""The symmetry of a field, and the states |J M⟩ that it keeps apart."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache, partial
from itertools import accumulate, combinations_with_replacement
from math import pi, sqrt
from typing import Any, NamedTuple

import numpy as np

from irredls.basis.cubic import CLASSES, REPRESENTATIONS, Representation
from irredls.engine.wigner import phase, three_j_square, to_float
from irredls.operators.operator import Parameter
from irredls.operators.table import is_time_even, ranks_of
from irredls.spectra.arrays import Array, real_if_near

# For each tensor, by its parameter with q = 0: the coefficients B_q from q = −k up.
Field = dict[Parameter, Array]
# 2J, and the coefficients of a state from M = −J up.
AngularState = tuple[int, Array]

NEGLIGIBLE = 1e-9  # beside the largest coefficient, as what another program has rounded
# Rows are the axes of a cube that stands on a corner, in one that stands on a face.
_ON_A_CORNER = np.array([[1, 1, -2], [-sqrt(3), sqrt(3), 0], [sqrt(2)] * 3]) / sqrt(6)


def field_of(values: Mapping[Parameter, Any]) -> Field:
    """The values that are no scalars. The field is Hermitian, so B_−q = (−1)^q conj(B_q)."""
    field: Field = {}
    for parameter, value in values.items():
        if k := ranks_of(parameter).total:
            q = parameter.q or 0
            components = field.setdefault(parameter.without_q, np.zeros(2 * k + 1, complex))
            components[k - q] = (-1) ** q * complex(value).conjugate()
            components[k + q] = complex(value)
    return field


def strength_of(field: Field) -> float:
    return max((float(np.abs(components).max()) for components in field.values()), default=0.0)


@lru_cache(maxsize=64)
def wigner_eckart_matrix(two_js: tuple[int, ...], k: int, q: int) -> Array:
    """(−1)^(J−M) (J k J′; −M q M′) among all |J M⟩, by J and then M."""
    if q < 0:  # It follows from the symbol for −q, with bra and ket exchanged.
        signs = np.concatenate([np.full(two_j + 1, phase(two_j // 2)) for two_j in two_js])
        mirrored: Array = phase(q) * np.outer(signs, signs) * wigner_eckart_matrix(two_js, k, -q).T
        return mirrored
    starts = dict(zip(two_js, accumulate((j + 1 for j in two_js), initial=0), strict=False))
    matrix = np.zeros((sum(two_js) + len(two_js),) * 2)
    for bra, ket in combinations_with_replacement(two_js, 2):
        if abs(bra - ket) > 2 * k:
            continue
        for two_m in range(max(-bra, 2 * q - ket), min(bra, 2 * q + ket) + 1, 2):
            two_m2 = two_m - 2 * q
            symbol = to_float(three_j_square(bra, 2 * k, ket, -two_m, 2 * q, two_m2))
            row, column = starts[bra] + (bra + two_m) // 2, starts[ket] + (ket + two_m2) // 2
            matrix[row, column] = phase((bra - two_m) // 2) * symbol
            # With its outer columns exchanged, the same symbol joins |J′ −M′⟩ and |J −M⟩.
            sign = phase((ket + two_m2) // 2 + (bra + ket) // 2 + k)
            matrix[column - two_m2, row - two_m] = sign * symbol
    return matrix


def time_reversed(two_js: Sequence[int], states: Array) -> Array:
    """Θ|J M⟩ = (−1)^(J−M) |J −M⟩. The first axis runs over all |J M⟩, by J and then M."""
    places, signs, first = list[int](), list[int](), 0
    for two_j in two_js:
        places += range(first + two_j, first - 1, -1)
        signs += map(phase, range(two_j + 1))
        first += two_j + 1
    return np.asarray((states[places].conj().T * signs).T)


class Columns(NamedTuple):
    """The angular states of one block. Each stands for its partners too, which have no block."""

    states: list[AngularState]
    partners: int = 1  # how many states the rotations of the symmetry make of one
    turned: Callable[[], list[list[AngularState]]] | None = None  # the `states` of each of those
    is_doubled: bool = False  # time reversal gives as many again
    has_pairs: bool = False  # and those are in this block, so that each eigenvalue comes twice
    representation: Representation | None = None


def partners_under(
    rotations_of: Callable[[int], Array], states: Sequence[AngularState], count: int
) -> list[list[AngularState]]:
    """The sums of rotations that turn the first state into orthonormal ones do so for all."""
    images = [(two_j, rotations_of(two_j) @ state) for two_j, state in states]  # (rotation, M)
    combinations, lengths, _ = np.linalg.svd(images[0][1], full_matrices=False)
    sums = (combinations[:, :count] / lengths[:count]).conj().T
    return [[(two_j, factors @ image) for two_j, image in images] for factors in sums]


def unit_states(two_js: Iterable[int], two_ms: Sequence[int]) -> list[AngularState]:
    """Each |J M⟩ that there is."""
    return [
        (two_j, np.eye(1, two_j + 1, (two_j + two_m) // 2)[0])
        for two_j in two_js
        for two_m in two_ms
        if abs(two_m) <= two_j
    ]


def momentum_matrices(two_j: int) -> Array:
    """J_x, J_y and J_z, from M = −J up."""
    m = np.arange(-two_j, two_j + 1, 2) / 2
    raising = np.diag(np.sqrt(m[-1] * (m[-1] + 1) - m[:-1] * m[1:]), -1)
    return np.array([(raising + raising.T) / 2, (raising - raising.T) / 2j, np.diag(m)])


def rotations(two_j: int, axes: Array, angle: float) -> Array:
    """D = exp(−iθ n·J) for each unit vector n."""
    vectors = np.linalg.eigh(np.tensordot(axes, momentum_matrices(two_j), 1))[1]
    phases = np.exp(-1j * angle * np.arange(-two_j, two_j + 1, 2) / 2)
    matrices: Array = (vectors * phases) @ vectors.conj().swapaxes(1, 2)
    return matrices


class Symmetry:
    """That of a free ion, of which M = J stands for all M."""

    is_time_even = True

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
