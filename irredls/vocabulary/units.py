"""Units of energy and of magnetic fields, by CODATA 2022."""

from fractions import Fraction

_LIGHT = 29_979_245_800  # cm/s
_HC = Fraction("6.62607015e-34") * _LIGHT  # J cm
_ELECTRONVOLT = Fraction("1.602176634e-19") / _HC
_RYDBERG = Fraction("109737.31568157")

# Each in cm⁻¹.
UNITS = {
    "cm-1": Fraction(1),
    "eV": _ELECTRONVOLT,
    "meV": _ELECTRONVOLT / 1000,
    "Ry": _RYDBERG,
    "Eh": 2 * _RYDBERG,
    "K": Fraction("1.380649e-23") / _HC,
    "kK": Fraction(1000),  # the kilokayser of older ligand-field papers
    "MHz": Fraction(10**6, _LIGHT),
    "GHz": Fraction(10**9, _LIGHT),
    "THz": Fraction(10**12, _LIGHT),
}

# Each in tesla. An oersted counts as the gauss that it makes in vacuum.
FIELD_UNITS = {
    **dict.fromkeys(("T", "tesla"), Fraction(1)),
    "mT": Fraction(1, 1000),
    **dict.fromkeys(("G", "gauss", "Oe"), Fraction(1, 10_000)),
    **dict.fromkeys(("kG", "kOe"), Fraction(1, 10)),
}


def in_tesla(unit: str) -> Fraction | None:
    """
    >>> in_tesla("kOe"), in_tesla("Tesla"), in_tesla("eV")
    (Fraction(1, 10), Fraction(1, 1), None)
    """
    return next((size for name, size in FIELD_UNITS.items() if name.lower() == unit.lower()), None)
