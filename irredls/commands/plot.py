"""`plot`: each figure as a function that draws it."""

import io
import re
from collections.abc import Callable, Iterable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from irredls.data.presets import preset_ion
from irredls.files import replacing, write_all
from irredls.output.notation import Notation
from irredls.output.view import Line
from irredls.planning.request import Request
from irredls.planning.work import Runner, serial
from irredls.syntax.reading import Subject
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import DataRemark, InputError, quoted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from irredls.figures.style import Canvas


_MOST_LINES = 2_000
_INCHES = {"in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4, "pt": 1 / 72.27}

Size = tuple[float, float | None]  # in inches


def _size(given: object) -> Size:
    """
    >>> _size("3in"), _size("3.4x4")
    ((3.0, None), (3.4, 4.0))
    """
    text = "x".join(map(str, given)) if isinstance(given, tuple | list) else str(given)
    length = r"\s*([0-9]+\.?[0-9]*)\s*(in|cm|mm|pt)?\s*"
    if match := re.fullmatch(f"{length}(?:[x×,]{length})?", text.lower()):
        units = match[2] or match[4] or "in", match[4] or match[2] or "in"
        lengths = [
            float(number) * _INCHES[u]
            for number, u in zip(match.group(1, 3), units, strict=True)
            if number
        ]
        if all(1 <= inches <= 100 for inches in lengths):
            return lengths[0], lengths[1] if lengths[1:] else None
    raise InputError(
        f"--size takes a width or WIDTHxHEIGHT of 1 to 100 inches, such as 8.6cm or 3.4x4in, "
        f"not {quoted(text)}"
    )


class Drawing(NamedTuple):
    name: str
    draw: Callable[["Canvas"], "Figure"]
    request: Request = Request(())
    size: Size | None = None

    def sized(self, size: object) -> "Drawing":
        return self if size is None else self._replace(size=_size(size))

    def _figure(self, warnings: list[str]) -> "Figure":
        from irredls.figures.style import Canvas

        width, height = self.size or (None, None)
        return self.draw(Canvas(width, height, warnings))

    def shown(self) -> tuple["Figure", list[str]]:
        """With its notes. Jupyter shows a figure only once pyplot is in use, so it is told how."""
        from irredls.figures.style import as_png, styled

        notes = [*self.request.asides, *self.request.notes]
        with styled():
            figure = self._figure(notes)
        vars(figure)["_repr_png_"] = partial(as_png, figure)
        return figure, notes

    def rendered(self, output: str | Path | None) -> tuple[str | Path, bytes, list[str]]:
        """The file's name, which by default is the figure's; its content; and the notes."""
        configurations = self.request.configurations
        words = [self.name, *map(str, [*configurations[:1], *configurations[1:][-1:]])]
        name = "-".join(words).replace(" ", "-").replace("*", "") + ".pdf"
        output = name if output is None else output
        format = Path(output).suffix.lower().lstrip(".")
        if format not in ("pdf", "svg", "png"):
            raise InputError(
                f"a figure is written as .pdf, .svg or .png, and {output} is none of them"
            )
        from irredls.figures.style import save

        notes = [*self.request.asides, *self.request.notes]
        save(partial(self._figure, notes), drawn := io.BytesIO(), format)
        return output, drawn.getvalue(), notes


def write_figure(name: str | Path, content: bytes) -> None:
    with replacing(name) as file:
        write_all(file, content)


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


def levels(subject: Subject, run: Runner = serial, **given: Any) -> Drawing:
    from irredls.commands.spectrum import spectrum_report
    from irredls.output.latex_notation import PlainLatexNotation
    from irredls.output.text_notation import ShortNotation, UnicodeNotation

    several = len(subject.read().configurations) > 1
    report = spectrum_report(subject, takes_field=not several, **given)
    _need_matplotlib()
    from irredls.figures import dieke, level_diagram

    request, unit = report.request, report.problem.unit
    count = sum(1 for _ in report.levels(run))
    request.check(count, _MOST_LINES, "levels to draw", "give --max-energy, or pass --force")
    if not count:
        raise InputError("no level matches, so there is nothing to draw")
    text, preset = UnicodeNotation(report.convention), given.get("preset")

    def columns(notation: Notation) -> list[list[Line]]:
        lines: dict[Configuration, list[Line]] = {key: [] for key in request.configurations}
        for configuration, line in report.lines(notation, run):
            lines[configuration].append(line)
        return list(lines.values())

    def draw(canvas: "Canvas") -> "Figure":
        names = [
            text.ion(preset_ion(preset, key)) if preset and several else text.configuration(key)
            for key in request.configurations
        ]
        if several:
            labelled = zip(names, columns(ShortNotation(report.convention)), strict=True)
            return dieke.draw(dict(labelled), unit, canvas)
        [lines] = columns(text if canvas.width else PlainLatexNotation(report.convention))
        return level_diagram.draw(names[0], lines, report.axis, unit, canvas)

    notes = [note for note in report.notes() if not isinstance(note, DataRemark)]
    return Drawing("levels", draw, request._replace(notes=notes))


def tanabe_sugano(subject: Subject, **options: Any) -> Drawing:
    from irredls.commands.tanabe_sugano import TanabeSugano

    curves = TanabeSugano(subject, **options)
    _need_matplotlib()
    from irredls.figures.tanabe_sugano import draw

    drawn = partial(draw, curves.title, curves.diagram, curves.top, curves.marked)
    return Drawing("tanabe-sugano", drawn, curves.request)


def susceptibility(
    subject: Subject, temperatures: object = None, run: Runner = serial, **options: Any
) -> Drawing:
    _need_matplotlib()
    from irredls.commands.susceptibility import SusceptibilityReport
    from irredls.figures.susceptibility import draw
    from irredls.output.text_notation import UnicodeNotation

    smooth = "2:20:0.5,21:50:1,55:300:5"
    report = SusceptibilityReport(
        subject, smooth if temperatures is None else temperatures, **options
    )
    name_of = UnicodeNotation("standard").configuration
    curves = {name_of(key): points for key, points in report.curves(run).items()}
    notes = [note for note in report.notes() if not isinstance(note, DataRemark)]
    return Drawing("susceptibility", partial(draw, curves), report.request._replace(notes=notes))
