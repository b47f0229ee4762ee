"""Plan ordinary tabulars for `templates/journal.tex.j2`: their columns, and where they are cut.

TeX breaks the lines. Widths here are estimates in em, and only decide the layout.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from math import ceil
from operator import attrgetter
from textwrap import wrap
from typing import NamedTuple

from irredls.output.latex_widths import points
from irredls.output.view import Row, View

MOST_KETS = 300

_NARROW_LINE = 21.0  # one of two columns
_WIDEST = 38.0  # what the smallest type still fits into it
_LONGEST_ROW = 300.0
_PANEL = 16.0  # two of these fit a page
_GAP = 0.8  # twice the template's \tabcolsep
_HALF_PAGE, _STACKED_LINES, _PANEL_LINES = 20, 28, 18
_SOURCE_WIDTH = 96
_SMALLER = [r"\footnotesize", r"\scriptsize", r"\tiny"]


class TableLine(NamedTuple):
    """One row. A `heading` stands across the table, above the rows of its configuration."""

    cells: Sequence[str]
    heading: str = ""
    gap: bool = False  # whether space follows it
    height: int = 1


class Tabular(NamedTuple):
    columns: str
    rows: Sequence[TableLine]
    # For templates that were copied from the default one: it has the head, and the bottom rule.
    first: bool = True
    last: bool = True


class Sheet(NamedTuple):
    """One table: tabulars that are stacked, or set `abreast` as far as they fit."""

    title: str
    headings: list[str]
    tabulars: list[Tabular]
    size: str  # empty for that of the text
    width: int  # the least that it needs, in em
    smaller: list[str]  # the sizes to go down through, while the line is shorter than that
    abreast: bool


def tidied(math: str) -> str:
    r"""Without the hints that only the line-by-line style needs.

    >>> print(tidied(r"\phantom{0}2\cdot\ket{a}\,\irredlsSplit b"))
    2\ket{a}\ b
    """
    math = math.replace(r"\,\irredlsSplit ", r"\ ")
    return re.sub(r"\\irredlsSplit\s*|\\cdot|\\phantom\{.*?\}", "", math)


def _ems(math: str) -> float:
    return 0.11 * points(tidied(math)) + 0.1


def _words(math: str) -> list[str]:
    """TeX breaks no line at a space within math."""
    return tidied(math).split(r"\ ") if math else []


def _math(texts: Iterable[str]) -> str:
    return " ".join(f"${tidied(text)}$" for text in texts if text)


def _widths(view: View) -> list[float]:
    return [round(max(map(_ems, [column.heading, *column.samples])), 1) for column in view.columns]


def _natural_width(view: View) -> float:
    """With no line broken."""
    last = max(map(_ems, view.last.samples), default=_WIDEST) + _GAP if view.last else 0
    return sum(_widths(view)) + _GAP * len(view.columns) + last


def _least_width(view: View) -> float:
    """With every line broken where it can be."""
    parts = (part for row in view.rows for part in (*row.pieces, *_words(row.note)))
    last = max(map(_ems, [view.last.heading, *parts])) + _GAP if view.last else 0
    return sum(_widths(view)) + _GAP * len(view.columns) + last


def short_enough(views: Sequence[View]) -> bool:
    """Narrow tables stand abreast, so they may have more rows."""
    sizes = (
        view.size / 3 if not view.stacked and _natural_width(view) <= _PANEL else view.size
        for view in views
    )
    return sum(sizes) <= MOST_KETS


def small_enough(views: Sequence[View]) -> bool:
    """Whether each row fits one of two columns, since a page cannot break within it."""
    lengths = (sum(map(_ems, row.pieces)) for view in views for row in view.rows)
    return max(lengths, default=0) <= _LONGEST_ROW and all(
        _least_width(view) <= _WIDEST for view in views
    )


def sheets_of(views: Iterable[View], has_caption: bool = False) -> Iterator[Sheet]:
    """The rows of each view must be a list. A caption stands for the name of one configuration."""
    for view in views:
        if has_caption and len(view.configurations) == 1:
            view = view._replace(rows=[row._replace(configuration="") for row in view.rows])
        groups = [list(rows) for _, rows in groupby(view.rows, attrgetter("configuration"))]
        if view.stacked:
            yield from (_grid(view, rows) for rows in groups)
        elif _natural_width(view) <= _PANEL and sum(map(len, groups)) > _PANEL_LINES:
            yield from (_panels(view, rows) for rows in groups)
        elif groups:
            yield _table(view, groups)


def _title(row: Row) -> str:
    return r"\quad ".join(filter(None, [_math(_words(row.configuration)), _math([row.lead])]))


def headings_of(view: View) -> list[str]:
    headings = (column.heading for column in (*view.columns, view.last) if column)
    return [re.sub(r"^\$\\text\{([^{}]*)\}\$$", r"\1", _math([heading])) for heading in headings]


def aligns_right(view: View) -> list[bool]:
    """Numbers do, and symbols do not."""
    return [
        not re.search(r"\\(mathrm|text)|\^", "".join(column.samples)) for column in view.columns
    ]


def _natural_columns(view: View) -> str:
    return "".join("r" if right else "l" for right in aligns_right(view))


def wrapped_source(parts: Iterable[str]) -> str:
    """On lines of their own, unless they are short."""
    text = " ".join(
        part.replace(" ", "\0") if len(part) < _SOURCE_WIDTH else part for part in parts
    )
    lines = wrap(text, _SOURCE_WIDTH, break_long_words=False, break_on_hyphens=False)
    start = "\n  " if len(text) > _SOURCE_WIDTH / 4 else ""
    return start + "\n  ".join(lines).replace("\0", " ")


def _lines(view: View, rows: Sequence[Row], room: float) -> list[TableLine]:
    gaps = [view.ruled or row.apart for row in rows[1:]] + [view.ruled]
    return [_line(view, row, room, gap) for row, gap in zip(rows, gaps, strict=True)]


def _line(view: View, row: Row, room: float, gap: bool) -> TableLine:
    cells, height = [_math([cell]) for cell in row.cells], 1
    if view.last:
        note, pieces = [f"${word}$" for word in _words(row.note)], list(map(tidied, row.pieces))
        if pieces:
            pieces[0] = "$" + pieces[0]
            pieces[-1] += "$"
        texts = [
            wrapped_source([*note, r"\newline"] if note and pieces else note),
            wrapped_source(pieces),
        ]
        cells.append(" ".join(filter(None, texts)).replace(" \n", "\n"))
        lengths = _ems(row.note) - 0.1, 1.25 * sum(map(_ems, row.pieces))
        height = max(1, sum(ceil(length / room) for length in lengths))
    return TableLine(cells, gap=gap, height=height)


def _sizes(width: float, long: bool) -> tuple[str, int, list[str]]:
    fits = width <= _NARROW_LINE * (1.15 if long else 1)
    return _SMALLER[0] if long else "", ceil(width), [] if fits else _SMALLER[long:]


def _stacked(columns: str, lines: Sequence[TableLine]) -> list[Tabular]:
    """A page or a column can break only between them, so each has the head."""
    total = sum(line.height + bool(line.heading) for line in lines)
    even, heading = total / ceil(total / _STACKED_LINES), ""
    runs: list[list[TableLine]] = [[]]
    for line in lines:
        heading, height = line.heading or heading, sum(member.height for member in runs[-1])
        if runs[-1] and (height >= even or height + line.height > 1.2 * _STACKED_LINES):
            runs.append([])
            line = line._replace(heading=line.heading or (heading and f"{heading}, continued"))
        runs[-1].append(line)
    return [Tabular(columns, run) for run in runs]


def _table(view: View, groups: Sequence[Sequence[Row]]) -> Sheet:
    widths, natural = _widths(view), _natural_width(view)
    taken = sum(widths) + _GAP * (len(widths) + 1)
    lines = []
    for rows in groups:
        first, *others = _lines(view, rows, max(_NARROW_LINE - taken, 8))
        heading = _title(rows[0]) if len(groups) > 1 else ""
        lines += [first._replace(heading=heading), *others]
    long = sum(line.height + bool(line.heading) for line in lines) > _HALF_PAGE
    headings, fixed = headings_of(view), _natural_columns(view)
    if long:
        fixed = "".join(f"p{{{width:g}em}}" for width in widths)
        # Cells of one width, such as the digits of L, need no alignment.
        uneven = (
            len({round(_ems(sample)) for sample in column.samples}) > 1 for column in view.columns
        )
        pushes = [
            r"\hfill " if a and b else "" for a, b in zip(aligns_right(view), uneven, strict=True)
        ]
        pushes.append("")
        headings = list(map(str.__add__, pushes, headings))
        lines = [
            line._replace(
                cells=[
                    p + cell if cell else "" for p, cell in zip(pushes, line.cells, strict=False)
                ]
            )
            for line in lines
        ]
    last = "l" if view.last else ""
    if view.last and (long or view.ruled or natural > _NARROW_LINE):
        last = rf"p{{\dimexpr\linewidth-{taken:.1f}em\relax}}"
        if natural <= _NARROW_LINE:
            last = f"p{{{natural - taken:.1f}em}}"
        lines = [line._replace(cells=[*line.cells[:-1], _ragged(line.cells[-1])]) for line in lines]
    tabulars = _stacked(fixed + last, lines) if long else [Tabular(fixed + last, lines)]
    title = _title(groups[0][0]) if len(groups) == 1 else ""
    return Sheet(title, headings, tabulars, *_sizes(_least_width(view), long), abreast=False)


def _ragged(cell: str) -> str:
    return rf"\raggedright {cell}".replace(" \n", "\n") if cell else ""


def _panels(view: View, rows: Sequence[Row]) -> Sheet:
    """A long and narrow table, cut into panels of equal length."""
    abreast = 3 if _natural_width(view) <= 14 else 2
    count = abreast * ceil(len(rows) / _PANEL_LINES / abreast) if len(rows) > 12 else 1
    lines, step = _lines(view, rows, _PANEL), ceil(len(rows) / count)
    columns = _natural_columns(view)
    if view.last and not view.ruled:
        columns += "l"
    elif view.last:
        columns += f"p{{{max(map(_ems, [view.last.heading, *view.last.samples])):.1f}em}}"
    tabulars = [Tabular(columns, lines[i : i + step]) for i in range(0, len(lines), step)]
    return Sheet(
        _title(rows[0]), headings_of(view), tabulars, *_sizes(_PANEL, long=True), abreast=True
    )


def _grid(view: View, rows: Sequence[Row]) -> Sheet:
    """Each cell holds many items. Columns share the spare width by how many they hold."""
    grid: list[list[list[str]]] = []
    for row in rows:
        grid += [[[] for _ in row.cells]] if row.apart else []
        for items, cell in zip(grid[-1], row.cells, strict=True):
            items += [f"${tidied(cell)}$"] if cell else []
    widths, least = _widths(view), _least_width(view)
    more = [max(map(len, column)) - 1 for column in zip(*grid, strict=True)]
    if least + sum(n * width for n, width in zip(more, widths, strict=True)) <= _NARROW_LINE:
        columns = "".join(f"p{{{(n + 1) * w:.1f}em}}" for n, w in zip(more, widths, strict=True))
    else:
        shares = [100 * n // (sum(more) or 1) / 100 for n in more]
        columns = "".join(
            rf"p{{\dimexpr{share:g}\linewidth{width - share * least - 0.05:+.1f}em\relax}}"
            if share
            else f"p{{{width:g}em}}"
            for share, width in zip(shares, widths, strict=True)
        )
    lines = [
        TableLine(
            [side[0], *(_ragged(wrapped_source(items)) for items in cells)],
            gap=True,
            height=max(map(len, cells)),
        )
        for side, *cells in grid
    ]
    long = len(rows) > _HALF_PAGE
    tabulars = _stacked(columns, lines) if long else [Tabular(columns, lines)]
    return Sheet(_title(rows[0]), headings_of(view), tabulars, *_sizes(least, long), abreast=False)
