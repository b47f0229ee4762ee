"""χT against T, and M against B."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from irredls.figures.curves import new_axes
from irredls.figures.style import Canvas, figure_of

Points = Sequence[tuple[float, float]]


def _curve(axes: Axes, points: Points, color: str, label: str) -> None:
    marker = "o" if len(points) < 8 else ""
    axes.plot(
        *zip(*points, strict=True),
        marker=marker,
        markersize=3,
        linewidth=1.3,
        color=color,
        label=label,
    )


def _measured(axes: Axes, points: Points, color: str, label: str = "") -> None:
    axes.plot(
        *zip(*points, strict=True),
        "o",
        markersize=3.5,
        fillstyle="none",
        markeredgewidth=0.7,
        color=color,
        label=label,
    )


def _finished(axes: Axes, xlabel: str, ylabel: str) -> Figure:
    axes.set(xlabel=xlabel, ylabel=ylabel)
    axes.set_xlim(left=0)
    axes.set_ylim(0, 1.1 * axes.dataLim.ymax or 1)
    axes.grid(color="0.92")
    return figure_of(axes)


def draw_susceptibility(
    curves: Mapping[str, Points], measured: Points = (), canvas: Canvas = Canvas()
) -> Figure:
    """`curves` are the points (T, χT), by the name of their configuration."""
    axes = new_axes(canvas, next(iter(curves)) if len(curves) == 1 else None)
    for place, (name, points) in enumerate(curves.items()):
        _curve(axes, points, f"C{place}", name)
    if measured:
        _measured(axes, measured, "black", "measured")
    if len(curves) > 1:
        figure_of(axes).legend(loc="outside right upper", frameon=False)
    return _finished(axes, "$T$ (K)", r"$\chi T$ (cm$^3$ K mol$^{-1}$)")


def draw_magnetization(
    title: str, curves: Mapping[float, Points], measured: Mapping[float, Points], canvas: Canvas
) -> Figure:
    """Both are the points (B, M), by temperature."""
    axes, temperatures = new_axes(canvas, title), sorted({*curves, *measured})
    for place, T in enumerate(temperatures):
        if T in curves:
            _curve(axes, curves[T], f"C{place}", f"{T:g} K")
        if T in measured:
            _measured(axes, measured[T], f"C{place}", "" if T in curves else f"{T:g} K")
    axes.legend(frameon=False, loc="best", ncols=1 + (len(temperatures) > 5))
    return _finished(axes, "$B$ (T)", r"$M$ ($\mu_\mathrm{B}$)")
