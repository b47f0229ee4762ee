"""One-electron operators on rescaled orbitals, and their matrices between states."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import comb
from typing import NamedTuple

from flint import fmpz_mat

from irredls.engine.ladder import Moves
from irredls.engine.rows import dense_rows
from irredls.engine.wigner import in_one_unit, times, unit_tensor
from irredls.vocabulary.determinant import Orbitals, SpinOrbital, Vector, between, bits
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.root import SignedRoot

# Where an operator takes a spin-orbital, as a step in bits, and with which factor.
Hop = Callable[[SpinOrbital], tuple[int, int]]


def one_body(orbitals: Orbitals, hop: Hop) -> Moves:
    """Σ f(i) over the electrons, for an f that takes each spin-orbital to one other."""

    def of_electron(bit: int) -> tuple[int, int, int, int]:
        """The masks of its target, of that with its source, and of what it passes; its factor."""
        step, factor = hop(orbitals.at[bit])
        if not step or not factor:
            return 0, 0, 0, factor
        return 1 << bit + step, 1 << bit | 1 << bit + step, between(bit, bit + step), factor

    known = Memo(of_electron)

    def moves(determinant: int) -> list[tuple[int, int]]:
        return [
            (determinant ^ both, -factor if (determinant & passed).bit_count() % 2 else factor)
            for target, both, passed, factor in map(known.__getitem__, bits(determinant))
            if factor and not determinant & target
        ]

    return Memo(moves)


def raising(orbitals: Orbitals) -> tuple[Moves, Moves]:
    """L₊ and S₊, the adjoints of the lowering operators: l₊ e(m) = (l+m+1) e(m+1)."""
    return (
        one_body(orbitals, lambda orbital: (2, orbital.height + 1 if orbital.depth else 0)),
        one_body(orbitals, lambda orbital: (1, int(not orbital.up))),
    )


@lru_cache(maxsize=1024)
def spatial_tensor(k: int, l: int, l2: int, q: int) -> tuple[SignedRoot, dict[int, int]]:
    """⟨l m+q|uᵏ_q|l₂ m⟩ on rescaled orbitals, as one radical times an integer for each m."""
    sources = range(max(-l2, -l - q), min(l2, l - q) + 1)
    squares = [
        (above * comb(2 * l2, l2 + m), below * comb(2 * l, l + m + q))
        for m in sources
        for above, below in [times(unit_tensor(k, l, m + q, l2, m))]
    ]
    unit, factors = in_one_unit(squares)
    return unit, dict(zip(sources, factors, strict=True))


@lru_cache(maxsize=256)
def tensor_hops(
    l: int, spin_rank: int, k: int, p: int, q: int
) -> tuple[SignedRoot, dict[int, int]]:
    """uᵏ_q, or with `spin_rank` 1 s_p uᵏ_q: a radical, and a factor for each bit that it moves.

    ⟨l‖uᵏ‖l⟩ = 1 and ⟨s‖s‖s⟩ = √(3/2): G. Racah, Phys. Rev. 62, 438 (1942). So s₀ = s_z and
    s_± = ∓S_±/√2.
    """
    unit, factors = spatial_tensor(k, l, l, q)
    spins = {0: 1, 1: 1}
    if spin_rank:
        spins = {int(p < 0): -p} if p else {0: -1, 1: 1}
        unit = SignedRoot(unit.signed_square / (2 if p else 4))
    return unit, {
        2 * (l + m) + up: spatial * y for m, spatial in factors.items() for up, y in spins.items()
    }


@lru_cache(maxsize=256)
def tensor_component(
    orbitals: Orbitals, spin_rank: int, k: int, p: int, q: int
) -> tuple[SignedRoot, Moves]:
    """`tensor_hops`, summed over the electrons of one subshell."""
    unit, hops = tensor_hops(orbitals.two_ls[0] // 2, spin_rank, k, p, q)
    return unit, one_body(
        orbitals, lambda orbital: (2 * q + p, hops.get(2 * orbital.height + orbital.up, 0))
    )


class StateRows(NamedTuple):
    """Some states as rows over their determinants, ready for scalar products."""

    position: dict[int, int]
    kets: fmpz_mat
    bras: fmpz_mat  # weighted and transposed
    norms: list[int]


def as_rows(orbitals: Orbitals, vectors: Sequence[Vector]) -> StateRows:
    keys = list({key: None for vector in vectors for key in vector})
    rows = dense_rows(vectors, keys)
    weights = list(map(orbitals.weight.__getitem__, keys))
    weighted = [[w * amplitude for w, amplitude in zip(weights, row, strict=True)] for row in rows]
    norms = [sum(map(int.__mul__, a, b)) for a, b in zip(rows, weighted, strict=True)]
    position = {key: i for i, key in enumerate(keys)}
    return StateRows(position, fmpz_mat(rows), fmpz_mat(weighted).transpose(), norms)


def matrix_elements(bras: StateRows, moves: Moves, kets: StateRows) -> list[list[int]]:
    """⟨bra|A|ket⟩ of states that are not normalised, with a row for each bra."""
    operator, place = fmpz_mat(len(kets.position), len(bras.position)), bras.position.get
    for source, i in kets.position.items():
        diagonal = 0
        for target, factor in moves[source]:
            if target == source:
                diagonal += factor
            elif (j := place(target)) is not None:
                operator[i, j] = factor
        if diagonal and (j := place(source)) is not None:
            operator[i, j] = diagonal
    products = (kets.kets * operator * bras.bras).transpose()
    return [list(map(int, row)) for row in products.tolist()]
