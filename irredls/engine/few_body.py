"""Which determinants an operator on a few electrons connects, as numpy arrays.

⟨D|O|E⟩ = Σ ± ⟨P|O|Q⟩ over the ways of writing D = P ∧ R and E = Q ∧ R with one rest R.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Places = NDArray[np.intp]


class Splits(NamedTuple):
    """One entry for each determinant and each choice of a few of its electrons."""

    determinant: Places
    taken: Places  # a row of their bits, descending
    rest: NDArray[Any]
    sign: Places  # of moving them to the front, up to one that all entries share


def _occupied_bits(determinants: Sequence[int]) -> Places:
    """A row for each determinant, descending."""
    length = max(determinants).bit_length() // 8 + 1
    data = b"".join(determinant.to_bytes(length) for determinant in determinants)
    is_occupied = np.unpackbits(np.frombuffer(data, np.uint8)).reshape(len(determinants), -1)
    return (8 * length - 1 - np.nonzero(is_occupied)[1]).reshape(len(determinants), -1)


def splits(determinants: Sequence[int], count: int) -> Splits:
    kind = np.int64 if max(determinants).bit_length() < 63 else object
    occupied = _occupied_bits(determinants)
    choices = np.array(list(combinations(range(occupied.shape[1]), count)), np.intp)
    taken = occupied[:, choices.reshape(-1, count)].reshape(-1, count)
    owner = np.repeat(np.arange(len(determinants)), len(choices))
    rest = np.array(determinants, kind)[owner] - (1 << taken.astype(kind)).sum(axis=1)
    signs = 1 - 2 * (choices.reshape(-1, count).sum(axis=1) % 2)
    return Splits(owner, taken, rest, np.tile(signs, len(determinants)))


def join(left: NDArray[Any], right: NDArray[Any]) -> tuple[Places, Places]:
    """The places of all pairs of equal keys.

    >>> [each.tolist() for each in join(np.array([7, 5]), np.array([5, 7, 5]))]
    [[0, 1, 1], [1, 0, 2]]
    """
    order = np.argsort(right, kind="stable")
    starts, ends = (np.searchsorted(right[order], left, side) for side in ("left", "right"))
    first = np.repeat(np.arange(len(left)), ends - starts)
    return first, order[np.arange(len(first)) + (ends - np.cumsum(ends - starts))[first]]
