"""What reads or writes files: `tables`, `verify` and `plot`."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from irredls.api.calling import as_plain_data, naming_keywords, warn_of_reading
from irredls.commands import FIGURES, job_class
from irredls.commands.tables import write_tables
from irredls.planning.work import serial
from irredls.syntax.reading import Texts, check_choice, texts
from irredls.vocabulary.errors import CheckError, InputError, unreadable
from irredls.vocabulary.term import LETTERS, Convention

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from irredls.checking.table import Verdict

FileName = str | PathLike[str]


def _path(name: str, given: object) -> Path:
    if not isinstance(given, str | PathLike):
        raise InputError(f"{name} must be a path, not a {type(given).__name__}")
    return Path(given)


def tables(
    directory: FileName = "tables",
    *,
    format: Texts = ("latex", "csv"),
    convention: Convention | None = None,
    book: bool = False,
) -> list[Path]:
    """Write every s, p, d and f table, and return the files.

    Args:
        directory: Where to write. It is made if it is missing.
        format: One or several of the command line's formats.
        convention: "standard" unless it is given, or with `book` "nielson-koster".
        book: Add the parentage, Coulomb and reduced-element tables of p, d and f.
    """
    with naming_keywords():
        return write_tables(
            _path("directory", directory), texts("format", format), convention, book
        )


def verify(
    file: FileName, *, convention: Convention | None = None, force: bool = False
) -> list[Verdict]:
    """Prove a saved `decompose` CSV or JSON right, or raise `InputError` for the state that is not.

    Each configuration gets a verdict, with its number of `states` and whether it is `complete`.

    Args:
        file: The path of the table.
        convention: Also check this convention's signs and basis. A JSON file names its own.
        force: Run even past the size limits.
    """
    from irredls.checking.table import check_file

    if convention is not None:
        check_choice("convention", convention, LETTERS)
    try:
        stream = _path("file", file).open("rb")
    except OSError as error:
        raise unreadable(error) from None
    with naming_keywords(), stream:
        try:
            return check_file(stream, convention, force)
        except CheckError as error:
            raise InputError(str(error)) from None


def plot(
    figure: str,
    configuration: str | None = None,
    *,
    output: FileName | None = None,
    size: str | tuple[float, float] | None = None,
    convention: Convention = "standard",
    force: bool = False,
    **options: Any,
) -> Figure:
    """Draw a figure with matplotlib, and return it.

    Args:
        figure: One of those of `irredls plot`, such as "levels" or "tanabe-sugano".
        configuration: As for `decompose`. "scaling" takes none.
        output: Also write it to this .pdf, .svg or .png file.
        size: The width, or width and height, as "8.6cm", "3.4x4in" or a pair of inches.
        convention: The letters and indices.
        force: Run even past the size limits.
        options: Those of `irredls plot` for that figure, and `values`.
    """
    from irredls.commands.plot import Drawing, write_figure

    check_choice("figure", figure, FIGURES)
    job = job_class(FIGURES[figure])
    with naming_keywords():
        made = job(
            configuration or "", convention=convention, force=force, **as_plain_data(job, options)
        )
        drawing: Drawing = made.drawing(serial).sized(size)
        shown, notes = drawing.shown()
        warn_of_reading(drawing.request._replace(notes=notes, asides=()))
        if output is not None:
            write_figure(*drawing.rendered(_path("output", output))[:2])
        return shown
