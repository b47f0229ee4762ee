"""Radial functions, and spectra."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from irredls.engine.arrays import Array
from irredls.figures.style import Canvas, energy_label, figure_of

_STYLES = ("-", "--", "-.", ":")  # so that the curves differ in grey too


def new_axes(canvas: Canvas, title: str | None) -> Axes:
    width = canvas.width or 4.5
    axes = Figure((width, canvas.height or 0.72 * width), layout="constrained").add_subplot()
    if title:
        axes.set_title(title, fontsize=9)
    return axes


def draw_functions(title: str, r: Array, curves: Mapping[str, Array], canvas: Canvas) -> Figure:
    axes, reach = new_axes(canvas, title), 0.0
    axes.axhline(0, color="0.7", linewidth=0.6)
    for place, (name, P) in enumerate(curves.items()):
        axes.plot(r, P, _STYLES[place % len(_STYLES)], linewidth=1.3, label=name)
        reach = max(reach, r[np.abs(P) > 0.01 * np.abs(P).max()][-1])
    axes.set(xlabel="$r$ ($a_0$)", ylabel="$P(r)$ ($a_0^{-1/2}$)", xlim=(0, reach))
    axes.legend(frameon=False)
    return figure_of(axes)


def draw_spectrum(
    title: str,
    labels: tuple[str | None, str],
    curve: tuple[Array, Array],
    sticks: tuple[Array, Array],
    measured: tuple[Array, Array] | None,
    canvas: Canvas,
) -> Figure:
    """`labels` are the unit and the name of the intensity. Sticks and a measured curve are scaled
    to the height of ours."""
    axes, (photons, intensity) = new_axes(canvas, title), curve
    height = np.abs(intensity).max() or 1.0
    tallest = np.abs(sticks[1]).max() or 1.0
    is_seen = np.abs(sticks[1]) > 1e-3 * tallest
    lengths = sticks[1][is_seen] * 0.6 * height / tallest
    axes.axhline(0, color="0.7", linewidth=0.6)
    axes.vlines(sticks[0][is_seen], 0, lengths, color="0.35", linewidth=0.7)
    axes.plot(photons, intensity, linewidth=1.3, label="calculated")
    # Far beyond the last line that can be seen there is nothing to show.
    seen = photons[np.abs(intensity) >= 2e-3 * np.abs(intensity).max()]
    if measured:
        scaled = measured[1] * height / (np.abs(measured[1]).max() or 1)
        style = "." if len(scaled) < 60 else "--"
        axes.plot(measured[0], scaled, style, color="C3", linewidth=1, label="measured, scaled")
        axes.legend(frameon=False, fontsize=8)
        seen = np.concatenate([seen, measured[0]])
    margin = 0.03 * np.ptp(seen)
    axes.set_xlim(max(seen.min() - margin, min(photons[0], seen.min())), seen.max() + margin)
    axes.set(xlabel=energy_label(labels[0]), ylabel=labels[1])
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.ticklabel_format(axis="y", scilimits=(-3, 4), useMathText=True)
    axes.locator_params(nbins=5)
    return figure_of(axes)
