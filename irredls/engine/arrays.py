"""The type of numpy's arrays, and what several solvers do with them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def real_if_near(array: Array) -> Array:
    """Real matrices are several times quicker to diagonalise."""
    largest = max(np.abs(array).max(initial=0), 1e-300)
    return array.real if np.abs(array.imag).max(initial=0) <= 1e-13 * largest else array


def real_product(matrix: Array, vectors: Array) -> Array:
    """A real matrix times real or complex columns, without making the matrix complex."""
    product: Array = matrix @ np.ascontiguousarray(vectors).view(float)
    return product.view(vectors.dtype)


def block_diagonal(blocks: list[Array]) -> Array:
    return np.block([[a if a is b else np.zeros((len(a), len(b))) for b in blocks] for a in blocks])
