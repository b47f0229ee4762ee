"""Exact matrices of sums of products of tensors on two or three electrons of one subshell.

On rescaled orbitals a component of such an operator is one radical times an integer matrix.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations, permutations, product
from math import gcd, prod
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from irredls.basis.basis import Basis
from irredls.engine.blocks import block
from irredls.engine.few_body import Places, Splits, join, splits
from irredls.engine.one_body import tensor_hops
from irredls.engine.rows import Rows, dense_rows, integer_rows
from irredls.engine.wigner import Square, in_one_unit, phase, three_j, times
from irredls.operators.reduced import UnitTensor
from irredls.planning.selection import Part
from irredls.vocabulary.determinant import orbitals_of
from irredls.vocabulary.root import SignedRoot

Integers = NDArray[Any]


class Product(NamedTuple):
    """Σ over ordered sets of different electrons, of one tensor on each.

    Two are coupled to `rank` in spin and in orbit. Three have no spin, and couple by a 3j symbol.
    """

    tensors: tuple[UnitTensor, ...]
    rank: int = 0


class Kernel(NamedTuple):
    """One component of an operator among the determinants of just its electrons."""

    unit: SignedRoot
    elements: Integers  # Python's, at the `_pairs` that the component connects
    shape: tuple[int, int, int, int]  # l, the number of electrons, and the components p and q


@cache
def _determinants(l: int, count: int) -> tuple[Places, Places]:
    """Those of so many electrons as rows of bits, and the place of each by its bits."""
    rows = np.array(list(combinations(range(4 * l + 1, -1, -1), count)))
    places = np.zeros((4 * l + 2,) * count, np.intp)
    places[tuple(rows.T)] = np.arange(len(rows))
    return rows, places


@cache
def _pairs(l: int, count: int, p: int, q: int) -> tuple[Places, Places]:
    rows, _ = _determinants(l, count)
    keys = 100 * (rows // 2).sum(axis=1) + (rows % 2).sum(axis=1)
    return join(keys, keys + 100 * q + p)


@cache
def _one_electron(l: int, tensor: UnitTensor) -> tuple[dict[tuple[int, int], SignedRoot], Integers]:
    """The radical of each component (p, q), and all their integer matrices in one."""
    radicals, matrix = {}, np.zeros((4 * l + 2,) * 2, np.int64)
    for p, q in product(*(range(-rank, rank + 1) for rank in tensor)):
        radicals[p, q], hops = tensor_hops(l, *tensor, p, q)
        for source, factor in hops.items():
            matrix[source + 2 * q + p, source] = factor
    return radicals, matrix


@cache
def _clebsch_gordan(a: int, ma: int, b: int, mb: int, total: int) -> SignedRoot:
    symbol = three_j(2 * a, 2 * b, 2 * total, 2 * ma, 2 * mb, -2 * (ma + mb))
    return symbol * SignedRoot(Fraction(phase(a - b + ma + mb) * (2 * total + 1)))


def _couplings(l: int, of: Product, p: int, q: int) -> Iterator[tuple[tuple[int, ...], Square]]:
    """For the components of all but the last electron, their factor with all three radicals."""
    radicals = [_one_electron(l, tensor)[0] for tensor in of.tensors]
    for firsts in product(*radicals[:-1]):
        last = p - sum(first for first, _ in firsts), q - sum(first for _, first in firsts)
        if last not in radicals[-1]:
            continue
        (ps, qs), (spins, ks) = (
            zip(*tensor, strict=True) for tensor in ((*firsts, last), of.tensors)
        )
        if len(ks) == 3:
            factors = [three_j(*(2 * number for number in (*ks, *qs)))]
        else:
            factors = [
                _clebsch_gordan(a, x, b, y, of.rank) for (a, b), (x, y) in ((spins, ps), (ks, qs))
            ]
        factors += [
            radical[tensor] for radical, tensor in zip(radicals, (*firsts, last), strict=True)
        ]
        yield sum(firsts, ()), times(*factors)


def _sign(order: Sequence[int]) -> int:
    return phase(sum(a > b for a, b in combinations(order, 2)))


@cache
def _orderings(l: int, count: int, p: int, q: int) -> tuple[Places, Places, Places]:
    """For the `_pairs` in every order of both: the place of each electron's hop in its matrix, that
    of their components among the `_couplings`, and the sign of the orders."""
    rows, (bras, kets) = _determinants(l, count)[0], _pairs(l, count, p, q)
    orders = list(product(permutations(range(count)), repeat=2))
    targets, sources = (
        np.array([rows[side_states].T[list(order[side])] for order in orders]).swapaxes(0, 1)
        for side, side_states in enumerate((bras, kets))
    )
    hops = zip(targets[:-1], sources[:-1], strict=True)
    steps = [change for a, b in hops for change in ((a & 1) - (b & 1), (a >> 1) - (b >> 1))]
    components = np.ravel_multi_index(steps, (3, 4 * l + 1) * (count - 1), mode="wrap")
    signs = np.array([_sign(a) * _sign(b) for a, b in orders])
    return targets * (4 * l + 2) + sources, components, signs


@cache
def kernel_of(l: int, of: Product, p: int, q: int) -> Kernel:
    count, couplings = len(of.tensors), dict(_couplings(l, of, p, q))
    unit, integers = in_one_unit(list(couplings.values()))
    factors = np.zeros((3, 4 * l + 1) * (count - 1), np.int64)  # Negative places wrap around.
    for components, factor in zip(couplings, integers, strict=True):
        factors[components] = factor
    matrices = [_one_electron(l, tensor)[1] for tensor in of.tensors]
    _check_range(36 * prod(int(np.abs(array).max()) for array in (factors, *matrices)))
    hops, places, signs = _orderings(l, count, p, q)
    values = factors.take(places)
    for matrix, of_electron in zip(matrices, hops, strict=True):
        values *= matrix.take(of_electron)
    return Kernel(unit, (signs @ values).astype(object), (l, count, p, q))


def _check_range(bound: int) -> None:
    if bound >> 62:
        raise OverflowError("an element would not fit 64 bits")


def combined(addends: Sequence[tuple[SignedRoot, Kernel]]) -> Kernel:
    squares = [
        times(square, addend.unit) if any(addend.elements) else (0, 1) for square, addend in addends
    ]
    unit, factors = in_one_unit(squares)
    total: Any = sum(
        factor * addend.elements for factor, (_, addend) in zip(factors, addends, strict=True)
    )
    common = gcd(*total) or 1
    return Kernel(unit * common, total // common, addends[0][1].shape)


def trace_of_product(a: Kernel, b: Kernel) -> SignedRoot:
    """Over the determinants of their electrons, for components (0, 0)."""
    return a.unit * b.unit * int(a.elements @ _dense(b).T[_pairs(*a.shape)])


def _dense(kernel: Kernel, kind: type = object) -> Integers:
    size = len(_determinants(*kernel.shape[:2])[0])
    matrix: Integers = np.zeros((size, size), kind)
    matrix[_pairs(*kernel.shape)] = kernel.elements
    return matrix


class _States(NamedTuple):
    splits: Splits
    taken: Places  # among the determinants of the few electrons
    kets: Integers
    bras: fmpz_mat  # weighted


@lru_cache(maxsize=256)
def _states(basis: Basis, part: Part, count: int) -> _States:
    [subshell] = part.tree.subshells
    determinants = block(subshell, part.term)
    ways, rows = (
        splits(determinants, count),
        dense_rows(basis.highest_states(part).vectors, determinants),
    )
    weights = list(map(orbitals_of([subshell]).weight.__getitem__, determinants))
    bras = fmpz_mat([list(map(int.__mul__, row, weights)) for row in rows])
    taken = _determinants(subshell.l, count)[1][tuple(ways.taken.T)]
    return _States(ways, taken, np.array(rows, object).T, bras)


KernelOf = Callable[[Any, int, int], Kernel]  # of a parameter, p and q


@lru_cache(maxsize=256)
def _table(kernel: KernelOf, parameter: object, p: int, q: int) -> Integers:
    component = kernel(parameter, p, q)
    _check_range(
        max(map(abs, component.elements), default=0) << 9
    )  # An element sums under 2⁹ of these.
    return _dense(component, np.int64)


def overlaps(
    basis: Basis, bra: Part, ket: Part, kernel: KernelOf, parameters: Sequence[object]
) -> Iterator[Rows]:
    """For each parameter, ⟨xᵢ|O|xⱼ⟩ between the highest-weight states, in its kernel's unit."""
    p, q = (bra.term.two_s - ket.term.two_s) // 2, bra.term.L - ket.term.L
    bras, kets = (_states(basis, side, kernel(parameters[0], p, q).shape[1]) for side in (bra, ket))
    a, b = join(bras.splits.rest, kets.splits.rest)
    places = bras.splits.determinant[a] * len(kets.kets) + kets.splits.determinant[b]
    signs, taken = bras.splits.sign[a] * kets.splits.sign[b], (bras.taken[a], kets.taken[b])
    largest = int(np.abs(kets.kets).sum(axis=0).max())
    short = kets.kets.astype(np.int64) if largest < 2**62 else kets.kets
    for parameter in parameters:
        matrix = np.zeros(len(bras.kets) * len(kets.kets), np.int64)
        np.add.at(matrix, places, signs * _table(kernel, parameter, p, q)[taken])
        fits = int(np.abs(matrix).max()) * largest < 2**62
        images = matrix.reshape(len(bras.kets), -1) @ (short if fits else kets.kets)
        yield integer_rows(bras.bras * fmpz_mat(images.tolist()))
