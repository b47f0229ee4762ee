"""LS coupling: states |L S M_L M_S⟩."""

from collections.abc import Iterator

from irredls.couplings.scheme import Doubled, Scheme, term_symbol
from irredls.engine.counting import multiplicities_of
from irredls.engine.ladder import Multiplet, descend, lowering_of
from irredls.output.notation import Notation
from irredls.planning.selection import Part
from irredls.vocabulary.determinant import Vector


class LS(Scheme):
    name = "LS"
    numbers = ("ML", "MS")

    def tops(self, part: Part, repeat: int | None = None) -> list[Doubled]:
        return [(2 * part.term.L, part.term.two_s)]

    def states(
        self, part: Part, multiplet: Multiplet, top: Doubled, all_states: bool
    ) -> Iterator[tuple[Doubled, Vector]]:
        two_L, two_s = top
        lowering = lowering_of(multiplet.orbitals)
        for i, first in enumerate(
            descend(lowering.L, multiplet.highest, two_L if all_states else 0)
        ):
            for j, vector in enumerate(descend(lowering.S, first, two_s if all_states else 0)):
                yield (two_L - 2 * i, two_s - 2 * j), vector

    def rows(self, part: Part, all_states: bool) -> int:
        (L, two_s), counts = part.term, multiplicities_of(part.tree.subshells)
        if not all_states:
            return counts(L, two_s)
        # The block halfway down stands for all of one M_S.
        return (2 * L + 1) * sum(counts(L // 2, two_ms) for two_ms in range(two_s, -two_s - 1, -2))

    def headings(self, notation: Notation) -> tuple[str, str]:
        return "L" + notation.lowered("z"), "S" + notation.lowered("z")

    def symbol(self, notation: Notation, part: Part, repeat: int | None, doubled: Doubled) -> str:
        return term_symbol(notation, part, repeat)

    def ket_numbers(self, doubled: Doubled) -> tuple[int, ...]:
        return doubled
