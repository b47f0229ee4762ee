"""LaTeX as an author would type it: a tabular, or amsmath displays. Nothing is defined."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice
from operator import attrgetter

from irredls.output import latex_float
from irredls.output.latex_text import Surround
from irredls.output.latex_widths import broken, points
from irredls.output.view import Row, View

# Widths in points of 10 pt type: a page's text block, and one of two columns.
_TABLE_WIDTH, _EQUATION_WIDTH, _LEAST_ROOM = 320, 235, 130
_COLUMN_GAP = 12
# A page cannot break inside a display, so a long one is cut.
_DISPLAY_LINES = 20
_PAGE_LINES = 42


def source(style: str, views: Iterable[View], around: Surround, standalone: bool) -> Iterator[str]:
    packages = ["amsmath", "booktabs"] if style == "booktabs" else ["amsmath"]
    plural = "s" if len(packages) > 1 else ""
    lines = [f"% Needs the package{plural} {' and '.join(packages)}. Written by irredls."]
    if standalone:
        lines += [
            r"\documentclass[a4paper]{article}",
            r"\usepackage[margin=2cm]{geometry}",
            rf"\usepackage{{{','.join(packages)}}}",
            r"\begin{document}",
        ]
    if style == "equation":
        body = _equations(views, around)
    elif around.caption is None:
        body = _tables(views, around, style)
    else:
        body = latex_float.float_source(list(views), around, style)
    for part in lines, body, [r"\end{document}"] if standalone else []:
        yield from (line + "\n" for line in part)


def fits_a_page(style: str, views: Sequence[View], is_float: bool) -> bool:
    """The rows of each view must be a list."""
    if sum(view.size for view in views) > 50 * _PAGE_LINES:
        return False
    if is_float:
        return latex_float.fits_a_page(views)
    lines = (_tabular(view, *latex_float.rules_of(style)) for view in views)
    return max((sum(r"\\" in line for line in table) for table in lines), default=0) <= _PAGE_LINES


def _tables(views: Iterable[View], around: Surround, style: str) -> Iterator[str]:
    """Without a float, each source line is a line of the table."""
    for position, view in enumerate(views):
        if position:
            yield from ("", r"\medskip")
        yield r"{\setlength{\tabcolsep}{6pt}%"
        *lines, last = _tabular(view, *latex_float.rules_of(style))
        yield from (*lines, last + "}")
    if around.notes:
        yield from ("", rf"{{\footnotesize\noindent {' '.join(around.notes)}\par}}")


def _headings(view: View) -> list[str]:
    return [column.heading for column in (*view.columns, view.last) if column]


def _alignment(view: View) -> str:
    return "l" + "r" * (len(view.columns) - 1) + ("l" if view.last else "")


def _room(view: View, width: int) -> float:
    taken = sum(max(map(points, [c.heading, *c.samples])) + _COLUMN_GAP for c in view.columns)
    return max(width - taken - _COLUMN_GAP, _LEAST_ROOM)


def _cell_lines(view: View, row: Row, room: float) -> Iterator[Sequence[str]]:
    """The cells of each line that a row takes."""
    cells = row.cells
    if not view.last:
        yield cells
        return
    for line in [*broken(row.note.split(r"\ "), room, r"\ "), *broken(row.pieces, room)] or [""]:
        yield (
            *cells,
            "{}" + line if line[:1] == "+" or (line[:1] == "-" and not any(cells)) else line,
        )
        cells = [""] * len(cells)


def _tabular(view: View, top: str, middle: str, bottom: str) -> Iterator[str]:
    def line(cells: Sequence[str]) -> str:
        return " & ".join(f"${cell}$" if cell else "" for cell in cells).strip() + r" \\"

    headings, room = _headings(view), _room(view, _TABLE_WIDTH)
    yield from (rf"\begin{{tabular}}{{{_alignment(view)}}}", top, line(headings))
    for configuration, rows in groupby(view.rows, attrgetter("configuration")):
        yield middle
        for position, row in enumerate(rows):
            for text in filter(None, () if position else (configuration, row.lead)):
                yield rf"\multicolumn{{{len(headings)}}}{{l}}{{${text}$}} \\"
            if position and (view.ruled or row.apart) and top == r"\toprule":
                yield r"\addlinespace"
            for cells in _cell_lines(view, row, room):
                # Stacked fractions would touch.
                yield line(cells) + ("[2pt]" if "frac" in "".join(cells) else "")
    yield from (bottom, r"\end{tabular}")


def _equations(views: Iterable[View], around: Surround) -> Iterator[str]:
    yield from [] if around.caption is None else [around.caption]
    label = around.label
    for view in views:
        for configuration, group in groupby(view.rows, attrgetter("configuration")):
            yield f"% {configuration}"
            first = next(group)
            rows = chain([first], group)  # noqa: B031
            headings = [configuration if len(view.configurations) > 1 else "", first.lead]
            for heading in filter(None, headings):
                yield from (r"\begin{equation*}", heading, r"\end{equation*}")
            for environment, lines in _displays(view, rows):
                body = [line + r" \\" for line in lines[:-1]] + lines[-1:]
                yield from _display(environment, _alignment(view), body, label)
                label = None
    # As comments, so that all of the output can be pasted where only math is read.
    yield from (f"% {note}" for note in around.notes)


def _display(environment: str, columns: str, body: list[str], label: str | None) -> list[str]:
    if environment == "aligned" and not label:
        return [r"\begin{align*}", *body, r"\end{align*}"]
    outer = "equation" if label else "equation*"
    return [
        rf"\begin{{{outer}}}" + (rf"\label{{{label}}}" if label else ""),
        rf"\begin{{{environment}}}" + (f"{{{columns}}}" if environment == "array" else ""),
        *body,
        rf"\end{{{environment}}}",
        rf"\end{{{outer}}}",
    ]


def _displays(view: View, rows: Iterable[Row]) -> Iterator[tuple[str, list[str]]]:
    """An equation for each row that has a subject. Other rows make an array."""
    for has_subject, run in groupby(rows, lambda row: bool(row.subject)):
        if has_subject:
            # States may be far too many to hold at once, and are no matrix.
            for matrix, entries in [([], run)] if view.ruled else _by_matrix(run):
                displays = [matrix] if matrix else _aligned(entries)
                yield from (("aligned", lines) for lines in displays)
            continue
        room = _room(view, _EQUATION_WIDTH)
        lines = (" & ".join(cells) for row in run for cells in _cell_lines(view, row, room))
        while chunk := list(islice(lines, _DISPLAY_LINES)):
            chunk[0] = r"\hline " + chunk[0]
            yield "array", [" & ".join(_headings(view)), *chunk]


def _by_matrix(rows: Iterable[Row]) -> Iterator[tuple[list[str], Iterable[Row]]]:
    """The lines of each matrix that is small enough to be shown as one, and the rows between."""
    waiting: list[Row] = []
    for name, group in groupby(rows, lambda row: row.entry and row.entry.matrix):
        entries = list(group)
        if name and (matrix := _matrix(entries)):
            if waiting:
                yield [], waiting
            yield matrix, []
            waiting = []
        else:
            waiting += entries
    if waiting:
        yield [], waiting


def _matrix(rows: Sequence[Row]) -> list[str]:
    """Nothing, if it would not fit a column. A long entry is broken within its cell."""
    entries = {
        (row.entry.row, row.entry.column): [
            piece for piece in row.pieces if "allowbreak" not in piece
        ]
        for row in rows
        if row.entry
    }  # Labels that follow a sum have no place in a matrix.
    first = rows[0].entry
    if not first or not 1 < (size := len(first.states)) <= 4:
        return []
    room = (_EQUATION_WIDTH - 30) / size - _COLUMN_GAP
    lines, height = [], 0
    for i in range(size):
        cells = [broken(entries.get((min(i, j), max(i, j)), ["0"]), room) for j in range(size)]
        height += max(map(len, cells))
        if height > _DISPLAY_LINES or any(
            points(char) > room + 6 for cell in cells for char in cell
        ):
            return []
        stacked = (
            r"\begin{gathered}" + r" \\ {}".join(cell) + r"\end{gathered}" if cell[1:] else cell[0]
            for cell in cells
        )
        lines.append("  " + " & ".join(stacked))
    body = (r" \\[1ex]" if height > size else r" \\").join("\n" + line for line in lines)
    states = broken(first.states, _EQUATION_WIDTH - 70, r",\ ")
    return [
        rf"&{first.matrix} \text{{ among }} {states[0]}",
        *(rf"&\quad {line}" for line in states[1:]),
        rf"&= \begin{{pmatrix}}{body}" + "\n" + r"\end{pmatrix}",
    ]


def _aligned(rows: Iterable[Row]) -> Iterator[list[str]]:
    lines: list[str] = []
    widest = 0.0
    for row in rows:
        # Subjects share a column, so a line has the room that the widest one leaves.
        subject = points(row.subject)
        if subject > widest + 15 and widest:
            yield lines
            lines = []
        widest = max(widest, subject)
        room = max(_EQUATION_WIDTH - widest - 25, _LEAST_ROOM)
        first, *rest = broken(row.pieces, room)
        rest += broken(row.note.split(r"\ "), room, r"\ ")
        equation_lines = [f"{row.subject} &= {first}", *(rf"&\quad {line}" for line in rest)]
        if lines and len(lines) + len(equation_lines) > _DISPLAY_LINES:
            yield lines
            lines = []
        lines += equation_lines
        while len(lines) > _DISPLAY_LINES:
            yield lines[:_DISPLAY_LINES]
            lines = lines[_DISPLAY_LINES:]
    yield lines
