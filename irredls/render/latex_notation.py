"""Symbols for LaTeX, with the paper's ket markup.

A box cannot be broken across lines, so what may be wider than a column is written without one.
"""

from functools import lru_cache

from irredls.render.notation import Notation
from irredls.vocabulary.configuration import Configuration, Subshell
from irredls.vocabulary.determinant import bits, orbitals_of
from irredls.vocabulary.numbers import digits

SPLIT = r"\irredlsSplit "  # a break of last resort, defined in the template
_LONGEST_NUMBER = 24
_LONGEST_BOX = 36


class LatexNotation(Notation):
    space = rf"\,{SPLIT}"
    after_sign = ""
    times = r"\cdot"
    brackets = (rf"{SPLIT}\bigl(", r"\bigr)")
    zeta = r"\zeta "
    about = r"\approx "
    bar = r"\vert "
    double_bar = r"\Vert "
    angles = (r"\langle ", r"\rangle ")
    parentage_bar = r"\vert\}"
    colon = "{:}"
    psi = r"\Psi"
    versus = r"\backslash "

    def words(self, text: str) -> str:
        return rf"\text{{{text}}}"

    def upright(self, letters: str) -> str:
        return rf"\mathrm{{{letters}}}"

    def raised(self, number: int | str) -> str:
        return f"^{{{number}}}"

    def lowered(self, script: str) -> str:
        return f"_{{{script}}}"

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
        return f"{factor}{SPLIT if len(factor + radicand) > _LONGEST_BOX else ' '}{root}"

    def quotient(self, above: str, below: str, product_below: bool = False) -> str:
        if SPLIT.strip() not in above + below:
            return rf"\frac{{{above}}}{{{below}}}"
        return f"({above}/{SPLIT}({below}))"

    def ket(self, subshells: tuple[Subshell, ...], determinant: int) -> str:
        return _ket(subshells, determinant)

    def symbol(self, multiplicity: int, letter: str, odd: bool) -> str:
        power = multiplicity if multiplicity < 10 else f"{{{multiplicity}}}"
        return rf"{{}}^{power}\mathrm{{{letter}}}" + (r"^{\mathrm{o}}" if odd else "")

    def scientific(self, mantissa: str, exponent: int) -> str:
        return rf"{mantissa}\times10^{{{exponent}}}"

    def space_of(self, configuration: Configuration) -> str:
        match configuration:
            case Configuration((Subshell(principal=None) as only,), None, (), None):
                return rf"\wedge^{{{only.electrons}}}V_{{{self.upright(only.letter)}}}"
        return self.configuration(configuration)


@lru_cache(maxsize=1 << 16)
def _ket(subshells: tuple[Subshell, ...], determinant: int) -> str:
    at = orbitals_of(subshells).at
    gap = r"\," if any(subshell.principal for subshell in subshells) else " "
    names, width = [], 0
    for shell, l, m, up, _ in map(at.__getitem__, bits(determinant)):
        subshell = subshells[shell]
        script = f"_{m}" if 0 <= m < 10 else f"_{{{m}}}".replace("-", r"\text{-}")
        name = rf"{subshell.principal or ''}\mathrm{{{subshell.letter}}}{script if l else ''}"
        names.append(name if up else rf"\conj{{{name}}}")
        width += len(f"{subshell.name}{m}{gap.strip()[:1]}")
    if width > _LONGEST_BOX:
        return rf"\lvert {(gap + SPLIT).join(names)}\rangle"
    return rf"\ket{{{gap.join(names)}}}"
