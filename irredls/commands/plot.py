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
from irredls.output.view import Line
from irredls.planning.request import Request
from irredls.planning.work import Runner, serial
from irredls.syntax.reading import Subject
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import DataRemark, InputError, quoted

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
            float(x) * _INCHES[u] for x, u in zip(match.group(1, 3), units, strict=True) if x
        ]
        if all(1 <= each <= 100 for each in lengths):
            return lengths[0], lengths[1] if lengths[1:] else None
    raise InputError(
        f"--size takes a width or WIDTHxHEIGHT of 1 to 100 inches, such as 8.6cm or 3.4x4in, "
        f"not {quoted(text)}"
    )


class Drawing(NamedTuple):
    name: str
    draw: Callable[[], "Figure"]
    request: Request = Request(())
    size: Size | None = None

    def sized(self, size: object) -> "Drawing":
        return self if size is None else self._replace(size=_size(size))

    def _figure(self) -> "Figure":
        from irredls.figures.style import resized

        return self.draw() if self.size is None else resized(self.draw(), *self.size)

    def shown(self) -> "Figure":
        """Jupyter knows how to show a figure only once pyplot is in use, so it is told."""
        from irredls.figures.style import as_png, styled

        with styled():
            figure = self._figure()
        vars(figure)["_repr_png_"] = partial(as_png, figure)
        return figure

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

        save(self._figure, drawn := io.BytesIO(), format)
        return output, drawn.getvalue(), [*self.request.asides, *self.request.notes]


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
    notation = (ShortNotation if several else PlainLatexNotation)(report.convention)
    columns: dict[Configuration, list[Line]] = {each: [] for each in request.configurations}
    for configuration, line in report.lines(notation, run):
        columns[configuration].append(line)
    count = sum(map(len, columns.values()))
    request.check(count, _MOST_LINES, "levels to draw", "give --max-energy, or pass --force")
    text, preset = UnicodeNotation(report.convention), given.get("preset")
    if several:
        names = (
            text.ion(preset_ion(preset, x)) if preset else text.configuration(x) for x in columns
        )
        drawn = partial(dieke.draw, dict(zip(names, columns.values(), strict=True)), unit)
    else:
        [(only, lines)] = columns.items()
        drawn = partial(level_diagram.draw, text.configuration(only), lines, report.axis, unit)
    return Drawing(
        "levels",
        drawn,
        request._replace(
            notes=[note for note in report.notes() if not isinstance(note, DataRemark)]
        ),
    )


def tanabe_sugano(subject: Subject, **given: Any) -> Drawing:
    from irredls.commands.tanabe_sugano import TanabeSugano

    own = TanabeSugano(subject, **given)
    _need_matplotlib()
    from irredls.figures.tanabe_sugano import draw

    return Drawing(
        "tanabe-sugano", partial(draw, own.title, own.diagram, own.top, own.marked), own.request
    )
