"""The states |J M⟩: tensors and rotations among them, and the sets that make a block."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, combinations_with_replacement
from typing import NamedTuple

import numpy as np

from irredls.basis.cubic import CubicIrrep
from irredls.basis.point_groups import AxialIrrep
from irredls.engine.arrays import Array
from irredls.engine.wigner import phase, three_j_square, to_float

# 2J, and the coefficients of a state from M = −J up.
AngularState = tuple[int, Array]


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
    representation: CubicIrrep | AxialIrrep | None = None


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


def rotations(two_j: int, axes: Array, angles: Array | float) -> Array:
    """D = exp(−iθ n·J) for each unit vector n, with its angle θ."""
    vectors = np.linalg.eigh(np.tensordot(axes, momentum_matrices(two_j), 1))[1]
    phases = np.exp(-1j * np.reshape(angles, (-1, 1, 1)) * np.arange(-two_j, two_j + 1, 2) / 2)
    matrices: Array = (vectors * phases) @ vectors.conj().swapaxes(1, 2)
    return matrices
