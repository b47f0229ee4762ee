"""What closed subshells add to the energy of the other electrons, and their own energy."""

from collections import defaultdict
from collections.abc import Sequence

from irredls.engine.wigner import three_j
from irredls.operators.integrals import average_share, radial_integral, slater_integrals
from irredls.operators.tensor import Parameter
from irredls.vocabulary.configuration import Shell


def with_core(integral: Parameter, core: Sequence[Shell]) -> dict[Parameter, float]:
    """An electron of a closed c adds R⁰(a c,b c) − ½ Σ (l k l_c; 0 0 0)² Rᵏ(a c,c b) to I(a,b)."""
    shares = defaultdict(float, {integral: 1.0})
    for c in core if integral.letter == "I" else ():
        a, b = integral.shells
        shares[radial_integral(0, a, c, b, c)] += c.capacity
        for k in range(abs(a.l - c.l), a.l + c.l + 1, 2):
            square = three_j(2 * a.l, 2 * k, 2 * c.l, 0, 0, 0).square
            shares[radial_integral(k, a, c, c, b)] -= c.capacity * float(square) / 2
    return shares


def core_energy(core: Sequence[Shell]) -> dict[Parameter, float]:
    """The coefficient of each integral."""
    filling = {shell: shell.capacity for shell in core}
    shares = {Parameter("I", None, (shell, shell)): float(shell.capacity) for shell in core}
    for integral in slater_integrals([shell.holding(shell.capacity) for shell in core]):
        shares[integral] = float(average_share(integral, filling))
    return shares
