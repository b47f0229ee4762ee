"""Determinants of |(l s) j m⟩ orbitals, written in those of |m_l m_s⟩ orbitals."""

from collections import defaultdict
from math import prod

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import Vector, below, orbitals_of
from irredls.vocabulary.memo import Memo


class Recoupling:
    """On rescaled orbitals e(k), with k = l + m, the Clebsch–Gordan coefficients are integers.

    The orbital of height h = j + m is e(h−1)↑ + e(h)↓ for j = l + ½, and
    [(h+1) e(h+1)↓ − (2l−h) e(h)↑]/√(2l(2l+1)) for j = l − ½. These are the coefficients of
    Edmonds, Angular Momentum in Quantum Mechanics, with l before s.
    """

    def __init__(self, plain: tuple[Subshell, ...], split: tuple[Subshell, ...]) -> None:
        self._plain, self._split = orbitals_of(plain), orbitals_of(split)
        names = [(subshell.principal, subshell.l) for subshell in plain]
        self._shells = [
            (names.index((subshell.principal, subshell.l)), subshell) for subshell in split
        ]
        # What the square roots that are left out multiply a norm by.
        self.stretch = prod(
            (2 * s.l * (2 * s.l + 1)) ** s.electrons for s in split if s.j_sign == "-"
        )
        self._orbitals = Memo(self._orbital)
        self.image: Memo[int, Vector] = Memo(self._image)
        self.image[0] = {0: 1}

    def _orbital(self, bit: int) -> list[tuple[int, int]]:
        orbital = self._split.at[bit]
        (shell, subshell), h = self._shells[orbital.shell], orbital.height
        l = subshell.l
        parts = [(h - 1, True, 1), (h, False, 1)]
        if subshell.j_sign == "-":
            parts = [(h, True, h - 2 * l), (h + 1, False, h + 1)]
        return [
            (self._plain.bit(shell, k - l, up), factor)
            for k, up, factor in parts
            if 0 <= k <= 2 * l
        ]

    def _image(self, determinant: int) -> Vector:
        """That of all but the last electron, with the last one put on at the end and sorted in."""
        last = determinant & -determinant
        image: Vector = defaultdict(int)
        for bit, factor in self._orbitals[last.bit_length() - 1]:
            electron, passed = 1 << bit, below(bit)
            for key, amplitude in self.image[determinant ^ last].items():
                if not key & electron:
                    image[key | electron] += (
                        -factor * amplitude
                        if (key & passed).bit_count() % 2
                        else factor * amplitude
                    )
        return image
