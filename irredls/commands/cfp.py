"""`cfp`: coefficients of fractional parentage."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import gcd
from typing import ClassVar

from irredls.basis.basis import Basis
from irredls.basis.parentage import parentage_plan, parentages
from irredls.commands.options import WithTerms
from irredls.couplings.scheme import term_symbol
from irredls.engine.wigner import Square
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report
from irredls.output.view import Row
from irredls.planning.selection import Part
from irredls.syntax.reading import Subject, Texts
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.numbers import digits
from irredls.vocabulary.radicals import nearest_root, root_text
from irredls.vocabulary.term import TermSymbol


def _cells(square: Square) -> str:
    """The coefficient and its value as a `SignedRoot` spells them, without the cost of one."""
    sign, common = "-" if square[0] < 0 else "", gcd(*square)
    p, q = abs(square[0]) // common, square[1] // common
    return f"{sign}{root_text(digits(p), digits(q))},{sign}{nearest_root(p, q)}"


class ParentageReport(BlockReport[Part]):
    command = "cfp"
    title = "Coefficients of fractional parentage"
    json_list = "coefficients"
    columns = (
        *("configuration", "term", "index", "parent_term", "parent_index"),
        *("coefficient", "value"),
    )
    headings = ("sym", "parent", "coefficient")

    def __init__(self, subject: Subject, term: Texts = ()) -> None:
        super().__init__(subject.read(term))
        self.plan = parentage_plan(self.request)
        self._basis = Basis(self.plan.blocks, self.convention)

    def records_of(self, block: Part) -> Iterator[Record]:
        head = str(block.configuration), block.term.symbol(self.convention)
        for parentage in parentages(self._basis, block):
            parent, root = parentage.parent.term.symbol(self.convention), parentage.coefficient
            yield *head, parentage.repeat, parent, parentage.parent_repeat, root, root

    def csv_of(self, block: Part) -> Iterator[str]:
        # No cell can hold a comma or a quote, and looking for one is slow in long numbers.
        head = f"{block.configuration},{block.term.symbol(self.convention)}"
        symbols: Memo[TermSymbol, str] = Memo(lambda term: term.symbol(self.convention))
        yield "".join(
            f"{head},{repeat},{symbols[parent.term]},{parent_repeat},{_cells(square)}\n"
            for repeat, parent, parent_repeat, square in parentages(self._basis, block)
        )

    def rows_of(self, notation: Notation, block: Part) -> Iterator[Row]:
        name = notation.configuration(block.configuration)
        for parentage in parentages(self._basis, block):
            child = term_symbol(notation, block, parentage.repeat)
            of = term_symbol(notation, parentage.parent, parentage.parent_repeat)
            pieces = [notation.coefficient(parentage.coefficient)]
            yield Row(name, [child, of], pieces, subject=notation.parentage(of, child))


@dataclass(frozen=True, kw_only=True)
class CFP(WithTerms):
    """Coefficients of fractional parentage."""

    examples: ClassVar = ["d 3", "f -o f-shell.csv"]

    def report(self) -> Report:
        return ParentageReport(self.subject, self.term)
