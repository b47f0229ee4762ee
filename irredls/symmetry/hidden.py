"""Symmetry that the z axis does not show, as that of a cube or of an axis that lies askew.

It is found among the states |J M⟩ alone, before any energy is known. The field's tensors and their
products generate an algebra of matrices there. A part of that space which the algebra keeps to
itself is kept by the Hamiltonian too, whatever the levels and their reduced matrices are.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import accumulate, product

import numpy as np

from irredls.engine.arrays import Array
from irredls.engine.wigner import phase, three_j_square, to_float
from irredls.operators.table import is_time_even
from irredls.symmetry.angular import AngularState, Columns, time_reversed, wigner_eckart_matrix
from irredls.symmetry.axial import Axial, Symmetry
from irredls.symmetry.fields import Field

_SAME = 1e-8  # Eigenvalues of about 1 that differ by less are equal.
_LINKED = 1e-6  # An element of about 1 is zero below this.
_LOWEST_RANKS = (2, 4, 6)

# The copies of one irreducible representation, each with its 2J and its partners in columns.
_Copies = list[tuple[int, Array]]


def _coupled(first: Array, second: Array, k: int) -> Array:
    """The part of rank k in the product of two tensors. It has at least their symmetry."""
    k1, k2, result = len(first) // 2, len(second) // 2, np.zeros(2 * k + 1, complex)
    for i, j in product(np.flatnonzero(first).tolist(), np.flatnonzero(second).tolist()):
        q1, q2 = i - k1, j - k2
        if abs(q := q1 + q2) <= k:
            symbol = three_j_square(2 * k1, 2 * k2, 2 * k, 2 * q1, 2 * q2, -2 * q)
            result[k + q] += phase(q) * to_float(symbol) * first[i] * second[j]
    return result


def _unit_tensors(field: Field) -> list[Array]:
    return [values / np.linalg.norm(values) for values in field.values() if values.any()]


def _products(firsts: Sequence[Array], seconds: Sequence[Array], k: int) -> Array:
    """A sum of their products of rank k, in no special ratio."""
    pairs = enumerate(product(firsts, seconds))
    return np.asarray(sum(np.sqrt(2 + i) * _coupled(a, b, k) for i, (a, b) in pairs))


def _runs(ascending: Array) -> list[Array]:
    """The places of each run of equal values."""
    return np.split(np.arange(len(ascending)), np.flatnonzero(np.diff(ascending) > _SAME) + 1)


def may_hide_symmetry(field: Field, axial: Axial) -> bool:
    """A symmetry that joins states joins two of x, y and z. A tensor of rank 2 shows that."""
    tensors = _unit_tensors(field)
    quadrupoles = [tensor for tensor in tensors if len(tensor) == 5]
    components = quadrupoles[0] if quadrupoles else _products(tensors, tensors, 2)
    on_vectors = sum(
        value * wigner_eckart_matrix((2,), 2, q) for q, value in enumerate(components, -2)
    )
    shown_by_z = 3 if axial.step in (1, 2) else 2
    return len(_runs(np.linalg.eigvalsh(on_vectors))) < shown_by_z


class Hidden(Symmetry):
    """All rotations that leave a crystal field as it is, and time reversal."""

    def __init__(self, field: Field, axial: Axial) -> None:
        self.axial, self._field = axial, field

    @cached_property
    def _tensors(self) -> list[Array]:
        """Products fill in what the field lacks, so that only its symmetry joins states."""
        tensors = _unit_tensors(self._field)
        squares = [_products(tensors, tensors, k) for k in _LOWEST_RANKS]
        cubes = [_products(squares, tensors, k) for k in _LOWEST_RANKS]
        return [*tensors, *(tensor for tensor in squares + cubes if np.abs(tensor).max() > _LINKED)]

    def _probe(self, two_js: tuple[int, ...], draw: np.random.Generator) -> Array:
        """A random Hamiltonian with this symmetry, for one level of each J."""
        level_of = np.repeat(np.arange(len(two_js)), np.add(two_js, 1))
        matrix = np.diag(draw.normal(size=len(two_js))[level_of]).astype(complex)
        for tensor in self._tensors:
            k, reduced = len(tensor) // 2, 5 * draw.normal(size=(len(two_js),) * 2)
            angular = sum(b * wigner_eckart_matrix(two_js, k, q) for q, b in enumerate(tensor, -k))
            matrix += reduced[np.ix_(level_of, level_of)] * angular / np.linalg.norm(tensor)
        return np.asarray(matrix + matrix.conj().T)

    def _mixer(self, two_js: tuple[int, ...], draw: np.random.Generator) -> Array:
        """A random unitary matrix that commutes with the rotations of the symmetry."""
        factors = []
        for _ in range(3):
            values, vectors = np.linalg.eigh(self._probe(two_js, draw))
            factors.append((vectors * np.exp(1j * values)) @ vectors.conj().T)
        return np.asarray(np.linalg.multi_dot(factors))

    def _representations(self, two_js: tuple[int, ...]) -> list[_Copies]:
        """By Schur's lemma. Within one J, each eigenspace of a mixer is one copy. Another mixer
        joins only the copies of one representation, and tells which of their partners match."""
        draw = np.random.default_rng(0)
        splitter, joiner = self._mixer(two_js, draw), self._mixer(two_js, draw)
        found: list[_Copies] = []
        for two_j, end in zip(two_js, accumulate(j + 1 for j in two_js), strict=True):
            of_j = slice(end - two_j - 1, end)
            values, vectors = np.linalg.eigh((splitter + splitter.conj().T)[of_j, of_j])
            for run in _runs(values):
                copy = np.zeros((len(splitter), len(run)), complex)
                copy[of_j] = vectors[:, run]
                for copies in found:
                    link = copy.conj().T @ joiner @ copies[0][1]
                    if link.shape == (len(run),) * 2 and np.linalg.norm(link) > _LINKED:
                        left, _, right = np.linalg.svd(link)
                        copies.append((two_j, copy @ left @ right))
                        break
                else:
                    found.append([(two_j, copy)])
        return found

    def columns(self, two_js: Sequence[int]) -> Iterator[Columns]:
        """Of two representations that time reversal joins, the first stands for both."""
        two_js = tuple(two_js)
        representations, seen = self._representations(two_js), set[int]()
        probe = self._probe(two_js, np.random.default_rng(1))
        for number, copies in enumerate(representations):
            image = time_reversed(two_js, copies[0][1][:, 0])
            overlaps = [
                sum(float(np.linalg.norm(image.conj() @ copy)) for _, copy in others)
                for others in representations
            ]
            mirror = int(np.argmax(overlaps))
            if number in seen:
                continue
            seen.add(mirror)
            firsts = np.column_stack([copy[:, 0] for _, copy in copies])
            distinct = len(_runs(np.linalg.eigvalsh(firsts.conj().T @ probe @ firsts)))
            has_pairs = mirror == number and 2 * distinct == len(copies)
            partners = partial(_partners, copies, two_js)
            count = copies[0][1].shape[1]
            yield Columns(partners()[0], count, partners, has_pairs or mirror != number, has_pairs)

    def block_sizes(self, levels: Mapping[int, int]) -> list[int]:
        """At most."""
        return self.axial.block_sizes(levels)

    def averaged(self, field: Field) -> Field:
        """As a state of J = k, an invariant tensor belongs with J = 0."""
        kept = {}
        for key, components in field.items():
            if is_time_even(key):
                _, *copies = self._representations((0, len(components) - 1))[0]
                invariants = np.array([copy[1:, 0] for _, copy in copies])
                invariants = invariants.reshape(-1, len(components))
                kept[key] = invariants.T @ (invariants.conj() @ components)
        return kept


def _partners(copies: _Copies, two_js: tuple[int, ...]) -> list[list[AngularState]]:
    end_of = dict(zip(two_js, accumulate(two_j + 1 for two_j in two_js), strict=True))
    return [
        [
            (two_j, copy[end_of[two_j] - two_j - 1 : end_of[two_j], partner])
            for two_j, copy in copies
        ]
        for partner in range(copies[0][1].shape[1])
    ]
