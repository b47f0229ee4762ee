"""Figure 1: the irreducible spaces as rectangles, beside the M_L–M_S table that they add up to."""

from math import sqrt
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from irredls.engine.counting import Multiplicities, counts_of
from irredls.figures.style import projection
from irredls.output.latex_notation import PlainLatexNotation
from irredls.output.text_notation import UnicodeNotation
from irredls.planning import limits
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.term import Convention, TermSymbol

MAX_RECTANGLES = 1200
MAX_CELLS = 2000

# Lengths are in inches, which the axes also use, so that text and shapes keep their proportions.
_MARGIN, _TITLE, _GAP, _LINE, _CHARACTER = 0.15, 0.4, 0.1, 0.2, 0.085


class _Place(NamedTuple):
    term: TermSymbol
    label: str
    x: float  # of its centre, which is M_S = 0
    y: float  # of its centre, which is M_L = 0


def draw(configuration: Configuration, convention: Convention, force: bool = False) -> Figure:
    counts = counts_of(configuration)
    if not force:
        limits.check([configuration], counts.cells, MAX_CELLS, "cells to draw", limits.SMALLER)
        limits.check([configuration], counts.central, MAX_RECTANGLES, "rectangles", limits.COUNT)
    column = _CHARACTER * max(len(str(counts.central)), len(projection(-counts.max_two_s))) + 0.06
    places, width, height = _pack(configuration, convention, column)
    left = _MARGIN + 0.55 + column * len(counts.two_ms_values) + 0.4
    top = _MARGIN + _TITLE + _LINE
    size = max(left + width + _MARGIN, 4.5), top + height + _MARGIN
    figure = Figure(size)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, size[0]), ylim=(size[1], 0))
    axes.set_axis_off()
    name = UnicodeNotation(convention).configuration(configuration)
    spaces = f"{counts.central} irreducible space{'s' if counts.central > 1 else ''}"
    axes.text(_MARGIN, _MARGIN, f"{name}: {spaces}", va="top", size=11)
    _draw_table(axes, counts, _MARGIN + 0.55, top + _LINE, column)
    for y in dict.fromkeys(top + place.y for place in places):
        axes.plot((left - 0.35, left + width), (y, y), color="0.6", lw=0.6, ls=":", zorder=0)
    for place in places:
        _draw_rectangle(axes, place._replace(x=left + place.x, y=top + place.y), column)
    return figure


def _pack(
    configuration: Configuration, convention: Convention, column: float
) -> tuple[list[_Place], float, float]:
    """Bands of rectangles, each centred on its M_L = 0, with the width and height that they take.

    Terms come by descending L, so the first band is as high as the table and level with it.
    """
    plain, math = UnicodeNotation(convention), PlainLatexNotation(convention)
    items = []
    for term, repeats in counts_of(configuration).terms.items():
        for repeat in range(1, repeats + 1):
            index = repeat if repeats > 1 and convention != "paper" else None
            symbol = term, configuration.parity, index
            slot = max(column * (term.two_s + 1), _CHARACTER * len(plain.term(*symbol))) + _GAP
            items.append((term, f"${math.term(*symbol)}$", slot, _LINE * (2 * term.L + 1)))
    band_width = max(9, 1.3 * sqrt(sum(slot * height for _, _, slot, height in items)))
    places, x, y, width, bottom = [], band_width, 0.0, 0.0, 0.0
    for term, label, slot, height in items:
        if x + slot > band_width:
            x, y = 0.0, bottom + _LINE + height / 2
            bottom = y + height / 2 + _GAP
        places.append(_Place(term, label, x + (slot - _GAP) / 2, y))
        x += slot
        width = max(width, x)
    return places, width, bottom


def _draw_rectangle(axes: Axes, place: _Place, column: float) -> None:
    """M_S runs across and M_L down, in cells of the table's size."""
    across, down = place.term.two_s + 1, 2 * place.term.L + 1
    left, top = place.x - across * column / 2, place.y - down * _LINE / 2
    right, bottom = left + across * column, top + down * _LINE
    colour = f"C{place.term.two_s // 2 % 10}"
    axes.add_artist(
        Rectangle((left, top), right - left, bottom - top, color=colour, alpha=0.7, lw=0)
    )
    lines = [[(left + i * column, top), (left + i * column, bottom)] for i in range(1, across)]
    lines += [[(left, top + i * _LINE), (right, top + i * _LINE)] for i in range(1, down)]
    axes.add_collection(LineCollection(lines, colors="white", linewidths=0.8), autolim=False)
    axes.text(place.x, top - 0.05, place.label, ha="center", va="baseline")


def _draw_table(axes: Axes, counts: Multiplicities, left: float, top: float, column: float) -> None:
    def centred(x: float, y: float, text: str, colour: str = "black") -> None:
        axes.text(x, y, text, ha="center", va="center", color=colour)

    centred(left + column * len(counts.two_ms_values) / 2, top - 1.5 * _LINE, "$M_S$")
    centred(left - 0.43, top + _LINE * len(counts.ml_values) / 2, "$M_L$")
    for j, two_ms in enumerate(counts.two_ms_values):
        centred(left + (j + 0.5) * column, top - 0.5 * _LINE, projection(two_ms), "0.35")
    for i, ml in enumerate(counts.ml_values):
        y = top + i * _LINE
        centred(left - 0.16, y + _LINE / 2, projection(2 * ml), "0.35")
        for j, two_ms in enumerate(counts.two_ms_values):
            if count := counts(ml, two_ms):
                shade = str(0.96 - 0.26 * count / counts.central)
                axes.add_artist(
                    Rectangle((left + j * column, y), column, _LINE, fc=shade, ec="white")
                )
                centred(left + (j + 0.5) * column, y + _LINE / 2, str(count))
