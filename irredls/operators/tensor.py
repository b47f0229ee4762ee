"""What a tensor must tell, and the one projection that takes any of them to levels."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple

from flint import fmpq, fmpq_mat

from irredls.basis.basis import Basis
from irredls.engine.counting import counts_of
from irredls.engine.rows import identity, trace
from irredls.engine.wigner import Square, on_first, on_second, phase, six_j
from irredls.planning.selection import Part, whole
from irredls.vocabulary.configuration import Configuration, Shell
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import TermSymbol

if TYPE_CHECKING:
    from irredls.operators.coupled import Coupled, Sparse

ParameterSet = Literal["slater", "condon-shortley", "racah"]
Quantity = Fraction | complex


class Parameter(NamedTuple):
    """What multiplies an operator: F² is ("F", 2), F₂ is that `reduced`, and B is ("B", None)."""

    letter: str
    k: int | None
    shells: tuple[Shell, ...]
    reduced: bool = False
    q: int | None = None  # of a crystal field's B^k_q
    spin_spin: bool = False  # the part of M^k that is left out unless it is asked for
    # Among several configurations: the one that it acts in, or the two that it joins.
    at: tuple[Configuration, ...] = ()

    @property
    def short_name(self) -> str:
        if self.q is not None:
            return f"B{self.k},{self.q}" if (self.k or 0) > 9 else f"B{self.k}{self.q}"
        return f"{self.letter}{'_' if self.reduced else ''}{'' if self.k is None else self.k}"

    @property
    def without_q(self) -> "Parameter":
        """The components of one rank of a field share one reduced matrix, which goes by this."""
        return self._replace(q=0) if self.q else self

    def where(self, name: Callable[[str], str] = str, space: str = " ") -> str:
        """Its subshells, as "4f,5d" or "3s 3p,3p 3d"."""
        names = [name(shell.name) for shell in self.shells]
        return ",".join(map(space.join, (names[:2], names[2:])) if names[2:] else names)

    def __str__(self) -> str:
        return f"{self.short_name}({self.where()})"


class Letter(NamedTuple):
    """How the parameters with one letter are named."""

    ks: Collection[int] = ()  # the numbers that may follow it
    aliases: tuple[str, ...] = ()
    most_subshells: int = 2
    unit: str | None = None  # the one that its values always have, unless they are energies
    is_typed: bool = True  # whether a user can name it so


class Ranks(NamedTuple):
    """Of a tensor: in spin, in orbit, and in both together. With a total it is a field."""

    spin: int = 0
    orbit: int = 0
    total: int = 0


# A reduced element on or above the diagonal, by the places of its multiplets in `repeats_of`.
Reduced = tuple[int, int, Parameter, Square]


# The same between two bases: the places of the bra and of the ket, each among its own.
Between = tuple[int, int, Square]


class Tensor(ABC):
    """A tensor: a part of the Hamiltonian, or a multipole. Each has a row in `TENSORS`."""

    letters: ClassVar[dict[str, Letter]]
    is_optional = True  # whether its parameters are 0, and its matrices left out, unless asked for
    is_time_even = True  # If not, it splits Kramers pairs.

    def ranks(self, parameter: Parameter) -> Ranks:
        return Ranks()

    @abstractmethod
    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]: ...

    def alternatives(self, configuration: Configuration, k: int | None) -> list[Parameter]:
        """What may be given in place of its `parameters`, by a name with this k."""
        return []

    def shares(
        self, configuration: Configuration, parameter: Parameter
    ) -> Mapping[Parameter, Fraction | complex]:
        """What one unit of a parameter adds to those that have matrices."""
        return {parameter: Fraction(1)}

    def ties(self, parameter: Parameter) -> dict[Parameter, Fraction]:
        """The parameters that follow this one in a ratio, unless they are set."""
        return {}

    def is_scaled(self, parameter: Parameter) -> bool:
        """Whether `--scale` multiplies it."""
        return False

    def has_effect(self, configuration: Configuration, parameter: Parameter) -> bool:
        """Whether it moves some levels against others."""
        return True

    def review(
        self, configuration: Configuration, values: Mapping[Parameter, Quantity]
    ) -> list[str]:
        """Notes on the values of its parameters. Those that cannot be are refused."""
        for parameter, value in values.items():
            if value.imag:
                raise InputError(f"{parameter.short_name} must be real")
        return []

    def missing(
        self, configuration: Configuration, family: ParameterSet, given: Collection[Parameter]
    ) -> list[Parameter]:
        covered = {part for parameter in given for part in self.shares(configuration, parameter)}
        needed = [] if self.is_optional else self.parameters(configuration, family)
        return [parameter for parameter in needed if parameter not in covered]

    @abstractmethod
    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        """Between the chosen multiplets of one configuration, reduced in what has a rank."""

    def between(
        self, parameter: Parameter, bras: Basis, kets: Basis, pairs: Sequence[tuple[Part, Part]]
    ) -> Iterator[Between]:
        """For these pairs of terms of two whole configurations, which may be the same one."""
        raise TypeError(f"{parameter.short_name} joins no two configurations")

    def approximate(
        self, coupled: "Coupled", wanted: Sequence[Parameter], from_average: bool
    ) -> "dict[Parameter, Sparse] | None":
        """Both triangles as floats, if there is a quicker way to those than `reduced`."""
        return None


class Scalar(Tensor):
    """An operator that commutes with L and S, and so has one matrix for each term."""

    @abstractmethod
    def matrices(
        self, basis: Basis, part: Part, wanted: Sequence[Parameter]
    ) -> dict[Parameter, fmpq_mat]:
        """The M with O·xᵢ = unit · Σ Mᵢⱼ xⱼ, on all of a term's `Basis.highest_states`."""

    def has_effect(self, configuration: Configuration, parameter: Parameter) -> bool:
        return counts_of(configuration).central > 1

    def unit(self, parameter: Parameter) -> SignedRoot:
        return SignedRoot(Fraction(1))

    def average(self, configuration: Configuration, parameter: Parameter) -> fmpq:
        """Over all states of the configuration, whatever its parents."""
        return _mean(self, configuration._replace(parents=()), parameter)

    def measured(
        self, basis: Basis, part: Part, wanted: Sequence[Parameter], from_average: bool
    ) -> dict[Parameter, fmpq_mat]:
        matrices = self.matrices(basis, part, wanted)
        for parameter in wanted if from_average else ():
            matrices[parameter] -= identity(part.repeats) * self.average(
                part.configuration, parameter
            )
        return matrices

    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        start = 0
        for part in parts:
            chosen = list(enumerate((index - 1 for index in part.chosen_indices), start))
            norms, start = basis.highest_states(part).norms, start + len(chosen)
            for parameter, matrix in self.measured(basis, part, wanted, from_average).items():
                p, q = self.unit(parameter).signed_square.as_integer_ratio()
                for position, (row, i) in enumerate(chosen):
                    for column, j in chosen[position:]:
                        if element := matrix[i, j]:
                            square = (
                                int(element.p * abs(element.p)) * p * norms[j],
                                int(element.q**2) * q * norms[i],
                            )
                            yield row, column, parameter, square


