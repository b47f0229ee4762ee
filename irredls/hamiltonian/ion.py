"""The Hamiltonian of one or several configurations, free or in a field."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf
from typing import Any

import numpy as np

from irredls.engine.arrays import Array
from irredls.hamiltonian import lowest
from irredls.hamiltonian.blocks import Block, whole_block
from irredls.hamiltonian.check import is_solution
from irredls.hamiltonian.cut import Cut
from irredls.hamiltonian.eigenpairs import Eigenpairs, diagonalised, nearest_to_basis
from irredls.hamiltonian.eigensystem import Eigensystem, Totals
from irredls.hamiltonian.lowest import BlockOperator, FreeIon, field_bounds, lowest_eigenpairs
from irredls.hamiltonian.model import Model
from irredls.hamiltonian.sector import Sector
from irredls.symmetry.axial import Axial, Symmetry
from irredls.symmetry.cubic import Cubic
from irredls.symmetry.fields import Field, field_of
from irredls.vocabulary.errors import FAILED_CHECK, SolutionError

_DEGENERATE = 1e-11  # beside the largest energy


def _in_kramers_pairs(block: Block, solution: Eigenpairs) -> Eigenpairs:
    """Where several pairs have one energy, a solver may return any mixture of their states."""
    values, vectors = solution
    if block.stride == 2 and vectors.size:
        starts = np.flatnonzero(np.diff(values) > _DEGENERATE * np.abs(values).max()) + 1
        for run in np.split(np.arange(len(values)), starts):
            if len(run) > 2 and len(run) % 2 == 0:
                vectors = vectors.astype(np.result_type(vectors, block.in_all_m), copy=False)
                vectors[:, run] = nearest_to_basis(vectors[:, run], block.time_reversed)
    return Eigenpairs(values, vectors)


class IonHamiltonian:
    """`pattern` is a field with no more than the `symmetry` of all those that are to come.

    Unless it is `with_j`, spin and orbit are not coupled, and each spin has a sector of its own.
    Every solution is checked. If it fails, the shortcuts are given up one by one.
    """

    def __init__(
        self,
        model: Model,
        symmetry: Symmetry,
        pattern: Field,
        with_j: bool,
        from_lowest: bool = True,
    ) -> None:
        self.model, self._pattern, self.from_lowest = model, pattern, from_lowest
        self.sectors: list[Sector] = []
        for group in model.interacting():
            spins = {part.term.two_s for part in model.basis.parts if part.configuration in group}
            for two_s in [None] if with_j else sorted(spins, reverse=True):
                self.sectors.append(Sector(model, group, two_s))
        self.warnings: list[str] = []
        self._rounded_to, self._keeps_blocks = symmetry, False
        self._use(symmetry)

    @property
    def has_field(self) -> bool:
        return bool(self._pattern)

    def keep_for_many_values(self) -> None:
        """Each level then keeps its block and its place, so a failed check ends the job."""
        self._keeps_blocks = True
        for sector in self.sectors:
            sector.keep_matrices()

    def _use(self, symmetry: Symmetry) -> None:
        self.symmetry = symmetry
        self.blocks = [
            Block(sector, columns)
            for sector in self.sectors
            for columns in symmetry.columns(sector.two_js)
        ]

    def field(self, values: Totals) -> Field:
        """As it was given, or made exactly symmetric if only its rounding stood in the way."""
        field, symmetry = field_of(values), self._rounded_to
        rounding = dict.fromkeys(field, inf if isinstance(symmetry, Cubic) else 0.0)
        return symmetry.averaged(field) if symmetry.keeps(field, rounding) else field

    def matrices(self, values: Totals) -> Iterator[Array]:
        field = self.symmetry.averaged(field_of(values))
        free_ion = {sector: sector.free_ion(values) for sector in self.sectors}
        return (block.matrix(free_ion[block.sector], field) for block in self.blocks)

    def operators(self, values: Totals) -> list[BlockOperator]:
        field = self.symmetry.averaged(field_of(values))
        free_ion = {sector: FreeIon(sector.free_ion(values)) for sector in self.sectors}
        return [BlockOperator(block, free_ion[block.sector], field) for block in self.blocks]

    @property
    def _is_large(self) -> bool:
        """Whether it pays to apply the field to vectors, and to build no matrix."""
        largest = max(block.size for block in self.blocks)
        return bool(self._pattern) and largest >= lowest.SMALLEST_BLOCK

    def _checked(
        self, values: Totals, solutions: Iterable[Eigenpairs], scale: float = 0.0
    ) -> Eigensystem | None:
        """With a `scale`, that of the largest energy, only the lowest levels are among them."""
        paired = map(_in_kramers_pairs, self.blocks, solutions)
        system = Eigensystem(self, values, paired, scale)
        is_right = is_solution(system, self.blocks, values, self.field(values), not scale)
        return system if is_right else None

    def solve_lowest(self, values: Totals, wanted: Cut) -> Eigensystem:
        """At least the wanted levels, and all that lie below them."""
        if wanted == Cut() or not self._is_large:
            return self.solve(values)
        bounds = field_bounds(self.field(values), self.model.configurations)
        found = bounds and lowest_eigenpairs(
            self.operators(values), bounds, wanted, self.from_lowest
        )
        return (found and self._checked(values, *found)) or self.solve(values)

    def level_count(self) -> int:
        return sum(block.size // block.stride for block in self.blocks)

    def solve_in_blocks(self, values: Totals, with_vectors: bool = True) -> Eigensystem | None:
        """`None` if the result fails its check."""
        solutions = (diagonalised(matrix, with_vectors) for matrix in self.matrices(values))
        return self._checked(values, solutions)

    def solve(self, values: Totals) -> Eigensystem:
        """It changes the `blocks` if they give a wrong result."""
        if system := self.solve_in_blocks(values):
            return system
        if self.has_field and not self._keeps_blocks:
            self._use(Axial(1, is_time_even=False))
            if system := self.solve_in_blocks(values):
                self.warnings.append(
                    "The solution by symmetry failed its check, so each state is a row here."
                )
                return system
        raise SolutionError(FAILED_CHECK)

    def derivative(self, direction: Totals) -> Iterable[Any]:
        """∂H/∂x in each block. H is linear in its values."""
        return self.operators(direction) if self._is_large else self.matrices(direction)

    def on_whole(self, sector: Sector, values: Totals) -> BlockOperator:
        free_ion = FreeIon(sector.free_ion(values))
        return BlockOperator(whole_block(sector), free_ion, self.field(values))

    def whole_blocks(self) -> Sequence[Block]:
        """With every M in a field. Without one, M = J stands for all."""
        return list(map(whole_block, self.sectors)) if self._pattern else self.blocks
