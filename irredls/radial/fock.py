"""The Hartree–Fock operators for the average of a configuration.

With q electrons in the g places of subshell a,

    F_a = h + Σ_b q_b U_b − U_a (g − q)/(g − 1),    U_b = J_b − ½ Σ_k (l k l_b; 0 0 0)² Kᵏ_b,

where J_b is the potential of P_b², and Kᵏ_b P is P_b times the potential of rank k of P_b P:
R. D. Cowan, The Theory of Atomic Structure and Spectra (1981).
"""

from collections.abc import Mapping
from functools import cache

import numpy as np

from irredls.engine.arrays import Array
from irredls.engine.wigner import three_j
from irredls.radial.mesh import Mesh
from irredls.vocabulary.configuration import Shell

FINE_STRUCTURE = 7.2973525643e-3  # α, CODATA 2022


@cache
def exchange_shares(l: int, l2: int) -> dict[int, float]:
    """(l k l′; 0 0 0)² for each k."""
    ranks = range(abs(l - l2), l + l2 + 1, 2)
    return {k: float(three_j(2 * l, 2 * k, 2 * l2, 0, 0, 0).square) for k in ranks}


class FockOperators:
    """`functions` has a row for each of the `shells`, and `energies` an orbital energy."""

    def __init__(
        self, mesh: Mesh, Z: int, filling: Mapping[Shell, int], is_relativistic: bool
    ) -> None:
        self.mesh, self.Z, self.is_relativistic = mesh, Z, is_relativistic
        self.shells = sorted(filling)
        self.counts = np.array([filling[shell] for shell in self.shells])
        ls = {shell.l for shell in self.shells}
        self.rows_of = {l: [a for a, shell in enumerate(self.shells) if shell.l == l] for l in ls}
        self.kinetic = {l: mesh.kinetic(l) for l in ls}
        # ½ Σ_k (l k l′; 0 0 0)² r_<ᵏ/r_>ᵏ⁺¹
        self._exchange = {
            (l, l2): sum(share / 2 * mesh.coulomb(k) for k, share in exchange_shares(l, l2).items())
            for l in ls
            for l2 in ls
        }

    def _one_electron(self, l: int, above_potential: Array) -> Array:
        """h. Cowan and Griffin (J. Opt. Soc. Am. 66, 1010) add −α²(ε − V)²/2, and for s Darwin's
        term. Together those give an s electron the mass 1 + α²(ε − V)/2."""
        nucleus = -self.Z / self.mesh.r
        if not self.is_relativistic:
            return np.asarray(self.kinetic[l] + np.diag(nucleus))
        if l:
            mass_velocity = -((FINE_STRUCTURE * above_potential) ** 2) / 2
            return np.asarray(self.kinetic[l] + np.diag(nucleus + mass_velocity))
        mass = 1 + FINE_STRUCTURE**2 * above_potential / 2
        return np.asarray(self.mesh.kinetic_with_mass(mass) + np.diag(nucleus))

    def operators(self, functions: Array, energies: Array) -> tuple[list[Array], Array]:
        """F of each subshell, and its ⟨h⟩."""
        direct = functions**2 @ self.mesh.coulomb(0)  # J by subshell and node
        hartree = self.counts @ direct
        densities = {
            l: functions[rows].T * self.counts[rows] @ functions[rows]
            for l, rows in self.rows_of.items()
        }
        of_all = {
            l: np.diag(hartree) - sum(self._exchange[l, l2] * densities[l2] for l2 in densities)
            for l in densities
        }
        operators, means = [], []
        for shell, count, function, energy, of_itself in zip(
            self.shells, self.counts, functions, energies, direct, strict=True
        ):
            of_others = hartree - of_itself - self.Z / self.mesh.r
            operator = self._one_electron(shell.l, energy - of_others)
            means.append(function @ operator @ function)
            operator += of_all[shell.l]
            if count < shell.capacity:
                of_one = np.diag(of_itself) - self._exchange[shell.l, shell.l] * np.outer(
                    function, function
                )
                operator -= (shell.capacity - count) / (shell.capacity - 1) * of_one
            operators.append(operator)
        return operators, np.array(means)

    def with_multipliers(self, operators: list[Array], functions: Array) -> list[Array]:
        """Orthogonal functions are stationary where ⟨b|q_a F_a − q_b F_b|a⟩ = 0. So that element,
        over q_a − q_b, takes the place of ⟨b|F_a|a⟩.

        Of two subshells with equal q, the inner one obeys its own F. For 1s 2s the stationary
        point mixes the two, and its G⁰ is of no use.
        """
        images = np.array([operator @ f for operator, f in zip(operators, functions, strict=True)])
        elements, coupled = images @ functions.T, []  # ⟨b|F_a|a⟩ by a and b
        for a, (shell, q) in enumerate(zip(self.shells, self.counts, strict=True)):
            change = np.zeros(functions.shape[1])
            for b in self.rows_of[shell.l]:
                wanted, other = elements[min(a, b), max(a, b)], self.counts[b]
                if q != other:
                    wanted = (q * elements[a, b] - other * elements[b, a]) / (q - other)
                change += (wanted - elements[a, b]) * functions[b]
            between = np.outer(change, functions[a])
            coupled.append(operators[a] + between + between.T)
        return coupled
