"""A level diagram, with a column for each J, or for what else sorts the levels."""

from collections.abc import Sequence
from itertools import groupby

from matplotlib.figure import Figure

from irredls.figures.style import energy_label
from irredls.output.view import Line

# In inches.
_COLUMN, _LABEL, _LEAST_HEIGHT = 1.05, 0.22, 4.5
_LEFT, _RIGHT, _BELOW, _ABOVE = 1.0, 0.15, 0.55, 0.45


def spread(heights: Sequence[float], gap: float, top: float) -> list[float]:
    """The nearest ascending heights from 0 to `top` that lie `gap` apart.

    Less i·gap they need only ascend, so neighbours that do not are pooled at their mean.

    >>> spread([1.0, 1.0, 5.0], 1.0, 9.0)
    [0.5, 1.5, 5.0]
    """
    pools: list[tuple[float, int]] = []
    for i, height in enumerate(heights):
        total, count = height - i * gap, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            earlier, more = pools.pop()
            total, count = total + earlier, count + more
        pools.append((total, count))
    highest = top - (len(heights) - 1) * gap
    means = (min(max(total / count, 0), highest) for total, count in pools for _ in range(count))
    return [mean + i * gap for i, mean in enumerate(means)]


def draw(title: str, lines: Sequence[Line], axis: str, unit: str | None) -> Figure:
    """`lines` are in the order of energy."""
    by_column = groupby(sorted(lines, key=lambda line: line.column), lambda line: line.column)
    columns = {name: list(own) for (_, name), own in by_column}
    height = max(
        _LEAST_HEIGHT,
        1.5 * _LABEL * max(sum(bool(x.label) for x in own) for own in columns.values()),
    )
    width = max(_COLUMN * len(columns), 2.5)
    size = _LEFT + width + _RIGHT, _BELOW + height + 2 * _LABEL + _ABOVE
    figure = Figure(size)
    axes = figure.add_axes(
        (_LEFT / size[0], _BELOW / size[1], width / size[0], (height + 2 * _LABEL) / size[1])
    )
    lowest = lines[0].energy
    span = lines[-1].energy - lowest or 1.0
    gap = _LABEL * span / height
    for x, own in enumerate(columns.values()):
        named = [line for line in own if line.label]
        places = spread([line.energy - lowest for line in named], gap, span)
        axes.hlines(
            [line.energy for line in own],
            x + 0.08,
            x + 0.36,
            color="C0",
            lw=1.4 if named == own else 0.6,
        )
        for line, place in zip(named, places, strict=True):
            axes.plot((x + 0.36, x + 0.46), (line.energy, lowest + place), color="0.6", lw=0.5)
            axes.text(x + 0.48, lowest + place, f"${line.label}$", va="center", size=8)
    axes.set_xticks([x + 0.22 for x in range(len(columns))], list(columns))
    axes.set(xlim=(0, width / _COLUMN), ylim=(lowest - gap, lowest + span + gap))
    axes.set(xlabel=axis, ylabel=energy_label(unit), title=title)
    axes.spines[["top", "right"]].set_visible(False)
    return figure
