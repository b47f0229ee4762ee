"""`expand`: the terms that one determinant belongs to."""

from collections.abc import Iterator
from itertools import starmap

from irredls.basis.basis import Basis
from irredls.basis.microstates import projections, shares
from irredls.couplings.scheme import term_symbol
from irredls.output.coefficients import orbital_name
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record
from irredls.output.view import Row
from irredls.planning import sizes
from irredls.planning.selection import Part
from irredls.syntax.determinant import parse_determinant
from irredls.syntax.reading import Subject, Texts, texts
from irredls.vocabulary.errors import Remark
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import TermSymbol


class ExpansionReport(BlockReport[Part]):
    command = "expand"
    title = "Terms in a determinant"
    json_list = "states"
    columns = (
        *("configuration", "determinant", "term", "index", "ML", "MS"),
        *("coefficient", "value", "weight"),
    )
    headings = ("sym", "weight", "coefficient")

    def __init__(self, subject: Subject, determinant: str, term: Texts = ()) -> None:
        super().__init__(request := subject._replace(single=True).read(term))
        [self._configuration] = request.configurations
        typed = parse_determinant(" ".join(texts("determinant", determinant)), self._configuration)
        self._typed, self._determinant, self._sign = typed
        self._ml, self._two_ms = projections(self._configuration.active, self._determinant)
        lowest = TermSymbol(abs(self._ml), abs(self._two_ms))
        parts = [part for part in request.parts() if part.term.covers(lowest)]
        sizes.check_solving(request, parts)
        self.plan = sizes.timed_plan(request, parts, list(map(sizes.building_seconds, parts)))
        self._basis = Basis(parts, self.convention)

    def notes(self) -> list[str]:
        notes = super().notes()
        if self._configuration.parents or self.request.choices:
            numbers = f"ML = {self._ml} and MS = {half(self._two_ms)}"
            if not self.plan.blocks:
                notes.append(f"Nothing matches: those terms have no state with {numbers}.")
            elif not any(any(self.records_of(part)) for part in self.plan.blocks):
                notes.append("Nothing matches: the determinant is orthogonal to those states.")
            else:
                notes.append(
                    Remark("Only the states that were asked for are listed, if they have a share.")
                )
        return notes

    def records_of(self, block: Part) -> Iterator[Record]:
        head = str(block.configuration), self._name(), block.term.symbol(self.convention)
        for repeat, _, root in shares(self._basis, self._determinant, block):
            signed = root * self._sign
            yield *head, repeat, self._ml, half(self._two_ms), signed, signed, root.square

    def _name(self) -> str:
        return " ".join(starmap(orbital_name, self._typed))

    def rows_of(self, notation: Notation, block: Part) -> Iterator[Row]:
        ket = notation.enclosed(list(starmap(notation.orbital, self._typed)), block.tree.subshells)
        numbers = notation.fraction(half(2 * self._ml)), notation.fraction(half(self._two_ms))
        facts = [f"M{notation.lowered(name)} = {x}" for name, x in zip("LS", numbers, strict=True)]
        for repeat, labels, root in shares(self._basis, self._determinant, block):
            symbol = term_symbol(notation, block, repeat)
            yield Row(
                notation.configuration(block.configuration),
                [symbol, notation.fraction(root.square)],
                [notation.coefficient(root * self._sign)],
                note=notation.labels(labels) if block.repeats > 1 else "",
                lead=f",{notation.space}".join([f"D = {ket}", *facts]),
                subject=notation.element(f",{notation.space}".join([symbol, *numbers]), "", "D"),
            )
