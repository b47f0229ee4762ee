"""The states of a term in floating point, which is all that numerical CI needs.

A determinant fixes M_L and M_S of every subshell. So its amplitude in a coupled state is one
product: of each subshell's own amplitude, and of two Clebsch–Gordan coefficients for each coupling.
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import product
from math import sqrt
from typing import NamedTuple

import numpy as np

from irredls.basis.basis import Basis
from irredls.basis.joint import Embedding, joint_orbitals
from irredls.engine.arrays import Array
from irredls.engine.genealogy import genealogies
from irredls.engine.wigner import phase, three_j_square, to_float
from irredls.operators.ci_matrix import EmbeddedStates, embedded_states
from irredls.planning.selection import part_of, whole
from irredls.vocabulary.configuration import Configuration, Shell, Subshell
from irredls.vocabulary.determinant import orbitals_of
from irredls.vocabulary.term import Convention, TermSymbol

_LARGEST_SUBSHELL = 400  # determinants. A larger one needs only some of its states, found exactly.


class _SubshellStates(NamedTuple):
    determinants: Array
    weights: Array
    projections: Array  # 2M_L and 2M_S, by determinant
    amplitudes: Array  # by multiplet and determinant, of the state that has its projections
    row_of: dict[tuple[TermSymbol, int], int]


@cache
def _subshell_states(subshell: Subshell, convention: Convention) -> _SubshellStates:
    basis, weight = (
        Basis(whole(Configuration((subshell,))), convention),
        orbitals_of([subshell]).weight,
    )
    projections, rows, row_of = dict[int, tuple[int, int]](), list[dict[int, float]](), {}
    for part in basis.parts:
        for index, _, multiplet in basis.multiplets(part):
            row_of[part.term, index] = len(rows)
            rows.append({})
            for i, j in product(range(2 * part.term.L + 1), range(part.term.two_s + 1)):
                state = multiplet.lowered(i, j)
                length = sqrt(sum(weight[key] * entry**2 for key, entry in state.items()))
                rows[-1] |= {key: entry / length for key, entry in state.items()}
                projections |= dict.fromkeys(
                    state, (2 * (part.term.L - i), part.term.two_s - 2 * j)
                )
    keys = sorted(projections)
    return _SubshellStates(
        np.array(keys),
        np.array([weight[key] for key in keys], float),
        np.array([projections[key] for key in keys]),
        np.array([[row.get(key, 0.0) for key in keys] for row in rows]),
        row_of,
    )


@cache
def _clebsch_gordan(a: int, b: int, c: int) -> Array:
    """⟨a m b m′|c m+m′⟩ by m + a and m′ + b, with a border of zeros. The arguments are doubled."""
    table = np.zeros((a + 2, b + 2))
    for m, m2 in product(range(-a, a + 1, 2), range(-b, b + 1, 2)):
        if abs(m + m2) <= c:
            symbol = to_float(three_j_square(a, b, c, m, m2, -m - m2))
            table[(m + a) // 2, (m2 + b) // 2] = phase((a - b + m + m2) // 2) * sqrt(c + 1) * symbol
    return table


def _coupling_factors(momenta: Sequence[tuple[int, int, int]], left: Array, right: Array) -> Array:
    """By genealogy, which has the `momenta`, and by determinant, which has the projections."""

    @cache
    def of(a: int, b: int, c: int) -> Array:
        rows, columns = (np.where(abs(m) > j, -1, (m + j) // 2) for m, j in ((left, a), (right, b)))
        return np.asarray(_clebsch_gordan(a, b, c)[rows, columns])

    return np.array([of(*triple) for triple in momenta])


def _choices(leaves: Sequence[_SubshellStates], term: TermSymbol) -> Array:
    """Each determinant with M_L = L and M_S = S, as a row of numbers, one for each subshell."""
    chosen, missing = np.zeros((1, 0), int), np.array([[2 * term.L, term.two_s]])
    for place, leaf in enumerate(leaves):
        reach = sum(other.projections.max(axis=0) for other in leaves[place + 1 :])
        rest = missing[:, None] - leaf.projections
        old, new = np.nonzero((np.abs(rest) <= reach).all(axis=2))
        chosen, missing = np.column_stack([chosen[old], new]), rest[old, new]
    return chosen


@lru_cache(maxsize=4096)
def _of_shape(
    shape: Configuration, term: TermSymbol, convention: Convention
) -> tuple[Array, Array, Array]:
    """Determinants, normalised rows and weights, for open subshells coupled from left to right."""
    leaves = [_subshell_states(subshell, convention) for subshell in shape.subshells]
    chosen, orbitals = _choices(leaves, term).T, orbitals_of(shape.subshells)
    ways = [genealogy.steps for genealogy in genealogies(part_of(shape, term).tree, term)]
    rows, weights = np.ones((len(ways), chosen.shape[1])), np.ones(chosen.shape[1])
    kind = np.int64 if orbitals.width < 63 else object
    determinants, left = np.zeros(chosen.shape[1], kind), np.zeros((2, chosen.shape[1]), int)
    for place, (leaf, numbers) in enumerate(zip(leaves, chosen, strict=True)):
        at = max(2 * place - 1, 0)  # A coupling follows each step.
        right = leaf.projections[numbers].T
        multiplets = [leaf.row_of[steps[at].term, steps[at].repeat] for steps in ways]
        rows *= leaf.amplitudes[np.ix_(multiplets, numbers)]
        if place:
            terms = [[step.term for step in steps[at - 1 : at + 2]] for steps in ways]
            rows *= _coupling_factors(
                [(2 * a.L, 2 * b.L, 2 * c.L) for a, b, c in terms], left[0], right[0]
            )
            rows *= _coupling_factors(
                [(a.two_s, b.two_s, c.two_s) for a, b, c in terms], left[1], right[1]
            )
        determinants |= leaf.determinants[numbers].astype(kind) << orbitals.offsets[place]
        left, weights = left + right, weights * leaf.weights[numbers]
    is_used = rows.any(axis=0)
    return determinants[is_used], rows[:, is_used], weights[is_used]


def float_states(
    configuration: Configuration, term: TermSymbol, joint: Sequence[Shell], convention: Convention
) -> EmbeddedStates:
    """What `embedded_states` gives, with floats in its rows."""
    shape = [Subshell(s.l, s.electrons) for s in configuration.subshells if s.is_open]
    if len(shape) < 2 or max(subshell.dimension for subshell in shape) > _LARGEST_SUBSHELL:
        return embedded_states(configuration, term, joint, convention)
    determinants, rows, weights = _of_shape(Configuration(tuple(shape)), term, convention)
    embedding, orbitals = Embedding(configuration, joint), joint_orbitals(joint)
    packed = determinants.astype(np.int64 if orbitals.width < 63 else object)
    factor = orbitals.weight[embedding.closed]
    return EmbeddedStates(
        embedding.determinant(packed).tolist(),
        rows if embedding.sign > 0 else -rows,
        (factor * weights).tolist(),
        [factor] * len(rows),
    )
