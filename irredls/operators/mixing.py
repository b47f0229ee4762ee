"""The Coulomb interaction between configurations, and their mean energies."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import ClassVar

from flint import fmpq, fmpq_mat

from irredls.basis.basis import Basis
from irredls.basis.joint import joint_shells, moves
from irredls.engine.rows import identity
from irredls.engine.wigner import Square, product_of, sum_of
from irredls.operators.integrals import radial_integral
from irredls.operators.tensor import (
    Between,
    Letter,
    Parameter,
    ParameterSet,
    Reduced,
    Scalar,
    Tensor,
)
from irredls.planning.selection import Part, first_places, repeats_of, whole
from irredls.vocabulary.configuration import Configuration, Shell
from irredls.vocabulary.term import Convention, TermSymbol

_Elements = dict[tuple[int, int], Square]  # by the places of the bra and of the ket


class MeanEnergy(Scalar):
    """Eav, the same for every state of a configuration."""

    letters: ClassVar = {"Eav": Letter(aliases=("E_av", "Eavg"), most_subshells=0)}

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        """It moves no level of a configuration that stands alone."""
        return []

    def matrices(
        self, basis: Basis, part: Part, wanted: Sequence[Parameter]
    ) -> dict[Parameter, fmpq_mat]:
        return {parameter: identity(part.repeats) for parameter in wanted}

    def average(self, configuration: Configuration, parameter: Parameter) -> fmpq:
        """The other operators are taken less their means, and this one stands for those."""
        return fmpq(0)

    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        places = range(len(repeats_of(parts)))
        return ((place, place, parameter, (1, 1)) for parameter in wanted for place in places)


MEAN_ENERGY = Parameter("Eav", None, ())


def integrals_between(bra: Configuration, ket: Configuration) -> list[Parameter]:
    """The Rᵏ that can join two configurations: two electrons move, or one beside another.

    A closed subshell is a spherical field. It keeps l, and Brillouin's theorem takes the rest.
    """
    gained, lost = moves(bra, ket)
    if len(gained) not in (1, 2) or bra.parity != ket.parity:
        return []
    fours = [(*gained, *lost)]
    if len(gained) == 1:
        staying = Counter(bra.filling) & Counter(ket.filling)
        fours = [(gained[0], s, lost[0], s) for s in joint_shells(bra, ket) if staying[s]]
    found = []
    for a, b, first, second in fours:
        for c, d in (first, second), (second, first):
            for k in range(max(abs(a.l - c.l), abs(b.l - d.l)), min(a.l + c.l, b.l + d.l) + 1, 2):
                is_plain_move = len(gained) == 1 and k == 0 and (a == c or b == d)
                if (k + a.l + c.l) % 2 == 0 and not is_plain_move:
                    found.append(radial_integral(k, a, b, c, d)._replace(at=(bra, ket)))
    return list(dict.fromkeys(found))


class Mixing(Tensor):
    """H = Σ I(a,b) a†b + Σ 1/r₁₂ among configurations, with a matrix for each radial integral."""

    letters: ClassVar = {"I": Letter(), "R": Letter(range(999), most_subshells=4)}

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        return []

    def is_scaled(self, parameter: Parameter) -> bool:
        return parameter.letter == "R"

    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        raise TypeError("within one configuration the integrals are Fᵏ and Gᵏ")

    def every_element(
        self,
        configurations: Sequence[Configuration],
        term: TermSymbol,
        joint: Sequence[Shell],
        convention: Convention,
        only_between: bool = False,
    ) -> Iterator[Reduced]:
        """Among the repeats of a term in some configurations, for one set of radial functions."""
        from irredls.operators.ci_matrix import CIMatrix, embedded_states

        states = [embedded_states(member, term, joint, convention) for member in configurations]
        return CIMatrix(states, joint, only_between).exact()

    def between(
        self, parameter: Parameter, bras: Basis, kets: Basis, pairs: Sequence[tuple[Part, Part]]
    ) -> Iterator[Between]:
        """Less its share in the plain move of an electron, if there is one."""
        sides = bras.parts[0].configuration, kets.parts[0].configuration
        elements = _between(*sides, bras.convention).get(parameter._replace(at=()), {})
        return ((row, column, square) for (row, column), square in elements.items())


@lru_cache(maxsize=64)
def _between(
    bra: Configuration, ket: Configuration, convention: Convention
) -> dict[Parameter, _Elements]:
    rows, columns = (
        first_places(whole(bra)),
        {p.term: at for p, at in first_places(whole(ket)).items()},
    )
    found: dict[Parameter, _Elements] = defaultdict(dict)
    for part in (part for part in rows if part.term in columns):
        for i, j, integral, square in Mixing().every_element(
            (bra, ket), part.term, joint_shells(bra, ket), convention, only_between=True
        ):
            found[integral][rows[part] + i, columns[part.term] + j - part.repeats] = square
    dimensions = [repeat.part.term.dimension for repeat in repeats_of(whole(bra))]
    for move in [found.pop(integral) for integral in list(found) if integral.letter == "I"]:
        found = {key: _orthogonal(matrix, move, dimensions) for key, matrix in found.items()}
    return found


def _orthogonal(matrix: _Elements, move: _Elements, dimensions: Sequence[int]) -> _Elements:
    """M − I tr(M†I)/tr(I†I), where I is Σ a†b and the traces run over all states.

    That is Brillouin's theorem for the average of a configuration, as Cowan applies it.
    """
    overlap = sum_of(
        [
            product_of(matrix[place], square, (dimensions[place[0]] ** 2, 1))
            for place, square in move.items()
            if place in matrix
        ]
    )
    norm = sum(Fraction(abs(p), q) * dimensions[row] for (row, _), (p, q) in move.items())
    factor = product_of(overlap, (-(norm.denominator**2), norm.numerator**2))
    sums = {
        place: sum_of([matrix.get(place, (0, 1)), product_of(factor, move.get(place, (0, 1)))])
        for place in sorted(matrix.keys() | move.keys())
    }
    return {place: square for place, square in sums.items() if square[0]}


def can_join(integral: Parameter) -> bool:
    """Whether an integral between two configurations has any element."""
    bra, ket = integral.at
    return bool(_between(bra, ket, "standard").get(integral._replace(at=())))
