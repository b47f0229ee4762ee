"""Algorithm 2 of the paper: lower each state, and deflate the projectors of the blocks below."""

from collections.abc import Iterable, Iterator

from flint import fmpq, fmpq_mat, fmpz_mat

from irredls.engine.blocks import block
from irredls.engine.counting import algorithm_1, multiplicities_of
from irredls.engine.generators import WrittenOut
from irredls.engine.ladder import Multiplet
from irredls.engine.rows import dense_rows, echelon, identity, unit_rows
from irredls.engine.space import HighestWeightSpace
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import Orbitals, Vector, orbitals_of, primitive
from irredls.vocabulary.term import TermSymbol


def algorithm_2(
    subshell: Subshell, terms: list[TermSymbol]
) -> Iterator[tuple[TermSymbol, HighestWeightSpace]]:
    """The highest-weight space of each term. The repeats of a term go in one step."""
    orbitals = orbitals_of([subshell])
    blocks = {term: block(subshell, term) for term in terms}
    projectors = {term: identity(len(blocks[term])) for term in terms}
    for term in terms:
        # What is left of W(L, S) is orthogonal to every higher term.
        rows = echelon(projectors.pop(term).numer_denom()[0])
        space = HighestWeightSpace(WrittenOut(orbitals, blocks[term], rows))
        yield term, space
        selected = space.expand(space.orthogonalise(unit_rows(space.dimension)))
        multiplets = [Multiplet(orbitals, term, space.vector(row, 0)) for row in selected]
        for lower in filter(term.covers, projectors):
            steps = term.L - lower.L, (term.two_s - lower.two_s) // 2
            states = [primitive(multiplet.lowered(*steps)) for multiplet in multiplets]
            projectors[lower] -= _projector(orbitals, blocks[lower], states)


def _projector(orbitals: Orbitals, determinants: list[int], states: list[Vector]) -> fmpq_mat:
    """Σ |ψ⟩⟨ψ| over orthogonal states. Row D is the projection of the determinant D."""
    kets = dense_rows(states, determinants)
    weights = [orbitals.weight[determinant] for determinant in determinants]
    bras = [
        [fmpq(weight * x, norm) for weight, x in zip(weights, ket, strict=True)]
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
