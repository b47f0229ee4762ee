"""`cfp`: coefficients of fractional parentage."""

from collections.abc import Iterator

from irredls.commands.schemes.scheme import term_symbol
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record
from irredls.output.view import Row
from irredls.parsing.reading import Subject, Texts
from irredls.planning.selection import Part
from irredls.states.basis import Basis
from irredls.states.parentage import parentage_plan, parentages
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.term import TermSymbol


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
        own = str(block.configuration), block.term.symbol(self.convention)
        for repeat, parent, parent_repeat, root in parentages(self._basis, block):
            yield *own, repeat, parent.term.symbol(self.convention), parent_repeat, root, root

    def csv_of(self, block: Part) -> Iterator[str]:
        # No cell can hold a comma or a quote, and looking for one is slow in long numbers.
        head = f"{block.configuration},{block.term.symbol(self.convention)}"
        symbols: Memo[TermSymbol, str] = Memo(lambda term: term.symbol(self.convention))
        yield "".join(
            f"{head},{repeat},{symbols[parent.term]},{parent_repeat},{root!s},{float(root)}\n"
            for repeat, parent, parent_repeat, root in parentages(self._basis, block)
        )

    def rows_of(self, notation: Notation, block: Part) -> Iterator[Row]:
        name = notation.configuration(block.configuration)
        for repeat, parent, parent_repeat, root in parentages(self._basis, block):
            own, of = (
                term_symbol(notation, block, repeat),
                term_symbol(notation, parent, parent_repeat),
            )
            yield Row(
                name, [own, of], [notation.coefficient(root)], subject=notation.parentage(of, own)
            )
