"""States and their determinants."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, Literal, get_args

from irredls.api.calling import Source, call, naming_keywords, warn_of_reading
from irredls.api.kets import MAX_DETERMINANTS, Kets
from irredls.api.objects import JJLevel, PairLevel, State, Term, knowing
from irredls.api.results import ResultList, ResultRow, table_of
from irredls.commands.decompose import DecomposeReport, coefficients
from irredls.couplings.scheme import BasisState, Scheme
from irredls.engine.solver import Method
from irredls.syntax.reading import Subject, Texts, check_choice
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.frames import as_real
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention

States = Literal["highest", "all"]
Orbitals = Literal["complex", "real"]
Coupling = Literal["LS", "LSJ", "jj", "jK", "LK", "J1J2"]


def decompose(
    configuration: str,
    *,
    term: Texts = (),
    states: States = "highest",
    coupling: Coupling | None = None,
    convention: Convention = "standard",
    method: Method = "kernel",
    orbitals: Orbitals = "complex",
    force: bool = False,
) -> ResultList[Any]:
    """Each `Term` of a configuration with its exact states, in row order.

    Args:
        configuration: Such as "f3", "4f7 5d1", "Fe2+" or "3d6.(5D).4s".
        term: Only this term, or these: "2G", a repeat "2H2", or under LSJ a level "4I_9/2".
        states: "highest" for one state of each term or level, "all" for the whole basis.
        coupling: "LS" for states of definite ML and MS, "LSJ" for J and MJ. With "jj", which a
            relativistic configuration implies, the result lists a `JJLevel` for each level.
            With "jK", "LK" or "J1J2" it lists a `PairLevel` for each.
        convention: The letters, signs and choice of repeats, as the manual defines them.
        method: "deflation" is Algorithm 2 of arXiv:1409.6860. It gives the same, more slowly.
        orbitals: "real" gives the LS states over p_x, d_xy and so on, spin up before spin down.
        force: Run even past the size limits.

    Examples:
        >>> [term] = decompose("f2", term="3F")
        >>> term.states[0].coefficients
        {'f3+ f0+': -sqrt(1/3), 'f2+ f1+': sqrt(2/3)}
    """
    options = {
        "term": term,
        "states": states,
        "coupling": coupling,
        "method": method,
        "orbitals": orbitals,
    }
    source = call("decompose", configuration, convention, force, **options)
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


def expand(
    configuration: str,
    determinant: str,
    *,
    term: Texts = (),
    convention: Convention = "standard",
    force: bool = False,
) -> ResultList[ResultRow]:
    """The LS states that have a share in one determinant, as rows with an exact `weight`.

    Args:
        configuration: As for `decompose`.
        determinant: Such as "d2+ d-1-", or "2+ -1-" with one open subshell, or of real orbitals
            "2px+ 2py+". Its order gives a sign.
        term: Only these terms or repeats.
        convention: The signs and the choice of repeats.
        force: Run even past the size limits.

    Examples:
        >>> {row.term: str(row.weight) for row in expand("d2", "2+ -1-")}
        {'1G': '1/14', '3F': '3/10', '1D': '3/7', '3P': '1/5'}
    """
    options = {"determinant": determinant, "term": term}
    return table_of(call("expand", configuration, convention, force, **options))


def recouple(
    configuration: str,
    *,
    term: Texts = (),
    coupling: Literal["jj", "jK", "LK", "J1J2"] | None = None,
    convention: Convention = "standard",
    force: bool = False,
) -> ResultList[ResultRow]:
    """The non-zero overlaps of LS levels with those of another coupling, as rows.

    Args:
        configuration: As for `decompose`. A relativistic one picks the jj levels.
        term: Only these LS terms, repeats or levels; or these terms of a pair coupling.
        coupling: The other coupling, which is jj unless it is given or a term implies it.
        convention: The signs and the choice of repeats on the LS side.
        force: Run even past the size limits.

    Examples:
        >>> {row.subshells: str(row.coefficient.square) for row in recouple("p2", term="3P_0")}
        {'p-2': '2/3', 'p+2': '1/3'}
    """
    return table_of(
        call("recouple", configuration, convention, force, term=term, coupling=coupling)
    )
