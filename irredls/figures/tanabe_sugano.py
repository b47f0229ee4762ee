"""A Tanabe–Sugano diagram. Terms are named where they leave it, and the free ion's at the left."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from irredls.figures.level_diagram import spread
from irredls.output.latex_notation import PlainLatexNotation
from irredls.spectra.tanabe_sugano import Diagram

# In inches.
_WIDTH, _HEIGHT, _LABEL = 4.6, 6.2, 0.17
_LEFT, _RIGHT, _BELOW, _ABOVE = 1.25, 0.65, 0.95, 1.1
_STYLES = "solid", "dashed", "dotted"


def _name(axes: Axes, labels: Sequence[tuple[float, str, str]], side: str) -> None:
    """Labels along one side, each from a share of that side's length, with its text and colour."""
    ordered, length = sorted(labels), _WIDTH if side == "top" else _HEIGHT
    places = spread([each[0] for each in ordered], _LABEL / length, 1)
    for (share, text, colour), place in zip(ordered, places, strict=True):
        xs, ys = {
            "left": ((0, -0.03), (share, place)),
            "right": ((1, 1.03), (share, place)),
            "top": ((share, place), (1, 1.06)),
        }[side]
        axes.add_line(Line2D(xs, ys, transform=axes.transAxes, color="0.6", lw=0.4, clip_on=False))
        axes.text(
            xs[1] + {"left": -0.005, "right": 0.005, "top": 0}[side],
            ys[1] + 0.003 * (side == "top"),
            f"${text}$",
            transform=axes.transAxes,
            ha={"left": "right", "right": "left", "top": "center"}[side],
            va="bottom" if side == "top" else "center",
            rotation=90 * (side == "top"),
            color=colour,
            size=7.5,
        )


def draw(title: str, diagram: Diagram, top: float, marked: float | None) -> Figure:
    size = _LEFT + _WIDTH + _RIGHT, _BELOW + _HEIGHT + _ABOVE
    figure, math = Figure(size), PlainLatexNotation("standard")
    axes = figure.add_axes((_LEFT / size[0], _BELOW / size[1], _WIDTH / size[0], _HEIGHT / size[1]))
    strengths, bottom = diagram.strengths, -top / 100
    curves = [each for each in diagram.curves if each.energies.min() < top]
    spins = sorted({each.two_s for each in curves}, reverse=True)
    labels: dict[str, list[tuple[float, str, str]]] = {"left": [], "right": [], "top": []}
    key = {}
    for two_s, symmetry, _, (part, _), energies in curves:
        rank, name = spins.index(two_s), math.cubic(symmetry, "even")
        colour, width = f"C{(0, 3, 2)[rank]}", 1.0 if rank else 1.4
        [line] = axes.plot(strengths, energies, color=colour, ls=_STYLES[rank], lw=width)
        key[f"$2S + 1$ = {two_s + 1}"] = line
        heights = (energies - bottom) / (top - bottom)
        if heights[0] < 1:
            labels["left"].append((round(heights[0], 6), math.term(part.term, "even"), "black"))
        last = np.flatnonzero(heights < 1)[-1]
        if last == len(heights) - 1:
            labels["right"].append((heights[-1], name, colour))
        else:
            leaves = np.interp(1, heights[last : last + 2], strengths[last : last + 2])
            labels["top"].append((leaves / strengths[-1], name, colour))
    for side, own in labels.items():
        _name(axes, list(set(own)) if side == "left" else own, side)
    for strength in diagram.crossovers:
        key[f"spin crossover, {strength:.1f}"] = axes.axvline(strength, color="0.4", lw=0.7)
    if marked is not None:
        key[f"given $Dq$, {marked:.1f}"] = axes.axvline(marked, color="C1", lw=1, ls="dashdot")
    axes.set(xlim=(0, strengths[-1]), ylim=(bottom, top), xlabel="$10Dq/B$", ylabel="$E/B$")
    axes.spines["left"].set_position(("axes", -0.13))
    axes.axvline(0, color="black", lw=0.8, clip_on=False)
    figure.suptitle(title, y=1 - 0.1 / size[1])
    figure.legend(key.values(), key, loc="lower center", ncols=3, frameon=False, fontsize=8)
    return figure
