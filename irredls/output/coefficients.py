"""Determinants and coefficients as CSV and JSON spell them. Most of a long run is spent here."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import gcd, isqrt
from typing import NamedTuple

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import Orbitals, Vector, orbitals_of
from irredls.vocabulary.frames import orbital_name
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.numbers import NATIVE_BITS, digits
from irredls.vocabulary.radicals import nearest_root

_PRECISION = 72
_WIDEST_DOUBLE = 1000  # bits, with neither the number nor its inverse out of range
_SHORT_BITS = 200
_BATCH = 64


class Layout(NamedTuple):
    """The text around a determinant, its coefficient and its value."""

    start: str
    after_determinant: str
    after_coefficient: str
    end: str


@lru_cache(maxsize=2)
def determinant_names(subshells: tuple[Subshell, ...]) -> Memo[int, str]:
    """
    >>> determinant_names((Subshell(1, 2, 2),))[0b100001]
    '2p1+ 2p-1-'
    """
    return orbitals_of(subshells).spelled(
        lambda orbital: orbital_name(subshells[orbital.shell], orbital.m, orbital.up), " "
    )


@lru_cache(maxsize=2)
def _root_weights(orbitals: Orbitals) -> Memo[int, int]:
    roots: Memo[int, int] = Memo(lambda weight: isqrt(weight << 2 * _PRECISION))
    return Memo(lambda determinant: roots[orbitals.weight[determinant]])


def coefficient_lines(subshells: tuple[Subshell, ...], vector: Vector, layout: Layout) -> str:
    """Each determinant in order, with its exact coefficient and the double nearest to that.

    >>> coefficient_lines((Subshell(1, 1),), {0b100: 1, 0b1: -1}, Layout("<", " ", " ", ">"))
    '<p0- sqrt(2/3) 0.816496580927726><p-1- -sqrt(1/3) -0.5773502691896257>'
    """
    orbitals, determinants = orbitals_of(subshells), sorted(vector, reverse=True)
    entries = list(map(vector.__getitem__, determinants))
    weights = map(orbitals.weight.__getitem__, determinants)
    squares = [
        weight * amplitude * amplitude for weight, amplitude in zip(weights, entries, strict=True)
    ]
    norm = sum(squares)
    examples = dict(zip(squares, determinants, strict=True))
    distinct, root_weights = list(examples), _root_weights(orbitals)
    roots = (abs(vector[key]) * root_weights[key] for key in examples.values())
    both = zip(_fractions(distinct, norm), map(repr, _doubles(distinct, roots, norm)), strict=True)
    texts = map(dict(zip(distinct, both, strict=True)).__getitem__, squares)
    names = map(determinant_names(subshells).__getitem__, determinants)
    start, first, second, end = layout
    plus, minus, then = f"{first}sqrt(", f"{first}-sqrt(", f"){second}"
    lines = [
        f"{name}{plus}{fraction}{then}{value}"
        if amplitude > 0
        else f"{name}{minus}{fraction}{then}-{value}"
        for name, amplitude, (fraction, value) in zip(names, entries, texts, strict=True)
    ]
    lines[0] = start + lines[0]
    lines[-1] += end
    return (end + start).join(lines)


def _fractions(numerators: list[int], norm: int) -> list[str]:
    """Each p/norm in lowest terms."""
    under: Memo[int, str] = Memo(lambda c: "" if c == norm else "/" + digits(norm // c))
    text = str if norm.bit_length() < NATIVE_BITS else digits
    fractions = []
    for batch, shared in _sharing(numerators, norm):
        for p in batch:
            common = gcd(p, shared)
            fractions.append(text(p // common) + under[common])
    return fractions


def _sharing(numbers: list[int], norm: int) -> Iterator[tuple[list[int], int]]:
    """The numbers in batches, each with a divisor of `norm` that holds all they share with it.

    A gcd of long numbers costs several products, and most batches share only a short factor.
    """
    if norm.bit_length() < _SHORT_BITS:
        yield numbers, norm
        return
    for start in range(0, len(numbers), _BATCH):
        batch, product = numbers[start : start + _BATCH], 1
        for p in batch:
            product = product * p % norm
        yield batch, gcd(product, norm)


def _doubles(numerators: list[int], roots: Iterable[int], norm: int) -> list[float]:
    """The double nearest to each √(p/norm), given each √p·2^_PRECISION from below.

    Integers bound the root on both sides. If the bounds round alike, so does the root.
    """
    shift = _PRECISION + norm.bit_length() // 2 + 1
    if shift + _PRECISION > _WIDEST_DOUBLE:
        return [nearest_root(p, norm) for p in numerators]
    inverse, unit = isqrt((1 << 2 * shift) // norm), 2.0 ** -(shift + _PRECISION)
    doubles = []
    for p, root in zip(numerators, roots, strict=True):
        lower = root * inverse
        upper = lower + (lower >> _PRECISION - 3)
        value = float(lower)
        doubles.append(value * unit if value == float(upper) else nearest_root(p, norm))
    return doubles
