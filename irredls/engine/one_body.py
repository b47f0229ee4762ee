"""One-electron operators on rescaled orbitals, and their matrices between states."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import NamedTuple

from flint import fmpz_mat

from irredls.engine.ladder import Moves
from irredls.engine.rows import dense_rows
from irredls.engine.wigner import unit_tensor, wigner_eckart
from irredls.vocabulary.determinant import Orbitals, SpinOrbital, Vector, between, bits
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.root import SignedRoot, rational_value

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


@lru_cache(maxsize=256)
def tensor_component(
    orbitals: Orbitals, spin_rank: int, k: int, p: int, q: int
) -> tuple[SignedRoot, Moves]:
    """Σ uᵏ_q, or with `spin_rank` 1 Σ s_p uᵏ_q, of one subshell: a radical times integer moves.

    ⟨l‖uᵏ‖l⟩ = 1 and ⟨s‖s‖s⟩ = √(3/2): G. Racah, Phys. Rev. 62, 438 (1942).
    """
    step = 2 * q + p

    def element(source: SpinOrbital) -> SignedRoot:
        l, m, two_ms = source.l, source.m, 1 if source.up else -1
        if abs(m + q) > l or abs(two_ms + 2 * p) > 1:
            return SignedRoot(Fraction(0))
        target = orbitals.at[orbitals.bit(0, m + q, two_ms + 2 * p > 0)]
        root = unit_tensor(k, l, m + q, l, m) * SignedRoot(Fraction(source.weight, target.weight))
        if spin_rank:
            root *= wigner_eckart(1, two_ms + 2 * p, 2, 1, two_ms) * SignedRoot(Fraction(3, 2))
        return root

    elements = {orbitals.at[bit]: element(orbitals.at[bit]) for bit in range(orbitals.width)}
    unit = next(filter(None, elements.values()), SignedRoot(Fraction(1)))
    ratios = {orbital: rational_value(root / unit) for orbital, root in elements.items()}
    scale = lcm(*(ratio.denominator for ratio in ratios.values()))
    factors = {orbital: int(ratio * scale) for orbital, ratio in ratios.items()}
    return unit * Fraction(1, scale), one_body(orbitals, lambda orbital: (step, factors[orbital]))


class States(NamedTuple):
    """Some states as rows over their determinants, ready for scalar products."""

    position: dict[int, int]
    kets: fmpz_mat
    bras: fmpz_mat  # weighted and transposed
    norms: list[int]


def as_rows(orbitals: Orbitals, vectors: Sequence[Vector]) -> States:
    keys = list({key: None for vector in vectors for key in vector})
    rows = dense_rows(vectors, keys)
    weights = list(map(orbitals.weight.__getitem__, keys))
    weighted = [[w * x for w, x in zip(weights, row, strict=True)] for row in rows]
    norms = [sum(map(int.__mul__, a, b)) for a, b in zip(rows, weighted, strict=True)]
    position = {key: i for i, key in enumerate(keys)}
    return States(position, fmpz_mat(rows), fmpz_mat(weighted).transpose(), norms)


def matrix_elements(bras: States, moves: Moves, kets: States) -> list[list[int]]:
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
