"""A level diagram, with a column for each J, or for what else sorts the levels."""

from collections.abc import Sequence
from itertools import groupby

from matplotlib.figure import Figure

from irredls.figures.style import (
    PAGE_HEIGHT,
    SMALLEST,
    SMALLEST_MATH,
    Canvas,
    Margins,
    energy_label,
    figure_of,
    line_height,
    text_width,
)
from irredls.output.view import DiagramLine

_MARGINS = Margins(0.75, 0.08, 0.5, 0.35)
_COLUMN, _LEAST_HEIGHT = 1.05, 4.5  # in inches, unless a size is given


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


def has_room(lines: Sequence[DiagramLine], canvas: Canvas) -> bool:
    """Whether the width holds a column of labels for each J."""
    columns = len({line.column for line in lines})
    widest = max(text_width(line.label, SMALLEST) for line in lines)
    return (
        not canvas.width
        or 0.65 * (canvas.width - _MARGINS.left - _MARGINS.right) / columns >= widest
    )


def draw(
    title: str, lines: Sequence[DiagramLine], axis: str, unit: str | None, canvas: Canvas
) -> Figure:
    """`lines` are in the order of energy. Their labels are LaTeX, or with a given size Unicode."""
    by_column = groupby(sorted(lines, key=lambda line: line.column), lambda line: line.column)
    columns = {name: list(of_column) for (_, name), of_column in by_column}
    most_labels = max(sum(bool(line.label) for line in column) for column in columns.values())
    across, down = _MARGINS.left + _MARGINS.right, _MARGINS.below + _MARGINS.above
    points, label_height = SMALLEST_MATH, 0.23
    width = canvas.width or across + max(_COLUMN * len(columns), 2.5)
    height = down + max(_LEAST_HEIGHT, 1.5 * label_height * most_labels) + 2 * label_height
    column_width = min((width - across) / len(columns), _COLUMN)
    if canvas.width:
        needed = down + 1.3 * line_height(SMALLEST) * (most_labels + 2)
        height = canvas.height or min(max(0.9 * width, needed), PAGE_HEIGHT)
        widest = max(text_width(line.label, 1) for line in lines)
        by_height = (height - down) / (most_labels + 2) / line_height(1)
        points = min(points, by_height, 0.65 * column_width / widest)
        if points < SMALLEST:
            canvas.crowded("thin them with --max-energy, or give a larger --size")
        points = max(points, SMALLEST)
        label_height = line_height(points)
    axes = canvas.axes(width, height, _MARGINS)
    lowest = lines[0].energy
    span = lines[-1].energy - lowest or 1.0
    gap = label_height * span / max(height - down - 2 * label_height, 0.1)
    for x, column in enumerate(columns.values()):
        named = [line for line in column if line.label]
        places = spread([line.energy - lowest for line in named], gap, span)
        energies, thickness = [line.energy for line in column], 1.4 if named == column else 0.6
        axes.hlines(energies, x + 0.04, x + 0.26, color="C0", lw=thickness)
        for line, place in zip(named, places, strict=True):
            axes.plot((x + 0.26, x + 0.34), (line.energy, lowest + place), color="0.6", lw=0.5)
            label = line.label if canvas.width else f"${line.label}$"
            axes.text(x + 0.35, lowest + place, label, va="center", size=points)
    axes.set_xticks([x + 0.15 for x in range(len(columns))], list(columns))
    axes.set(xlim=(0, (width - across) / column_width), ylim=(lowest - gap, lowest + span + gap))
    axes.set(xlabel=axis, ylabel=energy_label(unit))
    axes.set_title(title, size=10)
    axes.spines[["top", "right"]].set_visible(False)
    return figure_of(axes)
