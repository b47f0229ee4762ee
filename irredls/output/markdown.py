"""Views as pipe tables in Unicode text, which GitHub and pandoc both read."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter

from irredls.output.formats import Page
from irredls.output.report import Report
from irredls.output.text_notation import UnicodeNotation
from irredls.output.view import View
from irredls.planning.work import Runner

_GRID_WIDTH = 100
_MARKUP = re.compile(r"[|\\`*_\[\]<>~^$&]")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def write(report: Report, page: Page, run: Runner) -> Iterator[str]:
    gap = ""
    if page.caption and page.caption.strip():
        # Any punctuation can begin some dialect's markup.
        yield _PUNCTUATION.sub(r"\\\g<0>", " ".join(page.caption.split())) + "\n"
        gap = "\n"
    for view in report.views(UnicodeNotation(report.convention), _GRID_WIDTH, run):
        for configuration, rows in groupby(view.rows, attrgetter("configuration")):
            for position, row in enumerate(rows):
                if not position:
                    yield f"{gap}**{_escaped(configuration)}**\n\n"
                    yield f"{_escaped(row.lead)}\n\n" if row.lead else ""
                    yield _head(view)
                last = ": ".join(filter(None, (row.note, " ".join(row.pieces))))
                yield _line([*row.cells, last] if view.last else row.cells)
            gap = "\n"
    yield from (f"\n{_escaped(note)}\n" for note in page.remarks(report))


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", text)


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(map(_escaped, cells))} |\n"


def _head(view: View) -> str:
    """pandoc takes the widths of the columns from the numbers of dashes."""
    widths = [max(map(len, [column.heading, *column.samples])) + 2 for column in view.columns]
    rules = ["-" * width + ":" for width in widths]
    if view.last:
        rules.append(":" + "-" * min(max(map(len, view.last.samples), default=50) + 6, 56))
    headings = [column.heading for column in (*view.columns, view.last) if column]
    return _line(headings) + f"|{'|'.join(rules)}|\n"
