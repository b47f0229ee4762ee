"""The eigenvalues and eigenvectors of a matrix that symmetry has cut into blocks.

Every numeric level comes from here: of a free ion, in a field, and with configuration interaction.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from math import floor, log10
from random import Random
from typing import Any, NamedTuple

import numpy as np

from irredls.engine.arrays import Array

TOLERANCE = 1e-9  # of the check of a solution, beside the largest energy
DIGITS = 12  # of the largest energy. Levels that agree so far are taken as degenerate.
_LARGE_COMPLEX_MATRIX = 700  # From here on LAPACK's heevr pays for the loading of scipy.


class Eigenpairs(NamedTuple):
    values: Array  # ascending
    vectors: Array  # a column for each value, or no column if they were not asked for


def random_factors(draw: Random, count: int) -> Array:
    """From 1 to 2 in size, so that none hides its vector. numpy.random is slow to load."""
    numbers = np.frombuffer(draw.randbytes(4 * count), "<i4") / 2**31
    return np.asarray(numbers + np.copysign(1, numbers))


def diagonalised(matrix: Array, with_vectors: bool = True) -> Eigenpairs:
    if not with_vectors:
        return Eigenpairs(np.linalg.eigvalsh(matrix), np.zeros((len(matrix), 0)))
    if np.iscomplexobj(matrix) and len(matrix) > _LARGE_COMPLEX_MATRIX:
        from scipy.linalg import eigh

        return Eigenpairs(*eigh(matrix, driver="evr", check_finite=False))
    return Eigenpairs(*np.linalg.eigh(matrix))


class BlockSolution:
    """Each of the `blocks` is a Hermitian matrix, or its lowest eigenpairs if those are known.

    Where symmetry makes each eigenvalue of a block come several times, as in Kramers pairs, its
    `stride` tells how often, and one of each run is kept. A level is a block and a place in it.
    """

    def __init__(
        self,
        blocks: Iterable[Array | Eigenpairs],
        strides: Sequence[int] | None = None,
        from_lowest: bool = True,
        with_vectors: bool = True,
        scale: float = 0.0,
    ) -> None:
        self.values: list[Array] = []
        self.vectors: list[Array] = []
        self.from_lowest = from_lowest
        self.spread = 0.0  # the largest difference within a run that should be degenerate
        for number, block in enumerate(blocks):
            is_solved = isinstance(block, Eigenpairs)
            values, vectors = block if is_solved else diagonalised(np.asarray(block), with_vectors)
            stride = strides[number] if strides else 1
            self.values.append(values[::stride])
            self.vectors.append(vectors[:, ::stride])
            if stride > 1:
                last = values[stride - 1 :: stride]
                self.spread = max(
                    self.spread, (last - values[::stride][: len(last)]).max(initial=0)
                )
        self._all = np.concatenate(self.values)
        # Where only the lowest levels are known, the caller's scale tells the largest.
        self.scale = max(scale, float(np.abs(self._all).max(initial=0))) or 1.0
        self.zero = float(self._all.min()) if self.from_lowest else 0.0

    @cached_property
    def energies(self) -> list[Array]:
        """For each block, from the zero and rounded, so that degenerate levels are equal."""
        ordered = np.sort(self._all)
        distinct = ordered[np.diff(ordered, prepend=-np.inf) > self.scale * 10.0**-DIGITS]
        places = DIGITS - floor(log10(self.scale)) - 1
        rounded = np.array([round(value - self.zero, places) + 0.0 for value in distinct.tolist()])
        return [rounded[np.searchsorted(distinct, values, "right") - 1] for values in self.values]

    @cached_property
    def order(self) -> Array:
        """What sorts all levels, listed block by block, by energy. Equal ones keep that order."""
        return np.argsort(np.concatenate(self.energies), kind="stable")

    def rounded(self, differences: Array) -> Array:
        """To the digits that the `energies` have."""
        return np.round(differences, DIGITS - floor(log10(self.scale)) - 1) + 0.0

    def unrounded(self) -> Array:
        """All energies from the zero, block by block, as a fit needs them."""
        return np.asarray(self._all - self.zero)

    def expectations(self, matrices: Iterable[Any]) -> Array:
        """⟨v|A|v⟩ of all levels, block by block. An A is anything that `@` applies to vectors."""
        pairs = zip(self.vectors, matrices, strict=True)
        return np.concatenate([np.sum(v.conj() * (a @ v), axis=0).real for v, a in pairs])

    def slopes(self, derivatives: Iterable[Iterable[Any]]) -> Array:
        """∂E/∂x = ⟨v|∂H/∂x|v⟩ (Hellmann and Feynman), with a column for each ∂H/∂x."""
        columns = [self.expectations(matrices) for matrices in derivatives]
        table = np.reshape(columns, (len(columns), len(self._all))).T
        return table - table[self._all.argmin()] if self.from_lowest else table

    def settle(self, block: int) -> None:
        """Give degenerate levels of a block a definite basis, the nearest to its own states."""
        energies, vectors = self.energies[block], self.vectors[block]
        for shared in set(energies[1:][np.diff(energies) == 0].tolist()):
            vectors[:, energies == shared] = nearest_to_basis(vectors[:, energies == shared])


def nearest_to_basis(span: Array, partner_of: Callable[[Array], Array] | None = None) -> Array:
    """Project the basis state that lies most within the space, take that out, and go on.

    Where states come in pairs, each is followed by its partner, which is taken out too.
    """
    picked: dict[int, list[Array]] = {}
    for _ in range(span.shape[1] // 2 if partner_of else span.shape[1]):
        best = int(np.argmax(np.round(np.sum(np.abs(span) ** 2, axis=1), 8)))
        state = span @ span[best].conj() / np.linalg.norm(span[best])
        picked[best] = [state, partner_of(state)] if partner_of else [state]
        for taken in picked[best]:
            span = span - np.outer(taken, taken.conj() @ span)
    return np.column_stack([state for place in sorted(picked) for state in picked[place]])
