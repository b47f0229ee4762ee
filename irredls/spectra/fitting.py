"""Energies and their derivatives for many sets of values, from matrices that are built once."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from irredls.operators.operator import Parameter
from irredls.spectra.blocks import Block, Blocks
from irredls.spectra.stark import FieldSpectrum
from irredls.spectra.symmetry import Array, Columns, field_of, keeps, unit_states
from irredls.values.assignment import Setting
from irredls.vocabulary.errors import InputError

_LOWERED = "these values lower the symmetry of the defaults; make a Hamiltonian with them"


class Fit:
    """Values are given as one number for each of the `settings`."""

    def __init__(
        self, blocks: Blocks, settings: Sequence[Setting], rounding: dict[Parameter, float]
    ) -> None:
        self.blocks, self._rounding = blocks, rounding
        self._shares = [
            {each: complex(x) if x.imag else float(x.real) for each, x in own.shares.items()}
            for own in settings
        ]
        self.defaults = [complex(each.value) for each in settings]
        sets = FieldSpectrum(blocks, self._totals(self.defaults)).sets
        self._rows = Counter(blocks.blocks[members[0][0]].sector for members in sets)

    def _totals(self, values: Sequence[complex]) -> dict[Parameter, complex]:
        totals: dict[Parameter, complex] = {}
        for value, shares in zip(values, self._shares, strict=True):
            for parameter, share in shares.items():
                totals[parameter] = totals.get(parameter, 0) + value * share
        if wrong := [each for each, x in totals.items() if x.imag and not each.q]:
            raise InputError(f"{wrong[0].short_name} must be real")
        return totals

    def _matrices(self, values: Sequence[complex]) -> Iterable[Array]:
        totals = self._totals(values)
        if not keeps(self.blocks.symmetry, field_of(totals), self._rounding):
            raise InputError(_LOWERED)
        return self.blocks.matrices(totals)

    def _by_row(self, of_blocks: Sequence[Array]) -> Array:
        """From each eigenvalue, with what belongs to it in further columns, to each level."""
        found = []
        pairs = zip(self.blocks.blocks, of_blocks, strict=True)
        for sector, own in groupby(pairs, lambda pair: pair[0].sector):
            table = np.concatenate([each for _, each in own])
            if (merged := len(table) - self._rows[sector]) > 0:  # Partners share a block.
                table = table[np.argsort(table[:, 0])]
                gaps = np.diff(table[:, 0])
                by_size = np.argsort(gaps)
                if gaps[by_size[merged - 1]] > 1e-8 * np.abs(table[:, 0]).max():
                    raise InputError(_LOWERED)
                starts = np.r_[0, np.sort(by_size[merged:]) + 1]
                table = np.add.reduceat(table, starts) / np.diff(starts, append=len(table))[:, None]
            found.append(table)
        table = np.concatenate(found)
        table = table[np.argsort(table[:, 0], kind="stable")]
        return table if self.blocks.model.from_average else table - table[0]

    def energies(self, values: Sequence[complex]) -> Array:
        return self._by_row([np.linalg.eigvalsh(x)[:, None] for x in self._matrices(values)])[:, 0]

    def gradient(self, values: Sequence[complex]) -> Array:
        """∂E/∂x = ⟨v|∂H/∂x|v⟩, by Hellmann and Feynman."""
        solved = [np.linalg.eigh(matrix) for matrix in self._matrices(values)]
        columns: list[list[Any]] = [[energies] for energies, _ in solved]
        for shares in self._shares:
            for own, (_, v), matrix in zip(
                columns, solved, self.blocks.matrices(shares), strict=True
            ):
                own.append(np.sum(v.conj() * (matrix @ v), axis=0).real)
        return self._by_row(list(map(np.column_stack, columns)))[:, 1:]

    def whole(self) -> list[Block]:
        """For each sector, one block with every M. Without a field, M = J stands for all."""
        has_field = bool(field_of(self._totals(self.defaults)))
        return [
            Block(sector, Columns(states, 1))
            for sector in self.blocks.sectors
            for states in [
                [
                    x
                    for j in sector.two_js
                    for x in unit_states([j], range(-j if has_field else j, j + 1, 2))
                ]
            ]
        ]

    def matrix(self, values: Sequence[complex]) -> Array:
        totals = self._totals(values)
        parts = [block.matrix(totals, field_of(totals)) for block in self.whole()]
        return np.block(
            [[a if a is b else np.zeros((len(a), len(b))) for b in parts] for a in parts]
        )
