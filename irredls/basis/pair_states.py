"""The states of levels in pair coupling, over determinants."""

from functools import lru_cache

from irredls.basis.coupling import TermBuilder, couple, highest_of_level
from irredls.basis.pairs import ls_overlaps
from irredls.engine.ladder import Multiplet
from irredls.engine.wigner import in_one_unit
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.determinant import Vector, primitive
from irredls.vocabulary.labels import Step
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.term import Convention, TermSymbol
from irredls.vocabulary.tree import coupling_tree


class PairStates:
    """Builds the states of the levels of one configuration over its determinants."""

    def __init__(self, configuration: Configuration, convention: Convention) -> None:
        self._configuration, self._convention = configuration, convention
        self._builder = TermBuilder(coupling_tree(configuration), (), convention)
        self._ls_state = lru_cache(maxsize=256)(self._ls_state_of)

    def __reduce__(self) -> tuple[object, ...]:
        """A worker that is spawned starts without the states."""
        return PairStates, (self._configuration, self._convention)

    def _ls_state_of(
        self, core: tuple[Step, ...], outer: tuple[Step, ...], term: TermSymbol
    ) -> Multiplet:
        return couple(self._builder.coupled(core), self._builder.coupled(outer), term)

    def multiplet(self, label: PairLabel) -> Multiplet:
        """Its state with M_J = J."""
        vectors, factors = [], []
        for term, (p, q) in ls_overlaps(label):
            multiplet = self._ls_state(label.core, label.outer, term)
            vectors.append(highest_of_level(multiplet, label.two_j))
            factors.append((p, q * multiplet.orbitals.norm(vectors[-1])))
        total: Vector = {}
        for factor, vector in zip(in_one_unit(factors)[1], vectors, strict=True):
            for determinant, amplitude in vector.items():
                total[determinant] = total.get(determinant, 0) + factor * amplitude
        highest = primitive(
            {determinant: summed for determinant, summed in total.items() if summed}
        )
        return Multiplet(multiplet.orbitals, TermSymbol.of_j(label.two_j), highest)
