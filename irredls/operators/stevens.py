"""Stevens's operator equivalents: K. W. H. Stevens, Proc. Phys. Soc. A 65, 209 (1952).

Within one level of an f subshell, Σ Cᵏ_q is θ_k times a tensor Tᵏ_q that is built from J alone,
with T²₀ = (3J_z² − J²)/2. Stevens's Oᵏ_q are the real combinations of the Tᵏ_±q, over λ_kq.
"""

from fractions import Fraction
from math import factorial, sqrt

from irredls.basis.fine_structure import hund_level
from irredls.engine.wigner import on_first, root_of, spherical_reduced, unit_tensor, wigner_eckart
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.root import SignedRoot, rational_value

RANKS = (2, 4, 6)
# λ² for q = 0, 1, …: the convention of M. T. Hutchings, Solid State Phys. 16, 227 (1964).
_LAMBDA_SQUARED = {
    2: "1/4 6 3/2",
    4: "1/64 5/4 5/8 35/4 35/32",
    6: "1/256 21/32 105/256 105/64 63/128 693/64 231/256",
}


def lambda_of(k: int, q: int) -> float:
    return sqrt(Fraction(_LAMBDA_SQUARED[k].split()[q]))


def equivalent_reduced(k: int, two_j: int) -> SignedRoot:
    """⟨J‖Tᵏ‖J⟩ = 2⁻ᵏ √((2J+k+1)!/(2J−k)!), which is zero for k > 2J."""
    if k > two_j:
        return SignedRoot(Fraction(0))
    return SignedRoot(Fraction(factorial(two_j + k + 1), 4**k * factorial(two_j - k)))


def theta(subshell: Subshell, k: int) -> Fraction:
    """θ_k = ⟨J‖Σ Cᵏ‖J⟩/⟨J‖Tᵏ‖J⟩ in Hund's level, or for d electrons with L in Hund's term.

    It is 0 where no operator of rank k acts.
    """
    term, two_j = hund_level(Configuration((subshell,)))
    l, two_L, two_s = subshell.l, 2 * term.L, term.two_s
    if l == 2:
        two_j, two_s = two_L, 0
    if k > min(two_j, two_L):
        return Fraction(0)
    # With M_L = L and M_S = S the term is one determinant, filled from m = l down.
    occupied = [l - place % (2 * l + 1) for place in range(subshell.electrons)]
    one_electron = (spherical_reduced(k, l, l) * unit_tensor(k, l, m, l, m) for m in occupied)
    stretched = sum(map(rational_value, one_electron), Fraction(0))
    in_j = root_of(on_first(two_L, two_s, two_j, two_L, two_j, 2 * k)) * stretched
    in_j /= wigner_eckart(two_L, two_L, 2 * k, two_L, two_L)
    return rational_value(in_j / equivalent_reduced(k, two_j))


def one_f_subshell(configuration: Configuration) -> Subshell | None:
    """Its open subshell, if it has no other and that is an f subshell."""
    [first, *others] = configuration.active
    return first if first.l == 3 and first.is_open and not others else None
