"""What is told of each level of an `Eigensystem`: its labels and what it is made of."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from irredls.basis.fine_structure import lande_g
from irredls.basis.pairs import PairBasis
from irredls.engine.arrays import Array
from irredls.engine.wigner import to_float
from irredls.hamiltonian.blocks import Block
from irredls.hamiltonian.eigensystem import DIGITS, Eigensystem
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.hamiltonian.level import FreeLevel, Level
from irredls.hamiltonian.model import Multiplets
from irredls.planning.selection import Repeat
from irredls.symmetry.cubic import Cubic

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


def _by_energy(levels: list[Level[Any]], system: Eigensystem) -> list[Level[Any]]:
    return [levels[position] for position in system.order.tolist()]


def recoupling_matrix(multiplets: Multiplets, basis: PairBasis, two_j: int) -> Array:
    """⟨LSJ level|pair-coupled level⟩ for one J."""
    row_of = {place: row for row, place in enumerate(multiplets.with_j[two_j].tolist())}
    matrix = np.zeros((len(row_of),) * 2)
    for column, (_, overlaps) in enumerate(basis.by_j[two_j]):
        for place, square in overlaps:
            matrix[row_of[place], column] = to_float(square)
    return matrix


def _squares(model: Multiplets, system: Eigensystem, block: int, pairs: PairBasis | None) -> Array:
    """A row for each level of one J, with its weight of each state of a coupling."""
    vectors: Array = system.vectors[block].T
    if pairs:
        vectors = vectors @ recoupling_matrix(model, pairs, model.two_j_values[block])
    return vectors**2


def mean_leading_weight(model: Multiplets, system: Eigensystem, pairs: PairBasis | None) -> float:
    """How well a coupling describes the levels. LSJ has no `pairs`."""
    blocks = range(len(system.values))
    leading = [_squares(model, system, block, pairs).max(axis=1) for block in blocks]
    return round(float(np.concatenate(leading).mean()), 9)


def free_ion_levels(
    hamiltonian: IonHamiltonian, system: Eigensystem, pairs: PairBasis | None = None
) -> list[Level[Repeat]]:
    """By energy. Degenerate ones are in the order of J, and then of the rows."""
    model, levels = hamiltonian.model, []
    for block, two_j in enumerate(model.two_j_values):
        system.settle(block)
        multiplets, squares = model.with_j[two_j], _squares(model, system, block, None)
        # g is Σ weight × Landé's g, since L + 2S is diagonal in the multiplets.
        lande = np.array([float(lande_g(term, two_j) or 0) for term in model.terms])
        g_factors = (np.round(squares @ lande[model.term_of[multiplets]], DIGITS) + 0.0).tolist()
        terms, starts = np.unique(model.term_of[multiplets], return_index=True)
        is_major = np.add.reduceat(squares, starts, axis=1).round(DIGITS - 2) >= _MAJOR_WEIGHT
        states = [model.repeats[multiplet] for multiplet in multiplets.tolist()]
        if pairs:
            squares = _squares(model, system, block, pairs)
            states = [pairs.as_repeat(label) for label, _ in pairs.by_j[two_j]]
        energies, named = system.energies[block].tolist(), Counter[int]()
        for place, components in enumerate(components_of(squares.round(DIGITS - 2), states)):
            leading = id(components[0][0])
            levels.append(
                Level(
                    *(energies[place], block, place, place + 1, components, two_j + 1, two_j),
                    g=g_factors[place] if two_j else None,
                    primes=named[leading],
                    major=[model.terms[term] for term in terms[is_major[place]].tolist()],
                )
            )
            named[leading] += 1
    return _by_energy(levels, system)


def symmetry_label(block: Block, in_td: bool) -> str:
    """Mulliken's with its spin, or Bethe's. It is empty unless the field is cubic."""
    representation, two_s = block.columns.representation, block.sector.two_s
    if representation is None:
        return ""
    is_swapped = in_td and block.sector.model.configuration.parity == "odd"
    name = representation.name(two_s is None, is_swapped)
    return name if two_s is None else f"{two_s + 1}{name}"


def field_levels(
    hamiltonian: IonHamiltonian, system: Eigensystem, in_td: bool
) -> list[Level[FreeLevel]]:
    """By energy."""
    levels = [
        level
        for number in range(len(hamiltonian.blocks))
        if len(system.values[number])
        for level in _levels_of_block(hamiltonian, system, number, in_td)
    ]
    counts, ordered = Counter[str](), []
    for level in _by_energy(levels, system):
        counts[level.symmetry] += 1
        ordered.append(level._replace(order=counts[level.symmetry]))
    return ordered


def _levels_of_block(
    hamiltonian: IonHamiltonian, system: Eigensystem, number: int, in_td: bool
) -> Iterator[Level[FreeLevel]]:
    block = hamiltonian.blocks[number]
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
    label, energies = symmetry_label(block, in_td), system.energies[number].tolist()
    two_ms = _largest_two_m(hamiltonian, block, vectors, weights) if not label else [None] * count
    occupations = _eg_electrons(hamiltonian, block, vectors)
    for place, components in enumerate(components_of(weights, states)):
        yield Level(
            *(energies[place], number, place, place + 1, components, block.degeneracy),
            symmetry=label,
            two_m=two_ms[place],
            eg=occupations[place],
        )


def _largest_two_m(
    hamiltonian: IonHamiltonian, block: Block, vectors: Array, weights: Array
) -> Sequence[int | None]:
    """Within the leading component. Under time reversal M and −M count together."""
    leading, found = weights.argmax(axis=1), np.zeros(len(weights), int)
    for two_j, spread in block.spread_over_m(vectors):
        levels = block.sector.levels_of[two_j]
        places = np.flatnonzero((levels.start <= leading) & (leading < levels.stop))
        shares = np.sum(np.abs(spread[:, :, leading[places] - levels.start, places]) ** 2, axis=0)
        two_ms = np.arange(-two_j, two_j + 1, 2)
        if hamiltonian.symmetry.is_time_even:
            shares = (np.abs(two_ms) == two_ms[:, None]) @ shares
        found[places] = two_ms[np.round(shares, 8).argmax(axis=0)]
    return list(found.tolist())


def _eg_electrons(
    hamiltonian: IonHamiltonian, block: Block, vectors: Array
) -> Sequence[float | None]:
    """(⟨V⟩/Dq + 4n)/10, if one d subshell has a cubic field V."""
    keys = [
        key
        for key in hamiltonian.model.parameters
        if (key.letter, key.k) == ("Bkq", 4) and key.subshells[0].l == 2
    ]
    if not isinstance(hamiltonian.symmetry, Cubic) or len(keys) != 1:
        return [None] * vectors.shape[1]
    field = block.matrix(None, hamiltonian.symmetry.of_one_dq(keys[0]))
    means = np.sum(vectors.conj() * (field @ vectors), axis=0).real
    return list((np.round((means + 4 * keys[0].subshells[0].electrons) / 10, 10) + 0.0).tolist())
