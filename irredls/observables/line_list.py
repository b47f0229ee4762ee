"""The lines of a `LineProblem`, with their wavelengths, rates and populations."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.labelling import levels_of
from irredls.hamiltonian.level import FreeLevel, SolvedLevel
from irredls.observables.field_lines import field_strengths
from irredls.observables.line_problem import LARGEST, LineProblem
from irredls.observables.lines import Strengths, free_strengths, rates
from irredls.observables.polarization import COMPONENTS
from irredls.operators.moment import MOMENT
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.units import UNITS

LEAST_POPULATION = 1e-6
# (γ r₀/2)² in mb/sr: G. L. Squires, Introduction to the Theory of Thermal Neutron Scattering.
_NEUTRON = 72.65

Columns = dict[str, Array]  # by line. What is not known is NaN.


def leading_of(level: SolvedLevel[Any]) -> FreeLevel:
    if isinstance(level.leading, FreeLevel):
        return level.leading
    return FreeLevel(level.leading, level.two_j)


class LineList:
    """`levels` and all arrays go by the numbers of the levels.

    `energies` have one zero. `shown` are those of the table, where each side may have its own.
    """

    def __init__(self, problem: LineProblem, wanted: Cut = Cut()) -> None:
        self._problem = problem
        is_moved = problem.separation is not None or not problem.shares_zero
        hamiltonian, system = problem.solved_at_separation(Cut() if is_moved else wanted)
        self.hamiltonian, self.system, self.notes = hamiltonian, system, list(hamiltonian.warnings)
        by_energy = levels_of(system, problem.array.pair_coupling)
        self.levels = sorted(by_energy, key=lambda level: (level.block, level.place))
        self.is_partial = len(self.levels) < hamiltonian.level_count()
        self._members = np.array(
            [problem.array.members.index(v.configuration) for v in self.levels]
        )
        self._degeneracies = np.array([level.degeneracy for level in self.levels])
        self.energies: Array = system.level_energies
        self.shown = self.energies
        self._place_configurations()
        self.is_observed = np.zeros(len(self.levels), bool)
        self._rank()

    def _rank(self) -> None:
        """Each level's place by energy. Equal ones keep the order that `energies` gives them."""
        self._ranks = np.lexsort((np.argsort(self.system.order), self.energies)).argsort()

    def adopt(self, energies: Array, is_observed: Array) -> None:
        self.energies = self.shown = energies
        self.is_observed = is_observed
        self._rank()

    def _place_configurations(self) -> None:
        problem, energies = self._problem, self.energies
        first, second = problem.array.sides
        if problem.shares_zero and (problem.separation is None or first.parity == second.parity):
            return
        lowest = np.array([energies[self._members == side].min() for side in (0, 1)])
        excitations = self.system.rounded(energies - lowest[self._members])
        gap = 1 + 2 * excitations.max() if problem.separation is None else problem.separation
        self.energies = excitations + gap * self._members - min(gap, 0)
        self.shown = self.energies if problem.shares_zero else excitations

    def populations(self, temperature: float) -> Array:
        """Boltzmann's weight of one state of each level."""
        above = self.energies - self.energies.min()
        if kt := self._problem.kelvin * temperature:
            weights = np.exp(-np.minimum(above, 700 * kt) / kt)
        else:
            weights = 1.0 * (above <= 1e-11 * above.max())
        if not self._problem.has_photons:
            weights *= self._members == 0
        return np.asarray(weights / (weights @ self._degeneracies))

    def strengths(self, tensor: Any, is_source: Array, only_between: bool) -> Strengths:
        find = field_strengths if self._problem.has_field else free_strengths
        found = find(self.system, tensor, is_source, self._ranks)
        if only_between:
            return found.only(self._members[found.lower] != self._members[found.upper])
        return found

    def _of_multipole(self, multipole: str) -> Columns:
        problem, count = self._problem, len(self.levels)
        tensor, to_atomic, is_known = problem.tensor(multipole)
        is_source, is_apart = np.full(count, bool(tensor)), not problem.shares_zero
        found = self.strengths(tensor or MOMENT, is_source, is_apart)
        atomic = found.total * (np.nan if to_atomic is None else to_atomic)
        if multipole == "M1":  # The strength has L + 2S, which is exact; the rate has g_e.
            true = self.strengths(MOMENT, is_source, is_apart)
            by_pair = dict(zip((true.lower * count + true.upper).tolist(), true.total, strict=True))
            pairs = (found.lower * count + found.upper).tolist()
            atomic = np.array([by_pair.get(pair, 0) for pair in pairs], float)
        photon = self.system.rounded(self.energies[found.upper] - self.energies[found.lower])
        photon = photon if problem.has_photons else photon * np.nan
        sigma = photon * float(UNITS[problem.unit or ""])
        if (sigma > LARGEST).any():
            raise InputError(f"the energies are too large for rates: the limit is {LARGEST:g} cm-1")
        gf, A = rates(multipole, sigma, atomic, self._degeneracies[found.upper])
        unknown = 1 if is_known else np.nan
        parts = found.parts * (np.nan if multipole == "E2" else unknown)
        return {
            "lower": found.lower,
            "upper": found.upper,
            "multipole": np.full(len(A), multipole),
            "strength": found.total * unknown,
            "wavelength": 1e7 / np.where(sigma, sigma, np.nan),
            "gf": gf,
            "A": A,
            "photon": photon,
            "neutron": _NEUTRON * 2 / 3 * atomic * (1 if multipole == "M1" else np.nan),
            **dict(zip(COMPONENTS, parts, strict=True)),
        }

    def sticks(
        self, multipole: str, temperature: float, cut: Cut, symmetries: Sequence[str]
    ) -> tuple[Array, Array]:
        """The photon energies from the populated levels, and population × strength by total and
        component. Among several configurations only the lines between them count."""
        populations, (tensor, _, _) = self.populations(temperature), self._problem.tensor(multipole)
        is_kept, is_picked = self.is_kept(cut), self.is_picked(symmetries)
        is_source = is_kept & (populations >= LEAST_POPULATION) & bool(tensor)
        found = self.strengths(tensor or MOMENT, is_source, self._problem.is_mixed)
        found = found.only(is_kept[found.upper] & (is_picked[found.lower] | is_picked[found.upper]))
        photons = self.energies[found.upper] - self.energies[found.lower]
        return photons, np.vstack([found.total, found.parts]) * populations[found.lower]

    def is_picked(self, symmetries: Sequence[str]) -> Array:
        """By --term. A level goes by its symmetry, or by its leading component."""
        array = self._problem.array
        by_term = array.picks or not symmetries
        return np.array(
            [
                level.symmetry in symmetries or (by_term and array.is_picked(*leading_of(level)))
                for level in self.levels
            ]
        )

    def is_kept(self, cut: Cut) -> Array:
        is_kept = np.array([self._problem.array.has(leading_of(v).multiplet) for v in self.levels])
        ascending = np.lexsort((self._ranks, self.shown))
        is_kept[ascending[cut.kept(self.shown[ascending].tolist()) :]] = False
        return is_kept

    def table(self, cut: Cut, symmetries: Sequence[str], temperature: float | None) -> Columns:
        """`first` and `second` are the levels as the table has them. Lifetimes count every line."""
        of_each = list(map(self._of_multipole, self._problem.array.multipoles))
        lines = {name: np.concatenate([table[name] for table in of_each]) for name in of_each[0]}
        lower, upper = lines["lower"], lines["upper"]
        decays = np.bincount(upper, lines["A"], len(self.levels))[upper]
        lines["lifetime"] = 1 / np.where(decays, decays, np.nan)
        lines["branching"] = np.minimum(lines["A"] * lines["lifetime"], 1)
        is_kept, is_picked = self.is_kept(cut), self.is_picked(symmetries)
        is_listed = is_kept[lower] & is_kept[upper] & (is_picked[lower] | is_picked[upper])
        if temperature is not None:
            lines["population"] = self.populations(temperature)[lower]
            lines["neutron"] *= lines["population"]
            is_listed &= lines["population"] >= LEAST_POPULATION
        kinds = np.array(["", "lower", "upper", "both"])
        lines["observed"] = kinds[self.is_observed[lower] + 2 * self.is_observed[upper]]
        is_turned = (self._members[lower] > self._members[upper]) & (not self._problem.shares_zero)
        lines["first"], lines["second"] = np.where(is_turned, [upper, lower], [lower, upper])
        listed = np.flatnonzero(is_listed)
        listed = listed[
            np.lexsort([self._ranks[lines[end][listed]] for end in ("second", "first")])
        ]
        return {name: column[listed] for name, column in lines.items()}
