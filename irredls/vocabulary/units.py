"""Units of energy, by CODATA 2022."""

from fractions import Fraction

_HC = Fraction("6.62607015e-34") * 29_979_245_800  # J cm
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
}
