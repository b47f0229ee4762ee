"""The magnetisation in a field: M = −Σ p_i ⟨i|m·n|i⟩, over the states of H₀ + μ_B B m·n.

H is diagonalised among the low states of H₀ and their first-order changes in a field, which makes
its energies right to third order. What that leaves out is estimated, and more states are taken if
it matters.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.eigensystem import Eigensystem, States, cartesian
from irredls.hamiltonian.lowest import solved_outside
from irredls.observables import powder
from irredls.observables.susceptibility import (
    CURIE,
    along,
    chi_t_tensors,
    needed_levels,
    van_vleck_sums,
)
from irredls.operators.moment import BOHR_MAGNETON, MOMENT, molar_chi
from irredls.syntax.direction import Direction
from irredls.vocabulary.errors import SolutionError
from irredls.vocabulary.units import UNITS

_TOLERANCE = 2e-5  # in μ_B, of the mean over directions and of the states left out
_POPULATED, _REACH = 16, 100  # Low states lie within so many kT, plus so many μ_B B.
_MARGIN = 1.25  # States are known so much further, which keeps the denominators large.
_NEGLIGIBLE = 1e-6  # in μ_B: a change of the states that adds less to M is left out
_DENSE = 400  # states. For more, the changes are found by iteration.
_AT_ONCE = 1_000_000  # elements of matrices


def _populations(energies: Array, kts: Array) -> Array:
    """By direction, temperature and state."""
    weights = np.exp(-(energies - energies[:, :1])[:, None] / kts[:, None])
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))


class _LowStates:
    """H₀ and m in an orthonormal `basis`, whose first `count` columns are the low states."""

    def __init__(self, system: Eigensystem, reach: float, zeeman: float) -> None:
        [self._sector], self._system, self._gap = system.sectors, system, (_MARGIN - 1) * reach
        self._operator = system.whole_operator(self._sector)
        known = system.states(self._sector, system.level_energies <= _MARGIN * reach)
        self.count, self.basis = len(known.levels), known.columns
        if self.count < len(known.columns):
            self.basis = np.hstack([known.columns, self._changes(known, reach, zeeman)])
        self._images = np.array([self._operator @ self.basis, *self._moved(self.basis)])
        self._free, *moments = self.basis.conj().T @ self._images
        self._moments = np.array(moments)

    def _moved(self, columns: Array) -> Array:
        """m_x, m_y and m_z on them."""
        states = States(self._sector, columns, np.zeros(columns.shape[1], int))
        return cartesian(self._system.applied(MOMENT, states, self._sector))

    def _changes(self, known: States, reach: float, zeeman: float) -> Array:
        """What spans all Σ_j |j⟩⟨j|m|i⟩/(E_j − E_i), for low states i and the unknown j."""
        system, energies = self._system, np.concatenate(self._system.values)
        sources = known.only(system.level_energies[known.levels] <= reach)
        images = np.hstack(list(self._moved(sources.columns)))
        source_energies = np.tile(energies[sources.levels], 3)
        if len(images) <= _DENSE and len((every := system.states(self._sector)).levels) == len(
            images
        ):
            high = every.only(~np.isin(every.levels, known.levels))
            steps = np.subtract.outer(energies[high.levels], source_energies)
            changes = high.columns @ (high.columns.conj().T @ images / steps)
        else:
            changes = solved_outside(
                self._operator, known.columns, images, source_energies, self._gap
            )
        spanning, sizes, _ = np.linalg.svd(changes, full_matrices=False)
        heights = (
            np.sum(spanning.conj() * (self._operator @ spanning), axis=0).real
            - source_energies.min()
        )
        kept = spanning[
            :, (2 * zeeman * sizes**2 * heights > _NEGLIGIBLE) & (sizes > 1e-8 * sizes[0])
        ]
        return np.asarray(np.linalg.qr(kept - known.columns @ (known.columns.conj().T @ kept))[0])

    def _solved(
        self, zeeman: float, directions: Array, size: int | None
    ) -> tuple[Array, Array, Array]:
        """For each direction: the energies, the eigenvectors, and each one's moment along it."""
        along_field = np.tensordot(directions, self._moments[:, :size, :size], 1)
        energies, vectors = np.linalg.eigh(self._free[:size, :size] + zeeman * along_field)
        return energies, vectors, -np.sum(vectors.conj() * (along_field @ vectors), axis=1).real

    def moments(
        self, zeeman: float, kts: Array, directions: Array, size: int | None = None
    ) -> Array:
        """M by direction and temperature, within the first `size` columns."""
        found, step = [], max(_AT_ONCE // (len(self._free) * (len(self._free) + len(kts))), 1)
        for some in np.split(directions, range(step, len(directions), step)):
            energies, _, moments = self._solved(zeeman, some, size)
            found.append(np.einsum("dts,ds->dt", _populations(energies, kts), moments))
        return np.concatenate(found)

    def chi_t_tensors(self, kts: Array) -> Array:
        """Van Vleck's sum within the basis, as `susceptibility.chi_t_tensors` has it in all."""
        energies, vectors = np.linalg.eigh(self._free)
        energies, moments = energies - energies[0], vectors.conj().T @ self._moments @ vectors
        partitions = np.exp(-energies / kts[:, None]).sum(axis=1)
        sums = van_vleck_sums(moments, energies, energies, kts)
        return np.asarray(3 * CURIE * sums / partitions[:, None, None])

    def axes(self, width: float) -> Array:
        """In rows, the principal axes of the moment of the lowest states. The last is the most
        unlike the others, so that a powder depends least on the angle about it."""
        energies = np.diag(self._free).real
        weights = np.exp(-(energies - energies.min()) / width)
        tensor = np.einsum("i,j,aij,bji->ab", weights, weights, self._moments, self._moments).real
        (low, middle, high), vectors = np.linalg.eigh(tensor)
        return np.asarray(vectors.T if high - middle >= middle - low else vectors.T[::-1])

    def error(self, zeeman: float, kts: Array, directions: Array) -> float:
        """Of M, from each state's second-order energy δ outside the basis. It goes as B⁴."""
        worst = 0.0
        energies, vectors, moments = self._solved(zeeman, directions, None)
        for n, in_field, states, m, p in zip(
            directions, energies, vectors, moments, _populations(energies, kts), strict=True
        ):
            kept = p.max(axis=0) > 1e-7
            images = np.tensordot(np.r_[1, zeeman * n], self._images, 1) @ states[:, kept]
            outside = images - self.basis @ states[:, kept] * in_field[kept]
            changes = self._operator.corrections(outside, in_field[kept], self._gap)
            shifts, p = np.sum(outside.conj() * changes, axis=0).real, p[:, kept]
            repopulated = (p @ (m[kept] * shifts) - (p @ m[kept]) * (p @ shifts)) / kts
            worst = max(worst, float(np.max(4 * p @ shifts / zeeman + np.abs(repopulated))))
        return worst


class Magnetometer:
    """M and χ = M/B at some temperatures, in fields up to the `highest`, in tesla.

    It remembers how fine a mean over directions had to be, so that a fit can `hold` that.
    """

    def __init__(self, unit: str, temperatures: Sequence[float], highest: float) -> None:
        self._kelvin, self._tesla = (
            float(UNITS["K"] / UNITS[unit]),
            BOHR_MAGNETON / float(UNITS[unit]),
        )
        self._kts, self._zeeman = (
            self._kelvin * np.array(sorted({*temperatures})),
            self._tesla * highest,
        )
        self._reach = _POPULATED * self._kts[-1] + _REACH * self._zeeman
        self._least = 0.0 if highest else needed_levels(self._kts.tolist()).max_energy
        self._rules: dict[tuple[float, bool], powder.Rule] = {}
        self.holds = False

    def mount(self, solve: Callable[[Cut], Eigensystem]) -> None:
        """`solve` gives at least the wanted levels at zero field."""
        for _ in range(40):
            self._system = solve(Cut(max(_MARGIN * self._reach, self._least)))
            if not self._zeeman:
                return
            self._low = _LowStates(self._system, self._reach, max(self._zeeman, 7 * self._tesla))
            if self.holds:
                return
            self._axes = self._low.axes(max(self._kts[0], self._zeeman))
            tried = np.vstack([self._axes, self._axes.sum(axis=0) / np.sqrt(3)])
            if self._low.error(self._zeeman, self._kts, tried) <= _TOLERANCE:
                return
            self._reach *= 3
        raise SolutionError("the levels in this field have not converged")

    def _powder(self, zeeman: float, kts: Array) -> Array:
        """The low states give the sharp part, and quickly. What the others add is smooth."""
        low = self._low

        def of_low(directions: Array) -> Array:
            return low.moments(zeeman, kts, directions @ self._axes, low.count)

        def of_others(directions: Array) -> Array:
            return low.moments(zeeman, kts, directions @ self._axes) - of_low(directions)

        total, tolerance = np.zeros(len(kts)), _TOLERANCE * np.clip(10 * zeeman / kts, 1e-3, 1)
        has_others = low.count < low.basis.shape[1]
        for part in (of_low, of_others) if has_others else (of_low,):
            key = zeeman, part is of_low
            if self.holds:
                total += powder.mean(part, self._rules[key])
            else:
                mean, rule = powder.converged(part, tolerance)
                total += mean
                self._rules[key] = rule
                self._rules.setdefault((zeeman, False), rule)
        return total

    def measure(
        self, field: float, temperatures: Sequence[float], direction: Direction
    ) -> tuple[Array, Array]:
        """M in μ_B, and χ in cm³/mol. At zero field that is Van Vleck's limit."""
        kts = self._kelvin * np.array(temperatures)
        if not field:
            tensors = (
                self._low.chi_t_tensors(kts)
                if self._zeeman
                else chi_t_tensors(self._system, kts.tolist())
            )
            products = along(tensors, direction)
            return 0 * kts, products / np.array(temperatures)
        moments = partial(self._low.moments, self._tesla * field, kts)
        M = (
            self._powder(self._tesla * field, kts)
            if direction is None
            else moments(np.array([direction]))[0]
        )
        return M, molar_chi(M, field)
