"""A Tanabe–Sugano diagram. Terms are named where they leave it, and the free ion's at the left."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from irredls.figures.level_diagram import spread
from irredls.figures.style import (
    SMALLEST,
    SMALLEST_MATH,
    Canvas,
    Margins,
    figure_of,
    line_height,
)
from irredls.hamiltonian.tanabe_sugano import Diagram
from irredls.output.latex_notation import PlainLatexNotation
from irredls.output.text_notation import UnicodeNotation

_STYLES = "solid", "dashed", "dotted"
_COLOURS = "C0", "C3", "C2"


class _Label(NamedTuple):
    share: float  # of the length of its side
    text: str
    colour: str


def _name_side(axes: Axes, labels: Sequence[_Label], side: str, points: float) -> bool:
    """Whether they fit along it."""
    width, height = axes.get_position().size * figure_of(axes).get_size_inches()
    gap = line_height(points) * (0.95 if width < 3 else 1.15)
    gap /= width if side == "top" else height
    ordered = sorted(labels)
    # Those on top may reach over the margins.
    before, length = (0.55 / width, 1 + 0.7 / width) if side == "top" else (0, 1)
    places = [x - before for x in spread([label.share + before for label in ordered], gap, length)]
    xs: tuple[float, float]
    ys: tuple[float, float]
    for (share, text, colour), place in zip(ordered, places, strict=True):
        if side == "top":
            xs, ys = (share, place), (1, 1 + 0.2 / height)
            placing = {"ha": "center", "va": "bottom", "rotation": 90}
        else:
            xs = (0, -0.09 / width) if side == "left" else (1, 1 + 0.09 / width)
            ys = share, place
            placing = {"ha": "right" if side == "left" else "left", "va": "center"}
        axes.add_line(Line2D(xs, ys, transform=axes.transAxes, color="0.6", lw=0.4, clip_on=False))
        axes.text(xs[1], ys[1], text, placing, transform=axes.transAxes, color=colour, size=points)
    return gap * (len(labels) - 1) <= length


def draw(
    title: str,
    diagram: Diagram,
    top: float,
    marked: float | None,
    canvas: Canvas,
    is_crowded: bool = False,
) -> Figure:
    """Where labels are crowded they are set in Unicode, which is smaller. It has no lowered g, so
    they leave that out."""
    width = canvas.width or 6.5
    is_small = width < 6
    notation = UnicodeNotation("standard") if is_crowded else PlainLatexNotation("standard")
    pattern, points = "${}$", SMALLEST_MATH
    if is_crowded:
        pattern, points = "{}", 6.5
    margins = Margins(0.72, 0.45, 0.85, 0.85) if is_small else Margins(1.1, 0.6, 0.95, 1.0)
    axes = canvas.axes(width, canvas.height or min(1.3 * width + 0.6, 8.4), margins)
    strengths, bottom = diagram.strengths, -top / 100
    curves = [curve for curve in diagram.curves if curve.energies.min() < top]
    spins = sorted({curve.two_s for curve in curves}, reverse=True)
    labels: dict[str, set[_Label]] = {"left": set(), "right": set(), "top": set()}
    key = {}
    for two_s, symmetry, _, (part, _), energies in curves:
        rank, name = (
            spins.index(two_s),
            pattern.format(notation.cubic(symmetry, None if is_crowded else "even")),
        )
        colour, thickness = _COLOURS[rank], (1.0 if rank else 1.4) * (0.7 if is_small else 1)
        [line] = axes.plot(strengths, energies, color=colour, ls=_STYLES[rank], lw=thickness)
        key[f"$2S + 1$ = {two_s + 1}"] = line
        heights = (energies - bottom) / (top - bottom)
        if heights[0] < 1:
            free_term = pattern.format(notation.term(part.term, "even"))
            labels["left"].add(_Label(round(heights[0], 6), free_term, "black"))
        last = np.flatnonzero(heights < 1)[-1]
        if last == len(heights) - 1:
            labels["right"].add(_Label(heights[-1], name, colour))
        else:
            leaves = np.interp(1, heights[last : last + 2], strengths[last : last + 2])
            labels["top"].add(_Label(leaves / strengths[-1], name, colour))
    fitting = [_name_side(axes, list(labels[side]), side, points) for side in labels]
    if not (all(fitting) or is_crowded):
        return draw(title, diagram, top, marked, canvas, is_crowded=True)
    if not all(fitting):
        canvas.crowded("thin them with --term or --max-energy, or give a larger --size")
    for strength in diagram.crossovers:
        key[f"spin crossover, {strength:.1f}"] = axes.axvline(strength, color="0.4", lw=0.7)
    if marked is not None:
        key[f"given $10Dq/B$ = {marked:.1f}"] = axes.axvline(marked, color="C1", lw=1, ls="dashdot")
    axes.set(xlim=(0, strengths[-1]), ylim=(bottom, top), xlabel="$10Dq/B$", ylabel="$E/B$")
    axes.tick_params(labelsize=7 if is_small else 9)
    # The free ion's terms stand between the axis and its numbers.
    axes.tick_params(axis="y", direction="in", pad=26 if is_small else 36)
    figure = figure_of(axes)
    figure.suptitle(title, y=1 - 0.05 / figure.get_size_inches()[1], size=10)
    figure.legend(
        key.values(),
        key,
        loc="lower center",
        ncols=3,
        frameon=False,
        fontsize=SMALLEST if is_small else 8,
        columnspacing=0.8,
    )
    return figure
