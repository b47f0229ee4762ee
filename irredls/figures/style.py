"""What the figures share."""

import io
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.text import Text

from irredls.output.text_notation import UnicodeNotation
from irredls.vocabulary.numbers import half

# Fixed identifiers and no date make a figure the same on every run.
_STYLE = {"svg.hashsalt": "irredls", "pdf.fonttype": 42, "font.size": 9}
_drawing = threading.RLock()
_DPI, _MOST_PIXELS = 150, 6000
_METADATA: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
    "png": {},
}


@contextmanager
def styled() -> Iterator[None]:
    """matplotlib has one set of settings for all threads, so they take turns in changing it."""
    with _drawing, matplotlib.style.context(["default", _STYLE]):
        yield


def save(draw: Callable[[], Figure], file: BinaryIO, format: str) -> None:
    with styled():
        figure = draw()
        dpi = min(_DPI, _MOST_PIXELS / max(figure.get_size_inches()))
        figure.savefig(file, format=format, dpi=dpi, metadata=_METADATA[format])


def resized(figure: Figure, width: float, height: float | None) -> Figure:
    """A figure that was laid out by hand shrinks as a whole, so that its labels stay apart."""
    old_width, old_height = figure.get_size_inches()
    height = height or old_height * width / old_width
    factor = min(width / old_width, height / old_height, 1)
    if figure.get_layout_engine():
        factor = max(factor, 0.75)
    figure.set_size_inches(width, height)
    for axes in figure.axes:
        axes.tick_params(labelsize=factor * matplotlib.rcParams["font.size"], pad=3 * factor)
    ticks = {x for axes in figure.axes for x in axes.get_xticklabels() + axes.get_yticklabels()}
    for text in set(figure.findobj(Text)) - ticks:
        text.set_fontsize(factor * float(text.get_fontsize()))
    return figure


def energy_label(unit: str | None) -> str:
    return f"energy ({unit.replace('-1', '$^{-1}$')})" if unit else "energy"


def as_png(figure: Figure) -> bytes:
    save(lambda: figure, file := io.BytesIO(), "png")
    return file.getvalue()


def projection(doubled: int) -> str:
    return UnicodeNotation("standard").fraction(half(doubled))
