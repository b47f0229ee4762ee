"""Views as LaTeX, through a Jinja template."""

import traceback
from collections.abc import Iterator
from pathlib import Path

import jinja2

from irredls.formats import Page
from irredls.physics.work import Runner
from irredls.render.latex_notation import LatexNotation
from irredls.render.latex_text import checked_label, escape
from irredls.reports.report import Report
from irredls.vocabulary.errors import InputError

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the templates inside the package; a checkout has them beside it.
TEMPLATES = (
    _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"
)


# What fits the narrowest usual text block at the size of a grid, beside the config column.
_WIDTH = 62


def write(report: Report, page: Page, run: Runner) -> Iterator[str]:
    views, notes = report.views(LatexNotation(report.convention), _WIDTH, run), report.notes()
    extra = report.template_context(run)
    own = page.template
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([own.parent, TEMPLATES] if own else TEMPLATES, "utf-8-sig"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    context = {
        "tables": list(views),
        "notes": list(map(escape, notes)),
        "standalone": page.standalone,
        "caption": None if page.caption is None else escape(page.caption),
        "label": None if page.label is None else checked_label(page.label),
        **extra,
    }
    if own is None:
        yield from environment.get_template("table.tex.j2").generate(context)
        return
    try:
        yield from environment.get_template(own.name).generate(context)
    except (MemoryError, ChildProcessError):
        raise
    except Exception as error:  # A template is a program, and can raise anything.
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if Path(frame.filename).name == own.name]
        where = f", line {lines[-1]}" if lines else ""
        cause = f"cannot find {error}" if isinstance(error, jinja2.TemplateNotFound) else error
        raise InputError(f"template {own}{where}: {cause}") from error
