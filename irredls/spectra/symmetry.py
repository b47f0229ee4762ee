"""The symmetry of a crystal field, and the states |J M⟩ that it keeps apart."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from math import gcd, pi, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from irredls.basis.cubic import CLASSES, REPRESENTATIONS, Representation
from irredls.operators.operator import Parameter

Array = NDArray[Any]
# For each rank and subshell, as a parameter with q = 0: the B^k_q from q = −k up.
Field = dict[Parameter, Array]

_TINY = 1e-9
# Rows are the axes of a cube that stands on a corner, in one that stands on a face.
_ON_A_CORNER = np.array([[1, 1, -2], [-sqrt(3), sqrt(3), 0], [sqrt(2)] * 3]) / sqrt(6)


def field_of(values: Mapping[Parameter, Any]) -> Field:
    """B^k_−q = (−1)^q conj(B^k_q)."""
    field: Field = {}
    for parameter, value in values.items():
        if (q := parameter.q) is not None:
            k = parameter.k or 0
            own = field.setdefault(parameter._replace(q=0), np.zeros(2 * k + 1, complex))
            own[k - q], own[k + q] = (-1) ** q * complex(value).conjugate(), complex(value)
    return field


class Columns(NamedTuple):
    """One state of each set of partners that a block has, for any level with that J."""

    states: list[tuple[int, Array]]  # 2J, and the coefficients from M = −J up
    partners: int
    representation: Representation | None = None
    is_own_partner: bool = False  # under time reversal


def unit_states(two_js: Iterable[int], two_ms: Iterable[int]) -> list[tuple[int, Array]]:
    listed = list(two_ms)
    return [(j, np.eye(j + 1)[(j + m) // 2]) for j in two_js for m in listed if abs(m) <= j]


class Spherical:
    def columns(self, two_js: Sequence[int]) -> Iterator[Columns]:
        return (Columns(unit_states([two_j], [two_j]), two_j + 1) for two_j in two_js)

    def averaged(self, field: Field) -> Field:
        """The part of a field that has this symmetry."""
        return {}


class Axial(Spherical):
    """A field couples only M that differ by a multiple of `step`, and with 0 none."""

    def __init__(self, step: int) -> None:
        self.step = step

    def columns(self, two_js: Sequence[int]) -> Iterator[Columns]:
        """Time reversal takes M to −M, so one of each such pair of blocks is enough."""
        top = max(two_js)
        period = 2 * self.step or 4 * top + 2
        for first in range(top % 2, min(period // 2, top) + 1, 2):
            two_ms = [m for m in range(-top, top + 1, 2) if (m - first) % period == 0]
            is_own = 2 * first % period == 0
            yield Columns(unit_states(two_js, two_ms), 2 - is_own, None, is_own)

    def averaged(self, field: Field) -> Field:
        return {key: own * _is_multiple(len(own) // 2, self.step) for key, own in field.items()}


@cache
def _is_multiple(k: int, step: int) -> Array:
    return np.array([q % (step or k + 1) == 0 for q in range(-k, k + 1)])


class Cubic(Spherical):
    """The group O with an axis of this `order` along z, turned about z by `angle`."""

    def __init__(self, order: int, angle: float) -> None:
        self.order = order
        cosine, sine = np.cos(angle), np.sin(angle)
        turn = np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
        self._frame = turn @ _ON_A_CORNER if order == 3 else turn
        self._class_sums: dict[int, list[Array]] = {}

    def _projector(self, own: Representation, two_j: int) -> Array:
        """(d/24) Σ χ(g) D(g), with D = exp(−iθ n·J)."""
        if two_j not in self._class_sums:
            m = np.arange(-two_j, two_j + 1, 2) / 2
            up = np.diag(np.sqrt(m[-1] * (m[-1] + 1) - m[:-1] * m[1:]), -1)
            momentum = np.array([(up + up.T) / 2, (up - up.T) / 2j, np.diag(m)])
            sums = self._class_sums[two_j] = []
            for each in CLASSES:
                axes = np.array(each.axes) @ self._frame.T / np.linalg.norm(each.axes[0])
                vectors = np.linalg.eigh(np.tensordot(axes, momentum, 1))[1]
                turned = vectors * np.exp(-2j * pi / each.order * m)
                sums.append((turned @ vectors.conj().swapaxes(1, 2)).sum(axis=0))
        characters = [own.character(x.sign, partial(_character, 2 * pi / x.order)) for x in CLASSES]
        return np.tensordot(characters, self._class_sums[two_j], 1) * own.dimension / 24

    def columns(self, two_js: Sequence[int]) -> Iterator[Columns]:
        """States are projected before they are mixed, so no crossing can confuse their labels."""
        for own in (x for x in REPRESENTATIONS if x.two_m[0] % 2 == two_js[0] % 2):
            states = []
            for two_j in two_js:
                kept = (np.arange(-two_j, two_j + 1, 2) - own.two_m[self.order - 3]) % (
                    2 * self.order
                ) == 0
                projector = real_if_near(self._projector(own, two_j) * np.outer(kept, kept))
                values, vectors = np.linalg.eigh(projector)
                states += [(two_j, vector) for vector in vectors.T[values > 0.5]]
            yield from [Columns(states, own.dimension, own)] if states else []

    def averaged(self, field: Field) -> Field:
        return {
            key: self._projector(REPRESENTATIONS[0], len(x) - 1) @ x for key, x in field.items()
        }

    def of_one_dq(self, key: Parameter) -> Field:
        """B⁴₀ is 21 Dq about a four-fold axis, and −14 Dq about a three-fold one."""
        own = self.averaged({key: np.eye(9)[4]})[key]
        return {key: own / own[4] * (21 if self.order == 4 else -14)}


def _character(angle: float, two_j: int) -> float:
    return float(np.cos(np.arange(-two_j, two_j + 1, 2) / 2 * angle).sum())


def real_if_near(array: Array) -> Array:
    """Real matrices are several times quicker to diagonalise."""
    is_real = np.abs(array.imag).max(initial=0) <= 1e-13 * max(np.abs(array).max(initial=0), 1e-300)
    return array.real if is_real else array


def keeps(symmetry: Spherical, field: Field, rounding: Mapping[Parameter, float]) -> bool:
    """Whether a field has the symmetry, if each rank may be out by its `rounding`, up to 1%."""
    averaged = symmetry.averaged(field)
    for key, own in field.items():
        size = np.abs(own).max()
        allowed = max(min(2 * rounding.get(key, 0), size / 100), _TINY * size)
        if np.abs(own - averaged.get(key, 0)).max() > allowed:
            return False
    return True


def symmetry_of(field: Field, rounding: Mapping[Parameter, float]) -> Spherical:
    if not field:
        return Spherical()
    present = [(q, x) for own in field.values() for q, x in enumerate(own[len(own) // 2 :]) if x]
    step = gcd(*(q for q, _ in present))
    for order in (each for each in (4, 3) if step % each == 0):
        largest = max((x for q, x in present if q == order), key=abs, default=1)
        for angle in -np.angle(largest), pi - np.angle(largest):
            if keeps(cubic := Cubic(order, float(angle) / order), field, rounding):
                return cubic
    return Axial(step)
