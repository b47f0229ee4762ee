"""The self-consistent radial functions of a configuration's average."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from irredls.engine.arrays import Array
from irredls.radial.anderson import Anderson
from irredls.radial.fock import FockOperators
from irredls.radial.mesh import Mesh, element_ends
from irredls.vocabulary.configuration import Shell
from irredls.vocabulary.errors import SolutionError

Filling = Mapping[Shell, int]

_TOLERANCE = 1e-8  # of the change of a normalised function in one step
# The share of a step that is taken, and the most steps. The later ones are for a function that
# lies between two wells, as a 4f that is about to collapse.
_ATTEMPTS = (0.8, 50), (0.3, 120), (0.1, 200)
_SAME_FUNCTION = 0.95  # an overlap


class Solution(NamedTuple):
    """Energies are in hartrees."""

    mesh: Mesh
    Z: int
    filling: Filling
    functions: dict[Shell, Array]
    energies: dict[Shell, float]
    total: float


def _eigenfunctions(operator: Array, Z: int) -> Array:
    """In rows, by energy. The huge kinetic energies of short elements would drown the digits of the
    operator itself, so those of 1/(F + Z²) are taken."""
    inverse = np.linalg.inv(operator + Z**2 * np.eye(len(operator)))
    return np.asarray(np.linalg.eigh(inverse + inverse.T)[1].T[::-1])


def _positive_at_nucleus(mesh: Mesh, function: Array) -> Array:
    sizes = np.abs(function / mesh.roots)
    first_lobe = np.argmax(sizes > 2e-4 * sizes.max())
    return np.asarray(function * np.sign(function[first_lobe]))


def _thomas_fermi_start(fock: FockOperators) -> tuple[Array, Array]:
    """Functions and energies in Tietz's form of that potential, with the charge that is left."""
    r, Z = fock.mesh.r, fock.Z
    left = max(Z - fock.counts.sum() + 1, 1)
    screening = (1 + 0.53625 * r * Z ** (1 / 3) / 0.8853) ** -2
    potential = np.diag(-np.maximum(left - 1 + (Z - left + 1) * screening, left) / r)
    operators = {l: kinetic + potential for l, kinetic in fock.kinetic.items()}
    solved = {l: _eigenfunctions(operator, Z) for l, operator in operators.items()}
    functions = np.array([solved[l][n - l - 1] for n, l in fock.shells])
    energies = [f @ operators[shell.l] @ f for shell, f in zip(fock.shells, functions, strict=True)]
    return functions, np.array(energies)


def _improved(
    fock: FockOperators, shell: Shell, operator: Array, function: Array, energy: float
) -> Array:
    """The eigenfunction with n − l − 1 nodes. One step of inverse iteration finds it, unless it has
    moved far, or lies in the outer well that d and f electrons have in atoms."""
    has_two_wells = shell.l > 1 and energy > -0.15
    if not has_two_wells:
        found = np.linalg.solve(operator - (energy - 1e-9) * np.eye(len(operator)), function)
        found /= np.linalg.norm(found)
    if has_two_wells or abs(found @ function) < _SAME_FUNCTION:
        found = _eigenfunctions(operator, fock.Z)[shell.principal - shell.l - 1]
    return np.asarray(found if found @ function > 0 else -found)


def _normalised(fock: FockOperators, functions: Array) -> Array:
    """Without relativity, each is also made orthogonal to the inner ones of its l."""
    if fock.is_relativistic:
        return np.asarray(functions / np.linalg.norm(functions, axis=1, keepdims=True))
    result = np.empty_like(functions)
    for rows in fock.rows_of.values():
        result[rows] = np.linalg.solve(
            np.linalg.cholesky(functions[rows] @ functions[rows].T), functions[rows]
        )
    return result


def _iterated(fock: FockOperators, share: float, most_steps: int) -> Solution | tuple[Shell, float]:
    """The solution, or else the subshell that has changed most, with its energy."""
    (functions, energies), mixing = _thomas_fermi_start(fock), Anderson(share)
    scales = np.abs(energies) + 1  # Relativistic operators depend on the energies too.
    for _ in range(most_steps):
        operators, one_electron = fock.operators(functions, energies)
        means = np.array(
            [f @ operator @ f for operator, f in zip(operators, functions, strict=True)]
        )
        if not fock.is_relativistic:
            operators = fock.with_multipliers(operators, functions)
        problems = zip(fock.shells, operators, functions, means.tolist(), strict=True)
        improved = np.array([_improved(fock, *problem) for problem in problems])
        residuals = np.c_[_normalised(fock, improved) - functions, (means - energies) / scales]
        changes = np.linalg.norm(residuals, axis=1)
        if changes.max() < _TOLERANCE:
            filling = dict(zip(fock.shells, fock.counts.tolist(), strict=True))
            signed = (_positive_at_nucleus(fock.mesh, function) for function in functions)
            found = dict(zip(fock.shells, signed, strict=True))
            total = float(fock.counts @ (means + one_electron)) / 2
            return Solution(
                fock.mesh,
                fock.Z,
                filling,
                found,
                dict(zip(found, means.tolist(), strict=True)),
                total,
            )
        mixed = mixing.next(np.c_[functions, energies / scales].ravel(), residuals.ravel())
        mixed = mixed.reshape(residuals.shape)
        functions, energies = _normalised(fock, mixed[:, :-1]), mixed[:, -1] * scales
    worst = int(means.argmax() if means.max() >= 0 else changes.argmax())
    return fock.shells[worst], float(means[worst])


def solved(mesh: Mesh, Z: int, filling: Filling, is_relativistic: bool) -> Solution:
    fock, is_anion = FockOperators(mesh, Z, filling, is_relativistic), sum(filling.values()) > Z
    for share, most_steps in _ATTEMPTS:
        found = _iterated(fock, share, most_steps)
        if isinstance(found, Solution):
            # A function that reaches the end of the mesh is held there by the wall alone.
            is_far = mesh.r > 0.8 * mesh.r[-1]
            shell = max(found.functions, key=lambda s: np.sum(found.functions[s][is_far] ** 2))
            if (
                max(found.energies.values()) < 0
                and np.sum(found.functions[shell][is_far] ** 2) < 1e-5
            ):
                return found
            raise SolutionError(f"the {shell.name} electron is not bound")
        shell, energy = found
        if is_anion and energy >= 0:
            raise SolutionError(f"the {shell.name} electron is not bound")
    raise SolutionError(f"the function of {shell.name} has not converged")


def mesh_for(Z: int, fillings: Sequence[Filling], is_relativistic: bool) -> Mesh:
    """One for all, so that integrals can join their functions."""
    largest_n = max(shell.principal for filling in fillings for shell in filling)
    return Mesh(element_ends(Z, Z - sum(fillings[0].values()), largest_n, is_relativistic))
