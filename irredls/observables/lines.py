"""The strengths of lines in intermediate coupling, and the rates that follow from them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from irredls.engine.arrays import Array
from irredls.engine.wigner import to_float
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.level import Level
from irredls.hamiltonian.model import Model
from irredls.observables.transition_array import TransitionArray
from irredls.operators.coupled import Sparse
from irredls.operators.lines import Channel, reduced_between
from irredls.operators.table import ranks_of
from irredls.operators.tensor import Parameter
from irredls.planning.selection import Part, Repeat

# gA = factor × σ^power × S in s⁻¹, for σ in cm⁻¹ and S in atomic units. The factors are
# 4α³/3, α⁵/3 and α⁵/15 in atomic units: I. I. Sobelman, Atomic Spectra and Radiative Transitions.
RATES = {"E1": (2.026127e-6, 3), "M1": (2.69735e-11, 3), "E2": (1.11995e-22, 5)}
GF_FACTOR = 1.499194  # gf = that × gA/σ². It is mc/8π²e² in Gaussian units.
_ROUNDING_NOISE = 1e-12  # An element below this is zero.


class Side:
    """The solved levels of one configuration. `positions` has, for each block, where they stand."""

    def __init__(self, model: Model, system: Eigensystem, levels: Sequence[Level[Repeat]]) -> None:
        self.model, self.system, self.levels = model, system, levels
        self.positions = [np.zeros(len(values), int) for values in system.values]
        for position, level in enumerate(levels):
            self.positions[level.block][level.place] = position


def elements(channel: Channel, bras: Side, kets: Side, pairs: Sequence[tuple[Part, Part]]) -> Array:
    """⟨a‖T‖b⟩ between all levels, by energy. `pairs` are the terms that it can join."""
    matrix = np.zeros((len(bras.levels), len(kets.levels)))
    blocks = product(enumerate(bras.model.two_j_values), enumerate(kets.model.two_j_values))
    near = [(a, b) for a, b in blocks if abs(a[1] - b[1]) <= 2 * channel.rank]
    for parameter, factor in channel.parts.items():
        exact = list(reduced_between(parameter, bras.model.basis, kets.model.basis, pairs))
        reduced = Sparse(
            np.array([row for row, _, _ in exact], int),
            np.array([column for _, column, _ in exact], int),
            np.array([factor * to_float(square) for _, _, square in exact]),
        )
        for (bra, two_j), (ket, two_j2) in near:
            in_j = bras.model.projected(ranks_of(parameter), reduced, two_j, two_j2, kets.model)
            places = np.ix_(bras.positions[bra], kets.positions[ket])
            matrix[places] += bras.system.elements(bra, in_j, ket, kets.system)
    return np.where(np.abs(matrix) > _ROUNDING_NOISE, matrix, 0)


def wanted_pairs(array: TransitionArray, bras: Side, kets: Side) -> Array:
    """Whether each pair of levels is to be listed. A level goes by its leading component."""
    is_kept, is_picked = [], []
    for side in bras, kets:
        is_kept.append([array.has(level.leading) for level in side.levels])
        is_picked.append([array.is_picked(level.leading, level.two_j) for level in side.levels])
    wanted: Array = np.logical_and.outer(*is_kept) & np.logical_or.outer(*is_picked)
    return np.triu(wanted, 1) if bras is kets else wanted


def strengths(
    matrices: Mapping[Channel, Array], integrals: Mapping[Parameter, float], is_wanted: Array
) -> Iterator[tuple[int, int, float | None, float | None]]:
    """For one multipole: the places of two levels, their `strength`, and S in atomic units.

    With one radial integral the column is in units of its square. Several interfere.
    """
    radial = [integrals.get(channel.integral) if channel.integral else 1.0 for channel in matrices]
    places = np.nonzero(is_wanted & np.any(list(matrices.values()), axis=0))
    angular = np.array([matrix[places] for matrix in matrices.values()])
    unknown = [None] * len(places[0])
    atomic = unknown if None in radial else ((np.array(radial) @ angular) ** 2).tolist()
    column = (angular[0] ** 2).tolist() if len(matrices) == 1 else atomic
    return zip(places[0].tolist(), places[1].tolist(), column, atomic, strict=True)


def rates(
    multipole: str, sigma: float, strength: float | None, upper_two_j: int
) -> tuple[float | None, float | None, float | None]:
    """The wavelength in vacuum in nm, gf, and A in s⁻¹."""
    wavelength = 1e7 / sigma if sigma else None
    if strength is None:
        return wavelength, None, None
    factor, power = RATES[multipole]
    gf = GF_FACTOR * factor * sigma ** (power - 2) * strength
    return wavelength, gf, factor * sigma**power * strength / (upper_two_j + 1)
