"""Dieke's diagram: a column of labelled levels for each ion, on one scale."""

from collections.abc import Mapping, Sequence

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from irredls.figures.level_diagram import spread
from irredls.figures.style import energy_label
from irredls.output.view import Line

# In inches. Thirteen columns fit a page that is turned sideways.
_COLUMN, _LABEL, _LEAST_HEIGHT = 0.8, 0.11, 6.0
_LEFT, _RIGHT, _BELOW, _ABOVE = 0.85, 0.1, 0.4, 0.15


def draw(columns: Mapping[str, Sequence[Line]], unit: str | None) -> Figure:
    """Labels take turns on the left and the right of a column, which halves their crowding."""
    height = max(_LEAST_HEIGHT, 0.85 * _LABEL * max(map(len, columns.values())))
    width = max(_COLUMN * len(columns), 3)
    size = _LEFT + width + _RIGHT, _BELOW + height + _ABOVE
    figure = Figure(size)
    axes = figure.add_axes((_LEFT / size[0], _BELOW / size[1], width / size[0], height / size[1]))
    top = max(line.energy for lines in columns.values() for line in lines) or 1.0
    gap = _LABEL * top / (height - 2 * _LABEL)
    bars, leaders = [], []
    for x, lines in enumerate(columns.values()):
        bars += [[(x - 0.08, line.energy), (x + 0.08, line.energy)] for line in lines]
        for side, own in (1, lines[::2]), (-1, lines[1::2]):
            for line, y in zip(own, spread([each.energy for each in own], gap, top), strict=True):
                leaders.append([(x + 0.08 * side, line.energy), (x + 0.13 * side, y)])
                align = "left" if side > 0 else "right"
                axes.text(x + 0.135 * side, y, line.label, ha=align, va="center", size=6)
    axes.add_collection(LineCollection(bars, colors="C0", linewidths=0.9), autolim=False)
    axes.add_collection(LineCollection(leaders, colors="0.6", linewidths=0.35), autolim=False)
    axes.set_xticks(range(len(columns)), list(columns))
    axes.set(xlim=(-0.55, len(columns) - 0.45), ylim=(-gap, top + gap), ylabel=energy_label(unit))
    axes.spines[["top", "right"]].set_visible(False)
    return figure
