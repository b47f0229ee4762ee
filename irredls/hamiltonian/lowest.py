"""The lowest levels of an ion in a field, from the free ion's eigenstates.

With H = H₀ + V and V between `low` and `high`, each level lies within those bounds of one of H₀'s
(Weyl's inequality). That tells which of the free ion's states to start from, and later proves that
no level was missed.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from math import inf

import numpy as np

from irredls.engine.arrays import Array, real_product
from irredls.engine.wigner import spherical_reduced
from irredls.hamiltonian.blocks import Block
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.davidson import Subspace, converged
from irredls.hamiltonian.eigenpairs import Eigenpairs, diagonalised
from irredls.operators.moment import ORBITAL, SPIN
from irredls.symmetry.angular import wigner_eckart_matrix
from irredls.symmetry.fields import Field
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import SolutionError
from irredls.vocabulary.memo import Memo

SMALLEST_BLOCK = 400  # Below it the dense solver is as quick.
LARGEST_SHARE = 0.2  # of a block's states to start from, or the dense solver is quicker
_TOLERANCE = 1e-12  # of a residual, beside the largest energy


class FreeIon:
    """H₀ of one sector: for each 2J its matrix, and its eigenpairs once they are asked for."""

    def __init__(self, matrices: Mapping[int, Array]) -> None:
        self.matrices = matrices
        self.solved: Memo[int, Eigenpairs] = Memo(lambda two_j: diagonalised(matrices[two_j]))


class BlockOperator:
    """H₀ + V on the states of a block, with no matrix built."""

    def __init__(self, block: Block, free_ion: FreeIon, field: Field) -> None:
        self.block, self._free_ion = block, free_ion
        reduced = block.sector.reduced
        self._tensors = [(reduced[key], angular) for key, angular in block.angular(field)]

    def _within_j(self, matrix_of: Callable[[int], Array], vectors: Array) -> Array:
        """A matrix among the levels of each J, which leaves M alone."""
        result, count = np.empty_like(vectors), vectors.shape[1]
        for group in self.block.groups:
            by_level = vectors[group.states].reshape(*group.shape, count)
            product = real_product(matrix_of(group.two_j), by_level)
            result[group.states] = product.reshape(len(result[group.states]), count)
        return result

    def __matmul__(self, vectors: Array) -> Array:
        free = self._within_j(self._free_ion.matrices.__getitem__, vectors)
        return np.asarray(self.block.apply(self._tensors, vectors) + free)

    @cached_property
    def free_energies(self) -> Array:
        solved, groups = self._free_ion.solved, self.block.groups
        return np.concatenate([np.tile(solved[g.two_j].values, g.shape[0]) for g in groups])

    def _from_free_states(self, coefficients: Array) -> Array:
        return self._within_j(lambda two_j: self._free_ion.solved[two_j].vectors, coefficients)

    def free_states(self, up_to: float) -> Array:
        places = np.flatnonzero(self.free_energies <= up_to)
        units = np.zeros((self.block.size, len(places)))
        units[places, np.arange(len(places))] = 1
        return self._from_free_states(units)

    def corrections(self, residuals: Array, energies: Array, least_gap: float = 0.0) -> Array:
        """By first-order perturbation theory about the free ion."""
        parts = self._within_j(lambda two_j: self._free_ion.solved[two_j].vectors.T, residuals)
        least_gap = least_gap or 1e-6 * np.abs(self.free_energies).max() or 1.0
        gaps = np.maximum(np.abs(np.subtract.outer(self.free_energies, energies)), least_gap)
        return self._from_free_states(parts / gaps)


def field_bounds(
    field: Field, configurations: Sequence[Configuration]
) -> tuple[float, float] | None:
    """No state has ⟨V⟩ outside them. `None` for a field of which that is not known."""
    if any(key.letter not in ("Bkq", ORBITAL.letter, SPIN.letter) for key in field):
        return None
    bounds = [
        _bounds({k._replace(at=()): b for k, b in field.items() if k.at in ((), (member,))}, member)
        for member in configurations
    ]
    return min(low for low, _ in bounds), max(high for _, high in bounds)


def _bounds(field: Field, configuration: Configuration) -> tuple[float, float]:
    """A field acts on each electron alone, so its extremes fill the extreme orbitals."""
    low = high = 0.0
    for subshell in configuration.active:
        l, n = subshell.l, subshell.electrons
        matrix = np.zeros((2 * l + 1,) * 2, complex)
        for key, components in field.items():
            if key.letter == "Bkq" and key.shells == (subshell.shell,):
                k = len(components) // 2
                for q, value in enumerate(components, -k):
                    size = value * float(spherical_reduced(k, l, l))
                    matrix += size * wigner_eckart_matrix((2 * l,), k, q)
        spin_orbitals = np.repeat(np.linalg.eigvalsh(matrix), 2)
        zeeman = n * (
            l * np.linalg.norm(field.get(ORBITAL, 0)) + np.linalg.norm(field.get(SPIN, 0)) / 2
        )
        low += spin_orbitals[:n].sum() - zeeman
        high += spin_orbitals[::-1][:n].sum() + zeeman
    return float(low), float(high)


def lowest_eigenpairs(
    operators: Sequence[BlockOperator], bounds: tuple[float, float], wanted: Cut, from_lowest: bool
) -> tuple[list[Eigenpairs], float] | None:
    """Of each block, all up to the last wanted level; and the size of the largest energy.

    `None` if the dense solver must do it.
    """
    (low, high), strides = bounds, [operator.block.stride for operator in operators]
    free = [np.sort(operator.free_energies) for operator in operators]
    scale = float(np.abs(np.concatenate(free)).max()) or high - low or 1.0

    def limit_among(energies: Sequence[Array]) -> float:
        rows = np.concatenate(
            [values[::stride] for values, stride in zip(energies, strides, strict=True)]
        )
        limit = wanted.limit(np.sort(rows).tolist(), from_lowest)
        return (
            max(limit, float(rows.min())) + 1e-8 * scale
        )  # It takes in what is degenerate with the last.

    all_free, reach = np.sort(np.concatenate(free)), limit_among(free)
    while np.sum(
        all_free <= (reach := reach + max(high - low, 1e-3 * scale))
    ) <= LARGEST_SHARE * len(all_free):
        starts = []
        for operator in operators:
            states = operator.free_states(reach)
            starts.append(Subspace.spanned_by(states, operator @ states))
        # Energies within a part of the space are too high, if anything, and so is this limit.
        limit = limit_among([start.values for start in starts])
        counts = [
            _proven_count(operator, start, limit, low)
            for operator, start in zip(operators, starts, strict=True)
        ]
        if None not in counts:
            break
    else:
        return None
    found = []
    for operator, start, count in zip(operators, starts, counts, strict=True):
        space = converged(operator, start, count or 0, len(start.values), _TOLERANCE * scale)
        if space is None:
            return None
        below = int(np.sum(space.values[:count] < limit))
        found.append(Eigenpairs(space.values[:below], space.vectors(below)))
    return found, scale


def _proven_count(operator: BlockOperator, start: Subspace, limit: float, low: float) -> int | None:
    """The number of levels below some energy E from `limit` up, if the start is enough to tell.

    There are at least as many as the start has. Outside the start H is at least H₀ + `low`, so with
    the residuals R there are at most as many as the start has once R† (H₀ + low − E)⁻¹ R is taken
    from its matrix. E is raised until it lies in a gap, where the two agree.
    """
    width = len(start.values)
    outside = np.sort(operator.free_energies)[width:].min(initial=inf)
    residuals = start.residuals(width)
    while limit - low < outside - 1e-5 * np.abs(operator.free_energies).max():
        shifts = residuals.conj().T @ operator.corrections(residuals, np.full(width, limit - low))
        most = int(np.sum(np.linalg.eigvalsh(np.diag(start.values) - shifts) <= limit))
        if most <= np.sum(start.values <= limit):
            return most
        limit = start.values[most - 1]
    return None


def solved_outside(
    operator: BlockOperator, known: Array, images: Array, energies: Array, least_gap: float
) -> Array:
    """The x with (H − E)x = b among the eigenstates that are not `known`, for each b and its E.

    Those states lie at least `least_gap` above E, so conjugate gradients find it.
    """

    def unknown_part(vectors: Array) -> Array:
        return np.asarray(vectors - known @ (known.conj().T @ vectors))

    def dot(left: Array, right: Array) -> Array:
        return np.asarray(np.sum(left.conj() * right, axis=0).real)

    residuals = unknown_part(images)
    directions = unknown_part(operator.corrections(residuals, energies, least_gap))
    sizes, solutions = dot(residuals, directions), np.zeros_like(directions)
    enough = max(1e-11 * sizes.max(initial=0), 1e-26 / least_gap)
    for _ in range(10 * len(images)):
        if sizes.max(initial=0) <= enough:
            return solutions
        applied = unknown_part(operator @ directions - directions * energies)
        steps = sizes / np.maximum(dot(directions, applied), 1e-300)
        solutions, residuals = solutions + steps * directions, residuals - steps * applied
        corrections = unknown_part(operator.corrections(residuals, energies, least_gap))
        previous, sizes = sizes, dot(residuals, corrections)
        directions = corrections + directions * (sizes / np.maximum(previous, 1e-300))
    raise SolutionError("the terms of second order have not converged")
