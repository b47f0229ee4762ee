"""States and their determinants."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby
from typing import Any, Literal

from irredls.api.calling import call, naming_keywords, warn_of_reading
from irredls.api.kets import MAX_DETERMINANTS, Kets
from irredls.api.objects import State, Term, knowing
from irredls.api.results import ResultList
from irredls.engine.solver import Method
from irredls.jobs import tables
from irredls.jobs.reading import Subject, Texts, texts
from irredls.reports.decompose import DecomposeReport, coefficients
from irredls.schemes.scheme import BasisState
from irredls.vocabulary.numbers import half
from irredls.vocabulary.term import Convention

States = Literal["highest", "all"]
Coupling = Literal["LS", "LSJ"]


def decompose(
    configuration: str,
    *,
    term: Texts = (),
    states: States = "highest",
    coupling: Coupling = "LS",
    convention: Convention = "standard",
    method: Method = "kernel",
    force: bool = False,
) -> ResultList[Term]:
    """The terms of a configuration and their exact states, in row order.

    Args:
        configuration: Such as "f3", "4f7 5d1", "Fe2+" or "3d6.(5D).4s".
        term: Only this term, or these: "2G", a repeat "2H2", or under LSJ a level "4I_9/2".
        states: "highest" for one state of each term or level, "all" for the whole basis.
        coupling: "LS" for states of definite ML and MS, "LSJ" for J and MJ.
        convention: The letters, signs and choice of repeats, as the manual defines them.
        method: "deflation" is Algorithm 2 of arXiv:1409.6860. It gives the same, more slowly.
        force: Run even past the size limits.

    >>> [term] = decompose("f2", term="3F")
    >>> term.states[0].coefficients
    {'f3+ f0+': -sqrt(1/3), 'f2+ f1+': sqrt(2/3)}
    """
    options = {
        "term": texts("term", term),
        "states": states,
        "coupling": coupling,
        "method": method,
    }
    report, again = call(tables.decompose, configuration, convention, force, **options)
    return ResultList(_multiplets(report, again), again)


def _multiplets(report: DecomposeReport, again: Callable[..., DecomposeReport]) -> Iterator[Any]:
    scheme, kets = report.scheme, Kets(report.request.configurations[0].active)
    for position, part in enumerate(report.plan.blocks):
        for (repeat, labels), own in groupby(
            report.states_of(part), lambda s: (s.repeat, s.labels)
        ):
            values = scheme.values(part, repeat, labels, report.convention)
            facts: dict[str, Any] = dict(zip(scheme.columns[1:], values[1:], strict=True))
            members = tuple(_state(state, scheme.numbers, kets) for state in own)
            made = Term(symbol=facts.pop("term"), **facts, states=members)
            yield knowing(made, labels=labels, job=partial(_only, again, position, repeat))


def _only(again: Callable[..., DecomposeReport], position: int, repeat: int) -> DecomposeReport:
    return again().only(position, repeat)


def _state(state: BasisState, names: tuple[str, str], kets: Kets) -> State:
    numbers: dict[str, Any] = {
        name: doubled // 2 if name == "ML" else half(doubled)
        for name, doubled in zip(names, state.doubled, strict=True)
    }
    return knowing(State(**numbers, coefficients=coefficients(state)), kets=kets)


def determinants(configuration: str, *, force: bool = False) -> list[str]:
    """The names of all determinants, in the order of the entries of `State.to_numpy()`.

    Args:
        configuration: As for `decompose`. Parents do not narrow the list.
        force: List them even past the size limit.

    >>> determinants("p1")
    ['p1+', 'p1-', 'p0+', 'p0-', 'p-1+', 'p-1-']
    """
    with naming_keywords():
        request = Subject(configuration, force=force, single=True).read()
        kets = Kets(request.configurations[0].active)
        request.check(kets.dimension, MAX_DETERMINANTS, "determinants")
    warn_of_reading(request)
    return list(kets.names())
