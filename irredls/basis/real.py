"""LS states over real orbitals, as quantum-chemistry codes need them.

For m > 0 the complex orbitals are Y_m = (−1)^m (c + i s)/√2 and Y_−m = (c − i s)/√2, with the
cosine c and the sine s. Put into Ψ(L, M), they give A + iB, where A has an even number of sines and
B an odd one. The reflection y → −y takes Ψ(L, M) to (−1)^(L + M + Σl) Ψ(L, −M), and s to −s. So the
real states of one |M| are A and B, and Ψ(L, −M) need not be built.
"""

from collections import defaultdict
from functools import lru_cache

from irredls.engine.wigner import phase
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import (
    Vector,
    below,
    bits,
    down_spins,
    fermion_sign,
    orbitals_of,
    primitive,
)
from irredls.vocabulary.frames import as_real
from irredls.vocabulary.memo import Memo

# Determinants of one spin over real orbitals, each with its factor and its power of i.
_Strings = list[tuple[int, int, int]]


class RealFrame:
    """From the determinants of some subshells to those of their real orbitals."""

    def __init__(self, subshells: tuple[Subshell, ...]) -> None:
        self._complex, self._real = orbitals_of(subshells), orbitals_of(as_real(subshells))
        self._count = self._complex.width // 2  # of the spatial orbitals
        self._strings: Memo[int, _Strings] = Memo(self._real_strings)
        self._is_odd = sum(subshell.l * subshell.electrons for subshell in subshells) % 2

    def _real_strings(self, string: int) -> _Strings:
        """The product of the complex orbitals of one spin, multiplied out from the left."""
        terms = {0: 1}
        for orbital in map(self._complex.at.__getitem__, bits(string)):
            m = orbital.m
            shares = {m: phase(m), -m: phase(m)} if m > 0 else {-m: 1, m: -1} if m else {0: 1}
            longer: dict[int, int] = defaultdict(int)
            for real_m, share in shares.items():
                bit = self._real.bit(orbital.shell, real_m, up=False)
                for earlier, factor in terms.items():
                    if not earlier >> bit & 1:
                        longer[earlier | 1 << bit] += (
                            factor * share * fermion_sign(earlier & below(bit))
                        )
            terms = {key: factor for key, factor in longer.items() if factor}
        at = self._real.at
        return [
            (key, amplitude, sum(at[bit].m < 0 for bit in bits(key)))
            for key, amplitude in terms.items()
        ]

    def _real_and_imaginary(self, state: Vector) -> tuple[Vector, Vector]:
        downs = down_spins(self._count)
        parts: tuple[Vector, Vector] = defaultdict(int), defaultdict(int)
        for determinant, coefficient in state.items():
            up, down = determinant >> 1 & downs, determinant & downs
            # Each spin-down electron moves behind the spin-up ones that follow it.
            passed = sum((up & below(bit)).bit_count() for bit in bits(down))
            signed = phase(passed) * coefficient
            for up_key, up_factor, up_sines in self._strings[up]:
                first, scaled = up_key << self._count, signed * up_factor
                for down_key, down_factor, down_sines in self._strings[down]:
                    sines = up_sines + down_sines
                    term = scaled * down_factor
                    parts[sines & 1][first | down_key] += -term if sines & 2 else term
        return parts

    def cosine_and_sine(self, state: Vector, L: int, M: int) -> tuple[Vector, Vector]:
        """From Ψ(L, M) with M ≥ 0. For M = 0 the first is that state, and the second is empty."""
        A, B = self._real_and_imaginary(state)
        if (L + self._is_odd) % 2:  # Then each is divided by i.
            return _signed(B, phase(M)), _signed(A, -phase(M))
        return _signed(A, phase(M)), _signed(B, phase(M))


def _signed(vector: Vector, sign: int) -> Vector:
    return primitive({key: sign * amplitude for key, amplitude in vector.items() if amplitude})


real_frame = lru_cache(maxsize=2)(RealFrame)
