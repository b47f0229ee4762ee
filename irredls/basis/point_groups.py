"""The point groups with one main axis: their operations, and representations made from those.

An improper operation is the inversion times a rotation. So a state of even parity transforms as
under the rotations alone, and one of odd parity has a sign for each improper operation too.
"""

import re
from collections import Counter
from fractions import Fraction
from functools import cached_property
from math import cos, pi
from typing import NamedTuple

from irredls.basis.cubic import GROUPS as CUBIC_GROUPS
from irredls.basis.cubic import CubicGroup
from irredls.vocabulary.errors import InputError, quoted
from irredls.vocabulary.numbers import half

_HALF = Fraction(1, 2)


def group_named(given: object) -> str:
    """
    >>> group_named("d_4h"), group_named("C∞v"), group_named("S2")
    ('D4h', 'Cinfv', 'Ci')
    """
    name = re.sub(r"[\s_{}]", "", str(given)).replace("∞", "inf").capitalize()
    name = {"C1h": "Cs", "S2": "Ci", "C3i": "S6"}.get(name, name)
    if name in (*CUBIC_GROUPS, "C1", "Cs", "Ci", "Cinfv", "Dinfh"):
        return name
    if re.fullmatch("C[2-8][vh]?|D[2-8][hd]?|S([468]|1[0246])", name):
        return name
    raise InputError(
        f"--group takes Oh, Td, Cs, Ci, Cinfv, Dinfh, or Cn, Cnv, Cnh, S2n, Dn, Dnh and Dnd up to "
        f"n = 8, not {quoted(str(given))}"
    )


class Operation(NamedTuple):
    """A rotation about z by so many turns; or if it is a flip, by half a turn about the axis in the
    xy plane that is so many turns from the first such axis."""

    turns: Fraction
    is_flip: bool
    is_improper: bool


class AxialIrrep(NamedTuple):
    """That of the pair |±m⟩ under the rotations. If the pair falls apart into two real ones, it is
    the one that the first flip multiplies by `sign`."""

    group: "AxialGroup"
    two_m: int
    sign: int = 0

    @property
    def dimension(self) -> int:
        return 1 if self.sign else 2

    def phases(self, of: Operation, is_odd: bool = False) -> list[Fraction]:
        """The eigenvalues of an operation, in turns, ascending."""
        m = half(self.two_m)
        if not of.is_flip:
            turns = [m * of.turns, -m * of.turns][: self.dimension]
        elif self.sign:
            turns = [2 * m * of.turns + (_HALF if self.sign < 0 else 0)]
        else:
            turns = [m / 2, m / 2 + _HALF]
        of_parity = _HALF if is_odd and of.is_improper else 0
        return sorted((turn + of_parity) % 1 for turn in turns)

    def character(self, of: Operation) -> float:
        return sum(cos(2 * pi * phase) for phase in self.phases(of))

    def name(self, with_spin: bool, is_odd: bool) -> str:
        """Mulliken's, without g or u. With or without spin it is the same."""
        group = self.group
        if self.two_m % 2:
            of_generator = self.phases(group.generator, is_odd)
            alike = (
                r for r in group.representations(1) if r.phases(group.generator) == of_generator
            )
            return f"E{next(alike).two_m}/2"

        def is_kept_by(operation: Operation) -> bool:
            return not any(self.phases(operation, is_odd))

        prime = "" if group.mirror is None else "'" if is_kept_by(group.mirror) else "''"
        principal, order = group.principal
        if self.dimension == 2:
            k = self.phases(principal, is_odd)[0] * order
            return ("E" if order <= 4 else f"E{k}") + prime
        letter = "A" if is_kept_by(principal) else "B"
        if not group.flips:
            return letter + prime
        if group.name in ("D2", "D2h"):
            kept = [is_kept_by(operation) for operation in (principal, *group.flips[::-1])]
            return "A" if all(kept) else f"B{kept.index(True) + 1}"
        return letter + ("1" if is_kept_by(group.flips[0]) else "2") + prime


