"""What is told of each level of an `Eigensystem`: its labels and what it is made of."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from irredls.basis.fine_structure import lande_g
from irredls.engine.arrays import Array
from irredls.hamiltonian.blocks import Block
from irredls.hamiltonian.eigenpairs import DIGITS
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.level import FreeLevel, SolvedLevel
from irredls.hamiltonian.model import Model
from irredls.planning.selection import Repeat
from irredls.symmetry.axial import Symmetry
from irredls.symmetry.cubic import Cubic
from irredls.vocabulary.configuration import Configuration

SMALLEST_SHOWN_WEIGHT = 0.01
_MAJOR_WEIGHT = 0.15

State = TypeVar("State")


def components_of(weights: Array, states: Sequence[State]) -> list[list[tuple[State, float]]]:
    """For each row of weights over the states, those that are shown, the largest first."""
    is_shown = weights >= SMALLEST_SHOWN_WEIGHT
    if weights.size:
        is_shown[np.arange(len(weights)), weights.argmax(axis=1)] = True
    rows, columns = np.nonzero(is_shown)
    columns = columns[np.lexsort((-weights[is_shown], rows))]
    shown = zip(
        map(states.__getitem__, columns.tolist()), weights[rows, columns].tolist(), strict=True
    )
    return [list(islice(shown, count)) for count in is_shown.sum(axis=1).tolist()]


def _by_energy(levels: list[SolvedLevel[Any]], system: Eigensystem) -> list[SolvedLevel[Any]]:
    return [levels[position] for position in system.order.tolist()]


def _squares(system: Eigensystem, number: int, coupling: str | None) -> tuple[Array, list[Repeat]]:
    """For each level of a free ion's block, its weight of each level of a coupling."""
    sector, two_j = system.blocks[number].sector, system.blocks[number].groups[0].two_j
    if coupling is None:
        names = [system.model.repeats[i] for i in sector.multiplets[two_j].tolist()]
        return system.vectors[number].T ** 2, names
    names, overlaps = sector.recoupled(coupling, two_j)
    return (system.vectors[number].T @ overlaps) ** 2, names


def mean_leading_weight(system: Eigensystem, coupling: str | None) -> float:
    """How well a pair coupling, or with none LSJ, describes the levels."""
    leading = [_squares(system, at, coupling)[0].max(axis=1) for at in range(len(system.blocks))]
    return round(float(np.concatenate(leading).mean()), 9)


def _main_configurations(
    model: Model, multiplets: Array, squares: Array
) -> list[tuple[Configuration, float]]:
    """For each row of weights over these multiplets, the configuration with the largest share."""
    is_member = model.configuration_of[multiplets, None] == np.arange(len(model.configurations))
    shares = (squares @ is_member).round(DIGITS - 2)
    pairs = zip(shares.argmax(axis=1).tolist(), shares.max(axis=1).tolist(), strict=True)
    return [(model.configurations[place], share) for place, share in pairs]


def _free_levels_of_block(
    system: Eigensystem, number: int, coupling: str | None
) -> Iterator[SolvedLevel[Repeat]]:
    system.settle(number)
    model, two_j = system.model, system.blocks[number].groups[0].two_j
    multiplets = system.blocks[number].sector.multiplets[two_j]
    squares, _ = _squares(system, number, None)
    # g is Σ weight × Landé's g, since L + 2S is diagonal in the multiplets.
    lande = np.array([float(lande_g(term, two_j) or 0) for term in model.terms])
    g_factors = (np.round(squares @ lande[model.term_of[multiplets]], DIGITS) + 0.0).tolist()
    terms, starts = np.unique(model.term_of[multiplets], return_index=True)
    is_major = np.add.reduceat(squares, starts, axis=1).round(DIGITS - 2) >= _MAJOR_WEIGHT
    configurations = _main_configurations(model, multiplets, squares)
    squares, states = _squares(system, number, coupling)
    energies, named = system.energies[number].tolist(), Counter[int]()
    for place, components in enumerate(components_of(squares.round(DIGITS - 2), states)):
        leading = id(components[0][0])
        yield SolvedLevel(
            *(energies[place], number, place, place + 1, components, two_j + 1, two_j),
            g=g_factors[place] if two_j else None,
            primes=named[leading],
            major=[model.terms[term] for term in terms[is_major[place]].tolist()],
            share=configurations[place],
        )
        named[leading] += 1


