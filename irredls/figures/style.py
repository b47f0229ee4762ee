"""What the figures share."""

import io
from collections.abc import Callable
from typing import BinaryIO

import matplotlib.style
from matplotlib.figure import Figure

from irredls.output.text_notation import UnicodeNotation
from irredls.vocabulary.numbers import half

# Fixed identifiers and no date make a figure the same on every run.
_STYLE = {"svg.hashsalt": "irredls", "pdf.fonttype": 42, "font.size": 9}
_DPI, _MOST_PIXELS = 150, 6000
_METADATA: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
    "png": {},
}


def save(draw: Callable[[], Figure], file: BinaryIO, format: str) -> None:
    with matplotlib.style.context(["default", _STYLE]):
        figure = draw()
        dpi = min(_DPI, _MOST_PIXELS / max(figure.get_size_inches()))
        figure.savefig(file, format=format, dpi=dpi, metadata=_METADATA[format])


def as_png(figure: Figure) -> bytes:
    save(lambda: figure, file := io.BytesIO(), "png")
    return file.getvalue()


def projection(doubled: int) -> str:
    return UnicodeNotation("standard").fraction(half(doubled))
