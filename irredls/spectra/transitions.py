"""The strengths of the lines between the levels of one open subshell, and their rates.

B. R. Judd, Phys. Rev. 127, 750 (1962); G. S. Ofelt, J. Chem. Phys. 37, 511 (1962).
"""

from collections.abc import Sequence
from functools import cached_property
from math import sqrt

import numpy as np

from irredls.engine.wigner import on_first, on_second, to_float
from irredls.operators.densities import Floats
from irredls.operators.operator import Parameter, Ranks
from irredls.operators.reduced import UnitTensor, elements_among
from irredls.spectra.intermediate import Spectrum
from irredls.vocabulary.memo import Memo
from irredls.vocabulary.term import TermSymbol

RANKS = (2, 4, 6)
_DECIMALS = 12

# For wavenumbers in cm⁻¹ and line strengths in 10⁻²⁰ cm², in Gaussian units.
_SPIN_G = 2.002319
_MAGNETIC = 0.03727974  # (ħ/2mc)²
_EMISSION = 7.235430e-10  # 64π⁴e²/3h
_ABSORPTION = 1.084731e-9  # 8π²mc/3h


def _momenta(term: TermSymbol, two_j: int, two_j2: int) -> tuple[float, float]:
    """⟨L S J‖·‖L S J′⟩ of L and of S, with ⟨j‖j‖j⟩ = √(j(j+1)(2j+1)): Edmonds, equation 5.4.3."""
    two_l, two_s = 2 * term.L, term.two_s
    orbital, spin = (sqrt(j * (j + 1) * (j + 2)) / 2 for j in (two_l, two_s))
    orbital *= to_float(on_first(two_l, two_s, two_j, two_l, two_j2, 2))
    return orbital, spin * to_float(on_second(two_l, two_s, two_j, two_s, two_j2, 2))


class Strengths:
    """⟨ψJ‖·‖ψ′J′⟩² of Uᵏ for each of `RANKS`, of L + 2S, and of L + g_s S."""

    def __init__(self, spectrum: Spectrum) -> None:
        self._states, self._model, self.levels = spectrum.states, spectrum.model, spectrum.levels
        exact = (
            (i, j, Parameter("U", k, ()), square)
            for k in RANKS
            for i, j, square in elements_among(self._model.basis, UnitTensor(0, k))
        )
        self._tensors = {each.k: reduced for each, reduced in self._model.floats(exact).items()}
        self._tables: Memo[tuple[int, int], Floats] = Memo(self._table)
        by_j = sorted(range(len(self.levels)), key=lambda i: self.levels[i][:2])
        self._by_energy = np.argsort(by_j)

    def of(self, place: int) -> Floats:
        """A row for each level, between it and the one at this place."""
        two_j, order, *_ = self.levels[place]
        rows = [self._tables[two_j, other][order - 1] for other in self._states]
        return np.concatenate(rows)[self._by_energy]

    def _table(self, two_js: tuple[int, int]) -> Floats:
        if two_js[0] > two_js[1]:
            return self._tables[two_js[1], two_js[0]].swapaxes(0, 1)
        model, (bras, kets) = self._model, map(self._states.__getitem__, two_js)
        squares = np.zeros((len(bras.places), len(kets.places), len(RANKS) + 2))
        operators = {
            i: model.projected(Ranks(0, k, k), self._tensors[k], *two_js)
            for i, k in enumerate(RANKS)
            if k in self._tensors and two_js[1] - two_js[0] <= 2 * k <= sum(two_js)
        }
        if two_js[1] - two_js[0] <= 2:
            momenta = np.array([_momenta(term, *two_js) for term in model.terms])
            for i, g in enumerate((2, _SPIN_G), start=len(RANKS)):
                diagonal = (momenta @ (1, g))[model.term_of[kets.places]]
                operators[i] = (bras.places[:, None] == kets.places) * diagonal
        for i, operator in operators.items():
            squares[..., i] = (bras.vectors.T @ operator @ kets.vectors) ** 2
        return np.round(squares, _DECIMALS)


class Rates:
    """For Ω₂, Ω₄ and Ω₆ in 10⁻²⁰ cm², a refractive index, and the energies' `unit` in cm⁻¹."""

    def __init__(
        self, strengths: Strengths, omegas: Sequence[float], n: float, unit: float
    ) -> None:
        self._strengths, self._omegas, self._n = strengths, np.array(omegas), n
        self._wavenumbers = unit * np.array([level.energy for level in strengths.levels])
        self._degeneracies = np.array([level.two_j + 1 for level in strengths.levels])

    def _lines(self, place: int) -> tuple[Floats, Floats, Floats, Floats]:
        """σ, f, A_ED and A_MD between one level and each other.

        With χ S = (n²+2)²/9 Σ Ω_k ⟨Uᵏ⟩² or n² (ħ/2mc)² ⟨L + g_s S⟩², A is 64π⁴e²σ³ n χ S/3h(2J+1)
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
        sigma, decays = (np.where(each > 0, each, np.nan) for each in (sigma, decays))
        branching = (electric + magnetic) / decays
        return np.column_stack([1e7 / sigma, f, electric, magnetic, branching, 1 / decays])
