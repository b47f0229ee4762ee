"""The data behind each figure, and labels that stay apart."""

from itertools import combinations
from math import comb

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patches import Rectangle
from matplotlib.text import Text

import irredls
from irredls.figures import histogram, rectangles, scaling
from irredls.syntax.configuration import parse_configuration


def test_rectangles_have_the_sides_of_their_terms():
    [axes] = rectangles.draw(parse_configuration("d3"), "standard").axes
    shapes = [patch for patch in axes.patches if isinstance(patch, Rectangle) and patch.get_alpha()]
    table = [
        patch for patch in axes.patches if isinstance(patch, Rectangle) and not patch.get_alpha()
    ]
    across, down = table[0].get_width(), table[0].get_height()
    sides = [(round(s.get_width() / across, 6), round(s.get_height() / down, 6)) for s in shapes]
    middle = (table[0].get_y() + table[-1].get_y() + down) / 2
    assert [shape.get_center()[1] for shape in shapes] == pytest.approx([middle] * 8)
    assert sides == [(2, 11), (2, 9), (4, 7), (2, 7), (2, 5), (2, 5), (4, 3), (2, 3)]
    symbols = [text.get_text() for text in axes.texts if "mathrm" in text.get_text()]
    assert [symbol[4] + symbol[13] for symbol in symbols] == [
        "2H",
        "2G",
        "4F",
        "2F",
        "2D",
        "2D",
        "4P",
        "2P",
    ]
    cells = [
        int(t.get_text()) for t in axes.texts if t.get_color() == "black" and t.get_text().isdigit()
    ]
    assert cells == list(irredls.multiplicities("d3").values())


def test_histogram_shows_the_counts_under_a_curve_of_the_same_area():
    counts = irredls.multiplicities("8 4")
    panels = histogram.draw(parse_configuration("8 4")).axes
    assert len(panels) == 3
    for ms, axes in enumerate(panels):
        values, edges, _ = axes.patches[0].get_data()
        assert list(values) == [counts.get((round(edge + 0.5), ms), 0) for edge in edges[:-1]]
        x, y = axes.lines[0].get_data()
        assert sum(y) * (x[1] - x[0]) == pytest.approx(comb(34, 4) * comb(4, 2 + ms) / 16, rel=1e-4)


def test_scaling_has_exact_dots_that_approach_the_lines():
    [axes] = scaling.draw([2, 4], 40).axes
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "log")
    for n, dots, line in zip((2, 4), axes.lines[::2], axes.lines[1::2], strict=True):
        assert list(dots.get_ydata()) == [
            sum(irredls.terms(f"{l} {n}").values()) for l in dots.get_xdata()
        ]
        assert dots.get_xdata()[-1] == 40
        assert line.get_ydata()[-1] == pytest.approx(dots.get_ydata()[-1], rel=0.02)


def visible_labels(figure):
    hidden = set()
    for axes in figure.axes:
        for axis in axes.xaxis, axes.yaxis:
            low, high = sorted(axis.get_view_interval())
            ticks = axis.majorTicks + axis.minorTicks
            used = axis.get_major_ticks() if axes.axison else []
            hidden |= {t.label1 for t in ticks if t not in used or not low <= t.get_loc() <= high}
    return [t for t in figure.findobj(Text) if t.get_visible() and t.get_text() and t not in hidden]


@pytest.mark.parametrize(
    "job",
    [
        "rectangles d3",
        "rectangles f7",
        "rectangles s1",
        "rectangles 3d5 4s1",
        "histogram 8 4",
        "histogram f7",
        "histogram p1",
        "scaling 64",
        "scaling 1000",
    ],
)
def test_no_label_overlaps_another_or_the_edge(job):
    kind, name = job.split(" ", 1)
    figure = {
        "rectangles": lambda: rectangles.draw(parse_configuration(name), "standard"),
        "histogram": lambda: histogram.draw(parse_configuration(name)),
        "scaling": lambda: scaling.draw([2, 3, 4, 5, 6], int(name)),
    }[kind]()
    FigureCanvasAgg(figure).draw()
    boxes = [(label.get_text(), label.get_window_extent()) for label in visible_labels(figure)]
    assert len(boxes) > 5
    assert [(a, b) for (a, x), (b, y) in combinations(boxes, 2) if x.overlaps(y)] == []
    assert [
        text for text, box in boxes if figure.bbox.padded(1).count_contains(box.corners()) < 4
    ] == []


@pytest.mark.parametrize(
    ("suffix", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml"), ("png", b"\x89PNG")]
)
def test_files_are_the_same_on_every_run(cli, tmp_path, suffix, start):
    paths = [tmp_path / f"{i}.{suffix}" for i in (1, 2)]
    for path in paths:
        assert cli("plot", "histogram", "d", "3", "-o", path).status == 0
    assert (
        paths[0].read_bytes().startswith(start) and paths[0].read_bytes() == paths[1].read_bytes()
    )


def test_plot_refusals(cli, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    assert ".pdf, .svg or .png" in cli("plot", "scaling", "-o", "a.jpg").failure()
    assert "l > 0" in cli("plot", "histogram", "s1").failure()
    assert "several fillings" in cli("plot", "rectangles", "f").failure()
    assert "too large" in cli("plot", "rectangles", "k15").failure()
    monkeypatch.setattr("irredls.commands.plot.find_spec", lambda name: None)
    assert "pip install matplotlib" in cli("plot", "scaling").failure()
    assert list(tmp_path.iterdir()) == []


def test_a_wide_histogram_averages_neighbours_and_keeps_their_area():
    [axes] = histogram.draw(parse_configuration("5000 1")).axes
    heights, edges, _ = axes.patches[0].get_data()
    assert len(heights) <= 2001
    assert sum(heights * (edges[1:] - edges[:-1])) == 10_001


def test_diagrams_draw_each_level_at_its_energy():
    values = {"B": 860, "C": 3801}
    [axes] = irredls.plot("levels", "d2", values=values).axes
    drawn = [line[0][1] for lines in axes.collections for line in lines.get_segments()]
    assert sorted(drawn) == [row.energy for row in irredls.spectrum("d2", values)]

    [axes] = irredls.plot("tanabe-sugano", "d1").axes
    strengths, energies = axes.lines[0].get_data()
    assert energies == pytest.approx(strengths)  # ²E lies 10Dq above ²T₂.


def test_diekes_diagram_draws_each_level_at_its_energy(cli, monkeypatch, tmp_path):
    figures = []
    monkeypatch.setattr(
        "matplotlib.figure.Figure.savefig", lambda self, *_, **__: figures.append(self)
    )
    assert (
        cli(
            "plot", "levels", "4f", "12-13", "--preset", "carnall-1989", "-o", tmp_path / "d.pdf"
        ).status
        == 0
    )
    bars = figures[0].axes[0].collections[0].get_segments()
    assert [bar[0][1] for bar in bars[-2:]] == [0, 3.5 * 2928]
