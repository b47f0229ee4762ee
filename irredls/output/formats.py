"""The output formats. A new one is a module with a `write` function, and a line in `FORMATS`."""

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from irredls.output.report import Report
from irredls.planning.work import Runner
from irredls.vocabulary.errors import InputError


class Page(NamedTuple):
    """The options of a format, and what is known of the screen."""

    standalone: bool = False
    caption: str | None = None
    latex_caption: str | None = None
    label: str | None = None
    style: str | None = None
    template: Path | None = None
    width: int = 80
    ascii_only: bool = False
    styled: bool = False
    most_rows: int | None = None
    quiet: bool = False

    def remarks(self, report: Report) -> list[str]:
        return [] if self.quiet else report.remarks()


class Format(NamedTuple):
    suffix: str
    module: str | None  # with a `write`, imported on use since Jinja and rich are slow to load
    options: tuple[str, ...] = ()  # the fields of `Page` that a user may give
    holds_notes: bool = True

    def write(self, report: Report, page: Page, run: Runner) -> Iterator[str]:
        for text in filter(None, (page.caption, page.latex_caption, page.label)):
            if any("\ud800" <= char <= "\udfff" for char in text):
                raise InputError("the caption or label is not UTF-8; type it in a UTF-8 terminal")
        report.prepare(run)
        # Reports make CSV and JSON themselves, so that the text is made where the work is done.
        if self.module is None:
            return report.csv(run) if self.suffix == ".csv" else report.json(run)
        lines: Iterator[str] = import_module(f"irredls.output.{self.module}").write(
            report, page, run
        )
        return lines


STYLES = ("journal", "longtable", "tabular", "booktabs", "equation")
_OPTIONS = ("standalone", "caption", "latex_caption", "label", "style", "template")

FORMATS = {
    "table": Format(".txt", "terminal"),
    "latex": Format(".tex", "latex", _OPTIONS),
    "markdown": Format(".md", "markdown", ("caption",)),
    "html": Format(".html", "html", ("standalone", "caption")),
    "csv": Format(".csv", None, holds_notes=False),
    "json": Format(".json", None),
}

_NOT_WRITTEN = (".pdf", ".xlsx", ".docx", ".png", ".svg")


def refuse_other_content(format: str, suffix: str) -> None:
    if suffix in _NOT_WRITTEN:
        raise InputError(f"--format {format} is text, which a {suffix} file cannot hold")


def choose_format(name: str | None, output: str | None, page: Page) -> str:
    """The format that is named, else that of the file's suffix, else the first that fits."""
    given = [option for option in _OPTIONS if getattr(page, option) != Page._field_defaults[option]]
    suffix = Path(output or "").suffix.lower()
    suffix = {".htm": ".html", ".markdown": ".md"}.get(suffix, suffix)
    name = name or next((name for name in FORMATS if FORMATS[name].suffix == suffix), None)
    if not name and suffix in _NOT_WRITTEN:
        suffixes = ", ".join(format.suffix for format in FORMATS.values())
        raise InputError(f"tables are written as {suffixes}, not as {suffix}")
    name = name or ("latex" if given else "table")
    refuse_other_content(name, suffix)
    for option in given:
        if option not in FORMATS[name].options:
            takers = " or ".join(name for name in FORMATS if option in FORMATS[name].options)
            raise InputError(f"--{option.replace('_', '-')} is for --format {takers}, not {name}")
    return name


def suffix_warnings(name: str | None, output: str | None, chosen: str) -> list[str]:
    suffix = Path(output or "").suffix
    if name or chosen != "table" or suffix.lower() in ("", ".txt", ".out", ".log"):
        return []
    return [
        f"{suffix} names no format, so this is the terminal's table; for data, use --format csv."
    ]
