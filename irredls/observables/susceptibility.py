"""The susceptibility of a powder at zero field.

J. H. Van Vleck, The Theory of Electric and Magnetic Susceptibilities (1932). With populations p,

    χ = (N μ_B²/3) Σ_ij |m_ij|² (p_i − p_j)/(E_j − E_i),

where |m_ij|² is summed over x, y and z, and the quotient is p_i/kT for equal energies.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import gcd
from typing import NamedTuple

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian.blocks import Block
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.hamiltonian.lowest import BlockOperator
from irredls.hamiltonian.problem import Problem
from irredls.observables.g_tensor import moment_times
from irredls.operators.moment import G_ELECTRON, ORBITAL, SPIN
from irredls.symmetry.axial import Axial
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.units import UNITS

CURIE = 0.125049365  # N μ_B²/3k in cm³ K/mol, by CODATA 2022
# In units of the highest kT: no state above the first counts as populated, and none above the
# second as the start of a step to those. The gap between them keeps all denominators large.
_POPULATED, _SOURCES = 26, 21


class _Steps(NamedTuple):
    """From the populated states of one block to the states of another."""

    sources: Array  # their energies
    targets: Array  # those of the populated ones
    squares: Array  # |m_ij|², with a row for each target
    beyond: Array  # for each source, Σ |m_ij|²/(E_j − E_i) over all other states

    def weighted_sum(self, kt: float) -> float:
        """Their part of kT Σ |m_ij|² (p_i − p_j)/(E_j − E_i), with p = exp(−E/kT)."""
        lower = np.minimum.outer(self.targets, self.sources)
        gaps = np.maximum(np.abs(np.subtract.outer(self.targets, self.sources)) / kt, 1e-300)
        among = np.sum(self.squares * np.exp(-lower / kt) * -np.expm1(-gaps) / gaps)
        return float(among + 2 * kt * self.beyond @ np.exp(-self.sources / kt))


def moments_squared(
    problem: Problem, configuration: Configuration, temperatures: Sequence[float]
) -> list[float]:
    """3kTχ/Nμ_B² at each temperature."""
    kelvin = float(UNITS["K"] / UNITS[problem.unit or "cm-1"])
    highest_kt = kelvin * max(temperatures)
    hamiltonian = _with_every_state(problem, configuration)
    values = problem.totals(configuration)
    system = hamiltonian.solve_lowest(values, Cut(_POPULATED * highest_kt))
    energies = [block[block <= _POPULATED * highest_kt] for block in system.energies]
    steps = list(_all_steps(hamiltonian.operators(values), system, energies, highest_kt))
    results = []
    for kt in (kelvin * temperature for temperature in temperatures):
        total, partition = sum(step.weighted_sum(kt) for step in steps), 0.0
        for block, of_block in zip(hamiltonian.blocks, energies, strict=True):
            weight = block.degeneracy * np.exp(-of_block / kt).sum()
            # Without spin–orbit coupling the spin is free, and adds g_e² S(S+1).
            spin = (block.sector.two_s or 0) / 2
            total += weight * G_ELECTRON**2 * spin * (spin + 1)
            partition += weight
        results.append(total / partition)
    return results


def _with_every_state(problem: Problem, configuration: Configuration) -> IonHamiltonian:
    """No block stands in for its partners here, since the moment joins them."""
    symmetry, field = problem.symmetry(configuration)
    orders = [
        q
        for components in symmetry.averaged(field).values()
        for q, value in enumerate(components[len(components) // 2 :])
        if abs(value) > 1e-9 * np.abs(components).max()
    ]
    model = problem.model(configuration, [*problem.totals(configuration), ORBITAL, SPIN])
    return IonHamiltonian(model, Axial(gcd(*orders), is_time_even=False), field, problem.with_j)


def _all_steps(
    operators: Sequence[BlockOperator],
    system: Eigensystem,
    energies: Sequence[Array],
    highest_kt: float,
) -> Iterator[_Steps]:
    for (bra, target), (ket, source) in product(enumerate(operators), repeat=2):
        states = system.vectors[ket][:, : len(energies[ket])]
        if target.block.sector is not source.block.sector or not states.size:
            continue
        known, count = system.vectors[bra], len(energies[bra])
        is_source = energies[ket] <= _SOURCES * highest_kt
        starts = system.values[ket][: len(is_source)][is_source]
        gaps = np.subtract.outer(system.values[bra][count:], starts)
        for image in _images(source.block, states, target.block):
            squares, beyond = np.abs(known.conj().T @ image) ** 2, np.zeros(len(is_source))
            beyond[is_source] = np.sum(squares[count:, is_source] / gaps, axis=0)
            if known.shape[1] < target.block.size and is_source.any():
                least_gap = (_POPULATED - _SOURCES) * highest_kt
                beyond[is_source] += _second_order(
                    target, known, image[:, is_source], starts, least_gap
                )
            weight = source.block.degeneracy
            yield _Steps(energies[ket], energies[bra], weight * squares[:count], weight * beyond)


def _second_order(
    operator: BlockOperator, known: Array, images: Array, energies: Array, least_gap: float
) -> Array:
    """Σ |⟨j|b⟩|²/(E_j − E) over the eigenstates j that are not `known`, for each b and its E.

    That is ⟨b|x⟩ for (H − E)x = b among those states, which conjugate gradients solve.
    """

    def unknown_part(vectors: Array) -> Array:
        return np.asarray(vectors - known @ (known.conj().T @ vectors))

    def dot(left: Array, right: Array) -> Array:
        return np.asarray(np.sum(left.conj() * right, axis=0).real)

    residuals = unknown_part(images)
    directions = unknown_part(operator.corrections(residuals, energies, least_gap))
    sizes, sums = dot(residuals, directions), np.zeros(len(energies))
    enough = 1e-11 * sizes.max()
    for _ in range(10 * len(images)):
        if sizes.max() <= enough:
            break
        applied = unknown_part(operator @ directions - directions * energies)
        steps = sizes / np.maximum(dot(directions, applied), 1e-300)
        sums, residuals = sums + steps * sizes, residuals - steps * applied
        corrections = unknown_part(operator.corrections(residuals, energies, least_gap))
        previous, sizes = sizes, dot(residuals, corrections)
        directions = corrections + directions * (sizes / np.maximum(previous, 1e-300))
    return sums


def _images(source: Block, states: Array, target: Block) -> list[Array]:
    """Those m_q|i⟩ that lie in the target. Σ_q |m_q|² is the sum over x, y and z."""
    images = (moment_times(source, unit, states, target) for unit in np.eye(3))
    return [image for image in images if image.any()]
