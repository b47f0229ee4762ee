"""A transition array with values: its levels, and the radial integrals of its lines."""

from __future__ import annotations

from typing import TYPE_CHECKING

from irredls.basis.fine_structure import level_counts
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.problem import Problem
from irredls.observables.transition_array import TransitionArray
from irredls.operators.mixing import MEAN_ENERGY
from irredls.operators.tensor import Parameter
from irredls.planning import limits
from irredls.planning.work import Plan
from irredls.values.entries import Entry, Given
from irredls.vocabulary.errors import InputError, SolutionError

if TYPE_CHECKING:
    from irredls.hamiltonian.eigensystem import Eigensystem
    from irredls.hamiltonian.ion import IonHamiltonian

LARGEST = 1e30  # of a wavenumber or a radial integral, so that no rate overflows
_MOST_STEPS = 60


def _real(entry: Entry) -> float:
    if abs(value := float(entry.value.real)) > LARGEST:
        raise InputError(f"{entry.place}{entry.text} is too large: the limit is {LARGEST:g}")
    return value


class LineProblem(Problem):
    """`separation` is the gap between the lowest levels of two configurations, if it is given."""

    def __init__(self, array: TransitionArray, given: Given, group: str | None) -> None:
        if array.coupling == "LS":
            raise InputError("with values the lines join levels; leave out --coupling LS")
        first, *others = array.members
        request = array.request._replace(configurations=[first])
        super().__init__(
            request,
            given._replace(default_unit="cm-1"),
            group=group,
            extra_letters=["separation"],
            others=others,
            may_stand_apart=True,
        )
        if self.has_field and array.pair_coupling:
            raise InputError(
                f"{array.coupling} coupling names the levels of a free atom; leave out the field"
            )
        self.array = array
        if self.shares_zero:
            array.join_all()
        wanted = [channel.integral for channel in array.channels if channel.integral]
        self.integrals = {s.parameter: _real(s.entry) for s in self.values.multipoles(wanted)}
        self.separation = self._separation()

    @property
    def with_j(self) -> bool:
        """The lines of a free atom join levels, even if it has no ζ."""
        return super().with_j or not self.has_field

    def _separation(self) -> float | None:
        entries = list(self.values.extras[self.array.members[0]].values())
        if not entries or not self.is_mixed:
            self.values.set_idle(entries)
            return None
        if len(self.array.members) > 2:
            raise InputError("separation is the gap between two configurations; give each an Eav")
        means = (s.entry for s in self.values.between if s.parameter.letter == "Eav")
        if any(entry.source != self.values.given.radial for entry in means):
            raise InputError("separation and Eav both place the configurations; give one of them")
        return _real(entries[0])

    @property
    def has_photons(self) -> bool:
        return self.shares_zero or self.separation is not None

    def missing(self) -> list[str]:
        """The values that wavelengths and rates still need."""
        needed = (channel.integral for channel in self.array.channels if channel.integral)
        names = [self.values.spelled(p) for p in needed if p not in self.integrals]
        if len(self.array.members) == 2:
            names = [name.partition("@")[0] for name in names]
        if not self.has_photons:
            names.insert(0, "separation")
        return list(dict.fromkeys(names))

    def tensor(self, multipole: str) -> tuple[dict[Parameter, float], float | None, bool]:
        """The operator of a multipole, the factor from its strengths to atomic units, and whether
        those strengths mean anything. Several radial integrals interfere, so they need all."""
        channels = [channel for channel in self.array.channels if channel.multipole == multipole]
        if len(channels) == 1:
            value = self.integrals.get(integral) if (integral := channels[0].integral) else 1.0
            return dict(channels[0].parts), None if value is None else value**2, True
        integrals = [channel.integral for channel in channels if channel.integral]
        if all(integral in self.integrals for integral in integrals):
            return {integral: self.integrals[integral] for integral in integrals}, 1.0, True
        # Odd factors tell at least which lines there are.
        return (
            {integral: 1 + place**0.5 / 7 for place, integral in enumerate(integrals)},
            None,
            False,
        )

    def solved_at_separation(self, wanted: Cut) -> tuple[IonHamiltonian, Eigensystem]:
        """Between two configurations that interact, the second one's Eav is moved until the gap
        is right. Any others are left for the caller to shift."""
        first, second = self.array.sides
        hamiltonian, totals = self.hamiltonian(first), self.totals(first)
        if self.separation is None or not self.shares_zero or first.parity != second.parity:
            return hamiltonian, hamiltonian.solve_lowest(totals, wanted)
        from irredls.hamiltonian.labelling import levels_of

        for _ in range(_MOST_STEPS):
            levels = levels_of(system := hamiltonian.solve(totals))
            lowest = {level.configuration: level.energy for level in reversed(levels)}
            excess = lowest.get(second, 0) - lowest.get(first, 0) - self.separation
            if abs(excess) <= 1e-10 * levels[-1].energy:
                return hamiltonian, system
            totals[MEAN_ENERGY._replace(at=(second,))] -= excess
        raise SolutionError("the two configurations repel each other by more than that separation")

    def lines_plan(self, counts_lines: bool) -> Plan[None]:
        """Unless it `counts_lines`, only those from a few levels will be listed."""
        array, seconds = self.array, sum(self.plan().seconds)
        if self.values.in_hunds_level[array.members[0]]:
            return Plan([None], [seconds])
        counts = [sum(level_counts(member).values()) for member in array.members]
        pairs = counts[0] * counts[-1] if len(counts) < 3 else sum(counts) ** 2 // 4
        self.request.check(pairs, 10 * limits.MAX_LEVELS, "pairs of levels")
        return array.plan(array.pairs_of_terms(only_picked=False), seconds, counts_lines)
