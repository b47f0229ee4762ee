"""`--show-values`: the values as they will be used, in a table that reads back as a file."""

from collections.abc import Iterator

from irredls.output.notation import Notation
from irredls.output.report import BlockReport, Record, Report
from irredls.output.view import Row
from irredls.planning.work import Plan
from irredls.values.numbers import Quantity
from irredls.vocabulary.configuration import Configuration


def as_cell(value: Quantity | float | bool) -> bool | int | float | str:
    """A whole number has no point, since its digits tell how well it is known."""
    if isinstance(value, bool):
        return value
    if value.imag:
        return f"{value.real:.15g}{value.imag:+.15g}j"
    number = float(value.real)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


class ValuesReport(BlockReport[Configuration]):
    title, json_list = "Values", "values"
    columns = ("configuration", "parameter", "value", "unit", "source")
    headings = columns[1:]
    cells_are_ready = True

    def __init__(self, report: Report) -> None:
        self._values = {key: list(rows) for key, rows in report.used_values().items()}
        super().__init__(report.request._replace(notes=report.input_notes()))
        self.command = report.command
        self.plan = Plan(list(self._values), [0.0] * len(self._values))

    def records_of(self, block: Configuration) -> Iterator[Record]:
        for name, value, unit, source in self._values[block]:
            yield str(block), name, as_cell(value), unit, source

    def rows_of(self, notation: Notation, block: Configuration) -> Iterator[Row]:
        for name, value, unit, source in self._values[block]:
            cell = as_cell(value)
            shown = f"{cell:.10g}" if isinstance(cell, float) else str(cell)
            cells = notation.words(name), notation.words(shown.lower()), notation.words(unit)
            yield Row(notation.configuration(block), cells, [notation.words(source)])
