"""Nielson and Koster's choice of states, which no rule gives, relative to the standard one.

C. W. Nielson and G. F. Koster, Spectroscopic Coefficients for the pⁿ, dⁿ and fⁿ Configurations
(1963). The choice is read off their parentage coefficients, as D. Velkov tabulated them (2000).
"""

from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.term import TermSymbol

LARGEST_L = 3

# The states that are minus the standard ones.
_NEGATED = {
    "p2": "1S",
    "p3": "2D 2P",
    "d2": "1D 3P",
    "d3": "2F 2D2 2P",
    "d4": "3F2 1D1 1D2",
    "d5": "2I 2G2 4F 2D2 4P 2P",
    "f2": "1G 3F 1S",
    "f3": "2K 2H1 2G2 2F1 4D 2D1 2D2 4S",
    "f4": (
        "3M 1L1 1L2 3K2 1K 3I2 1I1 1I2 1I3 3H1 3H2 3H3 5G 3G2 3G3 1G2 1G3 1G4 3F3 3F4 1F 5D "
        "3D2 1D1 1D2 3P2 1S2"
    ),
    "f5": (
        "4M 2L1 4K2 2K3 4I1 4I3 2I1 2I2 2I3 4H1 4H2 4H3 2H2 2G1 2G3 2G5 2F3 2F4 2F5 4D1 2D3 "
        "2D4 4P1 4P2 2P1 2P3"
    ),
    "f6": (
        "3O 3N 1N1 3M2 3M3 3L1 3L2 3L3 5K 3K1 3K3 3K4 3I2 1I4 5H1 5H2 3H2 3H3 3H5 3H6 1H1 1H2 "
        "1H3 1H4 5G1 5G2 3G1 3G6 1G1 1G2 1G4 1G6 5F1 5F2 3F1 3F2 3F7 1F3 5D2 3D1 1D1 1D2 1D5 "
        "3P2 3P6 1P 5S 1S2 1S4"
    ),
    "f7": (
        "2Q 2O 4N 2N1 2N2 4M 2M1 2M2 2M3 2M4 4K1 4K3 2K1 2K2 2K6 4I2 4I5 2I2 2I3 2I6 2I7 6H "
        "4H4 2H1 2H3 2H4 2H5 2H8 2H9 4G6 2G1 6F 2F5 4D3 4D4 4D5 4D6 2D2 2D3 2D4 6P 2P2 2P4 "
        "4S1"
    ),
}

# (a, b, d) for the first of a tied pair. With r(x) = sign(x)·√|x| and the standard states ψ and φ,
# theirs are r(a)ψ + r(b)φ and d·(r(a)φ − r(b)ψ), up to a positive factor.
_ROTATIONS = {
    "f5 2K4": (165336, -3553, 1),
    "f5 2I4": (17, -968, 1),
    "f5 2H6": (18865, 4913, 1),
    "f5 2F6": (52, -11, 1),
    "f6 1L3": (-665, 48, 1),
    "f6 3K5": (150, 3553, -1),
    "f6 3I5": (2057, -8, 1),
    "f6 1I6": (62951, -250800, 1),
    "f6 3H8": (1715, -187, -1),
    "f6 1G7": (221221, 2663432, 1),
    "f6 3F8": (52, 11, -1),
    "f7 2L4": (-665, -48, -1),
    "f7 2K4": (-150, -3553, -1),
    "f7 2I4": (833, -1352, -1),
    "f7 2I8": (32725, -233472, 1),
    "f7 2H6": (-1375, -119, 1),
    "f7 2G9": (-167552, -157609, -1),
    "f7 2F6": (2548, -20339, 1),
}


def mixture(subshell: Subshell, term: TermSymbol, repeat: int) -> dict[int, int]:
    """Up to half filling: for each standard index, the x of its share r(x) in one of their states.

    >>> mixture(Subshell(l=3, electrons=5), TermSymbol(L=3, two_s=1), 7)
    {6: 11, 7: 52}
    """
    filling, symbol = f"{subshell.letter}{subshell.electrons}", term.symbol()
    for first in repeat, repeat - 1:
        if rotation := _ROTATIONS.get(f"{filling} {symbol}{first}"):
            a, b, d = rotation
            return {first: a, first + 1: b} if first == repeat else {first: -d * b, repeat: d * a}
    negated = _NEGATED.get(filling, "").split()
    return {repeat: -1 if symbol in negated or f"{symbol}{repeat}" in negated else 1}


def hole_sign(subshell: Subshell, term: TermSymbol) -> int:
    """Beyond half filling, the sign of their state against the mirror image of that of the holes.

    The mirror image of a determinant has (m, m_s) filled where (−m, −m_s) was empty. This sign
    makes Racah's relation between the parentage of electrons and of holes hold: G. Racah,
    Phys. Rev. 63, 367 (1943).
    """
    return -1 if (term.L + subshell.l * subshell.unpaired) % 2 else 1
