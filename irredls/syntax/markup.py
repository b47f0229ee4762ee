"""Take the typesetting off pasted text: LaTeX, HTML and Unicode."""

import re
import unicodedata

_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+")
_SUBSCRIPTS = re.compile("[₀-₉]+(?:[/⁄][₀-₉]+)?")
_FONT = re.compile(
    r"\\(?:math(?:rm|it|bf|sf)|text(?:rm|it|bf)?|rm|it|bf|ce|ensuremath)(?![a-z])\s*"
)
_SPACE = re.compile(r"\\(?:[,;:! ]|q?quad|cdot)|~|&(?:nbsp|thinsp);")
_SCRIPT_OR_BRACE = re.compile(r"([\^_])\s*\{([^{}]*)\}|[{}]")


def plain(text: str, keep_primes: bool = False) -> str:
    r"""The text with `^{…}` and `_{…}` as its only markup.

    >>> plain(r"$\mathrm{3d}^{10}$"), plain("⁴I₉/₂"), plain("1s<sup>2</sup>")
    ('3d^{10}', '^{4}I_{9/2}', '1s^{2}')
    """
    text = _SUPERSCRIPTS.sub(r"^{\g<0>}", text)
    text = _SUBSCRIPTS.sub(r"_{\g<0>}", text)
    text = unicodedata.normalize("NFKC", text)
    text = "".join(char for char in text if unicodedata.category(char) != "Cf")
    text = re.sub("[−‐‑–—]", "-", text).replace("⁄", "/")
    text = re.sub(r"(?i)<sup>|\\textsuperscript\{", "^{", text)
    text = re.sub(r"(?i)<sub>|\\textsubscript\{", "_{", text)
    text = re.sub(r"(?i)</su[pb]>", "}", text)
    text = re.sub(r"(?i)</?(?:i|b|em)>|\$|\\[()]", "", text)
    text = re.sub(r"\\t?frac\{(\w+)\}\{(\w+)\}", r"\1/\2", text)
    text = _SPACE.sub(" ", text).replace(r"\circ", "°").replace("’", "'")
    text = _FONT.sub("", re.sub(_FONT.pattern + r"\{([^{}]*)\}", r"\1", text))
    text = _SCRIPT_OR_BRACE.sub(lambda m: f"{m[1]}{{{m[2].strip()}}}" if m[1] else "", text)
    text = text.strip()
    if keep_primes and not text.startswith(("'", "‘")):
        return text.strip('"“”').strip()
    return text.strip("\"'“”‘’").strip()
