"""Degeneracy that the blocks do not show, as that of an axis that does not lie along z.

Levels that merely cross must stay apart, and levels that symmetry joins must be one row. A probe
tells them apart: a Hamiltonian with the same symmetry, whose other properties are unrelated.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product

import numpy as np

from irredls.engine.wigner import phase, three_j_square, to_float
from irredls.spectra.arrays import Array
from irredls.spectra.blocks import Block
from irredls.spectra.eigensystem import Eigensystem
from irredls.spectra.symmetry import Field

DEGENERATE = 1e-10  # beside the largest energy


def has_coincidences(energies: Sequence[Array], scale: float) -> bool:
    gaps = np.diff(np.sort(np.concatenate(energies)))
    return bool((gaps <= DEGENERATE * scale).any())


def _coupled(first: Array, second: Array, k: int) -> Array:
    """The part of rank k in the product of two fields. It has at least their symmetry."""
    k1, k2, result = len(first) // 2, len(second) // 2, np.zeros(2 * k + 1, complex)
    for i, j in product(np.flatnonzero(first).tolist(), np.flatnonzero(second).tolist()):
        q1, q2 = i - k1, j - k2
        if abs(q := q1 + q2) <= k:
            symbol = three_j_square(2 * k1, 2 * k2, 2 * k, 2 * q1, 2 * q2, -2 * q)
            result[k + q] += phase(q) * to_float(symbol) * first[i] * second[j]
    return result


def _probe_field(field: Field) -> Field:
    """With its square and cube added, so that no ratio among its components is a special one."""
    units = {key: values / np.abs(values).max() for key, values in field.items() if values.any()}
    probe = {
        key: units.get(key, 0 * values) * np.sqrt(2 + i)
        for i, (key, values) in enumerate(field.items())
    }
    for weight in 0.731, 0.419:
        factors = list(product(probe.values(), units.values()))
        probe = {
            key: values + weight * sum(_coupled(a, b, len(values) // 2) for a, b in factors)
            for key, values in probe.items()
        }
    return probe


def refined(blocks: list[Block], field: Field) -> list[Block]:
    """The blocks of one sector, cut by how their levels are degenerate for any values."""
    sector = blocks[0].sector
    weights = {key: np.sqrt(2 + i) for i, key in enumerate(sector.model.parameters)}
    free_ion, probe_field = sector.free_ion(weights), _probe_field(field)
    probe = Eigensystem(block.matrix(free_ion, probe_field) for block in blocks)
    states = sorted(
        (value, number, place)
        for number, values in enumerate(probe.values)
        for place, value in enumerate(values.tolist())
    )
    levels: list[list[tuple[int, int]]] = []
    previous = -np.inf
    for value, number, place in states:
        if value - previous > DEGENERATE * probe.scale:
            levels.append([])
        levels[-1].append((number, place))
        previous = value
    # Levels with as many states in each block are of one kind. Its first block stands for it.
    kinds: dict[tuple[tuple[int, int], ...], list[int]] = defaultdict(list)
    for level in levels:
        kind = tuple(sorted(Counter(number for number, _ in level).items()))
        kinds[kind] += [place for number, place in level if number == kind[0][0]]
    if all(kind == ((kind[0][0], blocks[kind[0][0]].stride),) for kind in kinds):
        return blocks
    parts = []
    for kind, places in sorted(kinds.items()):
        first, stride = kind[0]
        degeneracy = sum(blocks[n].degeneracy * count // blocks[n].stride for n, count in kind)
        parts.append(blocks[first].part(probe.vectors[first][:, places], stride, degeneracy))
    return parts
