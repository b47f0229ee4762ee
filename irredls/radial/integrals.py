"""Integrals over radial functions, in atomic units."""

from irredls.engine.arrays import Array
from irredls.radial.fock import FINE_STRUCTURE, exchange_shares
from irredls.radial.hartree_fock import Solution
from irredls.radial.mesh import Mesh
from irredls.vocabulary.configuration import Shell


def slater_integral(mesh: Mesh, k: int, first: Array, second: Array) -> float:
    """Rᵏ = ∫∫ ρ₁(r) ρ₂(s) r_<ᵏ/r_>ᵏ⁺¹ dr ds. Each density is a product of two functions."""
    return float(first @ mesh.coulomb(k) @ second)


def moment(mesh: Mesh, k: int, density: Array) -> float:
    """∫ρ rᵏ dr."""
    return float(density @ mesh.r**k)


def spin_orbit(solution: Solution, a: Shell) -> float:
    """ζ = α²/2 (Z⟨r⁻³⟩ − D + X): M. Blume and R. E. Watson, Proc. R. Soc. A 270, 127 (1962).

    By parts, every term is a Coulomb integral of j_b(x) = [x P_a′ P_b + P_a (P_b′ − P_b/r)]/r:

        D = Σ_b q_b R⁰(j_a(1), P_b²)
        X = 3 Σ_b q_b Σ_k (l k l_b; 0 0 0)² Rᵏ(j_b(x), P_a P_b)
        x = ½ + [l_b(l_b + 1) − k(k + 1)]/2l(l + 1)

    In X the subshell itself counts 2l + 1 electrons. A single electron takes nothing from it.
    """
    mesh, P = solution.mesh, solution.functions
    slope = {shell: mesh.derivative(function) for shell, function in P.items()}

    def j(b: Shell, x: float) -> Array:
        current: Array = x * slope[a] * P[b] + P[a] * (slope[b] - P[b] / mesh.r)
        over_r: Array = current / mesh.r
        return over_r

    total = solution.Z * moment(mesh, -3, P[a] ** 2)
    for b, count in solution.filling.items():
        if b == a and count == 1:
            continue
        total -= count * slater_integral(mesh, 0, j(a, 1), P[b] ** 2)
        for k, share in exchange_shares(a.l, b.l).items():
            x = 1 / 2 + (b.l * (b.l + 1) - k * (k + 1)) / (2 * a.l * (a.l + 1))
            exchange = slater_integral(mesh, k, j(b, x), P[a] * P[b])
            total += 3 * (2 * a.l + 1 if b == a else count) * share * exchange
    return FINE_STRUCTURE**2 / 2 * total
