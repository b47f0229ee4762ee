"""Symbols for LaTeX: plain amsmath, and the paper's ket markup that can break anywhere."""

from collections.abc import Sequence

from irredls.output.latex_text import escape_words
from irredls.output.notation import Notation
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import SpinOrbital
from irredls.vocabulary.numbers import digits

SPLIT = r"\irredlsSplit "  # a break of last resort, defined in the template
# In characters. A box cannot be broken, so what may be wider than a column is written without one.
_LONGEST_NUMBER = 16
_LONGEST_UNBROKEN_KET = 18
_LONGEST_BOXED_KET = 36


def _gap(subshells: tuple[Subshell, ...]) -> str:
    """A principal number must not run into the orbital before it."""
    return (
        r"\,"
        if any(subshell.principal or subshell.two_j or subshell.real for subshell in subshells)
        else " "
    )


class PlainLatexNotation(Notation):
    """What LaTeX with amsmath, KaTeX, MathJax and pandoc all know."""

    space = r"\ "
    after_sign = ""
    quad = r"\allowbreak\quad"
    next_word = r"\allowbreak\ "
    brackets = (r"\bigl(", r"\bigr)")
    about = r"\approx "
    dots = r"\dots"
    bar = r"\vert "
    plus_minus = r"{\pm}"
    double_bar = r"\Vert "
    angles = (r"\langle ", r"\rangle ")
    parentage_bar = r"\vert\}"
    colon = "{:}"
    odd = r"^{\mathrm{o}}"
    psi = r"\Psi"
    versus = r"\backslash "

    def words(self, text: str) -> str:
        return rf"\text{{{escape_words(text)}}}"

    def primed(self, symbol: str, count: int) -> str:
        return symbol + "{}" + "'" * count if count else symbol

    def greek(self, name: str) -> str:
        return rf"\{name} "

    def aside(self, text: str) -> str:
        return r"\quad" + self.words(text)

    def upright(self, letters: str) -> str:
        return rf"\mathrm{{{letters}}}"

    def raised(self, number: int | str) -> str:
        return f"^{{{number}}}"

    def lowered(self, script: str) -> str:
        return f"_{{{script}}}"

    def integer(self, number: int) -> str:
        return digits(number)

    def radical(self, outside: int, inside: int) -> str:
        if inside == 1:
            return digits(outside)
        return rf"{'' if outside == 1 else digits(outside)}\sqrt{{{digits(inside)}}}"

    def quotient(self, above: str, below: str, product_below: bool = False) -> str:
        return rf"\tfrac{{{above}}}{{{below}}}"

    def orbital(self, subshell: Subshell, orbital: SpinOrbital) -> str:
        name = self.subshell_name(subshell) + self.projection(subshell, orbital)
        return name if orbital.up or subshell.two_j else rf"\overline{{{name}}}"

    def enclosed(self, orbitals: Sequence[str], subshells: tuple[Subshell, ...]) -> str:
        return rf"\lvert {_gap(subshells).join(orbitals)}\rangle"

    def symbol(self, multiplicity: int, letter: str, odd: bool) -> str:
        power = multiplicity if multiplicity < 10 else f"{{{multiplicity}}}"
        return rf"{{}}^{power}\mathrm{{{letter}}}" + (r"^{\mathrm{o}}" if odd else "")

    def prescript(self, multiplicity: int) -> str:
        return "{}" + self.raised(multiplicity)

    def ket_of_m(self, two_m: int, has_both_signs: bool) -> str:
        """The braces keep a minus from being spaced as a subtraction."""
        return super().ket_of_m(two_m, has_both_signs).replace("-", "{-}")

    def scientific(self, mantissa: str, exponent: int) -> str:
        return rf"{mantissa}\times10^{{{exponent}}}"

    def space_of(self, configuration: Configuration) -> str:
        match configuration:
            case Configuration((Subshell(principal=None) as only,), None, (), None, ()):
                return rf"\wedge^{{{only.electrons}}}V_{{{self.upright(only.letter)}}}"
        return self.configuration(configuration)


class LatexNotation(PlainLatexNotation):
    r"""With the templates' `\ket`, `\conj` and `\irredlsSplit`."""

    space = rf"\,{SPLIT}"
    times = r"\cdot"
    brackets = (rf"{SPLIT}\bigl(", r"\bigr)")

    def decimals(self, texts: Sequence[str]) -> list[str]:
        """Cells are centred, so they are padded to one width."""
        longest = max(len(text.lstrip("-")) for text in texts)
        sign = "-" * any(text.startswith("-") for text in texts)
        pads = (
            ("" if text[0] == "-" else sign) + "0" * (longest - len(text.lstrip("-")))
            for text in texts
        )
        return [
            (rf"\phantom{{{pad}}}" if pad else "") + self.decimal(text)
            for pad, text in zip(pads, texts, strict=True)
        ]

    def integer(self, number: int) -> str:
        text = digits(number)
        if len(text) <= _LONGEST_NUMBER:
            return text
        # The line end keeps a long number within TeX's input buffer.
        return f"{SPLIT.strip()}\n".join(text[i : i + 10] for i in range(0, len(text), 10))

    def radical(self, outside: int, inside: int) -> str:
        if inside == 1:
            return self.integer(outside)
        radicand = self.integer(inside)
        root = rf"\sqrt{{{radicand}}}" if radicand.isdigit() else f"({radicand})^{{1/2}}"
        if outside == 1:
            return root
        factor = self.integer(outside)
        return f"{factor}{SPLIT if len(factor + radicand) > _LONGEST_NUMBER else ' '}{root}"

    def quotient(self, above: str, below: str, product_below: bool = False) -> str:
        if SPLIT.strip() not in above + below:
            return rf"\frac{{{above}}}{{{below}}}"
        return f"({above}/{SPLIT}({below}))"

    def orbital(self, subshell: Subshell, orbital: SpinOrbital) -> str:
        if subshell.two_j:
            return super().orbital(subshell, orbital)
        if subshell.real:
            name = self.subshell_name(subshell) + self.projection(subshell, orbital)
            return name if orbital.up else rf"\conj{{{name}}}"
        m = orbital.m
        script = f"_{m}" if 0 <= m < 10 else f"_{{{m}}}".replace("-", r"\text{-}")
        name = self.subshell_name(subshell) + (script if subshell.l else "")
        return name if orbital.up else rf"\conj{{{name}}}"

    def enclosed(self, orbitals: Sequence[str], subshells: tuple[Subshell, ...]) -> str:
        gap = _gap(subshells)
        longest = max(
            len(f"{s.name}{s.l}") + (3 if s.two_j else 2 if s.real else 0) for s in subshells
        )
        width = len(orbitals) * (longest + (0.5 if gap == " " else 1))
        inside = (gap + SPLIT * (width > _LONGEST_UNBROKEN_KET)).join(orbitals)
        return rf"\lvert {inside}\rangle" if width > _LONGEST_BOXED_KET else rf"\ket{{{inside}}}"
