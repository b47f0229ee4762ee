"""Call a job as Python does: notes become warnings, and errors name keywords."""

import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from irredls import commands
from irredls.planning.request import Request
from irredls.planning.work import serial
from irredls.syntax.reading import Subject, texts
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.term import Convention

# For each public function, what in `irredls.commands` makes its report.
_MAKERS = {
    "ground": "ground.GroundReport",
    "terms": "terms.report",
    "multiplicities": "multiplicities.MultiplicitiesReport",
    "microstates": "microstates.MicrostatesReport",
    "levels": "levels.report",
    "estimate": "estimate.EstimateReport",
    "decompose": "decompose.DecomposeReport",
    "expand": "expand.ExpansionReport",
    "recouple": "recouple.report",
    "energies": "energies.EnergiesReport",
    "spectrum": "spectrum.spectrum_report",
    "transitions": "transitions.TransitionsReport",
    "lines": "lines.report",
    "susceptibility": "susceptibility.SusceptibilityReport",
    "fit": "fit.FitReport",
    "reduced": "reduced.ReducedReport",
    "cfp": "cfp.ParentageReport",
    "ci": "ci.report",
    "tanabe_sugano": "tanabe_sugano.TanabeSugano",
}

_WITH_CHOICES = "coupling|method|convention|parameters|format|style|zero|orbitals"
_KEYWORDS = {
    r"--(force|all|count|stevens|weighted)\b": r"\1=True",
    r"--(from|with)\b": r"\1_",
    r"--(set|values)\b": "values",
    rf"--({_WITH_CHOICES}) (?!has\b|must\b)([A-Za-z][-\w]*)": r"\1='\2'",
    r"--term ([0-9][^\s,;]*)": r"term='\1'",
    r"--([a-z]+)-([a-z]+)\b": r"\1_\2",
    r"--(?=[a-zZ])": "",
    r"`irredls (\w+)`": r"irredls.\1()",
}


_QUOTED = re.compile(r"""((?<!\w)'[^']*'(?!\w))""")


def in_keywords(message: str) -> str:
    """What the user typed stays as it is.

    >>> in_keywords("'f3 --all' has no --term; use --method kernel, or pass --force")
    "'f3 --all' has no term; use method='kernel', or pass force=True"
    """
    parts = _QUOTED.split(message)
    for flag, keyword in _KEYWORDS.items():
        parts[::2] = [re.sub(flag, keyword, part) for part in parts[::2]]
    return "".join(parts)


@contextmanager
def naming_keywords() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if isinstance(error, OSError):
            raise
        raise type(error)(in_keywords(str(error))) from None


def warn_of_reading(request: Request) -> None:
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("irredls."):
        level, frame = level + 1, frame.f_back
    for note in (*request.asides, *request.notes):
        if not isinstance(note, Remark):
            warnings.warn(in_keywords(note), stacklevel=level)


class Call(NamedTuple):
    """A call of a public function, as plain data. It holds the content of any file."""

    function: str
    configuration: str
    convention: Convention
    force: bool
    options: dict[str, Any]
    only: tuple[int, int] | None = None  # the position of one term of `decompose`, and its index

    def report(self) -> Any:
        subject = Subject(self.configuration, self.convention, self.force, single=True)
        module, maker = _MAKERS[self.function].split(".")
        report = getattr(getattr(commands, module), maker)(subject, **self.options)
        return report.only(*self.only) if self.only else report


class Source(NamedTuple):
    """What a result is printed from: its finished report, and in a pickle the call alone."""

    call: Call
    report: Any = None


def call(
    function: str, configuration: str, convention: Convention, force: bool, **options: Any
) -> Source:
    # They may be iterators, which would be used up.
    for name in options.keys() & {"term", "operator", "with_", "active", "multipole", "vary"}:
        options[name] = texts(name, options[name])
    made = Call(function, configuration, convention, force, options)
    with naming_keywords():
        report = made.report()
        report.prepare(serial)
    warn_of_reading(report.request._replace(notes=report.warnings(), asides=()))
    return Source(made, report)
