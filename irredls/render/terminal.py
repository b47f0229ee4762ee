"""Views as rich tables, wrapped to the window."""

import io
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import attrgetter

from rich.box import SIMPLE_HEAD, Box
from rich.console import Console, ConsoleOptions, RenderResult
from rich.segment import Segment
from rich.table import Table

from irredls.render.view import Row, View

_ASCII_HEAD = Box(str(SIMPLE_HEAD).replace("─", "-"), ascii=True)
_GAP = 2
_NARROWEST = 16
_BATCH = 2000


class _Lines:
    """A cell of ready lines. Rich is slow to lay out a table row, so many lines share one."""

    def __init__(self, lines: Sequence[str]) -> None:
        self._lines = lines

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        yield Segment("\n".join(self._lines))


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
            lines += textwrap.wrap(piece, width, break_on_hyphens=False)
    return lines


class Terminal:
    def __init__(self, width: int, ascii_only: bool, styled: bool) -> None:
        self._width = width
        self._box = _ASCII_HEAD if ascii_only else SIMPLE_HEAD
        self._styled = styled

    def render(self, views: Iterable[View], notes: Sequence[str]) -> Iterator[str]:
        gap = ""
        for view in views:
            for configuration, rows in groupby(view.rows, attrgetter("configuration")):
                yield gap + "\n".join(wrap([configuration], self._width)) + "\n"
                yield from self._table(view, rows)
                gap = "\n"
        for note in notes:
            yield gap + "\n".join(wrap([note], self._width)) + "\n"
            gap = ""

    def _table(self, view: View, rows: Iterable[Row]) -> Iterator[str]:
        widths = [max(map(len, [column.heading, *column.samples])) for column in view.columns]
        headings = [c.heading.rjust(width) for c, width in zip(view.columns, widths, strict=True)]
        room = max(_NARROWEST, self._width - sum(widths) - _GAP * len(widths))
        if view.last:
            natural = max(map(len, [view.last.heading, *view.last.samples]))
            headings.append(view.last.heading)
            widths.append(min(room, natural) if view.last.samples else room)
        lines: list[Sequence[str]] = []
        first_batch = True
        for position, row in enumerate(rows):
            if len(lines) >= _BATCH:
                yield self._draw(headings, widths, lines, first_batch)
                lines, first_batch = [], False
            cells = [cell.rjust(width) for cell, width in zip(row.cells, widths, strict=False)]
            if not view.last:
                lines.append(cells)
                continue
            blank = [""] * len(cells)
            if view.ruled and position:
                lines.append([*blank, ""])
            first, *others = wrap([row.note] if row.note else [], room) + wrap(
                row.pieces, room
            ) or [""]
            lines += [[*cells, first], *([*blank, other] for other in others)]
        yield self._draw(headings, widths, lines, first_batch)

    def _draw(
        self,
        headings: Sequence[str],
        widths: Sequence[int],
        lines: list[Sequence[str]],
        header: bool,
    ) -> str:
        table = Table(
            box=self._box,
            show_edge=False,
            show_header=header,
            padding=(0, _GAP - 1, 0, 0),
            pad_edge=False,
        )
        for heading, width in zip(headings, widths, strict=True):
            table.add_column(heading, width=width, no_wrap=True)
        table.add_row(*map(_Lines, zip(*lines, strict=True)))
        buffer = io.StringIO()
        console = Console(
            file=buffer,
            width=sum(widths) + _GAP * len(widths),
            height=25,
            force_terminal=self._styled,
            color_system="standard" if self._styled else None,
            markup=False,
            emoji=False,
            highlight=False,
            legacy_windows=False,
        )
        console.print(table)
        return "".join(line.rstrip() + "\n" for line in buffer.getvalue().splitlines())
