"""`ground`: Hund's ground level, its g and its moment."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from irredls.basis.fine_structure import (
    hund_level,
    lande_g,
    magnetic_moment,
    spin_only_moment,
)
from irredls.commands.levels import hund_notes
from irredls.commands.options import Job
from irredls.data.ground_states import observed_level
from irredls.operators.stevens import RANKS, one_f_subshell, theta
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report, Typeset, table_view
from irredls.output.view import Row, View, numeric
from irredls.planning.work import Plan, Runner
from irredls.syntax.reading import Subject
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import half


class GroundReport(BlockReport[Configuration]):
    command = json_list = "ground"
    title = "Ground level"
    columns = (
        *("configuration", "term", "L", "S", "parity", "J", "g", "moment", "observed"),
        *("spin_only", "theta2", "theta4", "theta6"),
    )
    headings = ("quantity", "value")

    def __init__(self, subject: Subject) -> None:
        super().__init__(request := subject.read(counted=False))
        self.plan = Plan(request.configurations, [0.0] * len(request.configurations))

    def depends_on_convention(self) -> bool:
        return self.has_papers_letters(max(hund_level(block)[0].L for block in self.plan.blocks))

    def notes(self) -> list[str]:
        return [*super().notes(), *hund_notes(self.request)]

    def records_of(self, block: Configuration) -> Iterator[Record]:
        (term, two_j), observed = hund_level(block), observed_level(block)
        yield (
            *(str(block), term.symbol(self.convention), term.L, half(term.two_s), block.parity),
            *(half(two_j), lande_g(term, two_j), magnetic_moment(term, two_j)),
            f"{observed[0].symbol(self.convention)}_{half(observed[1])}" if observed else "",
            spin_only_moment(term),
            *(_thetas(block) or (None, None, None)),
        )

    def views(self, notation: Notation, width: int, run: Runner) -> Iterable[View]:
        """A range is one table, with a row for each filling."""
        if len(self.plan.blocks) == 1:
            return super().views(notation, width, run)
        name, rows = notation.words(" to ").join(self.subject_names(notation)), []
        has_thetas = any(map(_thetas, self.plan.blocks))
        for filling in self.plan.blocks:
            term, two_j = hund_level(filling)
            g, moment = lande_g(term, two_j), magnetic_moment(term, two_j)
            names = (
                notation.configuration(filling),
                notation.term(term, filling.parity, two_j=two_j),
            )
            spin, factor = (
                "" if value is None else notation.fraction(value) for value in (half(term.two_s), g)
            )
            numbers = [factor, numeric(float(moment), places=4)]
            if has_thetas:
                numbers += [notation.fraction(value) for value in _thetas(filling)] or [""] * len(
                    RANKS
                )
            else:
                spin_only = numeric(float(spin_only_moment(term)), places=4)
                numbers = [str(term.L), spin, *numbers, spin_only]
            rows.append(
                Row(name, [*names, *numbers], lead=notation.words("Moments in Bohr magnetons"))
            )
        headings = ["L", "S", "g", "moment", "spin only"]
        if has_thetas:  # They take the room of L and S, which the level's symbol shows too.
            headings = ["g", "moment", *(Typeset(_theta_name(notation, k)) for k in RANKS)]
        return [table_view(notation, ["config", "level", *headings], rows)]

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        term, two_j = hund_level(block)
        g, moment = lande_g(term, two_j), magnetic_moment(term, two_j)

        def with_decimal(exact: str, value: float) -> list[str]:
            return [exact] if value.is_integer() else [exact, notation.approximately(value)]

        level, spin_only = observed_level(block), spin_only_moment(term)
        observed = level and notation.term(level[0], block.parity, two_j=level[1])
        quantities = {
            "ground level (Hund)": [notation.term(term, block.parity, two_j=two_j)],
            "g": with_decimal(notation.fraction(g), float(g)) if isinstance(g, Fraction) else [],
            "moment (Bohr magnetons)": with_decimal(notation.root(moment), float(moment)),
            "spin-only moment": with_decimal(notation.root(spin_only), float(spin_only)),
            "observed (NIST)": [observed] if observed else [],
        }
        for name, pieces in quantities.items():
            if pieces:
                yield Row(notation.configuration(block), [notation.words(name)], pieces)
        for k, value in zip(RANKS, _thetas(block), strict=False):
            name = notation.words("Stevens's") + notation.space + _theta_name(notation, k)
            yield Row(notation.configuration(block), [name], [notation.fraction(value)])


def _thetas(configuration: Configuration) -> list[Fraction]:
    """Stevens's factors, if it has one f subshell."""
    subshell = one_f_subshell(configuration)
    return [theta(subshell, k) for k in RANKS] if subshell and not configuration.parents else []


def _theta_name(notation: Notation, k: int) -> str:
    return notation.greek("theta") + notation.lowered(str(k))


@dataclass(frozen=True, kw_only=True)
class Ground(Job):
    """The ground configuration and level, g and the moment."""

    examples: ClassVar = ["Fe2+", "4f 1-13 --format csv"]

    def report(self) -> Report:
        return GroundReport(self.subject)
