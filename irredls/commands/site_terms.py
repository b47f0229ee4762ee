"""`terms` in a point group: those of a strong-field configuration, or the free ion's, split."""

from collections.abc import Iterator

from irredls.basis.cubic import GROUPS, strong_field_terms
from irredls.basis.point_groups import point_group
from irredls.engine.counting import counts_of
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record
from irredls.output.view import Row
from irredls.planning.request import Request
from irredls.planning.work import Plan
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.term import TermSymbol


class SiteTermsReport(BlockReport[Configuration]):
    command = json_list = "terms"
    title = "Cubic terms"
    columns = ("configuration", "term", "symmetry", "count")

    def __init__(self, request: Request, group: str, filling: tuple[int, int] | None) -> None:
        super().__init__(request)
        self._filling, self._group = filling, group
        self._has_inversion = point_group(group).has_inversion
        if group not in GROUPS:
            self.title = f"Terms in {group}"
        self.headings = ("free ion", "sym", "count")[bool(filling) :]
        self.plan = Plan(request.configurations, [0.0] * len(request.configurations))

    def depends_on_convention(self) -> bool:
        highest = max(counts_of(block).max_L for block in self.plan.blocks)
        return not self._filling and self.has_papers_letters(highest)

    def _terms(self, block: Configuration) -> Iterator[tuple[TermSymbol | None, str, int]]:
        is_odd = block.parity == "odd"
        if self._filling:
            for (two_s, irrep), count in strong_field_terms(*self._filling).items():
                yield None, f"{two_s + 1}{irrep.name(False, is_odd)}", count
            return
        for term, repeats in counts_of(block).terms.items():
            counts = point_group(self._group, term.L).split(term.L)
            names = {irrep.name(False, is_odd): count for irrep, count in counts.items()}
            yield from (
                (term, f"{term.two_s + 1}{name}", repeats * names[name]) for name in sorted(names)
            )

    def _orbitals(self) -> list[tuple[str, str, int]]:
        g, (t2, e) = "g" if self._has_inversion else "", self._filling or (0, 0)
        both = [("t", "2" + g, t2), ("e", g, e)]
        if self._group == "Td":  # The lower orbitals stand first.
            both.reverse()
        return [shown for shown in both if shown[2]] or both[:1]

    def subject_names(self, notation: Notation) -> list[str]:
        if not self._filling:
            return super().subject_names(notation)
        names = (
            notation.upright(a) + notation.index(b) + notation.raised(n)
            for a, b, n in self._orbitals()
        )
        return [notation.space.join(names)]

    def records_of(self, block: Configuration) -> Iterator[Record]:
        orbitals = " ".join(f"{a}{b}{'^' if b == '2' else ''}{n}" for a, b, n in self._orbitals())
        for term, symmetry, count in self._terms(block):
            symbol = term.symbol(self.convention) if term else ""
            yield orbitals if self._filling else str(block), symbol, symmetry, count

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        name = self.subject_names(notation)[0] if self._filling else notation.configuration(block)
        for term, symmetry, count in self._terms(block):
            free = [notation.term(term, block.parity)] if term else []
            cubic = notation.cubic(symmetry, block.parity if self._has_inversion else None)
            yield Row(name, [*free, cubic, notation.integer(count)])
