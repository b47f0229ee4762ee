"""Dieke's diagram: a column of labelled levels for each ion, on one scale."""

from collections.abc import Mapping, Sequence

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from irredls.figures.level_diagram import spread
from irredls.figures.style import (
    PAGE_HEIGHT,
    SMALLEST,
    Canvas,
    Margins,
    energy_label,
    figure_of,
    line_height,
    text_width,
)
from irredls.output.view import DiagramLine

_MARGINS = Margins(0.75, 0.05, 0.35, 0.1)
_COLUMN, _LEAST_HEIGHT = (
    0.85,
    6.0,
)  # In inches. Thirteen columns fit a page that is turned sideways.
_BAR, _LEADER = 0.1, 0.04


def draw(columns: Mapping[str, Sequence[DiagramLine]], unit: str | None, canvas: Canvas) -> Figure:
    """Where there is room, labels take turns on the two sides of a column."""
    across, down = _MARGINS.left + _MARGINS.right, _MARGINS.below + _MARGINS.above
    width = canvas.width or across + max(_COLUMN * len(columns), 3)
    inch = len(columns) / max(width - across, 0.1)  # in columns
    widest = max(text_width(line.label, SMALLEST) for lines in columns.values() for line in lines)
    named = [[line for line in lines if line.label] for lines in columns.values()]
    sides = (1, -1) if (_BAR + 2 * (_LEADER + widest)) * inch <= 1 or not canvas.width else (1,)
    label_height = line_height(SMALLEST)
    needed = label_height * (max(map(len, named)) / len(sides) + 3)
    height = down + max(_LEAST_HEIGHT, 1.6 * needed)
    if canvas.width:
        height = canvas.height or min(down + max(0.7 * width, 1.3 * needed), PAGE_HEIGHT)
        if down + needed > height or (_BAR + _LEADER + 0.85 * widest) * inch > 1:
            least = across + len(columns) * (_BAR + _LEADER + widest)
            size = f"{2.54 * max(least, width):.0f}x{2.54 * (down + 1.3 * needed):.0f}cm"
            canvas.crowded(f"they need --size {size}, or thin them with --max-energy")
    axes = canvas.axes(width, height, _MARGINS)
    top = max(line.energy for lines in columns.values() for line in lines) or 1.0
    gap = label_height * top / max(height - down - 2 * label_height, 0.1)
    # One column alone has room for long bars and leaders.
    bar, tip = (_BAR / 2 * inch, (_BAR / 2 + _LEADER) * inch) if len(columns) > 1 else (0.14, 0.24)
    bars, leaders = [], []
    for x, lines in enumerate(columns.values()):
        bars += [[(x - bar, line.energy), (x + bar, line.energy)] for line in lines]
        for first, side in enumerate(sides):
            of_side = named[x][first :: len(sides)]
            places = spread([line.energy for line in of_side], gap, top)
            for line, y in zip(of_side, places, strict=True):
                leaders.append([(x + bar * side, line.energy), (x + tip * side, y)])
                align = "left" if side > 0 else "right"
                axes.text(x + tip * side, y, line.label, ha=align, va="center", size=SMALLEST)
    axes.add_collection(LineCollection(bars, colors="C0", linewidths=0.9), autolim=False)
    axes.add_collection(LineCollection(leaders, colors="0.6", linewidths=0.35), autolim=False)
    axes.set_xticks(range(len(columns)), list(columns), size=min(9, max(SMALLEST, 19 / inch)))
    start = -0.5 if len(sides) > 1 else -tip
    axes.set(xlim=(start, start + len(columns)), ylim=(-gap, top + gap), ylabel=energy_label(unit))
    axes.spines[["top", "right"]].set_visible(False)
    return figure_of(axes)
