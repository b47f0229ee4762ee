"""Symbols for HTML: Unicode, with real superscripts and subscripts."""

from html import escape

from irredls.output.notation import Notation
from irredls.output.text_notation import UnicodeNotation
from irredls.vocabulary.numbers import digits


class HtmlNotation(UnicodeNotation):
    def words(self, text: str) -> str:
        return escape(text)

    def raised(self, number: int | str) -> str:
        return f"<sup>{str(number).replace('-', self.minus)}</sup>"

    def lowered(self, script: str) -> str:
        return f"<sub>{script.replace('-', self.minus)}</sub>"

    index = Notation.index
    real_subscript = Notation.real_subscript

    def radical(self, outside: int, inside: int) -> str:
        if inside == 1:
            return digits(outside)
        return (
            f'{"" if outside == 1 else digits(outside)}√<span class="root">{digits(inside)}</span>'
        )
