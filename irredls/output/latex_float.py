"""One plain tabular in a float. A row of the table is a row of the source, and TeX breaks its sum.

Widths and heights here are estimates, which only choose the size of the type.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from irredls.output.journal import aligns_right, headings_of, wrapped_source
from irredls.output.latex_text import Surround
from irredls.output.latex_widths import broken, points
from irredls.output.view import Row, View


class _Type(NamedTuple):
    command: str
    width: float  # against 10 pt type
    baseline: float  # in points


class _Area(NamedTuple):
    """What a table may fill, in points, beside a caption of two lines."""

    width: int
    height: int


_TYPES = (
    _Type("", 1, 12),
    _Type(r"\small", 0.93, 11),
    _Type(r"\footnotesize", 0.86, 9.5),
    _Type(r"\scriptsize", 0.8, 8),
)
_COLUMN, _ARTICLE, _TWO_COLUMNS = _Area(245, 330), _Area(345, 500), _Area(510, 620)
_GAP = 10.0  # between columns, in 10 pt type
_STRETCH = 1.2  # of the lines, so that fractions and bars do not touch


class Rules(NamedTuple):
    top: str
    middle: str
    bottom: str


def rules_of(style: str) -> Rules:
    if style == "booktabs":
        return Rules(r"\toprule", r"\midrule", r"\bottomrule")
    return Rules(r"\hline", r"\hline", r"\hline")


class _Layout:
    """The rows of the view must be a list."""

    def __init__(self, view: View) -> None:
        self.view = view
        self.names_configurations = len({row.configuration for row in view.rows}) > 1
        samples = [[column.heading, *column.samples] for column in view.columns]
        if self.names_configurations:
            samples.append([r"\text{config}", *view.configurations])
        # Of all columns but the last, and the gaps, in 10 pt type.
        self.taken = sum(1.1 * max(map(points, texts)) + _GAP for texts in samples)
        lines = [text for row in view.rows for text in (" ".join(row.pieces), row.note)]
        self.widest_sum = 1.1 * max(map(points, lines), default=0)
        self.natural_width = self.taken + self.widest_sum - (0 if view.last else 2 * _GAP)
        pieces = [text for row in view.rows for text in (*row.pieces, *row.note.split(r"\ "))]
        self.widest_piece = 1.1 * max(map(points, pieces), default=0)

    def height(self, area: _Area, type_: _Type) -> float:
        room = area.width / type_.width - self.taken
        if room < self.widest_piece:
            return float("inf")
        lines = 3.0
        for row in self.view.rows:
            notes = broken(row.note.split(r"\ "), room, r"\ ")
            lines += len(notes) + len(broken(row.pieces, room)) or 1
            lines += 0.2 if self.view.ruled or row.apart else 0
        return lines * _STRETCH * type_.baseline


def _type_for(layouts: Sequence[_Layout], area: _Area) -> _Type | None:
    """The largest in which the table fits."""
    for type_ in _TYPES:
        if sum(layout.height(area, type_) for layout in layouts) <= area.height:
            return type_
    return None


def fits_a_page(views: Sequence[View]) -> bool:
    return _type_for(list(map(_Layout, views)), _ARTICLE) is not None


def float_source(views: Sequence[View], around: Surround, style: str) -> Iterator[str]:
    layouts = list(map(_Layout, views))
    in_column, size = _type_for(layouts, _COLUMN), ""
    # A table that is only tall gains nothing from the width of two columns.
    widths = [layout.natural_width for layout in layouts]
    narrow_type = next(
        (t for t in _TYPES[:-1] if max(widths, default=0) * t.width <= _COLUMN.width), None
    )
    if in_column and in_column is not _TYPES[-1]:
        environment, size = "table", in_column.command
    elif narrow_type:
        fitting = _type_for(layouts, _Area(_COLUMN.width, _ARTICLE.height)) or _TYPES[-1]
        environment, size = "table", fitting.command
    else:
        # In one column, table* is the same as table.
        environment = "table*"
        narrow, wide = (_type_for(layouts, area) or _TYPES[-1] for area in (_ARTICLE, _TWO_COLUMNS))
        size = narrow.command
        if narrow != wide:
            size = rf"\ifdim\linewidth<500pt{narrow.command}\else{wide.command}\fi"
    yield from (rf"\begin{{{environment}}}[tp]", r"\centering", rf"\caption{{{around.caption}}}")
    if around.label:
        yield rf"\label{{{around.label}}}"
    yield rf"\smallskip{size}\linespread{{{_STRETCH}}}\selectfont\setlength{{\tabcolsep}}{{0.5em}}"
    for position, layout in enumerate(layouts):
        if position:
            yield from ("", r"\medskip")
        yield from _tabular(layout, rules_of(style), environment == "table*")
    if around.notes:
        yield from (
            "",
            rf"\smallskip\parbox{{\linewidth}}{{\footnotesize {' '.join(around.notes)}}}",
        )
    yield rf"\end{{{environment}}}"


def _tabular(layout: _Layout, rules: Rules, is_wide: bool) -> Iterator[str]:
    view = layout.view
    headings = headings_of(view)
    columns = "".join("r" if right else "l" for right in aligns_right(view))
    if layout.names_configurations:
        headings, columns = ["config", *headings], "l" + columns
    line = _ARTICLE.width if is_wide else _COLUMN.width
    breaks_sums = layout.taken + layout.widest_sum > line or any(row.note for row in view.rows)
    if view.last and breaks_sums:
        columns += rf"p{{\dimexpr\linewidth-{layout.taken / 10:.1f}em\relax}}"
    elif view.last:
        columns += "l"
    yield from (
        rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}",
        rules.top,
        " & ".join(headings) + r" \\",
    )
    for configuration, group in groupby(view.rows, attrgetter("configuration")):
        yield rules.middle
        rows = list(group)
        if rows[0].lead:
            yield rf"\multicolumn{{{len(headings)}}}{{@{{}}l}}{{${rows[0].lead}$}} \\"
        for position, row in enumerate(rows):
            cells = [f"${cell}$" if cell else "" for cell in row.cells]
            if layout.names_configurations:
                cells.insert(0, "" if position else f"${configuration}$")
            end = r"\\"
            if view.last and breaks_sums:
                cells.append(_broken_by_tex(row))
                end = r"\tabularnewline"
            elif view.last:
                cells.append(f"${' '.join(row.pieces)}$" if row.pieces else "")
            has_gap = rows[position + 1 :] and (view.ruled or rows[position + 1].apart)
            yield f"{' & '.join(cells).strip()} {end}{'[0.25em]' if has_gap else ''}"
    yield from (rules.bottom, r"\end{tabular}")


def _broken_by_tex(row: Row) -> str:
    parts = [f"${word}$" for word in row.note.split(r"\ ") if word]
    if row.pieces:
        pieces = list(row.pieces)
        pieces[0] = "$" + pieces[0]
        pieces[-1] += "$"
        parts += [r"\newline", *pieces] if parts else pieces
    return rf"\raggedright {wrapped_source(parts)}".replace(" \n", "\n")
