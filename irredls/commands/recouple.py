"""`recouple`: LS levels as sums of levels in jj or in pair coupling."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import ClassVar

from irredls.basis.basis import Basis
from irredls.basis.pairs import chosen_levels
from irredls.basis.recoupling import JBlock, JJRepeat, overlaps, recoupling_plan
from irredls.commands.options import WithTerms, option
from irredls.couplings.jj import JJ
from irredls.couplings.scheme import term_symbol
from irredls.engine.wigner import Square, root_of
from irredls.output.data import Value
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report
from irredls.output.view import Row
from irredls.planning.selection import Repeat, repeats_of, whole
from irredls.planning.work import Plan
from irredls.syntax.reading import Subject, Texts
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.labels import Genealogy
from irredls.vocabulary.numbers import half
from irredls.vocabulary.pairs import PAIR_COUPLINGS, PairLabel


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
        for part, repeat, jj_levels in overlaps(self._basis, block):
            symbol = part.term.symbol(self.convention)
            for level, square in jj_levels:
                if (key := (id(level.part), level.repeat)) not in cells:
                    cells[key] = JJ().values(*level, self.convention)[1:4]
                yield *head, symbol, repeat, *cells[key], (root := root_of(square)), root

    def rows_of(self, notation: Notation, block: JBlock) -> Iterator[Row]:
        @cache
        def ket(level: JJRepeat) -> str:
            assert isinstance(level.labels, Genealogy)
            return notation.named_ket(notation.jj_level(level.labels))

        name = notation.configuration(block.configuration)
        for part, repeat, jj_levels in overlaps(self._basis, block):
            symbol = term_symbol(notation, part, repeat, block.two_j)
            terms = (
                (square[0] < 0, notation.ratio(root_of(square)), ket(level))
                for level, square in jj_levels
            )
            pieces = notation.summands(terms, notation.times)
            if (
                block.configuration.lower_j
                and sum(Fraction(abs(p), q) for _, (p, q) in jj_levels) < 1
            ):
                pieces.append("+" + notation.after_sign + notation.dots)
            yield Row(name, [symbol], pieces, subject=notation.named_ket(symbol), apart=True)


class PairRecouplingReport(BlockReport[int]):
    """A block is one 2J. --term picks LS levels, pair-coupled ones, or both."""

    command, json_list = "recouple", "overlaps"
    columns = (
        *("configuration", "J", "term", "index", "pair_term", "pair_index", "pair_labels"),
        *("coefficient", "value"),
    )

    def __init__(self, subject: Subject, term: Texts, coupling: str) -> None:
        super().__init__(request := subject.read(term, with_j=True, pair_coupling=coupling))
        self.title, self.headings = (
            f"LS levels in {coupling} coupling",
            ("level", f"in {coupling} coupling"),
        )
        self._basis, chosen = chosen_levels(request)
        self._chosen = {(level.term, level.two_j, level.number) for level in chosen}
        self._multiplets = repeats_of(whole(self._basis.configuration))
        self._picked = {part.term: part for part in request.parts()}
        two_js = [two_j for two_j in self._basis.by_j if any(self._overlaps(two_j))]
        if not two_js:
            raise InputError("no LS level of those terms has a share in those pair-coupled levels")
        self.plan = Plan(two_js, [1e-4 * len(self._basis.by_j[two_j]) for two_j in two_js])

    def _overlaps(self, two_j: int) -> Iterator[tuple[Repeat, list[tuple[PairLabel, Square]]]]:
        by_multiplet: dict[int, list[tuple[PairLabel, Square]]] = {}
        for level, sums in self._basis.by_j[two_j]:
            if (level.term, two_j, level.number) in self._chosen:
                for multiplet, square in sums:
                    by_multiplet.setdefault(multiplet, []).append((level, square))
        for place in sorted(by_multiplet):
            part, number = self._multiplets[place]
            if part.term in self._picked and two_j in self._picked[part.term].chosen_levels(number):
                yield self._multiplets[place], by_multiplet[place]

    def records_of(self, block: int) -> Iterator[Record]:
        for (part, number), shares in self._overlaps(block):
            head = str(part.configuration), half(block), part.symbol(self.convention), number
            for level, square in shares:
                root = root_of(square)
                yield *head, level.term, level.number, level.labels(self.convention), root, root

    def rows_of(self, notation: Notation, block: int) -> Iterator[Row]:
        configuration = self._basis.configuration
        for multiplet, shares in self._overlaps(block):
            terms = []
            for level, square in shares:
                ket = notation.named_ket(notation.pair_level(level, configuration.parity, True))
                terms.append((square[0] < 0, notation.ratio(root_of(square)), ket))
            pieces = notation.summands(terms, notation.times)
            if sum(Fraction(abs(p), q) for _, (p, q) in shares) < 1:
                pieces.append("+" + notation.after_sign + notation.dots)
            symbol, name = (
                term_symbol(notation, *multiplet, block),
                notation.configuration(configuration),
            )
            yield Row(name, [symbol], pieces, subject=notation.named_ket(symbol), apart=True)


@dataclass(frozen=True, kw_only=True)
class Recouple(WithTerms):
    """LS levels as exact sums of jj or pair-coupled levels."""

    examples: ClassVar = [
        "p2",
        "f3 --term 4I_9/2 --convention nielson-koster",
        "2p2 4f --coupling LK",
    ]

    coupling: str | None = option(
        None, "The other coupling.", among=("jj", *PAIR_COUPLINGS), usual="jj"
    )

    def report(self) -> Report:
        if pair_coupling := self.subject.pair_coupling(self.coupling, self.term):
            return PairRecouplingReport(self.subject, self.term, pair_coupling)
        return RecouplingReport(self.subject, self.term)
