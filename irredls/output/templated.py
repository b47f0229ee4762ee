"""Views through a Jinja template: the built-in one, or a user's in a sandbox."""

import traceback
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

import jinja2

from irredls.output import journal
from irredls.output.formats import Page
from irredls.output.latex_notation import LatexNotation
from irredls.output.latex_text import BAR_NOTE, Surround
from irredls.output.latex_widths import GRID_WIDTH
from irredls.output.report import Report
from irredls.output.view import Replay, View
from irredls.planning.work import Runner
from irredls.vocabulary.errors import InputError

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the templates inside the package; a checkout has them beside it.
TEMPLATES = (
    _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"
)


def render(report: Report, page: Page, surround: Surround, run: Runner) -> Iterator[str]:
    views = list(report.views(LatexNotation(report.convention), GRID_WIDTH, run))
    style = page.style or "longtable"
    if page.style is None and not page.template and journal.short_enough(views):
        views = _listed(views)
        style = "journal" if journal.small_enough(views) else style
    context: dict[str, object] = {
        "bar_note": "" if page.quiet else BAR_NOTE,
        "tables": views,
        "sheets": Replay(lambda: journal.sheets_of(_listed(views), surround.caption is not None)),
        "standalone": page.standalone,
        **surround._asdict(),
        **report.template_context(run),
    }
    if page.template:
        return _render_own(page.template, context)
    return _built_in("journal.tex.j2" if style == "journal" else "table.tex.j2").generate(context)


def _listed(views: list[View]) -> list[View]:
    return [view._replace(rows=list(view.rows)) for view in views]


@cache
def _built_in(name: str) -> jinja2.Template:
    return _environment(jinja2.Environment).get_template(name)


def _environment(kind: type[jinja2.Environment], *directories: Path) -> jinja2.Environment:
    return kind(
        loader=jinja2.FileSystemLoader([*directories, TEMPLATES], "utf-8-sig"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def _render_own(path: Path, context: Mapping[str, object]) -> Iterator[str]:
    from jinja2.sandbox import SandboxedEnvironment

    try:
        # A loader takes only regular files, and `<(…)` is a pipe.
        environment = _environment(SandboxedEnvironment, *([path.parent] if path.is_file() else []))
        yield from environment.from_string(path.read_text("utf-8-sig")).generate(context)
    except (MemoryError, ChildProcessError):
        raise
    except Exception as error:  # A template is a program, and can raise anything.
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename in ("<template>", "<unknown>")]
        where = f", line {lines[-1]}" if lines else ""
        cause = f"cannot find {error}" if isinstance(error, jinja2.TemplateNotFound) else error
        raise InputError(f"template {path}{where}: {cause}") from error
