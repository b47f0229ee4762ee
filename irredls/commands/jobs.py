"""The commands that print one table. Each imports its report on use, to start quickly."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, get_args

from irredls.commands.schemes.scheme import Scheme
from irredls.commands.schemes.table import SCHEMES
from irredls.engine.solver import Method
from irredls.parsing.reading import Subject, Texts, check_choice, texts
from irredls.planning.request import Request

if TYPE_CHECKING:
    from fractions import Fraction

    from irredls.commands.decompose import DecomposeReport
    from irredls.commands.energies import EnergiesReport
    from irredls.output.report import RecordReport

    Values = Sequence[tuple[str, Fraction | str]]

METHODS = get_args(Method)
STATES = ("highest", "all")
PARAMETER_SETS = ("slater", "condon-shortley", "racah")
ENERGY_COUPLINGS = ("LS", "LSJ")
ZEROS = ("lowest", "average")


def _in_scheme(
    subject: Subject, coupling: str | None, term: Texts, with_j: bool = False
) -> tuple[Request, Scheme]:
    """A relativistic configuration implies jj coupling, and any other LS."""
    if coupling is not None:
        check_choice("coupling", coupling, SCHEMES)
    scheme = SCHEMES[coupling or "LS"]
    request = subject.read(
        term, with_j or "J" in scheme.numbers, jj=scheme.relativistic or not coupling
    )
    return request, SCHEMES["jj"] if request.configurations[0].lower_j else scheme


def decompose(
    subject: Subject,
    term: Texts = (),
    states: str = "highest",
    coupling: str | None = None,
    method: Method = "kernel",
    labels: bool = False,
) -> DecomposeReport:
    from irredls.commands.decompose import DecomposeReport

    check_choice("states", states, STATES)
    check_choice("method", method, METHODS)
    return DecomposeReport(*_in_scheme(subject, coupling, term), method, states == "all", labels)


def terms(subject: Subject) -> RecordReport:
    from irredls.commands.counts import TermsReport

    return TermsReport(subject.read())


def multiplicities(subject: Subject) -> RecordReport:
    from irredls.commands.counts import MultiplicitiesReport

    return MultiplicitiesReport(subject.read())


def microstates(subject: Subject) -> RecordReport:
    from irredls.commands.microstates import MicrostatesReport

    return MicrostatesReport(subject.read())


def expand(subject: Subject, determinant: str, term: Texts = ()) -> RecordReport:
    from irredls.commands.microstates import ExpansionReport
    from irredls.parsing.determinant import parse_determinant

    request, typed = (
        subject._replace(single=True).read(term),
        " ".join(texts("determinant", determinant)),
    )
    return ExpansionReport(request, parse_determinant(typed, request.configurations[0]))


def ground(subject: Subject) -> RecordReport:
    from irredls.commands.levels import GroundReport

    return GroundReport(subject.read(counted=False))


def levels(
    subject: Subject, term: Texts = (), coupling: str | None = None, count: bool = False
) -> RecordReport:
    from irredls.commands.levels import LevelCountsReport, LevelsReport
    from irredls.states.splittings import refuse_ls_choices

    request, scheme = _in_scheme(subject, coupling, term, with_j=True)
    if scheme.relativistic:
        refuse_ls_choices(request)
    if count:
        return LevelCountsReport(request)
    if scheme.relativistic:
        from irredls.commands.jj import JJLevelsReport

        return JJLevelsReport(request)
    return LevelsReport(request)


def recouple(subject: Subject, term: Texts = ()) -> RecordReport:
    from irredls.commands.jj import RecouplingReport

    return RecouplingReport(subject.read(term, with_j=True, jj=True))


def energies(subject: Subject, **options: Any) -> EnergiesReport:
    from irredls.commands.energies import EnergiesReport

    return EnergiesReport(subject, **options)


def spectrum(subject: Subject, values: Values, **options: Any) -> RecordReport:
    from irredls.commands.spectrum import spectrum_report

    return spectrum_report(subject, values, **options)


def transitions(subject: Subject, **options: Any) -> RecordReport:
    from irredls.commands.transitions import TransitionsReport

    return TransitionsReport(subject, **options)


def cfp(subject: Subject, term: Texts = ()) -> RecordReport:
    from irredls.commands.cfp import ParentageReport

    return ParentageReport(subject.read(term))


def reduced(subject: Subject, operator: Texts = (), term: Texts = ()) -> RecordReport:
    from irredls.commands.reduced import ReducedReport
    from irredls.parsing.operators import parse_tensor

    return ReducedReport(subject.read(term), list(map(parse_tensor, texts("operator", operator))))


def estimate(subject: Subject) -> RecordReport:
    from irredls.commands.estimate import EstimateReport

    return EstimateReport(subject.read())
