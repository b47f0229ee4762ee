"""The `plot` commands."""

import sys
from contextlib import ExitStack
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple

import click

from irredls.cli import commands
from irredls.cli.output import say, write
from irredls.cli.printing import (
    Decorator,
    config_argument,
    convention_option,
    force_option,
    jobs_option,
    output_option,
    quiet_option,
    refuse_warnings,
    say_notes,
    strict_option,
    without_values,
)
from irredls.cli.runner import ProcessRunner
from irredls.commands import plot as figures
from irredls.output.formats import refuse_other_content
from irredls.planning.work import serial
from irredls.syntax.reading import Subject
from irredls.vocabulary.term import Convention


def _with(*options: Decorator) -> Decorator:
    return lambda command: reduce(lambda done, option: option(done), reversed(options), command)


_figure_options = _with(
    output_option("A .pdf, .svg or .png file.  [default: a PDF named after the figure]"),
    click.option("--size", metavar="WxH", help="As 8.6cm, or 3.4x4in, for a journal's column."),
    strict_option,
    quiet_option,
)


@click.group()
def plot() -> None:
    """Draw levels, Tanabe-Sugano diagrams, chi T and other figures.

    \b
    Examples:
      irredls plot rectangles d 3 -o d3.svg
      irredls plot histogram 8 4 -o histogram.png
      irredls plot scaling -o scaling.pdf
    """


class _Saving(NamedTuple):
    """The options that all figures share."""

    output: str | None
    size: str | None
    strict: bool
    quiet: bool

    @classmethod
    def taken_from(cls, options: dict[str, Any]) -> "_Saving":
        return cls(*(options.pop(name) for name in cls._fields))

    def save(self, drawing: figures.Drawing) -> None:
        with ExitStack() as stack:
            if sys.stderr and sys.stderr.isatty():
                from irredls.cli.progress import pulsing

                stack.enter_context(pulsing("drawing"))
            drawing = drawing.sized(self.size)
            name, content, notes = drawing.rendered(self.output)
            if self.strict:
                refuse_warnings(notes)
            figures.write_figure(name, content)
        if self.output is None:
            say(f"wrote {name}")
        say_notes(notes, self.quiet)


@plot.command()
@config_argument
@_figure_options
@convention_option
@force_option
def rectangles(config: tuple[str, ...], **options: Any) -> None:
    """One rectangle for each irreducible space, beside the ML-MS table.

    \b
    Example:
      irredls plot rectangles d 3 -o d3.svg
    """
    saving = _Saving.taken_from(options)
    saving.save(figures.rectangles(Subject(" ".join(config), **options)))


@plot.command()
@config_argument
@_figure_options
@force_option
def histogram(config: tuple[str, ...], **options: Any) -> None:
    """The ML-MS multiplicities under their limiting distribution.

    \b
    Example:
      irredls plot histogram 8 4 -o histogram.png
    """
    saving = _Saving.taken_from(options)
    saving.save(figures.histogram(Subject(" ".join(config), **options)))


@plot.command()
@_figure_options
@click.option(
    "--electrons",
    type=click.IntRange(1, 12),
    multiple=True,
    default=(2, 3, 4, 5, 6),
    show_default=True,
    metavar="N",
    help="Repeatable.",
)
@click.option(
    "--max-l",
    type=click.IntRange(3, 1000),
    default=64,
    show_default=True,
    metavar="L",
    help="The largest l.",
)
def scaling(**options: Any) -> None:
    """The number of irreducible spaces against l, on log-log axes.

    \b
    Example:
      irredls plot scaling --electrons 3 --electrons 4 -o scaling.pdf
    """
    saving = _Saving.taken_from(options)
    saving.save(figures.scaling(**options))


@plot.command()
@config_argument
@_figure_options
@_with(*commands.HAMILTONIAN)
@jobs_option
@_with(commands.max_energy, commands.lowest, commands.group, commands.stevens)
@convention_option
@force_option
def levels(
    config: tuple[str, ...], convention: Convention, force: bool, jobs: int | None, **options: Any
) -> None:
    """The levels or terms that `energies` gives, as a diagram.

    \b
    Example:
      irredls plot levels Pr3+ F2=68878 F4=50347 F6=32901 zeta=751.7
    """
    saving = _Saving.taken_from(options)
    subject = Subject(without_values(config, options), convention, force)
    with ProcessRunner(jobs) as run:
        drawing = figures.levels(subject, run=run, **options)
    saving.save(drawing)


@plot.command()
@config_argument
@_figure_options
@_with(*commands.HAMILTONIAN, commands.temperatures, commands.group, commands.stevens)
@jobs_option
@force_option
def susceptibility(config: tuple[str, ...], force: bool, jobs: int | None, **options: Any) -> None:
    """The susceptibility of a powder, as chi T against T.

    \b
    Example:
      irredls plot susceptibility Co2+ B=900 C=4000 Dq=900 zeta=500 -o co.pdf
    """
    saving = _Saving.taken_from(options)
    subject = Subject(without_values(config, options), force=force)
    with ProcessRunner(jobs) as run:
        drawing = figures.susceptibility(subject, run=run, **options)
    saving.save(drawing)


@plot.command("tanabe-sugano")
@config_argument
@_figure_options
@_with(*commands.VALUES)
@click.option("--term", multiple=True, metavar="TERM", help="Only the curves of 4T1, or from 4F.")
@click.option("--max-energy", type=float, metavar="E/B", help="The top of the diagram.")
@click.option("--format", type=click.Choice(["csv"]), help="The curves, in place of the figure.")
def tanabe_sugano(config: tuple[str, ...], format: str | None, **options: Any) -> None:
    """E/B against 10Dq/B for d1 to d9. A given Dq is marked.

    \b
    Example:
      irredls plot tanabe-sugano d5 B=860 C=3850 -o d5.pdf
    """
    saving = _Saving.taken_from(options)
    subject = Subject(without_values(config, options))
    suffix = Path(saving.output or "").suffix.lower()
    if not format and suffix != ".csv":
        saving.save(figures.tanabe_sugano(subject, **options))
        return
    from irredls.commands.tanabe_sugano import TanabeSugano

    refuse_other_content("csv", suffix)
    curves = TanabeSugano(subject, **options)
    notes = [*curves.request.asides, *curves.notes()]
    if saving.size:
        notes.append("--size has no effect on the curves as CSV.")
    if saving.strict:
        refuse_warnings(notes)
    write(curves.csv(serial), None if saving.output == "-" else saving.output)
    say_notes(notes, saving.quiet)
