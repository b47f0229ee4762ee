"""`plot`: each figure as a function that draws it."""

import io
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from irredls.basis.joint import distinguishing_subshells
from irredls.commands.options import Job, option
from irredls.commands.radial import FunctionsReport, Radial, WithMethod
from irredls.commands.spectrum import Spectrum
from irredls.commands.tanabe_sugano import CurvesReport, TanabeSugano
from irredls.data.presets import preset_ion
from irredls.files import replacing, write_all
from irredls.output.notation import Notation
from irredls.output.report import Report
from irredls.output.view import DiagramLine
from irredls.planning.request import Request
from irredls.planning.work import Runner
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


def need_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InputError("plot needs matplotlib: pip install matplotlib")


@dataclass(frozen=True, kw_only=True)
class FigureJob(Job):
    takes_configuration: ClassVar[bool] = True
    has_curves: ClassVar[bool] = False  # its `report` gives them as CSV

    def drawing(self, run: Runner) -> Drawing:
        raise NotImplementedError


def printed(report: Report, more_notes: Iterable[str] = ()) -> Request:
    """With the notes that a figure needs. Its axes tell the units."""
    notes = [note for note in report.notes() if not isinstance(note, DataRemark)]
    return report.request._replace(notes=[*notes, *more_notes])


@dataclass(frozen=True, kw_only=True)
class Rectangles(FigureJob):
    """One rectangle for each irreducible space, beside the ML-MS table."""

    examples: ClassVar = ["d 3 -o d3.svg"]

    def drawing(self, run: Runner) -> Drawing:
        request = self.subject._replace(single=True).read()
        need_matplotlib()
        from irredls.figures.rectangles import draw

        drawn = partial(draw, request.configurations[0], request.convention, request.force)
        return Drawing("rectangles", drawn, request)


@dataclass(frozen=True, kw_only=True)
class Histogram(FigureJob):
    """The ML-MS multiplicities under their limiting distribution."""

    examples: ClassVar = ["8 4 -o histogram.png"]

    def drawing(self, run: Runner) -> Drawing:
        request = self.subject._replace(single=True).read()
        need_matplotlib()
        from irredls.figures.histogram import draw

        return Drawing(
            "histogram", partial(draw, request.configurations[0], request.force), request
        )


@dataclass(frozen=True, kw_only=True)
class Scaling(FigureJob):
    """The number of irreducible spaces against l, on log-log axes."""

    examples: ClassVar = ["--electrons 3 --electrons 4 -o scaling.pdf"]
    takes_configuration = False

    electrons: Iterable[int] = option(
        (2, 3, 4, 5, 6), "A curve for each. Repeatable.", "N", kind="int"
    )
    max_l: int = option(64, "The largest l.", "L", kind="int")

    def drawing(self, run: Runner) -> Drawing:
        counts = set(self.electrons) if isinstance(self.electrons, Iterable) else {self.electrons}
        if not counts or not counts <= set(range(1, 13)) or self.max_l not in range(3, 1001):
            raise InputError("--electrons must be from 1 to 12, and --max-l from 3 to 1000")
        need_matplotlib()
        from irredls.figures.scaling import draw

        return Drawing("scaling", partial(draw, sorted(counts), self.max_l))


@dataclass(frozen=True, kw_only=True)
class LevelDiagram(Spectrum, FigureJob):
    """The levels or terms that `energies` gives, as a diagram."""

    examples: ClassVar = ["Pr3+ F2=68878 F4=50347 F6=32901 zeta=751.7"]

    def drawing(self, run: Runner) -> Drawing:
        from irredls.output.latex_notation import PlainLatexNotation
        from irredls.output.text_notation import ShortNotation, UnicodeNotation

        several = len(self.subject.read().configurations) > 1
        report = self.levels(takes_field=not several)
        need_matplotlib()
        from irredls.figures import dieke, level_diagram

        request, unit = report.request, report.problem.unit
        count = sum(1 for _ in report.levels(run))
        request.check(count, _MOST_LINES, "levels to draw", "give --max-energy, or pass --force")
        if not count:
            raise InputError("no level matches, so there is nothing to draw")
        text, preset = UnicodeNotation(report.convention), self.preset

        def columns(notation: Notation) -> list[list[DiagramLine]]:
            lines: dict[Configuration, list[DiagramLine]] = {
                key: [] for key in request.configurations
            }
            for configuration, line in report.lines(notation, run):
                lines[configuration].append(line)
            return list(lines.values())

        def draw(canvas: "Canvas") -> "Figure":
            names = [
                text.ion(preset_ion(preset, key))
                if preset and several
                else report.heading(text, key)
                for key in request.configurations
            ]
            if several:
                labelled = zip(names, columns(ShortNotation(report.convention)), strict=True)
                return dieke.draw(dict(labelled), unit, canvas)
            [lines] = columns(text if canvas.width else PlainLatexNotation(report.convention))
            if not level_diagram.has_room(lines, canvas):
                return dieke.draw({names[0]: lines}, unit, canvas)
            return level_diagram.draw(names[0], lines, report.axis, unit, canvas)

        return Drawing("levels", draw, printed(report))


@dataclass(frozen=True, kw_only=True)
class TanabeSuganoDiagram(TanabeSugano, FigureJob):
    __doc__ = TanabeSugano.__doc__
    has_curves = True

    def drawing(self, run: Runner) -> Drawing:
        curves = CurvesReport(self)
        need_matplotlib()
        from irredls.figures.tanabe_sugano import draw

        drawn = partial(draw, curves.title, curves.diagram, curves.top, curves.marked)
        return Drawing("tanabe-sugano", drawn, curves.request)


@dataclass(frozen=True, kw_only=True)
class RadialFunctions(WithMethod, FigureJob):
    """The Hartree-Fock functions P(r) of the open subshells."""

    examples: ClassVar = ['"Ni2+ 2p5 3d9" -o ni.pdf', "Na --with 3p -o na.csv"]
    has_curves = True

    def report(self) -> FunctionsReport:
        return FunctionsReport(Radial(**vars(self)))

    def drawing(self, run: Runner) -> Drawing:
        need_matplotlib()
        from irredls.figures.curves import draw_functions
        from irredls.output.text_notation import UnicodeNotation

        report, text = self.report(), UnicodeNotation("standard")
        curves = {}
        for (member, shell), P in report.shown.items():
            where = text.subshells(distinguishing_subshells(member, report.members))
            curves[f"{shell.name} in {where}" if self.with_ else shell.name] = P
        title = text.configuration(report.members[0])
        return Drawing("radial", partial(draw_functions, title, report.r, curves), printed(report))
