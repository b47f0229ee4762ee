"""Algorithms 1 and 2 of C. B. Mendl, arXiv:1409.6860, in its symbols and with its line numbers.

`--method deflation` runs them. They differ from the paper in one way only: the repeats of a term
are taken in one step. The default method gives the same states sooner:

- `counting.Multiplicities.repeats` is Algorithm 1 in closed form.
- `kernel.kernel_space` finds what line 3 of Algorithm 2 selects from, without line 4. What is left
  of W(L, S) once all higher terms are removed is just what L₊ and S₊ take to zero.
"""

from collections.abc import Iterable, Iterator

from flint import fmpq, fmpq_mat, fmpz_mat

from irredls.engine.blocks import block
from irredls.engine.counting import Multiplicities, multiplicities_of
from irredls.engine.generators import WrittenOut
from irredls.engine.ladder import Multiplet
from irredls.engine.rows import dense_rows, echelon, identity, unit_rows
from irredls.engine.space import HighestWeightSpace
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import Orbitals, Vector, orbitals_of, primitive
from irredls.vocabulary.term import TermSymbol


def algorithm_1(multiplicities: Multiplicities) -> Iterator[tuple[TermSymbol, int]]:
    """The quantum numbers (ℓ, s) of the irreducible spaces, each with its number of repeats.

    >>> p2 = multiplicities_of((Subshell(l=1, electrons=2),))
    >>> [term.symbol() for term, _ in algorithm_1(p2)]
    ['1D', '3P', '1S']
    """
    # Line 1: the table of the eigenvalues of L_z and S_z. Spins are kept doubled.
    T_z = {(m_l, two_m_s): count for m_l, two_m_s, count in multiplicities.non_empty()}
    # Lines 3 and 4: the greatest ℓ that is left, and with it the greatest s.
    for l, two_s in sorted(T_z, reverse=True):
        if repeats := T_z[l, two_s]:
            # Line 5: take their m_ℓ and m_s out of the table.
            for m_l in range(-l, l + 1):
                for two_m_s in range(-two_s, two_s + 1, 2):
                    T_z[m_l, two_m_s] -= repeats
            # Line 6.
            yield TermSymbol(l, two_s), repeats


def algorithm_2(
    subshell: Subshell, terms: list[TermSymbol]
) -> Iterator[tuple[TermSymbol, HighestWeightSpace]]:
    """The highest-weight states of each of the `terms`, which come from Algorithm 1."""
    orbitals = orbitals_of([subshell])
    # Line 1: the eigenspaces W of L_z and S_z. P projects on what is left of each.
    W = {term: block(subshell, term) for term in terms}
    P = {term: identity(len(W[term])) for term in terms}
    # Line 2.
    for term in terms:
        # Line 3: select the ψ from what is left of W(ℓ, s). L₋ and S₋ span their multiplets.
        space = _image(P.pop(term), orbitals, W[term])
        yield term, space
        multiplets = [Multiplet(orbitals, term, psi) for psi in _orthogonal_states(space)]
        # Line 4: remove the multiplets from each W(ℓ′, s′) with ℓ′ ≤ ℓ and s′ ≤ s.
        for lower in filter(term.covers, P):
            steps = term.L - lower.L, (term.two_s - lower.two_s) // 2
            lowered = [primitive(multiplet.lowered(*steps)) for multiplet in multiplets]
            P[lower] -= _projector(orbitals, W[lower], lowered)


def _image(projector: fmpq_mat, orbitals: Orbitals, determinants: list[int]) -> HighestWeightSpace:
    rows = echelon(projector.numer_denom()[0])
    return HighestWeightSpace(WrittenOut(orbitals, determinants, rows))


def _orthogonal_states(space: HighestWeightSpace) -> list[Vector]:
    rows = space.expand(space.orthogonalise(unit_rows(space.dimension)))
    return [space.vector(row, 0) for row in rows]


def _projector(orbitals: Orbitals, determinants: list[int], states: list[Vector]) -> fmpq_mat:
    """Σ |ψ⟩⟨ψ| over orthogonal states. Row D is the projection of the determinant D."""
    kets = dense_rows(states, determinants)
    weights = [orbitals.weight[determinant] for determinant in determinants]
    bras = [
        [fmpq(weight * entry, norm) for weight, entry in zip(weights, ket, strict=True)]
        for ket, norm in zip(kets, map(orbitals.norm, states), strict=True)
    ]
    return fmpq_mat(bras).transpose() * fmpq_mat(fmpz_mat(kets))


class Deflation:
    """Runs Algorithm 2 as far as asked, on the wanted terms and those that lie above them."""

    def __init__(self, subshell: Subshell, wanted: Iterable[TermSymbol]) -> None:
        wanted = set(wanted)
        every_term = [term for term, _ in algorithm_1(multiplicities_of((subshell,)))]
        terms = [term for term in every_term if any(map(term.covers, wanted))]
        self._run = algorithm_2(subshell, terms)
        self._spaces: dict[TermSymbol, HighestWeightSpace] = {}

    def __call__(self, term: TermSymbol) -> HighestWeightSpace:
        while term not in self._spaces:
            found, space = next(self._run)
            self._spaces[found] = space
        return self._spaces[term]
