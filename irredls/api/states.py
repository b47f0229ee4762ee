"""States and their determinants."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, Literal, get_args

from irredls.api.calling import Source, function_of, naming_keywords, warn_of_reading
from irredls.api.kets import MAX_DETERMINANTS, Kets
from irredls.api.objects import JJLevel, PairLevel, State, Term, knowing
from irredls.api.results import ResultList, ResultRow, table_of
from irredls.commands.decompose import Decompose, DecomposeReport, coefficients
from irredls.commands.expand import Expand
from irredls.commands.recouple import Recouple
from irredls.couplings.scheme import BasisState, Scheme
from irredls.syntax.reading import Subject, check_choice
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.frames import as_real
from irredls.vocabulary.numbers import half

Orbitals = Literal["complex", "real"]
Coupling = Literal["LS", "LSJ", "jj", "jK", "LK", "J1J2"]


@function_of(Decompose)
def decompose(source: Source) -> ResultList[Any]:
    """Each `Term` of a configuration with its exact states, in row order.

    In jj coupling the result lists a `JJLevel` for each level, and in pair coupling a `PairLevel`.

    Examples:
        >>> [term] = decompose("f2", term="3F")
        >>> term.states[0].coefficients
        {'f3+ f0+': -sqrt(1/3), 'f2+ f1+': sqrt(2/3)}
    """
    report = source.report
    return ResultList(_multiplets(report, source), source)


def _multiplets(report: DecomposeReport, source: Source) -> Iterator[Any]:
    scheme, active = report.scheme, report.request.configurations[0].active
    kets = Kets(as_real(active) if report.is_real else active, scheme.relativistic)
    for position, part in enumerate(report.plan.blocks):
        for (repeat, labels), of_repeat in groupby(
            report.states_of(part), lambda s: (s.repeat, s.labels)
        ):
            values = scheme.values(part, repeat, labels, report.convention)
            facts: dict[str, Any] = dict(zip(scheme.columns[1:], values[1:], strict=True))
            members = tuple(_state(state, scheme, kets) for state in of_repeat)
            made: JJLevel | PairLevel | Term
            if scheme.relativistic:
                made = JJLevel(**facts, J=half(part.term.two_s), states=members)
            elif part.pair:
                symbol, labels = facts.pop("term"), part.pair.genealogy
                made = PairLevel(symbol=symbol, **facts, J=half(part.pair.two_j), states=members)
            else:
                made = Term(symbol=facts.pop("term"), **facts, states=members)
            only = Source(
                source.call._replace(only=(position, repeat)), report.only(position, repeat)
            )
            yield knowing(made, labels=labels, source=only)


def _state(state: BasisState, scheme: Scheme, kets: Kets) -> State:
    numbers: dict[str, Any] = {
        name: doubled // 2 if name == "ML" else half(doubled)
        for name, doubled in zip(scheme.numbers, state.doubled, strict=True)
    }
    trailing = dict(zip(scheme.trailing_columns, scheme.trailing_cells(state), strict=True))
    return knowing(State(**numbers, coefficients=coefficients(state)), kets=kets, **trailing)


def determinants(
    configuration: str,
    *,
    coupling: Coupling = "LS",
    orbitals: Orbitals = "complex",
    force: bool = False,
) -> list[str]:
    """The names of all determinants, in the order of the entries of `State.to_numpy()`.

    Args:
        configuration: As for `decompose`. Parents do not narrow the list.
        coupling: "jj" names them by |j m⟩ orbitals. A relativistic configuration implies it.
        orbitals: "real" names them by real orbitals.
        force: List them even past the size limit.

    Examples:
        >>> determinants("p1")
        ['p1+', 'p1-', 'p0+', 'p0-', 'p-1+', 'p-1-']
    """
    with naming_keywords():
        request = Subject(configuration, force=force, single=True).read(jj=True)
        check_choice("coupling", coupling, get_args(Coupling))
        [read] = request.configurations
        kets = Kets(read.active, coupling == "jj" or bool(read.lower_j))
        check_choice("orbitals", orbitals, ("complex", "real"))
        if orbitals == "real":
            if kets.relativistic:
                raise InputError("--orbitals real is for LS states; those of jj are complex")
            kets = Kets(as_real(read.active))
        request.check(kets.dimension, MAX_DETERMINANTS, "determinants")
    warn_of_reading(request)
    return list(kets.names())


@function_of(Expand)
def expand(source: Source) -> ResultList[ResultRow]:
    """The LS states that have a share in one determinant, as rows with an exact `weight`.

    Examples:
        >>> {row.term: str(row.weight) for row in expand("d2", "2+ -1-")}
        {'1G': '1/14', '3F': '3/10', '1D': '3/7', '3P': '1/5'}
    """
    return table_of(source)


@function_of(Recouple)
def recouple(source: Source) -> ResultList[ResultRow]:
    """The non-zero overlaps of LS levels with those of another coupling, as rows.

    Examples:
        >>> {row.subshells: str(row.coefficient.square) for row in recouple("p2", term="3P_0")}
        {'p-2': '2/3', 'p+2': '1/3'}
    """
    return table_of(source)
