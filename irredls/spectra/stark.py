"""The levels in a crystal field: one for each set of states that symmetry makes degenerate."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np

from irredls.operators.operator import Parameter
from irredls.planning.selection import Repeat
from irredls.spectra.blocks import Block, Blocks
from irredls.spectra.intermediate import SMALLEST_SHOWN_WEIGHT, settled_energies
from irredls.spectra.symmetry import Array, Axial, Cubic, Field, field_of

_DEGENERATE = 1e-10  # relative to the largest energy

# A block's place, and that of one of its eigenvalues.
_Member = tuple[int, int]


class FieldLevel(NamedTuple):
    energy: float
    symmetry: str
    order: int
    degeneracy: int
    components: list[tuple[Repeat, int | None, float]]  # each with its 2J, the leading one first
    two_m: int | None  # the leading one's largest share, unless the field is cubic
    eg: float | None


def _runs(values: Array, gap: float) -> list[list[int]]:
    """The places of the values, ascending, in runs of those that are all but equal."""
    order = np.argsort(values, kind="stable")
    cuts = [0, *(np.flatnonzero(np.diff(values[order]) > gap) + 1).tolist(), len(values)]
    places = order.tolist()
    return [places[a:b] for a, b in pairwise(cuts)]


class FieldSpectrum:
    def __init__(self, blocks: Blocks, values: Mapping[Parameter, Any]) -> None:
        self._blocks, self._values = blocks, values
        solved = [np.linalg.eigh(matrix) for matrix in blocks.matrices(values)]
        self._energies, self._vectors = [x for x, _ in solved], [x for _, x in solved]
        self._gap = _DEGENERATE * max(np.abs(each).max() for each in self._energies)
        self._probes: dict[int, Array] = {}
        self.sets: list[list[_Member]] = []
        for _, own in groupby(range(len(solved)), lambda b: blocks.blocks[b].sector):
            members = [(b, i) for b in own for i in range(len(self._energies[b]))]
            for run in _runs(np.array([self._energies[b][i] for b, i in members]), self._gap):
                self.sets += self._apart([members[each] for each in sorted(run)])

    def _apart(self, members: list[_Member]) -> list[list[_Member]]:
        """States of one energy are partners only if they stay so for other values too."""
        if len(members) == 1 + self._blocks.blocks[members[0][0]].has_kramers_pairs:
            return [members]
        shifts = []
        for b, own in groupby(members, lambda member: member[0]):
            places = [i for _, i in own]
            vectors = self._vectors[b][:, places]
            values, turn = np.linalg.eigh(vectors.conj().T @ self._probe(b) @ vectors)
            self._vectors[b][:, places] = vectors @ turn
            shifts += values.tolist()
        if not isinstance(self._blocks.symmetry, Axial):
            return [[each] for each in members]
        return [[members[i] for i in run] for run in _runs(np.array(shifts), 1e-6)]

    def _probe(self, b: int) -> Array:
        """A Hamiltonian of the same symmetry, in which each part has another weight."""
        if b not in self._probes:
            field = self._blocks.symmetry.averaged(field_of(self._values)) | self._one_dq
            weights = {each: np.sqrt(2 + i) for i, each in enumerate(self._blocks.model.parameters)}
            field = {key: x * weights[key] / (np.abs(x).max() or 1) for key, x in field.items()}
            self._probes[b] = self._blocks.blocks[b].matrix(weights, field)
        return self._probes[b]

    @cached_property
    def _one_dq(self) -> Field:
        """The cubic field with Dq = 1, if one d subshell has a cubic one."""
        keys = [key for key in field_of(self._values) if (key.k, key.subshells[0].l) == (4, 2)]
        symmetry = self._blocks.symmetry
        return symmetry.of_one_dq(keys[0]) if isinstance(symmetry, Cubic) and len(keys) == 1 else {}

    def _eg(self, block: Block, vectors: Array) -> list[float | None]:
        """(⟨V⟩/Dq + 4n)/10."""
        for key in self._one_dq:
            means = np.sum(vectors.conj() * (block.matrix({}, self._one_dq) @ vectors), axis=0).real
            return list(
                (np.round((means + 4 * key.subshells[0].electrons) / 10, 10) + 0.0).tolist()
            )
        return [None] * vectors.shape[1]

    def levels(self, in_td: bool) -> Iterator[FieldLevel]:
        """By energy."""
        blocks, model = self._blocks.blocks, self._blocks.model
        squares = [np.abs(each) ** 2 for each in self._vectors]
        means = list(map(self._eg, blocks, self._vectors))
        two_ms = [_largest_two_m(block) for block in blocks]
        raw = np.array([self._energies[b][i] for (b, i), *_ in self.sets])
        energies, counts = settled_energies(raw, not model.from_average), Counter[str]()
        for row in np.argsort(energies, kind="stable").tolist():
            (b, i), *_ = members = self.sets[row]
            sector, own = blocks[b].sector, blocks[b].columns.representation
            degeneracy = sum(blocks[c].degeneracy for c, _ in members)
            shares = np.concatenate([squares[c][:, j] * blocks[c].degeneracy for c, j in members])
            levels = np.concatenate([blocks[c].levels for c, _ in members])
            weights = np.round(np.bincount(levels, shares) / degeneracy, 10)
            major = np.flatnonzero(weights >= SMALLEST_SHOWN_WEIGHT).tolist()
            shown = sorted(major, key=lambda x: -weights[x]) or [int(weights.argmax())]
            components = [
                (model.repeats[place], two_j if sector.two_s is None else None, float(weights[x]))
                for x in shown
                for two_j, place in [sector.levels[x]]
            ]
            name, two_m = "", None
            if own:
                name = own.name(sector.two_s is None, in_td and model.configuration.parity == "odd")
                name = name if sector.two_s is None else f"{sector.two_s + 1}{name}"
            else:
                sizes = np.concatenate([two_ms[c] for c, _ in members])
                two_m = int(np.round(np.bincount(sizes, shares * (levels == shown[0])), 8).argmax())
            counts[name] += 1
            energy = float(energies[row])
            yield FieldLevel(energy, name, counts[name], degeneracy, components, two_m, means[b][i])


def _largest_two_m(block: Block) -> Array:
    sizes = [abs(2 * int(np.abs(own).argmax()) - two_j) for two_j, own in block.columns.states]
    return np.repeat(sizes, block.sizes)
