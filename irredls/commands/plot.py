"""`plot`: each figure as a function that draws it."""

import io
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from importlib.util import find_spec
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from irredls.files import replacing, write_all
from irredls.parsing.reading import Subject
from irredls.planning.request import Request
from irredls.planning.work import Runner, serial
from irredls.vocabulary.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from irredls.operators.operator import ParameterSet

_MOST_LINES = 2_000


class Drawing(NamedTuple):
    name: str
    draw: Callable[[], "Figure"]
    request: Request = Request(())

    def shown(self) -> "Figure":
        """Jupyter knows how to show a figure only once pyplot is in use, so it is told."""
        from irredls.figures.style import as_png

        figure = self.draw()
        vars(figure)["_repr_png_"] = partial(as_png, figure)
        return figure

    def save(self, output: str | Path | None) -> str | Path:
        """Write the figure, by default to a PDF that is named after it."""
        words = [self.name, *map(str, self.request.configurations)]
        name = "-".join(words).replace(" ", "-").replace("*", "") + ".pdf"
        output = name if output is None else output
        format = Path(output).suffix.lower().lstrip(".")
        if format not in ("pdf", "svg", "png"):
            raise InputError(
                f"a figure is written as .pdf, .svg or .png, and {output} is none of them"
            )
        from irredls.figures.style import save

        save(self.draw, drawn := io.BytesIO(), format)
        with replacing(output) as file:
            write_all(file, drawn.getvalue())
        return output


def _need_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InputError("plot needs matplotlib: pip install matplotlib")


def rectangles(subject: Subject) -> Drawing:
    request = subject._replace(single=True).read()
    _need_matplotlib()
    from irredls.figures.rectangles import draw

    [configuration] = request.configurations
    return Drawing(
        "rectangles", partial(draw, configuration, request.convention, request.force), request
    )


def histogram(subject: Subject) -> Drawing:
    request = subject._replace(single=True).read()
    _need_matplotlib()
    from irredls.figures.histogram import draw

    return Drawing("histogram", partial(draw, request.configurations[0], request.force), request)


def scaling(electrons: Iterable[int] = (2, 3, 4, 5, 6), max_l: int = 64) -> Drawing:
    counts = set(electrons) if isinstance(electrons, Iterable) else {electrons}
    if not counts or not counts <= set(range(1, 13)) or max_l not in range(3, 1001):
        raise InputError("--electrons must be from 1 to 12, and --max-l from 3 to 1000")
    _need_matplotlib()
    from irredls.figures.scaling import draw

    return Drawing("scaling", partial(draw, sorted(counts), max_l))


def levels(
    subject: Subject,
    values: Sequence[str] = (),
    parameters: "ParameterSet" = "slater",
    max_energy: float | None = None,
    run: Runner = serial,
) -> Drawing:
    from irredls.commands.spectrum import LevelSpectrumReport, level_symbol, spectrum_report
    from irredls.output.latex_notation import PlainLatexNotation
    from irredls.output.text_notation import UnicodeNotation

    if max_energy is not None and not (isinstance(max_energy, Real) and max_energy >= 0):
        raise InputError("--max-energy must be a number from 0 up, since the lowest level is at 0")
    report = spectrum_report(
        subject._replace(single=True), values, parameters=parameters, coupling="LSJ"
    )
    assert isinstance(report, LevelSpectrumReport)
    _need_matplotlib()
    from irredls.figures.levels import Line, draw

    request, notation = report.request, PlainLatexNotation(report.convention)
    [configuration] = request.configurations
    lines = [
        Line(level.two_j, level.energy, f"${level_symbol(notation, level)}$")
        for _, level in report.levels(run)
        if max_energy is None or level.energy <= max_energy
    ]
    request.check(len(lines), _MOST_LINES, "levels to draw", "give --max-energy, or pass --force")
    title = UnicodeNotation(report.convention).configuration(configuration)
    return Drawing("levels", partial(draw, title, lines), request)
