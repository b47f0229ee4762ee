"""jj coupling: states |J M_J⟩ in determinants of |(l s) j m⟩ orbitals."""

from collections.abc import Iterator

from irredls.basis.splittings import check_jj, jj_parts, refuse_ls_choices
from irredls.couplings.scheme import Doubled, Scheme
from irredls.engine.counting import multiplicities_of
from irredls.engine.ladder import Multiplet, descend, lowering_of
from irredls.engine.solver import Method
from irredls.output.data import Value
from irredls.output.notation import Notation
from irredls.planning import sizes
from irredls.planning.request import Request
from irredls.planning.selection import Part
from irredls.vocabulary.determinant import Vector
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.labels import Labels, labels_text
from irredls.vocabulary.term import Convention


class JJ(Scheme):
    name = "jj"
    numbers = ("J", "MJ")
    columns = ("configuration", "subshells", "index", "labels", "parity")
    json_list = "levels"
    heading = "subshells"
    relativistic = True

    def parts(self, request: Request, method: Method = "kernel") -> list[Part]:
        if method != "kernel":
            raise InputError("the paper's deflation is for LS terms; use --method kernel")
        parts = self.listed(request)
        sizes.check_solving(request, parts)
        return parts

    def listed(self, request: Request) -> list[Part]:
        """The parts, for a job that builds no state."""
        refuse_ls_choices(request)
        check_jj(request)
        return [
            part
            for configuration in request.configurations
            for part in jj_parts(configuration, request)
        ]

    def values(
        self, part: Part, repeat: int, labels: Labels, convention: Convention
    ) -> list[Value]:
        configuration, subshells = part.configuration, " ".join(map(str, part.tree.subshells))
        text = labels_text(labels, convention)
        return [str(configuration), subshells, repeat, text, configuration.parity]

    def tops(self, part: Part, repeat: int | None = None) -> list[Doubled]:
        return [(part.term.two_j, part.term.two_j)]

    def states(
        self, part: Part, multiplet: Multiplet, top: Doubled, all_states: bool
    ) -> Iterator[tuple[Doubled, Vector]]:
        two_j, moves = top[0], lowering_of(multiplet.orbitals).J
        below = descend(moves, multiplet.highest, two_j if all_states else 0)
        return (((two_j, two_j - 2 * i), vector) for i, vector in enumerate(below))

    def rows(self, part: Part, all_states: bool) -> int:
        two_j, counts = part.term.two_j, multiplicities_of(part.tree.subshells)
        return sum(
            counts(0, two_m) for two_m in range(two_j, -two_j - 1 if all_states else two_j - 1, -2)
        )

    def headings(self, notation: Notation) -> tuple[str, str]:
        return "J", "J" + notation.lowered("z")

    def symbol(self, notation: Notation, part: Part, repeat: int | None, doubled: Doubled) -> str:
        index = f"{notation.space}({repeat})" if repeat and part.repeats > 1 else ""
        return notation.subshells(part.tree.subshells) + index

    def ket_numbers(self, doubled: Doubled) -> tuple[int, ...]:
        return doubled
