"""The terms of dⁿ against the strength of an octahedral field, in units of Racah's B.

Y. Tanabe and S. Sugano, J. Phys. Soc. Jpn. 9, 753 and 766 (1954).
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from irredls.basis.basis import Basis
from irredls.operators.operator import Parameter
from irredls.planning.selection import Repeat, whole
from irredls.spectra.blocks import Blocks
from irredls.spectra.model import Model
from irredls.spectra.symmetry import Array, Cubic
from irredls.vocabulary.configuration import Configuration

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
    key, cubic = Parameter("Bkq", 4, configuration.active, q=0), Cubic(4, 0.0)
    model = Model(Basis(whole(configuration), "standard"), [*values, key], from_average=False)
    blocks = Blocks(model, cubic, mixes=False).blocks
    parts = [(x.matrix(values, {}), x.matrix({}, cubic.of_one_dq(key)) / 10) for x in blocks]

    def energies(strengths: Array) -> list[Array]:
        return [
            np.linalg.eigvalsh(free + strengths[:, None, None] * field) for free, field in parts
        ]

    def ground_spins(strengths: Array) -> Array:
        lowest: Array = np.argmin([each[:, 0] for each in energies(strengths)], axis=0)
        return np.array([block.sector.two_s for block in blocks])[lowest]

    strengths, crossovers = np.linspace(0, reach, _POINTS), []
    for place in np.flatnonzero(np.diff(ground_spins(strengths))):
        around = strengths[place : place + 2]
        for _ in range(6):
            around = np.linspace(around[0], around[1], 33)
            around = around[np.flatnonzero(np.diff(ground_spins(around)))[0] :][:2]
        crossovers.append(float(around.mean()))
    strengths = np.sort(np.r_[strengths, crossovers])
    solved, curves = energies(strengths), []
    ground = np.min([each[:, 0] for each in solved], axis=0)
    for block, own, (free, field) in zip(blocks, solved, parts, strict=True):
        two_s, representation = block.sector.two_s or 0, block.columns.representation
        assert representation
        leading = np.abs(np.linalg.eigh(free + 1e-4 * field)[1]).argmax(axis=0)
        for i, level in enumerate(block.levels[leading]):
            origin = model.repeats[block.sector.levels[level][1]]
            name = f"{two_s + 1}{representation.mulliken}"
            curves.append(Curve(two_s, name, i + 1, origin, own[:, i] - ground))
    return Diagram(strengths, curves, crossovers)
