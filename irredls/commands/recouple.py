"""`recouple`: LS levels as sums of jj levels."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from irredls.basis.basis import Basis
from irredls.basis.recoupling import JBlock, JJLevel, overlaps, recoupling_plan
from irredls.couplings.jj import JJ
from irredls.couplings.scheme import term_symbol
from irredls.engine.wigner import root_of
from irredls.output.data import Value
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record
from irredls.output.view import Row
from irredls.syntax.reading import Subject, Texts
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.labels import Genealogy
from irredls.vocabulary.numbers import half


class RecouplingReport(BlockReport[JBlock]):
    command = "recouple"
    title = "LS levels in jj coupling"
    json_list = "overlaps"
    columns = (
        *("configuration", "J", "term", "index", "subshells", "jj_index", "jj_labels"),
        *("coefficient", "value"),
    )
    headings = ("level", "in jj coupling")

    def __init__(self, subject: Subject, term: Texts = ()) -> None:
        super().__init__(request := subject.read(term, with_j=True, jj=True))
        self.plan = recoupling_plan(request)
        if not self.plan.blocks:
            raise InputError(f"{request.configurations[0]} has no level with the J of those terms")
        parts = {part: None for block in self.plan.blocks for part in (*block.ls, *block.jj)}
        self._basis = Basis(list(parts), self.convention)

    def notes(self) -> list[str]:
        first = self.request.configurations[0]
        partial = Remark(
            f"Only the part of each level in {first} is shown; {first.plain} gives all of it."
        )
        return [*super().notes(), partial] if first.lower_j else super().notes()

    def records_of(self, block: JBlock) -> Iterator[Record]:
        head = str(block.configuration), half(block.two_j)
        cells: dict[tuple[int, int], list[Value]] = {}
        for part, repeat, own in overlaps(self._basis, block):
            symbol = part.term.symbol(self.convention)
            for level, square in own:
                if (key := (id(level.part), level.repeat)) not in cells:
                    cells[key] = JJ().values(*level, self.convention)[1:4]
                yield *head, symbol, repeat, *cells[key], (root := root_of(square)), root

    def rows_of(self, notation: Notation, block: JBlock) -> Iterator[Row]:
        @cache
        def ket(level: JJLevel) -> str:
            assert isinstance(level.labels, Genealogy)
            return notation.named_ket(notation.jj_level(level.labels))

        name = notation.configuration(block.configuration)
        for part, repeat, own in overlaps(self._basis, block):
            symbol = term_symbol(notation, part, repeat, block.two_j)
            terms = (
                (square[0] < 0, notation.ratio(root_of(square)), ket(level))
                for level, square in own
            )
            pieces = notation.summands(terms, notation.times)
            if block.configuration.lower_j and sum(Fraction(abs(p), q) for _, (p, q) in own) < 1:
                pieces.append("+" + notation.after_sign + notation.dots)
            yield Row(name, [symbol], pieces, subject=notation.named_ket(symbol), apart=True)
