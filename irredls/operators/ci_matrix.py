"""H = Σ I(a,b) a†b + Σ 1/r₁₂ among the states of one term in several configurations.

1/r₁₂ = Σ (r_<ᵏ/r_>ᵏ⁺¹) Cᵏ(1)·Cᵏ(2): Condon and Shortley, The Theory of Atomic Spectra, chapter 6.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate, pairwise
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_mat

from irredls.basis.basis import Basis
from irredls.basis.joint import Embedding, joint_orbitals
from irredls.engine.few_body import Places, join, splits
from irredls.engine.one_body import spatial_tensor
from irredls.engine.rows import dense_rows, integer_rows
from irredls.engine.wigner import Square, in_one_unit, phase, spherical_reduced, times
from irredls.operators.integrals import radial_integral
from irredls.operators.tensor import Parameter, Reduced
from irredls.planning.selection import part_of
from irredls.vocabulary.configuration import Configuration, Shell, Subshell
from irredls.vocabulary.determinant import Orbitals, SpinOrbital, orbitals_of
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import Convention, TermSymbol


class EmbeddedStates(NamedTuple):
    """The repeats of a term in one configuration, as rows over its determinants."""

    determinants: list[int]
    rows: Any  # lists of integers, or an array of floats
    weights: list[int]
    norms: list[int]


@lru_cache(maxsize=4096)
def _of_shape(shape: Configuration, term: TermSymbol, convention: Convention) -> EmbeddedStates:
    """Over the open subshells alone."""
    if not shape.subshells:
        return EmbeddedStates([0], [[1]], [1], [1])
    part, subshells = part_of(shape, term), shape.active
    vectors = [multiplet.highest for _, _, multiplet in Basis([part], convention).multiplets(part)]
    determinants, weight = sorted(set[int]().union(*vectors)), orbitals_of(subshells).weight
    weights = [weight[determinant] for determinant in determinants]
    rows = dense_rows(vectors, determinants)
    norms = [sum(map(mul, weights, map(mul, row, row))) for row in rows]
    return EmbeddedStates(determinants, rows, weights, norms)


def embedded_states(
    configuration: Configuration, term: TermSymbol, joint: Sequence[Shell], convention: Convention
) -> EmbeddedStates:
    """Principal numbers and closed subshells change no state, so many configurations share one."""
    shape = configuration
    if not (configuration.parents or configuration.outer):
        open_ones = (subshell for subshell in configuration.subshells if subshell.is_open)
        shape = Configuration(tuple(Subshell(s.l, s.electrons) for s in open_ones))
    states, embedding = _of_shape(shape, term, convention), Embedding(configuration, joint)
    orbitals = joint_orbitals(joint)
    packed = np.array(states.determinants, np.int64 if orbitals.width < 63 else object)
    rows = states.rows if embedding.sign > 0 else [[-entry for entry in row] for row in states.rows]
    factor = orbitals.weight[embedding.closed]
    weights, norms = ([factor * n for n in numbers] for numbers in (states.weights, states.norms))
    return EmbeddedStates(embedding.determinant(packed).tolist(), rows, weights, norms)


@cache
def _angular(k: int, a: int, b: int, c: int, d: int, q: int) -> Square:
    """The radical of (−1)^q Cᵏ_q(a, c) Cᵏ_−q(b, d), for these l."""
    units = spatial_tensor(k, a, c, q)[0], spatial_tensor(k, b, d, -q)[0]
    above, under = times(spherical_reduced(k, a, c), spherical_reduced(k, b, d), *units)
    return phase(q) * above, under


@lru_cache(maxsize=1 << 16)
def _ranks(ls: tuple[int, ...], ms: tuple[int, ...]) -> list[tuple[int, Square, int]]:
    """For the l and m of a, b, c and d: each k, with a radical and an integer."""
    (a, b, c, d), q, found = ls, ms[0] - ms[2], []
    for k in range(max(abs(a - c), abs(b - d)), min(a + c, b + d) + 1, 2):
        if k >= abs(q):
            factor = spatial_tensor(k, a, c, q)[1][ms[2]] * spatial_tensor(k, b, d, -q)[1][ms[3]]
            if factor:
                found.append((k, _angular(k, a, b, c, d, q), factor))
    return found


def _scattered(
    subshells: Sequence[Shell], a: SpinOrbital, b: SpinOrbital, c: SpinOrbital, d: SpinOrbital
) -> Iterator[tuple[Parameter, Square, int]]:
    """⟨ab|1/r₁₂|cd⟩ on rescaled orbitals: each integral, with a radical and an integer."""
    if a.up == c.up:
        shells = subshells[a.shell], subshells[b.shell], subshells[c.shell], subshells[d.shell]
        for k, radical, factor in _ranks((a.l, b.l, c.l, d.l), (a.m, b.m, c.m, d.m)):
            yield radial_integral(k, *shells), radical, factor


def few_body_element(
    subshells: Sequence[Shell], orbitals: Orbitals, places: Sequence[int]
) -> Iterator[tuple[Parameter, Square, int]]:
    """The element between one or two electrons of the bra and as many of the ket."""
    if len(places) == 2:
        a, b = (orbitals.at[bit] for bit in places)
        pair = tuple(subshells[shell] for shell in sorted((a.shell, b.shell)))
        yield from [(Parameter("I", None, pair), (1, 1), 1)] if a.l == b.l else []
        return
    a, b, c, d = (orbitals.at[bit] for bit in places)
    yield from _scattered(subshells, a, b, c, d)
    yield from (
        (integral, radical, -n) for integral, radical, n in _scattered(subshells, a, b, d, c)
    )


class HopShares:
    """A hop takes one or two electrons to other spin-orbitals, and is listed by all their bits.

    Each share gives one hop's multiple of one integral, in that integral's unit.
    """

    def __init__(self, subshells: Sequence[Shell], hops: Sequence[Sequence[int]]) -> None:
        orbitals, self.hop_count, found = joint_orbitals(subshells), len(hops), defaultdict(list)
        for number, bits in enumerate(hops):
            for integral, radical, factor in few_body_element(subshells, orbitals, bits):
                found[integral].append((number, radical, factor))
        self.integrals = sorted(found, key=integral_order)
        self.units: list[SignedRoot] = []
        shares = []
        for place, integral in enumerate(self.integrals):
            radicals = list({radical: None for _, radical, _ in found[integral]})
            unit, integers = in_one_unit(radicals)
            ratio = dict(zip(radicals, integers, strict=True))
            self.units.append(unit)
            shares += [
                (hop, place, ratio[radical] * multiple)
                for hop, radical, multiple in found[integral]
            ]
        share_hops, share_integrals, self.values = np.array(shares, object).reshape(-1, 3).T
        self.hops: Places = share_hops.astype(np.intp)
        self.integral_places: Places = share_integrals.astype(np.intp)


class CIMatrix:
    """The angular part, which holds for any radial integrals.

    Each entry joins two determinants, by their places, through one of the `hops`.
    """

    def __init__(
        self, states: Sequence[EmbeddedStates], joint: Sequence[Shell], only_between: bool = False
    ) -> None:
        """With `only_between`, it has no element within a configuration, nor below the diagonal."""
        self.states = states
        self._owner = np.repeat(np.arange(len(states)), [len(s.determinants) for s in states])
        determinants = [
            determinant for states in self.states for determinant in states.determinants
        ]
        hops: list[list[int]] = []
        entries = [np.zeros((4, 0), np.intp)]
        for count in range(1, min(2, determinants[0].bit_count()) + 1):
            ways = splits(determinants, count)
            a, b = join(ways.rest, ways.rest)
            if only_between:
                is_kept = self._owner[ways.determinant[a]] < self._owner[ways.determinant[b]]
                a, b = a[is_kept], b[is_kept]
            kinds, kind = np.unique(ways.taken, axis=0, return_inverse=True)
            keys = kind.ravel()[a] * len(kinds) + kind.ravel()[b]
            present, hop = np.unique(keys, return_inverse=True)
            places = ways.determinant[a], ways.determinant[b]
            entries.append(np.array([*places, ways.sign[a] * ways.sign[b], hop + len(hops)]))
            hops += np.hstack([kinds[present // len(kinds)], kinds[present % len(kinds)]]).tolist()
        self.bras, self.kets, self.signs, self.hops = np.concatenate(entries, axis=1)
        self.shares = HopShares(joint, hops)

    def exact(self) -> Iterator[Reduced]:
        """The non-zero elements on and above the diagonal."""
        sizes = [len(states.determinants) for states in self.states]
        owner, first = self._owner, np.cumsum([0, *sizes])
        starts = list(accumulate((len(states.rows) for states in self.states), initial=0))
        kets = [fmpz_mat(states.rows).transpose() for states in self.states]
        bras = [
            fmpz_mat([list(map(int.__mul__, row, states.weights)) for row in states.rows])
            for states in self.states
        ]
        upper = np.flatnonzero(owner[self.bras] <= owner[self.kets])
        entry, share = join(self.hops[upper], self.shares.hops)
        rows, columns = self.bras[upper[entry]], self.kets[upper[entry]]
        values = self.signs[upper[entry]] * self.shares.values[share]
        keys = np.array([owner[rows], owner[columns], self.shares.integral_places[share]])
        order = np.lexsort(keys[::-1])
        cuts = np.flatnonzero(np.diff(keys[:, order], prepend=-1, append=-1).any(axis=0))
        for start, end in pairwise(cuts.tolist()):
            of_block = order[start:end]
            a, b, integral = keys[:, of_block[0]].tolist()
            matrix = np.zeros((sizes[a], sizes[b]), object)
            np.add.at(
                matrix, (rows[of_block] - first[a], columns[of_block] - first[b]), values[of_block]
            )
            p, q = times(self.shares.units[integral])
            for i, row in enumerate(integer_rows(bras[a] * fmpz_mat(matrix.tolist()) * kets[b])):
                for j, element in enumerate(row):
                    if element and (a < b or i <= j):
                        square = (
                            p * element * abs(element),
                            q * self.states[a].norms[i] * self.states[b].norms[j],
                        )
                        yield starts[a] + i, starts[b] + j, self.shares.integrals[integral], square


def integral_order(integral: Parameter) -> tuple[object, ...]:
    """I first, then by subshells, with F before G."""
    return (
        integral.letter != "I",
        len(integral.shells),
        integral.shells,
        integral.letter,
        integral.k,
    )
