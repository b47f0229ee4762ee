"""`plot spectrum`: the lines from the populated levels, broadened."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Any, ClassVar

from irredls.basis.joint import distinguishing_subshells
from irredls.commands.lines import WithLines
from irredls.commands.options import option
from irredls.commands.plot import Drawing, FigureJob, need_matplotlib, printed
from irredls.commands.value_options import FileNames, read_tables
from irredls.commands.with_values import ProblemReport
from irredls.observables.polarization import POLARIZATIONS, SPECTRA, shares_of
from irredls.output.notation import Notation
from irredls.output.report import Record
from irredls.output.text_notation import UnicodeNotation
from irredls.output.view import View
from irredls.planning.work import Runner
from irredls.values.numbers import energy_in
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError, quoted

if TYPE_CHECKING:
    from irredls.engine.arrays import Array
    from irredls.observables.broadening import Widths

_AXIS_NAMES = {
    "isotropic": "intensity",
    **{axis: f"intensity, ${axis}$" for axis in "xyz"},
    **{kind: f"{kind} dichroism" for kind in ("linear", "circular")},
}


def _energy(flag: str, text: object, unit: str | None, is_width: bool = True) -> float:
    try:
        value = energy_in(unit, str(text))
    except InputError as error:
        raise InputError(f"{flag} {quoted(str(text))} {error}") from None
    if is_width and not 1e-100 < value < 1e100:
        raise InputError(f"{flag} must be a positive width, not {quoted(str(text))}")
    return value


def _widths(job: DrawnSpectrum, unit: str | None) -> Widths:
    from irredls.observables.broadening import Widths

    given, by_start = job.lorentzian, dict[float, float]()
    for text in given if isinstance(given, list | tuple) else [given]:
        width, at, start = str(text).partition("@")
        key = _energy("--lorentzian", start, unit, is_width=False) if at else -inf
        if key in by_start:
            raise InputError("two --lorentzian hold for the same lines; place one, as in 0.4@865")
        by_start[key] = _energy("--lorentzian", width, unit)
    gaussian = 0.0 if job.gaussian is None else _energy("--gaussian", job.gaussian, unit)
    if not (by_start or gaussian):
        raise InputError("a spectrum needs a width; give --lorentzian or --gaussian")
    return Widths(sorted(by_start.items()), gaussian)


def _title(members: Sequence[Configuration]) -> str:
    text = UnicodeNotation("standard")
    if not members[1:]:
        return text.configuration(members[0])
    first, *others = (
        text.subshells(distinguishing_subshells(member, members)) for member in members
    )
    ion = f"{text.ion(members[0].ion)}: " if members[0].ion else ""
    return f"{ion}{first} → {', '.join(others)}"


class SpectrumCurves(ProblemReport):
    command = json_list = title = "spectrum"
    columns = ("photon", *SPECTRA)

    def __init__(self, job: DrawnSpectrum) -> None:
        if not (job.given.has_values or job.stevens):
            raise InputError("a spectrum needs values, or --radial hfr")
        problem, self._cut, self._symmetries = job.line_problem(one_multipole=True)
        super().__init__(problem)
        self.line_problem, self._job, [self.multipole] = problem, job, problem.array.multipoles
        if not (problem.has_photons and problem.tensor(self.multipole)[2]):
            raise InputError(f"a spectrum also needs {', '.join(problem.missing())}")
        if self.multipole == "E2" and job.polarization != "isotropic":
            raise InputError("--polarization is for E1 and M1 lines")
        self._widths = _widths(job, problem.unit)
        self._shift = _energy("--shift", job.shift or 0, problem.unit, is_width=False)
        self._plan = problem.lines_plan(counts_lines=False)
        self._found: list[tuple[tuple[Array, Array], tuple[Array, Array], list[str]]] = []

    def prepare(self, run: Runner) -> None:
        self._found = self._found or list(run(self._work_out, self._plan))

    def _work_out(
        self, _: object
    ) -> Iterator[tuple[tuple[Array, Array], tuple[Array, Array], list[str]]]:
        from irredls.observables.broadening import broadened
        from irredls.observables.line_list import LineList

        lines, temperature = LineList(self.line_problem), self._job.temperature or 0.0
        photons, weights = lines.sticks(self.multipole, temperature, self._cut, self._symmetries)
        if not len(photons):
            raise InputError(f"no {self.multipole} line starts from a populated level")
        grid, curves = broadened(photons, weights, self._widths)
        starts = [start for start, _ in self._widths.lorentzians if start > photons.max()]
        idle = [
            f"--lorentzian has no effect from {start:g} on: no line is there." for start in starts
        ]
        yield (photons + self._shift, weights), (grid + self._shift, curves), lines.notes + idle

    def sticks_and_curves(self, run: Runner) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        self.prepare(run)
        return self._found[0][:2]

    def notes(self) -> list[str]:
        return self.input_notes() + (self._found[0][2] if self._found else [])

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        """Its printed form is the figure."""
        return []

    def records(self, run: Runner) -> Iterator[Record]:
        grid, curves = self.sticks_and_curves(run)[1]
        known = 1 if self.multipole == "E2" else len(curves)
        for photon, *values in zip(grid.tolist(), *curves[:known].tolist(), strict=True):
            rounded = (float(f"{value:.8g}") for value in values)
            yield float(f"{photon:.13g}"), *rounded, *[None] * (len(curves) - known)


@dataclass(frozen=True, kw_only=True)
class DrawnSpectrum(WithLines, FigureJob):
    """The spectrum of `lines`: an X-ray edge, a neutron scan, a Zeeman pattern."""

    examples: ClassVar = [
        'Ni2+ --with "2p5 3d9" --radial hfr --scale 0.8 10Dq=1.1 --unit eV --lorentzian 0.4',
        "Ce3+ --stevens B20=5.6 B40=-0.2 B43=6.2 --unit meV --gaussian 4 -o ce.csv",
    ]
    has_curves = True

    lorentzian: Any = option((), "A full width. 0.4@865 holds from that energy on.", "WIDTH")
    gaussian: float | str | None = option(None, "A full width.", "WIDTH")
    polarization: str = option("isotropic", "What is drawn.", among=POLARIZATIONS)
    shift: float | str | None = option(None, "Move the curve along its axis.", "E")
    observed: FileNames = option((), "A measured curve, as two columns.", kind="file")
    observed_lines: Any = None  # the content of each, if that has been read already

    def report(self) -> SpectrumCurves:
        report = SpectrumCurves(self)
        for flag, is_given in (
            ("--observed", self.observed),
            ("--polarization", self.polarization != "isotropic"),
        ):
            if is_given:
                notes = [*report.request.notes, f"{flag} has no effect on the curves as CSV."]
                report.request = report.request._replace(notes=notes)
        return report

    def drawing(self, run: Runner) -> Drawing:
        need_matplotlib()
        import numpy as np

        from irredls.figures.curves import draw_spectrum
        from irredls.values.measured_curve import measured_curve

        report, measured, notes = SpectrumCurves(self), None, list[str]()
        if tables := read_tables(self.observed, self.observed_lines, self.given):
            if tables[1:]:
                raise InputError("a spectrum takes one measured curve; give --observed once")
            x, y, notes = measured_curve(*tables[0], report.problem.unit or "cm-1")
            measured = np.array(x), np.array(y)
        factors, name = shares_of(self.polarization), _AXIS_NAMES[self.polarization]
        sticks, curve = (
            (at, np.array(factors) @ rows) for at, rows in report.sticks_and_curves(run)
        )
        if np.abs(curve[1]).max() <= 1e-9 * report.sticks_and_curves(run)[1][1].max():
            raise InputError(f"the {self.polarization} spectrum is zero in this field")
        if measured and (measured[0].max() < curve[0][0] or measured[0].min() > curve[0][-1]):
            notes.append("The measured curve lies apart from ours; check its unit, or --shift.")
        title = _title(report.line_problem.array.members)
        draw = partial(draw_spectrum, title, (report.problem.unit, name), curve, sticks, measured)
        return Drawing("spectrum", draw, printed(report, notes))
