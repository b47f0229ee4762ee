"""LS coupling over real orbitals. M is +|M| for a cosine and −|M| for a sine."""

from collections.abc import Iterator
from math import prod

from irredls.basis.real import real_frame
from irredls.couplings.ls import LS
from irredls.couplings.scheme import BasisState, Doubled
from irredls.engine.counting import multiplicities_of
from irredls.engine.ladder import Multiplet
from irredls.output.notation import Notation
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import Vector
from irredls.vocabulary.frames import as_real, irrep


class RealLS(LS):
    trailing_columns = ("irrep",)

    def frame(self, part: Part) -> tuple[Subshell, ...]:
        return as_real(part.tree.subshells)

    def states(
        self, part: Part, multiplet: Multiplet, top: Doubled, all_states: bool
    ) -> Iterator[tuple[Doubled, Vector]]:
        frame, sines = real_frame(part.tree.subshells), {}
        for (two_m, two_ms), state in super().states(part, multiplet, top, all_states):
            if two_m < 0:
                break
            cosine, sine = frame.cosine_and_sine(state, part.term.L, two_m // 2)
            yield (two_m, two_ms), cosine
            if two_m and all_states:
                sines[-two_m, two_ms] = sine
        yield from sorted(sines.items(), reverse=True)

    def trailing_cells(self, state: BasisState) -> tuple[str, ...]:
        return (irrep(state.part.term.L, state.doubled[0] // 2, state.part.configuration.parity),)

    def rows(self, part: Part, all_states: bool) -> int:
        """Each electron with no partner of opposite m doubles them, up to all that there are."""
        subshells, (L, two_s) = part.tree.subshells, part.term
        spread = prod(2 ** min(subshell.unpaired, 2 * subshell.l) for subshell in subshells)
        counts = multiplicities_of(subshells)
        spins = range(two_s, -two_s - 1, -2) if all_states else [two_s]
        # One of the four representations of its parity has a quarter of the determinants.
        most = sum(counts(ml, two_ms) for ml in counts.ml_values for two_ms in spins) // 4 + 1
        return min(super().rows(part, all_states) * spread, most * (2 * L + 1 if all_states else 1))

    def headings(self, notation: Notation) -> tuple[str, str]:
        return "M", "S" + notation.lowered("z")
