"""The ground configurations of atoms and ions: a filling rule, and where nature departs from it.

The facts are those of A. Kramida, Yu. Ralchenko, J. Reader and the NIST ASD Team, NIST Atomic
Spectra Database, version 5.12.
"""

import re
from collections.abc import Iterator

from irredls.vocabulary.configuration import NOBLE_GASES, Configuration, Subshell, core_subshells
from irredls.vocabulary.elements import Ion
from irredls.vocabulary.errors import InputError
from irredls.vocabulary.term import TermSymbol

HEAVIEST_ION = 103
HEAVIEST_ATOM = 108

# Atoms fill in Madelung's order. In ions, d and f subshells sink below the next s.
_ATOM_ORDER = "1s 2s 2p 3s 3p 4s 3d 4p 5s 4d 5p 6s 4f 5d 6p 7s 5f 6d"
_ION_ORDER = "1s 2s 2p 3s 3p 3d 4s 4p 4d 5s 5p 4f 5d 6s 6p 5f 6d 7s"

# For a number of electrons: a charge or a range of them, and the subshells that break the rule.
_EXCEPTIONS = """
19: 1 3d0 4s1
20: 1 3d1 4s1
21: 1 3d2 4s1
24: 0-1 3d5 4s1
25: 1 3d6 4s1
29: 0 3d10 4s1
37: 1 4d0 5s1
38: 1 4d0 5s2
39: 1 4d2 5s1
41: 0 4d4 5s1
42: 0-1 4d5 5s1
44: 0 4d7 5s1
45: 0 4d8 5s1
46: 0 4d10 5s0
47: 0 4d10 5s1, 15-56 4f1 5s0
48: 14 4f1 5s1, 15-55 4f2 5s0
49: 11-13 4f1 5p0, 14 4f2 5s1 5p0, 15-54 4f3 5s0 5p0
50: 10-14 4f2 5p0, 15-53 4f4 5s0 5p0
51: 8 4f1 5p2, 9 4f2 5p1, 10-12 4f3 5p0, 13-52 4f5 5s0 5p0
52: 7 4f1 5p3, 8 4f2 5p2, 9 4f3 5p1, 10-15 4f4 5p0, 16-51 4f6 5s0 5p0
53: 6 4f1 5p4, 7 4f2 5p3, 8 4f3 5p2, 9 4f4 5p1, 10-12 4f5 5p0, 13-14 4f6 5s1 5p0
53: 15-50 4f7 5s0 5p0
54: 6 4f2 5p4, 7 4f3 5p3, 8 4f4 5p2, 9-10 4f5 5p1, 11-13 4f6 5p0, 14 4f7 5s1 5p0
54: 15-49 4f8 5s0 5p0
55: 1 4f0 6s1, 2 4f0 5d1, 5 4f2 5p5, 6 4f3 5p4, 7 4f4 5p3, 8-9 4f5 5p2, 10 4f6 5p1
55: 11-13 4f7 5p0, 14-48 4f9 5s0 5p0
56: 1 4f0 5d2, 5 4f3 5p5, 6 4f4 5p4, 7 4f5 5p3, 8-9 4f6 5p2, 10-12 4f8 5p0, 13 4f9 5s1 5p0
56: 14-47 4f10 5s0 5p0
57: 0 4f0 5d1, 1 4f1 5d2, 6 4f5 5p4, 7 4f6 5p3, 8 4f7 5p2, 9 4f8 5p1, 10-12 4f9 5p0
57: 13-14 4f10 5s1 5p0, 15-46 4f11 5s0 5p0
58: 0 4f1 5d1, 1 4f3 6s1, 5 4f5 5p5, 6 4f6 5p4, 7 4f7 5p3, 8 4f8 5p2, 9 4f9 5p1
58: 10-13 4f10 5p0, 14-16 4f11 5s1 5p0, 17-45 4f12 5s0 5p0
59: 1 4f4 6s1, 5 4f6 5p5, 6 4f8 5p3, 7 4f9 5p2, 8-9 4f10 5p1, 10-16 4f11 5p0
59: 17-20 4f12 5s1 5p0, 21-44 4f13 5s0 5p0
60: 1 4f5 6s1, 5 4f7 5p5, 6 4f8 5p4, 7 4f9 5p3, 8 4f10 5p2, 9 4f11 5p1, 10-19 4f12 5p0
60: 20-23 4f13 5s1 5p0, 24-43 4f14 5s0 5p0
61: 1 4f6 6s1, 5 4f8 5p5, 6 4f9 5p4, 7 4f10 5p3, 8 4f11 5p2, 9-11 4f12 5p1, 12-22 4f13 5p0
61: 23-42 4f14 5s1 5p0
62: 1 4f7 6s1, 2 4f7 5d1, 5 4f9 5p5, 6 4f10 5p4, 7 4f11 5p3, 8-10 4f12 5p2, 11 4f13 5p1
62: 12-41 4f14 5p0
63: 1 4f7 5d1 6s1, 5 4f10 5p5, 6 4f11 5p4, 7 4f12 5p3, 8-13 4f13 5p2, 14-40 4f14 5p1
64: 0 4f7 5d1, 1 4f9 6s1, 5 4f11 5p5, 6 4f12 5p4, 7-9 4f13 5p3, 10-39 4f14 5p2
65: 1 4f10 6s1, 5 4f12 5p5, 6-8 4f13 5p4, 9-38 4f14 5p3
66: 1 4f11 6s1, 6-7 4f13 5p5, 8-37 4f14 5p4
67: 1 4f12 6s1, 8-36 4f14 5p5
68: 1 4f13 6s1
69: 1-2 5d0 6s1
70: 1 5d0 6s2
71: 1 5d1 6s2
72: 1 5d3 6s1
73: 1 5d4 6s1
74: 1 5d5 6s1
75: 1 5d6 6s1
76: 1 5d7 6s1
78: 0 5d9 6s1
79: 0 5d10 6s1, 24 5f1 6s0
80: 23 5f1 6s1
81: 15-22 5f1 6p0
82: 14 5f1 6p1, 15-21 5f2 6p0
83: 10-13 5f1 6p2, 14 5f2 6p1, 15-20 5f3 6p0
84: 9 5f1 6p3, 10-13 5f2 6p2, 14 5f3 6p1, 15-19 5f4 6p0
85: 8 5f1 6p4, 9-13 5f3 6p2, 14 5f4 6p1, 15-18 5f5 6p0
86: 7 5f1 6p5, 8-9 5f3 6p3, 10-13 5f4 6p2, 14 5f5 6p1, 15-17 5f6 6p0
87: 1-2 5f0 7s1, 7-8 5f3 6p4, 9-13 5f5 6p2, 14 5f6 6p1, 15-16 5f7 6p0
88: 1 5f0 7s2, 2 5f1 6d1, 6-7 5f3 6p5, 8 5f5 6p3, 9-13 5f6 6p2, 14 5f7 6p1, 15 5f8 6p0
89: 0 5f0 6d1, 1 5f0 6d1 7s2, 2 5f2 6d1, 7 5f5 6p4, 8 5f6 6p3, 9-13 5f7 6p2, 14 5f8 6p1
90: 0 5f0 6d2, 1 5f2 7s2
91: 0 5f2 6d1, 1 5f3 7s2
92: 0 5f3 6d1, 1 5f4 6d1 7s1
93: 0 5f4 6d1, 1 5f6 7s1
94: 1 5f7 7s1
95: 1 5f7 7s2
96: 0 5f7 6d1, 1 5f9 7s1
97: 1 5f10 7s1
98: 1 5f11 7s1
99: 1 5f12 7s1
100: 1 5f13 7s1
101: 1-2 6d0 7s1
102: 1 6d0 7s2
103: 0 6d0 7p1
"""

