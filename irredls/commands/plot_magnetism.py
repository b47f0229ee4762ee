"""`plot susceptibility` and `plot magnetization`."""

from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

from irredls.commands.magnetization import Magnetization, MagnetizationReport
from irredls.commands.options import option
from irredls.commands.plot import Drawing, FigureJob, need_matplotlib, printed
from irredls.commands.susceptibility import Susceptibility, SusceptibilityReport, WithDirection
from irredls.commands.value_options import FileNames, read_tables
from irredls.output.text_notation import UnicodeNotation
from irredls.planning.work import Runner
from irredls.syntax.direction import read_direction
from irredls.values.magnetic_data import MagneticData, Point
from irredls.vocabulary.errors import InputError, Remark

_name_of = UnicodeNotation("standard").configuration
_MOST_ISOTHERMS = 12


@dataclass(frozen=True, kw_only=True)
class WithPoints(WithDirection, FigureJob):
    observed: FileNames = option((), "Measured points, in a table as `fit` reads it.", kind="file")
    observed_lines: Any = None  # the content of each, if that has been read already

    def points(self) -> tuple[list[Point], list[str]]:
        """Those in the direction of the figure, and notes."""
        tables = [
            MagneticData(*table)
            for table in read_tables(self.observed, self.observed_lines, self.given)
        ]
        points, notes = [p for t in tables for p in t.points], [n for t in tables for n in t.notes]
        direction = read_direction(self.direction)
        matching = [point for point in points if point.direction in (None, direction)]
        if len(matching) < len(points):
            notes.append("Points in other directions are left out; choose one with --direction.")
        return matching, notes


@dataclass(frozen=True, kw_only=True)
class SusceptibilityCurve(Susceptibility, WithPoints):
    """The susceptibility, as chi T against T."""

    examples: ClassVar = ["Co2+ B=900 C=4000 Dq=900 zeta=500 -o co.pdf"]

    def drawing(self, run: Runner) -> Drawing:
        need_matplotlib()
        from irredls.figures.magnetism import draw_susceptibility

        report = SusceptibilityReport(self, "2:20:0.5,21:50:1,55:300:5")
        points, notes = self.points()
        measured = [(p.T, p.chi * p.T) for p in points if p.B or p.quantity != "M"]
        if any(point.B for point in points):
            notes.append(Remark("The curve is the limit of zero field, and the points are M/B."))
        curves = {_name_of(key): curve for key, curve in report.curves(run).items()}
        draw = partial(draw_susceptibility, curves, measured)
        return Drawing("susceptibility", draw, printed(report, notes))


@dataclass(frozen=True, kw_only=True)
class MagnetizationCurves(Magnetization, WithPoints):
    """M against B, with a curve for each temperature."""

    examples: ClassVar = ["Co2+ B=900 C=4000 Dq=900 Ds=200 zeta=500 --temperatures 2,5 -o m.pdf"]

    def drawing(self, run: Runner) -> Drawing:
        need_matplotlib()
        from irredls.figures.magnetism import draw_magnetization

        (points, notes), measured = self.points(), defaultdict(list)
        # An isotherm's temperature wavers.
        is_wavering = len({point.T for point in points}) > _MOST_ISOTHERMS
        for point in points:
            if point.quantity != "M":
                raise InputError(
                    "the observed table has chi; `irredls plot susceptibility` shows it"
                )
            T = float(f"{point.T:.2g}") if is_wavering else point.T
            measured[T].append((point.B, point.value))
        highest = max((point.B for point in points), default=0) or 7
        fields = [round(highest * (step / 30) ** 1.5, 6) for step in range(31)]
        report = MagnetizationReport(self, fields, sorted(measured) or 2)
        [configuration, *others] = report.request.configurations
        if others:
            raise InputError("this figure is of one configuration, not of a range of fillings")
        curves = defaultdict(list)
        for reading in sorted(report.readings(run), key=lambda reading: (reading.T, reading.B)):
            curves[reading.T].append((reading.B, reading.M))
        request = printed(report, notes)
        request.check(
            len(curves.keys() | measured.keys()),
            _MOST_ISOTHERMS,
            "temperatures to draw",
            "give fewer, or pass --force",
        )
        draw = partial(draw_magnetization, _name_of(configuration), curves, measured)
        return Drawing("magnetization", draw, request)
