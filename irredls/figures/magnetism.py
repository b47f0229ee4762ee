"""χT against T."""

from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure

from irredls.figures.style import Canvas


def draw(curves: Mapping[str, Sequence[tuple[float, float]]], canvas: Canvas = Canvas()) -> Figure:
    """`curves` are the points (T, χT), by the name of their configuration."""
    width = canvas.width or 4.5
    figure = Figure((width, canvas.height or 0.72 * width), layout="constrained")
    axes = figure.add_subplot()
    for name, points in curves.items():
        temperatures, products = zip(*points, strict=True)
        marker = "o" if len(points) < 20 else ""
        axes.plot(temperatures, products, marker=marker, markersize=3, linewidth=1.3, label=name)
    axes.set(xlabel="$T$ (K)", ylabel=r"$\chi T$ (cm$^3$ K mol$^{-1}$)")
    axes.set_xlim(left=0)
    axes.set_ylim(0, 1.1 * axes.dataLim.ymax or 1)
    axes.grid(color="0.92")
    if len(curves) == 1:
        axes.set_title(next(iter(curves)))
    else:
        figure.legend(loc="outside right upper", frameon=False)
    return figure
