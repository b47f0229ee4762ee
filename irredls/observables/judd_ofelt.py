"""The strengths of the lines between the levels of one open subshell, and their rates.

B. R. Judd, Phys. Rev. 127, 750 (1962); G. S. Ofelt, J. Chem. Phys. 37, 511 (1962).
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.labelling import free_ion_levels
from irredls.operators.densities import Floats
from irredls.operators.moment import MOMENT, ORBITAL, SPIN
from irredls.operators.tensor import Parameter
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.memo import Memo

RANKS = (2, 4, 6)
_TENSORS = *({Parameter("U", k, ()): 1.0} for k in RANKS), {ORBITAL: 1.0, SPIN: 2.0}, MOMENT
_DECIMALS = 12

# For wavenumbers in cm⁻¹ and line strengths in 10⁻²⁰ cm², in Gaussian units.
_MAGNETIC = 0.03727974  # (ħ/2mc)²
_EMISSION = 7.235430e-10  # 64π⁴e²/3h
_ABSORPTION = 1.084731e-9  # 8π²mc/3h


class SquaredElements:
    """⟨ψJ‖·‖ψ′J′⟩² of Uᵏ for each of `RANKS`, of L + 2S, and of L + g_e S."""

    def __init__(self, system: Eigensystem) -> None:
        self._system, self.levels = system, free_ion_levels(system)
        self._tables: Memo[tuple[int, int], Floats] = Memo(self._table)

    def of(self, position: int) -> Floats:
        """A row for each level, between it and the one at this position among the `levels`."""
        level = self.levels[position]
        blocks = range(len(self._system.blocks))
        rows = np.concatenate([self._tables[level.block, other][level.place] for other in blocks])
        return np.asarray(rows[self._system.order])

    def _table(self, blocks: tuple[int, int]) -> Floats:
        """Between the levels of two J, with the five operators along the last axis."""
        bra, ket = blocks
        if bra > ket:
            return self._tables[ket, bra].swapaxes(0, 1)
        elements = [self._system.reduced_elements(tensor, bra, ket) for tensor in _TENSORS]
        squares: Floats = np.stack(elements, axis=-1) ** 2
        return squares.round(_DECIMALS)


def absorption_parts(squares: Floats, sigma: float, n: float, two_j: int) -> Floats:
    """What one unit of each Ω adds to f, and then the magnetic dipole's f. See `Rates`."""
    electric = (n * n + 2) ** 2 / 9 * squares[: len(RANKS)]
    parts = np.append(electric, n * n * _MAGNETIC * squares[-1])
    return _ABSORPTION * sigma / n / (two_j + 1) * parts


class Rates:
    """For Ω₂, Ω₄ and Ω₆ in 10⁻²⁰ cm², a refractive index, and the energies' `unit` in cm⁻¹."""

    def __init__(
        self, strengths: SquaredElements, omegas: Sequence[float], n: float, unit: float
    ) -> None:
        self._strengths, self._omegas, self._n = strengths, np.array(omegas), n
        self._wavenumbers = unit * np.array([level.energy for level in strengths.levels])
        if self._wavenumbers.max() > 1e30:
            raise InputError("the energies are too large for rates: the limit is 1e30 cm-1")
        self._degeneracies = np.array([level.two_j + 1 for level in strengths.levels])

    def _lines(self, place: int) -> tuple[Floats, Floats, Floats, Floats]:
        """σ, f, A_ED and A_MD between one level and each other.

        With χ S = (n²+2)²/9 Σ Ω_k ⟨Uᵏ⟩² or n² (ħ/2mc)² ⟨L + g_e S⟩², A is 64π⁴e²σ³ n χ S/3h(2J+1)
        for the upper J, and f is 8π²mcσ Σ χ S/3hn(2J+1) for the lower.
        """
        squares, n, places = self._strengths.of(place), self._n, np.arange(len(self._wavenumbers))
        sigma = np.abs(self._wavenumbers - self._wavenumbers[place])
        electric = (n * n + 2) ** 2 / 9 * (squares[:, : len(RANKS)] @ self._omegas)
        magnetic = n * n * _MAGNETIC * squares[:, -1]
        emission = _EMISSION * sigma**3 * n / self._degeneracies[np.maximum(places, place)]
        absorption = _ABSORPTION * sigma / n / self._degeneracies[np.minimum(places, place)]
        return sigma, absorption * (electric + magnetic), emission * electric, emission * magnetic

    @cached_property
    def _decays(self) -> Floats:
        """Each level's total rate, to all below it."""
        totals = (
            np.sum(self._lines(i)[2:], axis=0)[:i].sum() for i in range(len(self._wavenumbers))
        )
        return np.fromiter(totals, float)

    def of(self, place: int) -> Floats:
        """Wavelength in nm, f, A_ED, A_MD, branching and lifetime. What has no meaning is NaN."""
        sigma, f, electric, magnetic = self._lines(place)
        decays = self._decays[np.maximum(np.arange(len(sigma)), place)]
        sigma, decays = (np.where(values > 0, values, np.nan) for values in (sigma, decays))
        branching = (electric + magnetic) / decays
        return np.column_stack([1e7 / sigma, f, electric, magnetic, branching, 1 / decays])
