"""CSV and JSON. Reports make these themselves, so that the text is made where the work is done."""

from collections.abc import Iterator

from irredls.formats import Page
from irredls.physics.work import Runner
from irredls.reports.report import Report


def write_csv(report: Report, page: Page, run: Runner) -> Iterator[str]:
    return report.csv(run)


def write_json(report: Report, page: Page, run: Runner) -> Iterator[str]:
    return report.json(run)
