"""The `plot` commands."""

from typing import Any

import click

from irredls.cli import commands
from irredls.cli.output import say
from irredls.cli.printing import (
    config_argument,
    convention_option,
    force_option,
    output_option,
    say_notes,
)
from irredls.cli.runner import ProcessRunner
from irredls.commands import plot as figures
from irredls.parsing.reading import Subject
from irredls.vocabulary.term import Convention

_output_option = output_option(
    "A .pdf, .svg or .png file.  [default: a PDF named after the figure]"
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


def _save(drawing: figures.Drawing, output: str | None) -> None:
    written = drawing.save(output)
    say_notes([*drawing.request.asides, *drawing.request.notes])
    if output is None:
        say(f"wrote {written}")


@plot.command()
@config_argument
@_output_option
@convention_option
@force_option
def rectangles(config: tuple[str, ...], output: str | None, **options: Any) -> None:
    """One rectangle for each irreducible space, beside the ML-MS table.

    \b
    Example:
      irredls plot rectangles d 3 -o d3.svg
    """
    _save(figures.rectangles(Subject(" ".join(config), **options)), output)


@plot.command()
@config_argument
@_output_option
@force_option
def histogram(config: tuple[str, ...], output: str | None, force: bool) -> None:
    """The ML-MS multiplicities under their limiting distribution.

    \b
    Example:
      irredls plot histogram 8 4 -o histogram.png
    """
    _save(figures.histogram(Subject(" ".join(config), force=force)), output)


@plot.command()
@_output_option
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
def scaling(output: str | None, electrons: tuple[int, ...], max_l: int) -> None:
    """The number of irreducible spaces against l, on log-log axes.

    \b
    Example:
      irredls plot scaling --electrons 3 --electrons 4 -o scaling.pdf
    """
    _save(figures.scaling(electrons, max_l), output)


@plot.command()
@config_argument
@_output_option
@commands.parameters
@commands.values
@click.option("--max-energy", type=float, metavar="E", help="Leave out the levels above E.")
@convention_option
@force_option
def levels(
    config: tuple[str, ...], output: str | None, convention: Convention, force: bool, **options: Any
) -> None:
    """The levels in intermediate coupling, by J and energy.

    \b
    Example:
      irredls plot levels Pr3+ --set F2=68878 --set F4=50347 --set F6=32901 --set zeta=751.7
    """
    with ProcessRunner() as run:
        drawing = figures.levels(Subject(" ".join(config), convention, force), run=run, **options)
    _save(drawing, output)
