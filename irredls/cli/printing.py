"""The options that all table commands share, and the printing of their reports."""

import locale
import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from irredls.cli.declared import AnyCase, Decorator, help_of, job_from, options_of
from irredls.cli.output import say, write
from irredls.cli.runner import ProcessRunner
from irredls.commands import COMMANDS, job_class
from irredls.output.formats import FORMATS, STYLES, Page, choose_format, suffix_warnings
from irredls.vocabulary.errors import InputError, Remark


def choice(*declarations: str, among: Any, **settings: Any) -> Decorator:
    """An option whose default is the first of its values."""
    settings = {"default": next(iter(among)), "show_default": True, **settings}
    return click.option(*declarations, type=AnyCase(list(among)), **settings)


def output_option(help: str) -> Decorator:
    # It stays text, since a `Path` would drop the slash that marks a directory.
    return click.option(
        "-o", "--output", type=click.Path(readable=False), metavar="FILE", help=help
    )


config_argument = click.argument("config", nargs=-1, required=True, metavar="CONFIG")
force_option = click.option("--force", is_flag=True, help="Run even past the size limits.")
jobs_option = click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Use at most N processes."
)


strict_option = click.option(
    "--strict", is_flag=True, help="Refuse where there would be a warning, as for a Makefile."
)
quiet_option = click.option("--quiet", is_flag=True, help="Leave out the remarks.")


def refuse_warnings(notes: Iterable[str]) -> None:
    if warnings := [note for note in notes if not isinstance(note, Remark)]:
        raise InputError(f"refused by --strict: {' '.join(warnings)}")


def say_notes(notes: Sequence[str], quiet: bool) -> None:
    """Warnings come last, where they are seen."""
    for note in notes:
        if isinstance(note, Remark) and not quiet:
            say(f"note: {note}")
    for note in notes:
        if not isinstance(note, Remark):
            say(f"warning: {note}")


_TABLE_OPTIONS = [
    choice(
        "--format",
        among=FORMATS,
        default=None,
        help="What to write.  [default: by the suffix of -o, else a table for the terminal]",
    ),
    output_option("Write to FILE, which is replaced only by a finished table."),
    click.option("--standalone", is_flag=True, help="Write a whole LaTeX or HTML document."),
    click.option("--caption", help="The table's caption, as plain text."),
    click.option("--latex-caption", help="A caption that may hold LaTeX's math and references."),
    choice(
        "--style",
        among=STYLES,
        default=None,
        help="The layout in LaTeX. journal sits in running text, and longtable runs over pages; "
        "tabular and booktabs float if they have a caption; equation gives displayed equations.  "
        "[default: journal, or longtable for a long table]",
    ),
    click.option("--label", help="The key by which LaTeX's \\ref finds the table."),
    strict_option,
    quiet_option,
    jobs_option,
]
_ABOUT_CONFIG = (
    "CONFIG is an atom or ion (C, Fe2+), a subshell and its number of electrons (f 3), "
    'a range (f 1-3), or a configuration (4f3, "[Xe] 4f7 5d1 6s2").'
)


_TEMPLATE_OPTION = click.option(
    "--template",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Write the LaTeX with your own Jinja template.",
)


class TableCommand(click.Command):
    """A command that prints the report of its job."""

    def __init__(self, name: str) -> None:
        self._job = job = job_class(COMMANDS[name])
        super().__init__(name, callback=self._print, help=help_of(job, name, _ABOUT_CONFIG))
        options = options_of(job)
        shared = [*_TABLE_OPTIONS, options.pop("convention"), options.pop("force")]
        for option in config_argument, *options.values():
            option(self)
        if name == "decompose":
            _TEMPLATE_OPTION(self)
        self._first_shared = len(self.params)
        for option in shared:
            option(self)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        parameters = self.get_params(ctx)
        for title, group in (
            ("Options", parameters[1 : self._first_shared]),
            ("Options that all tables share", parameters[self._first_shared :]),
        ):
            if rows := [row for option in group if (row := option.get_help_record(ctx))]:
                with formatter.section(title):
                    formatter.write_dl(rows)

    def _print(
        self,
        config: tuple[str, ...],
        format: str | None,
        output: str | None,
        strict: bool,
        jobs: int | None,
        **options: Any,
    ) -> None:
        output = None if output == "-" else output
        page = Page(**{name: options.pop(name) for name in Page._fields if name in options})
        chosen = choose_format(format, output, page)
        report = job_from(self._job, config, options).report()
        if options.get("show_values"):
            from irredls.commands.show_values import ValuesReport

            report = ValuesReport(report)
        warnings = suffix_warnings(format, output, chosen)
        if options.get("labels") and chosen in ("csv", "json"):
            warnings.append("--labels has no effect: CSV and JSON always have them.")
        with ProcessRunner(jobs) as runner:
            text = FORMATS[chosen].write(report, page if output else _on_screen(page), runner)
            warnings += [*report.warnings(), *report.layout_warnings]
            if strict:
                refuse_warnings(warnings)
            write(text, output, runner.bar_hidden)
        remarks = [] if FORMATS[chosen].holds_notes else report.notes()
        say_notes([note for note in remarks if isinstance(note, Remark)] + warnings, page.quiet)


def _on_screen(page: Page) -> Page:
    if sys.stdout is None:
        return page
    width = 0
    with suppress(OSError, ValueError):
        width = os.get_terminal_size(sys.stdout.fileno()).columns
    with suppress(KeyError, ValueError):
        width = max(int(os.environ["COLUMNS"]), 0) or width
    return page._replace(
        width=width or page.width,
        ascii_only=not _shows_unicode(),
        styled=sys.stdout.isatty() and os.environ.get("TERM") != "dumb",
    )


def _shows_unicode() -> bool:
    encodings = [sys.stdout.encoding]
    # Under LC_ALL=C Python switches itself to UTF-8, which the terminal may not follow.
    if os.name == "posix" and not {"PYTHONIOENCODING", "PYTHONUTF8"} & os.environ.keys():
        encodings.append(locale.getencoding())
    return all(encoding.lower().replace("-", "") == "utf8" for encoding in encodings)
