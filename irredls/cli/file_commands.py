"""The commands that write or read whole files: `tables` and `verify`."""

import sys
from pathlib import Path

import click

from irredls.cli.output import say, write
from irredls.cli.printing import choice, force_option, jobs_option
from irredls.cli.runner import ProcessRunner
from irredls.output.formats import FORMATS
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.term import LETTERS, Convention


@click.command()
@click.argument("directory", default="tables", type=click.Path(path_type=Path), metavar="[DIR]")
@choice(
    "--format",
    "formats",
    among=FORMATS,
    multiple=True,
    default=("latex", "csv"),
    help="Repeatable.",
)
@choice(
    "--convention",
    among=LETTERS,
    default=None,
    help="Letters, phases and basis.  [default: standard, or nielson-koster with --book]",
)
@click.option("--book", is_flag=True, help="Add the parentage, Coulomb and reduced-element tables.")
@jobs_option
def tables(
    directory: Path,
    formats: tuple[str, ...],
    convention: Convention | None,
    book: bool,
    jobs: int | None,
) -> None:
    """Write every s, p, d and f table into DIR.

    DIR is `tables` unless it is given.

    \b
    Examples:
      irredls tables
      irredls tables paper-tables --convention paper --format latex
      irredls tables book --book
    """
    from irredls.commands.tables import write_tables

    with ProcessRunner(jobs) as runner:
        paths = write_tables(directory, formats, convention, book, runner)
    say(f"wrote {len({path.stem for path in paths})} tables into {directory}")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, allow_dash=True))
@choice(
    "--convention",
    among=LETTERS,
    default=None,
    help="Also check the signs and the basis of this convention.  [default: a JSON file's own]",
)
@jobs_option
@force_option
def verify(file: str, convention: Convention | None, jobs: int | None, force: bool) -> None:
    """Check a saved decompose CSV or JSON exactly.

    \b
    Examples:
      irredls verify tables/f3.csv --convention standard
      irredls decompose d 3 --format json | irredls verify -
    """
    from irredls.checking.table import check_file

    if file == "-" and sys.stdin is None:
        raise InputError("cannot read stdin: it is closed")
    with click.open_file(file, "rb") as stream, ProcessRunner(jobs) as runner:
        verdicts = check_file(stream, convention, force, runner)
    write((f"{verdict}\n" for verdict in verdicts), None)
