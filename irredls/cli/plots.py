"""The `plot` commands."""

import sys
from contextlib import ExitStack
from functools import reduce
from typing import Any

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
    say_notes,
    without_values,
)
from irredls.cli.runner import ProcessRunner
from irredls.commands import plot as figures
from irredls.syntax.reading import Subject
from irredls.vocabulary.term import Convention


def _with(*options: Decorator) -> Decorator:
    return lambda command: reduce(lambda done, option: option(done), reversed(options), command)


_figure_options = _with(
    output_option("A .pdf, .svg or .png file.  [default: a PDF named after the figure]"),
    click.option("--size", metavar="WxH", help="As 8.6cm, or 3.4x4in, for a journal's column."),
)


@click.group()
def plot() -> None:
    """Draw levels, a Tanabe-Sugano diagram or the paper's figures.

    \b
    Examples:
      irredls plot rectangles d 3 -o d3.svg
      irredls plot histogram 8 4 -o histogram.png
      irredls plot scaling -o scaling.pdf
    """


def _save(drawing: figures.Drawing, output: str | None, size: str | None) -> None:
    with ExitStack() as stack:
        if sys.stderr and sys.stderr.isatty():
            from irredls.cli.progress import pulsing

            stack.enter_context(pulsing("drawing"))
        written = drawing.sized(size).save(output)
    say_notes([*drawing.request.asides, *drawing.request.notes])
    if output is None:
        say(f"wrote {written}")


@plot.command()
@config_argument
@_figure_options
@convention_option
@force_option
def rectangles(
    config: tuple[str, ...], output: str | None, size: str | None, **options: Any
) -> None:
    """One rectangle for each irreducible space, beside the ML-MS table.

    \b
    Example:
      irredls plot rectangles d 3 -o d3.svg
    """
    _save(figures.rectangles(Subject(" ".join(config), **options)), output, size)


@plot.command()
@config_argument
@_figure_options
@force_option
def histogram(config: tuple[str, ...], output: str | None, size: str | None, force: bool) -> None:
    """The ML-MS multiplicities under their limiting distribution.

    \b
    Example:
      irredls plot histogram 8 4 -o histogram.png
    """
    _save(figures.histogram(Subject(" ".join(config), force=force)), output, size)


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
def scaling(output: str | None, size: str | None, electrons: tuple[int, ...], max_l: int) -> None:
    """The number of irreducible spaces against l, on log-log axes.

    \b
    Example:
      irredls plot scaling --electrons 3 --electrons 4 -o scaling.pdf
    """
    _save(figures.scaling(electrons, max_l), output, size)


@plot.command()
@config_argument
@_figure_options
@_with(*commands.HAMILTONIAN)
@jobs_option
@_with(commands.max_energy, commands.group)
@convention_option
@force_option
def levels(
    config: tuple[str, ...],
    output: str | None,
    size: str | None,
    convention: Convention,
    force: bool,
    jobs: int | None,
    **options: Any,
) -> None:
    """The levels or terms that `energies` gives, as a diagram.

    \b
    Example:
      irredls plot levels Pr3+ F2=68878 F4=50347 F6=32901 zeta=751.7
    """
    with ProcessRunner(jobs) as run:
        drawing = figures.levels(
            Subject(without_values(config, options), convention, force), run=run, **options
        )
    _save(drawing, output, size)


@plot.command("tanabe-sugano")
@config_argument
@_figure_options
@_with(*commands.VALUES)
@click.option("--format", type=click.Choice(["csv"]), help="The curves, in place of the figure.")
def tanabe_sugano(
    config: tuple[str, ...],
    output: str | None,
    size: str | None,
    format: str | None,
    **options: Any,
) -> None:
    """E/B against 10Dq/B for d1 to d9. A given Dq is marked.

    \b
    Example:
      irredls plot tanabe-sugano d5 B=860 C=3850 -o d5.pdf
    """
    subject = Subject(without_values(config, options))
    if format or (output or "").lower().endswith(".csv"):
        from irredls.commands.tanabe_sugano import TanabeSugano

        curves = TanabeSugano(subject, **options)
        write(curves.csv(), None if output == "-" else output)
        say_notes([*curves.request.asides, *curves.request.notes])
    else:
        _save(figures.tanabe_sugano(subject, **options), output, size)
