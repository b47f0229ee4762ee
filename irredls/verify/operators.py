"""Second quantisation on lists of orbitals, written apart from the engine.

A state Σ c_D |D⟩ is kept as rationals x_D ∝ c_D / √w(D), where w is the product of C(2l, l+m) over
the electrons. In these terms L± takes m to m ± 1 with the factor l ± m + 1.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from functools import cache, lru_cache
from math import prod
from typing import Literal, NamedTuple

from flint import fmpq, fmpq_mat, fmpz


class Orbital(NamedTuple):
    """Tuples sort in the order of a ket."""

    shell: int
    minus_m: int
    down: bool
    l: int


Ket = tuple[Orbital, ...]
Amplitudes = dict[Ket, fmpq]
OneBody = Callable[[Orbital], list[tuple[Orbital, int | fmpq]]]
Momentum = Literal["L", "S", "J"]


@lru_cache(maxsize=1 << 14)
def _binomial(l: int, m: int) -> fmpz:
    return fmpz.bin_uiui(2 * l, l + m)


@lru_cache(maxsize=1 << 16)
def weight(ket: Ket) -> fmpq:
    return fmpq(prod(_binomial(orbital.l, orbital.minus_m) for orbital in ket))


def _collect(terms: Iterable[tuple[Ket, fmpq]]) -> Amplitudes:
    total: Amplitudes = defaultdict(fmpq)
    for ket, x in terms:
        total[ket] += x
    return {ket: x for ket, x in total.items() if x}


def _remove(ket: Ket, orbital: Orbital) -> tuple[Ket, int]:
    place = ket.index(orbital)
    return ket[:place] + ket[place + 1 :], (-1) ** place


def _insert(ket: Ket, orbital: Orbital) -> tuple[Ket, int]:
    place = bisect_left(ket, orbital)
    return (*ket[:place], orbital, *ket[place:]), (-1) ** place


def act(operator: OneBody, state: Amplitudes) -> Amplitudes:
    terms = []
    images = cache(operator)
    for ket, x in state.items():
        for orbital in ket:
            for image, factor in images(orbital):
                if image == orbital or image not in ket:
                    rest, sign = _remove(ket, orbital)
                    moved, other_sign = _insert(rest, image)
                    terms.append((moved, x * (sign * other_sign * factor)))
    return _collect(terms)


def ladder(momentum: Momentum, step: int, shells: Container[int] | None = None) -> OneBody:
    """The raising (+1) or lowering (−1) operator, of all subshells or of some."""

    def images(orbital: Orbital) -> list[tuple[Orbital, int | fmpq]]:
        shell, minus_m, down, l = orbital
        found: list[tuple[Orbital, int | fmpq]] = []
        if shells is None or shell in shells:
            if momentum != "S" and abs(minus_m - step) <= l:
                found.append((Orbital(shell, minus_m - step, down, l), l - step * minus_m + 1))
            if momentum != "L" and down == (step > 0):
                found.append((Orbital(shell, minus_m, not down, l), 1))
        return found

    return images


def doubled_projection(momentum: Momentum, ket: Ket, shells: Container[int] | None = None) -> int:
    own = [orbital for orbital in ket if shells is None or orbital.shell in shells]
    orbital_part = 0 if momentum == "S" else -2 * sum([orbital.minus_m for orbital in own])
    spin_part = 0 if momentum == "L" else len(own) - 2 * sum([orbital.down for orbital in own])
    return orbital_part + spin_part


def has_momentum(
    state: Amplitudes, momentum: Momentum, doubled: int, shells: Container[int] | None = None
) -> bool:
    """Whether J₋J₊ψ = (j(j+1) − J_z(J_z+1))ψ, which is J²ψ = j(j+1)ψ."""
    image = act(ladder(momentum, -1, shells), act(ladder(momentum, +1, shells), state))
    expected = []
    for ket, x in state.items():
        projection = doubled_projection(momentum, ket, shells)
        expected.append((ket, x * (doubled - projection) * (doubled + projection + 2) / 4))
    return doubled >= 0 and image == _collect(expected)


def is_multiple(image: Amplitudes, state: Amplitudes, factor: fmpq) -> bool:
    return image == _collect((ket, factor * x) for ket, x in state.items())


def is_parallel(a: Amplitudes, b: Amplitudes) -> bool:
    """Whether a is a positive multiple of b."""
    ket, x = next(iter(b.items()))
    factor = a.get(ket, fmpq(0)) / x
    return factor > 0 and is_multiple(a, b, factor)


def pairing(state: Amplitudes, l: int) -> Amplitudes:
    """Q₊Q₋ψ in one subshell, with Q₊ = Σ (−1)^m a†(m↑) a†(−m↓)."""
    removed, added = [], []
    for ket, x in state.items():
        for up in ket:
            if not up.down and (down := Orbital(0, -up.minus_m, True, l)) in ket:
                rest, sign = _remove(ket, up)
                rest, other_sign = _remove(rest, down)
                removed.append(
                    (
                        rest,
                        x * sign * other_sign * (-1) ** abs(up.minus_m) * _binomial(l, up.minus_m),
                    )
                )
    for ket, x in _collect(removed).items():
        for m in range(-l, l + 1):
            up, down = Orbital(0, -m, False, l), Orbital(0, m, True, l)
            if up not in ket and down not in ket:
                more, sign = _insert(ket, down)
                more, other_sign = _insert(more, up)
                added.append((more, x * sign * other_sign * (-1) ** abs(m) / _binomial(l, m)))
    return _collect(added)


@cache
def _f_tensor(rank: int) -> list[fmpq_mat]:
    """The components of a tensor operator on f orbitals: L₊^rank and its commutators with L₋."""
    raising, lowering = fmpq_mat(7, 7), fmpq_mat(7, 7)
    for k in range(6):
        raising[k, k + 1], lowering[k + 1, k] = 6 - k, k + 1
    components = [raising**rank]
    for _ in range(2 * rank):
        components.append(lowering * components[-1] - components[-1] * lowering)
    return components


def _from_matrix(matrix: fmpq_mat) -> OneBody:
    return lambda orbital: [
        (orbital._replace(minus_m=k - 3), element)
        for k in range(7)
        if (element := matrix[k, orbital.minus_m + 3])
    ]


def g2_casimir(state: Amplitudes) -> Amplitudes:
    """G₂ is spanned by the tensors of rank 1 and 5, each paired with its dual under the trace."""
    terms: list[tuple[Ket, fmpq]] = []
    for components in _f_tensor(1), _f_tensor(5):
        for component, dual in zip(components, reversed(components), strict=True):
            product = dual * component
            trace = sum((product[k, k] for k in range(7)), fmpq(0))
            terms += act(
                _from_matrix(dual / (4 * trace)), act(_from_matrix(component), state)
            ).items()
    return _collect(terms)
