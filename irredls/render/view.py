"""A table as people read it, already in the notation of LaTeX or of the terminal."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

Item = TypeVar("Item")

_SAMPLES = 40
MOST_PIECES_ON_A_PAGE = 200


class Column(NamedTuple):
    """`samples` include the widest cell, so that rows can be set before all are known."""

    heading: str
    samples: list[str]


class Row(NamedTuple):
    configuration: str
    cells: Sequence[str]
    pieces: Sequence[str] = ()  # the last column, which may break between pieces
    note: str = ""  # a line of its own above the pieces
    subject: str = ""  # what the pieces are equal to, for a style that writes equations
    lead: str = ""  # a line above a configuration's rows, read from the first of them
    apart: bool = False  # it begins a group of rows


class View(NamedTuple):
    """The configuration, then `columns` of short cells, then a `last` column that may wrap.

    A last column with no samples takes all the room that is left.
    """

    configurations: list[str]
    columns: Sequence[Column]
    last: Column | None
    rows: Iterable[Row]
    ruled: bool = False  # rows are long, so they are set apart
    long: bool = False  # it is likely to fill pages


class Replay(Generic[Item]):
    """A stream that can be looped over more than once without being kept."""

    def __init__(self, start: Callable[[], Iterable[Item]]) -> None:
        self._start = start

    def __iter__(self) -> Iterator[Item]:
        return iter(self._start())


def longest(texts: Iterable[str]) -> list[str]:
    """Markup hides the true width of a cell, so several candidates are kept."""
    return sorted(set(texts) - {""}, key=lambda text: (-len(text), text))[:_SAMPLES]


def view_of(headings: Sequence[str], last: str | None, rows: Sequence[Row]) -> View:
    """The view of rows that are all at hand."""
    columns = [Column(h, longest(row.cells[i] for row in rows)) for i, h in enumerate(headings)]
    samples = longest(text for row in rows for text in (" ".join(row.pieces), row.note))
    configurations = longest(row.configuration for row in rows)
    last_column = None if last is None else Column(last, samples[:8])
    ruled = any(row.note and row.pieces for row in rows)
    long = sum(4 + len(row.pieces) for row in rows) > 2 * MOST_PIECES_ON_A_PAGE
    return View(configurations, columns, last_column, rows, ruled, long)


def panels(widths: Mapping[int, int], room: int) -> list[list[int]]:
    """Cut the columns of a grid, given with their widths, into groups that fit side by side."""
    groups: list[list[int]] = []
    left = 0
    for column, width in widths.items():
        if width + 2 > left:
            groups.append([])
            left = room
        groups[-1].append(column)
        left -= width + 2
    return groups
