"""The magnetic interactions within one p, d or f subshell, which M^k and P^k multiply.

H. H. Marvin, Phys. Rev. 71, 102 (1947); B. R. Judd, H. M. Crosswhite and H. Crosswhite, Phys. Rev.
169, 130 (1968). Below, c_k = ⟨l‖Cᵏ‖l⟩, and sums run over ordered pairs of different electrons.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import accumulate, combinations_with_replacement
from typing import TYPE_CHECKING, ClassVar

from irredls.basis.basis import Basis
from irredls.engine.wigner import phase, root_of, six_j, spherical_reduced, wigner_eckart
from irredls.operators.reduced import UnitTensor
from irredls.operators.tensor import (
    Letter,
    Parameter,
    ParameterSet,
    Ranks,
    Reduced,
    Tensor,
)
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.root import SignedRoot
from irredls.vocabulary.term import TermSymbol, couple_to

if TYPE_CHECKING:
    from irredls.operators.products import Kernel

# A factor, and the tensors on the first and on the second electron.
_Addend = tuple[SignedRoot, UnitTensor, UnitTensor]

# For f electrons: the ratios with which Carnall, Goodman, Rajnak and Rana (1989) fitted.
_TIES = {("M", 0): {2: "0.56", 4: "0.38"}, ("P", 2): {4: "0.5", 6: "0.1"}}


class Magnetic(Tensor):
    letters: ClassVar = {"M": Letter((0, 2, 4)), "P": Letter((2, 4, 6))}

    def ranks(self, parameter: Parameter) -> Ranks:
        return Ranks(2, 2, 0) if parameter.spin_spin else Ranks(1, 1, 0)

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        first, *others = configuration.active
        if others or first.l > 3 or first.unpaired < 2:
            return []
        return [
            Parameter(name, k, (first.shell,))
            for name, letter in self.letters.items()
            for k in list(letter.ks)[: first.l]
        ]

    def ties(self, parameter: Parameter) -> dict[Parameter, Fraction]:
        ties = _TIES.get((parameter.letter, parameter.k or 0), {})
        is_f = parameter.shells[0].l == 3
        return {parameter._replace(k=k): Fraction(ratio) for k, ratio in ties.items() if is_f}

    def reduced(
        self, basis: Basis, parts: Sequence[Part], wanted: Sequence[Parameter], from_average: bool
    ) -> Iterator[Reduced]:
        """By the Wigner–Eckart theorem between highest-weight states."""
        from irredls.operators.products import overlaps

        starts = accumulate((part.chosen_count for part in parts), initial=0)
        chosen = [
            list(enumerate(part.chosen_indices, at))
            for part, at in zip(parts, starts, strict=False)
        ]
        terms = list(
            zip(parts, chosen, [basis.highest_states(part).norms for part in parts], strict=True)
        )
        for rank in sorted({self.ranks(parameter).spin for parameter in wanted}):
            of_rank = [parameter for parameter in wanted if self.ranks(parameter).spin == rank]
            for (bra, rows, norms), (ket, columns, norms2) in combinations_with_replacement(
                terms, 2
            ):
                if not couple_to(ket.term, TermSymbol(rank, 2 * rank), bra.term):
                    continue
                (L, two_s), (L2, two_s2) = bra.term, ket.term
                symbols = wigner_eckart(2 * L, 2 * L, 2 * rank, 2 * L2, 2 * L2)
                symbols *= wigner_eckart(two_s, two_s, 2 * rank, two_s2, two_s2)
                for of_matrix, matrix in zip(
                    of_rank, overlaps(basis, bra, ket, _kernel, of_rank), strict=True
                ):
                    unit = _kernel(of_matrix, (two_s - two_s2) // 2, L - L2).unit / symbols
                    p, q = unit.signed_square.as_integer_ratio()
                    yield from (
                        (
                            row,
                            column,
                            of_matrix,
                            (p * element * abs(element), q * norms[i - 1] * norms2[j - 1]),
                        )
                        for row, i in rows
                        for column, j in columns
                        if row <= column and (element := matrix[i - 1][j - 1])
                    )


def _root(square: int | Fraction) -> SignedRoot:
    return SignedRoot(Fraction(square))


def _spin_spin(l: int, k: int) -> list[_Addend]:
    """−4 c_k c_(k+2) √((k+1)(k+2)(2k+1)(2k+3)(2k+5)/5) Σ [s(1) s(2)]²·[uᵏ(1) uᵏ⁺²(2)]²."""
    size = _root(Fraction((k + 1) * (k + 2) * (2 * k + 1) * (2 * k + 3) * (2 * k + 5), 5))
    factor = size * spherical_reduced(k, l, l) * spherical_reduced(k + 2, l, l) * -4
    return [(factor, UnitTensor(1, k), UnitTensor(1, k + 2))]


def _spin_other_orbit(l: int, k: int) -> list[_Addend]:
    """−√((2k+3)/3) Σ c_a² √(z_a) Σ (s(1) + 2 s(2))·[uᵏ⁺¹(1) uᵃ(2)]¹ over a = k and k + 2."""
    sizes = {
        k: (k + 1) * (2 * k + 1) * (2 * l + k + 2) * (2 * l - k),
        k + 2: (k + 2) * (2 * k + 5) * (2 * l + k + 3) * (2 * l - k - 1),
    }
    return [
        (
            _root(Fraction(-(2 * k + 3) * z, 3)) * spherical_reduced(a, l, l).square * (1 + second),
            UnitTensor(1 - second, k + 1),
            UnitTensor(second, a),
        )
        for a, z in sizes.items()
        for second in (0, 1)
    ]


def _correlated(l: int, k: int) -> list[_Addend]:
    """−(c_k²/6) Σ {s(1)·l(1), uᵏ(1)·uᵏ(2)}, the electrostatically correlated spin–orbit operator.

    Recoupled, the anticommutator is 2 √(l(l+1)(2l+1)/3) Σ (−1)^t (2t+1) {1 k t; l l l}
    s(1)·[uᵗ(1) uᵏ(2)]¹ over t = k ± 1.
    """
    size = _root(Fraction(l * (l + 1) * (2 * l + 1), 3)) * (spherical_reduced(k, l, l).square / -3)
    return [
        (size * symbol * (phase(t) * (2 * t + 1)), UnitTensor(1, t), UnitTensor(0, k))
        for t in (k - 1, k + 1)
        if (symbol := root_of(six_j(2, 2 * k, 2 * t, 2 * l, 2 * l, 2 * l)))
    ]


def _summed(l: int, addends: Sequence[_Addend], rank: int, p: int, q: int) -> Kernel:
    from irredls.operators.products import Product, combined, kernel_of

    return combined(
        [(factor, kernel_of(l, Product((a, b), rank), p, q)) for factor, a, b in addends]
    )


@cache
def _without_spin_orbit(l: int, letter: str, k: int) -> list[_Addend]:
    """Less the part that looks like Z = Σ s·l, which is tr(operator·Z)/tr(Z²) of it over l²."""
    from irredls.operators.products import trace_of_product

    bare = (_spin_other_orbit if letter == "M" else _correlated)(l, k)
    tensors = UnitTensor(1, 1), UnitTensor(0, 0)
    whole, z = (_summed(l, operator, 1, 0, 0) for operator in (bare, [(_root(1), *tensors)]))
    return [*bare, (-trace_of_product(whole, z) / trace_of_product(z, z), *tensors)]


@lru_cache(maxsize=1024)
def _kernel(parameter: Parameter, p: int, q: int) -> Kernel:
    l, k = parameter.shells[0].l, parameter.k or 0
    if parameter.spin_spin:
        return _summed(l, _spin_spin(l, k), 2, p, q)
    return _summed(l, _without_spin_orbit(l, parameter.letter, k), 1, p, q)
