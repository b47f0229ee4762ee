"""The Python interface. Each function validates, calls the physics and returns plain values."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING, Any, Literal, get_args

from irredls.engine.counting import Multiplicities, counts_of
from irredls.engine.solver import Method
from irredls.parsing.configuration import parse_configuration
from irredls.parsing.term import parse_term
from irredls.physics import coulomb, decomposition, limits, parentage
from irredls.physics import levels as fine_structure
from irredls.physics.integrals import Scheme
from irredls.render.coefficients import determinant_names
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.labels import labels_text
from irredls.vocabulary.numbers import half
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import Convention

if TYPE_CHECKING:
    import sympy

States = Literal["highest", "all"]
Coupling = Literal["LS", "LSJ"]


@dataclass(frozen=True, kw_only=True)
class State:
    """A normalised state. It has ML and MS under LS coupling, and J and MJ under LSJ."""

    ML: int | None = None
    MS: Fraction | None = None
    J: Fraction | None = None
    MJ: Fraction | None = None
    coefficients: dict[str, SignedRoot]

    def to_sympy(self) -> sympy.Expr:
        """The sum of each coefficient times `Ket(Symbol(determinant))`."""
        import sympy
        from sympy.physics.quantum import Ket

        items = self.coefficients.items()
        return sympy.Add(*(root.to_sympy() * Ket(sympy.Symbol(name)) for name, root in items))


@dataclass(frozen=True, kw_only=True)
class Term:
    """One irreducible LS space. The first of its `states` is the highest."""

    symbol: str
    index: int
    labels: str
    L: int
    S: Fraction
    parity: str
    states: tuple[State, ...] = field(repr=False)

    def to_sympy(self) -> list[sympy.Expr]:
        return [state.to_sympy() for state in self.states]


@dataclass(frozen=True, kw_only=True)
class Level:
    """One J level. `g` is `None` for J = 0, and `ground` marks Hund's ground level."""

    symbol: str
    index: int
    labels: str
    J: Fraction
    g: Fraction | None
    ground: bool


def _check(**arguments: tuple[object, Any]) -> None:
    for name, (value, literal) in arguments.items():
        if value not in get_args(literal):
            allowed = " or ".join(map(repr, get_args(literal)))
            raise InputError(f"{name} must be {allowed}, not {value!r}")


def _state(state: decomposition.State, lsj: bool) -> State:
    determinants, squares, norm = state.squares()
    names = determinant_names(state.part.configuration.active)
    roots = {
        names[key]: SignedRoot(Fraction(p, norm))
        for key, p in zip(determinants, squares, strict=True)
    }
    first, second = state.doubled
    if lsj:
        return State(J=half(first), MJ=half(second), coefficients=roots)
    return State(ML=first // 2, MS=half(second), coefficients=roots)


def decompose(
    configuration: str,
    *,
    term: str | Iterable[str] = (),
    states: States = "highest",
    coupling: Coupling = "LS",
    convention: Convention = "standard",
    method: Method = "kernel",
    force: bool = False,
) -> list[Term]:
    """The terms of a configuration and their states, in row order.

    >>> [term] = decompose("f2", term="3F")
    >>> term.states[0].coefficients
    {'f3+ f0+': -sqrt(1/3), 'f2+ f1+': sqrt(2/3)}
    """
    _check(
        states=(states, States),
        coupling=(coupling, Coupling),
        convention=(convention, Convention),
        method=(method, Method),
    )
    settings = decomposition.Settings(convention, method, states == "all", coupling == "LSJ")
    texts = [term] if isinstance(term, str) else term
    choices = [parse_term(text, convention, settings.lsj) for text in texts]
    job = decomposition.Decomposition(
        [parse_configuration(configuration)], settings, choices, force
    )
    return [
        Term(
            symbol=part.term.symbol(convention),
            index=repeat,
            labels=labels_text(labels, convention),
            L=part.term.L,
            S=half(part.term.two_s),
            parity=part.configuration.parity,
            states=tuple(_state(state, settings.lsj) for state in own),
        )
        for part in job.parts
        for (repeat, labels), own in groupby(job.states(part), lambda s: (s.repeat, s.labels))
    ]


def _counts(configuration: str, force: bool) -> Multiplicities:
    parsed = parse_configuration(configuration)
    if not force:
        limits.check_counting([parsed])
    return counts_of(parsed)


def terms(
    configuration: str, *, convention: Convention = "standard", force: bool = False
) -> dict[str, int]:
    """How often each term occurs.

    >>> terms("p3")
    {'2D': 1, '2P': 1, '4S': 1}
    """
    _check(convention=(convention, Convention))
    return {
        term.symbol(convention): count
        for term, count in _counts(configuration, force).terms.items()
    }


def multiplicities(configuration: str, *, force: bool = False) -> dict[tuple[int, Fraction], int]:
    """The number of determinants with each (ML, MS) that has any.

    >>> multiplicities("p2")[0, 0]
    3
    """
    cells = _counts(configuration, force).non_empty()
    return {(ml, half(two_ms)): count for ml, two_ms, count in cells}


def levels(
    configuration: str, *, convention: Convention = "standard", force: bool = False
) -> list[Level]:
    """Every J level, in row order and then by J.

    >>> [(level.symbol, str(level.J)) for level in levels("4f3") if level.ground]
    [('4I', '9/2')]
    """
    _check(convention=(convention, Convention))
    parsed = parse_configuration(configuration)
    if not force:
        fine_structure.check_levels([parsed])
    return [
        Level(
            symbol=part.term.symbol(convention),
            index=repeat,
            labels=labels_text(labels, convention),
            J=half(two_j),
            g=g,
            ground=ground,
        )
        for part, repeat, labels, two_j, g, ground in fine_structure.levels(parsed, convention)
    ]


def energies(
    configuration: str,
    *,
    parameters: Scheme = "slater",
    convention: Convention = "standard",
    force: bool = False,
) -> dict[str, sympy.Matrix]:
    """Each term's Coulomb matrix. Its symbols are named as the `integral` column names them.

    >>> energies("d2", parameters="racah")["3F"]
    Matrix([[A(d,d) - 8*B(d,d)]])
    """
    import sympy

    _check(parameters=(parameters, Scheme), convention=(convention, Convention))
    job = coulomb.energies_job([parse_configuration(configuration)], convention, parameters, force)
    matrices = {}
    for part in job.parts:
        matrix = matrices[part.term.symbol(convention)] = sympy.zeros(part.repeats)
        for _, i, j, _, formula in coulomb.elements(job, part, parameters):
            summands = (
                root.to_sympy() * sympy.Symbol(str(parameter)) for parameter, root in formula
            )
            matrix[i - 1, j - 1] = matrix[j - 1, i - 1] = sympy.Add(*summands)
    return matrices


def cfp(
    configuration: str, *, convention: Convention = "standard", force: bool = False
) -> dict[tuple[str, int], dict[tuple[str, int], SignedRoot]]:
    """The non-zero coefficients of fractional parentage, by (term, index) and then by parent.

    >>> cfp("p3")["2D", 1]
    {('1D', 1): sqrt(1/2), ('3P', 1): -sqrt(1/2)}
    """
    _check(convention=(convention, Convention))
    job = parentage.parentage_job([parse_configuration(configuration)], convention, force)
    table: dict[tuple[str, int], dict[tuple[str, int], SignedRoot]] = {}
    for part in job.parts:
        for _, repeat, parent, parent_repeat, coefficient in parentage.parentages(job, part):
            row = table.setdefault((part.term.symbol(convention), repeat), {})
            row[parent.term.symbol(convention), parent_repeat] = coefficient
    return table
