"""Which calculated level belongs to each observed one."""

import sys
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, cached_property
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from irredls.engine.arrays import Array
from irredls.fitting.labels import Label, Shares
from irredls.fitting.rows import LabelledRow, LabelledRows
from irredls.hamiltonian.blocks import Block
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.eigensystem import Eigensystem
from irredls.hamiltonian.ion import IonHamiltonian
from irredls.values.observed import Observed
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.numbers import half

LEAST_WEIGHT = 1e-4  # A level with none of a label's weight costs as if it had this.


class Pairing(ABC):
    """`seen` are the rows that have an energy, and `energies` those in the unit of the values.

    A level is known by its place among all, block by block.
    """

    seen: list[LabelledRow]

    def __init__(
        self,
        table: LabelledRows,
        hamiltonian: IonHamiltonian,
        shares: Shares,
        factor: float,
    ) -> None:
        self.table, self.notes, self._factor = table, table.notes, factor
        self._hamiltonian, self._shares = hamiltonian, shares
        self.seen = self._seen_rows()
        self.levels: list[tuple[int, int]] = []  # where rows are tied: each one's block and place
        self.energies = factor * np.array([row.observation.energy for row in self.seen], float)
        self._passes_over_ground = table.are_bands and not (self.energies == 0).any()

    def _seen_rows(self) -> list[LabelledRow]:
        return [row for row in self.table.rows if row.observation.energy is not None]

    @abstractmethod
    def places(self, system: Eigensystem) -> Array | None:
        """The level of each row, unless the system lacks one of them."""

    @property
    @abstractmethod
    def cut(self) -> Cut:
        """The levels that it needs, as far as that is known beforehand."""

    def weights(self, system: Eigensystem) -> Array:
        """The share of each row's label in each level."""
        labels = list(dict.fromkeys(row.label for row in self.seen))
        place_of = {label: place for place, label in enumerate(labels)}
        return self._shares.in_levels(labels, system)[[place_of[row.label] for row in self.seen]]

    def rows_by_label(self) -> dict[Label, list[int]]:
        """Their numbers, by ascending energy."""
        found = defaultdict(list)
        for number in np.argsort(self.energies, kind="stable").tolist():
            found[self.seen[number].label].append(number)
        return found

    @property
    def _is_downwards(self) -> bool:
        """Whether the table lists its levels from the top down."""
        return bool(self.energies[0] > self.energies[-1])

    def _of_levels(self, system: Eigensystem, of_blocks: Sequence[object]) -> Array:
        return np.repeat(np.array(of_blocks), [len(values) for values in system.values])


class InOrder(Pairing):
    """Rows with no more than a J or a symmetry take the levels of that label in turn."""

    def _seen_rows(self) -> list[LabelledRow]:
        by_label: dict[Label, list[LabelledRow]] = defaultdict(list)
        for row in self.table.rows:
            by_label[row.label].append(row)
        ranked = [pair for rows in by_label.values() for pair in self._ranked(rows)]
        ranked.sort(key=lambda pair: pair[1].observation.line)
        self._ranks = [rank for rank, _ in ranked]
        return [row for _, row in ranked]

    def _ranked(self, rows: list[LabelledRow]) -> list[tuple[int, LabelledRow]]:
        """A level that was not seen keeps its place. Under a label the others ascend."""
        seen = [row.observation for row in rows if row.observation.energy is not None]
        falls = [b.line for a, b in pairwise(seen) if (b.energy or 0) < (a.energy or 0)]
        is_bare = rows[0].label == Label()
        if len(falls) == len(seen) - 1 > (1 if is_bare else 0):  # It is listed from the top down.
            rows, falls = rows[::-1], []
        ranks = [rank for rank, row in enumerate(rows) if row.observation.energy is not None]
        kept = [rows[rank] for rank in ranks]
        if not is_bare:
            kept.sort(key=lambda row: row.observation.energy or 0)
        elif falls:
            self.notes.append(
                f"The energy in line {falls[0]} is below the one before it, "
                "and the rows are matched in the order of the file."
            )
        return list(zip(ranks, kept, strict=True))

    @property
    def cut(self) -> Cut:
        return Cut(lowest=max(self._ranks) + 1) if self.seen[0].label == Label() else Cut()

    def _labels(self, system: Eigensystem) -> list[Label]:
        """In a field a level has the J with the largest weight."""
        first, labels = self.seen[0].label, []
        for block, vectors in zip(self._hamiltonian.blocks, system.vectors, strict=True):
            label = Label(symmetry=block.label if first.symmetry else "")
            if first.two_j is None:
                labels += [label] * vectors.shape[1]
            else:
                weights = [
                    np.sum(abs(vectors[group.states]) ** 2, axis=0) for group in block.groups
                ]
                leading = np.argmax(weights, axis=0).tolist()
                labels += [label._replace(two_j=block.groups[group].two_j) for group in leading]
        return labels

    def places(self, system: Eigensystem) -> Array:
        labels, ascending = self._labels(system), np.argsort(system.unrounded(), kind="stable")
        with_label: dict[Label, list[int]] = defaultdict(list)
        for place in ascending[int(self._passes_over_ground) :].tolist():
            with_label[labels[place]].append(place)
        ranked = [(row.label, rank) for row, rank in zip(self.seen, self._ranks, strict=True)]
        for label, rank in sorted(ranked, key=lambda pair: -pair[1]):
            if rank >= len(with_label[label]):
                raise InputError(_too_many(self.table, label, rank + 1, len(with_label[label])))
        return np.array([with_label[label][rank] for label, rank in ranked])


