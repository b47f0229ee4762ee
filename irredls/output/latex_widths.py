"""Break math into lines without TeX, by an estimate of its width."""

import re
from collections.abc import Iterable
from functools import lru_cache

# The characters of a grid that fit one of two columns, in small type.
GRID_WIDTH = 56

_SILENT = re.compile(r"\\(?:allowbreak|mathrm|text|overline|bigl|bigr)\b|[{} ]")
_GROUP = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
_FRACTION = re.compile(r"\\t?frac" + _GROUP + _GROUP)
_SCRIPT = re.compile(r"[_^](?:" + _GROUP + "|(.))")
_WIDTHS = {
    "+": 12.2,
    "-": 12.2,
    "=": 13.3,
    r"\,": 1.7,
    r"\sqrt": 8.4,
    r"\lvert": 2.8,
    r"\ket": 8.0,
    r"\conj": 1.7,
    r"\quad": 10.0,
    r"\ ": 3.4,
    r"\times": 12.2,
    r"\approx": 13.3,
    r"\vert": 2.8,
}
_WIDTHS |= dict.fromkeys("ABCDEFGHKLMNOPQRTUVWXYZmw", 7.8) | {".": 2.8, "M": 10.0, "W": 10.0}
_WIDTHS |= dict.fromkeys(("(", ")", ",", "f", r"\rangle", r"\langle"), 4.2)


@lru_cache(maxsize=1 << 14)
def points(math: str) -> float:
    r"""About the width in 10 pt Computer Modern.

    >>> round(points(r"+\sqrt{5}\,\lvert\mathrm{p}_1\rangle"))
    45
    """
    math = re.sub(
        r"\\text\{(.*?)\}", lambda text: text[1].replace(" ", ".").replace("-", "."), math
    )
    fractions = sum(max(map(points, pair)) + 2.4 for pair in _FRACTION.findall(math))
    math = _FRACTION.sub("", math)
    scripts = [_SILENT.sub("", group + one) for group, one in _SCRIPT.findall(math)]
    tokens = re.findall(r"\\[A-Za-z]+|\\.|.", _SCRIPT.sub("", math))
    shown = sum(_WIDTHS.get(token, 5.5) for token in tokens if not _SILENT.fullmatch(token))
    return fractions + shown + sum(0.5 + 4 * len(text) + 2.2 * ("-" in text) for text in scripts)


def broken(pieces: Iterable[str], room: float, between: str = " ") -> list[str]:
    """Lines that are filled with as many whole pieces as fit."""
    lines: list[str] = []
    left = 0.0
    for piece in filter(None, pieces):
        width = points(between + piece)
        if lines and width <= left:
            lines[-1] += between + piece
        else:
            lines.append(piece)
            left = room
        left -= width
    return lines
