"""Take a saved state over real orbitals back to complex ones, where the other checks apply.

For m > 0 the cosine is (Y_−m + (−1)^m Y_m)/√2 and the sine is i(Y_−m − (−1)^m Y_m)/√2. The real
states are the same sums of Ψ(L, ±M), divided by i if L + Σl is odd.
"""

from collections import defaultdict
from functools import lru_cache
from math import comb, prod

from irredls.checking.cells import require
from irredls.checking.operators import Amplitudes, FockSpace
from irredls.values.text import clean
from irredls.vocabulary.errors import CheckError, quoted
from irredls.vocabulary.memo import Memo

_LABELS = {0: [""], 1: ["x", "y", "z"], 2: ["xy", "yz", "z2", "xz", "x2y2"]}
_IRREPS = {
    "": "Ag",
    "xy": "B1g",
    "xz": "B2g",
    "yz": "B3g",
    "xyz": "Au",
    "z": "B1u",
    "y": "B2u",
    "x": "B3u",
}


class RealKets:
    """A ket is a number with a bit for each real spin-orbital, the first one lowest."""

    def __init__(self, fock: FockSpace) -> None:
        self._fock = fock
        self._orbitals: list[tuple[int, int, int, int]] = []  # subshell, l, m and 2 m_s
        self._numbers: dict[str, int] = {}
        for two_ms, spin in (1, "+"), (-1, "-"):
            for shell, subshell in enumerate(fock.subshells):
                l = subshell.l
                ms = [1, -1, 0] if l == 1 else range(-l, l + 1)
                labels = _LABELS.get(l) or [
                    f"{abs(m)}{'s' if m < 0 else 'c' if m else ''}" for m in ms
                ]
                for m, label in zip(ms, labels, strict=True):
                    self._numbers[f"{subshell.name}{'_' if l else ''}{label}{spin}"] = len(
                        self._orbitals
                    )
                    self._orbitals.append((shell, l, m, two_ms))
        self.named: Memo[str, int] = Memo(self._ket)
        self.weight: Memo[int, int] = Memo(self._weight)

    def _occupied(self, ket: int) -> list[tuple[int, int, int, int]]:
        return [orbital for number, orbital in enumerate(self._orbitals) if ket >> number & 1]

    def _ket(self, text: str) -> int:
        words = clean(text).lower().split()
        for word in words:
            require(word in self._numbers, f"{quoted(word)} is none of the real spin-orbitals")
        numbers = [self._numbers[word] for word in words]
        if numbers != sorted(set(numbers)):
            raise CheckError(f"{quoted(text)} does not list distinct spin-orbitals in order")
        shells = [self._orbitals[number][0] for number in numbers]
        for shell, subshell in enumerate(self._fock.subshells):
            require(
                shells.count(shell) == subshell.electrons,
                f"{quoted(text)} has the wrong number of electrons",
            )
        return sum(1 << number for number in numbers)

    def _weight(self, ket: int) -> int:
        """That of the complex kets in it, and 2 for each 1/√2 that its amplitude leaves out."""
        return prod(comb(2 * l, l + m) * (2 if m else 1) for _, l, m, _ in self._occupied(ket))

    def irreps(self, state: Amplitudes) -> set[str]:
        """Those of D₂h that its determinants have, from the axes in which each orbital is odd."""
        found = set()
        for ket in state:
            odd_in: set[str] = set()
            for _, l, m, _ in self._occupied(ket):
                powers = {"x": m + (m < 0), "y": m < 0, "z": l + m}
                odd_in ^= {axis for axis, power in powers.items() if power % 2}
            found.add(_IRREPS["".join(sorted(odd_in))])
        return found

    def _in_complex_kets(self, state: Amplitudes) -> tuple[Amplitudes, Amplitudes]:
        """The real and the imaginary part. Each ket is multiplied out from the left."""
        parts: tuple[Amplitudes, Amplitudes] = defaultdict(int), defaultdict(int)
        for ket, amplitude in state.items():
            terms, sines = {0: amplitude}, 0
            for shell, l, m, two_ms in self._occupied(ket):
                sign = -1 if m % 2 else 1
                shares = {-m: 1, m: sign} if m > 0 else {m: 1, -m: -sign} if m else {0: 1}
                sines += m < 0
                longer: Amplitudes = defaultdict(int)
                for complex_m, share in shares.items():
                    bit = self._fock.bit(shell, l + complex_m, two_ms)
                    for earlier, factor in terms.items():
                        if not earlier >> bit & 1:
                            passed = (earlier & (1 << bit) - 1).bit_count()
                            longer[earlier | 1 << bit] += factor * share * (-1) ** passed
                terms = longer
            for complex_ket, factor in terms.items():
                parts[sines % 2][complex_ket] += -factor if sines % 4 > 1 else factor
        return parts

    def complex_state(self, state: Amplitudes, L: int, M: int) -> Amplitudes:
        """Ψ(L, M) up to a positive factor, where M < 0 stands for the sine."""
        real, imaginary = self._in_complex_kets(state)
        electrons = self._fock.subshells
        is_divided = (L + sum(subshell.l * subshell.electrons for subshell in electrons)) % 2
        # The power of i that takes the state's part with this M to Ψ(L, M).
        power = is_divided + (2 * M if M >= 0 else -1)
        wanted, other = (imaginary, real) if power % 2 else (real, imaginary)
        two_ml = self._fock.projection("L")
        require(
            not any(other.values())
            and all(abs(two_ml[ket]) == 2 * abs(M) for ket in wanted if wanted[ket]),
            f"it is not the {'sine' if M < 0 else 'cosine'} of M = {abs(M)}",
        )
        sign = -1 if power % 4 in (1, 2) else 1
        return {
            ket: sign * amplitude
            for ket, amplitude in wanted.items()
            if amplitude and two_ml[ket] == 2 * M
        }


real_kets = lru_cache(maxsize=1)(RealKets)
