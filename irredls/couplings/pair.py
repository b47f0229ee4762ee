"""jK, LK and J1J2 coupling: states |J M_J⟩ over the determinants of LS coupling."""

from collections.abc import Iterator

from irredls.basis.basis import Basis
from irredls.basis.pair_states import PairStates
from irredls.basis.pairs import chosen_levels, ls_overlaps
from irredls.couplings.jj import JJ
from irredls.couplings.scheme import Doubled
from irredls.engine.counting import multiplicities_of
from irredls.engine.ladder import Multiplet
from irredls.engine.solver import Method
from irredls.output.data import Value
from irredls.output.notation import Notation
from irredls.planning import sizes
from irredls.planning.request import Request
from irredls.planning.selection import Part, part_of
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.labels import Labels
from irredls.vocabulary.pairs import PairLabel
from irredls.vocabulary.term import Convention


def _label(part: Part) -> PairLabel:
    assert part.pair
    return part.pair


class Pair(JJ):
    """As in jj coupling a level has only its J. Each part is one level."""

    columns = ("configuration", "term", "index", "labels", "parity")
    heading = "level"
    relativistic = False

    def __init__(self, name: str) -> None:
        self.name = name

    def parts(self, request: Request, method: Method = "kernel") -> list[Part]:
        if method != "kernel":
            raise InputError("the paper's deflation is for LS terms; use --method kernel")
        basis, levels = chosen_levels(request)
        terms = {term for level in levels for term, _ in ls_overlaps(level)}
        sizes.check_solving(request, [part_of(basis.configuration, term) for term in terms])
        self._states = PairStates(basis.configuration, request.convention)
        return [basis.as_repeat(level).part for level in levels]

    def multiplets(self, basis: Basis, part: Part) -> Iterator[tuple[int, Labels, Multiplet]]:
        yield _label(part).number, None, self._states.multiplet(_label(part))

    def seconds(self, part: Part) -> float:
        return 3e-6 * len(ls_overlaps(_label(part))) * self.rows(part, all_states=False)

    def rows(self, part: Part, all_states: bool) -> int:
        """A fourth of the determinants with its M_J, since its parents rule many out."""
        two_j, counts = part.term.two_j, multiplicities_of(part.tree.subshells)
        of_top = sum(counts((two_j - two_ms) // 2, two_ms) for two_ms in counts.two_ms_values)
        return (of_top // 4 + 1) * (2 * (two_j + 1) if all_states else 1)

    def values(
        self, part: Part, repeat: int, labels: Labels, convention: Convention
    ) -> list[Value]:
        label, configuration = _label(part), part.configuration
        return [
            str(configuration),
            label.term,
            repeat,
            label.labels(convention),
            configuration.parity,
        ]

    def labels(self, notation: Notation, part: Part, labels: Labels) -> str:
        return notation.pair_parents(_label(part))

    def symbol(self, notation: Notation, part: Part, repeat: int | None, doubled: Doubled) -> str:
        return notation.pair_level(_label(part), part.configuration.parity, with_j=True)

    def ket_numbers(self, doubled: Doubled) -> tuple[int, ...]:
        return doubled[1:]
