"""A table as people read it, already in the notation of LaTeX or of the terminal."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import floor, log10
from typing import Generic, NamedTuple, TypeVar

Item = TypeVar("Item")

_SAMPLES = 40
_MOST_PIECES_ON_A_PAGE = 200
_SHOWN_DIGITS = 7


class Number(str):
    """A cell that holds a float's `repr`. It gets the decimals of its column."""

    places: int | None = None  # unless they are to suit the column's largest number


def numeric(value: float | None, places: int | None = None) -> str:
    if value is None:
        return ""
    cell = Number(repr(value))
    cell.places = places
    return cell


def significant(value: float, digits: int = 3) -> str:
    """For a column whose numbers span many powers of ten.

    >>> [significant(value) for value in (100, 11.111, 0.000412, 6.268e8, 1234.5, 0)]
    ['100', '11.1', '4.12e-04', '6.27e+08', '1.23e+03', '0']
    """
    if not value:
        return "0"
    scientific = f"{value:.{digits - 1}e}"
    power = int(scientific.partition("e")[2])
    return f"{value:.{digits - 1 - power}f}" if -3 < power < digits else scientific


def decimals_for(error: float) -> int:
    """As many as show two digits of it."""
    return max(1 - int(f"{error:.1e}".partition("e")[2]), 0)


def with_error(value: float, error: float | None) -> str:
    """With two digits of the error, which count in the last places of the value.

    >>> with_error(73020.4, 10.2), with_error(885.6213, 0.671), with_error(4169.8, 136.1)
    ('73020(10)', '885.62(67)', '4170(136)')
    """
    if not error or error < 1e-9 * abs(value) or error < 1e-30:
        return f"{value:.7g}"
    places = decimals_for(error)
    return f"{value:z.{places}f}({round(error * 10**places)})"


class Column(NamedTuple):
    """`samples` include the widest cell, so that rows can be set before all are known."""

    heading: str
    samples: list[str]


class MatrixPlace(NamedTuple):
    """Where a row stands in a symmetric matrix, for a style that can show that as a matrix."""

    matrix: str
    states: Sequence[str]
    row: int
    column: int


class Row(NamedTuple):
    configuration: str
    cells: Sequence[str]
    pieces: Sequence[str] = ()  # the last column, which may break between pieces
    note: str = ""  # a line of its own above the pieces
    subject: str = ""  # what the pieces are equal to, for a style that writes equations
    lead: str = ""  # a line above a configuration's rows, read from the first of them
    apart: bool = False  # it begins a group of rows
    entry: MatrixPlace | None = None


class View(NamedTuple):
    """The configuration, then `columns` of short cells, then a `last` column that may wrap.

    A last column with no samples takes all the room that is left.
    """

    configurations: list[str]
    columns: Sequence[Column]
    last: Column | None
    rows: Iterable[Row]
    ruled: bool = False  # rows are long, so they are set apart
    size: int = 0  # about how many kets or summands it has, or rows if those are more
    stacked: bool = False  # a row that is not `apart` continues the cells above it

    @property
    def long(self) -> bool:
        return self.size > _MOST_PIECES_ON_A_PAGE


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
    size = sum(len(row.pieces) or 1 for row in rows)
    return View(configurations, columns, last_column, rows, ruled, size)


def with_equal_decimals(values: Sequence[float], places: int | None = None) -> list[str]:
    """Seven digits of the largest, less the zeros that all end in.

    >>> with_equal_decimals([0, 15.071343, 25230.143]), with_equal_decimals([1.5, -20])
    (['0.00', '15.07', '25230.14'], ['1.5', '-20.0'])
    """
    if places is not None:
        return [f"{value:z.{places}f}" for value in values]
    largest = max(map(abs, values)) or 1.0
    if not 1e-4 <= largest < 1e12:
        return [f"{value:.{_SHOWN_DIGITS - 1}e}" if value else "0" for value in values]
    places = max(_SHOWN_DIGITS - 1 - floor(log10(largest)), 0)
    while places and all(round(value, places) == round(value, places - 1) for value in values):
        places -= 1
    return [f"{value:z.{places}f}" for value in values]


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
    size = -(-len(widths) // len(groups))
    even = [list(widths)[start : start + size] for start in range(0, len(widths), size)]
    return (
        even
        if all(sum(widths[column] + 2 for column in group) <= room for group in even)
        else groups
    )


class DiagramLine(NamedTuple):
    """One line of a level diagram."""

    column: tuple[int, str]  # its place among the columns, and its name
    energy: float
    label: str
