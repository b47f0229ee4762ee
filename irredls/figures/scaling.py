"""Figure 3: the number of irreducible spaces against l, exact and in the limit."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from irredls.basis.asymptotics import central_limit
from irredls.engine.counting import multiplicities_of
from irredls.figures.style import Canvas
from irredls.vocabulary.configuration import Subshell


def _sampled(max_l: int) -> list[int]:
    """Every small l, then steps that look even on a logarithmic axis."""
    values = [1]
    while values[-1] < max_l:
        step = max(1, values[-1] // 5)
        values.append(values[-1] + step if max_l - values[-1] > 1.5 * step else max_l)
    return values


def draw(electrons: Sequence[int], max_l: int, canvas: Canvas = Canvas()) -> Figure:
    width = canvas.width or 6.0
    is_narrow = width < 4.5  # Then the legend goes under the axes.
    height = canvas.height or (1.1 if is_narrow else 2 / 3) * width
    if min(width, height) < 2.4:
        canvas.crowded("give fewer --electrons, or a larger --size")
    figure = Figure((width, height), layout="constrained")
    axes = figure.add_subplot(xscale="log", yscale="log")
    colours = [*(f"C{i}" for i in range(10)), "navy", "darkred"]
    for n, colour in zip(electrons, colours, strict=False):
        subshells = [Subshell(l, n) for l in _sampled(max_l) if n <= 4 * l + 2]
        ls = [subshell.l for subshell in subshells]
        exact = [float(multiplicities_of((subshell,)).central) for subshell in subshells]
        axes.plot(ls, exact, "o", markersize=3.5, color=colour, label=f"$n$ = {n}")
        axes.plot(ls, [float(central_limit(s)) for s in subshells], color=colour, linewidth=1)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel="$l$", ylabel="irreducible spaces $d$")
    axes.grid(color="0.92")
    key = [
        Line2D([], [], color="0.3", marker="o", markersize=3.5, linestyle="", label="exact"),
        Line2D([], [], color="0.3", linewidth=1, label="asymptotic"),
    ]
    figure.legend(
        handles=[*axes.get_legend_handles_labels()[0][::-1], *key],
        loc="outside lower center" if is_narrow else "outside right upper",
        ncols=3 if is_narrow else 1,
        columnspacing=0.8,
        handletextpad=0.3,
        frameon=False,
    )
    return figure
