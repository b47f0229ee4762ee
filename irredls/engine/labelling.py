"""Seniority and Racah's W and U, from the pairing operator and the Casimir operator of G₂."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache

from flint import fmpq, fmpq_mat, fmpz_mat

from irredls.engine.counting import seniority_counts
from irredls.engine.interaction import Interaction, scalar_product
from irredls.engine.rows import Rows, in_echelon_form, left_kernel, rows_of, unit_rows
from irredls.engine.space import HighestWeightSpace, RowOperator
from irredls.engine.wigner import phase
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import (
    SpinOrbital,
    between,
    fermion_sign,
    orbitals_of,
    orbitals_with,
)
from irredls.vocabulary.labels import Seniority
from irredls.vocabulary.root import rational_value
from irredls.vocabulary.term import TermSymbol

F_SHELL = 3


@lru_cache(maxsize=8)
def _pairing(subshell: Subshell) -> RowOperator:
    """Q₊Q₋, with Q₊ = Σ (−1)^(l+m) a†(m↑) a†(−m↓), or Σ (−1)^(j+m) a†(m) a†(−m) over m > 0.

    Its eigenvalue is (n − v)(N + 2 − n − v)/4 for N spin-orbitals: G. Racah, Phys. Rev. 63, 367
    (1943).
    """
    two_l, at, pairs = subshell.two_l, orbitals_of([subshell]).at, []
    for height in range((two_l + 1) // 2 if subshell.two_j else 0, two_l + 1):
        a, b = 2 * height + (not subshell.two_j), 2 * (two_l - height)
        pairs.append((1 << a | 1 << b, between(a, b), phase(height + (a < b)) * at[a].weight))

    def row(determinant: int) -> dict[int, fmpq]:
        elements: dict[int, fmpq] = {}
        for pair, inside, weight in pairs:
            if determinant & pair == pair:
                rest = determinant ^ pair
                for other, other_inside, other_weight in pairs:
                    if not rest & other:
                        sign = fermion_sign(rest & (inside ^ other_inside))
                        element = fmpq(sign * other_weight, weight)
                        elements[rest | other] = element + elements.get(rest | other, 0)
        return elements

    return row


@cache
def _g2_interaction() -> Interaction:
    """The Casimir operator (3 U¹·U¹ + 11 U⁵·U⁵)/4, less its one-electron part n/2.

    G. Racah, Phys. Rev. 76, 1352 (1949).
    """

    def element(a: SpinOrbital, b: SpinOrbital, c: SpinOrbital, d: SpinOrbital) -> Fraction:
        products = [(2 * k + 1) * rational_value(scalar_product(k, a, b, c, d)) for k in (1, 5)]
        return Fraction(sum(products), 2)

    return Interaction(orbitals_with((2 * F_SHELL,)), element)


def g2_casimir(U: tuple[int, ...]) -> fmpq:
    """G(G₂) = (u₁² + u₂² + u₁u₂ + 5u₁ + 4u₂)/12: Racah (1949)."""
    u1, u2 = U
    return fmpq(u1 * u1 + u2 * u2 + u1 * u2 + 5 * u1 + 4 * u2, 12)


@cache
def _g2_labels() -> list[tuple[tuple[int, int], fmpq]]:
    """Each U that fits in W = (222), in order, with its eigenvalue."""
    labels = [(a, b) for a in range(5) for b in range(min(a, 4 - a) + 1)]
    return [(U, g2_casimir(U)) for U in labels]


def r7_casimir(W: tuple[int, ...]) -> fmpq:
    """G(R₇) = [w₁(w₁+5) + w₂(w₂+3) + w₃(w₃+1)]/10: Racah (1949)."""
    return fmpq(sum(w * (w + shift) for w, shift in zip(W, (5, 3, 1), strict=True)), 10)


def _eigenspace(operator: fmpq_mat, eigenvalue: fmpq, within: Rows) -> Rows:
    """Both `within` and the result are in reduced echelon form."""
    # Backwards, FLINT's kernel is mostly in echelon form already, which saves reducing it.
    backwards = fmpz_mat(within[::-1])
    residual = fmpq_mat(backwards) * operator - fmpq_mat(backwards) * eigenvalue
    kernel = left_kernel(residual.numer_denom()[0])
    return in_echelon_form(rows_of(fmpz_mat(kernel) * backwards)) if kernel else []


def _by_seniority(
    subshell: Subshell, term: TermSymbol, space: HighestWeightSpace
) -> Iterator[tuple[int, Rows]]:
    everything = unit_rows(space.dimension)
    seniorities = list(seniority_counts(subshell, term))
    if len(seniorities) == 1:
        yield seniorities[0], everything
        return
    pairing, n = space.restrict(_pairing(subshell)), subshell.electrons
    for v in seniorities:
        eigenvalue = fmpq((n - v) * (subshell.capacity + 2 - n - v), 4)
        yield v, _eigenspace(pairing, eigenvalue, everything)


def labelled_subspaces(
    subshell: Subshell, term: TermSymbol, space: HighestWeightSpace
) -> Iterator[tuple[Seniority, Rows]]:
    """The subspaces of definite labels, as echelon coordinates, ordered by v, W and U.

    W has (v − 2S)/2 twos and then min(2S, 7 − v) ones: Racah (1949).
    """
    by_seniority = _by_seniority(subshell, term, space)
    if not subshell.has_racah_labels:
        yield from ((Seniority(v), subspace) for v, subspace in by_seniority)
        return
    casimir = space.restrict(_g2_interaction())
    polynomial, one_electron = casimir.charpoly(), fmpq(subshell.electrons, 2)
    occurring = [
        (U, eigenvalue - one_electron)
        for U, eigenvalue in _g2_labels()
        if not polynomial(eigenvalue - one_electron)
    ]
    for v, subspace in by_seniority:
        twos, ones = (v - term.two_s) // 2, min(term.two_s, 2 * F_SHELL + 1 - v)
        W = (2,) * twos + (1,) * ones + (0,) * (F_SHELL - twos - ones)
        # A representation of G₂ inside W has u₁ + u₂ ≤ w₁ + w₂.
        allowed = [(U, eigenvalue) for U, eigenvalue in occurring if sum(U) <= W[0] + W[1]]
        for U, eigenvalue in allowed:
            found = subspace if len(allowed) == 1 else _eigenspace(casimir, eigenvalue, subspace)
            if found:
                yield Seniority(v, W, U), found
