"""One configuration's Hamiltonian, free or in a field: from values to an `Eigensystem`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np

from irredls.operators.operator import Parameter
from irredls.spectra import lowest
from irredls.spectra.arrays import Array
from irredls.spectra.blocks import Block, Sector
from irredls.spectra.cut import Cut
from irredls.spectra.eigensystem import Eigensystem
from irredls.spectra.hidden_symmetry import has_coincidences, refined
from irredls.spectra.lowest import BlockOperator, FreeIon, field_bounds, lowest_eigenpairs
from irredls.spectra.model import Model
from irredls.spectra.symmetry import Axial, Field, Symmetry, field_of

Totals = Mapping[Parameter, Any]  # the value of each parameter that has a matrix


class IonHamiltonian:
    """`pattern` is a field with no more than the `symmetry` of all those that are to come.

    Unless it is `with_j`, spin and orbit are not coupled, and each spin has a sector of its own.
    """

    def __init__(self, model: Model, symmetry: Symmetry, pattern: Field, with_j: bool) -> None:
        self.model, self.symmetry, self._pattern = model, symmetry, pattern
        spins = sorted({term.two_s for term in model.terms}, reverse=True)
        self.sectors = [Sector(model, None)] if with_j else [Sector(model, s) for s in spins]
        self.blocks = [
            Block(sector, columns)
            for sector in self.sectors
            for columns in symmetry.columns(sector.two_js)
        ]
        self._may_hide_symmetry = isinstance(symmetry, Axial) and symmetry.is_time_even

    def field(self, values: Totals) -> Field:
        return self.symmetry.averaged(field_of(values))

    def matrices(self, values: Totals) -> Iterator[Array]:
        field = self.field(values)
        free_ion = {sector: sector.free_ion(values) for sector in self.sectors}
        return (block.matrix(free_ion[block.sector], field) for block in self.blocks)

    def operators(self, values: Totals) -> list[BlockOperator]:
        field = self.field(values)
        free_ion = {sector: FreeIon(sector.free_ion(values)) for sector in self.sectors}
        return [BlockOperator(block, free_ion[block.sector], field) for block in self.blocks]

    @property
    def _is_large(self) -> bool:
        """Whether it pays to apply the field to vectors, and to build no matrix."""
        is_whole = all(block.subspace is None for block in self.blocks)
        largest = max(block.size for block in self.blocks)
        return bool(self._pattern) and is_whole and largest >= lowest.SMALLEST_BLOCK

    def solve_lowest(self, values: Totals, wanted: Cut) -> Eigensystem:
        """At least the wanted levels, and all that lie below them."""
        if wanted == Cut() or not self._is_large:
            return self.solve(values)
        bounds = field_bounds(self.field(values), self.model.configuration)
        from_lowest = not self.model.from_average
        found = bounds and lowest_eigenpairs(self.operators(values), bounds, wanted, from_lowest)
        if not found:
            return self.solve(values)
        eigenpairs, scale = found
        strides = [block.stride for block in self.blocks]
        system = Eigensystem(eigenpairs, strides, from_lowest, scale=scale)
        # Only the whole solution can tell a hidden symmetry from a crossing.
        is_doubtful = self._may_hide_symmetry and has_coincidences(system.values, system.scale)
        return self.solve(values) if is_doubtful else system

    def level_count(self) -> int:
        sizes = (
            block.size if block.subspace is None else block.subspace.shape[1]
            for block in self.blocks
        )
        return sum(size // block.stride for size, block in zip(sizes, self.blocks, strict=True))

    def solve(self, values: Totals, with_vectors: bool = True) -> Eigensystem:
        """The first call settles the `blocks`, so that levels keep their blocks and places."""
        strides, from_lowest = [block.stride for block in self.blocks], not self.model.from_average
        system = Eigensystem(self.matrices(values), strides, from_lowest, with_vectors)
        if self._may_hide_symmetry:
            self._may_hide_symmetry = False
            if (blocks := self._refined_blocks(system)) != self.blocks:
                self.blocks = blocks
                return self.solve(values, with_vectors)
        return system

    def gradient(self, system: Eigensystem, directions: Iterable[Totals]) -> Array:
        """The derivative of each level along each direction in the space of values."""
        return system.gradient(map(self.operators if self._is_large else self.matrices, directions))

    def _refined_blocks(self, system: Eigensystem) -> list[Block]:
        blocks = []
        for sector in self.sectors:
            is_in_sector = [block.sector is sector for block in self.blocks]
            of_sector = list(compress(self.blocks, is_in_sector))
            if has_coincidences(list(compress(system.values, is_in_sector)), system.scale):
                of_sector = refined(of_sector, self.symmetry.averaged(self._pattern))
            blocks += of_sector
        return blocks

    def keeps_symmetry(self, values: Totals, rounding: Mapping[Parameter, float]) -> bool:
        """Whether its blocks hold for these values too."""
        if not self.symmetry.keeps(field_of(values), rounding):
            return False
        for block in self.blocks:
            if block.subspace is not None:
                matrix = block.full_matrix(block.sector.free_ion(values), self.field(values))
                image = matrix @ block.subspace
                outside = image - block.subspace @ (block.subspace.conj().T @ image)
                if np.abs(outside).max() > 1e-7 * np.abs(matrix).max():
                    return False
        return True

    def whole_blocks(self) -> Sequence[Block]:
        """With every M in a field. Without one, M = J stands for all."""
        return [sector.whole for sector in self.sectors] if self._pattern else self.blocks
