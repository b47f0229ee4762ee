"""States, terms and levels.

Their fields are as released. What else they know is kept beside the fields, so that it changes
neither their constructors nor their equality.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import starmap
from math import comb
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from irredls.api.kets import MAX_DETERMINANTS, Kets, NamedOrbital
from irredls.api.results import Printable
from irredls.output.formats import Page
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.labels import Labels, Seniority
from irredls.vocabulary.numbers import half
from irredls.vocabulary.root import SignedRoot

if TYPE_CHECKING:
    import numpy
    import sympy
    from numpy.typing import NDArray

Object = TypeVar("Object")


def knowing(made: Object, **facts: object) -> Object:
    """Give a frozen object its private facts."""
    if "labels" in facts:
        facts["labels"] = _plain_labels(cast(Labels, facts["labels"]))
    vars(made).update({f"_{name}": fact for name, fact in facts.items()})
    return made


class ParentTerm(NamedTuple):
    """The momenta of a run of subshells: L and S, or in jj coupling J."""

    subshells: tuple[str, ...]
    repeat: int
    L: int | None = None
    S: Fraction | None = None
    J: Fraction | None = None
    seniority: int | None = None


def _plain_labels(labels: Labels) -> dict[str, Any]:
    """In Python's own types, which any release can unpickle."""
    if isinstance(labels, Seniority):
        return {"seniority": labels.v, "W": labels.W or None, "U": labels.U or None}
    parents = []
    for node, term, repeat, _, seniority, _ in labels.shown_steps if labels else ():
        subshells = tuple(map(str, node.subshells))
        if node.relativistic:
            parent = ParentTerm(subshells, repeat, J=half(term.two_s), seniority=seniority)
        else:
            parent = ParentTerm(subshells, repeat, term.L, half(term.two_s))
        parents.append(tuple(parent))
    return {"parents": parents}


class Labelled:
    """The parts of `labels`. Those that do not apply are `None` or empty."""

    def _label(self, name: str) -> Any:
        return vars(self).get("_labels", {}).get(name)

    @property
    def seniority(self) -> int | None:
        return cast(int | None, self._label("seniority"))

    @property
    def W(self) -> tuple[int, ...] | None:
        return cast(tuple[int, ...] | None, self._label("W"))

    @property
    def U(self) -> tuple[int, ...] | None:
        return cast(tuple[int, ...] | None, self._label("U"))

    @property
    def parents(self) -> tuple[ParentTerm, ...]:
        return tuple(starmap(ParentTerm, self._label("parents") or ()))


