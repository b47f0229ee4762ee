"""The representations of the octahedral group, and the terms of a cubic field, by characters."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

GROUPS = ("Oh", "Td")
_BETHE_TIMES_A2 = {1: 2, 2: 1, 4: 5, 5: 4, 6: 7, 7: 6}  # Γ₃ and Γ₈ stay as they are.


class Class(NamedTuple):
    """Rotations by 2π/`order` about some axes of the cube."""

    order: int
    sign: int  # of the permutation of its four diagonals
    axes: tuple[tuple[int, int, int], ...]


_EDGES = (1, 0, 0), (0, 1, 0), (0, 0, 1)
CLASSES = (
    Class(1, 1, ((0, 0, 1),)),
    Class(3, 1, tuple((sign, y, z) for sign in (1, -1) for y in (1, -1) for z in (1, -1))),
    Class(2, 1, _EDGES),
    Class(4, -1, (*_EDGES, *((-x, -y, -z) for x, y, z in _EDGES))),
    Class(2, -1, ((1, 1, 0), (1, -1, 0), (1, 0, 1), (1, 0, -1), (0, 1, 1), (0, 1, -1))),
)


class CubicIrrep(NamedTuple):
    """Its character is that of some angular momenta: the `plain` ones, and ± the `signed` one."""

    mulliken: str
    bethe: int
    plain: int | None  # 2J
    signed: int | None  # 2J; its character takes the class's sign, and is taken from any `plain`
    # About a three-fold and about a four-fold axis: a 2M that just one partner has.
    two_m: tuple[int, int]
    group: str = "Oh"

    def character(self, sign: int, of: Callable[[int], float]) -> float:
        signed = 0 if self.signed is None else sign * of(self.signed)
        return signed if self.plain is None else of(self.plain) - signed

    @property
    def dimension(self) -> int:
        return int(self.character(1, lambda two_j: two_j + 1))

    def name(self, with_spin: bool, is_odd: bool) -> str:
        """In T_d, states of odd parity have the labels that they would have times A₂."""
        swapped = is_odd and self.group == "Td"
        if with_spin:
            return f"G{_BETHE_TIMES_A2.get(self.bethe, self.bethe) if swapped else self.bethe}"
        return self.mulliken.translate(str.maketrans("12", "21")) if swapped else self.mulliken


_IRREPS = (
    CubicIrrep("A1", 1, 0, None, (0, 0)),
    CubicIrrep("A2", 2, None, 0, (0, 4)),
    CubicIrrep("E", 3, 4, 2, (2, 0)),
    CubicIrrep("T1", 4, 2, None, (0, 0)),
    CubicIrrep("T2", 5, None, 2, (0, 4)),
    CubicIrrep("", 6, 1, None, (1, 1)),
    CubicIrrep("", 7, None, 1, (1, 3)),
    CubicIrrep("", 8, 3, None, (1, 1)),
)
_SINGLE = _IRREPS[:5]


def _of_momentum(L: int, order: int, power: int = 1) -> int:
    """Σ exp(2πi M power/order) over M. Every such cosine is a whole or a half."""
    doubled_cosine = {Fraction(0): 2, Fraction(1, 2): -2, Fraction(1, 3): -1, Fraction(1, 4): 0}
    turns = Counter(Fraction(m * power % order, order) for m in range(-L, L + 1))
    return sum(doubled_cosine[min(angle, 1 - angle)] * count for angle, count in turns.items()) // 2


@cache
def _character(irrep: CubicIrrep, of: Class, power: int = 1) -> int:
    return int(irrep.character(of.sign**power, lambda j: _of_momentum(j // 2, of.order, power)))


def _reduced(character: Callable[[Class], int]) -> dict[CubicIrrep, int]:
    """How often each representation occurs: Σ χ(g) χ_Γ(g)/24."""
    weighted = {of_class: len(of_class.axes) * character(of_class) for of_class in CLASSES}
    counts = (
        sum(weight * _character(irrep, of) for of, weight in weighted.items()) // 24
        for irrep in _SINGLE
    )
    return {irrep: count for irrep, count in zip(_SINGLE, counts, strict=True) if count}


@cache
def _antisymmetric(irrep: CubicIrrep, of: Class, electrons: int) -> int:
    """The character of so many electrons of one spin, by Newton's identities."""
    found = [1]
    for n in range(1, electrons + 1):
        addends = (-((-1) ** k) * found[n - k] * _character(irrep, of, k) for k in range(1, n + 1))
        found.append(sum(addends) // n)
    return found[electrons] if electrons >= 0 else 0


def strong_field_terms(t2: int, e: int) -> dict[tuple[int, CubicIrrep], int]:
    """By 2S and representation: the states with M_S = S, less those with M_S = S + 1."""
    *_, e_orbitals, _, t2_orbitals = _SINGLE

    def with_ups(of: Class, ups: int) -> int:
        return sum(
            _antisymmetric(t2_orbitals, of, a)
            * _antisymmetric(t2_orbitals, of, t2 - a)
            * _antisymmetric(e_orbitals, of, ups - a)
            * _antisymmetric(e_orbitals, of, e - ups + a)
            for a in range(t2 + 1)
        )

    def of_spin(ups: int) -> dict[CubicIrrep, int]:
        return _reduced(lambda of: with_ups(of, ups) - with_ups(of, ups + 1))

    n = t2 + e
    return {
        (2 * ups - n, up_irrep): count
        for ups in range(n, (n - 1) // 2, -1)
        for up_irrep, count in of_spin(ups).items()
    }


class CubicGroup(NamedTuple):
    """O_h or T_d. Both have the rotations of a cube, and differ in how parity shows in a label."""

    name: str = "Oh"

    @property
    def has_inversion(self) -> bool:
        return self.name == "Oh"

    def representations(self, two_j: int) -> list[CubicIrrep]:
        """The single-valued ones for a whole J, and else the double-valued ones."""
        return [self._named(irrep) for irrep in _IRREPS if irrep.two_m[0] % 2 == two_j % 2]

    def _named(self, irrep: CubicIrrep) -> CubicIrrep:
        return irrep._replace(group=self.name)

    def split(self, L: int) -> dict[CubicIrrep, int]:
        """
        >>> [irrep.name(False, is_odd=True) for irrep in CubicGroup("Td").split(3)]
        ['A1', 'T2', 'T1']
        """
        counts = _reduced(lambda of: _of_momentum(L, of.order))
        return {self._named(irrep): count for irrep, count in counts.items()}
