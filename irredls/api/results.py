"""Lists and dicts that can also show themselves as the command line's tables."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeVar

from irredls.api.calling import Call, Source, in_keywords, naming_keywords, warn_of_reading
from irredls.output.formats import FORMATS, Page
from irredls.output.report import RecordReport, Report
from irredls.planning.work import serial
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.root import SignedRoot

if TYPE_CHECKING:
    import pandas

Key = TypeVar("Key")
Item = TypeVar("Item")

_ROWS_IN_A_NOTEBOOK = 200


class Printable:
    """Its table is that of the job as it ran, whatever is done to the result later."""

    _source: Source | None = None

    def _report(self) -> Report:
        if self._source is None:
            raise InputError("only what an irredls function has returned can be written as a table")
        if self._source.report is None:
            vars(self)["_source"] = Source(self._source.call, self._source.call.report())
        report: Report = self._source.report
        return report

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds plain data under public names, so that later releases can load it."""
        state = dict(vars(self))
        if self._source:
            state["_source"] = tuple(self._source.call)
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if saved := state.get("_source"):
            vars(self)["_source"] = Source(Call(*saved))

    def _text(self, format: str, page: Page) -> str:
        with naming_keywords():
            report = self._report()
            text = "".join(FORMATS[format].write(report, page, serial))
        found, report.layout_warnings = report.layout_warnings, []
        warn_of_reading(report.request._replace(notes=found, asides=()))
        return text

    @property
    def notes(self) -> list[str]:
        """Its warnings and remarks."""
        return list(map(in_keywords, self._report().notes()))

    def to_latex(
        self,
        *,
        style: str | None = None,
        caption: str | None = None,
        latex_caption: str | None = None,
        label: str | None = None,
        standalone: bool = False,
    ) -> str:
        """What `--format latex` prints. The arguments are its options."""
        return self._text("latex", Page(standalone, caption, latex_caption, label, style))

    def to_markdown(self, *, caption: str | None = None) -> str:
        """What `--format markdown` prints."""
        return self._text("markdown", Page(caption=caption))

    def to_html(self, *, caption: str | None = None, standalone: bool = False) -> str:
        """What `--format html` prints."""
        return self._text("html", Page(standalone, caption))

    def to_pandas(self) -> pandas.DataFrame:
        """The CSV as a data frame."""
        try:
            import pandas
        except ImportError:
            raise ImportError("to_pandas needs pandas: pip install pandas") from None
        # Its parser can change the last digit of a double, so those are read again.
        text = self._text("csv", Page())
        frame = pandas.read_csv(io.StringIO(text))
        header, *rows = csv.reader(io.StringIO(text))
        for position, column in enumerate(header):
            if frame[column].dtype.kind == "f":
                frame[column] = [float(row[position] or "nan") for row in rows]
        return frame

    def _repr_html_(self) -> str | None:
        return self._text("html", Page(most_rows=_ROWS_IN_A_NOTEBOOK)) if self._source else None


class ResultList(list[Item], Printable):
    """A list that can also write itself as a table."""

    __module__ = "irredls"

    def __init__(self, items: Iterable[Item] = (), source: Source | None = None) -> None:
        super().__init__(items)
        self._source = source


class ResultDict(dict[Key, Item], Printable):
    """A dict that can also write itself as a table."""

    __module__ = "irredls"

    def __init__(self, items: Any = (), source: Source | None = None) -> None:
        super().__init__(items)
        self._source = source


class ResultRow(dict[str, Any]):
    """One row of a CSV, with exact values. `row.term` is `row["term"]`."""

    __module__ = "irredls"

    def __getattr__(self, column: str) -> Any:
        if column not in self:
            raise AttributeError(column)
        return self[column]


def rows_of(report: RecordReport) -> Iterable[ResultRow]:
    for record in report.records(serial):
        row = ResultRow(zip(report.columns, record, strict=True))
        if isinstance(row.get("value"), SignedRoot):
            row["value"] = float(row["value"])
        yield row


def table_of(source: Source) -> ResultList[ResultRow]:
    with naming_keywords():
        return ResultList(rows_of(source.report), source)
