"""`fit`: parameters from measured levels or bands."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any, ClassVar

from irredls.commands.options import option
from irredls.commands.show_values import as_cell
from irredls.commands.value_options import FileNames, WithField, WithOthers, read_tables
from irredls.commands.with_values import ProblemReport
from irredls.fitting.problem import FitProblem, Fitted
from irredls.output.data import as_text, json_document
from irredls.output.names import level_named, parameter_symbol, unit_symbol
from irredls.output.notation import Notation
from irredls.output.report import Record, Report, table_view, with_unit
from irredls.output.view import Row, View, decimals_for, numeric, significant, with_error
from irredls.planning.work import Runner, serial
from irredls.syntax.reading import Texts, texts
from irredls.values.grid import lines_of_file
from irredls.values.magnetic_data import MagneticData, is_magnetic
from irredls.values.observed import Observed
from irredls.values.unknowns import names_in
from irredls.vocabulary.errors import DataRemark, InputError, Remark
from irredls.vocabulary.pairs import PAIR_COUPLINGS

if TYPE_CHECKING:
    from irredls.fitting.outcome import Outcome


class FitReport(ProblemReport):
    command, title, json_list = "fit", "Fitted parameters", "parameters"
    columns: tuple[str, ...] = Fitted._fields
    cells_are_ready = True

    def __init__(self, job: Fit) -> None:
        subject, given = job.subject._replace(single=True), job.given
        pairs = subject.pair_coupling(job.coupling, ())
        request, others = job.joined(subject.read_pairs((), pairs) if pairs else subject.read())
        tables = read_tables(job.observed, job.observed_lines, given)
        if given.files and given.file_lines is None:
            names = [name for name, _ in given.files]
            given = given._replace(file=names, file_lines=list(map(lines_of_file, names)))
        of_levels = [table for table in tables if not is_magnetic(table[1])]
        curves = [MagneticData(*table, job.weighted) for table in tables if table not in of_levels]
        if of_levels[1:] or not tables:
            raise InputError("a fit takes one table of levels, and any number of magnetic curves")
        members = [*request.configurations, *others]
        rows = Observed(*of_levels[0], members, job.weighted) if of_levels else None
        self._fit = FitProblem(
            request,
            given,
            rows,
            curves,
            names_in(texts("vary", job.vary)),
            job.group,
            pairs or job.coupling,
            others,
        )
        super().__init__(self._fit.problem)
        self._is_weighted, self._shows_residuals = job.weighted, job.residuals
        if job.residuals:
            self.title, self.json_list = "Observed and fitted levels", "residuals"
            self.columns = ("level", "observed", "calculated", "residual", "label", "weight")
        self._has_no_unit = self._fit.is_of_bands or bool(curves)
        self._outcome: Outcome | None = None

    def _work_out(self, _: object) -> Iterator[Outcome]:
        yield self._fit.outcome(self._is_weighted)

    def outcome(self, run: Runner = serial) -> Outcome:
        if self._outcome is None:
            [self._outcome] = run(self._work_out, self._fit.plan)
        return self._outcome

    def prepare(self, run: Runner) -> None:
        self.outcome(run)

    def input_notes(self) -> list[str]:
        notes = [note for note in self.problem.notes() if not isinstance(note, DataRemark)]
        return [*notes, *self._fit.warnings]

    def notes(self) -> list[str]:
        outcome, table = self.outcome(), self._fit.leading_rows(self.outcome())
        notes = [*self.input_notes(), *outcome.notes, *self._fit.doubts(outcome)]
        if names := ", ".join(table[place].parameter for place in outcome.solution.undetermined):
            notes.append(f"The data do not determine {names}; vary fewer parameters.")
        count = f"N = {len(outcome.residuals)}"
        if outcome.solution.sigma is None:
            return [Remark(f"{count}, as many as the unknowns, so there are no errors."), *notes]
        unit = "" if self._is_weighted or self._has_no_unit else self.problem.unit or ""
        sigma = f"sigma = {outcome.solution.sigma:.4g} {unit}".strip()
        return [Remark(f"{sigma}, from {count} observations."), *notes]

    def records(self, run: Runner) -> Iterator[Record]:
        outcome = self.outcome(run)
        if self._shows_residuals:
            for level, observed, calculated, label, weight, _ in outcome.residuals:
                yield level, observed, calculated, observed - calculated, as_text(label), weight
            return
        for name, value, unit, error, start in chain(*self._fit.table(outcome)):
            yield name, as_cell(value), unit, error, None if start is None else as_cell(start)

    def json(self, run: Runner) -> Iterator[str]:
        outcome = self.outcome(run)
        content = {
            "convention": self.convention,
            "notes": self.notes(),
            "configuration": str(self.request.configurations[0]),
            "sigma": outcome.solution.sigma,
            "observations": len(outcome.residuals),
            self.json_list: (dict(zip(self.columns, row, strict=True)) for row in self.cells(run)),
        }
        return json_document(self.command, content)

    def views(self, notation: Notation, width: int, run: Runner) -> list[View]:
        outcome, name = self.outcome(run), self.heading(notation, self.request.configurations[0])
        if self._shows_residuals:
            return [self._residuals_view(notation, outcome, name)]
        varied, fixed = self._fit.table(outcome)
        table = [row for row in varied + fixed if not isinstance(row.value, bool)]
        units, count = {row.unit for row in table}, len(varied)
        heading = with_unit(notation, "value", table[0].unit if len(units) == 1 else None)
        columns = {
            "parameter": [parameter_symbol(notation, row.parameter) for row in table],
            heading: [_number(notation, row, place < count) for place, row in enumerate(table)],
        }
        if any(row.start is not None for row in table):
            starts = (row.start for row in table)
            columns["start"] = ["" if s is None else notation.decimal(f"{s:.7g}") for s in starts]
        if len(units) > 1:
            columns["unit"] = [unit_symbol(notation, row.unit) for row in table]
        lines = enumerate(zip(*columns.values(), strict=True))
        rows = [Row(name, cells, apart=place == count) for place, cells in lines]
        return [table_view(notation, list(columns), rows)]

    def _residuals_view(self, notation: Notation, outcome: Outcome, name: str) -> View:
        def shown(value: float) -> str:
            return (
                notation.decimal(significant(value, 5 if self._fit.curves else 3))
                if self._has_no_unit
                else numeric(value, places)
            )

        places = 4
        if outcome.solution.sigma:
            places = decimals_for(outcome.solution.sigma) if outcome.solution.sigma >= 1e-30 else 0
        unit, rows = None if self._has_no_unit else self.problem.unit, []
        parity = self.request.configurations[0].parity
        # A label that only repeats the level's name would fill the table with nothing.
        has_labels = any(row.weight is not None and row.weight < 0.5 for row in outcome.residuals)
        for level, observed, calculated, label, weight, is_level in outcome.residuals:
            cells = [level_named(notation, level, parity) if is_level else notation.words(level)]
            cells += map(shown, (observed, calculated, observed - calculated))
            if has_labels:
                cells += [notation.words(label), numeric(weight, 2)]
            rows.append(Row(name, cells))
        headings = ["level", with_unit(notation, "observed", unit), "calculated", "residual"]
        return table_view(notation, headings + (["label", "weight"] if has_labels else []), rows)


def _number(notation: Notation, row: Fitted, is_varied: bool) -> str:
    """A fixed value stands in brackets, as in the literature."""
    if row.value.imag:
        real = notation.decimal(f"{float(row.value.real):.7g}")
        imaginary = notation.decimal(f"{abs(float(row.value.imag)):.7g}")
        sign = notation.minus if row.value.imag < 0 else "+"
        return f"[{real}{sign}{imaginary}{notation.upright('i')}]"
    text = notation.decimal(with_error(float(row.value.real), row.error))
    return text if is_varied else f"[{text}]"


@dataclass(frozen=True, kw_only=True)
class Fit(WithOthers, WithField):
    """Fit parameters to levels, bands or magnetic curves.

    The values are where the fit starts; a named ion needs none. Its CSV
    can be given to other commands as --values.
    """

    examples: ClassVar = [
        '"Fe III" --with "3d5 4s" --observed Fe-III.txt -o fe.csv',
        'Nd3+ --preset carnall-1989-laf3 --observed nd.csv --vary "F2 zeta field"',
        'Ni2+ B=900 C=3900 Dq=850 --observed bands.csv --vary "B Dq"',
        "Dy3+ --preset carnall-1989 n=1.96 --observed strengths.csv -o omegas.csv",
    ]

    observed: FileNames = option(
        (),
        "A table of energies, with term, J, symmetry or f; or of chi, chiT or M.",
        kind="file",
        is_required=True,
    )
    observed_lines: Any = None  # the content of each, if that has been read already
    vary: Texts = option(
        (),
        "The parameters to fit. field is the crystal field, and F2@each frees each F2.",
        "NAMES",
        usual="Eav, F^k, G^k and zeta",
    )
    coupling: str | None = option(
        None,
        "The coupling that names the levels.",
        among=("LS", "LSJ", *PAIR_COUPLINGS),
        usual="LS, unless zeta is set",
    )
    weighted: bool = option(False, "Divide each residual by its uncertainty.")
    residuals: bool = option(False, "Give the levels, not the parameters.")

    def report(self) -> Report:
        return FitReport(self)
