"""`transitions`: the strengths of the lines between levels."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from irredls.commands.problem import Problem
from irredls.commands.spectrum import level_symbol
from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, aligned
from irredls.output.view import Row, View, numeric, view_of
from irredls.parsing.reading import Subject
from irredls.parsing.values import Given
from irredls.planning import limits
from irredls.planning.work import Runner
from irredls.states.levels import level_counts
from irredls.states.splittings import check_j
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.numbers import half

if TYPE_CHECKING:
    from irredls.model.intermediate import MixedLevel


class TransitionsReport(BlockReport[Configuration]):
    command = json_list = "transitions"
    title = "Squared reduced matrix elements"
    columns = (
        *("configuration", "J", "order", "energy", "J2", "order2", "energy2"),
        *("U2", "U4", "U6", "M1", "level", "level2"),
    )

    def __init__(self, subject: Subject, all: bool = False, **given: Any) -> None:
        super().__init__(request := subject.read())
        for configuration in request.configurations:
            configuration.only_subshell("transitions")
        self._problem = Problem(request, Given(**given), "LSJ", None)
        check_j(request)
        counts = [sum(level_counts(each).values()) for each in request.configurations]
        pairs = [count * (count - 1) // 2 if all else count for count in counts]
        request.check(sum(pairs), 10 * limits.MAX_LEVELS, "pairs of levels")
        plan = self._problem.level_plan()
        seconds = [own + 8e-6 * n for own, n in zip(plan.seconds, pairs, strict=True)]
        self.plan, self._every, self._is_empty = (
            plan._replace(seconds=seconds),
            all,
            max(counts) == 1,
        )

    def notes(self) -> list[str]:
        meaning = "The columns are squared reduced matrix elements; M1 is that of L + 2S."
        last = "There is only one level." if self._is_empty else meaning
        return [*self._problem.notes(), last]

    def _pairs(self, block: Configuration) -> Iterator[tuple[MixedLevel, MixedLevel, list[float]]]:
        from irredls.model.transitions import Strengths

        return Strengths(self._problem.spectrum(block)).pairs(self._every)

    def records_of(self, block: Configuration) -> Iterator[Record]:
        name = str(block)
        for a, b, strengths in self._pairs(block):
            lower, upper = (half(a.two_j), a.order, a.energy), (half(b.two_j), b.order, b.energy)
            yield name, *lower, *upper, *strengths, a.name(self.convention), b.name(self.convention)

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        name, previous = notation.configuration(block), None
        for *pair, strengths in self._pairs(block):
            ends = (y for x in pair for y in (level_symbol(notation, x), numeric(x.energy)))
            yield Row(name, [*ends, *(numeric(x, 4) for x in strengths)], apart=pair[0] != previous)
            previous = pair[0]

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        ends = map(notation.words, ("from", "energy", "to", "energy"))
        headings = [*ends, *("U" + notation.raised(k) for k in (2, 4, 6)), notation.words("M1")]
        rows = list(run(partial(self.rows_of, notation), self.plan))
        return [view_of(headings, None, aligned(notation, rows))]
