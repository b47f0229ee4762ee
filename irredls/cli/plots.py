"""The `plot` commands."""

from functools import reduce
from typing import Any

import click

from irredls.cli import commands
from irredls.cli.output import say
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
from irredls.parsing.reading import Subject
from irredls.vocabulary.term import Convention


def _with(*options: Decorator) -> Decorator:
    return lambda command: reduce(lambda done, option: option(done), reversed(options), command)


_figure_options = _with(
    output_option("A .pdf, .svg or .png file.  [default: a PDF named after the figure]"),
    click.option("--size", metavar="WxH", help="As 8.6cm, or 3.4x4in, for a journal's column."),
)


@click.group()
def plot() -> None:
    """Draw a level diagram, or one of the paper's three figures.

    \b
    Examples:
      irredls plot rectangles d 3 -o d3.svg
      irredls plot histogram 8 4 -o histogram.png
      irredls plot scaling -o scaling.pdf
    """


def _save(drawing: figures.Drawing, output: str | None, size: str | None) -> None:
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
@click.option("--max-energy", type=float, metavar="E", help="Leave out the levels above E.")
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
