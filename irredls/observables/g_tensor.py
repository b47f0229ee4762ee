"""The magnetic moment between eigenstates, and the g-tensor of a doublet."""

from collections.abc import Sequence
from math import atan2, degrees, hypot
from typing import Any

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian.blocks import Block, Sector
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.hamiltonian.level import GTensor, Level
from irredls.operators.moment import G_ELECTRON, ORBITAL, SPIN

# The coefficients of V₋₁, V₀ and V₁ in V_x, V_y and V_z.
_CARTESIAN = np.array([[1, 0, -1], [1j, 0, 1j], [0, np.sqrt(2), 0]]) / np.sqrt(2)
_G_DECIMALS, _ANGLE_DECIMALS = 6, 4
_SAME_G = 1e-7  # Two g² that differ by less are equal, and their axes are not unique.


def reduced_moment(sector: Sector) -> Array:
    """Of m = L + g_e S among the levels. In a sector of one spin it is that of L alone."""
    if sector.two_s is not None:
        return sector.reduced[ORBITAL]
    return np.asarray(sector.reduced[ORBITAL] + G_ELECTRON * sector.reduced[SPIN])


def moment_times(
    block: Block, components: Array, vectors: Array, bra: Block | None = None
) -> Array:
    """Σ_q components[q] m_q on columns of states. The result is in the states of `bra`."""
    reduced = reduced_moment(block.sector)
    tensors = [(reduced, angular) for _, angular in block.angular({ORBITAL: components}, bra)]
    return block.apply(tensors, vectors, bra)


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


def with_g_tensors(
    hamiltonian: IonHamiltonian, system: Eigensystem, levels: Sequence[Level[Any]]
) -> list[Level[Any]]:
    """The levels, of which each doublet has its g-tensor."""
    found: dict[tuple[int, int], GTensor] = {}
    for number, block in enumerate(hamiltonian.blocks):
        places = [level.place for level in levels if level.block == number]
        if block.degeneracy != 2 or not places:
            continue
        if (g := _g_by_symmetry(block)) is not None:
            found |= {(number, place): GTensor(g, g, g, 0.0, 0.0) for place in places}
            continue
        whole, doublets = block.sector.whole, block.every_state(system.vectors[number][:, places])
        columns = doublets.reshape(whole.size, -1)
        images = [moment_times(whole, q, columns).reshape(doublets.shape) for q in _CARTESIAN]
        moments = np.einsum("sdi,asdj->daij", doublets.conj(), np.array(images))
        found |= {(number, place): g_tensor(m) for place, m in zip(places, moments, strict=True)}
    return [level._replace(g_tensor=found.get((level.block, level.place))) for level in levels]


def _g_by_symmetry(block: Block) -> float | None:
    if block.sector.two_s == 1:  # An orbital singlet leaves the spin free.
        return round(G_ELECTRON, _G_DECIMALS)
    is_gamma_3 = block.columns.representation is not None and block.sector.two_js[0] % 2 == 0
    return 0.0 if is_gamma_3 else None  # Γ₃ × Γ₃ holds no vector.