@lru_cache(maxsize=64)
def _mean(operator: Scalar, configuration: Configuration, parameter: Parameter) -> fmpq:
    basis = Basis(whole(configuration), "standard")
    traces = (
        trace(operator.matrices(basis, part, [parameter])[parameter]) * part.term.dimension
        for part in basis.parts
    )
    return sum(traces, fmpq(0)) / counts_of(configuration).dimension


def with_spin_spin(parameter: Parameter) -> list[Parameter]:
    if parameter.letter == "M":
        return [parameter, parameter._replace(spin_spin=True)]
    return [parameter]


def rational(value: Fraction | int) -> fmpq:
    return fmpq(value.numerator, value.denominator)


@lru_cache(maxsize=1 << 16)
def level_factor(ranks: Ranks, bra: TermSymbol, two_j: int, ket: TermSymbol, two_j2: int) -> Square:
    """An element between levels over that between their terms.

    For ranks (k, k, 0) it is (−1)^(L′+S+J) {L S J; S′ L′ k}: Edmonds, Angular Momentum in Quantum
    Mechanics, equation 7.1.6. For (0, k, k) and (k, 0, k) the result is still reduced in J.
    """
    if ranks.total and ranks.spin:
        return on_second(2 * bra.L, bra.two_s, two_j, ket.two_s, two_j2, 2 * ranks.total)
    if ranks.total:
        return on_first(2 * bra.L, bra.two_s, two_j, 2 * ket.L, two_j2, 2 * ranks.total)
    if not ranks.spin:
        return 1, 1
    p, q = six_j(2 * bra.L, bra.two_s, two_j, ket.two_s, 2 * ket.L, 2 * ranks.spin)
    return phase(ket.L + (bra.two_s + two_j) // 2) * p, q
