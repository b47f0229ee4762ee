"""The g-tensor of a doublet."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import atan2, degrees, hypot
from typing import Any

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian.eigensystem import Eigensystem, cartesian
from irredls.hamiltonian.level import GTensor, SolvedLevel
from irredls.operators.moment import G_ELECTRON, MOMENT

_G_DECIMALS, _ANGLE_DECIMALS = 6, 4
_SAME_G = 1e-7  # Two g² that differ by less are equal, and their axes are not unique.


def g_tensor(moments: Array) -> GTensor:
    """From m_x, m_y and m_z within a doublet. g² are the eigenvalues of 2 Re Tr(m_a m_b)."""
    squares, axes = np.linalg.eigh(2 * np.einsum("aij,bji->ab", moments, moments).real)
    g1, g2, g3 = np.sqrt(np.maximum(squares, 0)).round(_G_DECIMALS).tolist()
    # Where the largest g is shared, the axis is the nearest to z, or else to x, that has it.
    largest = axes[:, squares > squares[-1] - _SAME_G * max(squares[-1], 1)]
    projections = largest @ largest.T
    axis = next(projections[i] for i in (2, 0, 1) if projections[i, i] > 1e-12)
    x, y, z = (axis / np.linalg.norm(axis)).tolist()
    theta = round(degrees(atan2(hypot(x, y), z)), _ANGLE_DECIMALS)
    period = 180 if theta == 90 else 360
    phi = round(degrees(atan2(y, x)) % period, _ANGLE_DECIMALS) % period if theta else 0.0
    return GTensor(g1, g2, g3, theta, phi)


def _pseudo_doublets(system: Eigensystem, levels: Sequence[SolvedLevel[Any]]) -> Iterator[int]:
    """The place of the lower of each two single states that are ten times nearer to each other than
    to any other row."""
    gaps = np.diff([-np.inf, *(level.energy for level in levels), np.inf])
    for place, (lower, upper) in enumerate(pairwise(levels)):
        is_apart = 10 * gaps[place + 1] < min(gaps[place], gaps[place + 2])
        is_one_sector = system.blocks[lower.block].sector is system.blocks[upper.block].sector
        if lower.degeneracy == upper.degeneracy == 1 and is_apart and is_one_sector:
            yield place


def with_g_tensors(
    system: Eigensystem, levels: Sequence[SolvedLevel[Any]]
) -> list[SolvedLevel[Any]]:
    """The levels, by energy. Each doublet and pseudo-doublet has its g-tensor and its gap."""
    numbers = [int(system.first_numbers[level.block]) + level.place for level in levels]
    is_doublet = np.zeros(len(system.level_energies), bool)
    is_doublet[numbers] = [level.degeneracy == 2 for level in levels]
    found: dict[int, GTensor] = {}
    for sector in system.sectors:
        states = system.states(sector, is_doublet)
        if sector.two_s == 1:  # An orbital singlet leaves the spin free.
            free = round(G_ELECTRON, _G_DECIMALS)
            found |= dict.fromkeys(states.levels.tolist(), GTensor(free, free, free, 0.0, 0.0))
        elif len(states.levels):
            moments = cartesian(system.elements_in_pairs(MOMENT, states))  # by axis and doublet
            found |= zip(
                states.levels[::2].tolist(), map(g_tensor, moments.swapaxes(0, 1)), strict=True
            )
    gaps = dict.fromkeys(found, 0.0)
    for place in _pseudo_doublets(system, levels):
        pair, (lower, upper) = numbers[place : place + 2], levels[place : place + 2]
        is_in_pair = np.isin(np.arange(len(is_doublet)), pair)
        states = system.states(system.blocks[lower.block].sector, is_in_pair)
        found |= dict.fromkeys(
            pair, g_tensor(cartesian(system.elements_in_pairs(MOMENT, states))[:, 0])
        )
        gaps |= dict.fromkeys(pair, float(system.rounded(np.array(upper.energy - lower.energy))))
    pairs = zip(levels, numbers, strict=True)
    return [level._replace(g_tensor=found.get(n), gap=gaps.get(n)) for level, n in pairs]
