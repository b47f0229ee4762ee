"""`reduced`: reduced matrix elements of Uᵏ and V¹ᵏ."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from irredls.commands.options import WithTerms, option
from irredls.couplings.scheme import term_symbol
from irredls.engine.wigner import root_of
from irredls.operators.reduced import (
    UnitTensor,
    default_tensors,
    partners,
    reduced_elements,
    seconds_for,
    vanishes,
)
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report
from irredls.output.view import Row
from irredls.planning import limits, sizes
from irredls.planning.selection import Part, part_of
from irredls.planning.work import Plan
from irredls.syntax.operators import parse_tensor
from irredls.syntax.reading import Subject, Texts, texts
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.root import SignedRoot


class _Block(NamedTuple):
    """A block holds many bras, so that an element and its mirror image are worked out once."""

    configuration: Configuration
    tensor: UnitTensor
    bras: Sequence[Part]


class ReducedReport(BlockReport[_Block]):
    command = "reduced"
    title = "Reduced matrix elements"
    json_list = "elements"
    columns = (
        *("configuration", "operator", "term", "index", "term2", "index2"),
        *("coefficient", "value"),
    )
    headings = ("operator", "bra", "ket", "element")

    def __init__(self, subject: Subject, operator: Texts = (), term: Texts = ()) -> None:
        super().__init__(request := subject.read(term))
        tensors = list(map(parse_tensor, texts("operator", operator)))
        subshells = {
            configuration: configuration.free_subshell("reduced")
            for configuration in request.configurations
        }
        parts, hint = sizes.solvable_parts(request), request.hint
        blocks, seconds, needed, self._zero = [], [], set(), []
        for configuration, subshell in subshells.items():
            bras = [part for part in parts if part.configuration == configuration]
            # Each rank needs at least its own one-electron matrix.
            ranks = len(tensors) or subshell.l + 1
            request.check(
                ranks * subshell.l * len(bras) // 30_000, limits.MAX_SECONDS, limits.SECONDS, hint
            )
            for tensor in dict.fromkeys(tensors) or default_tensors(subshell.l):
                if vanishes(subshell, tensor):
                    self._zero.append(f"{tensor} of {configuration}")
                    continue
                blocks.append(_Block(configuration, tensor, bras))
                seconds.append(sum(seconds_for(subshell, tensor, bra.term) for bra in bras))
                request.check(
                    int(sum(seconds)), limits.MAX_SECONDS, limits.SECONDS + " or more", hint
                )
                for bra in bras if request.choices else ():
                    needed |= {
                        part_of(configuration, ket) for ket in partners(subshell, tensor, bra.term)
                    }
        sizes.check_solving(request, list(needed))
        solving = sum(map(sizes.building_seconds, needed or parts)) / max(len(blocks), 1)
        self.plan = Plan(blocks, [estimate + solving for estimate in seconds])

    def notes(self) -> list[str]:
        zero = [f"All elements are zero for {', '.join(self._zero)}."] if self._zero else []
        return super().notes() + zero

    def _elements(self, block: _Block) -> Iterator[tuple[Part, int, Part, int, SignedRoot]]:
        [subshell], tensor = block.configuration.active, block.tensor
        for bra in block.bras:
            kets = [
                part_of(block.configuration, ket) for ket in partners(subshell, tensor, bra.term)
            ]
            chosen = bra.chosen_repeats
            found = [
                (i, position, j, square)
                for position, ket in enumerate(kets)
                for i, j, square in reduced_elements(
                    subshell, self.convention, tensor, bra.term, ket.term
                )
                if not chosen or i in chosen
            ]
            for i, position, j, square in sorted(found):
                yield bra, i, kets[position], j, root_of(square)

    def records_of(self, block: _Block) -> Iterator[Record]:
        head, convention = (str(block.configuration), str(block.tensor)), self.convention
        for bra, i, ket, j, root in self._elements(block):
            yield *head, bra.term.symbol(convention), i, ket.term.symbol(convention), j, root, root

    def rows_of(self, notation: Notation, block: _Block) -> Iterator[Row]:
        name, tensor = notation.configuration(block.configuration), str(block.tensor)
        operator = tensor[0] + notation.raised(tensor[1:])
        for position, (bra, i, ket, j, root) in enumerate(self._elements(block)):
            left, right = term_symbol(notation, bra, i), term_symbol(notation, ket, j)
            subject = notation.element(left, operator, right, reduced=True)
            pieces = [notation.coefficient(root)]
            yield Row(name, [operator, left, right], pieces, subject=subject, apart=not position)


@dataclass(frozen=True, kw_only=True)
class Reduced(WithTerms):
    """Reduced matrix elements of Racah's Uk and V1k."""

    examples: ClassVar = ["d 2", "f 3 --operator U2 --convention nielson-koster"]

    operator: Texts = option(
        (), "A unit tensor such as U2 or V11.", "NAME", usual="the even Uk, and V11"
    )

    def report(self) -> Report:
        return ReducedReport(self.subject, self.operator, self.term)
