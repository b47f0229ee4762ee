"""Users' text in LaTeX, where it must stay text."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from irredls.output.view import View
from irredls.vocabulary.errors import InputError, quoted

_SPECIAL = {
    **{char: f"\\{char}" for char in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "`": "{`}",
    **{char: rf"\textsuperscript{{{i}}}" for i, char in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{char: rf"\textsubscript{{{i}}}" for i, char in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}

# What pdflatex can set with no further package.
BEYOND_ASCII = re.compile("[¡-¬®-·¹-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-žΑ-ΡΣ-Ωα-ω–—‘’“”†‡•…′⁰⁴-⁻₀-₋ℓ←-↓−√∞∧≈≠≤≥⟨⟩]")
_NEEDS_T1 = re.compile(r"\\(?:k|th|TH|dh|DH|dj|DJ|ng|NG|guillemot\w+)\b")


def escape(text: str) -> str:
    r"""
    >>> print(escape("100% of f_3 & Ψ"))
    100\% of f\_3 \& \ensuremath{\Psi}
    """
    return "".join(map(_character, unicodedata.normalize("NFC", " ".join(text.split()))))


_PARAMETER = r"[BFGMP]_?[0-9]+(?:\([0-9a-z,]+\))?"
# The formulas in notes, each with how its ASCII becomes mathematics.
_FORMULA = re.compile(
    rf"cm-1|{_PARAMETER} = (?:[-0-9.]+ )?{_PARAMETER}(?:/\(?[0-9/]+\)?)?"
    r"|M[LS] = [LS]|L \+ 2S|the sum of \(2L\+1\)\(2S\+1\)|zeta\S* = -?[0-9]+ lambda"
    r"|sigma = [0-9.]+(?:e[-+][0-9]+)?|\bN = [0-9]+"
    r"|\b(?:[fAIJ]|sigma)\b(?= (?:is|then|mixes)|\.)"
)
_AS_MATH = {
    "cm-1": r"\\mathrm{cm}^{-1}",
    r"(?<=[0-9])e\+?(-?)0*([0-9]+)": r"\\times 10^{\1\2}",
    "the sum of ": r"\\sum",
    r"([FG])_([0-9]+)": r"\1_{\2}",
    r"\b([BFGMP])([0-9]+)": r"\1^{\2}",
    r"\(([0-9]*[a-z][0-9a-z,]*)\)": r"(\\mathrm{\1})",
    r"M([LS])": r"M_\1",
    r"(zeta|lambda|sigma)": r"\\\1",
    r"(?<=[0-9]) (?=[A-Z])": r"\\,",
}


def note_source(note: str) -> str:
    r"""
    >>> print(note_source("Tied: M2 = 0.56 M0, in cm-1."))
    Tied: $M^{2} = 0.56\,M^{0}$, in $\mathrm{cm}^{-1}$.
    """
    words, source = _FORMULA.split(note), ""
    for text, formula in zip(words, _FORMULA.findall(note), strict=False):
        for plain, math in _AS_MATH.items():
            formula = re.sub(plain, math, formula)
        source += f"{escape_words(text)}${formula}$"
    return source + escape_words(words[-1])


def escape_words(text: str) -> str:
    """The same within a table, where spaces are kept and a file's name must not stop the job."""
    return "".join(
        _character(char) if " " <= char <= "~" or BEYOND_ASCII.match(char) else "?" for char in text
    )


def _character(char: str) -> str:
    if " " <= char <= "~" or char in _SPECIAL:
        return _SPECIAL.get(char, char)
    if not BEYOND_ASCII.match(char):
        raise InputError(
            f"pdflatex cannot set the character U+{ord(char):04X}; leave it out of the caption"
        )
    from pylatexenc.latexencode import unicode_to_latex

    source = str(unicode_to_latex(char))
    return rf"{{\fontencoding{{T1}}\selectfont {source}}}" if _NEEDS_T1.search(source) else source


def checked_label(label: str) -> str:
    r"""A label is a key for \ref, so escaping would change it."""
    if not re.fullmatch(r"[A-Za-z0-9:._/+ -]+", label):
        raise InputError(
            f"the label {quoted(label)} may hold only letters, digits, spaces and : . _ / + -"
        )
    return label


def checked_source(caption: str) -> str:
    """A caption that is LaTeX already must not swallow the table that follows it."""
    depth = 0
    for token in re.findall(r"\\.|[{}%\\]", caption, re.DOTALL):
        depth += {"{": 1, "}": -1}.get(token, 0)
        if token in ("%", "\\"):
            raise InputError(f"--latex-caption has a bare {token}, which would hide its end")
        if depth < 0:
            break
    if depth:
        raise InputError("--latex-caption has unbalanced braces")
    return " ".join(caption.split())


class Surround(NamedTuple):
    """What stands around the rows, as LaTeX."""

    caption: str | None
    label: str | None
    notes: list[str]


BAR_NOTE = "A bar over an orbital marks spin down."


def with_bar_note(surround: Surround, views: Iterable[View]) -> Surround:
    """If any ket has a bar. The rows of each view must be a list."""
    texts = (
        text for view in views for row in view.rows for text in (*row.pieces, *row.cells, row.lead)
    )
    has_bar = any(r"\conj" in text or r"\overline" in text for text in texts)
    return surround._replace(notes=[*surround.notes, BAR_NOTE]) if has_bar else surround