def free_ion_levels(system: Eigensystem, coupling: str | None = None) -> list[SolvedLevel[Repeat]]:
    """By energy. Degenerate ones are in the order of J, and then of the rows."""
    blocks = range(len(system.blocks))
    levels = [level for at in blocks for level in _free_levels_of_block(system, at, coupling)]
    if len(system.sectors) == 1:
        return _by_energy(levels, system)
    return _in_order(levels, system, lambda level: level.two_j)


def _in_order(
    levels: list[SolvedLevel[Any]],
    system: Eigensystem,
    label_of: Callable[[SolvedLevel[Any]], object],
) -> list[SolvedLevel[Any]]:
    """By energy, and each with its place among those of its label and parity."""
    counts, ordered = Counter[object](), []
    for level in _by_energy(levels, system):
        counts[label := (label_of(level), system.blocks[level.block].sector.parity)] += 1
        ordered.append(level._replace(order=counts[label]))
    return ordered


def field_levels(system: Eigensystem) -> list[SolvedLevel[FreeLevel]]:
    """By energy."""
    blocks = [number for number, values in enumerate(system.values) if len(values)]
    levels = [level for number in blocks for level in _levels_of_block(system, number)]
    return _in_order(levels, system, lambda level: level.symmetry)


def _levels_of_block(system: Eigensystem, number: int) -> Iterator[SolvedLevel[FreeLevel]]:
    block = system.blocks[number]
    if block.stride == 1:
        system.settle(number)
    sector, vectors = block.sector, system.vectors[number]
    squares, count = np.abs(vectors) ** 2, vectors.shape[1]
    weights = np.zeros((len(sector.levels), count))
    for group in block.groups:
        by_state = squares[group.states].reshape(*group.shape, count)
        weights[sector.levels_of[group.two_j]] = by_state.sum(axis=0)
    weights = np.round(weights.T, 10)
    states = [
        FreeLevel(sector.model.repeats[multiplet], two_j if sector.two_s is None else None)
        for two_j, multiplet in sector.levels
    ]
    label, energies = block.label, system.energies[number].tolist()
    occupations = _eg_electrons(system, block, vectors)
    multiplets = np.array([multiplet for _, multiplet in sector.levels])
    configurations = _main_configurations(system.model, multiplets, weights)
    for place, components in enumerate(components_of(weights, states)):
        yield SolvedLevel(
            *(energies[place], number, place, place + 1, components, block.degeneracy),
            symmetry=label,
            eg=occupations[place],
            share=configurations[place],
        )


def with_m_weights(
    system: Eigensystem, levels: Sequence[SolvedLevel[Any]]
) -> list[SolvedLevel[Any]]:
    """The levels, each with the weights of 2M in it. Under time reversal M and −M count as one."""
    found = []
    for block, vectors in zip(system.blocks, system.vectors, strict=True):
        highest = max(block.sector.two_js)
        two_ms = np.arange(highest, -highest - 1, -2)
        weights = np.zeros((len(two_ms), vectors.shape[1]))
        for two_j, spread in block.spread_over_m(vectors):
            first = (highest - two_j) // 2
            weights[first : first + two_j + 1] += np.sum(np.abs(spread) ** 2, axis=(0, 2))[::-1]
        if system.symmetry.is_time_even:
            weights = (two_ms[:, None] == np.abs(two_ms)) @ weights
        found.append(components_of((weights / weights.sum(axis=0)).T.round(8), two_ms.tolist()))
    return [level._replace(m_weights=found[level.block][level.place]) for level in levels]


def _eg_electrons(system: Eigensystem, block: Block, vectors: Array) -> Sequence[float | None]:
    """(⟨V⟩/Dq + 4n)/10, if one d subshell has a cubic field V."""
    keys = [
        key
        for key in system.model.parameters
        if (key.letter, key.k) == ("Bkq", 4) and key.shells[0].l == 2 and block.sector.feels(key)
    ]
    if not isinstance(system.symmetry, Cubic) or len(keys) != 1 or block.sector.configurations[1:]:
        return [None] * vectors.shape[1]
    field = block.matrix(None, system.symmetry.of_one_dq(keys[0]))
    means = np.sum(vectors.conj() * (field @ vectors), axis=0).real
    electrons = block.sector.configurations[0].filling[keys[0].shells[0]]
    return list((np.round((means + 4 * electrons) / 10, 10) + 0.0).tolist())


def levels_of(system: Eigensystem, coupling: str | None = None) -> list[SolvedLevel[Any]]:
    """By energy, whether the ion is free or not."""
    if type(system.symmetry) is Symmetry and system.sectors[0].two_s is None:
        return free_ion_levels(system, coupling)
    return field_levels(system)
