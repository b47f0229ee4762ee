"""Figure 1: the irreducible spaces as rectangles, beside the M_L–M_S table that they add up to."""

from itertools import groupby
from math import sqrt
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from irredls.engine.counting import Multiplicities, counts_of
from irredls.figures.style import (
    PAGE_HEIGHT,
    SMALLEST,
    SMALLEST_MATH,
    Canvas,
    Margins,
    figure_of,
    line_height,
    projection,
)
from irredls.output.latex_notation import PlainLatexNotation
from irredls.output.text_notation import UnicodeNotation
from irredls.planning import limits
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.term import Convention, TermSymbol

MAX_RECTANGLES = 1200
MAX_CELLS = 2000

# Lengths are in inches, which the axes also use, so that text and shapes keep their proportions.
_MARGIN, _TITLE, _GAP, _LABEL, _CHARACTER = 0.05, 0.3, 0.1, 0.22, 0.085
_TABLE_LEFT = 0.55  # for the values of M_L


class _Cell(NamedTuple):
    """The size of one state, and of the digits in it."""

    width: float
    height: float
    points: float


class _Place(NamedTuple):
    term: TermSymbol
    label: str
    x: float  # of its centre, which is M_S = 0
    y: float  # of its centre, which is M_L = 0


class _Packing(NamedTuple):
    places: list[_Place]
    width: float
    height: float


def draw(
    configuration: Configuration,
    convention: Convention,
    force: bool = False,
    canvas: Canvas = Canvas(),
) -> Figure:
    counts = counts_of(configuration)
    if not force:
        limits.check([configuration], counts.cells, MAX_CELLS, "cells to draw", limits.SMALLER)
        limits.check([configuration], counts.central, MAX_RECTANGLES, "rectangles", limits.COUNT)
    characters = max(len(str(counts.central)), len(projection(-counts.max_two_s)))
    # The cells shrink with their digits until the figure fits.
    for points in (7.5, 7, 6.5, SMALLEST) if canvas.width else (9,):
        height = line_height(points) if canvas.width else 0.2
        cell = _Cell((_CHARACTER * characters + 0.05) * points / 9, height, points)
        packing = _pack(configuration, convention, cell, canvas.width)
        width = canvas.width or max(packing.width, 4.5)
        if packing.width <= width and packing.height <= (canvas.height or PAGE_HEIGHT):
            break
    else:
        if canvas.width:
            canvas.crowded("the figure is drawn larger, so give a larger --size")
    size = max(width, packing.width), max(canvas.height or 0, packing.height)
    axes = canvas.axes(*size, Margins(0, 0, 0, 0))
    axes.set(xlim=(0, size[0]), ylim=(size[1], 0))
    axes.set_axis_off()
    name = UnicodeNotation(convention).configuration(configuration)
    spaces = f"{counts.central} irreducible space{'s' if counts.central > 1 else ''}"
    axes.text(_MARGIN, _MARGIN, f"{name}: {spaces}", va="top", size=10)
    _draw_table(axes, counts, _MARGIN + _TABLE_LEFT, _MARGIN + _TITLE + _LABEL + 0.1, cell)
    for y, band in groupby(packing.places, lambda place: place.y):
        centres = [place.x for place in band]
        ends = centres[0] - cell.width, centres[-1] + cell.width
        axes.plot(ends, (y, y), color="0.6", lw=0.6, ls=":", zorder=0)
    for place in packing.places:
        _draw_rectangle(axes, place, cell)
    return figure_of(axes)


def _pack(
    configuration: Configuration, convention: Convention, cell: _Cell, width: float | None
) -> _Packing:
    """Bands of rectangles, each centred on its M_L = 0.

    Terms come by descending L, so the first band is as high as the table, and stands beside it.
    """
    plain, math = UnicodeNotation(convention), PlainLatexNotation(convention)
    counts, items = counts_of(configuration), []
    for term, repeats in counts.terms.items():
        for repeat in range(1, repeats + 1):
            index = repeat if repeats > 1 and convention != "paper" else None
            symbol = term, configuration.parity, index
            slot = max(cell.width * (term.two_s + 1), _CHARACTER * len(plain.term(*symbol))) + _GAP
            items.append((term, f"${math.term(*symbol)}$", slot, cell.height * (2 * term.L + 1)))
    table_right = _MARGIN + _TABLE_LEFT + cell.width * len(counts.two_ms_values)
    area = sum(slot * height for _, _, slot, height in items)
    width = width or table_right + max(9, 1.3 * sqrt(area))
    top = _MARGIN + _TITLE + _LABEL + 0.1
    x, y, bottom = table_right + 2 * _GAP, top + items[0][3] / 2, top + items[0][3]
    places, right = [], table_right
    for term, label, slot, height in items:
        if x + slot - _GAP > width - _MARGIN and x > _MARGIN:
            x, y = _MARGIN, bottom + _GAP + _LABEL + height / 2
            bottom = y + height / 2
        places.append(_Place(term, label, x + (slot - _GAP) / 2, y))
        x += slot
        right = max(right, x - _GAP)
    return _Packing(places, right + _MARGIN, bottom + _MARGIN)


def _draw_rectangle(axes: Axes, place: _Place, cell: _Cell) -> None:
    """M_S runs across and M_L down, in cells of the table's size."""
    across, down = place.term.two_s + 1, 2 * place.term.L + 1
    left, top = place.x - across * cell.width / 2, place.y - down * cell.height / 2
    right, bottom = left + across * cell.width, top + down * cell.height
    colour = f"C{place.term.two_s // 2 % 10}"
    axes.add_artist(
        Rectangle((left, top), right - left, bottom - top, color=colour, alpha=0.7, lw=0)
    )
    lines = [
        [(left + i * cell.width, top), (left + i * cell.width, bottom)] for i in range(1, across)
    ]
    lines += [
        [(left, top + i * cell.height), (right, top + i * cell.height)] for i in range(1, down)
    ]
    axes.add_collection(LineCollection(lines, colors="white", linewidths=0.8), autolim=False)
    axes.text(place.x, top - 0.05, place.label, ha="center", va="baseline", size=SMALLEST_MATH)


def _draw_table(axes: Axes, counts: Multiplicities, left: float, top: float, cell: _Cell) -> None:
    def centred(x: float, y: float, text: str, colour: str = "black") -> None:
        axes.text(
            x,
            y,
            text,
            ha="center",
            va="center",
            color=colour,
            size=SMALLEST_MATH if "$" in text else cell.points,
        )

    centred(left + cell.width * len(counts.two_ms_values) / 2, top - cell.height - 0.1, "$M_S$")
    centred(left - 0.43, top + cell.height * len(counts.ml_values) / 2, "$M_L$")
    for j, two_ms in enumerate(counts.two_ms_values):
        centred(left + (j + 0.5) * cell.width, top - 0.5 * cell.height, projection(two_ms), "0.35")
    for i, ml in enumerate(counts.ml_values):
        y = top + i * cell.height
        centred(left - 0.16, y + cell.height / 2, projection(2 * ml), "0.35")
        for j, two_ms in enumerate(counts.two_ms_values):
            if count := counts(ml, two_ms):
                shade = str(0.96 - 0.26 * count / counts.central)
                axes.add_artist(
                    Rectangle(
                        (left + j * cell.width, y), cell.width, cell.height, fc=shade, ec="white"
                    )
                )
                centred(left + (j + 0.5) * cell.width, y + cell.height / 2, str(count))
