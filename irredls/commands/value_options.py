"""The options of the commands that take values."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from os import PathLike
from pathlib import Path
from typing import Any, get_args

from irredls.commands.options import Job, declared, option
from irredls.operators.tensor import ParameterSet
from irredls.planning.request import Request
from irredls.syntax.reading import Texts, texts
from irredls.values.computed import METHODS
from irredls.values.entries import FileName, Given
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError

_OneSet = Mapping[str, Any] | str | PathLike[str]
FileNames = FileName | Sequence[FileName] | None
ValueSets = _OneSet | Sequence[_OneSet] | None


@dataclass(frozen=True)
class WithValues(Job):
    # Python's dicts and paths become such texts and files before a job is made.
    values: ValueSets = option(
        (),
        "One or several values. NAME=VALUE after CONFIG does the same.",
        "NAME=VALUE",
        flag="--set",
    )
    _: KW_ONLY
    file: Any = option(
        (),
        "Values as NAME = VALUE lines, JSON, TOML or a table.",
        kind="file",
        flag="--values",
        only="command line",
    )
    file_lines: Any = None  # the content of each file, if that has been read already
    unit: str | None = option(
        None, "The unit of bare energies and of the result, such as cm-1, eV, meV, Eh or K."
    )
    scale: float | str | None = option(None, "Multiply each G^k, and each F^k with k > 0.", "X")
    radial: str | None = option(
        None, "Compute the values by Hartree-Fock: hfr with relativity, hf without.", among=METHODS
    )

    @property
    def given(self) -> Given:
        return Given(**{name: getattr(self, name) for name in Given._fields if hasattr(self, name)})


@dataclass(frozen=True, kw_only=True)
class WithShownValues(WithValues):
    show_values: bool = option(
        False, "Print the values as they will be used, and their sources.", only="command line"
    )


@dataclass(frozen=True, kw_only=True)
class WithFamily(Job):
    spin_spin: bool = option(False, "Let M^k multiply spin-spin too.")
    parameters: ParameterSet = option(
        "slater",
        "The Coulomb parameters: Slater's F^k, the reduced F_k, or Racah's A, B, C, E0 to E3.",
        among=get_args(ParameterSet),
    )


@dataclass(frozen=True, kw_only=True)
class WithHamiltonian(WithFamily, WithShownValues):
    preset: str | None = option(None, "A published set, such as carnall-1989.", "NAME")


@dataclass(frozen=True, kw_only=True)
class WithField(WithHamiltonian):
    group: str | None = option(
        None, "The point group of the site, such as Oh, Td, D4h or S4.", "NAME"
    )
    stevens: bool = option(
        False, "Read B20, B43 and B4-3 as the coefficients of Stevens's operators."
    )


@dataclass(frozen=True, kw_only=True)
class WithOthers(Job):
    with_: Texts = option((), "Another configuration. Those of one parity interact.", "CONFIG")

    def joined(self, request: Request) -> tuple[Request, list[Configuration]]:
        """The request, and the other configurations. All are completed, and in one order."""
        from irredls.syntax.several import completed, in_order, refuse_twins

        if not (others := texts("with_", self.with_)):
            return request, []
        if request.configurations[1:]:
            raise InputError("--with joins one configuration, not a range of fillings")
        subject, coupling = self.subject._replace(single=True), request.pair_coupling
        read = [subject._replace(text=text).read(pair_coupling=coupling) for text in others]
        members = completed(request.configurations[0], [other.configurations[0] for other in read])
        refuse_twins(members)
        # In pair coupling the order tells which subshells are the core.
        first, *rest = members if coupling else map(in_order, members)
        notes = dict.fromkeys(note for side in (request, *read) for note in side.notes)
        asides = dict.fromkeys(note for side in (request, *read) for note in side.asides)
        return request._replace(
            configurations=[first], notes=list(notes), asides=list(asides)
        ), rest


@dataclass(frozen=True, kw_only=True)
class WithCut(Job):
    max_energy: float | str | None = option(None, "Only the levels up to E, or to 1.9eV.", "E")
    lowest: int | None = option(None, "Only the lowest N levels.", "N", kind="int")


def refuse_without_values(job: WithValues, exact: type[Job]) -> None:
    """A job without values can use only the options of its `exact` kind."""
    usable = {
        "values",
        "file",
        "show_values",
        *(declaration.name for declaration in declared(exact)),
    }
    for declaration in declared(type(job)):
        value = getattr(job, declaration.name)
        if declaration.name not in usable and value not in (None, [], declaration.default):
            raise InputError(f"{declaration.flag} needs values, such as F2=70000")


def read_tables(observed: FileNames, lines: Any, given: Given) -> list[tuple[str, Sequence[str]]]:
    """The name and the lines of each table of measurements. `lines` has them if they are read."""
    from irredls.values.grid import lines_of_file

    paths = Given(file=observed, file_lines=lines).files
    if [path for path, _ in (*paths, *given.files)].count("-") > 1:
        raise InputError("only one of --observed and --values can be read from stdin")
    return [
        ("stdin" if path == "-" else Path(path).name, lines_of_file(path) if read is None else read)
        for path, read in paths
    ]
