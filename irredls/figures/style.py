"""What the figures share."""

import io
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO, NamedTuple

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from irredls.output.text_notation import UnicodeNotation
from irredls.vocabulary.numbers import half

# Fixed identifiers and no date make a figure the same on every run.
_STYLE = {"svg.hashsalt": "irredls", "pdf.fonttype": 42, "font.size": 9}
# In points. Mathematics sets its indices at 0.7 of the size, and those too must be legible.
SMALLEST, SMALLEST_MATH = 6, 8.6
PAGE_HEIGHT = 9.0  # in inches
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


class Canvas(NamedTuple):
    """The size that was asked for, in inches, and what a figure has to say of it."""

    width: float | None = None
    height: float | None = None
    warnings: list[str] | None = None

    def crowded(self, advice: str) -> None:
        if self.warnings is not None:
            self.warnings.append(f"The labels do not fit this size at {SMALLEST} pt; {advice}.")

    def axes(self, width: float, height: float, margins: "Margins") -> Axes:
        """A new figure of this size, with its axes."""
        left, right, below, above = margins
        inner = max(width - left - right, 0.1) / width, max(height - below - above, 0.1) / height
        return Figure((width, height)).add_axes((left / width, below / height, *inner))


class Margins(NamedTuple):
    """In inches."""

    left: float
    right: float
    below: float
    above: float


def line_height(points: float) -> float:
    """The inches that one label of a stack needs."""
    return 1.3 * points / 72


def text_width(text: str, points: float) -> float:
    """In inches, for Unicode text."""
    narrow = sum(not char.isascii() or char == "/" for char in text)
    return (0.72 * (len(text) - narrow) + 0.4 * narrow) * points / 72


def figure_of(axes: Axes) -> Figure:
    figure = axes.get_figure()
    assert isinstance(figure, Figure)
    return figure


def energy_label(unit: str | None) -> str:
    return f"energy ({unit.replace('-1', '$^{-1}$')})" if unit else "energy"


def as_png(figure: Figure) -> bytes:
    save(lambda: figure, file := io.BytesIO(), "png")
    return file.getvalue()


def projection(doubled: int) -> str:
    return UnicodeNotation("standard").fraction(half(doubled))
