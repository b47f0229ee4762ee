"""The `plot` commands."""

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import click

from irredls.cli.output import replacing
from irredls.cli.printing import config_argument, convention_option, force_option
from irredls.parsing.configuration import parse_configuration
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.term import Convention

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_output_option = click.option(
    "-o",
    "--output",
    type=click.Path(readable=False, path_type=Path),
    metavar="FILE",
    help="A .pdf, .svg or .png file.  [default: a PDF named after the figure]",
)


@click.group()
def plot() -> None:
    """Draw the paper's three figures.

    \b
    Examples:
      irredls plot rectangles d 3 -o d3.svg
      irredls plot histogram 8 4 -o histogram.png
      irredls plot scaling -o scaling.pdf
    """


def _save(draw: Callable[[], "Figure"], output: Path | None, stem: str) -> None:
    path = output or Path(f"{stem}.pdf".replace(" ", "-"))
    format = path.suffix.lower().lstrip(".")
    if format not in ("pdf", "svg", "png"):
        raise InputError(
            f"a figure is written as .pdf, .svg or .png, and {path.name} is none of them"
        )
    from irredls.figures.style import save

    with replacing(path) as file:
        save(draw, file, format)
    if output is None:
        click.echo(f"irredls: wrote {path}", err=True)


def _need_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InputError("plot needs matplotlib: pip install matplotlib")


@plot.command()
@config_argument
@_output_option
@convention_option
@force_option
def rectangles(
    config: tuple[str, ...], output: Path | None, convention: Convention, force: bool
) -> None:
    """One rectangle for each irreducible space, beside the ML-MS table.

    \b
    Example:
      irredls plot rectangles d 3 -o d3.svg
    """
    configuration = parse_configuration(" ".join(config))
    _need_matplotlib()
    from irredls.figures.rectangles import draw

    _save(lambda: draw(configuration, convention, force), output, f"rectangles-{configuration}")


@plot.command()
@config_argument
@_output_option
@force_option
def histogram(config: tuple[str, ...], output: Path | None, force: bool) -> None:
    """The ML-MS multiplicities under their limiting distribution.

    \b
    Example:
      irredls plot histogram 8 4 -o histogram.png
    """
    configuration = parse_configuration(" ".join(config))
    _need_matplotlib()
    from irredls.figures.histogram import draw

    _save(lambda: draw(configuration, force), output, f"histogram-{configuration}")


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
def scaling(output: Path | None, electrons: tuple[int, ...], max_l: int) -> None:
    """The number of irreducible spaces against l, on log-log axes.

    \b
    Example:
      irredls plot scaling --electrons 3 --electrons 4 -o scaling.pdf
    """
    _need_matplotlib()
    from irredls.figures.scaling import draw

    _save(lambda: draw(sorted(set(electrons)), max_l), output, "scaling")