class FullList(Pairing):
    """The table has a row for every level from the lowest up, whatever their labels say."""

    @cached_property
    def _ranks(self) -> Array:
        """Of each row that was seen. Those of one label share their places by energy."""
        ranks = np.flatnonzero([row.observation.energy is not None for row in self.table.rows])
        if self._is_downwards:
            ranks = len(self.table.rows) - 1 - ranks
        for numbers in self.rows_by_label().values():
            ranks[numbers] = np.sort(ranks[numbers])
        return ranks

    @property
    def cut(self) -> Cut:
        return Cut(lowest=int(self._ranks.max()) + 1)

    def places(self, system: Eigensystem) -> Array | None:
        ascending = np.argsort(system.unrounded(), kind="stable")
        return ascending[self._ranks] if len(ascending) > self._ranks.max() else None


def _too_many(table: LabelledRows, label: Label, rows: int, levels: int) -> str:
    names = [label.symmetry, "" if label.two_j is None else f"J = {half(label.two_j)}"]
    kind = ("bands" if table.are_bands else "levels") + (" of " if any(names) else "")
    return (
        f"{table.file} has {rows} {kind}{' '.join(filter(None, names))}, but the model has {levels}"
    )


class ByLabel(Pairing):
    """Each row takes the level that best has its label and its energy, until it is paired anew."""

    @property
    def cut(self) -> Cut:
        """With room for a start that is too high."""
        return Cut(max_energy=1.4 * float(np.abs(self.energies).max()))

    def places(self, system: Eigensystem) -> Array | None:
        firsts = np.cumsum([0, *map(len, system.values)])
        if any(place >= len(system.values[block]) for block, place in self.levels):
            return None
        return np.array([firsts[block] + place for block, place in self.levels])

    def take(self, system: Eigensystem, places: Array) -> bool:
        """Whether that is a change."""
        firsts = np.cumsum([0, *map(len, system.values)])
        blocks = np.searchsorted(firsts, places, "right") - 1
        levels = list(zip(blocks.tolist(), (places - firsts[blocks]).tolist(), strict=True))
        is_new, self.levels = levels != self.levels, levels
        return is_new

    def as_full_list(self) -> FullList | None:
        """The same rows, if they can be read in that way."""
        if self.table.are_bands or len(self.table.rows) > self._hamiltonian.level_count():
            return None
        return FullList(self.table, self._hamiltonian, self._shares, self._factor)

    def label_costs(self, system: Eigensystem) -> Array:
        """−log(weight), by row and level. It is infinite where a good quantum number differs."""
        costs = -np.log(self.weights(system) + LEAST_WEIGHT)
        blocks = self._hamiltonian.blocks
        numbers = self._of_levels(system, range(len(blocks)))
        for of_row, (_, label) in zip(costs, self.seen, strict=True):
            allowed = np.array([_allows(label, block) for block in blocks])
            of_row[~allowed[numbers]] = np.inf
        if self._passes_over_ground:
            costs[:, system.unrounded().argmin()] = np.inf
        return costs

    @property
    def first_width(self) -> float:
        """How far a row may lie from its level, before anything is fitted."""
        return float(np.ptp(self.energies) or 1) / 10

    def first_shifts(self, system: Eigensystem) -> Array:
        """For each row, how far its configuration's rows lie above the levels of their labels."""
        costs, shifts = self.label_costs(system), np.zeros(len(self.seen))
        gaps = np.subtract.outer(self.energies, system.unrounded())
        is_likely = costs <= costs.min(axis=1, keepdims=True) + np.log(2)
        for numbers in self.rows_by_label().values():  # A full list leaves no choice.
            levels = np.flatnonzero(is_likely[numbers[0]])
            if len(levels) == len(numbers):
                is_likely[numbers] = False
                is_likely[numbers, levels[np.argsort(system.unrounded()[levels])]] = True
        nearest = gaps[np.arange(len(gaps)), np.where(is_likely, abs(gaps), np.inf).argmin(axis=1)]
        for configuration in {row.label.configuration for row in self.seen}:
            is_own = np.array([row.label.configuration == configuration for row in self.seen])
            shifts[is_own] = np.median(nearest[is_own])
        return 0 * shifts if self.table.are_bands else shifts

    def assigned(self, system: Eigensystem, shifts: Array | float, width: float) -> Array:
        """The places that minimise Σ log(1 + (ΔE/width)²) − log(weight), with no two rows alike
        in the wrong order."""
        calculated, by_label = system.unrounded(), self.label_costs(system)
        gaps = np.subtract.outer(self.energies - shifts, calculated)
        try:
            rows, places = _assignment_solver()(by_label + np.log1p((gaps / width) ** 2))
        except ValueError:  # No assignment is finite.
            rows = places = np.zeros(0, int)
        if len(rows) < len(self.seen):
            raise self._no_room(np.isfinite(by_label))
        for numbers in self.rows_by_label().values():
            places[numbers] = sorted(places[numbers], key=calculated.__getitem__)
        self._follow_dashes(places, by_label, calculated)
        return np.asarray(places)

    def _follow_dashes(self, places: Array, label_costs: Array, calculated: Array) -> None:
        """Where dashes fill up the list of a multiplet, move each row to its place in that.

        The `places` tell which multiplet is meant. The label alone cannot: it may have more weight
        in another.
        """
        upwards = self.table.rows[::-1] if self._is_downwards else self.table.rows
        for label, numbers in self.rows_by_label().items():
            is_seen = [r.observation.energy is not None for r in upwards if r.label == label]
            if all(is_seen):
                continue
            levels = _multiplet(places[numbers], len(is_seen), label_costs[numbers[0]], calculated)
            if (
                levels is not None
                and not np.isin(levels[is_seen], np.delete(places, numbers)).any()
            ):
                places[numbers] = levels[is_seen]

    def _no_room(self, is_allowed: Array) -> InputError:
        """For the rows that most outnumber the levels that they may take."""
        kinds, firsts, counts = np.unique(is_allowed, True, return_counts=True, axis=0)
        worst = int(np.argmax(counts - kinds.sum(axis=1)))
        label = self.seen[firsts[worst]].label
        return InputError(_too_many(self.table, label, counts[worst], kinds[worst].sum()))


