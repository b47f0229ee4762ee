"""The exact matrix of Σ ζ l·s between the levels of a configuration."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from math import sqrt
from typing import TYPE_CHECKING, ClassVar

from irredls.basis.basis import Basis
from irredls.engine.genealogy import genealogies
from irredls.engine.wigner import Square, on_first, on_second
from irredls.operators.reduced import V11, reduced_elements
from irredls.operators.tensor import (
    Letter,
    Parameter,
    ParameterSet,
    Quantity,
    Ranks,
    Reduced,
    Tensor,
)
from irredls.planning.selection import Part, Repeat, repeats_of
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.errors import InputError, Remark
from irredls.vocabulary.labels import Step
from irredls.vocabulary.term import Convention, TermSymbol

if TYPE_CHECKING:
    from irredls.operators.coupled import Coupled, Sparse


class SpinOrbit(Tensor):
    """Its reduced matrix is √(l(l+1)(2l+1)) V¹¹ of one subshell."""

    letters: ClassVar = {"zeta": Letter(aliases=("ζ", "xi", "ξ")), "lambda": Letter(aliases=("λ",))}
    is_optional = False

    def ranks(self, parameter: Parameter) -> Ranks:
        return Ranks(1, 1, 0)

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        """An s electron has no spin–orbit energy, and nor has a closed subshell."""
        return [
            Parameter("zeta", None, (subshell.shell,))
            for subshell in configuration.active
            if subshell.l and subshell.is_open
        ]

    def alternatives(self, configuration: Configuration, k: int | None) -> list[Parameter]:
        return [
            parameter._replace(letter="lambda")
            for parameter in self.parameters(configuration, "slater")
        ]

    def shares(
        self, configuration: Configuration, parameter: Parameter
    ) -> Mapping[Parameter, Fraction | float]:
        """ζ = ±2Sλ of Hund's term, with the minus beyond half filling."""
        subshell, factor = configuration.subshell(parameter.shells[0]), 1
        if parameter.letter == "lambda":
            if 2 * subshell.electrons == subshell.capacity:
                raise InputError(
                    f"Hund's term of {subshell} has L = 0, and so no lambda; give zeta"
                )
            factor = (
                subshell.unpaired if subshell.unpaired == subshell.electrons else -subshell.unpaired
            )
        return {parameter._replace(letter="zeta"): Fraction(factor)}

    def review(
        self, configuration: Configuration, values: Mapping[Parameter, Quantity]
    ) -> list[str]:
        notes = super().review(configuration, values)
        for parameter, value in values.items():
            [(zeta, factor)] = self.shares(configuration, parameter).items()
            if parameter != zeta:
                notes.append(Remark(f"lambda is that of Hund's term: {zeta} = {factor} lambda."))
            if (value * factor).real < 0:
                other = (
                    "if it is lambda, give lambda"
                    if parameter == zeta
                    else "check the sign of lambda"
                )
                notes.append(f"{zeta} is negative, which turns the levels over; {other}.")
        return notes

    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        return _elements(repeats_of(parts), wanted, basis.convention)

    def approximate(
        self, coupled: "Coupled", wanted: Sequence[Parameter], from_average: bool
    ) -> "dict[Parameter, Sparse]":
        return {
            zeta: coupled.tensor(shell, V11).times(
                sqrt(shell.l * (shell.l + 1) * (2 * shell.l + 1))
            )
            for zeta in wanted
            for shell in zeta.shells
        }


@lru_cache(maxsize=1 << 12)
def _within(
    subshell: Subshell, convention: Convention, bra: TermSymbol, ket: TermSymbol
) -> dict[tuple[int, int], Square]:
    size = subshell.l * (subshell.l + 1) * (2 * subshell.l + 1)
    found = reduced_elements(subshell, convention, V11, bra, ket)
    return {(i, j): (size * p, q) for i, j, (p, q) in found}


@lru_cache(maxsize=1 << 16)
def _outwards(
    inner: TermSymbol,
    inner_ket: TermSymbol,
    other: TermSymbol,
    total: TermSymbol,
    total_ket: TermSymbol,
    is_left: bool,
) -> Square:
    """The factor by which a vector operator's element changes when another run is coupled on."""
    p = q = 1
    momenta = ((2 * term.L, term.two_s) for term in (inner, inner_ket, other, total, total_ket))
    for a, a_ket, b, c, c_ket in zip(*momenta, strict=True):
        above, below = (
            on_first(a, b, c, a_ket, c_ket, 2) if is_left else on_second(b, a, c, a_ket, c_ket, 2)
        )
        p, q = p * above, q * below
    return p, q


def _elements(
    repeats: Sequence[Repeat], zetas: Sequence[Parameter], convention: Convention
) -> Iterator[Reduced]:
    """The non-zero elements with i ≤ j. Each subshell's own are carried up the coupling tree."""
    tree = repeats[0].part.tree
    ways = {
        part: list(genealogies(tree, part.term)) for part in {repeat.part for repeat in repeats}
    }
    steps = [ways[part][number - 1].steps for part, number in repeats]
    nodes = list(tree.postorder())
    for zeta in zetas:
        shell = [subshell.shell for subshell in tree.subshells].index(zeta.shells[0])
        path = [place for place, node in enumerate(nodes) if shell in node.shells]
        # For each run on the way up: its place, that of its other branch, and the side of ours.
        joints = []
        for place in path[1:]:
            left, right = nodes[place].branches
            is_left = shell in left.shells
            joints.append((place, nodes.index(right if is_left else left), is_left))
        # The operator leaves every run without its subshell as it is.
        groups: dict[tuple[object, ...], dict[TermSymbol, list[int]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for i, genealogy in enumerate(steps):
            spectators = tuple(
                step[1:3] for place, step in enumerate(genealogy) if place not in path
            )
            groups[spectators][genealogy[path[0]].term].append(i)
        for group in groups.values():
            for bra, ket in ((a, b) for a in group for b in group if V11.connects(a, b)):
                within = _within(tree.subshells[shell], convention, bra, ket)
                for i, j in ((i, j) for i in group[bra] for j in group[ket] if i <= j):
                    square = within.get((steps[i][path[0]].repeat, steps[j][path[0]].repeat))
                    if (
                        square
                        and (square := _carried(square, steps[i], steps[j], path[0], joints))[0]
                    ):
                        yield i, j, zeta, square


def _carried(
    square: Square,
    bra: Sequence[Step],
    ket: Sequence[Step],
    inner: int,
    joints: Sequence[tuple[int, int, bool]],
) -> Square:
    p, q = square
    for place, other, is_left in joints:
        terms = bra[inner].term, ket[inner].term, bra[other].term, bra[place].term, ket[place].term
        above, below = _outwards(*terms, is_left)
        p, q, inner = p * above, q * below, place
    return p, q
