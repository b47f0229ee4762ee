"""Judd's three-electron operators t_i of the f shell: B. R. Judd, Phys. Rev. 141, 4 (1966)."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import prod
from typing import TYPE_CHECKING, ClassVar

from flint import fmpq, fmpq_mat

from irredls.basis.basis import Basis
from irredls.data.judd import INDICES, SHARES
from irredls.operators.reduced import UnitTensor
from irredls.operators.tensor import Letter, Parameter, ParameterSet, Scalar
from irredls.planning.selection import Part
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.root import SignedRoot

if TYPE_CHECKING:
    from irredls.operators.products import Kernel


class ThreeBody(Scalar):
    letters: ClassVar = {"T": Letter(INDICES)}

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        first, *others = configuration.active
        applies = not others and first.has_racah_labels and 3 <= first.electrons <= 12
        return [Parameter("T", i, (first.shell,)) for i in INDICES] if applies else []

    def has_effect(self, configuration: Configuration, parameter: Parameter) -> bool:
        """For two holes only t₂ is left."""
        return parameter.k == 2 or configuration.filling[parameter.shells[0]] < 12

    def unit(self, parameter: Parameter) -> SignedRoot:
        return _kernel(parameter.k, 0, 0).unit

    def matrices(
        self, basis: Basis, part: Part, wanted: Sequence[Parameter]
    ) -> dict[Parameter, fmpq_mat]:
        from irredls.operators.products import overlaps

        found = overlaps(basis, part, part, _kernel, [parameter.k for parameter in wanted])
        norms = basis.highest_states(part).norms
        matrices = (fmpq_mat([list(map(fmpq, row, norms)) for row in rows]) for rows in found)
        return dict(zip(wanted, matrices, strict=True))


@cache
def _kernel(index: int, p: int, q: int) -> Kernel:
    """t_i = Σ share · V(a, b, c) over the ranks in each distinct order.

    V(a, b, c) = √((2a+1)(2b+1)(2c+1)) Σ (a b c; x y z) uᵃ_x(1) uᵇ_y(2) uᶜ_z(3).
    """
    from irredls.operators.products import Product, combined, kernel_of

    addends = []
    for digits, *shares in map(str.split, SHARES.strip().splitlines()):
        ranks = list(map(int, digits))
        share = Fraction(shares[INDICES.index(index)]) * prod(2 * k + 1 for k in ranks)
        of_ranks = kernel_of(3, Product(tuple(UnitTensor(0, k) for k in ranks)), p, q)
        addends.append((SignedRoot(share) * len(set(permutations(ranks))), of_ranks))
    return combined(addends)
