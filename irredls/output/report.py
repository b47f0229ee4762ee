"""What every command's result can do."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING, Generic

from irredls.output.data import Cell, Value, cells_of, csv_lines, json_document
from irredls.output.notation import Notation
from irredls.output.view import Number, Row, View, view_of, with_equal_decimals
from irredls.planning import limits
from irredls.planning.request import Request
from irredls.planning.work import Block, Plan, Runner
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, Remark

if TYPE_CHECKING:
    from irredls.values.values import UsedValue

# One row of a CSV as exact values, in the order of the columns.
Record = Sequence[Value]


class Report(ABC):
    """A job that has passed the size limits. Its work is done when a format asks for it."""

    command: str
    title: str  # followed by "of" and the configuration, where a table needs a caption
    columns: tuple[str, ...]

    def __init__(self, request: Request) -> None:
        self.request = request
        self.convention = request.convention
        self.layout_warnings: list[str] = []  # what a format has found in writing it

    @abstractmethod
    def csv(self, run: Runner) -> Iterator[str]: ...

    @abstractmethod
    def json(self, run: Runner) -> Iterator[str]: ...

    @abstractmethod
    def views(self, notation: Notation, width: int, run: Runner) -> Iterable[View]:
        """`width` is the room in characters, for what cannot be wrapped."""

    def prepare(self, run: Runner) -> None:  # noqa: B027
        """Do any work on which the notes depend."""

    def notes(self) -> list[str]:
        """Warnings and remarks, as sentences in ASCII."""
        notes = list(self.request.notes)
        if self.convention != "standard" and not self.depends_on_convention():
            notes.append(f"--convention {self.convention} has no effect on this table.")
        return notes

    def depends_on_convention(self) -> bool:
        return True

    def warnings(self) -> list[str]:
        """The notes that say that the answer may not be what was meant."""
        notes = [*self.request.asides, *self.notes()]
        return [note for note in notes if not isinstance(note, Remark)]

    def remarks(self) -> list[str]:
        """The notes that stand under the table."""
        return [note for note in self.notes() if type(note) is Remark]

    def input_notes(self) -> list[str]:
        """The notes that are known before any work is done."""
        return list(self.request.notes)

    def used_values(self) -> "Mapping[Configuration, Iterable[UsedValue]]":
        """The rows of `--show-values`."""
        raise InputError("--show-values needs values, such as F2=70000, or a preset")

    def check_printed_rows(self, count: int) -> None:
        """A printed table is held whole, to align its numbers. CSV and JSON are not."""
        hint = "use --format csv, or pass --force"
        self.request.check(count, limits.MAX_PRINTED_ROWS, "rows for a printed table", hint)

    def has_papers_letters(self, highest_L: int) -> bool:
        """The paper's letters differ from L = 7 on, where it has a J."""
        return self.convention == "paper" and highest_L > 6

    def subject_names(self, notation: Notation) -> list[str]:
        """The configuration, or the first and the last of a range."""
        first, *others = self.request.configurations
        return [notation.configuration(configuration) for configuration in (first, *others[-1:])]

    def template_context(self, run: Runner) -> dict[str, object]:
        return {}


class RecordReport(Report):
    """A report whose CSV and JSON both come from flat records that begin with the configuration."""

    json_list: str  # the key of a configuration's records
    cells_are_ready = False  # its records are written as they are

    @abstractmethod
    def records(self, run: Runner) -> Iterable[Record]: ...

    def cells(self, run: Runner) -> Iterable[list[Cell]]:
        return cells_of(() if self.cells_are_ready else self.columns, self.records(run))

    def csv(self, run: Runner) -> Iterator[str]:
        yield from csv_lines([self.columns])
        yield from self.csv_rows(run)

    def csv_rows(self, run: Runner) -> Iterator[str]:
        return csv_lines(self.cells(run))

    def json(self, run: Runner) -> Iterator[str]:
        configurations = (
            {
                "configuration": configuration,
                self.json_list: (dict(zip(self.columns[1:], row[1:], strict=True)) for row in rows),
            }
            for configuration, rows in groupby(self.cells(run), itemgetter(0))
        )
        content = {
            "convention": self.convention,
            "notes": self.notes(),
            "configurations": configurations,
        }
        return json_document(self.command, content)


class BlockReport(RecordReport, Generic[Block]):
    """A report that is made block by block. Text is made where a block is worked on."""

    plan: Plan[Block]
    headings: tuple[str, ...]  # in words, unless of one letter; the last column may wrap

    @abstractmethod
    def records_of(self, block: Block) -> Iterable[Record]: ...

    def rows_of(self, notation: Notation, block: Block) -> Iterable[Row]:
        raise NotImplementedError("a report needs either `rows_of` or `views`")

    def records(self, run: Runner) -> Iterable[Record]:
        return run(self.records_of, self.plan)

    def cells(self, run: Runner) -> Iterable[list[Cell]]:
        return run(self._cells_of, self.plan)

    def csv_rows(self, run: Runner) -> Iterator[str]:
        return run(self.csv_of, self.plan)

    def views(self, notation: Notation, width: int, run: Runner) -> Iterable[View]:
        return [
            table_view(notation, self.headings, run(partial(self.rows_of, notation), self.plan))
        ]

    def _cells_of(self, block: Block) -> Iterable[list[Cell]]:
        return cells_of(() if self.cells_are_ready else self.columns, self.records_of(block))

    def csv_of(self, block: Block) -> Iterator[str]:
        return csv_lines(self._cells_of(block))


class Typeset(str):
    """A heading that is in the table's notation already."""


def with_unit(notation: Notation, words: str, unit: str | None) -> str:
    """The heading of a column of numbers."""
    return Typeset(notation.words(words) + (f"/{notation.unit(unit)}" if unit else ""))


def table_view(notation: Notation, headings: Sequence[str], rows: Iterable[Row]) -> View:
    """The last heading is that of the pieces, unless the cells need it."""
    listed = list(rows)
    names = [
        text if len(text) == 1 or isinstance(text, Typeset) else notation.words(text)
        for text in headings
    ]
    count = len(listed[0].cells) if listed else len(names) - 1
    return view_of(names[:count], names[-1] if names[count:] else None, aligned(notation, listed))


def aligned(notation: Notation, rows: Sequence[Row]) -> list[Row]:
    """Give the numbers of each column the same decimals."""
    columns = list(map(list, zip(*(row.cells for row in rows), strict=True)))
    for column in columns:
        if numbers := list({cell for cell in column if isinstance(cell, Number)}):
            texts = with_equal_decimals(list(map(float, numbers)), numbers[0].places)
            shown = dict(zip(numbers, notation.decimals(texts), strict=True))
            column[:] = [shown[cell] if isinstance(cell, Number) else cell for cell in column]
    return [row._replace(cells=cells) for row, *cells in zip(rows, *columns, strict=True)]
