"""`tables`: every s, p, d and f table, one to a file."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from irredls.commands.cfp import CFP
from irredls.commands.decompose import Decompose
from irredls.commands.energies import ExactEnergies
from irredls.commands.options import Job
from irredls.commands.reduced import Reduced
from irredls.files import make_directory, write_file
from irredls.output.formats import FORMATS, Page
from irredls.planning.work import Plan, Runner, serial
from irredls.syntax.reading import check_choice
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.term import LETTERS, Convention

_BOOK: dict[str, Callable[..., Job]] = {
    "cfp": CFP,
    "energies": ExactEnergies,
    "reduced": Reduced,
}


class _Table(NamedTuple):
    configuration: Subshell
    command: str

    @property
    def stem(self) -> str:
        return f"{self.configuration}{'' if self.command == 'decompose' else '-' + self.command}"


def write_tables(
    directory: Path,
    formats: Sequence[str],
    convention: Convention | None,
    book: bool = False,
    run: Runner = serial,
) -> list[Path]:
    """Write the tables, and return their files. The `book` adds those of Nielson and Koster's."""
    if convention is None:
        convention = "nielson-koster" if book else "standard"
    check_choice("convention", convention, LETTERS)
    for format in formats:
        check_choice("format", format, FORMATS)
    wanted = [_Table(Subshell(l, n), "decompose") for l in range(4) for n in range(1, 4 * l + 3)]
    if book:
        filled = [table.configuration for table in wanted if table.configuration.l]
        wanted += [
            _Table(filling, command)
            for filling in filled
            for command in _BOOK
            if filling.is_open or command != "reduced"
        ]
    make_directory(directory)
    plan = Plan(wanted, [5e-5 * table.configuration.dimension for table in wanted])
    paths = []
    for name, text in run(partial(_texts, list(dict.fromkeys(formats)), convention), plan):
        paths.append(directory / name)
        write_file([text], paths[-1])
    return paths


def _texts(formats: list[str], convention: Convention, table: _Table) -> Iterator[tuple[str, str]]:
    options = {}
    if table.command == "energies" and table.configuration.has_racah_labels:
        options = {"parameters": "racah"}  # The book has Fᵏ for p and d, and Eᵏ for f.
    job = _BOOK.get(table.command, Decompose)
    report = job(str(table.configuration), convention=convention, **options).report()
    for format in map(FORMATS.__getitem__, formats):
        yield table.stem + format.suffix, "".join(format.write(report, Page(), serial))
