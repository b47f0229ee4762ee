"""`terms`: what the counts alone tell."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from irredls.basis.fine_structure import hund_level
from irredls.commands.options import Job, option
from irredls.engine.counting import counts_of
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report
from irredls.output.view import Row
from irredls.planning.work import Plan
from irredls.syntax.reading import Subject
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.numbers import digits, half


class CountReport(BlockReport[Configuration]):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject.read())
        configurations = self.request.configurations
        self.plan = Plan(
            configurations,
            [2e-6 * counts_of(configuration).cells for configuration in configurations],
        )

    def depends_on_convention(self) -> bool:
        return False


class TermsReport(CountReport):
    command = json_list = "terms"
    title = "LS terms"
    columns = ("configuration", "term", "L", "S", "parity", "count")
    headings = ("sym", "L", "S", "count")

    def depends_on_convention(self) -> bool:
        return self.has_papers_letters(max(counts_of(block).max_L for block in self.plan.blocks))

    def remarks(self) -> list[str]:
        """They end with the check that every course makes."""
        blocks, sums = self.plan.blocks, []
        for block in blocks:
            counts = counts_of(block)
            total = sum(term.dimension * repeats for term, repeats in counts.terms.items())
            if total != counts.dimension:
                raise ArithmeticError(f"the terms of {block} do not add up")
            sums.append(digits(total))
        what = "states with these parents" if blocks[0].parents else "determinants"
        shown = f"{', '.join(sums)}, " if len(sums) < 20 and max(map(len, sums)) < 30 else ""
        check = f"Check: the sum of (2L+1)(2S+1) is {shown}the number of {what}."
        return [*super().remarks(), Remark(check)]

    def records_of(self, block: Configuration) -> Iterator[Record]:
        name, parity = str(block), block.parity
        for term, count in counts_of(block).terms.items():
            yield name, term.symbol(self.convention), term.L, half(term.two_s), parity, count

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        name, parity, counts = notation.configuration(block), block.parity, counts_of(block)
        spins = {two_s: notation.fraction(half(two_s)) for two_s in counts.two_ms_values}
        hund, _ = hund_level(block)
        for term, count in counts.terms.items():
            cells = notation.term(term, parity), str(term.L), spins[term.two_s]
            mark = [notation.aside("(Hund's ground term)")] if term == hund else []
            yield Row(name, cells, [notation.integer(count), *mark])


@dataclass(frozen=True, kw_only=True)
class Terms(Job):
    """Terms and how often each occurs."""

    examples: ClassVar = ["f 7", '"[Xe] 4f7 5d1 6s2" --format csv', "t2g3 eg1", "f2 --group C3v"]

    group: str | None = option(None, "Split each term in a point group, such as Oh or C3v.", "NAME")

    def report(self) -> Report:
        subject, group = self.subject, self.group
        # The commonest case is spared the loading of the others.
        if group is None and not re.search(r"(?i)t|(?<![a-z])e", str(subject.text)):
            return TermsReport(subject)
        from irredls.basis.point_groups import group_named
        from irredls.commands.site_terms import SiteTermsReport
        from irredls.syntax.cubic import read_strong_field

        group = None if group is None else group_named(group)
        if strong := read_strong_field(str(subject.text), group == "Td"):
            t2, e, implied = strong
            if group not in (None, "Oh", "Td"):
                raise InputError(
                    f"t2 and e orbitals are those of Oh or Td; for {group}, give d{t2 + e}"
                )
            request = subject._replace(text=f"d{t2 + e}").read()
            return SiteTermsReport(request, group or implied, (t2, e))
        return SiteTermsReport(subject.read(), group, None) if group else TermsReport(subject)
