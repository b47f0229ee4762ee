"""The strengths of lines in intermediate coupling, and the rates that follow from them."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.level import Level
from irredls.observables.transition_array import TransitionArray
from irredls.operators.lines import Channel
from irredls.operators.tensor import Parameter
from irredls.planning.selection import Repeat

# gA = factor × σ^power × S in s⁻¹, for σ in cm⁻¹ and S in atomic units. The factors are
# 4α³/3, α⁵/3 and α⁵/15 in atomic units: I. I. Sobelman, Atomic Spectra and Radiative Transitions.
RATES = {"E1": (2.026127e-6, 3), "M1": (2.69735e-11, 3), "E2": (1.11995e-22, 5)}
GF_FACTOR = 1.499194  # gf = that × gA/σ². It is mc/8π²e² in Gaussian units.
_ROUNDING_NOISE = 1e-12  # An element below this is zero.


def elements(system: Eigensystem, channel: Channel) -> Array:
    """⟨a‖T‖b⟩ between all levels of a free ion, by energy."""
    blocks = range(len(system.blocks))
    matrix = np.block(
        [[system.reduced_elements(channel.parts, a, b) for b in blocks] for a in blocks]
    )
    matrix = matrix[np.ix_(system.order, system.order)]
    return np.where(np.abs(matrix) > _ROUNDING_NOISE, matrix, 0)


def wanted_pairs(array: TransitionArray, levels: Sequence[Level[Repeat]]) -> Array:
    """Whether each pair of levels is to be listed. A level goes by its leading component."""
    is_kept = np.array([array.has(level.leading) for level in levels])
    is_picked = [array.is_picked(level.leading, level.two_j) for level in levels]
    ends = [is_kept & [level.configuration == side for level in levels] for side in array.sides]
    wanted: Array = np.logical_and.outer(*ends) & np.logical_or.outer(is_picked, is_picked)
    return np.triu(wanted, 1) if array.sides[0] == array.sides[1] else wanted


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