class AxialGroup:
    """Of a group with inversion only the rotations are kept, since parity tells the rest.

    `order` is the number of its rotations about z. For a linear group it is more than `reach`, the
    largest 2M or rank that will be met, so that none can tell the difference.
    """

    def __init__(self, name: str, reach: int = 0) -> None:
        self.name = name
        spelled = {"Cs": "C1h", "Ci": "S2"}.get(name, name).replace("inf", str(2 * reach + 5))
        letter, digits, mark = re.split("([0-9]+)", spelled)
        n, self._kind = int(digits), letter + mark
        n //= 2 if letter == "S" else 1
        self.has_inversion = name == "Dinfh" or (
            n % 2 == 0 if mark == "h" else n % 2 == 1 and self._kind in ("S", "Dd")
        )
        self._alternates = not self.has_inversion and self._kind in ("S", "Dd", "Ch", "Dh")
        self._n, self.order = n, 2 * n if self._alternates else n
        self.generator = self._about_z(1)
        self.has_flips = letter == "D" or mark == "v"

    def _about_z(self, steps: int) -> Operation:
        return Operation(Fraction(steps, self.order), False, self._alternates and steps % 2 == 1)

    @cached_property
    def flips(self) -> list[Operation]:
        """The first is the two-fold axis or the mirror by which the indices 1 and 2 go."""
        return [
            Operation(
                Fraction(k, 2 * self.order),
                True,
                self._kind == "Cv" or self._about_z(k).is_improper,
            )
            for k in range(self.order if self.has_flips else 0)
        ]

    @property
    def operations(self) -> list[Operation]:
        return [*map(self._about_z, range(self.order)), *self.flips]

    @property
    def first_flip(self) -> Fraction:
        """In turns from x, in the usual setting. The mirror xz is a flip about y."""
        return Fraction(1, 4) if self._kind == "Cv" else Fraction(0)

    @property
    def principal(self) -> tuple[Operation, int]:
        """The C_n or S_2n that tells A from B and numbers the E, with its order."""
        if not self._alternates:
            return self.generator, self.order
        if self._kind in ("S", "Dd"):
            return self._about_z(self._n + 1), self.order
        return self._about_z(2), self._n

    @property
    def mirror(self) -> Operation | None:
        """σ_h, where it gives primes."""
        return self._about_z(self._n) if self._alternates and self._kind[1:] == "h" else None

    def representations(self, two_j: int) -> list[AxialIrrep]:
        """The single-valued ones for a whole J, and else the double-valued ones. Two that time
        reversal joins count as one."""
        found = []
        for two_m in range(two_j % 2, self.order + 1, 2):
            falls_apart = two_m % 2 == 0 and two_m % self.order == 0
            signs = (0,) if not falls_apart else (1, -1) if self.has_flips else (1,)
            found += [AxialIrrep(self, two_m, sign) for sign in signs]
        return found

    def split(self, L: int) -> Counter[AxialIrrep]:
        """Exactly, as each pair |±M⟩ does. A flip multiplies |L 0⟩ by (−1)^L.

        >>> sorted(r.name(False, False) for r in AxialGroup("C3v").split(2).elements())
        ['A1', 'E', 'E']
        """
        counts = Counter[AxialIrrep]()
        for M in range(L + 1):
            turn = Fraction(M, self.order) % 1
            for representation in self.representations(0):
                if turn in representation.phases(self.generator):
                    if representation.sign and not self.has_flips:
                        counts[representation] += 2 if M else 1
                    elif M or representation.sign == (-1) ** L:
                        counts[representation] += 1
        return counts


PointGroup = CubicGroup | AxialGroup


def point_group(name: str, reach: int = 0) -> PointGroup:
    """`name` is spelled as by `group_named`. `reach` is that of an `AxialGroup`."""
    return CubicGroup(name) if name in CUBIC_GROUPS else AxialGroup(name, reach)
