"""Views as LaTeX: the options that all styles share, and the choice of a style."""

from collections.abc import Iterator

from irredls.output.formats import STYLES, Page
from irredls.output.latex_notation import PlainLatexNotation
from irredls.output.latex_text import (
    Surround,
    checked_label,
    checked_source,
    escape,
    note_source,
    with_bar_note,
)
from irredls.output.latex_widths import GRID_WIDTH
from irredls.output.report import Report
from irredls.planning.work import Runner
from irredls.vocabulary.errors import InputError


def write(report: Report, page: Page, run: Runner) -> Iterator[str]:
    style = page.style
    if style is not None and style not in STYLES:
        raise InputError(f"--style must be {' or '.join(STYLES)}")
    if page.template and style not in (None, "longtable"):
        raise InputError("--template takes the place of --style; give one of them")
    label = None if page.label is None else checked_label(page.label)
    needs_caption = label is not None and style != "equation" and not page.template
    caption = _caption(report, page, needs_caption)
    surround = Surround(caption, label, list(map(note_source, page.remarks(report))))
    if style is None or style in ("journal", "longtable"):
        from irredls.output.templated import render

        return render(report, page, surround, run)
    from irredls.output.plain_latex import fits_a_page, source

    views = report.views(PlainLatexNotation(report.convention), GRID_WIDTH, run)
    if style != "equation":
        views = [view._replace(rows=list(view.rows)) for view in views]
        if style == "booktabs" or caption is not None:
            surround = surround if page.quiet else with_bar_note(surround, views)
        if not fits_a_page(style, views, is_float=caption is not None):
            report.layout_warnings.append(
                f"This table will not fit a page, and --style {style} cannot break it; "
                "--style longtable can."
            )
    return source(style, views, surround, page.standalone)


def _caption(report: Report, page: Page, needed: bool) -> str | None:
    if page.latex_caption is not None:
        if page.caption is not None:
            raise InputError("give --caption or --latex-caption, not both")
        return checked_source(page.latex_caption)
    if page.caption is not None:
        return escape(page.caption)
    if not needed:
        return None
    names = report.subject_names(PlainLatexNotation(report.convention))
    return f"{report.title} of {' to '.join(f'${name}$' for name in names)}."