# Up to charge 3, the observed ground levels that are not Hund's: the term and 2J.
OBSERVED_LEVELS = {
    Ion(58): (TermSymbol(L=4, two_s=0), 8),
    Ion(58, 1): (TermSymbol(L=5, two_s=3), 7),
    Ion(91, 2): (TermSymbol(L=6, two_s=3), 11),
}


def ground_configuration(ion: Ion) -> Configuration:
    """The configuration, written after the largest noble-gas core that leaves a subshell over.

    An anion is given that of the neutral atom with as many electrons, unless it keeps its s².

    >>> str(ground_configuration(Ion(26, charge=2)))
    '[Ar] 3d6'
    """
    if ion.electrons < 0:
        count = f"{ion.atomic_number} electron{'s' if ion.atomic_number > 1 else ''}"
        raise InputError(f"there is no {ion}: {ion.element} has {count}")
    if ion.electrons > HEAVIEST_ATOM or (ion.charge and ion.atomic_number > HEAVIEST_ION):
        raise InputError(
            f"no ground configuration is known for {ion}: NIST's list has ions up to Lr and "
            "atoms up to Hs; type the configuration itself"
        )
    charge = max(ion.charge, 0)
    filling = dict(_by_rule(ion.electrons, charge))
    filling |= {} if keeps_s_pair(ion) else _exceptions(ion.electrons, charge)
    subshells = sorted(
        (Subshell("spdf".index(name[1]), n, int(name[0])) for name, n in filling.items() if n),
        key=lambda subshell: (subshell.principal, subshell.l),
    )
    for gas in reversed(NOBLE_GASES):
        if (core := set(core_subshells(gas))) < set(subshells):
            return Configuration(tuple(s for s in subshells if s not in core), gas, ion=ion)
    return Configuration(tuple(subshells) or (Subshell(0, 0, 1),), ion=ion)


def keeps_s_pair(ion: Ion) -> bool:
    """The singly charged anions of groups 4 to 11 are observed to have dⁿ s², but for Pd⁻."""
    groups = (*range(22, 30), *range(40, 46), 47, *range(72, 80))
    return ion.charge == -1 and ion.atomic_number in groups


def observed_level(configuration: Configuration) -> tuple[TermSymbol, int] | None:
    """The observed ground level, if an ion was named and it is known not to be Hund's."""
    ion = configuration.ion
    if ion is None or ion not in OBSERVED_LEVELS or configuration.parents:
        return None
    is_ground = set(configuration.active) == set(ground_configuration(ion).active)
    return OBSERVED_LEVELS[ion] if is_ground else None


def _by_rule(electrons: int, charge: int) -> Iterator[tuple[str, int]]:
    for name in (_ION_ORDER if charge else _ATOM_ORDER).split():
        taken = min(electrons, 4 * "spdf".index(name[1]) + 2)
        electrons -= taken
        yield name, taken


def _exceptions(electrons: int, charge: int) -> Iterator[tuple[str, int]]:
    for line in re.findall(rf"^{electrons}: (.*)", _EXCEPTIONS, re.MULTILINE):
        for charges, *subshells in map(str.split, line.split(",")):
            first, _, last = charges.partition("-")
            if int(first) <= charge <= int(last or first):
                yield from ((subshell[:2], int(subshell[2:])) for subshell in subshells)
