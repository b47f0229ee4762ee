"""The `plot` commands."""

import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from irredls.cli.declared import help_of, job_from, options_of
from irredls.cli.output import say, write
from irredls.cli.printing import (
    config_argument,
    jobs_option,
    output_option,
    quiet_option,
    refuse_warnings,
    say_notes,
    strict_option,
)
from irredls.cli.runner import ProcessRunner
from irredls.commands import FIGURES, job_class
from irredls.commands.plot import Drawing, FigureJob, write_figure
from irredls.output.formats import refuse_other_content
from irredls.vocabulary.errors import InputError

_FIGURE_OPTIONS = [
    output_option("A .pdf, .svg or .png file.  [default: a PDF named after the figure]"),
    click.option("--size", metavar="WxH", help="As 8.6cm, or 3.4x4in, for a journal's column."),
    strict_option,
    quiet_option,
    jobs_option,
]
_CURVES = click.option(
    "--format", type=click.Choice(["csv"]), help="The curves, in place of the figure."
)


class FigureCommand(click.Command):
    def __init__(self, name: str) -> None:
        self._job = job = job_class(FIGURES[name])
        super().__init__(name, callback=self._save, help=help_of(job, f"plot {name}"))
        options = [*options_of(job).values(), *_FIGURE_OPTIONS]
        options += [config_argument] if job.takes_configuration else []
        options += [_CURVES] if job.has_curves else []
        for option in options:
            option(self)

    def _save(
        self,
        output: str | None,
        size: str | None,
        strict: bool,
        quiet: bool,
        jobs: int | None,
        config: tuple[str, ...] = (),
        format: str | None = None,
        **options: Any,
    ) -> None:
        job: FigureJob = job_from(self._job, config, options)
        suffix = Path(output or "").suffix.lower()
        if options.get("show_values"):
            raise InputError("--show-values gives a table; pass it to the command of this figure")
        if job.has_curves and (format or suffix == ".csv"):
            refuse_other_content("csv", suffix)
            notes = _write_curves(job, output, size, strict, jobs)
        else:
            with ProcessRunner(jobs) as run:
                drawing = job.drawing(run)
            notes = _write_drawing(drawing, output, size, strict)
        say_notes(notes, quiet)


def _write_curves(
    job: FigureJob, output: str | None, size: str | None, strict: bool, jobs: int | None
) -> list[str]:
    with ProcessRunner(jobs) as run:
        curves = job.report()
        curves.prepare(run)
        notes = [*curves.request.asides, *curves.notes()]
        if size:
            notes.append("--size has no effect on the curves as CSV.")
        if strict:
            refuse_warnings(notes)
        write(curves.csv(run), None if output == "-" else output)
    return notes


def _write_drawing(
    drawing: Drawing, output: str | None, size: str | None, strict: bool
) -> list[str]:
    with ExitStack() as stack:
        if sys.stderr and sys.stderr.isatty():
            from irredls.cli.progress import pulsing

            stack.enter_context(pulsing("drawing"))
        name, content, notes = drawing.sized(size).rendered(output)
        if strict:
            refuse_warnings(notes)
        write_figure(name, content)
    if output is None:
        say(f"wrote {name}")
    return notes


@click.group(commands={name: FigureCommand(name) for name in FIGURES})
def plot() -> None:
    """Draw levels, spectra, magnetic curves and other figures.

    \b
    Examples:
      irredls plot levels Pr3+ --preset carnall-1989
      irredls plot rectangles d 3 -o d3.svg
    """
