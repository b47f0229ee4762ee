"""`cfp`: coefficients of fractional parentage."""

from collections.abc import Iterator, Sequence

from irredls.physics.decomposition import Decomposition
from irredls.physics.parentage import Parentage, parentages
from irredls.render.data import Cell
from irredls.render.notation import Notation
from irredls.render.view import Row, View, view_of
from irredls.reports.report import RecordReport, Runner, root_cells, term_symbol


class ParentageReport(RecordReport):
    command = "cfp"
    json_list = "coefficients"
    columns = (
        "configuration",
        "term",
        "index",
        "parent_term",
        "parent_index",
        "coefficient",
        "value",
    )

    def __init__(self, job: Decomposition, run: Runner) -> None:
        super().__init__(job.settings.convention)
        self._job = job
        self._run = run

    def _parentages(self) -> Iterator[Parentage]:
        return self._run(parentages, self._job)

    def records(self) -> Iterator[Sequence[Cell]]:
        for part, repeat, parent, parent_repeat, coefficient in self._parentages():
            own = str(part.configuration), part.term.symbol(self.convention), repeat
            yield *own, parent.term.symbol(self.convention), parent_repeat, *root_cells(coefficient)

    def views(self, notation: Notation, width: int) -> list[View]:
        rows = [
            Row(
                notation.configuration(part.configuration),
                [term_symbol(notation, part, repeat), term_symbol(notation, parent, parent_repeat)],
                [notation.root(coefficient)],
            )
            for part, repeat, parent, parent_repeat, coefficient in self._parentages()
        ]
        headings = [notation.words("sym"), notation.words("parent")]
        return [view_of(headings, notation.words("coefficient"), rows)]
