"""The check of a solution, against the Hamiltonian that no symmetry has split or rotated.

For random r, H(Xr) = X(Er) tests all eigenvectors X at the cost of one product (R. Freivalds's way
to check a product of matrices). Where all levels are known, their number, ΣE and ΣE² test the rest.
"""

from collections.abc import Mapping, Sequence
from itertools import product
from random import Random
from typing import Any

import numpy as np

from irredls.engine.arrays import Array, real_product
from irredls.hamiltonian.blocks import Block
from irredls.hamiltonian.eigenpairs import TOLERANCE, BlockSolution, random_factors
from irredls.hamiltonian.sector import Sector
from irredls.operators.tensor import Parameter
from irredls.symmetry.angular import time_reversed, wigner_eckart_matrix
from irredls.symmetry.fields import Field

# Of each block: the block, its eigenvalues, and a column for each of them.
_Solved = Sequence[tuple[Block, Array, Array]]


def _applied(sector: Sector, free_ion: Mapping[int, Array], field: Field, state: Array) -> Array:
    """H on a state, which has a row for each |J M⟩ and a column for each level.

    By the Wigner–Eckart theorem, each tensor is a matrix over the rows times one over the columns.
    """
    result = np.zeros_like(state)
    for key, components in field.items():
        k, angular = len(components) // 2, np.zeros((len(state),) * 2, complex)
        for q in (np.flatnonzero(components) - k).tolist():
            angular += components[k + q] * wigner_eckart_matrix(sector.two_js, k, q)
        result += angular @ real_product(sector.reduced[key], state.T).T
    image, first = np.zeros_like(state), 0
    for two_j, levels in sector.levels_of.items():  # A level has only the states of its own J.
        of_j = slice(first, first := first + two_j + 1), levels
        image[of_j] = result[of_j] + state[of_j] @ free_ion[two_j]
    return image


def _on_all_m(block: Block, angular: Array, vector: Array) -> Array:
    """One vector of a block as such a state, for the `angular` states of one partner."""
    by_level = np.zeros((len(angular), len(block.sector.levels)), complex)
    by_level[block.angular_states, block.levels] = vector
    return np.asarray(angular.T @ by_level)


def _residual(
    sector: Sector, free_ion: Mapping[int, Array], field: Field, solved: _Solved
) -> float:
    """|H(Xr) − X(Er)|, where X has every state that a level stands for."""
    draw = Random(0)
    if not field and all(len(block.groups) == 1 for block, _, _ in solved):  # M does not matter.
        residuals = []
        for block, values, vectors in solved:
            factors, matrix = random_factors(draw, len(values)), free_ion[block.groups[0].two_j]
            residuals.append(matrix @ (vectors @ factors) - vectors @ (values * factors))
        return float(np.linalg.norm(np.concatenate(residuals)))
    shape = 2, sum(sector.two_js) + len(sector.two_js), len(sector.levels)
    sums = np.zeros(shape, complex)  # Xr and X(Er)
    for block, values, vectors in solved:
        reversals = (False, True) if block.columns.is_doubled else (False,)
        for angular, is_reversed in product(block.partners_in_all_m, reversals):
            factors = random_factors(draw, len(values))
            for total, weights in zip(sums, (factors, values * factors), strict=True):
                state = _on_all_m(block, angular, vectors @ weights)
                total += time_reversed(sector.two_js, state) if is_reversed else state
    return float(np.linalg.norm(_applied(sector, free_ion, field, sums[0]) - sums[1]))


def _traces(sector: Sector, free_ion: Mapping[int, Array], field: Field) -> Array:
    """Of 1, H and H². A tensor has no trace, and its 3j symbols are orthogonal."""
    traces = np.zeros(3)
    for two_j in sector.two_js:
        matrix = free_ion[two_j]
        traces += (two_j + 1) * np.array([len(matrix), np.trace(matrix), np.vdot(matrix, matrix)])
    for (key, first), (other, second) in product(field.items(), repeat=2):
        if len(first) == len(second):
            reduced = np.vdot(sector.reduced[key], sector.reduced[other])
            traces[2] += np.vdot(first, second).real * reduced / len(first)
    return traces


def is_solution(
    system: BlockSolution,
    blocks: Sequence[Block],
    values: Mapping[Parameter, Any],
    field: Field,
    is_complete: bool,
) -> bool:
    """Without eigenvectors, only the traces can tell."""
    everything = list(zip(blocks, system.values, system.vectors, strict=True))
    for sector in dict.fromkeys(block.sector for block in blocks):
        solved = [found for found in everything if found[0].sector is sector]
        free_ion = sector.free_ion(values)
        felt = {key: components for key, components in field.items() if sector.feels(key)}
        has_vectors = all(vectors.shape[1] == len(energies) for _, energies, vectors in solved)
        residual = _residual(sector, free_ion, felt, solved) if has_vectors else 0.0
        if not residual <= TOLERANCE * system.scale:
            return False
        if is_complete:
            powers = np.arange(3)
            sums = sum(
                block.states_in_level * np.sum(energies[:, None] ** powers, axis=0)
                for block, energies, _ in solved
            )
            misses = np.abs(sums - _traces(sector, free_ion, felt)) / system.scale**powers
            if not misses.max() <= TOLERANCE:
                return False
    return system.spread <= TOLERANCE * system.scale
