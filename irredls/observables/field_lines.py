"""The strengths of lines in a field, by polarisation."""

from itertools import product

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian.eigensystem import Eigensystem, TensorSum, cartesian, rank_of
from irredls.observables.lines import Strengths

_AT_ONCE = 400_000  # pairs of states, which bounds the memory
_ROUNDING_NOISE = 1e-20  # A squared element below this is zero.


def _by_level(squares: Array, levels: Array, axis: int) -> tuple[Array, Array]:
    """Summed over the states of each level, which follow each other."""
    starts = np.flatnonzero(np.diff(levels, prepend=-1))
    return np.add.reduceat(squares, starts, axis), levels[starts]


def field_strengths(
    system: Eigensystem, tensor: TensorSum, is_source: Array, ranks: Array
) -> Strengths:
    """Σ |⟨upper|T_q|lower⟩|² over their states, from each source to each level of a higher rank."""
    pieces, k = [], rank_of(tensor)
    is_odd = any(parameter.letter == "dipole" for parameter in tensor)
    sectors = np.repeat(np.array([b.sector for b in system.blocks]), np.diff(system.first_numbers))
    for bras, kets in product(system.sectors, repeat=2):
        if bras.two_s != kets.two_s or (bras.parity != kets.parity) != is_odd:
            continue
        highest = ranks[sectors == bras].max(initial=-1)
        sources = np.flatnonzero(is_source & (sectors == kets) & (ranks < highest))
        step = max(_AT_ONCE // sum(two_j + 1 for two_j, _ in bras.levels), 1)
        for start in range(0, len(sources), step):
            is_taken = np.isin(np.arange(len(ranks)), sources[start : start + step])
            states = system.states(kets, is_taken)
            elements, of_bras = system.elements(tensor, states, bras)
            if k == 1:  # x, y, z, T₊₁ and T₋₁
                elements = np.concatenate([cartesian(elements), elements[[2, 0]]])
            squares, upper = _by_level(elements.real**2 + elements.imag**2, of_bras, 1)
            squares, lower = _by_level(squares, states.levels, 2)
            # Without spin–orbit coupling each orbital state stands for 2S + 1.
            squares *= (squares > _ROUNDING_NOISE) * (1 + (kets.two_s or 0))
            total = squares[: 2 * k + 1].sum(axis=0)
            i, j = np.nonzero((total > 0) & np.greater.outer(ranks[upper], ranks[lower]))
            pieces.append(Strengths(lower[j], upper[i], total[i, j], squares[:, i, j]))
    return Strengths.joined(pieces)
