"""The commands that print one table. Each imports its report on use, to start quickly."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, get_args

from irredls.commands.schemes.scheme import Scheme
from irredls.commands.schemes.table import SCHEMES
from irredls.engine.solver import Method
from irredls.parsing.reading import Subject, Texts, check_choice, texts
from irredls.planning.request import Request
from irredls.vocabulary.errors import InputError

if TYPE_CHECKING:
    from fractions import Fraction

    from irredls.commands.decompose import DecomposeReport
    from irredls.commands.energies import EnergiesReport
    from irredls.commands.spin_orbit import SpinOrbitReport
    from irredls.operators.coulomb import Hamiltonian
    from irredls.operators.integrals import ParameterSet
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


def _hamiltonian(parameters: ParameterSet, coupling: str | None, zero: str | None) -> Hamiltonian:
    from irredls.operators.coulomb import Hamiltonian

    check_choice("parameters", parameters, PARAMETER_SETS)
    check_choice("coupling", "LS" if coupling is None else coupling, ENERGY_COUPLINGS)
    check_choice("zero", "lowest" if zero is None else zero, ZEROS)
    return Hamiltonian(parameters, zero == "average")


def energies(
    subject: Subject,
    parameters: ParameterSet = "slater",
    term: Texts = (),
    coupling: str | None = None,
    zero: str | None = None,
) -> EnergiesReport | SpinOrbitReport:
    from irredls.commands.energies import EnergiesReport

    hamiltonian = _hamiltonian(parameters, coupling, zero)
    if zero == "lowest":
        raise InputError("--zero lowest needs --set, since the values decide which term is lowest")
    if coupling == "LSJ":
        from irredls.commands.spin_orbit import SpinOrbitReport

        return SpinOrbitReport(subject.read(term, with_j=True), hamiltonian)
    return EnergiesReport(subject.read(term, with_j=False), hamiltonian)


def spectrum(
    subject: Subject,
    values: Values,
    parameters: ParameterSet = "slater",
    term: Texts = (),
    coupling: str | None = None,
    zero: str | None = None,
) -> RecordReport:
    """`energies --set`."""
    from irredls.commands.energies import TermSpectrumReport
    from irredls.model.assignment import assign, names_spin_orbit

    hamiltonian = _hamiltonian(parameters, coupling, zero)
    has_zeta = any(names_spin_orbit(name) for name, _ in values)
    if has_zeta and coupling == "LS":
        raise InputError("zeta mixes the terms; use --coupling LSJ, or leave zeta out")
    mixes = has_zeta or coupling == "LSJ"
    # The lowest energy may be that of any term, so picking some saves no work.
    request = subject.read(term, with_j=mixes)._replace(picks=False)
    assigned = assign(request, parameters, values, spin_orbit=mixes)
    if mixes:
        from irredls.commands.intermediate import LevelSpectrumReport

        return LevelSpectrumReport(request, hamiltonian, assigned)
    return TermSpectrumReport(request, hamiltonian, assigned)


def transitions(
    subject: Subject, values: Values, parameters: ParameterSet = "slater", all: bool = False
) -> RecordReport:
    from irredls.commands.intermediate import TransitionsReport
    from irredls.model.assignment import assign

    hamiltonian, request = _hamiltonian(parameters, None, None), subject.read()
    for configuration in request.configurations:
        configuration.only_subshell("transitions")
    return TransitionsReport(
        request, hamiltonian, assign(request, parameters, values, spin_orbit=True), all
    )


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
