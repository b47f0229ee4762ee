"""Seniority and Racah's W and U, from the pairing operator and the Casimir operator of G₂."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache

from flint import fmpq, fmpq_mat, fmpz_mat

from irredls.engine.counting import seniority_counts
from irredls.engine.interaction import Interaction, scalar_product
from irredls.engine.space import Rows, Space, echelon, identity, left_kernel
from irredls.engine.wigner import phase
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import SpinOrbital, orbitals_with
from irredls.vocabulary.labels import Seniority
from irredls.vocabulary.root import rational_value
from irredls.vocabulary.term import Term

F_SHELL = 3


@lru_cache(maxsize=8)
def _pairing(l: int) -> Interaction:
    """Q₊Q₋ with Q₊ = Σ (−1)^(l−m) a†(m↑) a†(−m↓)."""

    def element(a: SpinOrbital, b: SpinOrbital, c: SpinOrbital, d: SpinOrbital) -> Fraction:
        return Fraction(0 if a.m + b.m else phase(a.m - c.m) * c.weight, a.weight)

    return Interaction(orbitals_with((l,)), element)


@cache
def _g2_interaction() -> Interaction:
    """The Casimir operator (3 V¹·V¹ + 11 V⁵·V⁵)/4, less its one-electron part n/2."""

    def element(a: SpinOrbital, b: SpinOrbital, c: SpinOrbital, d: SpinOrbital) -> Fraction:
        products = [(2 * k + 1) * rational_value(scalar_product(k, a, b, c, d)) for k in (1, 5)]
        return Fraction(sum(products), 2)

    return Interaction(orbitals_with((F_SHELL,)), element)


def _eigenspace(operator: fmpq_mat, eigenvalue: fmpq, within: Rows) -> Rows:
    coordinates = fmpq_mat(fmpz_mat(within))
    residual = coordinates * operator - coordinates * eigenvalue
    kernel = left_kernel(residual.numer_denom()[0])
    return echelon(fmpz_mat(kernel) * fmpz_mat(within)) if kernel else []


def _by_seniority(subshell: Subshell, term: Term, space: Space) -> Iterator[tuple[int, Rows]]:
    everything = echelon(identity(space.dimension))
    seniorities = list(seniority_counts(subshell, term))
    if len(seniorities) == 1:
        yield seniorities[0], everything
        return
    pairing, n = space.restrict(_pairing(subshell.l)), subshell.electrons
    for v in seniorities:
        eigenvalue = fmpq((n - v) * (subshell.capacity + 2 - n - v), 4)
        yield v, _eigenspace(pairing, eigenvalue, everything)


def labelled_subspaces(
    subshell: Subshell, term: Term, space: Space
) -> Iterator[tuple[Seniority, Rows]]:
    """The subspaces of definite labels, as echelon coordinates, ordered by v, W and U."""
    by_seniority = _by_seniority(subshell, term, space)
    if subshell.l != F_SHELL:
        yield from ((Seniority(v), subspace) for v, subspace in by_seniority)
        return
    casimir = space.restrict(_g2_interaction())
    for v, subspace in by_seniority:
        twos, ones = (v - term.two_s) // 2, min(term.two_s, 2 * F_SHELL + 1 - v)
        W = (2,) * twos + (1,) * ones + (0,) * (F_SHELL - twos - ones)
        # A representation of G₂ inside W has u₁ + u₂ ≤ w₁ + w₂.
        bound = W[0] + W[1]
        for U in [(a, b) for a in range(bound + 1) for b in range(min(a, bound - a) + 1)]:
            u1, u2 = U
            eigenvalue = fmpq(u1 * u1 + u2 * u2 + u1 * u2 + 5 * u1 + 4 * u2, 12)
            if found := _eigenspace(casimir, eigenvalue - fmpq(subshell.electrons, 2), subspace):
                yield Seniority(v, W, U), found
