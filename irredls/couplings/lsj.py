"""LSJ coupling: states |L S J M_J⟩, with L coupled before S."""

from collections.abc import Iterator

from irredls.basis.coupling import highest_of_level
from irredls.couplings.ls import LS
from irredls.couplings.scheme import Doubled, Scheme, term_symbol
from irredls.engine.counting import multiplicities_of
from irredls.engine.ladder import Multiplet, descend, lowering_of
from irredls.output.notation import Notation
from irredls.planning.selection import Part
from irredls.vocabulary.determinant import Vector


class LSJ(Scheme):
    name = "LSJ"
    numbers = ("J", "MJ")

    def tops(self, part: Part, repeat: int | None = None) -> list[Doubled]:
        return [(two_j, two_j) for two_j in part.chosen_levels(repeat)]

    def states(
        self, part: Part, multiplet: Multiplet, top: Doubled, all_states: bool
    ) -> Iterator[tuple[Doubled, Vector]]:
        two_j, moves = top[0], lowering_of(multiplet.orbitals).J
        below = descend(moves, highest_of_level(multiplet, two_j), two_j if all_states else 0)
        return (((two_j, two_j - 2 * i), vector) for i, vector in enumerate(below))

    def rows(self, part: Part, all_states: bool) -> int:
        (L, two_s), levels = part.term, part.chosen_levels()
        if all_states:
            return LS().rows(part, all_states) * len(levels)
        counts = multiplicities_of(part.tree.subshells)
        ends = (((j - ms) // 2, ms) for j in levels for ms in range(two_s, -two_s - 1, -2))
        return sum(counts(ml, two_ms) for ml, two_ms in ends if abs(ml) <= L)

    def headings(self, notation: Notation) -> tuple[str, str]:
        return "J", "J" + notation.lowered("z")

    def symbol(self, notation: Notation, part: Part, repeat: int | None, doubled: Doubled) -> str:
        return term_symbol(notation, part, repeat, doubled[0])

    def ket_numbers(self, doubled: Doubled) -> tuple[int, ...]:
        return doubled[1:]
