"""What every command's result can do, and the parts that several share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, groupby
from operator import itemgetter
from typing import Protocol, TypeVar

from irredls.physics.decomposition import Decomposition
from irredls.physics.selection import Part
from irredls.render.data import Cell, csv_lines, json_document, number
from irredls.render.notation import Notation
from irredls.render.view import View
from irredls.vocabulary.labels import Labels, labels_text
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import Convention

Item = TypeVar("Item")


class Runner(Protocol):
    """Chains `work(job, part)` over the job's parts in order, wherever it has the work done."""

    def __call__(
        self, work: Callable[[Decomposition, Part], Iterable[Item]], job: Decomposition
    ) -> Iterator[Item]: ...


class Report(ABC):
    """A result as CSV, as JSON, and as views for LaTeX and the terminal."""

    command: str
    columns: tuple[str, ...]

    def __init__(self, convention: Convention) -> None:
        self.convention = convention

    @abstractmethod
    def csv(self) -> Iterator[str]: ...

    @abstractmethod
    def json(self) -> Iterator[str]: ...

    @abstractmethod
    def views(self, notation: Notation, width: int) -> Iterable[View]:
        """`width` is the room in characters, for what cannot be wrapped."""

    def notes(self) -> list[str]:
        """Sentences that belong with the table, in ASCII."""
        return []

    def template_context(self) -> dict[str, object]:
        return {}


class RecordReport(Report):
    """A report whose CSV and JSON both come from flat records that begin with the configuration."""

    json_list: str  # the key of a configuration's records

    @abstractmethod
    def records(self) -> Iterable[Sequence[Cell]]: ...

    def csv(self) -> Iterator[str]:
        return csv_lines(chain([self.columns], self.records()))

    def json(self) -> Iterator[str]:
        configurations = (
            {
                "configuration": configuration,
                self.json_list: (dict(zip(self.columns[1:], row[1:], strict=True)) for row in rows),
            }
            for configuration, rows in groupby(self.records(), itemgetter(0))
        )
        content = {
            "convention": self.convention,
            "notes": self.notes(),
            "configurations": configurations,
        }
        return json_document(self.command, content)


TERM_COLUMNS = ("configuration", "term", "index", "labels", "L", "S", "parity")


def term_cells(part: Part, repeat: int, labels: Labels, convention: Convention) -> list[Cell]:
    configuration, term = part.configuration, part.term
    return [
        str(configuration),
        term.symbol(convention),
        repeat,
        labels_text(labels, convention),
        term.L,
        number(term.two_s),
        configuration.parity,
    ]


def root_cells(root: SignedRoot) -> list[Cell]:
    return [str(root), float(root)]


def term_symbol(notation: Notation, part: Part, repeat: int, two_j: int | None = None) -> str:
    """The symbol, with its index if the term repeats."""
    index = repeat if part.repeats > 1 else None
    return notation.term(part.term, part.configuration.parity, index, two_j)
