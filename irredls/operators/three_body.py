"""Judd's three-electron operators t_i of the f shell: B. R. Judd, Phys. Rev. 141, 4 (1966)."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import prod
from typing import TYPE_CHECKING, ClassVar

from flint import fmpq, fmpq_mat

from irredls.operators.operator import Letter, Parameter, ParameterSet, Scalar
from irredls.operators.reduced import Tensor
from irredls.planning.selection import Part
from irredls.states.basis import Basis
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.root import SignedRoot

if TYPE_CHECKING:
    from irredls.operators.products import Kernel

_INDICES = (2, 3, 4, 6, 7, 8)

# Judd's coefficients: the three ranks, then the signed square of their share in each t_i.
_SHARES = """
222 605/5292 32761/889056 3575/889056 -1573/8232 264407/823200 21879/274400
224 -6760/43659 33/1372 -325/37044 -15028/305613 28717/2778300 -37349/926100
244 -1805/391314 -4/33957 -54925/373527 4693/12326391 -1273597/28014525 849524/9338175
246 -4160/754677 -13/264 625/26136 1568/107811 841/1960200 -17/653400
444 55016/717409 49972/622545 92480/1369599 -297680/5021863 -719104/2282665 -73644/2282665
446 -195/204974 52/1089 529/11979 -49/395307 -1369/35937 68/11979
266 1625/143748 325/199584 6889/2195424 -1/223608 625/81312 1377/27104
466 88400/1185921 -442/12705 -10880/251559 -174080/8301447 -8704/3773385 -103058/1257795
666 29393/790614 205751/784080 -79135/1724976 79135/175692 15827/319440 -8379/106480
"""


class ThreeBody(Scalar):
    letters: ClassVar = {"T": Letter(_INDICES)}

    def parameters(self, configuration: Configuration, family: ParameterSet) -> list[Parameter]:
        first, *others = configuration.active
        applies = not others and first.has_racah_labels and 3 <= first.electrons <= 12
        return [Parameter("T", i, (first,)) for i in _INDICES] * applies

    def unit(self, parameter: Parameter) -> SignedRoot:
        return _kernel(parameter.k, 0, 0).unit

    def matrices(
        self, basis: Basis, part: Part, wanted: Sequence[Parameter]
    ) -> dict[Parameter, fmpq_mat]:
        from irredls.operators.products import overlaps

        found = overlaps(basis, part, part, _kernel, [each.k for each in wanted])
        norms = basis.tops(part).norms
        matrices = (fmpq_mat([list(map(fmpq, row, norms)) for row in rows]) for rows in found)
        return dict(zip(wanted, matrices, strict=True))


@cache
def _kernel(index: int, p: int, q: int) -> Kernel:
    """t_i = Σ share · V(a, b, c) over the ranks in each distinct order.

    V(a, b, c) = √((2a+1)(2b+1)(2c+1)) Σ (a b c; x y z) uᵃ_x(1) uᵇ_y(2) uᶜ_z(3).
    """
    from irredls.operators.products import Product, combined, kernel_of

    addends = []
    for digits, *shares in map(str.split, _SHARES.strip().splitlines()):
        ranks = list(map(int, digits))
        share = Fraction(shares[_INDICES.index(index)]) * prod(2 * k + 1 for k in ranks)
        own = kernel_of(3, Product(tuple(Tensor(0, k) for k in ranks)), p, q)
        addends.append((SignedRoot(share) * len(set(permutations(ranks))), own))
    return combined(addends)
