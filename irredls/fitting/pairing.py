"""Which calculated level belongs to each observed one."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from irredls.spectra.arrays import Array
from irredls.spectra.eigensystem import Eigensystem
from irredls.spectra.ion import IonHamiltonian
from irredls.spectra.labelling import symmetry_label
from irredls.syntax.cubic import read_symmetry
from irredls.values.observed import Observation, Observed
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.numbers import half


def _j_label(text: str) -> str | None:
    """
    >>> _j_label("3/2?"), _j_label("2.5"), _j_label("1,2")
    ('J = 3/2', 'J = 5/2', None)
    """
    text = text.strip("? ")
    if text != "4,5":  # That could be NIST's "4 or 5". The others have a decimal comma.
        text = re.sub(r"^([0-9]+),([05])$", r"\1.\2", text)
    is_one = re.fullmatch(r"[0-9]{1,4}(/2|\.[05]0*)?", text)
    return f"J = {Fraction(text)}" if is_one else None


class Matching:
    """Each of the `seen` observations has a label, and a rank among the levels with that label."""

    def __init__(self, observed: Observed, hamiltonian: IonHamiltonian, in_td: bool) -> None:
        self._hamiltonian, self._in_td, self._file = hamiltonian, in_td, observed.name
        self.layout, self.warnings = observed.layout, list[str]()
        if self.layout == "j" and hamiltonian.sectors[0].two_s is not None:
            raise InputError(f"{self._file} has levels of given J, which need a value for zeta")
        by_label: dict[str, list[Observation]] = {}
        for row in observed.rows:
            if (label := self._label_of(row)) is not None:
                by_label.setdefault(label, []).append(row)
        ranked = [
            (row, label, rank)
            for label, rows in by_label.items()
            for rank, row in self._ranked(rows)
        ]
        ranked.sort(key=lambda item: item[0].line)
        self.seen = [row for row, _, _ in ranked]
        self._ranks = [(label, rank) for _, label, rank in ranked]
        self._lists_ground = any(row.energy == 0 for row in self.seen)

    def _label_of(self, row: Observation) -> str | None:
        if self.layout == "energy":
            return ""
        label = _j_label(row.label) if self.layout == "j" else read_symmetry(row.label)
        if label or row.energy is None:
            return label
        if self.layout == "symmetry" or re.search(r"[^0-9/,?\s-]", row.label.replace("or", "")):
            example = (
                "a J such as 2 or 7/2" if self.layout == "j" else "a cubic label such as 3T1 or G8"
            )
            raise InputError(f"{self._file}, line {row.line}: {quoted(row.label)} is not {example}")
        self.warnings.append(f"The level in line {row.line} is set aside: it has no single J.")
        return None

    def _ranked(self, rows: Sequence[Observation]) -> list[tuple[int, Observation]]:
        """A level that was not seen keeps its place. Under a label the others ascend."""
        ranks = [rank for rank, row in enumerate(rows) if row.energy is not None]
        seen = [rows[rank] for rank in ranks]
        if self.layout != "energy":
            seen.sort(key=lambda row: row.energy or 0)
        elif falls := [b.line for a, b in pairwise(seen) if (b.energy or 0) < (a.energy or 0)]:
            self.warnings.append(
                f"The energy in line {falls[0]} is below the one before it, "
                "and the rows are matched in the order of the file."
            )
        return list(zip(ranks, seen, strict=True))

    @property
    def lowest_needed(self) -> int | None:
        """How many of the lowest levels it takes, where that is known beforehand."""
        return max(rank for _, rank in self._ranks) + 1 if self.layout == "energy" else None

    def _labels(self, system: Eigensystem) -> list[str]:
        """Of all levels, block by block."""
        labels = []
        for block, vectors in zip(self._hamiltonian.blocks, system.vectors, strict=True):
            if self.layout == "j":  # In a field that is the J with the largest weight.
                squares = np.abs(vectors) ** 2
                weights = [squares[group.states].sum(axis=0) for group in block.groups]
                leading = np.argmax(weights, axis=0).tolist()
                labels += [f"J = {half(block.groups[group].two_j)}" for group in leading]
            else:
                label = symmetry_label(block, self._in_td) if self.layout == "symmetry" else ""
                labels += [label] * vectors.shape[1]
        return labels

    def places(self, system: Eigensystem) -> Array:
        """Those of the matched levels, among all levels block by block."""
        labels, ascending = self._labels(system), np.argsort(system.unrounded(), kind="stable")
        if self.layout == "symmetry" and not self._lists_ground:
            ascending = ascending[1:]
        with_label: dict[str, list[int]] = {}
        for place in ascending.tolist():
            with_label.setdefault(labels[place], []).append(place)
        for label, rank in reversed(self._ranks):
            if rank >= len(with_label.get(label, ())):
                raise InputError(self._too_many(label, with_label))
        return np.array([with_label[label][rank] for label, rank in self._ranks])

    def _too_many(self, label: str, with_label: dict[str, list[int]]) -> str:
        if self.layout == "symmetry" and not any(with_label):
            return f"{self._file} has cubic labels, but these values give no field that stays cubic"
        if label not in with_label and label not in self._labels_of_blocks():
            return (
                f"{self._file} has {label}, but the model has only {', '.join(sorted(with_label))}"
            )
        count = max(rank for other, rank in self._ranks if other == label) + 1
        kind = "bands" if self.layout == "symmetry" else "levels"
        return (
            f"{self._file} has {count} {kind}{' of ' + label if label else ''}, "
            f"but the model has {len(with_label.get(label, ()))}"
        )

    def _labels_of_blocks(self) -> set[str]:
        return {symmetry_label(block, self._in_td) for block in self._hamiltonian.blocks}
