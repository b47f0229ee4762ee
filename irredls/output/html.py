"""Views as an HTML table that needs no script and fetches nothing."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import islice

from irredls.output.formats import Page
from irredls.output.html_notation import HtmlNotation
from irredls.output.report import Report
from irredls.output.text_notation import UnicodeNotation
from irredls.output.view import Row, View
from irredls.planning.work import Runner

_GRID_WIDTH = 120
_STYLE = """<style>
.irredls table { border-collapse: collapse; border-block: 2px solid; margin-block: 0.8em; }
.irredls caption { text-align: left; padding-bottom: 0.4em; }
.irredls th, .irredls td { padding: 0.2em 0.6em; text-align: right; vertical-align: baseline; }
.irredls td { white-space: nowrap; }
.irredls tbody th, .irredls .wide { text-align: left; white-space: normal; line-height: 1.6; }
.irredls tbody, .irredls .apart { border-top: 1px solid #8888; }
.irredls .wide > span { display: inline-block; overflow-wrap: anywhere; }
.irredls .root { border-top: 1px solid; }
.irredls sub, .irredls sup { line-height: 0; }
</style>
"""


def write(report: Report, page: Page, run: Runner) -> Iterator[str]:
    lines = _lines(report, page, run)
    # As character references, so that a page with any encoding can include it.
    return (text.encode("ascii", "xmlcharrefreplace").decode() for text in lines)


def _lines(report: Report, page: Page, run: Runner) -> Iterator[str]:
    if page.standalone:
        names = " to ".join(report.subject_names(UnicodeNotation(report.convention)))
        yield (
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f"<title>{escape(page.caption or f'{report.title} of {names}')}</title>\n"
            f"{_STYLE}</head>\n<body>\n"
        )
    yield '<div class="irredls">\n' + ("" if page.standalone else _STYLE)
    caption, notes = page.caption, page.remarks(report)
    for view in report.views(HtmlNotation(report.convention), _GRID_WIDTH, run):
        rows = iter(view.rows)
        yield "<table>\n" + (f"<caption>{escape(caption)}</caption>\n" if caption else "")
        yield from _table(view, islice(rows, page.most_rows))
        yield "</table>\n"
        caption = None
        if next(rows, None):
            notes.append(f"These are the first {page.most_rows} rows; to_html() gives all.")
            break
    yield from (f"<p>{escape(note)}</p>\n" for note in notes)
    yield "</div>\n" + ("</body>\n</html>\n" if page.standalone else "")


def _table(view: View, rows: Iterable[Row]) -> Iterator[str]:
    headings = [f"<th>{column.heading}</th>" for column in view.columns]
    headings += [f'<th class="wide">{view.last.heading}</th>'] if view.last else []
    yield f"<thead><tr>{''.join(headings)}</tr></thead>\n"
    across, configuration = f'colspan="{len(headings)}"', None
    for row in rows:
        if row.configuration != configuration:
            yield "</tbody>\n<tbody>\n" if configuration else "<tbody>\n"
            yield f'<tr><th {across} scope="rowgroup">{row.configuration}</th></tr>\n'
            yield f'<tr><td {across} class="wide">{row.lead}</td></tr>\n' if row.lead else ""
            configuration = row.configuration
        cells = [f"<td>{cell}</td>" for cell in row.cells]
        if view.last:
            pieces = " ".join(f"<span>{piece}</span>" for piece in row.pieces)
            cells.append(f'<td class="wide">{"<br>".join(filter(None, (row.note, pieces)))}</td>')
        apart = ' class="apart"' if view.ruled or row.apart else ""
        yield f"<tr{apart}>{''.join(cells)}</tr>\n"
    yield "</tbody>\n" if configuration else ""
