"""The options that all table commands share, and the printing of their reports."""

import locale
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from irredls.cli.output import say, write
from irredls.cli.runner import ProcessRunner
from irredls.output.formats import FORMATS, STYLES, Page, choose_format, suffix_notes
from irredls.output.report import Report
from irredls.syntax.reading import Subject
from irredls.vocabulary.term import LETTERS, Convention

Decorator = Callable[[Any], Any]


def choice(*declarations: str, among: Any, **settings: Any) -> Decorator:
    """An option whose default is the first of its values."""
    settings = {"default": next(iter(among)), "show_default": True, **settings}
    return click.option(*declarations, type=_Choice(list(among)), **settings)


class _Choice(click.Choice[str]):
    """Takes any letter case, but shows the values as they are declared."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        declared = {choice.lower(): choice for choice in self.choices}
        return super().convert(declared.get(str(value).lower(), value), param, ctx)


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
convention_option = choice(
    "--convention", among=LETTERS, help="Letters, phases and basis: see the manual."
)


def say_notes(notes: Iterable[str]) -> None:
    for note in notes:
        say(f"note: {note}")


def without_values(words: Sequence[str], options: dict[str, Any]) -> str:
    """The configuration. Any values that follow it are moved to the options."""
    text = " ".join(words)
    if "=" not in text or "values" not in options:
        return text
    from irredls.values.numbers import FIRST_SETTING

    start = found.start() if (found := FIRST_SETTING.search(text)) else 0
    options["values"] = (text[start:].strip(" ,;"), *options["values"])
    return text[:start]


_TABLE_OPTIONS = [
    choice(
        "--format", among=FORMATS, default=None, help="[default: table, or by the suffix of -o]"
    ),
    output_option("Write to FILE."),
    convention_option,
    click.option("--standalone", is_flag=True, help="A whole document, not a fragment."),
    click.option("--caption", help="The table's caption, as plain text."),
    click.option("--latex-caption", help="LaTeX: a caption that may hold math and references."),
    choice("--style", among=STYLES, default=None, help="LaTeX.  [default: journal, or longtable]"),
    click.option("--label", help="LaTeX: the table's label."),
    jobs_option,
    force_option,
]


class Command(click.Command):
    """`maker` is the "module.function" that turns a `Subject` and its `options` into a report."""

    def __init__(
        self, maker: str, summary: str, examples: Sequence[str], options: Sequence[Decorator] = ()
    ) -> None:
        name, self._function = maker.split(".")
        lines = "".join(f"\n  irredls {name} {example}" for example in examples)
        super().__init__(name, callback=self._print, help=f"{summary}\n\n\b\nExamples:{lines}")
        for option in config_argument, *options, *_TABLE_OPTIONS:
            option(self)

    def _print(
        self,
        config: tuple[str, ...],
        format: str | None,
        output: str | None,
        convention: Convention,
        force: bool,
        jobs: int | None,
        **options: Any,
    ) -> None:
        output = None if output == "-" else output
        page = Page(**{name: options.pop(name) for name in Page._fields if name in options})
        writer = FORMATS[chosen := choose_format(format, output, page)]
        make = getattr(import_module(f"irredls.commands.{self.name}"), self._function)
        report: Report = make(
            Subject(without_values(config, options), convention, force), **options
        )
        with ProcessRunner(jobs) as runner:
            page = page if output else _on_screen(page)
            write(writer.write(report, page, runner), output, runner.bar_hidden)
        say_notes(suffix_notes(format, output, chosen))
        say_notes([*report.request.asides, *([] if writer.holds_notes else report.notes())])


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
