"""The strengths of lines in intermediate coupling, and the rates that follow from them."""

from itertools import product
from typing import NamedTuple

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian.eigensystem import Eigensystem, TensorSum

# gA = factor × σ^power × S in s⁻¹, for σ in cm⁻¹ and S in atomic units. The factors are
# 4α³/3, α⁵/3 and α⁵/15 in atomic units: I. I. Sobelman, Atomic Spectra and Radiative Transitions.
RATES = {"E1": (2.026127e-6, 3), "M1": (2.69735e-11, 3), "E2": (1.11995e-22, 5)}
GF_FACTOR = 1.499194  # gf = that × gA/σ². It is mc/8π²e² in Gaussian units.
_ROUNDING_NOISE = 1e-12  # An element below this is zero.


class Strengths(NamedTuple):
    """Of each line: the numbers of its two levels, and Σ |⟨upper|T|lower⟩|² over their states."""

    lower: Array
    upper: Array
    total: Array
    parts: Array  # by x, y, z, plus and minus, and by line. Only a vector has them.

    def only(self, is_kept: Array) -> "Strengths":
        return Strengths(*(column[..., is_kept] for column in self))

    @classmethod
    def joined(cls, pieces: list["Strengths"]) -> "Strengths":
        empty = cls(np.zeros(0, int), np.zeros(0, int), np.zeros(0), np.zeros((5, 0)))
        return cls(*(np.concatenate(column, -1) for column in zip(empty, *pieces, strict=True)))


def free_strengths(
    system: Eigensystem, tensor: TensorSum, is_source: Array, ranks: Array
) -> Strengths:
    """|⟨upper‖T‖lower⟩|² from each source to each level of a higher rank."""
    pieces, firsts = [], system.first_numbers
    for bra, ket in product(range(len(system.blocks)), repeat=2):
        if is_source[firsts[ket] : firsts[ket + 1]].any():
            matrix = system.reduced_elements(tensor, bra, ket)
            rows, columns = np.nonzero(np.abs(matrix) > _ROUNDING_NOISE)
            lower, upper = firsts[ket] + columns, firsts[bra] + rows
            total = matrix[rows, columns] ** 2
            found = Strengths(lower, upper, total, np.tile(total / 3, (5, 1)))
            pieces.append(found.only(is_source[lower] & (ranks[upper] > ranks[lower])))
    return Strengths.joined(pieces)


def rates(multipole: str, sigma: Array, strength: Array, degeneracy: Array) -> tuple[Array, Array]:
    """gf, and A in s⁻¹ from an upper level of so many states."""
    factor, power = RATES[multipole]
    gf = GF_FACTOR * factor * sigma ** (power - 2) * strength
    return gf, factor * sigma**power * strength / degeneracy


def in_air(wavelengths: Array) -> Array:
    """Those from 200 to 2,000 nm, by E. R. Peck and K. Reeder, J. Opt. Soc. Am. 62, 958 (1972):

    10⁸(n − 1) = 8060.51 + 2480990/(132.274 − σ²) + 17455.7/(39.32957 − σ²), with σ in µm⁻¹.

    >>> in_air(np.array([150, 500.824])).round(3).tolist()
    [150.0, 500.684]
    """
    squares = (1e3 / np.clip(wavelengths, 200, 2000)) ** 2
    index = 1 + 1e-8 * (8060.51 + 2480990 / (132.274 - squares) + 17455.7 / (39.32957 - squares))
    return np.where((wavelengths >= 200) & (wavelengths <= 2000), wavelengths / index, wavelengths)
