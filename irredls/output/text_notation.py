"""Symbols for the terminal, in Unicode and in plain ASCII."""

import unicodedata

from irredls.output.notation import Notation
from irredls.vocabulary.configuration import Subshell
from irredls.vocabulary.determinant import SpinOrbital
from irredls.vocabulary.elements import Ion
from irredls.vocabulary.frames import orbital_name
from irredls.vocabulary.numbers import digits
from irredls.vocabulary.term import TermSymbol

_RAISED = str.maketrans("0123456789-+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺")
_LOWERED = str.maketrans("0123456789-", "₀₁₂₃₄₅₆₇₈₉₋")


class AsciiNotation(Notation):
    def words(self, text: str) -> str:
        return text

    def upright(self, letters: str) -> str:
        return letters

    def raised(self, number: int | str) -> str:
        return f"^{number}"

    def lowered(self, script: str) -> str:
        return f"_{script}"

    def integer(self, number: int) -> str:
        return digits(number)

    def radical(self, outside: int, inside: int) -> str:
        if inside == 1:
            return digits(outside)
        return (
            f"sqrt({digits(inside)})"
            if outside == 1
            else f"{digits(outside)}*sqrt({digits(inside)})"
        )

    def quotient(self, above: str, below: str, product_below: bool = False) -> str:
        return f"{above}/({below})" if product_below else f"{above}/{below}"

    def orbital(self, subshell: Subshell, orbital: SpinOrbital) -> str:
        return orbital_name(subshell, orbital.m, orbital.up)

    def symbol(self, multiplicity: int, letter: str, odd: bool) -> str:
        return f"{multiplicity}{letter}{'o' if odd else ''}"

    def scientific(self, mantissa: str, exponent: int) -> str:
        return f"{mantissa}e{exponent}"

    def subshell(self, subshell: Subshell) -> str:
        return str(subshell)

    def ion(self, ion: Ion) -> str:
        return str(ion)

    def index(self, text: str) -> str:
        return text

    def prescript(self, multiplicity: int) -> str:
        return str(multiplicity)

    def spin(self, sign: str) -> str:
        return sign


class UnicodeNotation(AsciiNotation):
    minus = "−"
    odd = "°"
    psi = "Ψ"
    about = "≈"
    dots = "…"
    plus_minus = "±"
    double_bar = "‖"
    angles = ("⟨", "⟩")

    subshell = Notation.subshell
    ion = Notation.ion
    spin = Notation.spin
    prescript = Notation.prescript

    def primed(self, symbol: str, count: int) -> str:
        return symbol + "′" * count

    def real_subscript(self, label: str) -> str:
        """Unicode has no lowered y or z."""
        return f"_{label}"

    def greek(self, name: str) -> str:
        case = "capital" if name.istitle() else "small"
        return unicodedata.lookup(f"greek {case} letter {name.replace('lambda', 'lamda')}")

    def index(self, text: str) -> str:
        return text.translate(_LOWERED)

    def raised(self, number: int | str) -> str:
        return str(number).translate(_RAISED)

    def lowered(self, script: str) -> str:
        return f"_{script}" if script.isalpha() else script.translate(_LOWERED)

    def radical(self, outside: int, inside: int) -> str:
        if inside == 1:
            return digits(outside)
        return f"{'' if outside == 1 else digits(outside)}√{digits(inside)}"

    def orbital(self, subshell: Subshell, orbital: SpinOrbital) -> str:
        spin = "" if subshell.two_j else "↑" if orbital.up else "↓"
        return self.subshell_name(subshell) + self.projection(subshell, orbital) + spin

    def symbol(self, multiplicity: int, letter: str, odd: bool) -> str:
        return f"{self.raised(multiplicity)}{letter}{'°' if odd else ''}"

    def scientific(self, mantissa: str, exponent: int) -> str:
        return f"{mantissa}×10{self.raised(exponent)}"


class ShortNotation(UnicodeNotation):
    """Terms without their parity or index, for a crowded figure. Typeset math would be slow."""

    def term(
        self, term: TermSymbol, parity: str, repeat: int | None = None, two_j: int | None = None
    ) -> str:
        return super().term(term, "even", None, two_j)