class _Expanded:
    _kets: Kets | None = None

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds plain data under public names, so that later releases can load it."""
        state = dict(vars(self))
        if self._kets:
            state["_kets"] = list(map(tuple, self._kets.subshells)), self._kets.relativistic
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if saved := state.get("_kets"):
            vars(self)["_kets"] = Kets(tuple(starmap(Subshell, saved[0])), saved[1])


@dataclass(frozen=True, kw_only=True)
class State(_Expanded):
    """A normalised state. It has ML and MS under LS coupling, and otherwise J and MJ."""

    __module__ = "irredls"

    ML: int | None = None
    MS: Fraction | None = None
    J: Fraction | None = None
    MJ: Fraction | None = None
    coefficients: dict[str, SignedRoot]

    def _basis(self) -> Kets:
        if self._kets is None:
            raise InputError("only a state from irredls.decompose knows its spin-orbitals")
        return self._kets

    @property
    def determinants(self) -> list[tuple[NamedOrbital, ...]]:
        """The spin-orbitals of each key of `coefficients`, in the same order."""
        orbitals = self._basis().orbitals
        return [tuple(orbitals[number] for number in numbers) for numbers in self.occupations()]

    def occupations(self) -> dict[tuple[int, ...], SignedRoot]:
        """The coefficients by spin-orbital numbers, which count from 0.

        Even ones are spin up. With real orbitals the first half is, as in their determinants.
        """
        return {self._basis().occupied(name): root for name, root in self.coefficients.items()}

    def to_numpy(self) -> NDArray[numpy.float64]:
        """The state as floats, one for each of `irredls.determinants(configuration)`."""
        import numpy

        kets = self._basis()
        if kets.dimension > MAX_DETERMINANTS:
            raise InputError(f"a vector of {kets.dimension:,} is too long; use occupations()")
        vector = numpy.zeros(kets.dimension)
        for name, root in self.coefficients.items():
            vector[kets.position(name)] = float(root)
        return vector

    @property
    def nelec(self) -> tuple[int, int]:
        """Its numbers of spin-up and spin-down electrons in the open subshells."""
        if self.MS is None:
            raise InputError("only a state in LS coupling has a number of electrons of each spin")
        electrons = sum(subshell.electrons for subshell in self._basis().subshells)
        up = int(Fraction(electrons, 2) + self.MS)
        return up, electrons - up

    @property
    def irrep(self) -> str | None:
        """Its representation of D₂h, if its orbitals are real."""
        return cast(str | None, vars(self).get("_irrep"))

    def to_pyscf(self) -> NDArray[numpy.float64]:
        """The array of PySCF's FCI solvers, over the real orbitals of the open subshells.

        Rows are the strings of spin up and columns those of spin down, for `nelec` electrons.
        """
        import numpy

        if not (kets := self._basis()).is_real:
            raise InputError("PySCF's orbitals are real; pass orbitals='real' to decompose")
        count, (ups, downs) = len(kets.orbitals) // 2, self.nelec
        if comb(count, ups) * comb(count, downs) > MAX_DETERMINANTS:
            raise InputError("the array would be too large; use occupations()")
        array = numpy.zeros((comb(count, ups), comb(count, downs)))
        for numbers, root in self.occupations().items():
            # A string's address is its rank in the combinatorial number system.
            row, column = (
                sum(comb(number % count, k) for k, number in enumerate(string, start=1))
                for string in (numbers[:ups], numbers[ups:])
            )
            array[row, column] = float(root)
        return array

    def overlap(self, other: State) -> SignedRoot:
        """The exact scalar product with a state in the same determinants."""
        if not isinstance(other, State):
            raise InputError(f"overlap takes a State, not a {type(other).__name__}")
        if (kept := self._kets) and (others := other._kets):
            fillings = [sorted(s[:2] for s in kets.subshells) for kets in (kept, others)]
            spelled_alike = (kept.subshells, kept.relativistic) == (
                others.subshells,
                others.relativistic,
            )
            if fillings[0] == fillings[1] and not spelled_alike:
                raise InputError(
                    "the two states are not in the same determinants; for LS and jj, use recouple"
                )
        theirs = other.coefficients
        products = (
            root * theirs[name] for name, root in self.coefficients.items() if name in theirs
        )
        total: SignedRoot = sum(products, SignedRoot(Fraction(0)))
        return total

    def to_sympy(self) -> sympy.Expr:
        """The sum of each coefficient times `Ket(Symbol(determinant))`."""
        import sympy
        from sympy.physics.quantum import Ket

        items = self.coefficients.items()
        return sympy.Add(*(root.to_sympy() * Ket(sympy.Symbol(name)) for name, root in items))

    def __str__(self) -> str:
        return " ".join(
            f"{'-' if root.sign < 0 else '+'} {abs(root)} |{name}>"
            for name, root in self.coefficients.items()
        ).removeprefix("+ ")


class WithStates(Printable, Labelled):
    states: tuple[State, ...]

    def to_sympy(self) -> list[sympy.Expr]:
        return [state.to_sympy() for state in self.states]

    def __str__(self) -> str:
        return self._text("table", Page()).rstrip() if self._source else repr(self)


@dataclass(frozen=True, kw_only=True)
class Term(WithStates):
    """One irreducible LS space. The first of its `states` is the highest."""

    __module__ = "irredls"

    symbol: str
    index: int
    labels: str
    L: int
    S: Fraction
    parity: str
    states: tuple[State, ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class JJLevel(WithStates):
    """One level in jj coupling. The first of its `states` has MJ = J."""

    __module__ = "irredls"

    subshells: str
    index: int
    labels: str
    J: Fraction
    parity: str
    states: tuple[State, ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class PairLevel(WithStates):
    """One level in jK, LK or J1J2 coupling. The first of its `states` has MJ = J."""

    __module__ = "irredls"

    symbol: str
    index: int
    labels: str
    J: Fraction
    parity: str
    states: tuple[State, ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Level(Labelled):
    """One J level. `g` is `None` for J = 0, and `ground` marks Hund's ground level."""

    __module__ = "irredls"

    symbol: str
    index: int
    labels: str
    J: Fraction
    g: Fraction | None
    ground: bool
