"""What reads or writes files: `tables`, `verify` and `plot`."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from irredls.api.calling import naming_keywords, warn_of_reading
from irredls.api.operators import given
from irredls.commands import plot as figures
from irredls.commands.tables import write_tables
from irredls.syntax.reading import Subject, Texts, check_choice, texts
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
        figure: "levels", "tanabe-sugano", "susceptibility", "rectangles", "histogram" or "scaling".
        configuration: As for `decompose`. "scaling" takes none.
        output: Also write it to this .pdf, .svg or .png file.
        size: The width, or width and height, as "8.6cm", "3.4x4in" or a pair of inches.
        convention: The letters and indices.
        force: Run even past the size limits.
        options: For "levels", the keywords of `spectrum`; for "tanabe-sugano" and
            "susceptibility", those of their functions. For "scaling", `electrons` and `max_l`.
    """
    check_choice(
        "figure",
        figure,
        ("levels", "tanabe-sugano", "susceptibility", "rectangles", "histogram", "scaling"),
    )
    if "values" in options:
        options |= given(options.pop("values"))
    subject = [] if figure == "scaling" else [Subject(configuration or "", convention, force)]
    with naming_keywords():
        drawing: figures.Drawing = getattr(figures, figure.replace("-", "_"))(*subject, **options)
        drawing = drawing.sized(size)
        shown, notes = drawing.shown()
        warn_of_reading(drawing.request._replace(notes=notes, asides=()))
        if output is not None:
            figures.write_figure(*drawing.rendered(_path("output", output))[:2])
        return shown
