"""Figure 2: the multiplicities, with the limiting distribution of Proposition 1 laid over them."""

from fractions import Fraction
from math import ceil

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from irredls.basis.asymptotics import has_asymptotics, limiting_count
from irredls.engine.counting import counts_of
from irredls.figures.style import Canvas, projection
from irredls.output.text_notation import UnicodeNotation
from irredls.planning import limits
from irredls.vocabulary.configuration import Configuration
from irredls.vocabulary.errors import InputError

MAX_ELECTRONS = 60
_CURVE_POINTS = 100
_MOST_BARS = 2_001  # Narrower ones could not be seen, so neighbours are averaged.


def draw(configuration: Configuration, force: bool = False, canvas: Canvas = Canvas()) -> Figure:
    subshell = configuration.free_subshell("plot histogram")
    l, n = subshell.l, subshell.electrons
    if not has_asymptotics(subshell):
        raise InputError(
            f"the limiting distribution needs l > 0 and n > 0, which {subshell} has not"
        )
    if not force:
        limits.check_counting([configuration])
        limits.check([configuration], n, MAX_ELECTRONS, "electrons to draw", limits.SMALLER)
    counts = counts_of(configuration)
    # T is even in M_S, so each panel stands for both signs.
    spins = range(n % 2, counts.max_two_s + 1, 2)
    across = 2 if len(spins) == 4 else min(len(spins), 3)
    width = canvas.width or max(5.6, 0.6 + 2.5 * across)
    across = max(1, min(across, int((width - 0.5) / 1.5)))
    down = ceil(len(spins) / across)
    height = canvas.height or 1.0 + (2.1 if across > 1 or not canvas.width else 1.15) * down
    if height < 0.9 + 0.7 * down or width < 2.6:
        canvas.crowded("give a larger --size")
    figure = Figure((width, height), layout="constrained")
    reach = min(n * l, counts.max_L * 3 // 2) + 1
    curve_at = [
        Fraction(i * reach, _CURVE_POINTS) for i in range(-_CURVE_POINTS, _CURVE_POINTS + 1)
    ]
    values = counts.ml_values[::-1]
    step = ceil(len(values) / _MOST_BARS)
    bars = [values[i : i + step] for i in range(0, len(values), step)]
    edges = [bar[0] - 0.5 for bar in bars] + [counts.max_L + 0.5]
    for position, two_ms in enumerate(spins, start=1):
        axes = figure.add_subplot(
            down, across, position, sharey=figure.axes[0] if figure.axes else None
        )
        exact = [sum(counts(ml, two_ms) for ml in bar) / len(bar) for bar in bars]
        axes.stairs(exact, edges, fill=True, color="C0", alpha=0.6, label="exact")
        limit = [float(limiting_count(subshell, ml, two_ms)) for ml in curve_at]
        axes.plot(list(map(float, curve_at)), limit, color="C3", label="Irwin–Hall × binomial")
        axes.set_title(f"$M_S$ = {'±' if two_ms else ''}{projection(two_ms)}", size=9)
        axes.set_xlabel("$M_L$" if position > len(spins) - across else "")
        axes.set_ylabel("determinants" if (position - 1) % across == 0 else "")
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=True, symmetric=True))
        axes.spines[["top", "right"]].set_visible(False)
    name = UnicodeNotation("standard").subshell(subshell)
    figure.suptitle(f"Multiplicities of {name} ($l$ = {l}, $n$ = {n})", size=10)
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=2,
        columnspacing=1,
        handlelength=1.2,
        frameon=False,
    )
    return figure
