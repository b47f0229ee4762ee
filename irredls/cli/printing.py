"""The options that all table commands share, and the choice of format that they make."""

import locale
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any

import click

from irredls.cli.output import write
from irredls.cli.runner import ProcessRunner
from irredls.parsing.configuration import parse_configurations
from irredls.reports.report import Report
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.term import LETTERS

SUFFIXES = {"table": ".txt", "latex": ".tex", "csv": ".csv", "json": ".json"}

_FILE_WIDTH = 80
# What fits the narrowest usual text block at the size of a grid, beside the config column.
_LATEX_WIDTH = 62

Command = Callable[..., None]

config_argument = click.argument("config", nargs=-1, required=True, metavar="CONFIG")
force_option = click.option("--force", is_flag=True, help="Run even past the size limits.")


def choice(*declarations: str, among: Any, **settings: Any) -> Callable[[Command], Command]:
    """An option whose default is the first of its values."""
    settings = {"default": next(iter(among)), "show_default": True, **settings}
    return click.option(*declarations, type=_Choice(list(among)), **settings)


class _Choice(click.Choice[str]):
    """Takes any letter case, but shows the values as they are declared."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        declared = {choice.lower(): choice for choice in self.choices}
        return super().convert(declared.get(str(value).lower(), value), param, ctx)


convention_option = choice(
    "--convention", among=LETTERS, help="Letters, phases and basis: the books' or the paper's."
)


@dataclass(frozen=True)
class Printer:
    format: str
    output: Path | None = None
    standalone: bool = False
    caption: str | None = None
    label: str | None = None
    template: Path | None = None

    def print(self, report: Report, runner: ProcessRunner | None = None) -> None:
        write(self._text(report), self.output, (runner or ProcessRunner()).bar_hidden)
        if self.format == "csv":
            for note in report.notes():
                click.echo(f"irredls: note: {note}", err=True)

    def _text(self, report: Report) -> Iterator[str]:
        # Jinja and rich each take longer to import than a small table takes to compute.
        if self.format == "csv":
            return report.csv()
        if self.format == "json":
            return report.json()
        if self.format == "latex":
            from irredls.render import latex
            from irredls.render.latex_notation import LatexNotation

            page = latex.Page(self.standalone, self.caption, self.label, self.template)
            views = report.views(LatexNotation(report.convention), _LATEX_WIDTH)
            return latex.render(views, report.notes(), page, report.template_context())
        from irredls.render.terminal import Terminal
        from irredls.render.text_notation import AsciiNotation, UnicodeNotation

        on_screen = self.output is None and sys.stdout is not None
        width = shutil.get_terminal_size((_FILE_WIDTH, 24)).columns if on_screen else _FILE_WIDTH
        ascii_only = on_screen and not _shows_unicode()
        styled = on_screen and sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
        notation = (AsciiNotation if ascii_only else UnicodeNotation)(report.convention)
        return Terminal(width, ascii_only, styled).render(
            report.views(notation, width), report.notes()
        )


def _shows_unicode() -> bool:
    encodings = [sys.stdout.encoding]
    # Under LC_ALL=C Python switches itself to UTF-8, which the terminal may not follow.
    if os.name == "posix" and not {"PYTHONIOENCODING", "PYTHONUTF8"} & os.environ.keys():
        encodings.append(locale.getencoding())
    return all(encoding.lower().replace("-", "") == "utf8" for encoding in encodings)


def _printer(format: str | None, output: Path | None, **latex: Any) -> Printer:
    given = [f"--{name}" for name, value in latex.items() if value not in (None, False)]
    if output and str(output) == "-":
        output = None
    by_suffix = {suffix: name for name, suffix in SUFFIXES.items()}
    format = format or (by_suffix.get(output.suffix.lower()) if output else None)
    if output and not format and output.suffix.lower() in (".pdf", ".xlsx", ".png", ".svg"):
        raise InputError(f"tables are written as .tex, .csv, .json or .txt, not as {output.suffix}")
    if given and format not in (None, "latex"):
        raise InputError(f"{given[0]} is for --format latex, not {format}")
    return Printer(format or ("latex" if given else "table"), output, **latex)


def table_command(command: Command) -> Command:
    """Give a command its `configurations`, a `printer`, `convention` and `force`."""

    @config_argument
    @choice(
        "--format", among=SUFFIXES, default=None, help="[default: table, or by the suffix of -o]"
    )
    @click.option(
        "-o",
        "--output",
        type=click.Path(readable=False, path_type=Path),
        metavar="FILE",
        help="Write to FILE.",
    )
    @convention_option
    @click.option("--standalone", is_flag=True, help="LaTeX: a whole document, not a fragment.")
    @click.option("--caption", help="LaTeX: the table's caption, as plain text.")
    @click.option("--label", help="LaTeX: the table's label.")
    @force_option
    @wraps(command)
    def with_printer(config: tuple[str, ...], **options: Any) -> None:
        shared = ("format", "output", "standalone", "caption", "label", "template")
        printer = _printer(**{name: options.pop(name, None) for name in shared})
        command(configurations=parse_configurations(" ".join(config)), printer=printer, **options)

    return with_printer
