"""Views as rich tables, wrapped to the window."""

import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby
from operator import attrgetter

from rich.box import SIMPLE_HEAD, Box
from rich.console import Console
from rich.table import Table

from irredls.output.formats import Page
from irredls.output.report import Report
from irredls.output.text_notation import AsciiNotation, UnicodeNotation
from irredls.output.view import Column, Row, View
from irredls.planning.work import Runner

_ASCII_HEAD = Box(str(SIMPLE_HEAD).replace("─", "-"), ascii=True)
_GAP = 2
_NARROWEST = 16


def write(report: Report, page: Page, run: Runner) -> Iterator[str]:
    notation = (AsciiNotation if page.ascii_only else UnicodeNotation)(report.convention)
    views = report.views(notation, page.width, run)
    return Terminal(page.width, page.ascii_only, page.styled).render(views, page.remarks(report))


def wrap(pieces: Iterable[str], width: int) -> list[str]:
    """Break between pieces, and inside one only if it is longer than a line.

    >>> wrap(["a b", "+ c d", "+ 123456789"], 7)
    ['a b', '+ c d', '+ 12345', '6789']
    """
    lines: list[str] = []
    for piece in pieces:
        if lines and len(lines[-1]) + 1 + len(piece) <= width:
            lines[-1] += " " + piece
        elif len(piece) <= width:
            lines.append(piece)
        else:
            lines += _broken(piece, width)
    return lines


def _broken(text: str, width: int) -> list[str]:
    """Break at spaces, and inside a word that no line holds. `textwrap` is ten times slower."""
    lines, start = [], 0
    while len(text) - start > width:
        space = text.rfind(" ", start, start + width + 1)
        next_fits = len(text) - space - 1 <= width or " " in text[space + 1 : space + width + 2]
        if space >= 0 and (next_fits or space >= start + width - 1):
            lines.append(text[start:space])
            start = space + 1
        else:
            lines.append(text[start : start + width])
            start += width
    return [*lines, text[start:]]


def _natural_width(last: Column) -> int:
    return max(map(len, [last.heading, *last.samples])) if last.samples else sys.maxsize


class Terminal:
    def __init__(self, width: int, ascii_only: bool, styled: bool) -> None:
        self._width = width
        self._box = _ASCII_HEAD if ascii_only else SIMPLE_HEAD
        self._styled = styled

    def render(self, views: Iterable[View], notes: Sequence[str]) -> Iterator[str]:
        gap = ""
        for view in views:
            for _, rows in groupby(view.rows, attrgetter("configuration")):
                yield gap
                yield from self._table(view, rows)
                gap = "\n"
        for note in notes:
            yield gap + "\n".join(wrap([note], self._width)) + "\n"
            gap = ""

    def _table(self, view: View, rows: Iterator[Row]) -> Iterator[str]:
        """Rich needs a table's rows all at once, and is slow on many. So it draws the head, and
        the rows follow in the same columns as they arrive."""
        widths = [max(map(len, [column.heading, *column.samples])) for column in view.columns]
        indent = sum(widths) + _GAP * len(widths)
        room, first = self._width - indent, next(rows)
        for line in filter(None, (first.configuration, first.lead)):
            yield "\n".join(wrap([line], self._width)) + "\n"
        rows = chain([first], rows)
        if room < (min(_NARROWEST, _natural_width(view.last)) if view.last else -_GAP):
            yield from self._stacked(view, rows)
            return
        yield self._head(view, widths, room)
        for position, row in enumerate(rows):
            cells = "".join(
                cell.rjust(width) + " " * _GAP
                for cell, width in zip(row.cells, widths, strict=True)
            )
            lines = wrap([row.note] if row.note else [], room) + wrap(row.pieces, room)
            text = cells + ("\n" + " " * indent).join(lines)
            yield ("\n" if (view.ruled or row.apart) and position else "") + text.rstrip() + "\n"

    def _stacked(self, view: View, rows: Iterable[Row]) -> Iterator[str]:
        """In a window too narrow for the columns, the last one goes under the others."""
        headings = [column.heading for column in (*view.columns, view.last) if column]
        yield "\n".join(
            [*wrap(headings, self._width), self._box.head_row_horizontal * self._width, ""]
        )
        gap = " " * min(_GAP, self._width - 1)
        for row in rows:
            last = (
                wrap(filter(None, texts), self._width - len(gap))
                for texts in ([row.note], row.pieces)
            )
            lines = [
                *wrap(filter(None, row.cells), self._width),
                *(gap + line for line in chain(*last)),
            ]
            yield "\n".join(lines) + "\n"

    def _head(self, view: View, widths: list[int], room: int) -> str:
        table = Table(box=self._box, show_edge=False, padding=(0, _GAP - 1, 0, 0), pad_edge=False)
        for column, width in zip(view.columns, widths, strict=True):
            table.add_column(column.heading, width=width, justify="right")
        if view.last:
            table.add_column(view.last.heading, width=min(room, _natural_width(view.last)))
        buffer = io.StringIO()
        console = Console(
            file=buffer,
            width=self._width,
            height=25,
            force_terminal=self._styled,
            color_system="standard" if self._styled else None,
            force_jupyter=False,
            legacy_windows=False,
        )
        console.print(table)
        return "".join(line.rstrip() + "\n" for line in buffer.getvalue().splitlines())
