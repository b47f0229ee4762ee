"""The commands that print one table."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, get_args

from irredls.engine.solver import Method
from irredls.jobs.reading import Subject, Texts, check_choice
from irredls.schemes import SCHEMES

if TYPE_CHECKING:
    from fractions import Fraction

    from irredls.physics.integrals import ParameterSet
    from irredls.reports.decompose import DecomposeReport
    from irredls.reports.energies import EnergiesReport
    from irredls.reports.levels import LevelsReport
    from irredls.reports.report import RecordReport

METHODS = get_args(Method)
STATES = ("highest", "all")
PARAMETER_SETS = ("slater", "condon-shortley", "racah")


def decompose(
    subject: Subject,
    term: Texts = (),
    states: str = "highest",
    coupling: str = "LS",
    method: Method = "kernel",
    labels: bool = False,
) -> DecomposeReport:
    from irredls.reports.decompose import DecomposeReport

    check_choice("states", states, STATES)
    check_choice("coupling", coupling, SCHEMES)
    check_choice("method", method, METHODS)
    scheme = SCHEMES[coupling]
    request = subject.read(term, with_j="J" in scheme.numbers)
    return DecomposeReport(request, scheme, method, states == "all", labels)


def terms(subject: Subject) -> RecordReport:
    from irredls.reports.counts import TermsReport

    return TermsReport(subject.read())


def multiplicities(subject: Subject) -> RecordReport:
    from irredls.reports.counts import MultiplicitiesReport

    return MultiplicitiesReport(subject.read())


def ground(subject: Subject) -> RecordReport:
    from irredls.reports.levels import GroundReport

    return GroundReport(subject.read(counted=False))


def levels(subject: Subject) -> LevelsReport:
    from irredls.reports.levels import LevelsReport

    return LevelsReport(subject.read())


def energies(subject: Subject, parameters: ParameterSet = "slater") -> EnergiesReport:
    from irredls.reports.energies import EnergiesReport

    check_choice("parameters", parameters, PARAMETER_SETS)
    return EnergiesReport(subject.read(), parameters)


def spectrum(
    subject: Subject,
    values: Iterable[tuple[str, Fraction | str]],
    parameters: ParameterSet = "slater",
) -> RecordReport:
    """`energies --set`."""
    from irredls.physics.assignment import assign
    from irredls.reports.energies import TermSpectrumReport

    check_choice("parameters", parameters, PARAMETER_SETS)
    request = subject.read()
    return TermSpectrumReport(request, parameters, assign(request, parameters, values))


def cfp(subject: Subject) -> RecordReport:
    from irredls.reports.parentage import ParentageReport

    return ParentageReport(subject.read())


def estimate(subject: Subject) -> RecordReport:
    from irredls.reports.estimate import EstimateReport

    return EstimateReport(subject.read())