def _multiplet(taken: Array, count: int, label_costs: Array, calculated: Array) -> Array | None:
    """So many levels, ascending, near the `taken` ones and with at least half their weight.

    They are a whole multiplet only if the next such level is farther away than they are wide.
    """
    alike = np.flatnonzero(label_costs <= label_costs[taken].max() + np.log(2))
    distances = np.abs(np.subtract.outer(calculated[alike], calculated[taken])).min(axis=1)
    by_distance = np.argsort(distances, kind="stable")
    nearest = alike[by_distance[:count]]
    if (
        len(nearest) < count
        or (distances[by_distance[count:]] <= np.ptp(calculated[nearest])).any()
    ):
        return None
    return np.asarray(nearest[np.argsort(calculated[nearest], kind="stable")])


@cache
def _assignment_solver() -> Any:
    """scipy's linear_sum_assignment. Its module loads at once, and its package slowly."""
    if "scipy.optimize" not in sys.modules and (scipy := find_spec("scipy")) and scipy.origin:
        folder = str(Path(scipy.origin).with_name("optimize"))
        if (spec := PathFinder.find_spec("scipy.optimize._lsap", [folder])) and spec.loader:
            with suppress(ImportError, AttributeError):
                spec.loader.exec_module(module := module_from_spec(spec))
                return module.linear_sum_assignment
    return import_module("scipy.optimize").linear_sum_assignment


def _allows(label: Label, block: Block) -> bool:
    has_j = label.two_j is None or any(group.two_j == label.two_j for group in block.groups)
    has_configuration = label.configuration in (None, *block.sector.configurations)
    return has_j and has_configuration and label.symmetry in ("", block.label)


def pairing_of(observed: Observed, hamiltonian: IonHamiltonian, factor: float) -> Pairing:
    """`factor` takes the table's energies to the unit of the values."""
    shares, symmetries = Shares(hamiltonian), {block.label for block in hamiltonian.blocks}
    table = LabelledRows(observed, hamiltonian, symmetries, shares)
    labels = [label for row, label in table.rows if row.energy is not None]
    kinds = {(label.two_j is None, not label.symmetry) for label in labels}
    # Rows whose terms name nothing were not meant to be a full list.
    has_terms = any(row.label and row.j for row, _ in table.rows)
    is_plain = (
        len(kinds) == 1 and not has_terms and not any(label.names_component for label in labels)
    )
    return (InOrder if is_plain else ByLabel)(table, hamiltonian, shares, factor)
