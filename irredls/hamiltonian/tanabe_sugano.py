"""The terms of dⁿ against the strength of an octahedral field, in units of Racah's B.

Y. Tanabe and S. Sugano, J. Phys. Soc. Jpn. 9, 753 and 766 (1954).
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from irredls.basis.basis import Basis
from irredls.basis.cubic import CubicGroup
from irredls.engine.arrays import Array
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.hamiltonian.model import Model
from irredls.operators.tensor import Parameter
from irredls.planning.selection import Repeat
from irredls.symmetry.cubic import Cubic
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import FAILED_CHECK, SolutionError

_POINTS = 201


class Curve(NamedTuple):
    two_s: int
    symmetry: str
    order: int
    origin: Repeat  # in the free ion
    energies: Array  # E/B above the ground state


class Diagram(NamedTuple):
    strengths: Array  # 10Dq/B
    curves: list[Curve]
    crossovers: list[float]  # where the ground state changes its spin


def diagram(
    configuration: Configuration, values: Mapping[Parameter, float], reach: float
) -> Diagram:
    """`values` are the free ion's, over B."""
    key = Parameter("Bkq", 4, (configuration.active[0].shell,), q=0)
    cubic = Cubic(4, 0.0, CubicGroup())
    model = Model(Basis.of([configuration], "standard"), [*values, key], from_average=False)
    one_dq = cubic.of_one_dq(key)
    hamiltonian = IonHamiltonian(model, cubic, one_dq, with_j=False)
    blocks = hamiltonian.blocks
    hamiltonian.keep_for_many_values()

    def solve(strength: float, with_vectors: bool = False) -> Eigensystem:
        field = {key._replace(q=q): strength / 10 * one_dq[key][4 + q] for q in (0, 4)}
        if system := hamiltonian.solve_in_blocks({**values, **field}, with_vectors):
            return system
        raise SolutionError(FAILED_CHECK)

    def ground_spin(system: Eigensystem) -> int | None:
        return blocks[int(np.argmin([values[0] for values in system.values]))].sector.two_s

    def crossover(weaker: float, stronger: float) -> float:
        """By bisection."""
        spin = ground_spin(solve(weaker))
        for _ in range(32):
            middle = (weaker + stronger) / 2
            is_before = ground_spin(solve(middle)) == spin
            weaker, stronger = (middle, stronger) if is_before else (weaker, middle)
        return (weaker + stronger) / 2

    systems = {strength: solve(strength) for strength in np.linspace(0, reach, _POINTS).tolist()}
    crossovers = [
        crossover(weaker, stronger)
        for weaker, stronger in pairwise(systems)
        if ground_spin(systems[weaker]) != ground_spin(systems[stronger])
    ]
    systems |= {strength: solve(strength) for strength in crossovers}
    strengths = sorted(systems)
    energies = iter(np.transpose([systems[strength].unrounded() for strength in strengths]))
    curves = []
    for block, vectors in zip(blocks, solve(1e-4, with_vectors=True).vectors, strict=True):
        for order, level in enumerate(block.levels[np.abs(vectors).argmax(axis=0)], start=1):
            origin = model.repeats[block.sector.levels[level][1]]
            label = block.label
            curves.append(Curve(block.sector.two_s or 0, label, order, origin, next(energies)))
    return Diagram(np.array(strengths), curves, crossovers)
