"""Lists and dicts that can also show themselves as the command line's tables."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

from irredls.api.calling import in_keywords, naming_keywords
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
    """The table is made anew from the job, so it does not follow later changes to the result."""

    _job: Callable[[], Report] | None = None

    def _report(self) -> Report:
        if self._job is None:
            raise InputError("only what an irredls function has returned can be written as a table")
        return self._job()

    def _text(self, format: str, page: Page) -> str:
        with naming_keywords():
            return "".join(FORMATS[format].write(self._report(), page, serial))

    @property
    def notes(self) -> list[str]:
        """The sentences that are printed under the table."""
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
        return pandas.read_csv(io.StringIO(self._text("csv", Page())), float_precision="round_trip")

    def _repr_html_(self) -> str | None:
        return self._text("html", Page(most_rows=_ROWS_IN_A_NOTEBOOK)) if self._job else None


class ResultList(list[Item], Printable):
    def __init__(self, items: Iterable[Item] = (), job: Callable[[], Report] | None = None) -> None:
        super().__init__(items)
        self._job = job


class ResultDict(dict[Key, Item], Printable):
    def __init__(self, items: Any = (), job: Callable[[], Report] | None = None) -> None:
        super().__init__(items)
        self._job = job


class ResultRow(dict[str, Any]):
    """One row of a CSV, with exact values. `row.term` is `row["term"]`."""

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


def table_of(report: RecordReport, job: Callable[[], Report]) -> ResultList[ResultRow]:
    with naming_keywords():
        return ResultList(rows_of(report), job)
